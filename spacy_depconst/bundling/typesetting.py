"""Setting sentences as people do: in dialogue, lists and chat, under headings, and hard-wrapped.

Text comes with the character START before each sentence, so that the boundaries stay known.
"""

import random
import re
from collections.abc import Sequence

from ..trees.punctuation import BULLETS

START = "\0"

_QUOTES = ('""', '""', '""', "''")
_VERBS = ("said", "said", "asked", "replied", "shouted", "cried", "whispered", "added", "wrote")
_SPEAKERS = ("he", "she", "I", "they", "the man", "her mother")
_CHAT_ENDINGS = (
    "!",
    "!!",
    "!!!",
    "...",
    "..",
    " :)",
    ". :)",
    "! :D",
    " :) :)",
    "?!",
    " !",
    "?",
    " ?",
)
_POINTERS = ("Fig.", "Eq.", "No.", "No.", "no.", "Art.", "Sec.", "p.", "pp.", "Ch.", "Ex.", "App.")
_PARTS = ("Table", "Figure", "Section", "Chapter", "Step", "Article", "Part")
#: Words that end in an abbreviation, whose stop may end the sentence too.
_ABBREVIATED = ("in the U.S.", "to the U.K.", "at 5 p.m.", "by 9 a.m.", "etc.", "{} Inc.", "{} Jr.")
#: What may follow a time of day in its sentence.
_AFTER_TIME = ("Monday", "Friday", "Saturday", "Sunday", "EST", "GMT", "Eastern", "Jan. 5", "May 2")
_ASIDES = ("I think", "I was told", "I am sure of it")
_GREETINGS = ("Hi", "Hello", "Dear", "Hey", "Good morning", "")
_FAREWELLS = ("Thanks", "Thanks", "Regards", "Best regards", "Sincerely", "Best", "Cheers", "Love")
_FINISHED = re.compile(r"(?:[.!?…]|[.!?…][\"'”’»)\]]+)$")
_FINAL_STOP = re.compile(r"(?<![.A-Z])\.$")


