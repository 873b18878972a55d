"""Weights and expected counts as arrays, and training by expectation maximization (EM)."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from . import _core
from ._base import Base, check
from ._errors import InputError, NoAnswerError, warn
from ._inputs import Words, at_least, batch

# NumPy is imported where it is first needed, so that a script which only parses starts at once.
if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray

    from ._model import Model

Brackets = Iterable[Iterable[tuple[int, int]]]
"""For each string, the spans `(start, end)` that no constituent may cross."""

Corpus = list[tuple[str | list[str], list[tuple[int, int]]]]


@dataclass(frozen=True, eq=False)
class Counts:
    """What some strings say about a model's weights. The counts of several corpora add up with `+` or `sum`.

    `uses` has the expected count of each parameter. It is the gradient of `log_likelihood` in the
    logarithms of the weights. `zeros` has the indices of the strings of weight zero, which `uses` and
    `partial_log_likelihood` leave out.
    """

    uses: NDArray[float64]
    partial_log_likelihood: float
    strings: int
    zeros: tuple[int, ...]

    @property
    def log_likelihood(self) -> float:
        """The sum of the natural logarithms of the strings' weights, which is -inf if one weighs zero."""
        return -math.inf if self.zeros else self.partial_log_likelihood

    def __add__(self, other: Counts) -> Counts:
        if not isinstance(other, Counts):
            return NotImplemented
        if len(self.uses) != len(other.uses):
            raise InputError("these counts are of different models")
        zeros = self.zeros + tuple(self.strings + index for index in other.zeros)
        likelihood = self.partial_log_likelihood + other.partial_log_likelihood
        return Counts(self.uses + other.uses, likelihood, self.strings + other.strings, zeros)

    def __radd__(self, other: int) -> Counts:
        return self if other == 0 else NotImplemented


class Round:
    """One round of EM. It started from `counts`, and its `log_likelihood` is their partial one. `weights`
    is its result, in the order of the first model's parameters, and `model` has those of them that are not
    zero."""

    def __init__(self, number: int, counts: Counts, has_converged: bool, trainer: _core.Trainer) -> None:
        self.number, self.counts, self.has_converged, self._trainer = number, counts, has_converged, trainer

    @property
    def log_likelihood(self) -> float:
        return self.counts.partial_log_likelihood

    @cached_property
    def weights(self) -> NDArray[float64]:
        return _array(self._trainer.weights())

    @cached_property
    def model(self) -> Model:
        return _model(self._trainer.model())

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "weights": self.weights, "model": self.model, "_trainer": None}

    def __repr__(self) -> str:
        return f"<Round {self.number}, from the log-likelihood {self.log_likelihood:.6f}>"


def _array(numbers: ArrayLike) -> NDArray[float64]:
    import numpy

    array = numpy.array(numbers, dtype=numpy.float64)
    if array.ndim != 1:
        raise InputError(f"one number is needed for each parameter, not an array of shape {array.shape}")
    return array


def _model(core: _core.Model) -> Model:
    from ._model import Model

    return Model(core)


def _corpus(strings: Iterable[Words], brackets: Brackets | None) -> Corpus:
    given = batch(strings)
    spans = [
        [(start, end) for start, end in own] for own in ([()] * len(given) if brackets is None else brackets)
    ]
    if len(spans) != len(given):
        raise InputError(f"there are {len(given)} strings, but brackets for {len(spans)}")
    at_least(0, brackets=min((end for own in spans for span in own for end in span), default=0))
    return list(zip(given, spans, strict=True))


def _count(trainer: _core.Trainer, corpus: Corpus, threads: int | None) -> Counts:
    at_least(1, threads=threads)
    uses, log_likelihood, zeros = trainer.counts(corpus, threads)
    return Counts(_array(uses), log_likelihood, len(corpus), tuple(zeros))


def _report(trainer: _core.Trainer, corpus: Corpus, zeros: Sequence[int]) -> None:
    if zeros:
        note = check(trainer.engine(), corpus[zeros[0]][0])
        cause = f": {note}" if note is not None and note.severity == "warning" else ""
        share = f"{len(zeros)} of {len(corpus)} strings"
        warn(f"{share} weigh zero and are left out, the first at index {zeros[0]}{cause}")


