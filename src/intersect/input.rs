//! The automaton side of an intersection, in the grammar's own terminals.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Index, PackedForest};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Label, Weights};
use crate::graph::Lists;
use crate::model::{Automaton, Path, RuleId, State, Symbol, Text};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub from: State,
    pub to: State,
    /// The word that the arc reads, or `None` for ε.
    pub word: Option<Symbol>,
    pub label: Option<Label>,
}

/// What a forest's label stands for. Labels number the rules, arcs, initial states and final states,
/// in that order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Labelled {
    Rule(RuleId),
    Arc(u32),
    Initial(u32),
    Final(u32),
}

#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) states: usize,
    pub(crate) arcs: Vec<Arc>,
    pub(crate) initials: Vec<(State, Option<Label>)>,
    pub(crate) finals: Vec<(State, Option<Label>)>,
    /// The weights of all labels: the grammar's rules, then the automaton's arcs, initial states and final states.
    pub weights: Weights,
    /// The first label of an arc, of an initial state and of a final state.
    firsts: [Label; 3],
}

impl Input {
    fn unweighted(index: &Index, last: State, arcs: impl Iterator<Item = (State, Symbol, State)>) -> Self {
        Self {
            states: last as usize + 1,
            arcs: arcs.map(|(from, word, to)| Arc { from, to, word: Some(word), label: None }).collect(),
            initials: vec![(0, None)],
            finals: vec![(last, None)],
            weights: index.weights.clone(),
            firsts: [index.weights.label_count() as Label; 3],
        }
    }

    /// The automaton of one string. The states are the positions between its words.
    pub fn string(index: &Index, words: &[Text]) -> Self {
        let arcs = (0..)
            .zip(words)
            .filter_map(|(at, word)| Some((at, Symbol(index.alphabet.number(word)?), at + 1)));
        Self::unweighted(index, words.len() as State, arcs)
    }

    /// The same automaton, with other weights for the same labels.
    pub fn weighed(&self, weights: &Weights) -> Self {
        Self { weights: weights.clone(), ..self.clone() }
    }

    /// Whether the automaton is one string without weights. Arcs may be missing, for words that the grammar lacks.
    pub fn is_string(&self) -> bool {
        let is_step = |arc: &Arc| arc.to == arc.from + 1 && arc.word.is_some() && arc.label.is_none();
        self.initials == [(0, None)]
            && self.finals == [(self.states as State - 1, None)]
            && self.arcs.iter().all(is_step)
            && self.arcs.is_sorted_by(|a, b| a.from < b.from)
    }

    /// An automaton that reads `words`, then any word into a last state that reads anything. Only that
    /// state is final.
    fn going_on(index: &Index, words: &[Text]) -> Self {
        let (mut input, end) = (Self::string(index, words), words.len() as State);
        let any = |from| {
            index.grammar.terminals().map(move |(word, _)| Arc {
                from,
                to: end + 1,
                word: Some(word),
                label: None,
            })
        };
        input.arcs.extend(any(end).chain(any(end + 1)));
        Self { states: input.states + 1, finals: vec![(end + 1, None)], ..input }
    }

    /// An automaton for the strings that start with `words`, with one path for each.
    pub fn starting_with(index: &Index, words: &[Text]) -> Self {
        let mut input = Self::going_on(index, words);
        input.finals.push((words.len() as State, None));
        input
    }

    /// An automaton that reads `words`, and can leave for a last state that reads anything. It leaves on
    /// any one of `words`, or on any word after them.
    pub fn leaving(index: &Index, words: &[Text]) -> Self {
        let mut input = Self::going_on(index, words);
        input.arcs.extend(
            Self::string(index, words)
                .arcs
                .into_iter()
                .map(|arc| Arc { to: words.len() as State + 1, ..arc }),
        );
        input
    }

    /// An automaton for the strings that contain `words`, with one path for each (Knuth, Morris and Pratt 1977).
    pub fn containing(index: &Index, words: &[Text], budget: &Budget) -> Result<Self> {
        let Some(symbols) =
            words.iter().map(|word| index.alphabet.number(word).map(Symbol)).collect::<Option<Vec<_>>>()
        else {
            return Ok(Self::string(index, words));
        };
        Self::allow_complete(index, words.len() + 1, budget)?;
        // For each state, the words that do not lead back to the start.
        let (mut onward, mut fallback): (Vec<FxHashMap<Symbol, State>>, usize) = (Vec::new(), 0);
        for (symbol, at) in symbols.into_iter().zip(0..) {
            let mut own = onward.get(fallback).cloned().unwrap_or_default();
            fallback = own.insert(symbol, at + 1).unwrap_or(0) as usize;
            onward.push(own);
        }
        let last = words.len() as State;
        let target = |from: State, word| {
            onward.get(from as usize).map_or(last, |own| own.get(&word).copied().unwrap_or(0))
        };
        let arcs = (0..=last).flat_map(|from| index.grammar.terminals().map(move |(word, _)| (from, word)));
        Ok(Self::unweighted(index, last, arcs.map(|(from, word)| (from, word, target(from, word)))))
    }

