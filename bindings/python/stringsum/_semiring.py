"""Semirings that are defined in Python."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Generic, TypeVar

from ._answers import Parameter

W = TypeVar("W")


@dataclass(frozen=True)
class Semiring(Generic[W]):
    """A commutative semiring of your own, with the weight that it gives each rule or arc.

    This one finds the fewest rules in any derivation:

    >>> from math import inf
    >>> from operator import add
    >>> from stringsum import Model
    >>> fewest = Semiring(zero=inf, one=0, plus=min, times=add, weight=lambda rule: 1)
    >>> Model.read("S -> S S | a | a a").stringsum("a a a", semiring=fewest)
    3

    With an `automaton`, `weight` is also asked about that one's arcs and states, whose `owner` is
    `"automaton"`.

    A sum of infinitely many derivations needs `star`, which gives 1 + x + x² + … or None if that diverges,
    or `has_converged`, which is given an iteration's new and previous value. No operation may change its
    arguments.
    """

    zero: W
    one: W
    plus: Callable[[W, W], W]
    times: Callable[[W, W], W]
    weight: Callable[[Parameter], W]
    star: Callable[[W], W | None] | None = None
    has_converged: Callable[[W, W], bool] | None = None


@dataclass(frozen=True)
class Item(Generic[W]):
    """A symbol over a `span` of words. In a tree-adjoining model it may leave a `gap` in them."""

    symbol: str
    span: tuple[int, int] | None
    gap: tuple[int, int] | None
    inside: W
    outside: W


@dataclass(frozen=True)
class InsideOutside(Generic[W]):
    """The `total` of some derivations, their `items`, and the derivative of the total in each parameter's
    weight."""

    total: W
    items: list[Item[W]]
    gradient: list[W]


def _equal(first: Any, second: Any) -> bool:
    if isinstance(first, tuple | list) and isinstance(second, tuple | list):
        return len(first) == len(second) and all(map(_equal, first, second))
    same = first == second
    # Arrays are compared element by element.
    return bool(same.all() if hasattr(same, "all") else same)


def operations(semiring: Semiring[W], parameters: Sequence[Parameter]) -> SimpleNamespace:
    """A semiring in the form that the compiled module reads."""
    test = semiring.has_converged
    return SimpleNamespace(
        **{name: getattr(semiring, name) for name in ("zero", "one", "plus", "times", "star")},
        # A test by subtraction would never pass once a sum has reached infinity.
        has_converged=test and (lambda new, old: test(new, old) or _equal(new, old)),
        equal=_equal,
        size=sys.getsizeof,
        weight=lambda index: semiring.weight(parameters[index]),
    )