class Training(Base):
    @cached_property
    def _trainer(self) -> _core.Trainer:
        if self.semiring == "tropical":
            raise InputError(
                "this model has costs, and counts need probabilities; see `costs_to_probabilities`"
            )
        return _core.Trainer(self._core)

    def _start(self, seed: int | None) -> _core.Trainer:
        return self._trainer if seed is None else self._trainer.randomized(seed)

    @property
    def weights(self) -> NDArray[float64]:
        """The weight of each of the `parameters`. The array cannot be changed: see `with_weights`."""
        weights = _array(self._core.weights())
        if self.semiring != "tropical" and not weights.all():
            warn("some weights are too small for a float, and show as zero; a parameter's `written` is exact")
        weights.flags.writeable = False
        return weights

    def with_weights(self, weights: ArrayLike) -> Model:
        """The model with these weights. A `Fraction` stays exact. As in a text, a parameter that weighs
        zero is left out, so those after it get lower indices."""
        given: list[float | str] = _array(weights).tolist()
        if isinstance(weights, Iterable) and str(getattr(weights, "dtype", "object")) == "object":
            given = [
                str(own) if isinstance(own, Fraction) else near
                for own, near in zip(weights, given, strict=True)
            ]
        return _model(self._core.reweighted(given))

    def counts(
        self,
        strings: Iterable[Words],
        *,
        weights: ArrayLike | None = None,
        brackets: Brackets | None = None,
        threads: int | None = None,
    ) -> Counts:
        """The expected counts and the log-likelihood of a corpus, as a batch. `weights` take the place of the
        model's own, and may have zeros."""
        corpus, given = _corpus(strings, brackets), None if weights is None else _array(weights)
        trainer = self._trainer if given is None else self.with_weights(given)._trainer
        found = _count(trainer, corpus, threads)
        _report(trainer, corpus, found.zeros)
        if given is None:
            return found
        uses = _array([0.0] * self._size)
        uses[given != 0] = found.uses
        return Counts(uses, found.partial_log_likelihood, found.strings, found.zeros)

    def reestimated(self, counts: Counts | ArrayLike, smoothing: float = 0.0) -> Model:
        """The model after one round of EM: each count plus `smoothing`, divided by the total for its head."""
        uses = counts.uses if isinstance(counts, Counts) else _array(counts)
        return _model(self._trainer.reestimated(uses.tolist(), smoothing).model())

    def rounds(
        self,
        strings: Iterable[Words],
        iterations: int | None = None,
        *,
        tolerance: float = 1e-6,
        smoothing: float = 0.0,
        seed: int | None = None,
        brackets: Brackets | None = None,
        threads: int | None = None,
    ) -> Iterator[Round]:
        """The rounds of `train`, one at a time. Use it to follow the likelihood, or to keep the last round
        of a run that you interrupt."""
        at_least(0, iterations=iterations, seed=seed)
        if not tolerance > 0:
            raise InputError(f"`tolerance` is {tolerance}, and must be above 0")
        corpus = _corpus(strings, brackets)
        trainer = self._start(seed)
        last: Counts | None = None
        for number in itertools.islice(itertools.count(1), iterations):
            counts = _count(trainer, corpus, threads)
            if last is None or last.zeros != counts.zeros:
                _report(trainer, corpus, counts.zeros)
            if len(counts.zeros) == counts.strings:
                raise NoAnswerError("no string has a weight, so there is nothing to learn from")
            now = counts.partial_log_likelihood
            change = math.inf if last is None else abs(now - last.partial_log_likelihood)
            has_converged = change <= tolerance * max(1.0, abs(now))
            trainer, last = trainer.reestimated(counts.uses.tolist(), smoothing), counts
            yield Round(number, counts, has_converged, trainer)
            if has_converged and iterations is None:
                return

    def train(
        self,
        strings: Iterable[Words],
        iterations: int | None = None,
        *,
        tolerance: float = 1e-6,
        smoothing: float = 0.0,
        seed: int | None = None,
        brackets: Brackets | None = None,
        threads: int | None = None,
    ) -> Model:
        """The model with weights that make the strings likely, by EM.

        Without a number of `iterations` it stops when a round changes the log-likelihood by at most
        `tolerance` times its size. With a `seed` it starts from random weights.
        """
        start, last = self if self.semiring != "tropical" else _model(self._core.probabilities()), None
        for own in start.rounds(
            strings,
            iterations,
            tolerance=tolerance,
            smoothing=smoothing,
            seed=seed,
            brackets=brackets,
            threads=threads,
        ):
            last = own
        if last is not None:
            return last.model
        return _model(start._start(seed).model())
