//! Earley's item sets as a textbook has them, with each item's inside weight.
//!
//! The items are the nodes of a forest, so ε-rules and cycles are summed by the one solver.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item, Weights};
use crate::model::{Grammar, RuleId, Symbol, Text};
use crate::semiring::{Semiring, Value};

/// How an item was first made. Each index is a place in an item set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EarleyOperation {
    /// Predicted by this item of the same set. `None` for the start symbol's rules in the first set.
    Predict { by: Option<usize> },
    /// The dot of this item of the set before has passed a word.
    Scan { from: usize },
    /// The item `by` of the same set is complete, and moved the dot of the item `from` in the set of its origin.
    Complete { from: usize, by: usize },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarleyItem {
    pub rule: RuleId,
    pub dot: usize,
    pub origin: usize,
    pub operation: EarleyOperation,
    node: Item,
}

#[derive(Debug)]
pub struct EarleyChart {
    /// A set for each position from 0 to the length of the string, with its items in the order of their making.
    pub sets: Vec<Vec<EarleyItem>>,
    forest: Forest,
    goal: Option<Item>,
    weights: Weights,
}

struct Builder<'a> {
    sets: Vec<Vec<EarleyItem>>,
    /// The node of each item of the last set, by its rule, dot and origin.
    known: FxHashMap<(RuleId, usize, usize), Item>,
    nodes: Item,
    edges: Vec<(Item, Edge)>,
    budget: &'a Budget<'a>,
}

impl Builder<'_> {
    fn link(&mut self, node: Item, edge: Edge) -> Result<()> {
        self.budget.work(30).and(self.budget.reserve(&mut self.edges, 1))?;
        self.edges.push((node, edge));
        Ok(())
    }

    /// Adds a way to make an item of the last set.
    fn add(&mut self, key: (RuleId, usize, usize), operation: EarleyOperation, edge: Edge) -> Result<()> {
        let node = *self.known.entry(key).or_insert(self.nodes);
        if node == self.nodes {
            self.budget.hold(200)?;
            self.nodes += 1;
            let ((rule, dot, origin), last) = (key, self.sets.len() - 1);
            self.sets[last].push(EarleyItem { rule, dot, origin, operation, node });
        }
        self.link(node, edge)
    }

    /// Moves the dot of the item `from` in the set `origin` over a constituent: its node and its first complete item.
    fn complete(&mut self, origin: usize, from: usize, (node, by): (Item, usize)) -> Result<()> {
        let old = self.sets[origin][from];
        let edge = Edge::new(None, &[old.node, node]);
        self.add((old.rule, old.dot + 1, old.origin), EarleyOperation::Complete { from, by }, edge)
    }
}

impl EarleyChart {
    /// The item sets of `words`. A rule that weighs zero under `semiring` is left out.
    pub fn new(grammar: &Grammar, words: &[Text], semiring: Semiring, budget: &Budget) -> Result<Self> {
        let weights = Weights::new(semiring, grammar.numbers(semiring)?);
        let by_head = grammar.by_head((0..grammar.rules.len() as RuleId).filter(|&id| !weights.is_zero(id)));
        let mut chart =
            Builder { sets: Vec::new(), known: FxHashMap::default(), nodes: 0, edges: Vec::new(), budget };
        let predict = |chart: &mut Builder, head: Symbol, by: Option<usize>| {
            let here = chart.sets.len() - 1;
            let add =
                |&id| chart.add((id, 0, here), EarleyOperation::Predict { by }, Edge::new(Some(id), &[]));
            by_head.of(head.0).iter().try_for_each(add)
        };
        let next = |item: &EarleyItem| grammar.rule(item.rule).body.get(item.dot).copied();
        // For each set and nonterminal, the items whose dot is before that.
        let mut waiting = FxHashMap::<(usize, Symbol), Vec<usize>>::default();
        let mut goal = None;
        for here in 0..=words.len() {
            budget.work(50).and(budget.hold(50))?;
            chart.sets.push(Vec::new());
            chart.known.clear();
            if here == 0 {
                waiting.insert((0, grammar.start), Vec::new());
                predict(&mut chart, grammar.start, None)?;
            }
            for from in 0..here.checked_sub(1).map_or(0, |before| chart.sets[before].len()) {
                let old = chart.sets[here - 1][from];
                if next(&old).is_some_and(|symbol| grammar.name(symbol).word() == Some(&words[here - 1])) {
                    let key = (old.rule, old.dot + 1, old.origin);
                    chart.add(key, EarleyOperation::Scan { from }, Edge::new(None, &[old.node]))?;
                }
            }
            // The constituents that end here, by their origin and symbol. Each sums its complete items.
            let (mut constituents, mut at) = (FxHashMap::default(), 0);
            while let Some(&item) = chart.sets[here].get(at) {
                match next(&item) {
                    Some(symbol) if grammar.is_terminal(symbol) => {}
                    Some(symbol) => {
                        if !waiting.contains_key(&(here, symbol)) {
                            predict(&mut chart, symbol, Some(at))?;
                        }
                        waiting.entry((here, symbol)).or_default().push(at);
                        if let Some(&empty) = constituents.get(&(here, symbol)) {
                            chart.complete(here, at, empty)?;
                        }
                    }
                    None => {
                        let key = (item.origin, grammar.rule(item.rule).head);
                        let constituent = *constituents.entry(key).or_insert((chart.nodes, at));
                        if constituent.1 == at {
                            chart.nodes += 1;
                            let mut waiting = waiting.get(&key).into_iter().flatten();
                            waiting.try_for_each(|&from| chart.complete(item.origin, from, constituent))?;
                        }
                        chart.link(constituent.0, Edge::new(None, &[item.node]))?;
                    }
                }
                at += 1;
            }
            goal = constituents.get(&(0, grammar.start)).map(|constituent| constituent.0);
        }
        budget.hold((chart.edges.len() * size_of::<Edge>()) as u64)?;
        Ok(Self { forest: Forest::new(chart.nodes as usize, &chart.edges), sets: chart.sets, goal, weights })
    }

    pub fn accepts(&self) -> bool {
        self.goal.is_some()
    }

    /// The inside weight of each item of each set: its rule's weight, times the total weight with which the symbols
    /// before its dot derive the words from its origin to its set.
    pub fn weights(&self, budget: &Budget) -> Result<Vec<Vec<Value>>> {
        let nodes: Vec<Item> = self.sets.iter().flatten().map(|item| item.node).collect();
        let sums =
            if nodes.is_empty() { Vec::new() } else { self.weights.sums(&self.forest, &nodes, budget)? };
        let mut sums = sums.into_iter();
        Ok(self.sets.iter().map(|set| sums.by_ref().take(set.len()).collect()).collect())
    }

    /// The sum of the start symbol's complete items over the whole string, which is the stringsum.
    pub fn total(&self, budget: &Budget) -> Result<Value> {
        self.weights.total(&self.forest, self.goal, budget)
    }
}
