"""What all of a model's methods share: its compiled side, and its engines."""

from __future__ import annotations

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

from . import _core
from ._answers import Limits, Parameter, SemiringName
from ._errors import Diagnostic, diagnostics, tell, warn

Kind = Literal["cfg", "fsa", "pda", "two-level", "tag", "lig", "epda"]


class Base:
    kind: Kind
    semiring: SemiringName | None
    """The one that its `%semiring` line names, which questions take by default in place of `real`."""
    notes: tuple[Diagnostic, ...]
    """The warnings and notes from reading or making it."""

    def __init__(self, core: _core.Model) -> None:
        if not isinstance(core, _core.Model):
            raise TypeError("make a model with Model.read(text) or Model.load(path)")
        facts = json.loads(core.facts())
        self.kind, self.semiring, self.notes = facts["kind"], facts["semiring"], diagnostics(facts["notes"])
        self._core = core
        self._size: int = facts["parameters"]
        self._engines: dict[str | None, _core.Engine] = {}

    @property
    def limits(self) -> Limits:
        """The most that one question may take."""
        return Limits(*self._core.limits())

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The rules, arcs and other parts that have a weight, in the order of the text. An automaton has its
        arcs first, then its initial states, then its final states."""
        return parameters_of(self._core)

    def _engine(self, semiring: SemiringName | None, automaton: Base | None) -> _core.Engine:
        if semiring is not None and not isinstance(semiring, str):
            raise TypeError("this takes a built-in semiring's name; `stringsum` and `allsum` take your own")
        if automaton is None and semiring in self._engines:
            return self._engines[semiring]
        engine, notes = self._core.engine(semiring, None if automaton is None else core_of(automaton))
        tell(diagnostics(json.loads(notes)))
        return engine if automaton is not None else self._engines.setdefault(semiring, engine)


def core_of(model: Base) -> _core.Model:
    if not isinstance(model, Base):
        raise TypeError(f"a Model is needed, not {type(model).__name__}; see Model.read and Model.regex")
    return model._core


def parameters_of(whole: _core.Model | _core.Engine) -> tuple[Parameter, ...]:
    def one(index: int, part: tuple[Any, ...]) -> Parameter:
        kind, owner, text, words, weight, written, sides, line = part
        head, body = (sides[0], tuple(sides[1])) if sides else (None, None)
        return Parameter(index, kind, owner, text, tuple(words), weight, written, head, body, line)

    return tuple(one(index, part) for index, part in enumerate(_core.parameters(whole)))


def check(engine: _core.Engine, string: str | list[str]) -> Diagnostic | None:
    return next(iter(diagnostics(json.loads(engine.check(string)))), None)


def _explain_splits(engine: _core.Engine, strings: Sequence[str | list[str]]) -> None:
    """Warns of the first text that had to be split elsewhere than at its spaces, to match the model's
    words."""
    for index, string in enumerate(strings):
        if isinstance(string, str) and engine.split(string) != string.split():
            note = check(engine, string)
            if note is not None and note.severity == "note":
                return warn((f"string {index}: " if len(strings) > 1 else "") + str(note))


def explain_words(engine: _core.Engine, strings: Sequence[str | list[str]], zeros: Sequence[int]) -> None:
    """Warns of an unusual split, and of the first string of weight zero that has a word which the model
    lacks. `zeros` has the indices of those of weight zero."""
    _explain_splits(engine, strings)
    for index in zeros:
        note = check(engine, strings[index])
        if note is not None and note.severity == "warning":
            batch = f"{len(zeros)} of {len(strings)} strings weigh zero; string {index}: "
            return warn((batch if len(strings) > 1 else "") + str(note))