    /// Refuses an automaton with an arc for every state and word, unless its arcs and their items fit in memory.
    fn allow_complete(index: &Index, states: usize, budget: &Budget) -> Result<()> {
        let arcs = states as u64 * index.grammar.terminals().count() as u64;
        budget.scratch(|| budget.hold(arcs * (size_of::<Arc>() as u64 + PackedForest::ITEM_BYTES)))
    }

    /// An automaton for the strings that this one rejects. `None` unless this one is deterministic and unweighted.
    pub fn complement(&self, index: &Index, budget: &Budget) -> Result<Option<Self>> {
        let ends = self.initials.iter().chain(&self.finals).map(|end| end.1);
        let mut labels = self.arcs.iter().map(|arc| arc.label).chain(ends).flatten();
        let targets: FxHashMap<(State, Symbol), State> =
            self.arcs.iter().filter_map(|arc| Some(((arc.from, arc.word?), arc.to))).collect();
        let finals: FxHashSet<State> = self.finals.iter().map(|end| end.0).collect();
        let is_deterministic =
            self.initials.len() == 1 && targets.len() == self.arcs.len() && finals.len() == self.finals.len();
        if !is_deterministic || !labels.all(|label| self.weights.is_one(label)) {
            return Ok(None);
        }
        Self::allow_complete(index, self.states + 1, budget)?;
        let sink = self.states as State;
        let arcs = (0..=sink).flat_map(|from| index.grammar.terminals().map(move |(word, _)| (from, word)));
        let arcs = arcs.map(|(from, word)| (from, word, targets.get(&(from, word)).copied().unwrap_or(sink)));
        Ok(Some(Self {
            initials: vec![(self.initials[0].0, None)],
            finals: (0..=sink).filter(|state| !finals.contains(state)).map(|state| (state, None)).collect(),
            ..Self::unweighted(index, sink, arcs)
        }))
    }

    /// An automaton of one state that accepts every string with weight one.
    pub fn anything(index: &Index) -> Self {
        Self::unweighted(index, 0, index.grammar.terminals().map(|(word, _)| (0, word, 0)))
    }

    /// An automaton of one state that accepts every string made of the words that this one reads.
    pub fn without_positions(&self) -> Self {
        let words: IndexSet<Symbol, FxBuildHasher> = self.arcs.iter().filter_map(|arc| arc.word).collect();
        let arcs =
            words.into_iter().map(|word| Arc { from: 0, to: 0, word: Some(word), label: None }).collect();
        let (initials, finals) = (vec![(0, None)], vec![(0, None)]);
        Self { states: 1, arcs, initials, finals, weights: self.weights.clone(), firsts: self.firsts }
    }

    /// The input side of `automaton`. For the `original` construction of 1961, ε-arcs are left out.
    pub fn automaton(index: &Index, automaton: &Automaton, original: bool) -> Result<Self> {
        let weights = index.weights.followed_by(automaton.numbers(index.weights.semiring)?);
        let first_arc = index.weights.label_count() as Label;
        let first_initial = first_arc + automaton.arcs.len() as Label;
        let first_final = first_initial + automaton.initials.len() as Label;
        let present = |first: Label| (first..).map(|label| (!weights.is_zero(label)).then_some(label));
        let arcs = automaton.arcs.iter().zip(present(first_arc)).filter_map(|(arc, label)| {
            let word = match &arc.input {
                Some(word) => Some(Symbol(index.alphabet.number(word)?)),
                None if original => return None,
                None => None,
            };
            Some(Arc { from: arc.from, to: arc.to, word, label: Some(label?) })
        });
        let [initials, finals] = [(&automaton.initials, first_initial), (&automaton.finals, first_final)]
            .map(|(ends, first)| {
                ends.iter()
                    .zip(present(first))
                    .filter_map(|(end, label)| Some((end.state, Some(label?))))
                    .collect()
            });
        let (states, arcs) = (automaton.states.len(), arcs.collect());
        Ok(Self { states, arcs, initials, finals, weights, firsts: [first_arc, first_initial, first_final] })
    }

