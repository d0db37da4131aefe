"""From files of text to written trees, a job at a time: the work of `depconst parse`."""

import multiprocessing
import signal
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain, groupby
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

from ..errors import DepconstError
from ..formats import count_extras
from ..formats.conllu import HAS_TREES
from ..trees.tree import Tree
from ..util.notices import waiting
from . import conversion
from .conversion import Shape
from .jobs import Job
from .rankings import RANKED, Ranking, write_rankings

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, DocBin

_ONE_LINE = ("ptb", "discbracket")
#: These join a function to its label, and so write it only on request.
_BRACKETS = (*_ONE_LINE, "indented", "latex", "conll2012")
#: The vocabulary keeps so many words, which makes them cheaper when they come again.
_KEPT_WORDS = 50_000

#: The trees of each item of a job, their finished lines or their rankings; or its saved Docs.
Parsed: TypeAlias = "list[list[Tree]] | list[list[str]] | list[list[Ranking]] | DocBin"
#: The same with the trees in one list and None for a blank line, or with the lines joined.
Result: TypeAlias = "list[Tree | None] | str | DocBin"


@dataclass(frozen=True)
class Task:
    """What to do with each job. It travels to other processes, and the pipeline does not."""

    model: str | None = None
    decoder: str | None = None
    input: str = "text"
    format: str = "ptb"
    functions: bool = False
    continuous: bool = False
    confidence: bool = False
    shape: Shape = field(default_factory=Shape)
    lang: str | None = None
    weights: str | None = None
    line_breaks: bool = False
    #: How many trees to write for each sentence, with their scores.
    best: int | None = None

    def __post_init__(self) -> None:
        conversion.check_writable(self.format)
        self.shape.check(self.format)
        if self.line_breaks and self.input != "text":
            raise DepconstError(f"--line-breaks is for running text, not for --input {self.input}")
        if self.format == "spacy" and (self.continuous or self.shape.binarised):
            option = "--continuous" if self.continuous else "--binarise"
            raise DepconstError(f"--format spacy saves the Docs as they are: leave out {option}")
        if self.best and self.format not in RANKED:
            raise DepconstError(
                f"{self.format} has no place for several trees of a sentence and their scores; "
                f"with --best, choose from {', '.join(RANKED)}"
            )
        if self.best and self.confidence:
            raise DepconstError("--confidence is for the best tree alone: leave it out, or --best")

    @property
    def writes_plain_brackets(self) -> bool:
        return self.format == "ptb" and self.shape == Shape() and not self.confidence


def pipeline_for(task: Task) -> "Language":
    given_parse = task.input == "conllu"
    shown = task.format if task.format in conversion.LEXICALISED else "trees"
    return _load(
        task.model, task.decoder, task.confidence, given_parse, task.lang, task.weights, shown
    )


def with_room_for_gaps(task: Task) -> Task:
    """Change the default format, ptb, where the rules for spaCy's German parses make the trees."""
    if task.continuous or (task.model in (None, "bundled") and task.weights is None):
        return task
    from ..pipeline.apply import find_component
    from ..pretrained.catalog import GERMAN

    component = find_component(pipeline_for(task))
    is_german = task.weights == GERMAN.name or component.selector.parser_scheme == GERMAN.scheme
    has_gaps = is_german and not component.label_data["continuous"]
    return replace(task, format="discbracket") if has_gaps else task


@lru_cache(maxsize=1)
def _load(
    model: str | None,
    decoder: str | None,
    confidence: bool,
    given_parse: bool,
    lang: str | None,
    weights: str | None,
    shown: str,
) -> "Language":
    """Load a pipeline once for each process, and keep only the last."""
    with waiting("loading the pipeline."):
        from ..pipeline.apply import find_component
        from ..pipeline.loading import load_parser

        nlp = load_parser(model, decoder, confidence, given_parse, lang=lang, weights=weights)
    if model is None and shown != "spacy":  # Only a Doc shows the Spans.
        find_component(nlp).spans_key = None
    if model is None and shown == "trees":  # Nor does a tree show the coarse tags.
        nlp.select_pipes(disable=[name for name in nlp.pipe_names if name == "attributes"])
    return nlp


