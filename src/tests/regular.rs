//! The constructions on finite automata, each against its definition on all short strings.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::random::seeded;
use crate::model::Endpoint;
use crate::semiring::Number;
use crate::{Automaton, Engine, Error, Limits, Model, Semiring};

const LONGEST: usize = 4;
const WEIGHTED: &[Semiring] =
    &[Semiring::Real, Semiring::Rational, Semiring::Viterbi, Semiring::Tropical, Semiring::Boolean];

/// An automaton that may have ε-cycles and parallel arcs, or with `is_acyclic` has arcs that go only forwards.
fn automaton(is_acyclic: bool, weights: &'static [&'static str]) -> impl Strategy<Value = Automaton> {
    let arcs = vec((0..5u32, select(&["a", "a", "b", "b", "ε"][..]), 0..5u32, select(weights)), 2..11);
    (
        arcs,
        select(&["0", "0\n%initial 1"][..]),
        select(&["4", "2\n%final 4", "0\n%final 3"][..]),
        select(weights),
    )
        .prop_map(move |(arcs, initials, finals, last)| {
            let line = |&(from, word, to, weight): &(u32, &str, u32, &str)| match is_acyclic {
                true => {
                    format!("{} -{word}-> {} {weight}\n", from.min(to), from.max(to) + u32::from(from == to))
                }
                false => format!("{from} -{word}-> {to} {weight}\n"),
            };
            format!(
                "%fsa\n%initial {initials} {last}\n%final {finals} {last}\n{}",
                arcs.iter().map(line).collect::<String>()
            )
            .parse()
            .unwrap()
        })
}

fn weighted(is_acyclic: bool) -> impl Strategy<Value = Automaton> {
    automaton(is_acyclic, &["[1/12]", "[1/16]", "[0.05]"])
}

fn plain() -> impl Strategy<Value = Automaton> {
    automaton(false, &[""])
}

/// A regular expression in our notation, and the same in a textbook's.
fn expression() -> impl Strategy<Value = (String, String)> {
    let leaf = select(&[("a", "a"), ("b", "b"), ("a b", "ab"), ("ε", "λ"), ("[]", "∅")][..]);
    leaf.prop_map(|(ours, theirs)| (ours.to_string(), theirs.to_string())).prop_recursive(3, 10, 2, |part| {
        (part.clone(), part, 0..4).prop_map(|(a, b, kind)| match kind {
            0 => (format!("({} | {})", a.0, b.0), format!("({}+{})", a.1, b.1)),
            1 => (format!("{} {}", a.0, b.0), format!("{}{}", a.1, b.1)),
            2 => (format!("({})*", a.0), format!("({})*", a.1)),
            _ => (format!("({})+", a.0), format!("({})^+", a.1)),
        })
    })
}

/// The strings of up to `longest` words, shortest first and then in alphabetical order.
fn strings(longest: usize) -> Vec<Vec<&'static str>> {
    let of_length = |length| {
        (0..1usize << length)
            .map(move |bits| (0..length).rev().map(|at| ["a", "b"][bits >> at & 1]).collect())
    };
    (0..=longest).flat_map(of_length).collect()
}

/// A semiring on floats: its zero, its one, its sum and its product.
#[derive(Clone, Copy)]
struct Floats(f64, f64, fn(f64, f64) -> f64, fn(f64, f64) -> f64);

fn floats(semiring: Semiring) -> Floats {
    match semiring {
        Semiring::Tropical => Floats(f64::INFINITY, 0.0, f64::min, |a, b| a + b),
        Semiring::Viterbi | Semiring::Boolean => Floats(0.0, 1.0, f64::max, |a, b| a * b),
        _ => Floats(0.0, 1.0, |a, b| a + b, |a, b| a * b),
    }
}

/// The sum over a string's paths, with the ε-arcs followed for many rounds.
fn weigh(automaton: &Automaton, words: &[&str], semiring: Semiring) -> f64 {
    let Floats(zero, one, plus, times) = floats(semiring);
    let read = |weight: &Option<crate::model::Written>| {
        weight.as_ref().filter(|_| semiring != Semiring::Boolean).map_or(one, |weight| weight.number.to_f64())
    };
    let step = |from: &[f64], word: Option<&str>, mut to: Vec<f64>| {
        for arc in automaton.arcs.iter().filter(|arc| arc.input.as_deref() == word) {
            to[arc.to as usize] =
                plus(to[arc.to as usize], times(from[arc.from as usize], read(&arc.weight)));
        }
        to
    };
    let close =
        |start: Vec<f64>| (0..60).fold(start.clone(), |reached, _| step(&reached, None, start.clone()));
    let mut start = vec![zero; automaton.states.len()];
    automaton
        .initials
        .iter()
        .for_each(|end| start[end.state as usize] = plus(start[end.state as usize], read(&end.weight)));
    let end = words
        .iter()
        .fold(close(start), |reached, word| close(step(&reached, Some(word), vec![zero; reached.len()])));
    automaton
        .finals
        .iter()
        .fold(zero, |sum, last| plus(sum, times(end[last.state as usize], read(&last.weight))))
}

fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * a.abs().min(b.abs())
}

/// Checks that the automaton, as it reads back from its text, gives each short string the `expected` weight.
fn check(
    found: &Automaton,
    semiring: Semiring,
    expected: impl Fn(&[&str]) -> f64,
) -> Result<(), TestCaseError> {
    let read: Automaton = found.to_string().parse()?;
    for words in strings(LONGEST) {
        let (own, expected) = (weigh(&read, &words, semiring), expected(&words));
        prop_assert!(is_close(own, expected), "{words:?}: {own}, not {expected}, in\n{found}");
    }
    Ok(())
}

/// The automaton with one initial state instead of its own.
fn from_state(automaton: &Automaton, state: u32) -> Automaton {
    Automaton { initials: vec![Endpoint { state, weight: None }], ..automaton.clone() }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn removing_empty_arcs_and_pushing_keep_the_weights(own in weighted(false), semiring in select(WEIGHTED)) {
        let (closed, pushed) = (own.remove_epsilon(semiring, Limits::default())?, own.push(semiring, Limits::default())?);
        prop_assert_eq!(closed.info().epsilon_arcs, 0);
        [&closed, &pushed].into_iter().try_for_each(|found| check(found, semiring, |words| weigh(&own, words, semiring)))?;
        for state in (0..pushed.states.len() as u32).filter(|_| !pushed.finals.is_empty()) {
            let total = Engine::new(&Model::Automaton(from_state(&pushed, state)), semiring, Limits::default())?.allsum()?.to_f64();
            prop_assert!(is_close(total, floats(semiring).1), "{total}");
        }
    }

    #[test]
    fn determinizing_and_minimizing_keep_the_weights(
        (own, semiring) in prop_oneof![
            (weighted(true), select(WEIGHTED)),
            (automaton(true, &["", "[2]", "[6]"]).prop_map(|own| Automaton { semiring: Some(Semiring::Counting), ..own }), Just(Semiring::Counting)),
            (plain(), Just(Semiring::Boolean)),
        ]
    ) {
        let limits = Limits::default();
        let [subsets, smallest, whole] = [own.determinize(semiring, limits)?, own.minimize(semiring, limits)?, own.complete(&["a", "b"], semiring, limits)?];
        for found in [&subsets, &smallest, &whole] {
            prop_assert!(found.info().deterministic);
            check(found, semiring, |words| weigh(&own, words, semiring))?;
        }
        prop_assert_eq!(whole.arcs.len(), 2 * whole.states.len());
        // Two states are equivalent if their weights of strings are in one proportion.
        let (Floats(zero, ..), all) = (floats(semiring), strings(subsets.states.len().min(7)));
        let mut kinds: Vec<Vec<f64>> = Vec::new();
        for state in 0..subsets.states.len() as u32 {
            let weights: Vec<f64> = all.iter().map(|words| weigh(&from_state(&subsets, state), words, semiring)).collect();
            let first = weights.iter().copied().find(|&weight| weight != zero).unwrap_or(1.0);
            let kind: Vec<f64> = weights.iter().map(|weight| if semiring == Semiring::Tropical { weight - first + 9.0 } else { weight / first }).collect();
            if !kinds.iter().any(|known| known.iter().zip(&kind).all(|(&a, &b)| is_close(a, b))) {
                kinds.push(kind);
            }
        }
        prop_assert_eq!(smallest.states.len(), kinds.len(), "{}", smallest);
    }

    #[test]
    fn a_weighted_cycle_is_determinized_or_refused(own in weighted(false), semiring in select(WEIGHTED)) {
        let limits = Limits { steps: 100_000_000, ..Limits::default() };
        match own.minimize(semiring, limits) {
            Ok(found) => check(&found, semiring, |words| weigh(&own, words, semiring))?,
            Err(error) => prop_assert!(semiring != Semiring::Boolean && error.to_string().contains("does not seem to end"), "{error}"),
        }
    }

    #[test]
    fn the_closures_are_those_of_their_definitions(first in weighted(false), second in weighted(false), semiring in select(WEIGHTED)) {
        let Floats(zero, one, plus, times) = floats(semiring);
        let [of_first, of_second] = [&first, &second].map(|own| move |words: &[&str]| weigh(own, words, semiring));
        check(&first.reverse()?, semiring, |words| of_first(&words.iter().rev().copied().collect::<Vec<_>>()))?;
        check(&first.union(&second)?, semiring, |words| plus(of_first(words), of_second(words)))?;
        check(&first.product(&second, semiring, Limits::default())?, semiring, |words| times(of_first(words), of_second(words)))?;
        let split = |first: &Automaton, words: &[&str], rest: &dyn Fn(&[&str]) -> f64| {
            (0..=words.len()).fold(zero, |sum, at| plus(sum, times(weigh(first, &words[..at], semiring), rest(&words[at..]))))
        };
        check(&first.concatenate(&second)?, semiring, |words| split(&first, words, &of_second))?;
        // A star is the empty string, or one string and then the star again. Light ends make that sum converge.
        let light = |ends: &[Endpoint]| ends.iter().map(|end| Endpoint { weight: Number::parse("1/8").ok().map(Into::into), ..*end }).collect();
        let first = Automaton { initials: light(&first.initials), ..first.clone() };
        let star = first.star()?;
        check(&star, semiring, |words| plus(if words.is_empty() { one } else { zero }, split(&first, words, &|rest| weigh(&star, rest, semiring))))?;
    }

    #[test]
    fn an_automatons_expression_has_its_strings(own in plain(), word in select(&["b", "long", "+", "x y"][..])) {
        let own: Automaton = own.to_string().replace("-b->", &format!("-'{word}'->")).parse()?;
        let text = own.to_regex(Limits::default())?;
        prop_assert_eq!(Automaton::thompson(&text)?.difference(&own, Semiring::Boolean, Limits::default())?, None, "{}", text);
    }

    #[test]
    fn thompsons_automaton_has_the_expressions_strings((ours, textbook) in expression()) {
        let expected = Automaton::from_regex(&ours)?;
        for text in [textbook, format!("%regex {ours}")] {
            check(&Automaton::thompson(&text)?, Semiring::Boolean, |words| weigh(&expected, words, Semiring::Boolean))?;
        }
    }

    #[test]
    fn the_complement_has_the_other_strings(own in plain()) {
        check(&own.complement(&["a", "b"], Limits::default())?, Semiring::Boolean, |words| 1.0 - weigh(&own, words, Semiring::Boolean))?;
    }

    #[test]
    fn the_difference_is_the_first_one(own in weighted(true), cyclic in weighted(false), other in automaton(true, &["[1/2]", "[3/4]"]), semiring in select(WEIGHTED)) {
        let limits = Limits::default();
        prop_assert_eq!(own.difference(&own.minimize(Semiring::Rational, limits)?, Semiring::Rational, limits)?, None);
        prop_assert_eq!(cyclic.difference(&cyclic.remove_epsilon(Semiring::Rational, limits)?, Semiring::Rational, limits)?, None);
        let other = own.union(&other.concatenate(&other)?)?;
        let differs = |words: &Vec<&str>| !is_close(weigh(&own, words, semiring), weigh(&other, words, semiring));
        match own.difference(&other, semiring, limits) {
            Err(Error::NoAnswer(cause)) => prop_assert!(cause.contains("rounding") && semiring == Semiring::Real, "{cause}"),
            found => {
                let found = found?.map(|found| found.string).filter(|string| string.split_whitespace().count() <= 6);
                prop_assert_eq!(found, strings(6).into_iter().find(differs).map(|words| words.join(" ")));
            }
        }
    }
}

