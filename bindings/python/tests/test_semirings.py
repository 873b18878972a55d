import math
from fractions import Fraction
from operator import add, mul

import numpy as np
import pytest

from stringsum import Model, NoAnswerError, Semiring


def exact(**more):
    return Semiring(0, 1, add, mul, lambda own: Fraction(own.written or 1), **more)


def test_exact_fractions_agree_with_the_built_in_ones(project):
    geometric = exact(star=lambda own: 1 / (1 - Fraction(own)) if own < 1 else None)
    for name in ["attachment.cfg", "pauses.fsa", "matched.pda", "four-counts.2l", "question.tag"]:
        model = Model.load(project / "gallery" / name)
        for own in model.best_derivations(3):
            assert model.stringsum(own.string, geometric) == model.stringsum(own.string, "rational")
    chain = Model.read("S -> a S [1/2] | b [1/4]")
    assert chain.allsum(geometric) == Fraction(1, 2)
    assert chain.allsum(geometric, automaton=Model.regex("a? b")) == Fraction(3, 8)


def test_arrays_can_be_weights(catalan):
    both = Semiring(np.zeros(2), np.ones(2), add, mul, lambda own: np.array([1, own.weight]))
    assert catalan.stringsum("a a a", both).tolist() == [2, 0.0625]


def test_a_cycle_needs_a_star_or_a_test():
    chain = Model.read("S -> a S [1/2] | b [1/4]")
    with pytest.raises(NoAnswerError, match="star"):
        chain.allsum(exact())
    rounded = Semiring(0, 1, add, mul, lambda own: own.weight, has_converged=math.isclose)
    assert chain.allsum(rounded) == pytest.approx(0.5)


def test_an_iteration_that_reaches_infinity_ends():
    rounded = Semiring(0.0, 1.0, add, mul, lambda _: 0.6, has_converged=lambda a, b: abs(a - b) < 1e-12)
    assert Model.read("S -> S S | a").allsum(rounded) == math.inf


def test_negative_weights_are_the_semirings_to_read():
    assert Model.read("S -> a [-2] | a [5]").stringsum("a", exact()) == 3


def test_inside_and_outside_weights_give_the_gradient(catalan):
    found = catalan.inside_outside("a a a", exact())
    assert (found.total, found.gradient) == (Fraction(1, 16), [Fraction(1, 4), Fraction(3, 8)])
    assert [own.inside * own.outside for own in found.items if own.span == (0, 2)] == [Fraction(1, 32)]


@pytest.mark.parametrize("broken", ["plus", "times", "weight", "star", "has_converged"])
def test_an_operations_exception_reaches_the_caller(catalan, broken):
    def fail(*_):
        raise KeyError(broken)

    parts = {"plus": add, "times": mul, "weight": lambda _: 0.25, "has_converged": math.isclose}
    with pytest.raises(KeyError, match=broken):
        catalan.allsum(Semiring(0, 1, **{**parts, broken: fail}))
    assert catalan.stringsum("a", exact()) == Fraction(1, 2)


def test_a_weight_can_itself_be_a_sum(catalan):
    nested = Semiring(0, 1, add, mul, lambda _: catalan.stringsum("a a", exact()))
    assert catalan.stringsum("a a", nested) == Fraction(1, 8) ** 3