class Typesetter:
    """Sets paragraphs at random. Its headings and names come from the texts that it is given."""

    def __init__(self, paragraphs: Sequence[Sequence[str]], rng: random.Random) -> None:
        self.rng = rng
        sentences = [sentence for paragraph in paragraphs for sentence in paragraph]
        self.headings = [s for s in sentences if re.fullmatch(r"[A-Z][\w ,:&'-]{2,70}\w", s)]
        self.names = [name for s in sentences for name in re.findall(r"(?<=[a-z] )[A-Z][a-z]+", s)]
        self.headings += self.names[: len(self.headings) // 4] or ["Notes"]
        self.names = self.names or ["Lee"]

    def block(self, paragraphs: Sequence[Sequence[str]]) -> str:
        """Set some paragraphs with no blank line between them."""
        lines = []
        for sentences in paragraphs:
            if self._chance(0.12):
                lines.append(self._heading())
            lines += self._paragraph([self._with_reference(s) for s in sentences])
        if self._chance(0.07):
            lines = self._message(lines)
        if self._chance(0.3):
            width, is_ragged = self.rng.randint(25, 100), self._chance(0.25)
            lines = [self._wrap(line, width, is_ragged) for line in lines]
        text = "\n".join(lines)
        if self._chance(0.1):
            text = re.sub(" ", lambda _: "  " if self._chance(0.15) else " ", text)
        if self._chance(0.08):
            return text.lower()
        return text.upper() if self._chance(0.02) else text

    def _chance(self, share: float) -> bool:
        return self.rng.random() < share

    def _paragraph(self, sentences: list[str]) -> list[str]:
        setters = [self._prose, self._dialogue, self._list, self._chat]
        return self.rng.choices(setters, [62, 12, 10, 16])[0](sentences)

    def _prose(self, sentences: list[str]) -> list[str]:
        space, text = "  " if self._chance(0.08) else " ", ""
        for sentence in sentences:
            text += START + sentence
            # What has no final mark mostly had a line of its own.
            text += space if _FINISHED.search(sentence) or self._chance(0.5) else "\n"
        return text.rstrip().split("\n")

    def _message(self, body: list[str]) -> list[str]:
        """Put the lines of an e-mail around a text. Half of the messages lose their line breaks."""
        pick, number = self.rng.choice, self.rng.randint
        first, last, other = self.rng.choices(self.names, k=3)
        site = f"{other.lower()}.{pick(['com', 'org', 'net', 'edu'])}"
        time = f"{number(1, 12)}:{number(10, 59)} {pick(['AM', 'PM', 'am', 'pm'])}"
        head = [
            pick([f"{first} {last}", f"{first} {last} <{first.lower()}@{site}>"]),
            f"{number(1, 12):02}/{number(1, 28):02}/{number(1995, 2025)} {time}",
            f"{pick(_GREETINGS)} {other}{pick([',', ',', ':', ' -'])}".strip(),
        ]
        foot = [
            pick(_FAREWELLS) + pick([",", ",", "", ".", "!"]),
            pick([first, f"{first} {last}"]),
            pick("-_=*") * number(3, 40),
            pick([f"{last.lower()}@{site}", f"www.{site}", f"http://www.{site}/{first}.html"]),
            f"https://{site}/{last.lower()}/{number(1, 9999)}",
        ]
        head, foot = ([START + x for x in part if self._chance(0.45)] for part in (head, foot))
        lines = [*head, *body, *foot]
        return [" ".join(lines)] if self._chance(0.5) else lines

    def _heading(self) -> str:
        heading = self.rng.choice(self.headings)
        heading = self.rng.choice([heading, heading, heading, heading.title(), heading.upper()])
        number = self.rng.randint(1, 9)
        marker = self.rng.choice([""] * 12 + ["# ", "## ", f"{number}. ", f"{number}.1 "])
        return START + marker + heading

    def _dialogue(self, sentences: list[str]) -> list[str]:
        (opening, closing), parts, left = tuple(self.rng.choice(_QUOTES)), [], 0
        for i, sentence in enumerate(sentences):
            can_quote = sentence[0].isalpha() and sentence[-1] in ".?!" and '"' not in sentence
            if not left and can_quote and self._chance(0.6):
                sentence, left = opening + sentence, self.rng.choice([1, 1, 1, 2, 3])
            if left == 1 or (left and i == len(sentences) - 1):
                sentence = self._attributed(sentence, closing)
            left = max(left - 1, 0)
            parts.append(sentence)
        return self._prose(parts)

    def _attributed(self, speech: str, closing: str) -> str:
        if self._chance(0.55):
            return speech + closing
        verb, name = self.rng.choice(_VERBS), self.rng.choice(self.names)
        pronoun = self.rng.choice(_SPEAKERS)
        speaker = self.rng.choice([f"{verb} {name}", f"{name} {verb}", f"{pronoun} {verb}"])
        if self._chance(0.3):
            speech = _FINAL_STOP.sub(self.rng.choice("!?"), speech)
        return f"{_FINAL_STOP.sub(',', speech)}{closing} {speaker}."

    def _list(self, sentences: list[str]) -> list[str]:
        bullet = self.rng.choice("-----***•••–+" + self.rng.choice(BULLETS))
        style = self.rng.choice([*["{n}."] * 4, "{n})", "({n})", "({a})", "{a})", *[bullet] * 7])
        is_inline, is_bare = self._chance(0.15), self._chance(0.6)
        first, indent = self.rng.choice([0, 0, 0, self.rng.randint(1, 15)]), " " * self._chance(0.2)
        lines = []
        if self._chance(0.3) and len(sentences) > 1:
            lines.append(START + _FINAL_STOP.sub(":", sentences.pop(0)))
        for n, sentence in enumerate(sentences, first):
            if is_bare and not is_inline:
                sentence = self.rng.choice(self.headings) if self._chance(0.3) else sentence
                sentence = _FINAL_STOP.sub("", sentence)
            marker = style.format(n=n + 1, a=chr(ord("a") + n % 26))
            lines.append(f"{indent * 2}{START}{marker} {sentence}")
        return [" ".join(map(str.strip, lines))] if is_inline else lines

    def _chat(self, sentences: list[str]) -> list[str]:
        has_lines, parts = self._chance(0.4), list[str]()
        for sentence in sentences:
            if self._chance(0.5 if has_lines else 0.1):
                sentence = _FINAL_STOP.sub("", sentence)
            elif self._chance(0.3):
                sentence = _FINAL_STOP.sub(self.rng.choice(_CHAT_ENDINGS), sentence)
            is_lower = self._chance(0.5) and not (parts and parts[-1].endswith(("..", "…")))
            parts.append(START + (sentence[0].lower() + sentence[1:] if is_lower else sentence))
        return parts if has_lines else [" ".join(parts)]

    def _with_reference(self, sentence: str) -> str:
        """Put a citation or an abbreviation such as "Fig. 2" into a sentence, now and then."""
        if not self._chance(0.1):
            return sentence
        name, number = self.rng.choice(self.names), self.rng.randint(1, 40)
        if self._chance(0.2) and sentence.endswith("."):
            return f"{sentence}{' ' * self._chance(0.5)}[{number}]"
        if self._chance(0.1) and sentence.endswith("."):
            part = f"{self.rng.choice(_PARTS)} {number % 9 + 1}"
            verb = self.rng.choice(["shows that", "says", "explains why", "is clear:", "lists how"])
            return f"{part} {verb} {sentence[0].lower()}{sentence[1:]}"
        time = f"{number % 12 + 1}{self.rng.choice(['', ':30'])} {self.rng.choice('ap')}.m."
        if self._chance(0.08) and re.match(r"I |[A-Z][a-z]+ [A-Z]", sentence):
            return f"{self.rng.choice(['At', 'By', 'Around', 'After'])} {time} {sentence}"
        if self._chance(0.15) and len(parts := sentence.split(" ")) > 8:
            aside = self.rng.choice([*_ASIDES, name, f"{name}'s", f"{name} and all"])
            parts.insert(self.rng.randint(2, len(parts) - 3), f"-- {aside} --")
            return " ".join(parts)
        abbreviated = self.rng.choice(_ABBREVIATED).format(name)
        pointer, year = f"{self.rng.choice(_POINTERS)} {number}", 1985 + number
        if self._chance(0.5) and re.search(r"[a-z]\.$", sentence):
            start = sentence[:-1].split(" ")[: self.rng.choice([2, 3, 5, 100, 100])]
            end = self.rng.choice([abbreviated, abbreviated, f"{number}.", f"in {pointer}."])
            return " ".join([*start, end])
        citations = f"(see {pointer})", f"{name} et al. ({year})", f"({name}, {year})"
        named = f"{self.rng.choice(['U.S.', 'St.', 'J.', 'R. J.'])} {name}"
        day, other = f"at {time} {self.rng.choice(_AFTER_TIME)}", self.rng.choice(self.names)
        signs = f"{name} {self.rng.choice('>+&/=')} {other}", f"{name} {number % 7}-{number % 3}"
        others = day, day, *signs, f"**{name}**", f"{name.lower()}@{other.lower()}.com"
        reference = self.rng.choice([pointer, pointer, abbreviated, named, *citations, *others])
        words = sentence.split(" ")
        words.insert(self.rng.randint(1, max(len(words) - 1, 1)), reference)
        return " ".join(words)

    def _wrap(self, line: str, width: int, is_ragged: bool) -> str:
        """Break a line where the next word would not fit; or by eye, somewhat before that."""
        rows, most = [""], width
        for word in re.findall(r" *[^ ]+", line):
            if rows[-1] and len(rows[-1]) + len(word) > most:
                rows.append(word.lstrip(" "))
                most = int(width * self.rng.uniform(0.6, 1)) if is_ragged else width
            else:
                rows[-1] += word
        return "\n".join(rows)
