"""The plain records that questions take and give."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

Number: TypeAlias = Any
"""A sum. It is a `Fraction` under `rational`, an `int` under `counting`, a `bool` under `boolean`, and
otherwise a `float`. A sum that diverges is `math.inf`, and one too small or too large for a `float` is a
`Decimal`."""

SemiringName: TypeAlias = Literal["real", "rational", "log", "viterbi", "tropical", "boolean", "counting"]
Name: TypeAlias = SemiringName | None
"""A semiring's name, or None for the model's own."""


class Limits(NamedTuple):
    """The most that one question may take. None stands for the default."""

    memory: float | None = None
    steps: float | None = None
    rules: float | None = None
    digits: float | None = None
    nodes: float | None = None


@dataclass(frozen=True)
class Parameter:
    """A part of a model that has a weight. `index` is its place in `Model.weights`, and `words` are those
    that it derives or reads. Only a context-free rule has a `head` and a `body`."""

    index: int
    kind: Literal["rule", "arc", "transition", "tree", "initial", "final"]
    owner: Literal["model", "controller", "automaton"]
    text: str
    words: tuple[str, ...]
    weight: float
    written: str | None
    """The weight as the model's text has it, such as `"1/3"`, which `Fraction` can read."""
    head: str | None
    body: tuple[str, ...] | None
    line: int | None

    def __str__(self) -> str:
        return self.text


class WeightedString(NamedTuple):
    string: str
    weight: Number


class BestStrings(list[WeightedString]):
    """Strings with their stringsums, best first. `is_certain` says that no better one is left out."""

    is_certain: bool


class NextWords(NamedTuple):
    """Each word that can follow a prefix with the weight of that longer prefix, best first, and the weight of
    ending. Together they add up to the prefix's own weight."""

    words: dict[str, Number]
    end: Number


class Surprisal(NamedTuple):
    """-log₂ of a word's probability, given the words before it. The word None is the end of the string."""

    word: str | None
    bits: float


class RuleCount(NamedTuple):
    """How often a derivation uses a rule on average."""

    rule: str
    uses: float


class Expectations(NamedTuple):
    """The entropy of some derivations in bits, and the rules that they use."""

    entropy: float
    rules: list[RuleCount]


class Constituent(NamedTuple):
    """A nonterminal over `words[start:end]`. It has no posterior if the stringsum is infinite."""

    symbol: str
    start: int
    end: int
    inside: Number
    outside: Number
    posterior: float | None


class Difference(NamedTuple):
    """A string to which two models give different weights."""

    string: str
    weight: Number
    other_weight: Number


@dataclass(frozen=True)
class Comparison:
    """A shortest string on which two models differ, if one was found.

    Otherwise they agree on every string of fewer words than `agree_below`, or on all strings if that is None.
    `stopped` names the limit that ended the search early, if one did.
    """

    difference: Difference | None
    agree_below: int | None
    stopped: str | None

    def __bool__(self) -> bool:
        """Whether the search ran to its end and found no difference."""
        return self.difference is None and self.stopped is None


@dataclass(frozen=True)
class Marks(Comparison):
    """An answer compared with an exercise's reference. `broken` says how it breaks each condition that it
    does."""

    passes: bool
    broken: dict[str, str]

    def __bool__(self) -> bool:
        return self.passes


class Exported(NamedTuple):
    """A model as another tool's file. Only AT&T has a table of `symbols`."""

    text: str
    symbols: str | None


@dataclass(frozen=True)
class Table:
    """A parse table. It prints as `stringsum table` does, and `data` has the keys of that command's JSON."""

    is_member: bool
    conflicts: int
    states: int | None
    data: dict[str, Any] = field(repr=False)
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text
