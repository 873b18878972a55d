import math
from decimal import Decimal
from fractions import Fraction

import pytest

from stringsum import Limits, Model, StringsumWarning, Tree

CHAIN = "S -> a S [3/4] | b [1/4]"


@pytest.mark.parametrize(
    ("semiring", "found", "none"),
    [
        ("real", 0.0625, 0.0),
        ("rational", Fraction(1, 16), Fraction(0)),
        ("log", math.log(0.0625), -math.inf),
        ("viterbi", 0.03125, 0.0),
        ("tropical", 2.5, math.inf),
        ("boolean", True, False),
        ("counting", 2, 0),
    ],
)
def test_each_semiring_has_its_own_type(catalan, semiring, found, none):
    for string, wanted in [("a a a", found), (["a", "a", "a"], found), ("", none)]:
        got = catalan.stringsum(string, semiring=semiring)
        assert got == pytest.approx(wanted) and type(got) is type(wanted)


def test_no_sum_is_rounded_to_zero_or_cut_short():
    with pytest.warns(StringsumWarning, match="Decimal"):
        assert float(Model.read("S -> a S [1e-200] | ε").stringsum("a a a").scaleb(600)) == pytest.approx(1)
        assert Model.read("S -> a [1e400]").allsum() == Decimal("1e400")
    assert Model.read("S -> a S [1e-1000] | ε").stringsum("a " * 6, "rational") == Fraction(1, 10**6000)
    for semiring in ["real", "rational", "counting"]:
        assert Model.read("S -> S S | a").allsum(semiring) == math.inf


def test_prefixes_and_predictions_agree():
    model = Model.read(CHAIN)
    assert model.prefix_weight("a a", "rational") == Fraction(9, 16)
    assert model.infix_weight("a b", "rational") == Fraction(3, 4)
    assert model.next_words("a", "rational") == ({"a": Fraction(9, 16), "b": Fraction(3, 16)}, 0)
    assert model.surprisal("a b") == [
        ("a", pytest.approx(math.log2(4 / 3))),
        ("b", pytest.approx(2)),
        (None, 0),
    ]
    assert model.surprisal("b a")[-1] == ("a", math.inf)
    predictor = model.predictor()
    predictor.push("a")
    assert (predictor.next_words(), predictor.prefix_weight()) == (model.next_words("a"), 0.75)
    assert (predictor.pop(), predictor.words) == ("a", [])
    with pytest.raises(IndexError):
        predictor.pop()


def test_parses_come_best_first_as_trees():
    model = Model.read("S -> S S [1/2] | a [1/4] | a a [1/4] | b E\nE -> ε")
    best, second = model.parse("a a", k=5, semiring="rational")
    assert (best, best.weight, best.rules) == (Tree("S", ["a", "a"]), Fraction(1, 4), [2])
    assert (str(second), second.string, second[0].leaves()) == ("(S (S a) (S a))", "a a", ["a"])
    assert model.parse("b")[0].children == ("b", Tree("E")) and str(Tree("E")) == "(E ε)"
    assert model.parse("") == []


def test_a_deep_tree_needs_no_recursion():
    tree = Model.read(CHAIN).parse("a " * 3000 + "b", semiring="log")[0]
    assert len(tree.leaves()) == 3001 and str(tree).endswith("b" + ")" * 3001)
    assert Tree.from_nltk(tree.to_nltk()) == tree


def test_an_automatons_derivation_is_a_path_or_a_run(project):
    path = Model.read("%initial p\n%final r\np -a-> q\nq -ε-> r").parse("a")[0]
    assert str(path) == path.path == "p -a-> q -ε-> r"
    assert path == Tree("p", ["a", Tree("q", [Tree("r")])])
    machine = Model.load(project / "gallery/matched.pda")
    run = machine.best_derivations(3)[-1]
    assert str(run) == run.run and " ".join(run.leaves()) == run.string != ""


def test_a_chart_has_posteriors(catalan):
    chart = catalan.chart("a a a", "rational")
    assert chart[0, 2]["S"] == ("S", 0, 2, Fraction(1, 8), Fraction(1, 4), 0.5)
    assert len(chart.constituents) == 6 and chart.words == ["a"] * 3


def test_strings_are_generated_and_repaired():
    model = Model.read(CHAIN)
    best = model.best_strings(2, semiring="rational")
    assert best == [("b", Fraction(1, 4)), ("a b", Fraction(3, 16))]
    assert [own.string for own in model.sample(20, seed=3)] == [
        own.string for own in model.sample(20, seed=3)
    ]
    assert len({own.string for own in model.sample(100)}) > 2
    assert model.repairs("a a", insert=Fraction(1, 2)) == [("a a b", pytest.approx(9 / 128))]
    assert model.expectations().rules == [("S -> a S", pytest.approx(3)), ("S -> b", pytest.approx(1))]
    assert model.expectations("a b").entropy == 0


