"""The questions about a model's strings and derivations."""

from __future__ import annotations

import json
import math
import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeVar, overload

from . import _core
from ._answers import (
    BestStrings,
    Constituent,
    Expectations,
    Name,
    NextWords,
    Number,
    RuleCount,
    Surprisal,
    WeightedString,
)
from ._base import Base, check, explain_words, parameters_of
from ._errors import Diagnostic, tell
from ._figures import Drawn, Figure
from ._inputs import Words, at_least, batch, words
from ._semiring import InsideOutside, Item, Semiring, operations
from ._trees import Parse

W = TypeVar("W")

MOST_DRAWN_WORDS = 60


class Questions(Base):
    def split(self, text: str) -> list[str]:
        """The words that a text is split into."""
        return self._engine(None, None).split(text)

    def _words(self, string: Words) -> list[str]:
        given = words(string)
        return self.split(given) if isinstance(given, str) else given

    def check(self, string: Words) -> Diagnostic | None:
        """A warning that names the words which the model lacks, or else a note on how the words are read,
        such as the class of each unknown word."""
        return check(self._engine(None, None), words(string))

    def _sums(
        self,
        measure: str,
        strings: Iterable[Words],
        semiring: Name,
        automaton: Base | None,
        threads: int | None = None,
    ) -> list[Number]:
        at_least(1, threads=threads)
        engine, given = self._engine(semiring, automaton), batch(strings)
        found = engine.sums(given, threads, measure)
        explain_words(engine, given, [index for index, (_, is_zero) in enumerate(found) if is_zero])
        return [number for number, _ in found]

    def _in_own(
        self, semiring: Semiring[W], string: Words | None, automaton: Base | None
    ) -> tuple[Any, Any, Any]:
        """The arguments of the compiled module's sums in a semiring of the user's."""
        # `tropical` can read every weight, even a negative one, and the engine's own semiring plays no part.
        is_signed = self.semiring is None and any(own.weight < 0 for own in self.parameters)
        engine = self._engine("tropical" if is_signed else None, automaton)
        given = None if string is None else words(string)
        tell([note] if given is not None and (note := check(engine, given)) else [])
        return (
            engine,
            given,
            operations(semiring, self.parameters if automaton is None else parameters_of(engine)),
        )

    @overload
    def stringsum(
        self,
        string: Words,
        semiring: Literal["real", "log", "viterbi", "tropical"],
        *,
        automaton: Base | None = None,
    ) -> float: ...
    @overload
    def stringsum(
        self, string: Words, semiring: Literal["rational"], *, automaton: Base | None = None
    ) -> Fraction: ...
    @overload
    def stringsum(
        self, string: Words, semiring: Literal["counting"], *, automaton: Base | None = None
    ) -> int: ...
    @overload
    def stringsum(
        self, string: Words, semiring: Literal["boolean"], *, automaton: Base | None = None
    ) -> bool: ...
    @overload
    def stringsum(self, string: Words, semiring: Name = None, *, automaton: Base | None = None) -> Number: ...
    @overload
    def stringsum(self, string: Words, semiring: Semiring[W], *, automaton: Base | None = None) -> W: ...
    def stringsum(
        self, string: Words, semiring: Name | Semiring[Any] = None, *, automaton: Base | None = None
    ) -> Any:
        """The total weight of the string's derivations."""
        if isinstance(semiring, Semiring):
            return _core.sum_with(*self._in_own(semiring, words(string), automaton))
        return self._sums("whole", [string], semiring, automaton)[0]

    def stringsums(
        self,
        strings: Iterable[Words],
        semiring: Name = None,
        *,
        automaton: Base | None = None,
        threads: int | None = None,
    ) -> list[Number]:
        """The `stringsum` of each string, as a batch."""
        return self._sums("whole", strings, semiring, automaton, threads)

    @overload
    def allsum(
        self, semiring: Literal["real", "log", "viterbi", "tropical"], *, automaton: Base | None = None
    ) -> float: ...
    @overload
    def allsum(self, semiring: Literal["rational"], *, automaton: Base | None = None) -> Fraction: ...
    @overload
    def allsum(self, semiring: Literal["counting"], *, automaton: Base | None = None) -> int: ...
    @overload
    def allsum(self, semiring: Literal["boolean"], *, automaton: Base | None = None) -> bool: ...
    @overload
    def allsum(self, semiring: Name = None, *, automaton: Base | None = None) -> Number: ...
    @overload
    def allsum(self, semiring: Semiring[W], *, automaton: Base | None = None) -> W: ...
    def allsum(self, semiring: Name | Semiring[Any] = None, *, automaton: Base | None = None) -> Any:
        """The total weight of all derivations."""
        if isinstance(semiring, Semiring):
            return _core.sum_with(*self._in_own(semiring, None, automaton))
        return self._engine(semiring, automaton).allsum()

    def inside_outside(
        self, string: Words | None, semiring: Semiring[W], *, automaton: Base | None = None
    ) -> InsideOutside[W]:
        """Inside and outside weights in a semiring of your own, over the derivations of `string`, or with
        None over all derivations. For a built-in semiring see `chart`."""
        if not isinstance(semiring, Semiring):
            raise TypeError("this takes a Semiring of your own; `chart` takes the built-in ones")
        total, items, gradient = _core.inside_outside(*self._in_own(semiring, string, automaton))
        return InsideOutside(total, [Item(*item) for item in items], gradient)

    def prefix_weight(self, prefix: Words, semiring: Name = None, *, automaton: Base | None = None) -> Number:
        """The total weight of the strings that start with these words."""
        return self._sums("prefix", [prefix], semiring, automaton)[0]

    def infix_weight(self, infix: Words, semiring: Name = None, *, automaton: Base | None = None) -> Number:
        """The total weight of the strings that contain these words in a row, each counted once."""
        return self._sums("infix", [infix], semiring, automaton)[0]

    def next_words(
        self, prefix: Words = (), semiring: Name = None, *, automaton: Base | None = None
    ) -> NextWords:
        """What can follow a prefix. To ask after each word of a growing one, use a `predictor`."""
        engine, given = self._engine(semiring, automaton), words(prefix)
        following, end = engine.next_words(given)
        explain_words(engine, [given], [] if following else [0])
        return NextWords(dict(following), end)

    def predictor(self, semiring: Name = None, *, automaton: Base | None = None) -> Predictor:
        """A `Predictor` at the empty prefix."""
        return Predictor(self._engine(semiring, automaton).predictor())

    def surprisal(
        self, string: Words, semiring: Name = None, *, automaton: Base | None = None
    ) -> list[Surprisal]:
        """A row for each word, and one for the end. The rows stop at an impossible word, whose bits are
        infinite."""
        return self.surprisals([string], semiring, automaton=automaton)[0]

    def surprisals(
        self,
        strings: Iterable[Words],
        semiring: Name = None,
        *,
        automaton: Base | None = None,
        threads: int | None = None,
    ) -> list[list[Surprisal]]:
        """The `surprisal` of each string, as a batch."""
        at_least(1, threads=threads)
        engine, given = self._engine(semiring, automaton), batch(strings)
        found = engine.surprisals(given, threads)
        explain_words(engine, given, [index for index, rows in enumerate(found) if rows[-1][1] == math.inf])
        return [[Surprisal(word or None, bits) for word, bits in rows] for rows in found]

    def parse(
        self,
        string: Words,
        k: int = 1,
        *,
        semiring: Name = None,
        plain: bool = False,
        automaton: Base | None = None,
    ) -> list[Parse]:
        """Up to `k` derivations of the string, best first. With `plain`, a grammar from `Treebank.train`
        gives them in the treebank's labels and with your words."""
        return self.parses([string], k, semiring=semiring, plain=plain, automaton=automaton)[0]

    def parses(
        self,
        strings: Iterable[Words],
        k: int = 1,
        *,
        semiring: Name = None,
        plain: bool = False,
        automaton: Base | None = None,
        threads: int | None = None,
    ) -> list[list[Parse]]:
        """What `parse` gives for each string, as a batch."""
        at_least(1, k=k, threads=threads)
        engine, given = self._engine(semiring, automaton), batch(strings)
        found = engine.parses(given, threads, k, plain)
        explain_words(engine, given, [index for index, best in enumerate(found) if not best])
        return [[Parse(*each) for each in best] for best in found]

    def chart(self, string: Words, semiring: Name = None, *, automaton: Base | None = None) -> Chart:
        """The string's chart. The model must be context-free."""
        engine, given = self._engine(semiring, automaton), words(string)
        found = [Constituent(*each) for each in engine.constituents(given)]
        explain_words(engine, [given], [] if found else [0])
        split = engine.split(given) if isinstance(given, str) else given
        return Chart(partial(self._engine, semiring, automaton), split, found)

    def best_derivations(
        self, k: int = 1, *, semiring: Name = None, automaton: Base | None = None
    ) -> list[Parse]:
        """Up to `k` derivations of any string, best first. With an `automaton` this parses a lattice."""
        at_least(1, k=k)
        return [Parse(*each) for each in self._engine(semiring, automaton).best_derivations(k)]

    def best_strings(
        self, k: int = 10, *, semiring: Name = None, automaton: Base | None = None
    ) -> BestStrings:
        """Up to `k` strings with the best stringsums."""
        at_least(1, k=k)
        strings, is_certain = self._engine(semiring, automaton).best_strings(k)
        best = BestStrings(WeightedString(*each) for each in strings)
        best.is_certain = is_certain
        return best

    def sample(
        self, k: int = 1, *, semiring: Name = None, seed: int | None = None, automaton: Base | None = None
    ) -> list[Parse]:
        """`k` random derivations, each as likely as its share of the allsum, without their weights. A seed
        gives the same ones on every platform."""
        at_least(0, k=k, seed=seed)
        found = self._engine(semiring, automaton).samples(k, random.getrandbits(64) if seed is None else seed)
        return [Parse(each, None) for each in found]

    def expectations(
        self, string: Words | None = None, semiring: Name = None, *, automaton: Base | None = None
    ) -> Expectations:
        """The entropy and the expected uses of rules, over the string's derivations or else over all. For a
        corpus see `counts`."""
        entropy, rules = self._engine(semiring, automaton).expectations(
            None if string is None else words(string)
        )
        return Expectations(entropy, [RuleCount(*rule) for rule in rules])

    def repairs(
        self,
        string: Words,
        k: int = 1,
        *,
        semiring: Name = None,
        insert: float | Fraction | None = None,
        delete: float | Fraction | None = None,
        replace: float | Fraction | None = None,
        automaton: Base | None = None,
    ) -> list[WeightedString]:
        """Up to `k` strings of the model that this one is most easily edited into. An edit weighs 1e-9
        unless it is set, or under `tropical` costs 1."""
        at_least(1, k=k)
        edits = [None if weight is None else str(weight) for weight in (insert, delete, replace)]
        return [
            WeightedString(*each)
            for each in self._engine(semiring, automaton).repairs(words(string), k, edits)
        ]

    def analysis(self, semiring: Name = None, *, automaton: Base | None = None) -> dict[str, Any]:
        """Whether the weights are proper and consistent, and a short search for ambiguity, with the keys of
        `stringsum info --json`. The model must be context-free."""
        found: dict[str, Any] = json.loads(self._engine(semiring, automaton).analysis())
        return found

    def ambiguous_string(self, length: int = 8, *, automaton: Base | None = None) -> str | None:
        """A shortest string of up to `length` words that has two derivations."""
        at_least(0, length=length)
        return self._engine(None, automaton).ambiguous_string(length)


