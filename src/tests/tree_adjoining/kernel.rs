//! The kernel against the plain forest of the sparse chart.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::random::model;
use super::{parser, ranking_of};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Expectations, Label};
use crate::intersect::Input;
use crate::model::{Symbol, Text};
use crate::tests::naive::is_close;
use crate::tests::random::seeded;
use crate::two_level::{CompiledModel, Program, SpineDerivation, Store, TwoLevelChart, Weighing};
use crate::{Semiring, TreeAdjoining, Value};

/// A model with a string, which is derived unless `pick` is zero or the model derives no short string.
#[derive(Debug)]
struct Case {
    model: TreeAdjoining,
    words: Vec<Text>,
}

fn case() -> impl Strategy<Value = Case> {
    (model(), vec(select(&["a", "a", "b"][..]), 0..7), 0..5usize).prop_map(|(model, random, pick)| {
        let first = parser(&model, Semiring::Boolean).derivations(None).unwrap().take(150 * pick);
        let derived =
            first.map(|each| each.unwrap().string).filter(|string| string.len() < 14).max_by_key(String::len);
        let string = derived.unwrap_or_else(|| random.join(" "));
        Case { model, words: string.split_whitespace().map(Text::from).collect() }
    })
}

impl Case {
    /// The compiled model, and those of the words that it has.
    fn compiled(&self, semiring: Semiring) -> (CompiledModel, Vec<Text>, Vec<Symbol>) {
        let model = CompiledModel::new(Program::new(&self.model, semiring, &Budget::default()).unwrap());
        let known = |word: &Text| Some((word.clone(), Symbol(model.program.index.alphabet.number(word)?)));
        let (words, symbols) = self.words.iter().filter_map(known).unzip();
        (model, words, symbols)
    }
}

fn plain(model: &CompiledModel, input: Input) -> TwoLevelChart {
    TwoLevelChart::new(&model.program, input, Store::Edges, &Budget::default()).unwrap()
}

/// The kernel's answer. It may decline only a rounded sum that nearly diverges, or a fraction, and a test that loses
/// too many cases that way fails.
fn answered<T>(answer: Result<Option<T>>, semiring: Semiring) -> Result<T, TestCaseError> {
    answer?.ok_or_else(|| match semiring {
        Semiring::Real | Semiring::Log | Semiring::Rational => TestCaseError::reject("the kernel declined"),
        _ => TestCaseError::fail("the kernel declined"),
    })
}

