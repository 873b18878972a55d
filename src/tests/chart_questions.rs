//! Outside weights, prefix weights, terms and repairs from the chart must equal those of the plain forest.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::charts::{case, grammar, is_ordinary, is_same, words};
use super::random::seeded;
use crate::budget::Budget;
use crate::chart::{CompiledGrammar, GrowingPrefix, Parsing, Wanted};
use crate::forest::{Expectations, Terms};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::language::{PrefixWeights, longer_prefixes, viable_prefix};
use crate::model::{Edits, Symbol, Text};
use crate::semiring::{Number, Real};
use crate::{Engine, Error, Grammar, Limits, Model, Semiring, Value};

const CHARTED: [Semiring; 5] =
    [Semiring::Real, Semiring::Log, Semiring::Viterbi, Semiring::Counting, Semiring::Boolean];

fn compile(grammar: &Grammar, semiring: Semiring) -> Arc<CompiledGrammar> {
    CompiledGrammar::always(Index::new(grammar, semiring).unwrap())
}

fn pack(index: &Index, input: Input, keep: Keep) -> PackedForest {
    PackedForest::new(index, input, keep, &Budget::default()).unwrap()
}

/// Whether the chart must answer: no weight is extreme, and no cycle comes near to diverging.
fn is_tame(grammar: &Grammar) -> bool {
    let index = Index::new(grammar, Semiring::Real).unwrap();
    let all = pack(&index, Input::anything(&index), Keep::Everything);
    let items: Vec<_> = (0..all.forest.items() as u32).collect();
    let sums = index.weights.sums(&all.forest, &items, &Budget::default());
    is_ordinary(grammar) && sums.is_ok_and(|sums| sums.iter().all(|sum| sum.to_f64() < 10.0))
}

fn is_near(a: Real, b: Real) -> bool {
    a == b || (a.ln() - b.ln()).abs() < 1e-9
}

fn plain_prefixes(index: &Index, words: &[Text]) -> Result<PrefixWeights, Error> {
    let budget = &Budget::default();
    let sum = |input| pack(index, input, Keep::Plausible).sum(budget);
    let (longer, next) = longer_prefixes(index, &index.weights, words, budget)?;
    let prefixes = [vec![sum(Input::anything(index))?], longer].concat();
    Ok(PrefixWeights { prefixes, next, end: sum(Input::string(index, words))? })
}

