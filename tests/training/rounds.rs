//! Rounds of EM, against their definition.

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use stringsum::{Counts, Limits, Model, Trainer};

use crate::{engine, is_close};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1992), failure_persistence: None, ..Config::default() }
}

fn trainer(text: &str) -> Trainer {
    Trainer::new(&text.parse().unwrap(), Limits::default()).unwrap()
}

fn counts(trainer: &Trainer, corpus: &[impl AsRef<str>]) -> Counts {
    let mut sum = Counts::default();
    corpus.iter().for_each(|string| sum += trainer.counts(string.as_ref()).unwrap());
    sum
}

fn round(text: &str, corpus: &[&str], smoothing: f64) -> Trainer {
    let trainer = trainer(text);
    trainer.reestimated(&counts(&trainer, corpus), smoothing).unwrap()
}

fn assert_weights(trainer: &Trainer, wanted: &[f64]) {
    let found = trainer.weights();
    assert!(
        found.len() == wanted.len() && found.iter().zip(wanted).all(|(&a, &b)| is_close(a, b)),
        "{found:?}"
    );
}

/// A grammar that may have long rules, ε-rules, unary cycles and repeated rules.
fn grammar() -> impl Strategy<Value = String> {
    let rule = (select(&["S", "A"][..]), vec(select(&["S", "A", "'a'", "'b'"][..]), 0..4), 1..=3);
    vec(rule, 1..7).prop_map(|rules| {
        let lines =
            rules.iter().map(|(head, body, weight)| format!("{head} -> {} [{weight}/32]\n", body.join(" ")));
        format!("S -> S A [1/32] | 'a' [1/16]\nA -> 'b' [1/16] | 'a' [1/32]\n{}", lines.collect::<String>())
    })
}

/// An automaton that may have ε-cycles and parallel arcs.
fn automaton() -> impl Strategy<Value = String> {
    vec((0..3, select(&["a", "b", "ε"][..]), 0..3, 1..=3), 3..10).prop_map(|arcs| {
        let lines =
            arcs.iter().map(|(from, word, to, weight)| format!("{from} -{word}-> {to} [{weight}/32]\n"));
        format!("%initial 0 1\n%final 0 2\n0 -a-> 0 [1/8]\n0 -b-> 1 [1/8]\n{}", lines.collect::<String>())
    })
}

fn corpus() -> impl Strategy<Value = Vec<String>> {
    vec(vec(select(&["a", "a", "b"][..]), 0..6).prop_map(|words| words.join(" ")), 1..6)
}

/// Runs some rounds from weights that are probabilities. The likelihood must not fall, and must be that of the text.
fn assert_rises(mut trainer: Trainer, corpus: &[impl AsRef<str>]) {
    let mut last = counts(&trainer, corpus);
    for _ in 0..4 {
        trainer = trainer.reestimated(&last, 0.0).unwrap();
        let next = counts(&trainer, corpus);
        assert_eq!(next.zeros, last.zeros);
        assert!(next.log_likelihood >= last.log_likelihood - 1e-9, "{last:?} {next:?}");
        last = next;
    }
    let printed = engine(&trainer.to_model().to_string().parse().unwrap());
    let sums = corpus.iter().map(|string| printed.stringsum(string.as_ref()).unwrap().to_f64());
    assert!((sums.filter(|&sum| sum > 0.0).map(f64::ln).sum::<f64>() - last.log_likelihood).abs() < 1e-8);
    assert!(last.log_likelihood <= 1e-9);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_likelihood_never_falls(text in prop_oneof![grammar(), automaton()], corpus in corpus(), seed: u64) {
        assert_rises(trainer(&text).randomized(seed)?, &corpus);
    }

    #[test]
    fn a_round_matches_the_list_of_derivations(text in grammar(), corpus in corpus(), cuts in vec((0..6usize, 2..4usize), 0..3)) {
        const MOST: usize = 300;
        let (model, trainer): (Model, _) = (text.parse()?, trainer(&text));
        let (mut wanted, mut found) = (vec![0.0; model.parameters().len()], Counts::default());
        for string in &corpus {
            let length = string.split_whitespace().count();
            let brackets: Vec<Range<usize>> = cuts.iter().map(|&(at, width)| at..at + width).filter(|each| each.end <= length).collect();
            let listed: Vec<_> = engine(&model).derivations(string)?.take(MOST).collect::<Result<_, _>>()?;
            if listed.len() == MOST {
                continue;
            }
            let crosses = |a: &Range<usize>, b: &Range<usize>| a.start < b.start && b.start < a.end && a.end < b.end;
            let mut trees: Vec<_> = listed.iter().map(|(weight, parse)| (weight.to_f64(), parse.to_tree().unwrap())).collect();
            trees.retain(|(_, tree)| tree.nodes().all(|node| brackets.iter().all(|own| !crosses(own, &node.span()) && !crosses(&node.span(), own))));
            let total: f64 = trees.iter().map(|each| each.0).sum();
            for (weight, tree) in &trees {
                tree.nodes().filter_map(|node| node.rule()).for_each(|rule| wanted[rule.index()] += weight / total);
            }
            let own = trainer.bracketed_counts(string, &brackets)?;
            prop_assert_eq!(own.zeros == 1, trees.is_empty());
            prop_assert!(trees.is_empty() || is_close(own.log_likelihood, total.ln()));
            found += own;
        }
        let next = trainer.reestimated(&found, 0.0)?;
        let heads: Vec<_> = model.parameters().map(|each| each.to_string().chars().next()).collect();
        for (index, head) in heads.iter().enumerate() {
            let total: f64 = heads.iter().zip(&wanted).filter(|(own, _)| *own == head).map(|each| each.1).sum();
            let weight = next.weights()[index];
            prop_assert!(weight > 0.0 && total == 0.0 || is_close(weight, wanted[index] / total));
        }
    }
}

