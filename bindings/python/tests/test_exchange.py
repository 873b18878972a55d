import base64
import pickle
import zlib
from fractions import Fraction
from xml.etree import ElementTree

import nbclient
import nbformat
import nltk
import pytest

from stringsum import InputError, Limits, Model, StringsumWarning, Tree, Treebank


def parts(model):
    return [(own.kind, own.words, own.weight) for own in model.parameters]


def test_a_pickle_keeps_every_parameter_in_its_place(example):
    models = [example, example.with_weights(1 / (3 + example.weights.cumsum()))]
    if example.kind == "cfg":
        models += [example.transform("glct"), example.convert("tag")]
    for model in models:
        copy = pickle.loads(pickle.dumps(model))
        assert (copy.kind, copy.semiring, parts(copy)) == (model.kind, model.semiring, parts(model))


def test_a_pickle_of_version_1_opens():
    stored = (
        b"\x80\x04cstringsum\nModel._unpickle\n"
        b"(I1\nV%start S\\u000aS -> 'a' [1/3]\\u000a\n(I2000000\nI5000\nI50\nI100\nI20\nttR."
    )
    model = pickle.loads(stored)
    assert (model.allsum("rational"), model.limits) == (Fraction(1, 3), Limits(2000000, 5000, 50, 100, 20))
    assert b"stringsum._" not in pickle.dumps(model)


def test_answers_pickle(catalan):
    parse, counts = pickle.loads(pickle.dumps((catalan.parse("a a")[0], catalan.counts(["a a"]))))
    assert (str(parse), parse.weight, counts.uses.tolist()) == ("(S (S a) (S a))", 0.125, [1, 2])
    chart, first = pickle.loads(pickle.dumps((catalan.chart("a a"), next(catalan.rounds(["a a"])))))
    assert parse._repr_svg_().startswith("<svg") and chart._repr_svg_() == catalan.chart("a a")._repr_svg_()
    assert first.model.weights == pytest.approx([1 / 3, 2 / 3])


PCFG = """
S -> NP VP [1.0]
NP -> NP PP [0.25] | 'S' [0.25] | "it's" [0.25] | 'New York' [0.25]
VP -> 'saw' NP [0.75] | VP PP [0.25]
PP -> 'in' NP [1.0]
"""


def test_grammars_and_trees_go_to_and_from_nltk():
    theirs, words = nltk.PCFG.fromstring(PCFG), ["it's", "saw", "S", "in", "New York"]
    ours = Model.from_nltk(theirs)
    assert isinstance(ours.to_nltk(), nltk.PCFG) and ours.to_nltk().productions() == theirs.productions()
    wanted = {Tree.from_nltk(tree): tree.prob() for tree in nltk.InsideChartParser(theirs).parse(words)}
    assert {parse: parse.weight for parse in ours.parse(words, k=9)} == pytest.approx(wanted)
    assert len(wanted) == 2
    turned = ours.transform("glct")
    found = {Tree.from_nltk(tree) for tree in nltk.EarleyChartParser(turned.to_nltk()).parse(words)}
    assert found == set(turned.parse(words, k=9))
    assert ours.parse(words[:3])[0].to_nltk() == nltk.Tree.fromstring("(S (NP it's) (VP saw (NP S)))")


def test_nltk_gets_no_weights_that_were_not_given_and_loses_none():
    assert (
        Model.read("S -> a S | ε").to_nltk().productions()
        == nltk.CFG.fromstring("S -> 'a' S |").productions()
    )
    assert Model.from_nltk(Model.read("S -> a [2] | b [3]").to_nltk()).allsum() == 5
    with pytest.raises(InputError, match="feature"):
        Model.from_nltk(nltk.grammar.FeatureGrammar.fromstring("S[N=?n] -> 'a'"))


def test_nltks_trees_lose_their_traces_in_a_treebank():
    tree = nltk.Tree.fromstring("( (S (NP-SBJ (N owls)) (VP (V hunt) (NP (-NONE- *)))))")
    trees = Treebank([tree, None])
    assert trees.sentences() == [["owls", "hunt"], []] and trees[0][0][0].label == "NP"


def test_other_tools_files_are_read_and_written(catalan):
    assert Model.read(catalan.export("nltk").text.encode("utf-16")).compare(catalan).difference is None
    with pytest.warns(StringsumWarning, match="no weights"):
        catalan.export("yacc")
    text, symbols = Model.thompson("ab*").export("att")
    assert Model.read(text, "att", symbols=symbols).stringsum("a b b", "boolean")


def drawn_texts(thing):
    return "".join(ElementTree.fromstring(thing._repr_svg_()).itertext())


def test_models_and_derivations_of_every_kind_draw_themselves(example):
    assert drawn_texts(example)
    if "%any" not in str(example) and "%other" not in str(example):
        parse = example.best_derivations(semiring="boolean")[0]
        assert all(word in drawn_texts(parse) for word in parse.leaves())


def test_charts_and_trees_draw_themselves_unless_they_are_too_large(catalan, tmp_path):
    assert "0.125" in drawn_texts(catalan.chart("a a")) and "<b>" in drawn_texts(Tree("S", ["<b>"]))
    assert catalan.chart("a " * 70)._repr_svg_() is None
    catalan.parse("a")[0].draw().save(tmp_path / "tree.tex")
    assert r"\begin{forest}" in (tmp_path / "tree.tex").read_text()


def test_a_view_is_a_link_to_the_users_own_text(monkeypatch, tmp_path):
    model = Model.read("# 100% mine & yours\nS -> a")
    monkeypatch.setattr("stringsum._view.PAGE", tmp_path / "page.html")
    with pytest.warns(StringsumWarning, match="still figure"):
        assert model.show("a")._repr_svg_().startswith("<svg")
    (tmp_path / "page.html").write_text('<script>"{fragment}"</script>')
    view = model.show(["a"], all_semirings=True, why=["allsum", "stringsum"])
    assert f'srcdoc="&lt;script&gt;&quot;#v=1&amp;z={view.fragment[7:]}&quot;' in view._repr_html_()
    assert zlib.decompress(base64.urlsafe_b64decode(view.fragment[7:] + "==")).decode() == (
        "view=chart&model=# 100%25 mine %26 yours\nS -> a&string=a&edit=yes&embed="
        "&all-semirings=yes&why=allsum&why=stringsum"
    )


@pytest.mark.parametrize(("name", "figures"), [("papers", 4), ("surprisal", 3)])
def test_a_notebook_runs(project, name, figures):
    folder = project / "bindings/python/examples"
    book = nbformat.read(folder / f"{name}.ipynb", as_version=4)
    nbclient.execute(book, cwd=folder, timeout=300)
    outputs = [output for cell in book.cells for output in cell.get("outputs", [])]
    assert sum(any(kind.startswith("image/") for kind in own.get("data", {})) for own in outputs) >= figures
