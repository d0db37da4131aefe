"""A training run's state on disk: the weights, the optimizer's moments and how far it has come."""

import hashlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import srsly
from spacy.language import Language
from thinc.api import Config, Optimizer, to_numpy

from ..util.files import replacing

VERSION = 1
_FILE = "checkpoint.msgpack"
_TABLES = ("mom1", "mom2", "averages", "nr_update")


@dataclass
class Progress:
    step: int = 0
    words: int = 0
    seconds: float = 0
    #: The score and the step of each evaluation.
    scores: list[tuple[float, int]] = field(default_factory=list)
    losses: dict[str, float] = field(default_factory=dict)
    is_done: bool = False


class Checkpoint:
    """The checkpoint in a folder. One made with another config or corpus does not count."""

    def __init__(self, folder: Path, config: Config, start: str | None, in_bytes: bool) -> None:
        self.path = folder / _FILE
        self._run = [_fingerprint(config.interpolate()), start, *["8 bits"] * in_bytes]
        saved = srsly.msgpack_loads(self.path.read_bytes()) if self.path.is_file() else {}
        fits = saved.get("version") == VERSION and saved["run"] == self._run
        self._saved = saved if fits else {}
        self.is_foreign = bool(saved) and not fits
        self.progress = Progress(**self._saved.get("progress", {}))

    def restore(self, nlp: Language, optimizer: Optimizer) -> None:
        saved, self._saved = self._saved, {}
        for name, data in saved.get("components", {}).items():
            nlp.get_pipe(name).from_bytes(data, exclude=["vocab"])  # type: ignore[attr-defined]
        owners = list(_owners(nlp))
        for table, entries in saved.get("optimizer", {}).items():
            for owner, name, value in entries:
                value = value if table == "nr_update" else np.array(value)
                getattr(optimizer, table)[owners[owner], name] = value
        for _ in range(self.progress.step):
            optimizer.step_schedules()

    def save(self, nlp: Language, optimizer: Optimizer) -> None:
        """Write the state; once training is done, only the progress."""
        saved = {"version": VERSION, "run": self._run, "progress": asdict(self.progress)}
        if not self.progress.is_done:
            number = {owner: i for i, owner in enumerate(_owners(nlp))}
            saved["components"] = {
                name: pipe.to_bytes(exclude=["vocab"]) for name, pipe in _trainable(nlp)
            }
            saved["optimizer"] = {
                table: [
                    (number[owner], name, _plain(value))
                    for (owner, name), value in (getattr(optimizer, table, None) or {}).items()
                ]
                for table in _TABLES
            }
        with replacing(self.path) as stream:
            stream.write(srsly.msgpack_dumps(saved))


def _trainable(nlp: Language) -> list[tuple[str, Any]]:
    return [(name, pipe) for name, pipe in nlp.pipeline if getattr(pipe, "is_trainable", False)]


def _owners(nlp: Language) -> Iterator[int]:
    """Yield the ids under which an optimizer knows weights. They differ between processes."""
    for _, pipe in _trainable(nlp):
        for node in pipe.model.walk():
            yield node.id
            yield from (shim.id for shim in node.shims)


def _plain(value: Any) -> Any:
    if isinstance(value, int):
        return value
    return value.cpu().numpy() if hasattr(value, "cpu") else to_numpy(value)


def _fingerprint(config: Config) -> str:
    """Hash a config, and the corpus files that it names."""
    digest = hashlib.sha256(config.to_str().encode())
    for reader in config["corpora"].values():
        for path in (Path(value) for value in reader.values() if value and isinstance(value, str)):
            for file in sorted(path.rglob("*.spacy")) if path.is_dir() else [path]:
                if file.suffix == ".spacy" and file.is_file():
                    digest.update(file.read_bytes())
    return digest.hexdigest()
