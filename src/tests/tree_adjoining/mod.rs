mod conversions;
mod kernel;
pub mod naive;
pub mod random;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use self::naive::LIGHT;
use self::random::{model, two_level_text};
use super::exact::is_irrational;
use super::naive::{is_close, is_same};
use super::random::{automaton, seeded, words};
use crate::budget::Budget;
use crate::intersect::Input;
use crate::model::{Form, Symbol, Text};
use crate::two_level::{DenseKernel, Program, Rewriting, SpineDerivation, Store, TwoLevelChart};
use crate::{Error, Limits, Semiring, TreeAdjoining, TreeAdjoiningParser, Value};

fn parser(model: &TreeAdjoining, semiring: Semiring) -> TreeAdjoiningParser {
    TreeAdjoiningParser::new(&model.to_string().parse().unwrap(), semiring, Limits::default()).unwrap()
}

/// The words as symbols, if the model has them all.
fn symbols(program: &Program, words: &[Text]) -> Option<Vec<Symbol>> {
    words.iter().map(|word| program.index.alphabet.number(word).map(Symbol)).collect()
}

fn sorted(found: impl Iterator<Item = (String, f64)>) -> Vec<(String, f64)> {
    let mut found: Vec<_> = found.collect();
    found.sort_by(|a, b| a.partial_cmp(b).unwrap());
    found
}

/// The string and weight of each derivation that is heavier than `LIGHT`, sorted.
fn heavy(parser: &TreeAdjoiningParser, string: Option<&str>) -> Vec<(String, f64)> {
    let all = parser.derivations(string).unwrap().map(Result::unwrap);
    sorted(all.map(|each| (each.string, each.weight.to_f64())).take_while(|each| each.1 > LIGHT))
}

/// Whether two results are the same sum, or are both refused as irrational.
fn agree(a: Result<Value, Error>, b: Result<Value, Error>) -> bool {
    match (a, b) {
        (Ok(a), Ok(b)) => is_same(&a, &b),
        (a, b) => [a, b].iter().all(|result| result.as_ref().is_err_and(is_irrational)),
    }
}

