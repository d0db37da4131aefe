"""Parsing one shard on a worker, unless its receipt shows that this has been done."""

import hashlib
import threading
from collections import Counter
from dataclasses import asdict, dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from ..errors import DepconstError
from ..util.files import replacing
from .jobs import read_jobs
from .parsing import Task, parse_jobs, pipeline_for
from .receipts import Notes, file_digest, once

#: A pipeline and its memory zone serve one thread at a time.
_PIPELINE = threading.Lock()


@dataclass(frozen=True)
class Settings:
    task: Task
    encoding: str | None = None
    text_key: str | None = None


class Shard(NamedTuple):
    source: Path
    output: Path
    #: Says what the output was made from, and what was wrong with that.
    receipt: Path


class Outcome(NamedTuple):
    #: "parsed", "already done" or "failed".
    status: str
    #: A message for each bad record, or why the shard failed.
    faults: list[str]
    dropped: dict[str, int]


def parse_shard(shard: Shard, settings: Settings, scratch: Path) -> Outcome:
    """Raises only for a fault that every shard would meet, such as a missing model.

    `scratch` is the run's own folder, so a worker left from an earlier run can replace nothing.
    """
    with _PIPELINE:
        if not scratch.is_dir():
            raise DepconstError(
                f"a worker cannot see {scratch}: all machines must share the input and output "
                "folders, under the same paths, and only one run may write there at a time"
            )
        model = _model_digest(settings.task)
        try:
            return _bring_up_to_date(shard, settings, model, scratch)
        except DepconstError as error:
            cause = str(error)
        except OSError as error:
            cause = f"{error.filename or shard.output}: {error.strerror}"
        except Exception as error:  # One shard must not sink the others.
            cause = f"{type(error).__name__}: {' '.join(str(error).split())}"
    return failure(shard, cause)


def failure(shard: Shard, cause: str) -> Outcome:
    is_named = cause.startswith(str(shard.source))
    return Outcome("failed", [cause if is_named else f"{shard.source}: {cause}"], {})


def _bring_up_to_date(shard: Shard, settings: Settings, model: str, scratch: Path) -> Outcome:
    options = asdict(settings)
    if not settings.task.best:  # Receipts are older than this option.
        del options["task"]["best"]
    origin = {
        "settings": options,
        "version": version("spacy-depconst"),
        "model": model,
        "source": file_digest(shard.source),
    }
    work = partial(_parse, shard, settings, scratch)
    notes, is_kept = once(work, shard.receipt, origin=origin, output=shard.output, scratch=scratch)
    faults = [f"{shard.source}, {fault}" for fault in notes["faults"]]
    return Outcome("already done" if is_kept else "parsed", faults, notes["dropped"])


def _parse(shard: Shard, settings: Settings, scratch: Path) -> Notes:
    task, faults = settings.task, []
    dropped: Counter[str] = Counter()
    jobs = read_jobs(
        [str(shard.source)],
        task.input,
        settings.encoding,
        dropped,
        text_key=settings.text_key,
        on_fault=lambda _, error: faults.append(str(error)),
        strict=False,
    )
    with replacing(shard.output, scratch) as stream:
        parse_jobs(task, jobs, stream, 1, dropped)
    return {"faults": faults, "dropped": dict(dropped)}


@cache
def _model_digest(task: Task) -> str:
    """A model's name does not tell whether it was trained again."""
    return hashlib.sha256(pipeline_for(task).to_bytes(exclude=["vocab"])).hexdigest()
