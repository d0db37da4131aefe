"""A pretrained transformer as a Thinc layer. Only this module and `byte_linear` import PyTorch.

spacy-transformers has a wrapper too, but it saves its weights as a pickle, gives them the
learning rate of the layers above, and on a CPU computes only in 32-bit floats.
"""

import json
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import safetensors.torch
import srsly
import torch
from thinc.api import Model, Optimizer, Shim
from tokenizers import Tokenizer
from torch.optim.adamw import adamw
from transformers import AutoConfig, AutoModel, AutoTokenizer, logging
from transformers.utils import SAFE_WEIGHTS_INDEX_NAME, SAFE_WEIGHTS_NAME, cached_file

from ..errors import DepconstError, check_format
from .byte_linear import ByteLinears
from .pieces import Rows, Splitter, pack

#: Of the saved encoder.
VERSION = 1
#: These take a mask for each pair of pieces, so that sentences can share a row and not meet.
_PACKABLE = ("bert", "roberta", "xlm-roberta", "camembert", "electra", "mpnet")
#: The most pieces that the encoder sees together, and that a row is filled up to.
_WINDOW, _ROW = 256, 64
#: In prediction, about so many pieces go through the encoder at once.
_BATCH = 1024
#: `rate` is for an encoder of this width. One half as wide learns twice as fast.
_BASE_WIDTH = 768
#: Where `layers` is None, the top third of the layers goes, as long as so many are left.
_FEWEST_LAYERS = 8
#: Settings that may be a list with an entry for each layer.
_FOR_EACH_LAYER = ("attention_window", "layer_types")
#: What the encoder reads to show that it works, and which of its activations are large.
_PROBE = (
    "When the 12 boats came back to Port Ellen on Tuesday , nobody asked what they had caught . "
    "Why do n't you tell me about it ? I think that the new rules ( see below ) will cut costs ."
)


def transformer(name: str, layers: int | None, frozen: int, rate: float) -> Model:
    """Map (distinct strings, each word's position among them, sentence starts) to word vectors.

    A word's vector is the mean of its pieces'. Initialising reads the encoder `name`.
    """
    return Model(
        "pretrained",
        _forward,
        init=partial(_init, name, layers),
        dims={"nO": None},
        shims=[_Transformer(frozen, rate)],
    )


def _init(name: str, layers: int | None, model: Model, X: Any = None, Y: Any = None) -> None:
    model.set_dim("nO", model.shims[0].read(name, layers), force=True)  # type: ignore[attr-defined]


def _forward(model: Any, words: tuple[Any, ...], is_train: bool) -> tuple[np.ndarray, Callable]:
    return model.shims[0].encode(*words, is_train, model.attrs.get("bits") == 8)


