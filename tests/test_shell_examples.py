"""The docs' shell examples. bash runs each page's in turn, and this process plays `depconst`.

A line is run unless one of the tables below says how else it is covered.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import srsly

from spacy_depconst import cli
from spacy_depconst.trees import heads

from support import PAGES, ROOT, need_pipelines

#: Lines that are left out, and why.
LEFT_OUT = {
    r"^python3 -m venv|\.ci/run|^(pytest|ruff|mypy)\b": "it installs or tests, as .ci/run does",
    r"^pip install|spacy download|^micromamba|^spacy project assets": "it downloads",
    r"^python -c .*spacy\.load": "it needs a trained package; see tests/training/test_project.py",
    r"^find spacy_depconst .*-delete": "it deletes compiled kernels",
}
#: These take minutes, so only their options are checked, as are those of `spacy project run`.
SLOW = ["benchmark", "compile", "train", "experiments", "texts", "universal", "senter", "bundle"]
#: Programs that an example may call. No other is on its PATH.
TOOLS = ["basename", "cat", "cp", "cut", "grep", "gzip", "head", "ls", "mkdir", "mktemp", "tail"]

SAMPLE = "".join((ROOT / "assets/sample/dev.ptb").read_text("utf-8").splitlines(True)[:3])
TREE = "(S (NP (DT The) (NN ferry)) (VP (VBD left)) (. .))\n"
CONLLU = """\
# text = The ferry left.
1	The	the	DET	DT	_	2	{}	_	_
2	ferry	ferry	NOUN	NN	_	3	{}	_	_
3	left	leave	VERB	VBD	_	0	root	_	SpaceAfter=No
4	.	.	PUNCT	.	_	3	{}	_	_

"""
#: Stand-ins for the files that an example expects its reader to have.
FILES = {
    "treebank/dev": SAMPLE,
    "my/text/a.txt": "The ferry left at dawn.\n",
    "my.rules": (Path(heads.__file__).parent / "tables/collins.rules").read_text("utf-8"),
    "TREEBANK": TREE,
    "parser-output.conllu": CONLLU.format("NP#1", "S#1", "S#1"),
    **dict.fromkeys(
        ["DEPENDENCIES.conllu", "en_ewt-ud-test.conllu", "es_ancora-ud-dev.conllu"],
        CONLLU.format("det", "nsubj", "punct"),
    ),
}

#: Hands each call to the test, with its arguments and its input in files, and waits for it.
PRELUDE = r"""
set -e -o pipefail
exec 8<&0 9>&1 </dev/null >/dev/null
call() {
    local files status
    files=$(mktemp -d "$CALLS/XXXXXX")
    cat >"$files/in"
    printf '%s\0' "$PWD" "$@" >"$files/args"
    echo "$files" >&9
    read -r status <&8
    cat "$files/out"
    return "$status"
}
depconst() { call depconst "$@"; }
spacy() { call spacy "$@"; }
"""


def lines_of(page):
    blocks = re.findall(r"```(?:sh|bash|shell|console)\n(.*?)```", page.read_text("utf-8"), re.S)
    text = "".join(blocks).replace("\\\n", " ")
    return re.sub(r"\.venv/bin/", "", text).splitlines()


def is_at_hand(line):
    try:
        need_pipelines(line)
    except pytest.skip.Exception:
        return False
    return True


def check_project_run(args):
    project = srsly.read_yaml(ROOT / "project.yml")
    assert args[:2] == ["project", "run"]
    assert args[2] in [*project["workflows"], *(step["name"] for step in project["commands"])]
    # Without the folder, spaCy takes the first variable for it.
    assert args[3:4] in ([], ["."])
    for option in args[4:]:
        name, value = re.fullmatch(r"--vars\.(\w+)=(.*)", option).groups()
        assert name in project["vars"]
        files = {"recipe": f"configs/recipes/{value}.yml", "config": f"configs/{value}.cfg"}
        assert name not in files or (ROOT / files[name]).exists()


def answer(files, monkeypatch):
    """Carry out one call. It must succeed, and write something."""
    folder, program, *args = (files / "args").read_text("utf-8").split("\0")[:-1]
    with (
        open(files / "in", encoding="utf-8") as stdin,
        open(files / "out", "w", encoding="utf-8") as stdout,
        monkeypatch.context() as patch,
    ):
        if program == "spacy":
            return check_project_run(args)
        patch.chdir(folder)
        patch.setattr(sys, "stdin", stdin)
        patch.setattr(sys, "stdout", stdout)
        if args[0] in SLOW:
            patch.setattr(getattr(cli, args[0]), "run", print)
        try:
            cli.main(args)
        except SystemExit as error:
            assert not error.code, f"this failed: depconst {shlex.join(args)}"
    output = Path(folder, args[args.index("-o") + 1]) if "-o" in args else files / "out"
    assert output.stat().st_size, f"this wrote nothing: depconst {shlex.join(args)}"


def run_in_bash(lines, folder, monkeypatch):
    work, tools = folder / "work", folder / "bin"
    for name, text in FILES.items():
        (work / name).parent.mkdir(parents=True, exist_ok=True)
        (work / name).write_text(text, "utf-8")
    for name in ("assets/sample", "assets/suite", "docs/essays"):
        shutil.copytree(ROOT / name, work / name)
    tools.mkdir()
    for name in TOOLS:
        (tools / name).symlink_to(shutil.which(name))
    with subprocess.Popen(
        [shutil.which("bash"), "-c", "\n".join([PRELUDE, *lines])],
        cwd=work,
        env={"PATH": str(tools), "CALLS": str(folder)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as bash:
        for files in bash.stdout:
            answer(Path(files.strip()), monkeypatch)
            print(0, file=bash.stdin, flush=True)
    assert bash.returncode == 0


needs_bash = pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")


@needs_bash
@pytest.mark.parametrize("page", list(filter(lines_of, PAGES)), ids=lambda page: page.name)
def test_shell_examples_run(page, tmp_path, monkeypatch):
    lines = [line for line in lines_of(page) if not re.search("|".join(LEFT_OUT), line)]
    lacking = [line for line in lines if "spacy project" not in line and not is_at_hand(line)]
    run_in_bash([line for line in lines if line not in lacking], tmp_path, monkeypatch)
    need_pipelines("\n".join(lacking))


@needs_bash
@pytest.mark.parametrize(
    "line",
    [
        "depconst convert missing.ptb --to ptb",
        "depconst benchmark --no-such-option",
        "depconst search NOTHING treebank | head",
        "spacy project run all . --vars.recipe=missing",
        "no-such-program",
    ],
)
def test_a_wrong_example_fails(line, tmp_path, monkeypatch):
    with pytest.raises(AssertionError):
        run_in_bash([line], tmp_path, monkeypatch)
