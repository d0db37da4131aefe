"""The plain spelling of a text, which is all that the tokeniser and the models read.

Typography then changes no tree. Quotes are straight, a dash is `--`, an ellipsis `...` and an
emoji `:)`. Invisible characters go, accents join their letters, and ligatures and full-width
forms are spelt out. Whitespace and ASCII text stay as they are.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

EMOTICON = ":)"
#: For a character class: soft hyphens, zero-width spaces and joiners, marks of direction,
#: variation selectors and the byte order mark.
INVISIBLE = (
    "\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2064\u2066-\u2069\ufe00-\ufe0f\ufeff"
    "\U000e0000-\U000e01ef"
)

#: Signs of sex and of music, and the bullets ✓ and ➢, lie among these and are left out.
_PICTURES = (
    "⌚⌛⏩-⏺\u2600-\u263f\u2643-\u266c\u2670-\u2712\u2714-\u275a\u2763-\u2767➕-➗➡➰➿⬅-⬇⬛⬜⭐⭕"
    "\U0001f000-\U0001faff"
)
_MODIFIERS = "[\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
_EMOJI = (
    "[\U0001f1e6-\U0001f1ff]{2}|[0-9#*]\ufe0f?\u20e3"
    f"|[{_PICTURES}]{_MODIFIERS}(?:\u200d[{_PICTURES}♀♂↔↕]{_MODIFIERS})*"
)
_TABLE = {
    **dict.fromkeys("‘’‚‛´ʼ", "'"),
    **dict.fromkeys("“”„‟「」『』〝〞〟❝❞", '"'),
    **dict.fromkeys("‐‑‒−", "-"),
    **dict.fromkeys("—―⸺⸻", "--"),
    **{"。": ".", "、": ",", "【": "[", "】": "]", "⋯": "...", "˚": "°"},
}
#: Unicode's other equivalents say something: "2½" is not "21/2", nor "Acme™" "AcmeTM".
_FORMS = ("<compat>", "<wide>", "<narrow>", "<small>", "<font>", "<noBreak>", "<vertical>")
#: Words that open a clause or a phrase, and seldom end a compound.
_OPENERS = """
    a an the and but or nor so yet not no as if because although though when while where which who
    what that this these those there i you he she it we they my your his her its our their is are
    was were has have had will would can could for with without at from like even just especially
    perhaps all both some
"""
_IS_OPENER = rf"(?:I|{'|'.join(_OPENERS.split())})(?![\w-])"
#: An en dash is a hyphen in a compound, a range or a sign, and else a dash.
_EN_HYPHEN = (
    rf"(?<=[\w%/+])–(?!{_IS_OPENER})(?=[\w$£€/])"
    r"|(?<=\d\s)–(?=\s\d)|(?<=\d\])–(?=\[)|(?<!\S)–(?=\d)"
)


@lru_cache(maxsize=4096)
def _character(text: str) -> str:
    """Respell one character, with the accents that follow it."""
    if unicodedata.decomposition(text[0]).startswith(_FORMS) and text not in _TABLE:
        spelt = unicodedata.normalize("NFKC", text)
        text = text if " " in spelt else spelt
    return "".join(_TABLE.get(c, c) for c in unicodedata.normalize("NFC", text))


def _apart(match: re.Match[str]) -> str:
    text, (start, end) = match.string, match.span()
    before, after = text[max(start - 1, 0) : start], text[end : end + 1]
    return " " * bool(before.strip()) + EMOTICON + " " * bool(after.strip())


#: In order: what a text must hold for a step to apply, what it replaces, and with what.
_STEPS: list[tuple[str, str, str | Callable[[re.Match[str]], str]]] = [
    (f"[{_PICTURES}\u20e3]", _EMOJI, _apart),
    (f"[{INVISIBLE}]", f"[{INVISIBLE}]+", ""),
    # A full-width mark brings its own space.
    ("[，、。；：！？）]", r"[，、。；：！？）](?=[^\W\d_]|[“‘（])", lambda m: m[0] + " "),
    ("[\u0300-\u036f]", "[^\\W\\d][\u0300-\u036f]+", lambda m: _character(m[0])),
    ("", "[^\0-\x7f]", lambda m: _character(m[0])),
    ("º", r"º(?=[CF]\b)", "°"),
    ("–", _EN_HYPHEN, "-"),
    ("–", "–", "--"),
    ("[«»]", r"(?<![^\s(\[-])«[^\S\n\r]|(?<=\S)[^\S\n\r]»(?!\w)|[«»]", '"'),
    ("[‹›]", r"(?<![^\s(\[\"-])‹[^\S\n\r]|(?<=\S)[^\S\n\r]›(?!\w)|[‹›]", "'"),
]
_COMPILED = [(re.compile(sign), re.compile(old), new) for sign, old, new in _STEPS]


def respell(text: str) -> tuple[str, list[int]]:
    """Return the plain spelling, and for each of its characters the offset that it came from.

    >>> respell("ﬁn—")
    ('fin--', [0, 0, 1, 2, 2])
    """
    origins = list(range(len(text)))
    for sign, pattern, new in _COMPILED:
        if text.isascii() or not sign.search(text):
            continue
        parts, moved, done = list[str](), list[int](), 0
        for match in pattern.finditer(text):
            start, end = match.span()
            spelt = new if isinstance(new, str) else new(match)
            parts += (text[done:start], spelt)
            moved += origins[done:start]
            moved += [origins[start + (match[0][0].isspace() and end - start > 1)]] * len(spelt)
            done = end
        text, origins = "".join(parts) + text[done:], moved + origins[done:]
    return text, origins


@lru_cache(maxsize=4096)
def plain(word: str) -> str:
    """Spell a word plainly. One that is wholly invisible stays as it is.

    >>> plain("It’s"), plain("℃"), plain("👩‍💻")
    ("It's", '°C', ':)')
    """
    return word if word.isascii() else respell(word)[0] or word


def is_blank(token: str) -> bool:
    """Whether a token is whitespace. Invisible characters may stand in it."""
    return token.isspace() or (not token.isascii() and plain(token).isspace())