def run_job(task: Task, job: Job) -> Parsed:
    from spacy.tokens import DocBin

    from ..doc.bracket_lines import bracket_lines

    nlp = pipeline_for(task)
    with nlp.memory_zone() if len(nlp.vocab) > _KEPT_WORDS else nullcontext():
        is_given = task.input == "conllu"
        is_bundled = task.model in (None, "bundled")  # Another may have learnt from such labels.
        if is_given and is_bundled and any(item.has_only_a_tree() for item in job.items):
            raise DepconstError(f"{job.source}: {HAS_TREES}")
        try:
            docs = list(_parse(nlp, task, job.items))
        except DepconstError as error:
            has_trees = is_given and any(s.constituency or s.encodes_phrases() for s in job.items)
            raise DepconstError(f"{job.source}: {HAS_TREES if has_trees else error}") from None
        if task.format == "spacy":
            return DocBin(store_user_data=True, docs=docs)
        if task.best:
            return [_rankings(nlp, task, doc, item) for doc, item in zip(docs, job.items)]
        if task.writes_plain_brackets and (lines := bracket_lines(docs, task.functions)):
            return lines
        return [_trees(task, doc, item) for doc, item in zip(docs, job.items)]


def _trees(task: Task, doc: "Doc", item: Any) -> list[Tree]:
    from ..doc.conllu import annotate_leaves
    from ..doc.storage import load, sentence_words, to_tree

    sentences = sentence_words(doc)
    trees = [to_tree(load(words), words) for words in sentences]
    if task.format == "conllu" and task.input != "conllu":
        for tree, words in zip(trees, sentences):
            annotate_leaves(tree, words)
    return [_finish(tree, task, item) for tree in trees]


def _rankings(nlp: "Language", task: Task, doc: "Doc", item: Any) -> list[Ranking]:
    from ..doc.storage import sentence_of, sentence_words
    from ..pipeline.apply import find_component

    alternatives = find_component(nlp).alternatives
    rankings = (alternatives(sentence_of(words[0]), task.best) for words in sentence_words(doc))
    return [
        [(_finish(tree._as_tree(), task, item), float(score)) for tree, score in ranking]
        for ranking in rankings
    ]


def _parse(nlp: "Language", task: Task, items: list[Any]) -> Iterator["Doc"]:
    from spacy.tokens import Doc

    from ..pipeline import apply
    from .given_parses import convert_sentences

    if task.input == "text":
        return apply.parse_texts(nlp, items, task.line_breaks)
    if task.input == "lines":
        return apply.parse_sentences(nlp, map(nlp.tokenizer, items))
    if task.input == "tokens":
        return apply.parse_sentences(nlp, (Doc(nlp.vocab, row) for row in items))
    return convert_sentences(nlp, items)


def _finish(tree: Tree, task: Task, item: Any) -> Tree:
    if task.input == "conllu":  # A Doc does not hold all that a file may say.
        for leaf, row in zip(tree.leaves(), item.leaves, strict=True):
            leaf.lemma, leaf.morph, leaf.upos = row.lemma, row.morph, row.upos
            leaf.is_joined = row.is_joined
    tree = conversion.make_continuous(tree) if task.continuous else tree
    if task.format in _BRACKETS and not task.functions:
        for node in tree.postorder():  # The tree is ours, and a copy costs as much as the search.
            node.function = None
    return task.shape.apply(tree)


def parse_jobs(
    task: Task, jobs: Iterable[Job], stream: BinaryIO, n_process: int, dropped: Counter[str]
) -> None:
    """Parse the jobs, and write their trees as one output."""
    if task.best:
        for text in write_rankings(_rank(task, jobs, n_process, dropped), task.format, dropped):
            stream.write(text.encode())
            stream.flush()
    else:
        results = run_jobs(task, jobs, n_process, dropped)
        write_results(results, stream, task.format, dropped, task.functions)


