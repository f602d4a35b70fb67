"""Split the lines of a pattern into words and signs. What is in brackets or quotes stays whole."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from posets.reading.source import Line
from posets.reading.text.patterns.declaring import HIDDEN, masked
from posets.reading.text.statements import RELATIONS, SECTIONS, tokens_of

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SIGN = r"[-–—]+>|[<>=≤⩽≦≥⩾≧≪≫→≺≻⋖⋗＜＞＝]+|[,，]"
_TOKEN = re.compile(rf"(?P<sign>{_SIGN})|(?:(?!{_SIGN})\S)+")
_KEYWORD = re.compile(r"\s*(elements|weights?|labels?|in|out)\s*[:：]", re.IGNORECASE)
_SECTION = re.compile(rf"\s*\[\s*({'|'.join(SECTIONS)})\s*\][\s,]*", re.IGNORECASE)
_FOR = re.compile(r"(?<![^\s,])for\s+(?:all\s+|each\s+)?(?=\w)")


class Word(NamedTuple):
    """A name with its index, or a sign. `outline` is the text, with what is enclosed hidden."""

    text: str
    outline: str
    is_sign: bool = False

    def is_comma(self) -> bool:
        return self.is_sign and self.text == ","


class Phrase(NamedTuple):
    """One statement: the start of a section, or else words, perhaps after a keyword."""

    line: Line
    section: str | None
    keyword: str | None
    words: list[Word]
    ranges: str | None  # what follows `for`

    def chains(self) -> list[list[Word]]:
        """Its words, split at the commas."""
        runs = groupby(self.words, Word.is_comma)
        return [list(words) for are_commas, words in runs if not are_commas]


def phrases_of(line: Line) -> Iterator[Phrase]:
    outline, keyword = _outline(line), None
    for part in re.finditer("[^;；]+", outline):
        start, stop = part.span()
        if section := _SECTION.fullmatch(line.text, start, stop):
            yield Phrase(line, section[1].lower(), None, [], None)
            continue
        ranges = None
        if found := _FOR.search(outline, start, stop):
            stop, ranges = found.start(), line.text[found.end() : stop]
        named = _KEYWORD.match(outline, start, stop)
        words = list(_words(line.text, outline, named.end() if named else start, stop))
        if named:
            keyword = named[1].lower().removesuffix("s")
        elif any(word.is_sign and _is_relation(word.text, keyword) for word in words):
            # Until then, a keyword's list runs on past a semicolon.
            keyword = None
        if named or words or ranges:
            yield Phrase(line, None, keyword, words, ranges)


def word_of(text: str) -> Word:
    return Word(text, _outline(Line(0, text)))


def _is_relation(sign: str, keyword: str | None) -> bool:
    return sign in RELATIONS or (sign in ("=", "==") and keyword not in ("weight", "label"))


def _words(text: str, outline: str, start: int, stop: int) -> Iterator[Word]:
    for match in _TOKEN.finditer(outline, start, stop):
        if match["sign"]:
            yield Word("".join(sign for _, sign in tokens_of(match[0])), match[0], is_sign=True)
        else:
            yield Word(text[match.start() : match.end()], match[0])


def _outline(line: Line) -> str:
    shown, awaited = [], list[str]()
    for letter in masked(line.text):
        if letter in '"“' or (letter in ")]}" and awaited[-1:] != [letter]):
            raise line.error(f"this `{letter}` has no partner")
        if letter in ")]}":
            awaited.pop()
        shown.append(HIDDEN if awaited else letter)
        if letter in _CLOSING:
            awaited.append(_CLOSING[letter])
    if awaited:
        raise line.error(f"a `{awaited[-1]}` is missing")
    return "".join(shown)
