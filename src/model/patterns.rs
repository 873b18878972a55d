//! The automaton of a regular expression, and the automaton of a noisy channel.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::{Arc, Automaton, Endpoint, State, Text, Wildcard, Written};
use crate::error::Place;
use crate::semiring::{Number, Semiring};

/// The most states that a regular expression's automaton may have.
pub(crate) const MOST_STATES: usize = 2000;

fn arc(from: usize, word: Option<Text>, to: usize, weight: Option<Written>, place: Option<Place>) -> Arc {
    Arc {
        from: from as State,
        to: to as State,
        output: word.clone(),
        input: word,
        wildcard: None,
        weight,
        place,
    }
}

fn wild(from: usize, wildcard: Wildcard, to: usize, weight: Option<Written>, place: Option<Place>) -> Arc {
    Arc { wildcard: Some(wildcard), ..arc(from, Some(wildcard.text().into()), to, weight, place) }
}

fn numbered(states: usize, arcs: Vec<Arc>, finals: impl IntoIterator<Item = usize>) -> Automaton {
    let end = |state| Endpoint { state: state as State, weight: None };
    let states = (0..states).map(|state| state.to_string().into()).collect();
    Automaton {
        states,
        arcs,
        initials: vec![end(0)],
        finals: finals.into_iter().map(end).collect(),
        ..Automaton::default()
    }
}

/// The most work in determinizing an expression, counted in tests of a word against a position. Making an arc
/// counts as ten tests.
const MOST_WORK: usize = 50_000_000;

/// The words that one position of a regular expression matches.
pub(crate) struct Class {
    pub words: IndexSet<Text>,
    pub is_negated: bool,
}

/// A regular expression as its positions, each with the positions that can follow it (Glushkov 1961). Position 0
/// is the start.
pub(crate) struct Positions {
    /// The words that each position matches, beginning with position 1.
    pub classes: Vec<Class>,
    pub follow: Vec<BTreeSet<usize>>,
    pub last: BTreeSet<usize>,
}

impl Positions {
    /// The expression's automaton, or `None` if it is too large. It is deterministic, so that a string counts once
    /// however many ways it matches.
    pub fn automaton(&self, place: Place) -> Option<Automaton> {
        let mut subsets: IndexSet<Vec<usize>> = IndexSet::from([vec![0]]);
        let (mut arcs, mut from, mut work) = (Vec::new(), 0, 0);
        while let Some(subset) = subsets.get_index(from) {
            let next: BTreeSet<usize> =
                subset.iter().flat_map(|&position| &self.follow[position]).copied().collect();
            let after = |word: Option<&Text>| -> Vec<usize> {
                let matches =
                    |class: &Class| word.is_some_and(|word| class.words.contains(word)) != class.is_negated;
                next.iter().copied().filter(|&position| matches(&self.classes[position - 1])).collect()
            };
            let others = after(None);
            let named: IndexSet<&Text> =
                next.iter().flat_map(|&position| &self.classes[position - 1].words).collect();
            work = Some(work + named.len() * (next.len() + 10)).filter(|&work| work <= MOST_WORK)?;
            // A word that leads nowhere still needs its arc, or the wildcard would read it.
            for (word, target) in named
                .into_iter()
                .map(|word| (word, after(Some(word))))
                .filter(|(_, target)| *target != others)
            {
                arcs.push(arc(from, Some(word.clone()), subsets.insert_full(target).0, None, Some(place)));
            }
            if !others.is_empty() {
                arcs.push(wild(from, Wildcard::Other, subsets.insert_full(others).0, None, Some(place)));
            }
            from = Some(from + 1).filter(|_| subsets.len() <= MOST_STATES)?;
        }
        let finals = subsets
            .iter()
            .enumerate()
            .filter(|(_, subset)| subset.iter().any(|position| self.last.contains(position)));
        Some(numbered(subsets.len(), arcs, finals.map(|(state, _)| state)))
    }
}

/// The weights of the three ways to edit a string. A weight that is not given is 10⁻⁹, or 1 as a cost or count.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    pub insert: Option<Written>,
    pub delete: Option<Written>,
    pub replace: Option<Written>,
}

impl Edits {
    /// The weights of an insertion, a deletion and a replacement.
    pub fn weights(&self, semiring: Semiring) -> [Option<Written>; 3] {
        let usual = if matches!(semiring, Semiring::Tropical | Semiring::Counting) { "1" } else { "1e-9" };
        let usual = Number::parse(usual).ok().map(Written::from);
        [&self.insert, &self.delete, &self.replace].map(|given| given.clone().or(usual.clone()))
    }

    /// The automaton that has one path for each way to edit `words`.
    pub fn channel(&self, words: &[Text], semiring: Option<Semiring>, place: Option<Place>) -> Automaton {
        let own = semiring.unwrap_or_default();
        let [insert, delete, replace] = self.weights(own);
        let mut arcs = Vec::new();
        for at in 0..=words.len() {
            // The arc has no place, so there is no warning if the grammar lacks its word, which is normal here.
            arcs.extend(words.get(at).map(|word| arc(at, Some(word.clone()), at + 1, None, None)));
            if at < words.len() {
                arcs.push(wild(at, Wildcard::Other, at + 1, replace.clone(), place));
                arcs.push(arc(at, None, at + 1, delete.clone(), place));
            }
            arcs.push(wild(at, Wildcard::Any, at, insert.clone(), place));
        }
        arcs.retain(|arc| !arc.weight.as_ref().is_some_and(|weight| own.is_zero(&weight.number)));
        Automaton { semiring, ..numbered(words.len() + 1, arcs, [words.len()]) }
    }
}
