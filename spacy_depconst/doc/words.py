"""Reading Docs into flat arrays. Whitespace tokens are left out here, once for all."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, count, pairwise

import numpy as np
from spacy.attrs import DEP, HEAD, IDX, IS_SPACE, LENGTH, LOWER, ORTH, POS, SENT_START, TAG
from spacy.tokens import Doc, Token

from ..chart.dependencies import bottom_up, connect, make_dependencies
from ..errors import DepconstError
from ..jit import expect, kernel
from ..layers.typography import is_blank, plain, respell
from ..models.batch import Parse
from ..models.inventory import Names
from ..trees.encodings import read_label
from ..trees.punctuation import PUNCTUATION_TAGS

#: About as many words go through a model at once. More would cost memory and gain no time.
CHUNK = 6000

_ATTRS = [IS_SPACE, SENT_START, HEAD, ORTH, LOWER, IDX, LENGTH, DEP, TAG, POS]
_EMPHASIS = frozenset(["*", "**", "***", "_", "__"])
_NO_TOKENS: np.ndarray = np.zeros((0, len(_ATTRS)), np.uint64)


class Words:
    """The words of some Docs, in sentences. Unless said otherwise, arrays have one row a word."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.docs = docs
        tables = [*map(_table, docs)] or [_NO_TOKENS]
        table = np.concatenate(tables) if len(tables) > 1 else tables[0]
        #: (docs + 1,) each Doc's first token, counted through the batch.
        self.doc_tokens = np.array([0, *accumulate(map(len, docs))])
        expect(len(table))
        tokens, columns = _read_words(table)
        #: The word's token, counted through the batch.
        self.tokens: np.ndarray = tokens
        self.orth, self.lower = columns[0], columns[1]
        self.idx, self.length = columns[2], columns[3]
        #: `tag` is the fine one, or the coarse one from pipelines that predict no other.
        self.relation, self.tag = columns[4], columns[5]
        starts, self._sentence_of, self._heads = _read_structure(table, self.doc_tokens)
        #: (sentences + 1,) each sentence's first word. Sentences without a word do not count.
        self.starts: np.ndarray = starts
        #: (docs + 1,) each Doc's first word.
        self.doc_words = self.tokens.searchsorted(self.doc_tokens)

    def __len__(self) -> int:
        return len(self.tokens)

    def token(self, place: int) -> Token:
        """Return a token that is counted through the batch, as those in `tokens` are."""
        number = int(self.doc_tokens.searchsorted(place, "right")) - 1
        return self.docs[number][int(place - self.doc_tokens[number])]

    def have_parse(self) -> bool:
        """Whether every Doc that has a word has dependencies."""
        if np.count_nonzero(self.relation) == len(self):
            return True
        bounds = pairwise(self.doc_words.tolist())
        return all(a == b or doc.has_annotation("DEP") for doc, (a, b) in zip(self.docs, bounds))

    def heads(self) -> np.ndarray:
        """Return the head words, with one root, -1, in each sentence."""
        order = bottom_up(self._heads)
        if len(order) < len(self._heads):
            token = self.token(np.setdiff1d(np.arange(len(self._heads)), order)[0])
            raise DepconstError(
                f"The heads form a cycle through token {token.i} ({token.text!r}), so they are no "
                "dependency tree. In each sentence, one token must be its own head, and all "
                "others must lead to it."
            )
        if len(self) == len(order):
            return connect(self._heads, order, self._sentence_of, np.ones(len(order), bool))
        word_of = np.full(len(order) + 1, -1, np.int32)
        word_of[self.tokens] = np.arange(len(self))
        heads = connect(self._heads, order, self._sentence_of, word_of[:-1] >= 0)
        return word_of[heads[self.tokens]]

    def token_heads(self, heads: np.ndarray) -> np.ndarray:
        """Undo `heads`, with each root as its own head. Whitespace hangs from a word beside it."""
        sentence, tokens = self._sentence_of, np.arange(len(self._sentence_of))
        words = np.append(self.tokens, -1)
        after = np.searchsorted(self.tokens, tokens)
        result = np.searchsorted(sentence, sentence)
        for near in (words[after], words[after - 1]):
            result = np.where((near >= 0) & (sentence[near] == sentence), near, result)
        result[self.tokens] = np.where(heads < 0, self.tokens, words[heads])
        return result

    def strings(self, hashes: np.ndarray) -> tuple[list[str], np.ndarray]:
        """Return the distinct strings of a column, and each word's position among them."""
        # Docs of one batch may have different vocabularies.
        stores = list({id(doc.vocab): doc.vocab.strings for doc in self.docs}.values())
        keys, positions = distinct(hashes)
        if len(stores) == 1:
            return list(map(stores[0].__getitem__, keys.tolist())), positions
        return [next(s[key] for s in stores if key in s) for key in keys.tolist()], positions

    def spellings(self) -> tuple[list[str], np.ndarray]:
        """Like `strings`, for the words, with some marks as their neighbours make them.

        An en dash can be a hyphen, and Markdown's emphasis is read as quotation marks.
        """
        strings, positions = self.strings(self.orth)
        if not _EMPHASIS.isdisjoint(strings):
            is_mark = np.array([string in _EMPHASIS for string in strings])
            positions[self._paired(np.flatnonzero(is_mark[positions]))] = len(strings)
            strings.append('"')
        if "–" in "".join(strings):
            is_dash = np.array(["–" in string and plain(string) == "--" for string in strings])
            for word in np.flatnonzero(is_dash[positions]).tolist():
                token = self.token(self.tokens[word])
                near = token.doc[max(token.i - 3, 0) : token.i + 4]
                dash = token.idx + token.text.index("–") - near.start_char
                if respell(near.text)[1].count(dash) == 1:
                    positions[word] = len(strings)
            strings.append("-")
        return strings, positions

    def _paired(self, marks: np.ndarray) -> list[int]:
        """List those of some words that cling to both ends of a part of one sentence and line."""
        paired: list[int] = []
        opened: dict[tuple[int, int], tuple[int, int]] = {}
        sentences = self.starts.searchsorted(marks, "right")
        for word, sentence in zip(marks.tolist(), sentences.tolist()):
            mark = self.token(self.tokens[word])
            doc, i, kind = mark.doc, mark.i, (sentence, mark.orth)
            before = doc[i - 1].text_with_ws[-1] if i else " "
            after = mark.whitespace_ or doc[i + 1 : i + 2].text[:1] or " "
            if not before.isspace() and not after.isalnum() and kind in opened:
                first, start = opened.pop(kind)
                paired += () if "\n" in doc[start:i].text else (first, word)
            elif not before.isalnum() and not after.isspace():
                opened[kind] = word, i
        return paired

    def number(
        self, hashes: np.ndarray, known: dict[int, int], find: Callable[[list[str]], np.ndarray]
    ) -> np.ndarray:
        """Number a column through a memo. `find` numbers the strings that are new to it."""
        found, positions = distinct(hashes)
        keys = found.tolist()
        if new := list(set(keys).difference(known)):
            known.update(zip(new, find(self.strings(np.array(new, np.uint64))[0]).tolist()))
        return np.fromiter(map(known.__getitem__, keys), np.int32, len(keys))[positions]

    def number_tags(self, names: Sequence[str]) -> np.ndarray:
        """Return each word's position among some tags, or 0."""
        strings, positions = self.strings(self.tag)
        return number_strings(strings, names, 0)[positions]

    def are_punctuation(self) -> np.ndarray:
        return self.number_tags(["", *PUNCTUATION_TAGS]) > 0

    def own_heads(self) -> np.ndarray:
        """Return the token that each word hangs from in its Doc, or -1."""
        return self._heads[self.tokens]

    def precede_heads(self) -> np.ndarray:
        """Tell for each word whether the token that it hangs from comes after it."""
        return self._heads[self.tokens] > self.tokens

    def plain_relations(self) -> tuple[list[str], np.ndarray]:
        """Like `strings`, for the relations without the constituents that they may encode."""
        labels, positions = self.strings(self.relation)
        return [read_label(label).relation for label in labels], positions

    def chunks(self, size: int | None) -> Iterator[tuple[slice, np.ndarray]]:
        """Yield runs of whole sentences, as a slice of the words and their sentence starts."""
        starts, first = self.starts.tolist(), 0
        while first < len(starts) - 1:
            end = bisect_left(starts, starts[first] + (size or len(self)), first, len(starts) - 1)
            yield slice(starts[first], starts[end]), self.starts[first : end + 1] - starts[first]
            first = end

    def take(self, arrays: Sequence[np.ndarray]) -> np.ndarray:
        """Pick the words' rows from one array a Doc."""
        table = join_rows(arrays)
        return table if len(table) == len(self) else table[self.tokens]

    def spread(self, rows: np.ndarray) -> list[np.ndarray]:
        """Undo `take`, with zeros for whitespace."""
        table = np.ascontiguousarray(rows, np.float32)
        if len(self) < self.doc_tokens[-1]:
            table = np.zeros((self.doc_tokens[-1], rows.shape[1]), np.float32)
            table[self.tokens] = rows
        return [table[a:b] for a, b in pairwise(self.doc_tokens.tolist())]


