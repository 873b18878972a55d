import pickle

import pytest

from stringsum import InputError, LimitError, Limits, Model, NoAnswerError, StringsumError, Tree, Treebank


def test_an_error_has_its_place_and_shows_its_line(tmp_path):
    path = tmp_path / "broken.cfg"
    path.write_text("S -> a\nS -> b [1/0]\n")
    with pytest.raises(InputError) as caught:
        Model.load(path)
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.filename, error.line, error.diagnostics[0].column) == (str(path), 2, error.column)
        heading, line, caret = str(error).splitlines()
        assert heading.startswith(f"{path}:2:{error.column}: ") and line[caret.index("^") :] in [
            "[1/0]",
            "1/0]",
        ]
    with pytest.raises(InputError, match="use `load`"):
        Model.read(str(path))


def test_a_weight_that_the_semiring_cannot_read_has_its_place():
    with pytest.raises(InputError) as caught:
        Model.read("S -> a\nS -> b [-1]").stringsum("a")
    assert caught.value.line == 2


def test_limits_and_sums_without_an_answer_have_their_own_exceptions(catalan):
    with pytest.raises(LimitError, match=r"string 1: .*steps") as caught:
        catalan.with_limits(Limits(steps=20_000)).stringsums(["a", "a " * 300])
    assert caught.value.index == 1
    with pytest.raises(NoAnswerError):
        Model.read("S -> S S [1/4] | a [1/2]").allsum("rational")


@pytest.mark.parametrize(
    ("mistake", "kind", "cause"),
    [
        (lambda own: own.stringsum("a", "reel"), InputError, "not a semiring"),
        (lambda own: own.stringsum([1]), TypeError, "list of str"),
        (lambda own: own.stringsum(None), TypeError, "list of str"),
        (lambda own: own.stringsum({"a"}), TypeError, "list of str"),
        (lambda own: own.train({"a": 100}), TypeError, "elements"),
        (lambda own: own.parse("a", "viterbi"), TypeError, "`k` is a number"),
        (lambda own: own.transform(["glct"]), TypeError, "argument of its own"),
        (lambda own: own.left_corner(rules=[2]), InputError, "no rule 2"),
        (lambda own: own.chart("a")[0, -1], IndexError, "not a span"),
        (lambda _: Treebank(Tree("S", ["a"])), TypeError, "list of trees"),
        (lambda _: Tree("S", "owls"), TypeError, "a list"),
        (lambda own: own.stringsums("a a"), TypeError, "list of strings"),
        (lambda own: own.stringsums(["a"], threads=0), InputError, "threads"),
        (lambda own: own.parse("a", k=-1), InputError, "`k`"),
        (lambda own: own.transform("nothing"), InputError, "not a step"),
        (lambda own: own.transform("minimize"), InputError, "finite automaton"),
        (lambda own: own.allsum(automaton=own), InputError, "finite automaton"),
        (lambda own: own.allsum(automaton="a b"), TypeError, "Model.regex"),
        (lambda own: own.with_weights([1]), InputError, "1 weights for 2"),
        (lambda own: own.with_weights([1, float("nan")]), InputError, "(?i)nan|number"),
        (lambda own: own.with_weights([[1, 1]]), InputError, "shape"),
        (lambda own: own.reestimated([1, -1]), InputError, "count"),
        (lambda own: own.counts(["a"], brackets=[[(0, 5)]]), InputError, "bracket"),
        (lambda own: own.train([]), StringsumError, "nothing to learn"),
        (lambda own: own.left_corner().invert(own.parse("a")[0]), InputError, "not a derivation"),
        (lambda own: own.left_corner("cnf"), InputError, "left-corner"),
        (lambda own: own.show("a", "nothing"), InputError, "not a view"),
        (lambda own: own.draw().save("figure.png"), InputError, "formats"),
        (lambda _: Model("S -> a"), TypeError, "Model.read"),
        (lambda _: Model.read("S -> a", reading="any"), InputError, "acceptor"),
        (lambda _: Model.from_rules([("S", "ab")]), TypeError, "list of symbols"),
        (lambda _: Tree("S", [1]), TypeError, "str"),
        (lambda _: Treebank.read("(S (A a)"), InputError, "1:"),
    ],
)
def test_a_mistake_is_explained(catalan, mistake, kind, cause):
    with pytest.raises(kind, match=cause):
        mistake(catalan)