fn check_prefixes(found: &PrefixWeights, expected: &PrefixWeights) -> Result<(), TestCaseError> {
    let [found, expected] = [found, expected].map(|PrefixWeights { prefixes, next, end }| {
        let mut next = next.clone();
        next.sort_by_key(|next| next.0);
        let (words, sums): (Vec<_>, Vec<_>) = next.into_iter().unzip();
        (words, [&prefixes[..], &sums, std::slice::from_ref(end)].concat())
    });
    prop_assert_eq!((&found.0, found.1.len()), (&expected.0, expected.1.len()));
    prop_assert!(found.1.iter().zip(&expected.1).all(|(a, b)| is_same(a, b)), "{found:?}, not {expected:?}");
    Ok(())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn outside_weights_equal_the_forests((grammar, words) in case()) {
        for semiring in CHARTED {
            let (index, budget) = (compile(&grammar, semiring), &Budget::default());
            let plain = pack(&index, Input::string(&index, &words), Keep::Plausible);
            let Some(goal) = plain.goal else { return Ok(()) };
            let mut items = plain.forest.below(goal);
            items.retain(|&item| plain.nonterminal(&index, item).is_some() && !plain.states(item).is_empty());
            let sums = index.weights.inside_outside(&plain.forest, goal, &items, |_| true, budget)?;
            let spans = (0..words.len()).flat_map(|start| (start..words.len()).map(move |last| Some(start..last + 1)));
            let spans: Vec<_> = if index.nullary.is_empty() { vec![None] } else { spans.collect() };
            let found = spans.iter().map(|span| index.constituents(&plain.input, span.as_ref(), budget).unwrap());
            let Some(found) = found.collect::<Option<Vec<_>>>() else {
                prop_assert!(!is_tame(&grammar), "{semiring}: the chart did not run\n{grammar}");
                continue;
            };
            let found: Vec<_> = found.into_iter().flat_map(|(_, used)| used).collect();
            prop_assert_eq!(found.len(), items.len());
            for (&item, [inside, outside]) in items.iter().zip(&sums) {
                let own = found.iter().find(|used| used.0 == plain.states(item) && Some(used.1) == plain.symbol(&index, item));
                prop_assert!(own.is_some_and(|(.., [a, b])| is_same(a, inside) && is_same(b, outside)), "{semiring}: {own:?}\n{grammar}");
            }
        }
    }

    #[test]
    fn expectations_equal_the_forests((grammar, words) in case()) {
        for semiring in [Semiring::Real, Semiring::Rational, Semiring::Tropical, Semiring::Boolean] {
            let (index, budget) = (compile(&grammar, semiring), &Budget::default());
            let parsing = Parsing::new(&index, Input::string(&index, &words));
            let plain = pack(&index, parsing.input.clone(), Keep::Plausible);
            let (found, expected) = (parsing.expectations(budget), Expectations::new(&plain.forest, plain.goal, &index.weights, budget));
            prop_assert_eq!(found.as_ref().err(), expected.as_ref().err());
            let (Ok(found), Ok(expected)) = (found, expected) else { continue };
            prop_assert!(is_near(found.entropy, expected.entropy), "{semiring}: {:?}, not {:?}\n{grammar}", found.entropy, expected.entropy);
            prop_assert_eq!(found.counts.len(), expected.counts.len());
            prop_assert!(expected.counts.iter().all(|(rule, &count)| is_near(found.counts[rule], count)), "{semiring}\n{grammar}");
            // The forest keeps the digits of an entropy that is nearly zero.
            let is_for_the_chart = is_tame(&grammar) && expected.entropy.to_f64() > 0.01;
            prop_assert!(!parsing.is_packed() || !is_for_the_chart, "{semiring}: the chart did not run\n{grammar}");
        }
    }

    #[test]
    fn terms_equal_the_forests((grammar, words) in case(), choice in 0..1000usize) {
        for semiring in [Semiring::Real, Semiring::Viterbi, Semiring::Counting] {
            let (index, budget) = (compile(&grammar, semiring), &Budget::default());
            let plain = pack(&index, Input::string(&index, &words), Keep::Everything);
            let items: Vec<_> = plain.constituents(&index).collect();
            let (item, symbol) = items[choice % items.len()];
            let is_factor = |item| plain.nonterminal(&index, item).is_some();
            let expected = Terms::new(&plain.forest, &index.weights, item, is_factor, 5, budget)?;
            let Some(found) = index.terms(&words, (symbol, &plain.states(item)), 5, budget)? else {
                let is_excused = expected.total.is_top() || plain.states(item).is_empty() || !is_tame(&grammar);
                prop_assert!(is_excused, "{semiring}: the chart did not run\n{grammar}");
                continue;
            };
            let (found, factors) = found.unwrap();
            prop_assert!(is_same(&found.total, &expected.total));
            prop_assert_eq!((&found.count, found.best.len()), (&expected.count, expected.best.len()));
            for (own, other) in found.best.iter().zip(&expected.best) {
                prop_assert!(is_same(&own.product, &other.product), "{semiring}: {}, not {}\n{grammar}", own.product, other.product);
                let body = grammar.rule(own.label).body.iter().filter(|&&symbol| !grammar.is_terminal(symbol));
                prop_assert!(body.eq(own.factors.iter().map(|(item, _)| &factors[item].0)));
            }
        }
    }

    #[test]
    fn a_kept_chart_gives_what_a_new_one_does(grammar in grammar(0), strings in vec((0..12usize, words()), 4)) {
        let (kept, mut words, budget) = (compile(&grammar, Semiring::Real), Vec::new(), &Budget::default());
        kept.keep_charts();
        for (same, more) in strings {
            words.truncate(same);
            words.extend(more.into_iter().take(3));
            let [found, expected] = [kept.clone(), compile(&grammar, Semiring::Real)].map(|index| {
                let parsing = Parsing::new(&index, Input::string(&index, &words));
                let cells = index.cells(&parsing.input, Keep::Everything, budget);
                (parsing.sum(budget), parsing.labels(1, budget), parsing.constituents(Some(&(0..1)), budget), cells)
            });
            prop_assert_eq!(found, expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn prefix_weights_equal_the_forests((grammar, words) in case(), length in 0..5usize) {
        let (words, budget) = (&words[..words.len().min(length)], &Budget::default());
        for semiring in CHARTED {
            let index = compile(&grammar, semiring);
            match (index.prefix_weights(words, true, budget)?, plain_prefixes(&index, words)) {
                (Some(found), Ok(expected)) => check_prefixes(&found, &expected)?,
                _ => prop_assert!(!is_tame(&grammar), "{semiring}: the chart did not run\n{grammar}"),
            }
        }
        let index = compile(&grammar, Semiring::Real);
        prop_assert_eq!(index.viable_prefix(words, budget)?, viable_prefix(&index, words, budget)?);
    }

    #[test]
    fn a_growing_prefix_equals_a_whole_one(grammar in grammar(0), moves in vec((0..12usize, words()), 6)) {
        for semiring in CHARTED {
            let (index, budget) = (compile(&grammar, semiring), &Budget::default());
            let (mut growing, mut words) = (GrowingPrefix::default(), Vec::new());
            for (same, more) in &moves {
                words.truncate(*same);
                growing.truncate(*same);
                for word in more.iter().take(more.len() % 4).cloned().chain((*same == 11).then(|| "unknown".into())) {
                    growing.push(index.alphabet.number(&word).map(Symbol));
                    words.push(word);
                }
                let next = same % 3 > 0;
                let found = growing.weights(&index, Wanted { shorter: true, next }, budget)?;
                match (found, index.prefix_weights(&words, next, budget)?) {
                    (Some(found), Some(expected)) => check_prefixes(&found, &expected)?,
                    _ => prop_assert!(!is_tame(&grammar), "{semiring}: the chart did not run\n{grammar}"),
                }
            }
        }
    }

    #[test]
    fn repairs_equal_the_forests(
        (grammar, words) in case(),
        unknown in 0..8usize,
        weights in [(); 3].map(|()| select(&["1e-3", "0.1", "1/3", "1", ""][..])),
        count in 1..6usize,
    ) {
        let mut words = words[..words.len().min(5)].to_vec();
        words.iter_mut().skip(unknown).take(1).for_each(|word| *word = "unknown".into());
        for (semiring, zero) in [(Semiring::Viterbi, "0"), (Semiring::Tropical, "inf")] {
            let (index, budget) = (compile(&grammar, semiring), &Budget::default());
            let numbers = weights.map(|weight| Number::parse(if weight.is_empty() { zero } else { weight }).ok());
            let [insert, delete, replace] = numbers.clone().map(|number| number.map(Into::into));
            let channel = Edits { insert, delete, replace }.channel(&words, Some(semiring), None);
            let engine = Engine::new(&Model::Grammar(grammar.clone()), semiring, Limits::default())?;
            let expected = |count| engine.best_outputs(&channel, index.weights.clone(), count, budget);
            let Some(found) = index.repairs(&words, numbers.to_vec(), count, budget)? else {
                prop_assert!(!is_ordinary(&grammar), "{semiring}: the chart did not run\n{grammar}");
                continue;
            };
            let (best, more) = (expected(count)?, expected(count + 10)?);
            prop_assert_eq!(found.len(), best.len());
            for (at, ((weight, string), (other, _))) in found.iter().zip(&best).enumerate() {
                prop_assert!(is_same(weight, other), "{semiring}, {at}: {weight}, not {other}\n{grammar}");
                let own = more.iter().find(|own| own.1 == *string).unwrap_or(&more[more.len() - 1]);
                prop_assert!(is_same(weight, &own.0) && found[..at].iter().all(|earlier| earlier.1 != *string));
            }
        }
    }
}

/// A grammar whose every string is fully ambiguous.
fn ambiguous() -> Arc<CompiledGrammar> {
    compile(&"S -> S S [0.4] | a [0.3] | b [0.3]".parse().unwrap(), Semiring::Real)
}

#[test]
fn a_word_at_the_end_costs_a_column_or_two() {
    let (index, mut growing, words) = (ambiguous(), GrowingPrefix::default(), vec![Text::from("a"); 91]);
    index.keep_charts();
    let steps = |work: &mut dyn FnMut(&Budget)| {
        let budget = Budget::default();
        work(&budget);
        budget.steps()
    };
    let [whole, last] = [90, 91].map(|length| {
        steps(&mut |budget| {
            assert!(Parsing::new(&index, Input::string(&index, &words[..length])).sum(budget).is_ok())
        })
    });
    assert!(last * 12 < whole, "{last} steps after {whole}");
    let [whole, last] = [90, 1].map(|more| {
        (0..more).for_each(|_| growing.push(index.alphabet.number("a").map(Symbol)));
        let wanted = Wanted { shorter: false, next: true };
        steps(&mut |budget| assert!(growing.weights(&index, wanted, budget).unwrap().is_some()))
    });
    assert!(last * 24 < whole, "{last} steps after {whole}");
}

#[test]
fn outside_and_prefix_weights_outgrow_machine_numbers() {
    let index = compile(&"S -> S S [1e-20] | a".parse().unwrap(), Semiring::Real);
    let (words, budget) = (vec![Text::from("a"); 40], &Budget::default());
    let counts = index.expectations(&Input::string(&index, &words), budget).unwrap().unwrap().counts;
    assert!(is_near(counts[&0], Real::new(39.0)) && is_near(counts[&1], Real::new(40.0)));
    // The Catalan number C(39) is 680425371729975800390.
    let found = index.prefix_weights(&words, false, budget).unwrap().unwrap();
    assert_eq!(
        [&found.prefixes[40], &found.end].map(|sum: &Value| format!("{sum:.10}")),
        ["6.804253717e-760"; 2]
    );
}