def _rank(
    task: Task, jobs: Iterable[Job], n_process: int, dropped: Counter[str]
) -> Iterator[Ranking]:
    for job, items in _run_ahead(task, jobs, n_process):
        if task.format != "json":
            _count_columns(task, job, dropped)
        for name, rankings in zip(job.names, items):
            for ranking in rankings:
                id = name.take() if name else None
                for tree, _ in ranking:
                    tree.id = id
                yield ranking


def _count_columns(task: Task, job: Job, dropped: Counter[str]) -> None:
    """Count what CoNLL-U says of words, for output that no format's writer will see."""
    if task.input == "conllu":
        count_extras([leaf for item in job.items for leaf in item.leaves], (), dropped)


def run_jobs(
    task: Task, jobs: Iterable[Job], n_process: int, dropped: Counter[str]
) -> Iterator[Result]:
    """Yield the results in order. Trees get the ids of the records that they come from."""
    for job, items in _run_ahead(task, jobs, n_process):
        if not isinstance(items, list):
            dropped.update("sentence ids" for name in job.names if name)
            yield items
            continue
        if task.input == task.format == "conllu":
            dropped["dependency relations (the labels now encode the trees)"] += sum(
                len(item.leaves) for item in job.items
            )
        if any(isinstance(some[0], str) for some in items if some):
            named = (lines for name, lines in zip(job.names, items) if name)
            dropped.update("sentence ids" for lines in named for _ in lines)
            _count_columns(task, job, dropped)
            yield "".join([line for lines in items for line in lines or "\n"])
            continue
        for name, trees in zip(job.names, items):
            for tree in trees:
                tree.id = name.take() if name else None
        yield [tree for trees in items for tree in trees or [None]]


def _run_ahead(task: Task, jobs: Iterable[Job], n_process: int) -> Iterator[tuple[Job, Any]]:
    """Yield each job with what `run_job` gives. Only a few jobs are ever read ahead."""
    if n_process == 1:
        pipeline_for(task)
        yield from ((job, run_job(task, job)) for job in jobs)
        return
    ignore_interrupts = (signal.SIGINT, signal.SIG_IGN)
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(n_process, context, signal.signal, ignore_interrupts)
    sent: deque[tuple[Job, Future[Parsed]]] = deque()
    try:
        for job in jobs:
            sent.append((job, pool.submit(run_job, task, job)))
            if len(sent) > 3 * n_process:
                first, future = sent.popleft()
                yield first, future.result()
        yield from ((job, future.result()) for job, future in sent)
    except BrokenProcessPool:
        raise DepconstError("a worker process died, perhaps for lack of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def write_results(
    results: Iterable[Any],
    stream: BinaryIO,
    format: str,
    dropped: Counter[str],
    functions: bool = False,
) -> None:
    """Write each `Result` into one output. The one-line formats keep blank lines."""
    if format == "spacy":
        from spacy.tokens import DocBin

        merged = DocBin(store_user_data=True)
        for result in results:
            merged.merge(result)
        stream.write(merged.to_bytes())
        return
    options = conversion.Options(comment="functions" if functions else "plain")
    batches: Iterable[Any] = results if format in _ONE_LINE else [chain.from_iterable(results)]
    for batch in batches:
        if isinstance(batch, str):
            stream.write(batch.encode())
        else:
            _write_trees(batch, stream, format, options, dropped)
        stream.flush()
    del dropped["head marks"]  # They are ours, not the user's.


def _write_trees(
    trees: Iterable[Tree | None],
    stream: BinaryIO,
    format: str,
    options: conversion.Options,
    dropped: Counter[str],
) -> None:
    runs = groupby(trees, lambda tree: tree is None) if format in _ONE_LINE else [(False, trees)]
    for is_blank, run in runs:
        if is_blank:
            stream.writelines(b"\n" for _ in run)
        else:
            conversion.write_trees(filter(None, run), stream, format, options, dropped)