    /// Keeps only the paths whose output is `words`. This input must have been made from `automaton`. Labels keep
    /// their meaning, and each state gets a copy for every position in `words` at which it can be reached.
    pub fn writing(&self, automaton: &Automaton, words: &[Text], budget: &Budget) -> Result<Self> {
        let leaving = Lists::collect(self.states, self.arcs.iter().map(|&arc| (arc.from, arc)));
        let mut pairs: IndexSet<(State, usize), FxBuildHasher> = IndexSet::default();
        let initials = self
            .initials
            .iter()
            .map(|&(state, label)| (pairs.insert_full((state, 0)).0 as State, label))
            .collect();
        let (mut arcs, mut from) = (Vec::new(), 0);
        while let Some(&(state, at)) = pairs.get_index(from) {
            budget.work(leaving.of(state).len())?;
            for arc in leaving.of(state) {
                let output =
                    arc.label.and_then(|label| automaton.arc(label - self.firsts[0]).output.as_ref());
                if output.is_none() || output == words.get(at) {
                    let to = pairs.insert_full((arc.to, at + usize::from(output.is_some()))).0;
                    budget.hold(100)?;
                    arcs.push(Arc { from: from as State, to: to as State, ..*arc });
                }
            }
            from += 1;
        }
        let at_end = |&(state, label)| Some((pairs.get_index_of(&(state, words.len()))? as State, label));
        let finals = self.finals.iter().filter_map(at_end).collect();
        Ok(Self {
            states: pairs.len(),
            arcs,
            initials,
            finals,
            weights: self.weights.clone(),
            firsts: self.firsts,
        })
    }

    /// The forest of the paths, and its goal if there is a path. Every state must be reachable.
    pub(crate) fn paths(&self) -> (Forest, Option<State>) {
        let goal = self.states as State;
        let starts = self.initials.iter().map(|&(state, label)| (state, Edge::new(label, &[])));
        let steps = self.arcs.iter().map(|arc| (arc.to, Edge::new(arc.label, &[arc.from])));
        let ends = self.finals.iter().map(|&(state, label)| (goal, Edge::new(label, &[state])));
        let forest = Forest::new(self.states + 1, &starts.chain(steps).chain(ends).collect::<Vec<_>>());
        (forest, (!self.finals.is_empty()).then_some(goal))
    }

    /// Keeps only the best path, as a chain of states. Every state must be reachable, and every arc must have a label.
    pub fn best_path(&self, budget: &Budget) -> Result<Self> {
        let (forest, goal) = self.paths();
        let best = goal.map(|goal| self.weights.ranking(&forest, goal, budget)?.get(&forest, 0, budget));
        let labels = best.transpose()?.flatten().unwrap_or_default();
        let [last, steps @ .., first] = &labels[..] else { return Ok(self.clone()) };
        let words: FxHashMap<_, _> = self.arcs.iter().map(|arc| (arc.label, arc.word)).collect();
        let arc = |(&label, from)| Arc { from, to: from + 1, word: words[&Some(label)], label: Some(label) };
        Ok(Self {
            states: steps.len() + 1,
            arcs: steps.iter().rev().zip(0..).map(arc).collect(),
            initials: vec![(0, Some(*first))],
            finals: vec![(steps.len() as State, Some(*last))],
            weights: self.weights.clone(),
            firsts: self.firsts,
        })
    }

    /// Keeps only the paths that have an ε-arc. Each state gets a copy for use after an ε-arc has been passed.
    #[cfg(feature = "workbench")]
    pub fn with_empty_arc(&self) -> Self {
        let passed = self.states as State;
        let both = |arc: &Arc| {
            [
                Arc { to: arc.to + if arc.word.is_none() { passed } else { 0 }, ..*arc },
                Arc { from: arc.from + passed, to: arc.to + passed, ..*arc },
            ]
        };
        let finals = self.finals.iter().map(|&(state, label)| (state + passed, label)).collect();
        Self {
            states: 2 * self.states,
            arcs: self.arcs.iter().flat_map(both).collect(),
            finals,
            ..self.clone()
        }
    }

    /// The word that a label writes, if the label is an arc. This input must have been made from `automaton`.
    pub fn output(&self, automaton: &Automaton, label: Label) -> Option<Text> {
        let Labelled::Arc(id) = self.meaning(label) else { return None };
        automaton.arc(id).output.clone()
    }

    pub(crate) fn meaning(&self, label: Label) -> Labelled {
        match self.firsts {
            [_, _, first] if label >= first => Labelled::Final(label - first),
            [_, first, _] if label >= first => Labelled::Initial(label - first),
            [first, _, _] if label >= first => Labelled::Arc(label - first),
            _ => Labelled::Rule(label),
        }
    }

    pub(crate) fn label(&self, meaning: Labelled) -> Label {
        match meaning {
            Labelled::Rule(id) => id,
            Labelled::Arc(id) => self.firsts[0] + id,
            Labelled::Initial(id) => self.firsts[1] + id,
            Labelled::Final(id) => self.firsts[2] + id,
        }
    }

    /// The derivation and the path that a derivation in the forest stands for, given its labels.
    pub fn pair(&self, labels: &[Label]) -> (Vec<RuleId>, Path) {
        let (mut rules, mut path) = (Vec::new(), Path::default());
        for &label in labels {
            match self.meaning(label) {
                Labelled::Rule(id) => rules.push(id),
                Labelled::Arc(id) => path.arcs.push(id),
                Labelled::Initial(id) => path.initial = id,
                Labelled::Final(id) => path.last = id,
            }
        }
        (rules, path)
    }
}
