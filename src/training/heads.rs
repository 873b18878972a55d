//! Which parameters compete for one choice, in each kind of model.
//!
//! Parameters of different heads never apply at the same point of a derivation. So if each head's weights sum to one,
//! the weights of all strings sum to at most one.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Form, Level, Marking, Model, Pushdown};

/// The indices of each head's parameters.
#[derive(Debug, Default)]
pub(super) struct Heads {
    members: Vec<Vec<usize>>,
    parameters: usize,
}

/// What a parameter needs of a stack: the symbols on top, and whether more may lie under them.
type Top<'a, S> = (&'a [S], bool);

/// Keys for parameters that each need a state and a stack. A key has the state, and as much of the stack as all the
/// parameters of that state look at.
fn by_stack<'a, K: Copy + Eq + Hash, S>(needs: Vec<(K, Top<'a, S>)>) -> Vec<(K, &'a [S])> {
    let mut depths = FxHashMap::default();
    for &(state, (top, _)) in needs.iter().filter(|(_, (_, has_rest))| *has_rest) {
        depths.entry(state).and_modify(|depth| *depth = top.len().min(*depth)).or_insert(top.len());
    }
    let key = |(state, (top, _)): (K, Top<'a, S>)| {
        (state, &top[..depths.get(&state).map_or(top.len(), |&depth| top.len().min(depth))])
    };
    needs.into_iter().map(key).collect()
}

/// The keys of an automaton's parameters in their order, given those of its transitions and then its final states.
/// The initial states share the key `None`.
fn with_initials<K>(keys: Vec<K>, transitions: usize, initials: usize) -> Vec<Option<K>> {
    let mut keys: Vec<_> = keys.into_iter().map(Some).collect();
    keys.splice(transitions..transitions, (0..initials).map(|_| None));
    keys
}

impl Heads {
    pub fn new(model: &Model) -> Self {
        let mut heads = Self::default();
        match model {
            Model::Grammar(grammar) => heads.add(grammar.rules.iter().map(|rule| rule.head)),
            Model::Automaton(own) => {
                let states =
                    own.arcs.iter().map(|arc| arc.from).chain(own.finals.iter().map(|end| end.state));
                heads.add(with_initials(states.collect(), own.arcs.len(), own.initials.len()));
            }
            Model::Pushdown(machine) => heads.add_pushdown(machine, &[]),
            Model::TreeAdjoining(model) => heads.add_tree_adjoining(&model.form),
        }
        heads
    }

    /// Adds the next parameters, one for each key. Those with equal keys have one head.
    fn add<K: Eq + Hash>(&mut self, keys: impl IntoIterator<Item = K>) {
        let mut members: IndexMap<K, Vec<usize>, FxBuildHasher> = IndexMap::default();
        for key in keys {
            members.entry(key).or_default().push(self.parameters);
            self.parameters += 1;
        }
        self.members.extend(members.into_values());
    }

    fn add_pushdown(&mut self, machine: &Pushdown, markings: &[Marking]) {
        let steps = (machine.transitions.iter().enumerate())
            .map(|(at, each)| ((each.from, markings.get(at).map(|own| &own.label)), (&each.pop[..], true)));
        let ends = (machine.finals.iter())
            .map(|end| ((end.state, None), (end.stack.as_deref().unwrap_or_default(), end.stack.is_none())));
        let keys = by_stack(steps.chain(ends).collect());
        self.add(with_initials(keys, machine.transitions.len(), machine.initials.len()));
    }

    /// A controllee has `markings`. The controller has chosen the label, so only rules with one label compete.
    fn add_level(&mut self, level: &Level, markings: &[Marking]) {
        match level {
            Level::Grammar(grammar) => self.add(
                (grammar.rules.iter().enumerate())
                    .map(|(at, rule)| (rule.head, markings.get(at).map(|own| &own.label))),
            ),
            Level::Pushdown(machine) => self.add_pushdown(machine, markings),
        }
    }

    fn add_tree_adjoining(&mut self, form: &Form) {
        match form {
            Form::TwoLevel(model) => {
                self.add_level(&model.controller, &[]);
                self.add_level(&model.controllee, &model.markings);
            }
            Form::Tag(tag) => self.add(tag.trees.iter().map(|tree| (tree.label(0), tree.foot().is_some()))),
            Form::Lig(lig) => {
                let needs = lig.rules.iter().map(|rule| (&rule.head, (&rule.pop.top[..], rule.pop.has_rest)));
                self.add(by_stack(needs.collect()));
            }
            Form::Epda(machine) => {
                // A run ends when no stack is left, and then no transition applies.
                let steps = (machine.transitions.iter())
                    .map(|each| ((each.from, false), (&each.pop.top[..], each.pop.has_rest)));
                let ends = machine.finals.iter().map(|end| ((end.state, true), (&[][..], false)));
                let keys = by_stack(steps.chain(ends).collect());
                self.add(with_initials(keys, machine.transitions.len(), machine.initials.len()));
            }
        }
    }

    /// Each count divided by the total for its head. A head without counts takes the proportions of `earlier`, or
    /// equal shares if those have no finite total.
    pub fn shares(&self, counts: &[f64], earlier: &[f64]) -> Vec<f64> {
        let mut shares = vec![0.0; self.parameters];
        for members in &self.members {
            let total = |all: &[f64]| members.iter().map(|&index| all[index]).sum::<f64>();
            let mut sources = [counts, earlier].into_iter().map(|all| (all, total(all)));
            let source = sources.find(|(_, total)| total.is_finite() && *total > 0.0);
            for &index in members {
                shares[index] = source.map_or(1.0 / members.len() as f64, |(all, total)| all[index] / total);
            }
        }
        shares
    }
}
