"""The loop of `spacy train`, with checkpoints: a run that was stopped goes on where it was."""

import shutil
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.schemas import ConfigSchemaTraining
from spacy.training import Example, loop
from spacy.training.initialize import init_nlp
from spacy.util import fix_random_seed, registry, resolve_dot_names
from thinc.api import Config
from tqdm import tqdm

from ..errors import DepconstError
from ..pipeline.loading import load_pipeline
from .checkpoints import Checkpoint
from .precision import use_bytes
from .warm_start import copy_weights, fit_to_labels, with_labels_of

#: A run that is killed outright loses at most so many seconds.
_SAVE_EVERY = 300


def train(
    config: Config,
    output: Path,
    start: str | None = None,
    in_bytes: bool = False,
    keep: bool = False,
) -> None:
    """Train into output/model-best and output/model-last, from a checkpoint if there is one.

    `start` names a pipeline whose weights take the place of random ones, where they fit. By
    default it is the config's `paths.warm_start`, if there is one.
    `in_bytes` makes the layers multiply with 8 bits, now and once trained.
    `keep` keeps the labels and the words of `start`, so that all its weights carry over.
    """
    if not start and "warm_start" in config.get("paths", {}):
        start = config.interpolate()["paths"]["warm_start"]
    source = load_pipeline(start) if start else None
    if keep and not source:
        raise DepconstError("--keep-labels needs a pipeline to start from.")
    if keep and source:
        config = with_labels_of(source, config, output / "labels")
    checkpoint = Checkpoint(output, config, start, in_bytes)
    progress = checkpoint.progress
    if progress.is_done and (output / loop.DIR_MODEL_BEST).is_dir():
        print(f"{output} is trained already. To train it anew, delete it.", file=sys.stderr)
        return
    if progress.is_done:
        checkpoint.path.unlink()
        return train(config, output, start, in_bytes, keep)
    if checkpoint.is_foreign:
        print(
            f"{output} was trained with another config or corpus: starting anew.", file=sys.stderr
        )
    elif progress.step:
        print(f"Resuming after step {progress.step}.", file=sys.stderr)
    nlp = init_nlp(config)
    if source:
        for name, share in copy_weights(source, nlp, keep).items():
            print(f"{name}: {share:.0%} of the weights come from {start}.", file=sys.stderr)
    if in_bytes:
        use_bytes(nlp)
    run = _Run(nlp, checkpoint, output)
    if keep:
        fit_to_labels(nlp, run.corpus(nlp))
    run.finish()