#[test]
fn a_difference_is_found_at_any_length() {
    let cycle = |length: usize| -> Automaton {
        let arcs: String =
            (0..length).map(|state| format!("{state} -a-> {}\n", (state + 1) % length)).collect();
        format!("%initial 0\n%final 0\n{arcs}").parse().unwrap()
    };
    for semiring in [Semiring::Boolean, Semiring::Real, Semiring::Tropical] {
        let found = cycle(100).difference(&cycle(101), semiring, Limits::default()).unwrap().unwrap();
        assert_eq!(found.string.split(' ').count(), 100);
    }
}

#[test]
fn a_plus_is_read_by_its_spaces_and_a_mistake_has_its_place() {
    for (text, ours) in
        [("(0 + 1)* 0 1", "(0 | 1)* 0 1"), ("a+ b", "a+ b"), ("(a|b)+abb", "(a | b)+ a b b"), ("ab+", "a b+")]
    {
        let (found, expected) = (Automaton::thompson(text).unwrap(), Automaton::from_regex(ours).unwrap());
        assert_eq!(found.difference(&expected, Semiring::Boolean, Limits::default()), Ok(None), "{text}");
    }
    for (text, column) in [("a(b", 2), ("ab)", 3), ("a||b", 3), ("*a", 1), ("a.b", 2), ("[^a]", 1)] {
        let Err(Error::Input(errors)) = Automaton::thompson(text) else { panic!("{text}") };
        assert_eq!(errors[0].place.unwrap().column, column, "{text}");
    }
}