class _Transformer(Shim):
    #: Made when 8-bit products are first asked for, and dropped when the weights change.
    _linears: ByteLinears | None = None
    _splitter: Splitter

    def __init__(self, frozen: int, rate: float) -> None:
        super().__init__(None)
        self._frozen, self._rate = frozen, rate

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self._model is not None:  # A pickled tokeniser forgets some of the splitter's settings.
            self._splitter = Splitter(self._splitter.tokenizer, self._splitter.longest)

    def read(self, name: str, layers: int | None) -> int:
        """Read an encoder from the hub or a folder, unless there is one. Return its width."""
        if self._model is None:
            try:
                module = _read_quietly(name, _read_config(name, layers))
                self._adopt(module, AutoTokenizer.from_pretrained(name).backend_tokenizer)
                self._probe()  # Some architectures take other inputs.
            except Exception as error:  # Each architecture has errors of its own.
                self._model = None
                cause = str(error).strip().partition("\n")[0] or type(error).__name__
                raise DepconstError(
                    f"{name}: cannot read this encoder. It must be a name on Hugging Face's hub, "
                    f"or a folder, with a fast tokeniser and weights in safetensors. ({cause})"
                ) from None
        return self._model.config.hidden_size

    def _adopt(self, module: Any, tokenizer: Tokenizer) -> None:
        self._model = module.float().to("cuda" if torch.cuda.is_available() else "cpu")
        self._linears = None
        positions = getattr(module.config, "max_position_embeddings", -1)  # -1 is no limit.
        self._splitter = Splitter(
            tokenizer, _WINDOW if positions < 0 else min(positions - 2, _WINDOW)
        )
        # The word embeddings are most of the weights, and a treebank holds few of their words.
        module.get_input_embeddings().requires_grad_(False)
        if self._frozen:
            lists = (part for part in module.modules() if isinstance(part, torch.nn.ModuleList))
            stack = max(lists, key=len)
            module.requires_grad_(False)
            stack[self._frozen :].requires_grad_(True)

    def encode(
        self,
        strings: Sequence[str],
        positions: np.ndarray,
        starts: np.ndarray,
        is_train: bool,
        in_bytes: bool = False,
    ) -> tuple[np.ndarray, Callable]:
        if is_train or not in_bytes or self._model.device.type != "cpu":
            return self._encode(strings, positions, starts, is_train, autocast=True)
        if self._linears is None:
            self._linears = ByteLinears(self._model, self._probe)
        with self._linears.in_use():
            return self._encode(strings, positions, starts)

    def _probe(self) -> None:
        words = _PROBE.split()
        self._encode(words, np.arange(len(words)), np.array([0, len(words)]))

    def _encode(
        self,
        strings: Sequence[str],
        positions: np.ndarray,
        starts: np.ndarray,
        is_train: bool = False,
        autocast: bool = False,
    ) -> tuple[np.ndarray, Callable]:
        module = self._model.train(is_train)
        windows = self._splitter.windows(strings, positions, starts)
        row = min(_ROW, self._splitter.longest) if module.config.model_type in _PACKABLE else 0
        total = torch.zeros((len(positions) + 1, module.config.hidden_size), device=module.device)
        counts = np.zeros(len(total), np.float32)
        with torch.set_grad_enabled(is_train):
            for rows in pack(windows, row, _BATCH):
                word = rows.word.ravel() % len(total)  # The last row collects what is no word's.
                states = self._run(rows, bool(row), autocast)
                total.index_add_(0, self._tensor(word), states.flatten(0, 1))
                counts += np.bincount(word, minlength=len(total))
            vectors = total[:-1] / self._tensor(counts[:-1, None])

        def backprop(d_vectors: np.ndarray) -> None:
            if vectors.requires_grad:  # All layers may be frozen.
                vectors.backward(self._tensor(d_vectors))

        return vectors.detach().cpu().numpy(), backprop

    def _run(self, rows: Rows, is_packed: bool, autocast: bool) -> torch.Tensor:
        module = self._model
        inputs = {"input_ids": rows.piece, "attention_mask": rows.window >= 0}
        if is_packed:
            inputs["attention_mask"] = rows.window[:, :, None] == rows.window[:, None, :]
            # RoBERTa and its kin count from after their padding.
            inputs["position_ids"] = rows.place + getattr(module.embeddings, "padding_idx", -1) + 1
        device = module.device.type
        with torch.autocast(device, torch.bfloat16, enabled=autocast and _has_bfloat16(device)):
            output = module(**{key: self._tensor(value).long() for key, value in inputs.items()})
        return output.last_hidden_state.float()

    def _tensor(self, array: Any) -> torch.Tensor:
        return torch.as_tensor(array, device=self._model.device)

    def finish_update(self, optimizer: Optimizer) -> None:
        """Take an AdamW step, in PyTorch. The moments stay in the optimizer, for checkpoints."""
        named = [(n, p) for n, p in self._model.named_parameters() if p.grad is not None]
        if not named:
            return
        self._linears = None
        keys, weights = [(self.id, name) for name, _ in named], [p for _, p in named]
        for key, weight in zip(keys, weights):
            for moments in (optimizer.mom1, optimizer.mom2):
                known = key in moments
                moments[key] = self._tensor(moments[key]) if known else torch.zeros_like(weight)
        torch.nn.utils.clip_grad_norm_(weights, optimizer.grad_clip or np.inf)
        with torch.no_grad():
            adamw(
                weights,
                [weight.grad for weight in weights],
                [optimizer.mom1[key] for key in keys],
                [optimizer.mom2[key] for key in keys],
                [],
                [self._tensor(float(optimizer.nr_update[key])) for key in keys],
                fused=True,
                amsgrad=False,
                beta1=optimizer.b1,
                beta2=optimizer.b2,
                lr=optimizer.learn_rate * self._rate * _BASE_WIDTH / self._model.config.hidden_size,
                weight_decay=optimizer.L2,
                eps=optimizer.eps,
                maximize=False,
            )
        for key in keys:
            optimizer.nr_update[key] += 1
        self._model.zero_grad()

    def to_device(self, device_type: str, device_id: int) -> None:
        """The encoder is on PyTorch's GPU, if there is one, whichever Thinc uses."""

    def to_bytes(self) -> bytes:
        saved: dict[str, Any] = {"version": VERSION}
        if self._model is not None:
            weights = {name: w.cpu().clone() for name, w in self._model.state_dict().items()}
            saved["config"] = self._model.config.to_json_string()
            saved["tokenizer"] = self._splitter.tokenizer.to_str()
            saved["weights"] = safetensors.torch.save(weights)
        return srsly.msgpack_dumps(saved)

    def from_bytes(self, data: bytes) -> "_Transformer":
        saved = srsly.msgpack_loads(data)
        check_format("The encoder", saved["version"], VERSION)
        if "weights" in saved:
            module = AutoModel.from_config(AutoConfig.for_model(**json.loads(saved["config"])))
            module.load_state_dict(safetensors.torch.load(saved["weights"]))
            self._adopt(module, Tokenizer.from_str(saved["tokenizer"]))
        return self