class _Run:
    def __init__(self, nlp: Language, checkpoint: Checkpoint, output: Path) -> None:
        self.nlp, self.checkpoint, self.output = nlp, checkpoint, output
        self.progress = checkpoint.progress
        config = nlp.config.interpolate()
        self.settings = settings = registry.resolve(config["training"], schema=ConfigSchemaTraining)
        if not isinstance(settings["dropout"], float):
            raise DepconstError(
                "training.dropout must be a number. For a schedule, use spacy train."
            )
        names = [settings["train_corpus"], settings["dev_corpus"]]
        self.corpus, dev = resolve_dot_names(config, names)
        self.evaluate = loop.create_evaluation_callback(nlp, dev, settings["score_weights"])
        self.optimizer = settings["optimizer"]
        checkpoint.restore(nlp, self.optimizer)

    def finish(self) -> None:
        settings, progress = self.settings, self.progress
        with self.nlp.select_pipes(disable=settings["frozen_components"]):
            log, end_log = settings["logger"](self.nlp, sys.stdout, sys.stderr)
        bar = tqdm(
            total=settings["max_steps"] or None,
            initial=progress.step,
            unit=" steps",
            leave=False,
            smoothing=0.02,
            # In a file, a line a minute is enough.
            mininterval=1 if sys.stderr.isatty() else 60,
        )
        saved = before = time.monotonic()
        epoch = 0
        with bar, _deferring_signals() as is_stopped:
            for epoch, batch in self._batches():
                self._update(epoch, batch)
                bar.update()
                now = time.monotonic()
                progress.seconds, before = progress.seconds + now - before, now
                if progress.step % settings["eval_frequency"] == 0:
                    bar.clear()
                    log(self._evaluate(epoch))
                if self._is_over():
                    break
                if is_stopped() or now > saved + _SAVE_EVERY:
                    self.checkpoint.save(self.nlp, self.optimizer)
                    saved = now
                if is_stopped():
                    bar.write(
                        f"Stopped after step {progress.step}. Run again to go on.", sys.stderr
                    )
                    raise KeyboardInterrupt
        if not progress.scores or progress.scores[-1][1] < progress.step:
            log(self._evaluate(epoch))
        end_log()
        progress.is_done = True
        self.checkpoint.save(self.nlp, self.optimizer)

    def _batches(self) -> Iterator[tuple[int, list[Example]]]:
        """Yield the batches that are left. Each step has its own seed, so a stop changes none."""
        settings = self.settings
        batches = loop.create_train_batches(
            self.nlp, self.corpus, settings["batcher"], settings["max_epochs"]
        )
        for step in count():
            if settings["seed"] is not None:
                fix_random_seed((settings["seed"] * 1_000_003 + step) % 2**32)
            batch = next(batches, None)
            if batch is None:
                return
            if step >= self.progress.step:
                yield batch

    def _update(self, epoch: int, batch: list[Example]) -> None:
        settings, progress = self.settings, self.progress
        if settings["before_update"]:
            settings["before_update"](self.nlp, {"step": progress.step, "epoch": epoch})
        for part in loop.subdivide_batch(batch, settings["accumulate_gradient"]):
            self.nlp.update(
                part,
                drop=settings["dropout"],
                losses=progress.losses,
                sgd=False,  # type: ignore[arg-type]
                exclude=settings["frozen_components"],
                annotates=settings["annotating_components"],
            )
        for name, pipe in self.nlp.pipeline:
            if name not in settings["frozen_components"] and getattr(pipe, "is_trainable", False):
                pipe.finish_update(self.optimizer)  # type: ignore[attr-defined]
        self.optimizer.step_schedules()
        progress.losses = {name: float(loss) for name, loss in progress.losses.items()}
        progress.step += 1
        progress.words += sum(map(len, batch))

    def _evaluate(self, epoch: int) -> dict[str, Any]:
        """Score the dev set and save the pipeline. Return what spaCy's loggers take."""
        nlp, progress = self.nlp, self.progress
        with nlp.use_params(self.optimizer.averages):
            score, other_scores = self.evaluate()
            is_best = all(score >= earlier for earlier, _ in progress.scores)
            progress.scores.append((float(score), progress.step))
            info = {
                "epoch": epoch,
                "step": progress.step,
                "score": score,
                "other_scores": other_scores,
                "losses": progress.losses,
                "checkpoints": progress.scores,
                "seconds": int(progress.seconds),
                "words": progress.words,
                "output_path": str(self.output / loop.DIR_MODEL_LAST),
            }
            with nlp.select_pipes(disable=self.settings["frozen_components"]):
                loop.update_meta(self.settings, nlp, info)
            finished = loop.create_before_to_disk_callback(self.settings["before_to_disk"])(nlp)
            for name in [loop.DIR_MODEL_LAST, loop.DIR_MODEL_BEST][: 1 + is_best]:
                _replace_folder(finished, self.output / name)
        progress.losses = {}
        return info

    def _is_over(self) -> bool:
        step, scores = self.progress.step, self.progress.scores
        patience, most = self.settings["patience"], self.settings["max_steps"]
        best = max(scores, key=lambda pair: pair[0])[1] if scores else step
        return bool((patience and step - best >= patience) or (most and step >= most))


def _replace_folder(nlp: Language, path: Path) -> None:
    partial = path.with_name(f".{path.name}.partial")
    shutil.rmtree(partial, ignore_errors=True)
    partial.mkdir(parents=True)
    nlp.to_disk(partial)
    shutil.rmtree(path, ignore_errors=True)
    partial.rename(path)


@contextmanager
def _deferring_signals() -> Iterator[Callable[[], bool]]:
    """Let a step end before Ctrl-C or `kill` takes effect. Yield a test of whether one came."""
    caught: list[int] = []
    before = {
        number: signal.signal(number, lambda number, _: caught.append(number))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield lambda: bool(caught)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