class Chart(Drawn):
    """A string's chart. `constituents` are those of its whole derivations, and `chart[start, end]` has
    those of one span by their symbols. The figure also has the items that no whole derivation uses."""

    def __init__(
        self, engine: Callable[[], _core.Engine], words: list[str], constituents: list[Constituent]
    ) -> None:
        self._engine, self.words, self.constituents = engine, words, constituents

    def draw(self) -> Figure:
        """The chart as a figure, which can be saved as SVG, LaTeX or CSV."""
        return Figure(self._engine().draw_chart(self.words))

    def _is_legible(self) -> bool:
        return len(self.words) <= MOST_DRAWN_WORDS

    def __getitem__(self, span: tuple[int, int]) -> dict[str, Constituent]:
        start, end = span
        if not 0 <= start <= end <= len(self.words):
            raise IndexError(f"{start} to {end} is not a span of {len(self.words)} words")
        return {own.symbol: own for own in self.constituents if (own.start, own.end) == (start, end)}

    def __iter__(self) -> Iterator[Constituent]:
        return iter(self.constituents)

    def __repr__(self) -> str:
        return f"<Chart of {len(self.words)} words, with {len(self.constituents)} constituents>"


class Predictor:
    """A prefix to push words on and pop them from. It keeps the prefix's chart, so each word costs one
    column."""

    def __init__(self, core: _core.Predictor) -> None:
        self._core = core

    @property
    def words(self) -> list[str]:
        return self._core.words()

    def push(self, word: str) -> None:
        """Adds a word. After one that cannot come next, every weight is zero until it is popped."""
        self._core.push(word)

    def pop(self) -> str:
        """Takes the last word off."""
        word = self._core.pop()
        if word is None:
            raise IndexError("the prefix is empty")
        return word

    def prefix_weight(self) -> Number:
        """The total weight of the strings that start with the prefix."""
        return self._core.prefix_weight()

    def next_words(self) -> NextWords:
        """What can follow the prefix."""
        following, end = self._core.next_words()
        return NextWords(dict(following), end)
