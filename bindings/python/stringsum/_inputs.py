"""Checks of what the caller passes, with errors that say what was meant."""

import json
import os
from collections.abc import Iterable, Mapping, Set
from pathlib import Path
from typing import TypeAlias

from . import _core
from ._answers import Limits
from ._errors import InputError, diagnostics, tell

Words: TypeAlias = str | Iterable[str]
"""A text, which is split into the model's words, or a list that is taken word for word."""

Source: TypeAlias = str | bytes | os.PathLike[str]


def words(string: Words) -> str | list[str]:
    if isinstance(string, str):
        return string
    is_ordered = isinstance(string, Iterable) and not isinstance(string, bytes | Set | Mapping)
    listed = list(string) if is_ordered else [None]
    if not all(isinstance(word, str) for word in listed):
        raise TypeError(f"a string is a str or a list of str, not {string!r:.60}")
    return [str(word) for word in listed]


def batch(strings: Iterable[Words]) -> list[str | list[str]]:
    if isinstance(strings, str | bytes | os.PathLike):
        raise TypeError("a list of strings is needed here, such as `text.splitlines()`")
    if isinstance(strings, Mapping) or hasattr(strings, "columns"):
        raise TypeError("a list of strings is needed here, such as one column, or a Counter's `elements()`")
    return [words(string) for string in strings]


def at_least(least: int, **numbers: float | None) -> None:
    for name, number in numbers.items():
        if isinstance(number, str):
            raise TypeError(f"`{name}` is a number, not {number!r}")
        if number is not None and number < least:
            raise InputError(f"`{name}` is {number}, and must be at least {least}")


def whole(limits: Limits | None) -> list[int | None]:
    """The limits as the compiled module takes them, since they are often written as floats, such as 1e10."""
    own = limits or Limits()
    at_least(0, **own._asdict())
    return [None if limit is None else int(min(limit, 2**64 - 1)) for limit in own]


def text_of(source: Source) -> tuple[str, str | None]:
    """The text of a source, and its file's name if it is a path."""
    if isinstance(source, str):
        if len(source) < 250 and os.path.isfile(source):
            raise InputError(f"{source!r} names a file, and a str is taken as the text itself; use `load`")
        return source, None
    if not isinstance(source, bytes | os.PathLike):
        raise TypeError(f"a str, bytes or a Path is needed, not {type(source).__name__}")
    text, notes = _core.decode(source if isinstance(source, bytes) else Path(source).read_bytes())
    tell(diagnostics(json.loads(notes)))
    return text, None if isinstance(source, bytes) else os.fspath(source)