def _table(doc: Doc) -> np.ndarray:
    table = doc.to_array(_ATTRS)
    # A bare Vocab(), as in DocBin.get_docs, knows no whitespace.
    if IS_SPACE not in doc.vocab.lex_attr_getters:  # type: ignore[attr-defined]
        table[:, 0] = [is_blank(token.text) for token in doc]
    return table


def join_rows(arrays: Sequence[np.ndarray]) -> np.ndarray:
    """Concatenate float32 rows, only to read. Parts that `Words.spread` cut are not copied."""
    filled = [array for array in arrays if len(array)]
    whole = filled[0].base if filled else None
    if isinstance(whole, np.ndarray) and whole.dtype == np.float32 and whole.flags.c_contiguous:
        starts = [array.ctypes.data for array in (*filled, whole)]
        ends = [*accumulate((array.nbytes for array in filled), initial=starts.pop())]
        is_same = all(a.strides == whole.strides and a.dtype == whole.dtype for a in filled)
        if is_same and starts == ends[:-1] and ends[-1] - ends[0] == whole.nbytes:
            return whole
    return np.concatenate(filled or [np.zeros((0, 0))], dtype=np.float32)


def distinct(hashes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the distinct values as they first come, and each one's position among them."""
    slots = np.zeros(2 << len(hashes).bit_length(), np.int32)
    keys, positions = _number_keys(np.ascontiguousarray(hashes).view(np.int64), slots)
    return keys.view(np.uint64), positions


@kernel
def _number_keys(hashes: np.ndarray, slots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`slots` is an empty hash table of positions from 1, whose size is a power of two."""
    keys, positions = np.empty(len(hashes), np.int64), np.empty(len(hashes), np.intp)
    n_keys, mask = 0, len(slots) - 1
    for i in range(len(hashes)):
        slot = hashes[i] & mask
        while slots[slot] and keys[slots[slot] - 1] != hashes[i]:
            slot = (slot + 1) & mask
        if not slots[slot]:
            keys[n_keys], slots[slot] = hashes[i], n_keys + 1
            n_keys += 1
        positions[i] = slots[slot] - 1
    return keys[:n_keys], positions


@kernel
def _read_words(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the tokens that are words, and one row for each attribute from ORTH to TAG."""
    tokens, columns = np.empty(len(table), np.intp), np.empty((6, len(table)), np.uint64)
    n_words = 0
    for token in range(len(table)):
        if not table[token, 0]:
            tokens[n_words] = token
            for k in range(5):
                columns[k, n_words] = table[token, 3 + k]
            columns[5, n_words] = table[token, 8 if table[token, 8] else 9]
            n_words += 1
    return tokens[:n_words], columns[:, :n_words]


@kernel
def _read_structure(
    table: np.ndarray, doc_tokens: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return `starts`, then each token's sentence and head. An arc that leaves its Doc is cut."""
    starts = np.zeros(len(table) + 1, np.int32)
    sentence_of, heads = np.zeros(len(table), np.int32), np.zeros(len(table), np.int32)
    n_words = n_starts = 0
    sentence, awaits_word = -1, False
    for doc in range(len(doc_tokens) - 1):
        first, end = doc_tokens[doc], doc_tokens[doc + 1]
        for token in range(first, end):
            is_space, is_start, offset = table[token, 0], table[token, 1] == 1, table[token, 2]
            if is_start or token == first:
                sentence, awaits_word = sentence + 1, True
            if not is_space and awaits_word:
                starts[n_starts], n_starts, awaits_word = n_words, n_starts + 1, False
            n_words += not is_space
            head = token + np.int64(offset)
            sentence_of[token], heads[token] = (
                sentence,
                head if offset and first <= head < end else -1,
            )
    starts[n_starts] = n_words
    return starts[: n_starts + 1], sentence_of, heads


def number_strings(strings: Sequence[str], names: Sequence[str], unknown: int) -> np.ndarray:
    number = dict(zip(names, count()))
    return np.array([number.get(string, unknown) for string in strings], np.int32)


def make_parses(
    words: Words, heads: np.ndarray, names: Names, size: int | None = None
) -> Iterator[tuple[slice, Parse]]:
    """Yield the models' input, in chunks of about `size` words or all at once."""

    def find_relations(labels: list[str]) -> np.ndarray:
        return number_strings([read_label(label).relation for label in labels], names.relations, 0)

    known_tags, known_relations = names.known_hashes
    tags = words.number(words.tag, known_tags, lambda new: number_strings(new, names.tags, 0))
    relations = words.number(words.relation, known_relations, find_relations)
    for part, starts in words.chunks(size):
        local = np.maximum(heads[part] - np.int32(part.start), -1)
        trees = make_dependencies(starts, local, projective=names.continuous)
        yield part, Parse(trees, tags[part], relations[part], words.lower[part])
