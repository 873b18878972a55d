//! What the transforms that compute weights have in common.

use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::trim;
use crate::budget::{Budget, Limit};
use crate::error::{Place, Result};
use crate::forest::{Edge, Forest, Item, Weights};
use crate::graph::Lists;
use crate::model::{Body, Builder, Grammar, Name, Rule, RuleId, Symbol};
use crate::semiring::{Arithmetic, Number, Semiring};

/// A weight. `None` is the semiring's one.
pub(crate) type Factor = Option<Number>;

/// A head and a right side.
type Sides = (Symbol, Body);

/// A grammar under construction from `source`, in which equal rules are added together.
pub(crate) struct Draft<'a> {
    /// The useful rules of the grammar that was given, with their weights as the semiring reads them.
    pub source: Grammar,
    pub arithmetic: &'a Arithmetic<'a>,
    pub start: Symbol,
    weights: Weights,
    /// The names of the symbols of `source`, then those of the added symbols.
    names: Vec<Name>,
    rules: IndexMap<Sides, (Factor, Option<Place>), FxBuildHasher>,
}

/// The useful rules of `grammar` with their weights as `semiring` reads them, in a grammar that declares
/// `semiring`.
pub(super) fn read_in(grammar: &Grammar, semiring: Semiring, budget: &Budget) -> Result<Grammar> {
    if grammar.rules.iter().all(|rule| rule.weight.is_none()) {
        return trim(&Grammar { semiring: Some(semiring), ..grammar.clone() }, budget);
    }
    let numbers = grammar.numbers(semiring)?;
    let present =
        grammar.rules.iter().zip(numbers).filter(|(_, n)| !n.as_ref().is_some_and(|n| semiring.is_zero(n)));
    let rules = present.map(|(rule, number)| Rule { weight: number.map(Into::into), ..rule.clone() });
    trim(&Grammar { rules: Arc::new(rules.collect()), semiring: Some(semiring), ..grammar.clone() }, budget)
}

impl<'a> Draft<'a> {
    pub fn new(grammar: &Grammar, arithmetic: &'a Arithmetic) -> Result<Self> {
        let source = read_in(grammar, arithmetic.semiring, arithmetic.budget)?;
        Ok(Self {
            arithmetic,
            weights: Weights::new(arithmetic.semiring, source.numbers(arithmetic.semiring)?),
            start: source.start,
            names: source.names.to_vec(),
            rules: IndexMap::with_capacity_and_hasher(source.rules.len(), FxBuildHasher),
            source,
        })
    }

    pub fn weight(&self, id: RuleId) -> Factor {
        self.weights.number(id).cloned()
    }

    /// The sums of `roots` in a forest whose labels are rules of `source`.
    pub fn solve(&self, forest: &Forest, roots: &[Item]) -> Result<Vec<Factor>> {
        self.weights.written_sums(forest, roots, self.arithmetic)
    }

    /// For each symbol, the total weight of its derivations that use only `rules`, if it has any.
    /// Every nonterminal on the right sides of `rules` must have such a derivation.
    pub fn totals(&self, rules: impl Iterator<Item = RuleId>) -> Result<Vec<Option<Factor>>> {
        let grammar = &self.source;
        let (mut items, mut edges, mut heads) = (grammar.names.len() as Item, Vec::new(), Vec::new());
        for id in rules {
            let rule = grammar.rule(id);
            let mut tails: Vec<Item> =
                rule.body.iter().filter(|&&s| !grammar.is_terminal(s)).map(|s| s.0).collect();
            while tails.len() > 2 {
                edges.push((items, Edge::new(None, &tails.split_off(tails.len() - 2))));
                tails.push(items);
                items += 1;
            }
            edges.push((rule.head.0, Edge::new(Some(id), &tails)));
            heads.push(rule.head.0);
        }
        heads.sort_unstable();
        heads.dedup();
        let mut totals = vec![None; grammar.names.len()];
        for (&head, total) in heads.iter().zip(self.solve(&Forest::new(items as usize, &edges), &heads)?) {
            totals[head as usize] = Some(total);
        }
        Ok(totals)
    }

    pub fn add_symbol(&mut self, hint: String) -> Symbol {
        self.names.push(Name::Added(hint.into()));
        Symbol(self.names.len() as u32 - 1)
    }

    pub fn add(
        &mut self,
        head: Symbol,
        body: impl Into<Body>,
        weight: Factor,
        place: Option<Place>,
    ) -> Result<()> {
        let (budget, body) = (self.arithmetic.budget, body.into());
        budget.allow(Limit::Rules, self.rules.len() as u64)?;
        budget.work(4 + body.len())?;
        match self.rules.entry((head, body)) {
            Entry::Occupied(mut entry) => {
                entry.get_mut().0 = self.arithmetic.plus(&entry.get().0, &weight)?
            }
            Entry::Vacant(entry) => {
                budget.hold(
                    200 + 4 * entry.key().1.len() as u64
                        + weight.as_ref().map_or(0, |w| w.bits().min(1 << 20) / 8),
                )?;
                entry.insert((weight, place));
            }
        }
        Ok(())
    }

    /// The finished grammar: its useful rules, grouped by head, with the start symbol's first.
    pub fn finish(self) -> Result<Grammar> {
        let Self { source, start, names, rules, arithmetic, .. } = self;
        let heads =
            rules.keys().zip(0..).map(|(&(head, _), at)| (if head == start { 0 } else { head.0 + 1 }, at));
        let by_head = Lists::<usize>::collect(names.len() + 1, heads);
        let mut out =
            Builder::renumbering(start, |symbol: Symbol| names[symbol.index()].clone(), arithmetic.budget);
        out.reserve(rules.len());
        let order = (0..by_head.keys() as u32).flat_map(|head| by_head.of(head));
        for ((head, body), (weight, place)) in order.filter_map(|&at| rules.get_index(at)) {
            out.add(*head, body.iter().copied(), weight.clone().map(Into::into), *place)?;
        }
        let grammar = out.finish_from(&source, Some(arithmetic.semiring));
        if grammar.useful_rules().len() == grammar.rules.len() {
            Ok(grammar)
        } else {
            trim(&grammar, arithmetic.budget)
        }
    }
}