const OTHER_KINDS: [&str; 12] = [
    include_str!("../../gallery/matched.pda"),
    include_str!("../../gallery/palindromes.pda"),
    include_str!("../../gallery/french.fst"),
    include_str!("../../gallery/pauses.fsa"),
    include_str!("../../gallery/copy.lig"),
    include_str!("../../gallery/cross-serial.tag"),
    include_str!("../../gallery/question.tag"),
    include_str!("../../gallery/four-counts.2l"),
    include_str!("../../gallery/four-counts-pda-pda.2l"),
    include_str!("../../gallery/four-counts-cfg-pda.2l"),
    include_str!("../../gallery/four-counts.epda"),
    "%tag\ninitial (S@OA (A a))\ninitial (S a)\nauxiliary (S a S*)\nauxiliary (S@NA S* a)\nauxiliary (A@NA A* a)",
];

/// A count is the derivative of the log-likelihood by the logarithm of the weight.
#[test]
fn every_kind_of_model_has_the_right_counts_and_learns_probabilities() {
    const NUDGE: f64 = 1e-5;
    for text in OTHER_KINDS {
        let trainer = trainer(text).randomized(7).unwrap();
        let parses = trainer.engine().all_derivations().unwrap().take(6);
        let corpus: Vec<String> = parses.map(|each| each.unwrap().1.string).collect();
        let found = counts(&trainer, &corpus);
        assert_eq!(found.zeros, 0, "{text}");
        for index in 0..trainer.weights().len() {
            let [up, down] = [NUDGE, -NUDGE].map(|nudge| {
                let factor = |own| if own == index { nudge.exp() } else { 1.0 };
                let nudged = trainer
                    .engine()
                    .reweighted(|each| each.weight().to_f64() * factor(each.index()))
                    .unwrap();
                corpus.iter().map(|string| nudged.stringsum(string).unwrap().to_f64().ln()).sum::<f64>()
            });
            let count = found.uses.get(&index).copied().unwrap_or(0.0);
            assert!((count - (up - down) / (2.0 * NUDGE)).abs() < 1e-6, "parameter {index} of {text}");
        }
        let allsum = trainer.reestimated(&found, 0.5).unwrap().engine().allsum().unwrap().to_f64();
        assert!(allsum <= 1.0 + 1e-9, "{allsum} for {text}");
        assert_rises(trainer, &corpus);
    }
}

#[test]
fn a_state_shares_its_weight_between_its_arcs_and_stopping() {
    let next = round("%initial p q\n%final p\np -a-> p\nq -b-> p", &["a a a", "b", "b a", "b"], 0.0);
    assert_weights(&next, &[0.5, 1.0, 0.25, 0.75, 0.5]);
}

#[test]
fn a_tag_learns_how_often_to_adjoin() {
    let next = round("%tag\ninitial (S go)\nauxiliary (S@NA S* now)", &["go", "go", "go", "go now"], 0.0);
    assert!(is_close(next.engine().stringsum("go").unwrap().to_f64(), 0.75));
    assert!(is_close(next.engine().stringsum("go now").unwrap().to_f64(), 0.25));
}

#[test]
fn unused_rules_go_unless_smoothed_and_an_unused_head_keeps_its_proportions() {
    let text = "S -> B | a\nB -> b [3] | c [1]";
    let next = round(text, &["a", "a"], 0.0);
    assert_weights(&next, &[0.0, 1.0, 0.75, 0.25]);
    assert_eq!(next.to_model().parameters().len(), 3);
    assert_eq!(Vec::from_iter(next.counts("a").unwrap().uses), [(1, 1.0)]);
    assert_weights(&round(text, &["a", "a"], 1.0), &[0.25, 0.75, 0.5, 0.5]);
    assert_weights(&round(text, &["a", "a"], f64::MAX), &[0.5; 4]);
}

#[test]
fn costs_are_read_as_probabilities() {
    let next = round("%semiring tropical\nS -> a [0] | a [1]", &["a"], 0.0);
    let other = (-1f64).exp();
    assert_weights(&next, &[1.0 / (1.0 + other), other / (1.0 + other)]);
}

#[test]
fn a_string_too_unlikely_for_a_float_still_counts() {
    let found = counts(&trainer("%initial p\n%final p\np -a-> p [1e-3]"), &["a ".repeat(500)]);
    assert!(is_close(found.log_likelihood, 500.0 * 1e-3f64.ln()) && is_close(found.uses[&0], 500.0));
}

#[test]
fn bad_arguments_are_refused() {
    let (own, mut stray) = (trainer("S -> a a"), Counts::default());
    assert!(own.reestimated(&stray, -1.0).is_err() && own.reestimated(&stray, f64::NAN).is_err());
    stray.uses.insert(1, 1.0);
    assert!(own.reestimated(&stray, 0.0).is_err());
    assert!(own.bracketed_counts("a a", &[0..1, 1..3]).is_err());
    assert!(trainer("S -> S | a").counts("a").is_err());
}
