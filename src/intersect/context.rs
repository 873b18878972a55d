//! Filters that skip items which the words beside them rule out. They never change a sum.
//!
//! These are FIRST and FOLLOW, asked the other way round: given the words that can come next, which
//! symbols can start here, and which can end here. With them `S -> a S | a` takes linear time.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::{Grammar, Rule, Symbol};

fn starts(symbol: Symbol) -> u32 {
    2 * symbol.0
}

fn ends(symbol: Symbol) -> u32 {
    2 * symbol.0 + 1
}

/// What "X can start here" and "X can end here" imply, reading the rules in one direction.
#[derive(Clone, Debug)]
pub struct FirstFollow {
    implies: Lists<u32>,
    /// The facts that hold at every state: the head of an ε-rule can start anywhere.
    always: Vec<u32>,
    start: Symbol,
}

impl FirstFollow {
    pub fn new<'a>(grammar: &Grammar, rules: impl Iterator<Item = &'a Rule>, mirrored: bool) -> Self {
        let (mut implies, mut always) = (Vec::with_capacity(3 * grammar.rules.len()), Vec::new());
        let words: FixedBitSet = grammar.terminals().map(|(word, _)| word.index()).collect();
        for rule in rules {
            let (body, length) = (&rule.body[..], rule.body.len());
            let at = |i: usize| body[if mirrored { length - 1 - i } else { i }];
            if length == 0 {
                always.push(starts(rule.head));
                continue;
            }
            implies.push((starts(at(0)), starts(rule.head)));
            // Nobody asks whether a word can end.
            for i in (0..length).filter(|&i| !words.contains(at(i).index())) {
                implies.push((if i + 1 < length { starts(at(i + 1)) } else { ends(rule.head) }, ends(at(i))));
            }
        }
        Self {
            implies: Lists::new(2 * grammar.names.len(), &implies).without_repeats(),
            always,
            start: grammar.start,
        }
    }

    /// The context of a state that has `words` next to it. `at_end` says whether a path can stop there.
    pub fn context(&self, words: impl IntoIterator<Item = Symbol>, at_end: bool) -> Context {
        let given = words.into_iter().map(starts).chain(at_end.then(|| ends(self.start)));
        Context(self.implies.reachable(given.chain(self.always.iter().copied())).into())
    }

    /// The [`Self::context`] of each state. States with the same words and the same `at_end` share one context.
    pub fn contexts(
        &self,
        states: impl Iterator<Item = (Vec<Symbol>, bool)>,
        budget: &Budget,
    ) -> Result<Vec<Context>> {
        let mut known: FxHashMap<(Vec<Symbol>, bool), Context> = FxHashMap::default();
        let context = |(mut words, at_end): (Vec<Symbol>, bool)| {
            words.sort_unstable();
            words.dedup();
            let key = (words, at_end);
            if let Some(context) = known.get(&key) {
                return Ok(context.clone());
            }
            let context = self.context(key.0.iter().copied(), at_end);
            budget.work(context.0.count_ones(..))?;
            budget.hold(context.0.len() as u64 / 8)?;
            Ok(known.entry(key).or_insert(context).clone())
        };
        states.map(context).collect()
    }
}

/// The symbols that can start and end at a state. It may allow too many, but never too few.
#[derive(Clone, Debug)]
pub struct Context(Arc<FixedBitSet>);

impl Context {
    /// The context that rules out none of a grammar's `symbols`.
    pub fn anything(symbols: usize) -> Self {
        let mut facts = FixedBitSet::with_capacity(2 * symbols);
        facts.insert_range(..);
        Self(facts.into())
    }

    /// The context that allows whatever either of the two allows.
    pub fn or(mut self, other: &Self) -> Self {
        Arc::make_mut(&mut self.0).union_with(&other.0);
        self
    }

    #[inline(always)]
    fn holds(&self, fact: u32) -> bool {
        self.0.as_slice()[(fact / usize::BITS) as usize] >> (fact % usize::BITS) & 1 == 1
    }

    #[inline(always)]
    pub fn can_start(&self, symbol: Symbol) -> bool {
        self.holds(starts(symbol))
    }

    #[inline(always)]
    pub fn can_end(&self, symbol: Symbol) -> bool {
        self.holds(ends(symbol))
    }
}