const COMPUTED: &[Semiring] =
    &[Semiring::Real, Semiring::Counting, Semiring::Tropical, Semiring::Viterbi, Semiring::Boolean];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn derivations_are_those_of_the_definition(model in model(), words in words()) {
        let (parser, expected) = (parser(&model, Semiring::Real), naive::derivations(&model));
        let expected = sorted(expected.into_iter().map(|(words, weight)| (words.join(" "), weight)));
        prop_assert_eq!(&heavy(&parser, None), &expected);
        let longest = expected.iter().map(|each| each.0.clone()).max_by_key(String::len);
        for string in longest.into_iter().chain([words.join(" ")]) {
            let own: Vec<_> = expected.iter().filter(|each| each.0 == string).cloned().collect();
            prop_assert_eq!(&heavy(&parser, Some(&string)), &own);
            let count = self::parser(&model, Semiring::Counting).stringsum(&string)?.to_f64();
            if count <= 200.0 {
                let all: Vec<f64> = parser.derivations(Some(&string))?.map(|each| each.unwrap().weight.to_f64()).collect();
                prop_assert_eq!(all.len() as f64, count);
                prop_assert!(is_close(all.iter().sum(), parser.stringsum(&string)?.to_f64()));
            }
        }
    }

    #[test]
    fn the_stringsum_is_that_of_figure_4_on_the_normal_form(model in model(), words in vec(select(&["a", "a", "b"][..]), 0..5)) {
        let normal: TreeAdjoining = model.normal_form(Semiring::Real, Limits::default())?.to_string().parse()?;
        let ([before, after], Form::TwoLevel(levels)) = ([&model, &normal].map(|each| each.info(Limits::default()).unwrap()), &*normal.form) else { unreachable!() };
        prop_assert!(after.normal_form, "{normal}");
        prop_assert_eq!((before.controller, before.controllee), (after.controller, after.controllee));
        let (found, expected) = (parser(&model, Semiring::Real).stringsum(&words.join(" "))?.to_f64(), naive::figure_4(levels, &words));
        prop_assert!(is_close(found, expected), "{found} against {expected}");
    }

    #[test]
    fn equivalent_models_keep_every_sum(model in model(), words in words(), semiring in select(COMPUTED)) {
        let (limits, own) = (Limits::default(), parser(&model, semiring));
        let trimmed = model.trimmed(limits)?;
        prop_assert_eq!(trimmed.info(limits)?.useless_rules, 0);
        for other in [trimmed, model.to_two_level(limits)?, model.normal_form(semiring, limits)?].map(|other| parser(&other, semiring)) {
            prop_assert!(agree(own.stringsum(&words.join(" ")), other.stringsum(&words.join(" "))));
            prop_assert!(agree(own.allsum(), other.allsum()));
        }
    }

    #[test]
    fn products_of_rows_equal_the_plain_forest(text in two_level_text(), words in vec(select(&["a", "a", "a", "b"][..]), 4..7), semiring in select(Semiring::ALL)) {
        let (budget, words): (_, Vec<Text>) = (Budget::default(), words.into_iter().map(Text::from).collect());
        let program = Program::new(&text.parse()?, semiring, &budget)?;
        let [lean, plain] = [Store::Sums, Store::Edges].map(|store| TwoLevelChart::new(&program, Input::string(&program.index, &words), store, &budget).unwrap());
        prop_assert_eq!(lean.forest.size(), plain.forest.size());
        prop_assert!(agree(lean.sum(&budget), plain.sum(&budget)));
        let best = |chart: &TwoLevelChart| {
            let mut ranking = ranking_of(chart, &budget).unwrap();
            let found = (0..20).map_while(|rank| ranking.as_mut()?.get(&chart.forest, rank, &budget).unwrap());
            found.map(|labels| (chart.input.weights.product(&labels, &budget).unwrap(), labels.len())).collect::<Vec<_>>()
        };
        prop_assert_eq!(best(&lean), best(&plain));
    }

    #[test]
    fn an_intersection_pairs_derivations_with_paths(model in model(), automaton in automaton(), words in words()) {
        let (plain, both) = (parser(&model, Semiring::Real), parser(&model, Semiring::Real).intersected(&automaton)?);
        let printed = parser(&both.model()?, Semiring::Real);
        prop_assert!(agree(both.allsum(), printed.allsum()));
        prop_assert!(agree(both.stringsum(&words.join(" ")), printed.stringsum(&words.join(" "))));
        if !automaton.is_transducer() {
            let alone = crate::Intersection::of_automaton(&automaton, &crate::IntersectionOptions::new(Semiring::Real))?;
            let [own, path] = [plain.stringsum(&words.join(" "))?, alone.stringsum(&words.join(" "))?].map(|sum| sum.to_f64());
            let product = if own == 0.0 || path == 0.0 { 0.0 } else { own * path };
            prop_assert!(is_close(both.stringsum(&words.join(" "))?.to_f64(), product));
        }
        for pair in both.derivations(None)?.take(5) {
            let pair = pair?;
            let arcs = pair.path.iter().flat_map(|path| path.split(' ')).filter_map(|arc| arc.strip_prefix('-')?.split([':', '-']).next());
            let leaves = pair.tree.split([' ', ')']).filter(|leaf| ["a", "b"].contains(leaf));
            prop_assert!(arcs.filter(|&word| word != "ε").eq(leaves), "{pair:?}");
        }
    }

    #[test]
    fn the_dense_arrays_give_the_charts_sums(model in model(), words in vec(select(&["a", "a", "a", "b"][..]).prop_map(Text::from), 1..10)) {
        for semiring in [Semiring::Real, Semiring::Viterbi, Semiring::Counting, Semiring::Boolean] {
            let (budget, dense) = (Budget::default(), DenseKernel::default());
            let program = Program::new(&model, semiring, &budget)?;
            let derived = naive::derivations(&model).into_iter().map(|each| each.0).max_by_key(Vec::len).filter(|words| !words.is_empty());
            for words in derived.into_iter().map(|words| words.iter().map(|word| Text::from(&**word)).collect()).chain([words.clone()]) {
                let expected = TwoLevelChart::new(&program, Input::string(&program.index, &words), Store::Sums, &budget)?.sum(&budget)?;
                let Some(words) = symbols(&program, &words) else { continue };
                match dense.sum(&program, &words, &budget) {
                    Some(found) => prop_assert!(found.agrees_with(&expected), "{semiring}: {found}, not {expected}"),
                    None => prop_assert_eq!(semiring, Semiring::Counting, "only an infinite count does not fit"),
                }
            }
        }
    }

    #[test]
    fn a_prefix_weighs_its_string_and_its_next_words(model in model(), words in words()) {
        let (parser, prefix) = (parser(&model, Semiring::Real), words.join(" "));
        let next = parser.next_words(&prefix)?;
        let total = next.words.iter().map(|(sum, _)| sum.to_f64()).sum::<f64>() + next.end.to_f64();
        prop_assert!(is_close(parser.prefix_weight(&prefix)?.to_f64(), total));
        prop_assert!(agree(parser.prefix_weight(""), parser.allsum()));
    }

    #[test]
    fn the_best_strings_are_those_of_the_best_derivations(model in model()) {
        let mut best = std::collections::BTreeMap::new();
        naive::derivations(&model).into_iter().for_each(|(words, weight)| _ = best.entry(words).and_modify(|old: &mut f64| *old = old.max(weight)).or_insert(weight));
        let mut expected: Vec<f64> = best.into_values().collect();
        expected.sort_by(|a, b| b.total_cmp(a));
        expected.truncate(6);
        let found = parser(&model, Semiring::Viterbi).best_strings(6)?.strings.into_iter().map(|(sum, _)| sum.to_f64());
        prop_assert_eq!(found.filter(|&weight| weight > LIGHT).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn rewriting_ends_in_the_derived_string(model in model(), rank in 0..12usize) {
        let budget = Budget::default();
        let program = Program::new(&model, Semiring::Real, &budget)?;
        let chart = TwoLevelChart::new(&program, Input::anything(&program.index), Store::Sums, &budget)?;
        let Some(labels) = ranking_of(&chart, &budget)?.and_then(|mut ranking| ranking.get(&chart.forest, rank, &budget).unwrap()) else { return Ok(()) };
        let spined = SpineDerivation::new(&program, &chart.input, None, &labels);
        let (rewriting, mut forms) = (Rewriting::new(&program, &spined, &budget)?, Vec::new());
        rewriting.visit(|_, words, rest| {
            forms.push((words.to_vec(), rest.count()));
            true
        });
        prop_assert_eq!(forms.len(), rewriting.step_count() + 1);
        prop_assert_eq!(forms.pop(), Some((spined.words(&program).collect(), 0)));
    }
}

#[test]
fn the_dense_arrays_agree_on_long_ambiguous_strings() {
    for word in ["1/5", "1e-20"] {
        let text = format!(
            "%controller cfg\nS -> S T [1/4] | S S [1/5] | l [1/3] | e\nT -> T S [1/7] | r [1/2] | f [1/9]\n%controllee cfg\n\
             l: X -> X ^X\nr: X -> a ^X X [1/2]\ne: X -> a [{word}]\nf: X -> b [{word}]"
        );
        let (budget, words) = (
            Budget::default(),
            "aabaabbaaababaaaba".chars().map(|c| c.to_string().into()).collect::<Vec<Text>>(),
        );
        let program = Program::new(&text.parse().unwrap(), Semiring::Real, &budget).unwrap();
        let chart = TwoLevelChart::new(&program, Input::string(&program.index, &words), Store::Sums, &budget)
            .unwrap();
        let (found, expected) = (
            DenseKernel::default().sum(&program, &symbols(&program, &words).unwrap(), &budget).unwrap(),
            chart.sum(&budget).unwrap(),
        );
        assert!(!expected.is_zero() && found.agrees_with(&expected), "{found}, not {expected}");
    }
}

/// The derivations of a chart, best first, if there are any.
fn ranking_of(
    chart: &TwoLevelChart,
    budget: &Budget,
) -> crate::error::Result<Option<crate::forest::Ranking>> {
    chart.goal.map(|goal| chart.input.weights.ranking(&chart.forest, goal, budget)).transpose()
}
