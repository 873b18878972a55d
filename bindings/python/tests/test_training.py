import math
import os
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from stringsum import InputError, Model, StringsumWarning, Tree, Treebank

GRAMMAR = "S -> S S | A B | a | S\nA -> a | ε | A b\nB -> b | S"
HMM = "%initial p\n%initial q\n%final p\n%final q\n" + "".join(
    f"{source} -{word}-> {target}\n" for source in "pq" for word in "ab" for target in "pq"
)
CORPUS = ["a", "a b", "b a b", "a a b b", "b"]


def assert_counts_are_the_gradient(model, corpus, seed):
    logs = np.log(np.random.default_rng(seed).uniform(0.02, 0.2, len(model.parameters)))

    def likelihood(own):
        return sum(model.with_weights(np.exp(own)).stringsums(corpus, "log"))

    counts = model.counts(corpus, weights=np.exp(logs))
    differences = [
        (likelihood(logs + step) - likelihood(logs - step)) / 2e-5 for step in np.eye(len(logs)) * 1e-5
    ]
    assert counts.log_likelihood == pytest.approx(likelihood(logs))
    assert counts.uses == pytest.approx(differences, abs=1e-6) and counts.uses.any()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("text", [GRAMMAR, HMM])
def test_the_counts_are_the_gradient_in_the_log_weights(text, seed):
    assert_counts_are_the_gradient(Model.read(text), CORPUS, seed)


@pytest.mark.parametrize(
    "name", ["matched.pda", "four-counts.2l", "question.tag", "copy.lig", "four-counts.epda"]
)
def test_the_counts_are_the_gradient_in_every_kind_of_model(project, name):
    model = Model.load(project / "gallery" / name)
    assert_counts_are_the_gradient(model, [own.string for own in model.best_derivations(4)], 0)


def test_weights_go_out_and_in_exactly(catalan):
    assert catalan.weights.dtype == np.float64 and not catalan.weights.flags.writeable
    assert catalan.with_weights([0.5, Fraction(1, 3)]).stringsum("a", "rational") == Fraction(1, 3)
    weights = np.array([0.1, 1 / 3])
    assert catalan.with_weights(weights).weights.tolist() == weights.tolist()
    assert [(own.text, own.written, own.body) for own in catalan.parameters][0] == (
        "S -> S S",
        "1/2",
        ("S", "S"),
    )


def test_a_zero_weight_keeps_its_place_in_the_counts():
    assert Model.read("S -> a | b | b").counts(["b"], weights=[0, 1, 3]).uses == pytest.approx(
        [0, 0.25, 0.75]
    )
    with pytest.warns(StringsumWarning, match="weigh zero"):
        counts = Model.read("S -> a | b").counts(["a", "b"], weights=[0, 0.5])
    assert (counts.log_likelihood, counts.partial_log_likelihood) == (-math.inf, pytest.approx(math.log(0.5)))


def test_costs_are_trained_as_probabilities_and_have_no_counts():
    costs = Model.read("%semiring tropical\nS -> a [0] | b [5]")
    assert costs.train(["a", "b"]).weights == pytest.approx([0.5, 0.5])
    with pytest.raises(InputError, match="costs_to_probabilities"):
        costs.counts(["a"])


def test_counts_add_up_and_report_their_zeros():
    model = Model.read("S -> a S | b")
    with pytest.warns(StringsumWarning, match="1 of 2 strings weigh zero.*the word `c`"):
        total = sum([model.counts(["a a b"]), model.counts(["b", "c"])])
    assert (total.uses.tolist(), total.strings, total.zeros) == (pytest.approx([2, 2]), 3, (2,))
    assert model.reestimated(total, smoothing=1).weights == pytest.approx([0.5, 0.5])


def test_training_raises_the_likelihood_and_agrees_with_the_command_line(tmp_path):
    model = Model.read(HMM)
    rounds = list(model.rounds(CORPUS, seed=1, tolerance=1e-4))
    assert all(a.log_likelihood <= b.log_likelihood + 1e-9 for a, b in pairwise(rounds))
    assert [own.has_converged for own in rounds] == [False] * (len(rounds) - 1) + [True]
    model.save(tmp_path / "hmm.fsa")
    command = [os.environ["STRINGSUM"], "train", tmp_path / "hmm.fsa", "--input", "-"]
    options = ["--seed", "1", "--tolerance", "1e-4"]
    printed = subprocess.run(
        command + options, input="\n".join(CORPUS), capture_output=True, text=True, check=True
    )
    assert printed.stdout == str(rounds[-1].model) == str(model.train(CORPUS, seed=1, tolerance=1e-4))


def test_brackets_choose_among_derivations():
    model = Model.read("S -> L c | a R\nL -> a b\nR -> b c")
    assert model.counts(["a b c"], brackets=[[(0, 2)]]).uses == pytest.approx([1, 0, 1, 0])


def test_a_treebank_gives_a_grammar_whose_parses_are_scored(project):
    trees = Treebank.load(project / "bindings/python/examples/harbour.ptb")
    assert list(Treebank.read(str(trees))) == list(trees) == list(Treebank(own.to_nltk() for own in trees))
    grammar = trees[1:].train()
    parsed = grammar.parse("the admiral boarded a ferry .", plain=True)[0]
    assert str(parsed) == "(S (NP (DT the) (NN admiral)) (VP (VBD boarded) (NP (DT a) (NN ferry))) (. .))"
    assert str(Treebank([Tree("S", [Tree("N", ["(a b)"])])])) == "(S (N -LRB-a_b-RRB-))\n"
    assert trees[:1].score(grammar.parses(trees[:1].sentences(), plain=True)).f1 == 1
    with pytest.raises(InputError, match="plain=True"):
        trees[:1].score(grammar.parses(trees[:1].sentences()))
    score = trees[:2].score([trees[0], []])
    assert (score.exact, score.failed, score.precision, score.recall) == (1, 1, 1, pytest.approx(3 / 7))
    with pytest.warns(StringsumWarning, match="1 of 1 sentences are skipped"):
        assert trees[:1].score(trees[1:2]).skipped == 1


def test_a_cluster_trains_the_same_weights(project, tmp_path):
    model, corpus = Model.read(GRAMMAR).train(CORPUS, 0, seed=1), CORPUS * 9
    model.save(tmp_path / "model")
    (tmp_path / "corpus").write_text("\n".join(corpus))
    script = [
        sys.executable,
        project / "bindings/python/examples/cluster.py",
        "model",
        "corpus",
        "--rounds",
        "3",
    ]
    printed = subprocess.run(script, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert printed.returncode == 0, printed.stderr
    assert Model.read(printed.stdout).weights == pytest.approx(model.train(corpus, 3).weights)