def _read_config(name: str, layers: int | None) -> Any:
    """Read an encoder's config, less the layers that are left out."""
    config = AutoConfig.from_pretrained(name)
    if config.is_encoder_decoder or hasattr(config, "num_decoder_layers"):
        raise ValueError(f"{config.model_type} has a decoder; take a plain encoder, as RoBERTa is")
    # For weights in another format, the library would ask a service on the web to convert them.
    if not any(_has_file(name, file) for file in (SAFE_WEIGHTS_NAME, SAFE_WEIGHTS_INDEX_NAME)):
        raise OSError(f"it has no {SAFE_WEIGHTS_NAME}, or that could not be fetched")
    depth = config.num_hidden_layers
    wanted = max(_FEWEST_LAYERS, 2 * depth // 3) if layers is None else layers
    if 0 < wanted < depth:
        config.num_hidden_layers = wanted
        for setting in _FOR_EACH_LAYER:
            if isinstance(values := getattr(config, setting, None), list):
                setattr(config, setting, values[:wanted])
    return config


def _has_file(name: str, file: str) -> bool:
    try:
        return cached_file(name, file) is not None
    except OSError:
        return False


def _read_quietly(name: str, config: Any) -> Any:
    """The library would list each weight of the layers left out. Only missing ones matter."""
    verbosity = logging.get_verbosity()
    logging.set_verbosity_error()
    try:
        module, report = AutoModel.from_pretrained(
            name, config=config, use_safetensors=True, output_loading_info=True
        )
    finally:
        logging.set_verbosity(verbosity)
    if missing := [key for key in report["missing_keys"] if not key.startswith("pooler.")]:
        warnings.warn(
            f"{name} lacks {len(missing)} of the encoder's weights, such as {missing[0]}. "
            "They start at random.",
            stacklevel=1,
        )
    return module


def _has_bfloat16(device: str) -> bool:
    """Whether 16-bit floats are native, and so over twice as fast. Imitated ones are slower."""
    if device == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()