def test_an_automaton_narrows_every_question():
    model, short = Model.read(CHAIN), Model.regex("a? b")
    assert (
        model.allsum("rational", automaton=short)
        == model.intersect(short).allsum("rational")
        == Fraction(7, 16)
    )
    assert [own.string for own in model.best_derivations(5, automaton=short)] == ["b", "a b"]
    assert model.stringsum("a a b", automaton=short) == 0


def test_an_intersection_still_reads_unknown_words_as_their_classes():
    model = Model.read("%unknown '<other>'\nS -> we V\nV -> sing [0.75] | '<other>' [0.25]")
    any_verb = Model.regex("we .")
    assert model.surprisal("we dance", automaton=any_verb)[1] == ("dance", pytest.approx(2))
    assert model.chart("we dance", automaton=any_verb).constituents != []
    predictor = model.predictor(automaton=any_verb)
    for word in ["we", "dance"]:
        predictor.push(word)
    assert predictor.prefix_weight() == 0.25
    assert "`dance` as `<other>`" in model.check("we dance").message


def test_transforms_keep_the_weights(catalan):
    for model in [catalan.transform("glct"), catalan.transform("glct", "cnf"), catalan.convert("tag")]:
        assert model.stringsum("a a a") == pytest.approx(0.0625)
    assert catalan.derivative("a").stringsum("a a") == pytest.approx(0.0625)
    assert "X1" in str(catalan.transform("glct").with_short_names())
    glct, trees = catalan.left_corner(), catalan.parse("a a a a", k=9)
    images = [glct.apply(tree) for tree in trees]
    assert set(images) == set(glct.grammar.parse("a a a a", k=9)) and len(images) == 5
    assert [glct.invert(image) for image in images] == trees


def test_automata_are_minimized_combined_and_compared():
    ends = Model.thompson("(0+1)*01")
    least = ends.transform("minimize")
    assert least.info()["states"] == 3
    assert (least.compare(ends).difference, least.compare(ends).agree_below) == (None, None)
    assert Model.thompson(least.to_regex()).compare(ends).difference is None
    assert ends.combine("union", Model.thompson("1")).compare(ends).difference == ("1", True, False)


def test_a_grammar_is_analysed(catalan):
    assert catalan.analysis()["proper"] and catalan.ambiguous_string() == "a a a"
    table = Model.read("E -> E + n | n").table("slr1", "n + n")
    assert table.is_member and "trace" in table.data and "SLR(1)" in str(table)
    assert not catalan.table("ll1").is_member


def test_an_answer_is_marked():
    exercise = "%exercise 1\nrequire: cnf\n--- reference\nS -> a S | a\n"
    assert Model.read("S -> S S | a").mark(exercise).passes
    marks = Model.read("S -> a a S | a").mark(exercise)
    assert not marks.passes and marks.difference.string == "a a" and list(marks.broken) == ["cnf"]


def test_a_word_that_the_model_lacks_is_named(catalan):
    with pytest.warns(StringsumWarning, match="lacks the word `b`") as caught:
        assert catalan.stringsum("a b") == 0
    assert caught[0].filename == __file__
    with pytest.warns(StringsumWarning, match="2 of 3 strings weigh zero; string 2"):
        assert catalan.parses(["a", "", "b"])[1:] == [[], []]


def test_limits_pass_to_the_models_that_are_made(catalan):
    assert catalan.with_limits(Limits(steps=7)).with_limits(Limits(memory=9)).limits[:2] == (9, 7)
    assert catalan.with_limits(Limits(steps=1e6)).transform("trim").limits.steps == 10**6


def test_rules_are_numbered_as_the_parameters_are():
    model = Model.read("S -> S a | S b | S c | d").with_weights([0, 0.3, 0.2, 0.5])
    assert [model.parameters[index].text for index in model.parse("d c")[0].rules] == ["S -> S c", "S -> d"]
    turned = [own.text for own in model.left_corner(rules=[0]).grammar.parameters]
    assert "S/S -> b S/S" in turned and "S/S -> c S/S" not in turned


def test_a_split_that_is_not_at_the_spaces_is_told(catalan):
    with pytest.warns(StringsumWarning, match="split into `do` `n't`"):
        assert Model.read('S -> do "n\'t"').stringsum("don't") == 1
    assert catalan.stringsum("aa") == 0.125


def test_a_comparison_is_true_if_it_found_no_difference(catalan):
    assert catalan.compare(catalan.transform("glct")) and not catalan.compare(Model.read("S -> a"))
