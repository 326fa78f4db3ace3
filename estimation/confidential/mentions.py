"""Finding a secret in text that someone typed, however it is spaced, cased or punctuated."""

import re
from collections.abc import Iterable

from estimation.fields.plain import squash

_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[^\W\d_A-Za-z]+")
_NUMBERS = re.compile(r"[0-9][0-9,]*(?:\.[0-9]+)?")
_NOT_SECRETS = ("unknown", "na", "none")
# A shorter name turns up by chance inside other words, as IPA does in "principal".
_LENGTH_FOUND_INSIDE_WORDS = 8
# Rounder figures, such as 25 or 1,200, turn up by chance too.
_DISTINCTIVE_DIGITS = 3


def words_of(text: str) -> list[str]:
    return [word.casefold() for word in _WORDS.findall(text)]


def numbers_in(text: str) -> set[float]:
    return {float(number.replace(",", "")) for number in _NUMBERS.findall(text)}


def distinctive_numbers(texts: Iterable[str]) -> set[float]:
    numbers = (number for text in texts for number in numbers_in(text))
    return {number for number in numbers if len(f"{number:f}".replace(".", "").strip("0")) >= _DISTINCTIVE_DIGITS}


class Names:
    """Names to look for. `PR-1` is found in `pr1 track` and `PR-1A`, and not in `PR-10`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = {
            name
            for name in map(squash, names)
            if len(name) >= (3 if name.isdigit() else 2) and name not in _NOT_SECRETS
        }
        self._long = [name for name in self._names if len(name) >= _LENGTH_FOUND_INSIDE_WORDS]
        self._answers: dict[str, bool] = {}

    def are_in(self, text: str) -> bool:
        if text not in self._answers:
            self._answers[text] = bool(self._names) and self._search(text)
        return self._answers[text]

    def _search(self, text: str) -> bool:
        squashed, words = squash(text), words_of(text)
        runs = (
            "".join(words[start : start + count])
            for start in range(len(words))
            for count in range(1, _LENGTH_FOUND_INSIDE_WORDS)
        )
        return any(name in squashed for name in self._long) or not self._names.isdisjoint(runs)
