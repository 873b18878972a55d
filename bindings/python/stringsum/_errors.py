"""Exceptions and warnings."""

import json
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

MOST_TOLD = 4


@dataclass(frozen=True)
class Diagnostic:
    """A message about some input. Lines and columns count from 1, and are None if it has no one place."""

    severity: Literal["error", "warning", "note"]
    message: str
    help: str | None = None
    line: int | None = None
    column: int | None = None
    end_column: int | None = None

    def __str__(self) -> str:
        place = "" if self.line is None else f"{self.line}:{self.column}: "
        return place + self.message + (f"; {self.help}" if self.help else "")


class StringsumError(Exception):
    """The base of this package's exceptions. In a batch, `index` says which string failed."""

    index: int | None = None


class InputError(StringsumError, ValueError):
    """The input is wrong. `line` and `column` are those of the first of its `diagnostics` with a place."""

    diagnostics: tuple[Diagnostic, ...] = ()
    line: int | None = None
    column: int | None = None
    filename: str | None = None


class LimitError(StringsumError):
    """The work would pass one of the model's `Limits`."""


class NoAnswerError(StringsumError, ArithmeticError):
    """The question has no answer, such as an irrational sum under `rational`."""


class StringsumWarning(UserWarning):
    """The input was read, but may not mean what you think."""


def diagnostics(records: Iterable[dict[str, Any]]) -> tuple[Diagnostic, ...]:
    return tuple(
        Diagnostic(own["severity"], own["message"], own["help"], **(own["place"] or {})) for own in records
    )


def from_core(code: str, message: str, records: str, index: int | None) -> StringsumError:
    """The exception for an error of the compiled module, which calls this."""
    kinds: dict[str, type[StringsumError]] = {"input": InputError, "limit": LimitError}
    error = kinds.get(code, NoAnswerError)(message if index is None else f"string {index}: {message}")
    error.index = index
    if isinstance(error, InputError):
        error.diagnostics = diagnostics(json.loads(records))
        for placed in [own for own in error.diagnostics if own.line is not None][:1]:
            error.line, error.column = placed.line, placed.column
    return error


@contextmanager
def quoting(text: str, filename: str | None) -> Iterator[None]:
    """Adds to an error in reading `text` its file's name, and the line that it is about."""
    try:
        yield
    except InputError as error:
        _quote(error, text, filename)
        raise


def _quote(error: InputError, text: str, filename: str | None) -> None:
    message, lines = str(error), text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    if error.line is not None and error.column is not None and error.line <= len(lines):
        skipped = max(0, error.column - 60)
        shown = lines[error.line - 1][skipped : skipped + 100].replace("\t", " ")
        first, _, rest = message.partition("\n")
        message = f"{first}\n    {shown}\n    {'^':>{error.column - skipped}}\n{rest}".rstrip()
    error.filename = filename
    gap = " " if error.line is None else ""
    error.args = (message if filename is None else f"{filename}:{gap}{message}",)


def warn(message: str) -> None:
    """Warns, and blames the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, StringsumWarning, stacklevel=level)


def tell(notes: Iterable[Diagnostic]) -> None:
    """Passes on the first warnings among some diagnostics, and counts the others."""
    found = [str(note) for note in notes if note.severity == "warning"]
    if len(found) > MOST_TOLD:
        found[MOST_TOLD - 1 :] = [
            f"and {len(found) - MOST_TOLD + 1} more; a model's `notes` has all of its own"
        ]
    for message in found:
        warn(message)