fn assert_same(found: &Value, expected: Result<Value>) -> Result<(), TestCaseError> {
    let expected = expected?;
    prop_assert!(found.agrees_with(&expected), "{found}, not {expected}");
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 60, ..seeded(300) })]

    #[test]
    fn stringsums_equal_the_forests(case in case(), semiring in select(Semiring::ALL)) {
        let ((model, words, symbols), budget) = (case.compiled(semiring), Budget::default());
        let found = answered(model.questions(Weighing::Own, &budget).stringsum(&symbols), semiring)?;
        assert_same(&found, plain(&model, Input::string(&model.program.index, &words)).sum(&budget))?;
    }

    #[test]
    fn prefixes_and_next_words_equal_the_forests(case in case(), semiring in select(Semiring::ALL), length in 0..6usize) {
        let ((model, mut words, mut symbols), budget) = (case.compiled(semiring), Budget::default());
        words.truncate(length);
        symbols.truncate(length);
        let (questions, index) = (model.questions(Weighing::Own, &budget), &model.program.index);
        let expected = |words: &[Text]| plain(&model, Input::starting_with(index, words)).sum(&Budget::default());
        assert_same(&answered(questions.prefix_weight(&symbols), semiring)?, expected(&words))?;
        let next = answered(questions.next_words(&symbols), semiring)?;
        for (symbol, word) in index.grammar.terminals() {
            let found = next.iter().find(|each| each.0 == symbol).map_or_else(|| index.weights.zero(), |each| each.1.clone());
            assert_same(&found, expected(&[&words[..], std::slice::from_ref(word)].concat()))?;
        }
    }

    #[test]
    fn rankings_equal_the_forests(case in case(), semiring in select(&[Semiring::Viterbi, Semiring::Tropical, Semiring::Boolean][..])) {
        let ((model, words, symbols), budget) = (case.compiled(semiring), Budget::default());
        let mut ranking = answered(model.questions(Weighing::Own, &budget).ranking(&symbols), semiring)?;
        let chart = plain(&model, Input::string(&model.program.index, &words));
        let mut own = ranking_of(&chart, &budget)?;
        let found: Vec<Vec<Label>> = (0..30).map_while(|rank| ranking.get(rank, &budget).unwrap()).collect();
        let expected: Vec<Vec<Label>> = (0..30).map_while(|rank| own.as_mut()?.get(&chart.forest, rank, &budget).unwrap()).collect();
        let scores = |all: &[Vec<Label>]| {
            all.iter().map(|labels| (chart.input.weights.product(labels, &budget).unwrap(), labels.len())).collect::<Vec<_>>()
        };
        prop_assert_eq!(scores(&found), scores(&expected));
        for (rank, labels) in found.iter().enumerate() {
            let spined = SpineDerivation::new(&model.program, &chart.input, None, labels);
            prop_assert_eq!(&spined.words(&model.program).collect::<Vec<_>>(), &symbols);
            prop_assert!(!found[..rank].contains(labels));
            prop_assert!(found.len() == 30 || expected.contains(labels));
        }
    }

    #[test]
    fn expectations_equal_the_forests(case in case()) {
        let ((model, words, symbols), budget) = (case.compiled(Semiring::Real), Budget::default());
        let chart = plain(&model, Input::string(&model.program.index, &words));
        let found = model.questions(Weighing::Probabilities, &budget).expectations(&symbols);
        let Ok(expected) = Expectations::new(&chart.forest, chart.goal, &chart.input.weights, &budget) else {
            prop_assert!(!matches!(found, Ok(Some(_))));
            return Ok(());
        };
        // An entropy of zero is left to the forest, which does not find it by subtraction.
        if expected.entropy.to_f64() < 1e-3 && matches!(found, Ok(None)) {
            return Ok(());
        }
        let found = answered(found, Semiring::Real)?;
        prop_assert!(is_close(found.entropy.to_f64(), expected.entropy.to_f64()));
        prop_assert_eq!(found.counts.len(), expected.counts.len());
        for (label, count) in &expected.counts {
            prop_assert!(is_close(found.counts[label].to_f64(), count.to_f64()), "{label}");
        }
    }
}

#[test]
fn weights_beyond_a_float_and_counts_beyond_64_bits_are_kept() {
    for (semiring, weight) in
        [(Semiring::Real, "1e-40"), (Semiring::Viterbi, "1e-40"), (Semiring::Counting, "1000000")]
    {
        let text = format!(
            "%tag\ninitial (S a) [{weight}]\nauxiliary (S a (S S* b)) [{weight}]\nauxiliary (S (S S*) a) [{weight}]"
        );
        let case = Case {
            model: text.parse().unwrap(),
            words: "a a a a b a b a b a".split(' ').map(Text::from).collect(),
        };
        let ((model, words, symbols), budget) = (case.compiled(semiring), Budget::default());
        let found = model.questions(Weighing::Own, &budget).stringsum(&symbols).unwrap().unwrap();
        assert!(!found.is_zero());
        assert_same(&found, plain(&model, Input::string(&model.program.index, &words)).sum(&budget)).unwrap();
    }
}

#[test]
fn a_cycle_that_nearly_diverges_is_left_to_the_forest() {
    let text = "%controller cfg\nS -> S [0.9999999999] | e\n%controllee cfg\ne: X -> a";
    let case = Case { model: text.parse().unwrap(), words: vec!["a".into()] };
    let ((model, _, symbols), budget) = (case.compiled(Semiring::Real), Budget::default());
    assert_eq!(model.questions(Weighing::Own, &budget).stringsum(&symbols).unwrap(), None);
}
