//! FIRST, FOLLOW and the canonical LR(1) states, by repeating their definitions until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use crate::Grammar;
use crate::model::{RuleId, Symbol};

pub type Set = BTreeSet<Option<Symbol>>;
/// A rule and the place of its dot. `None` is the added rule.
pub type Item = (Option<RuleId>, usize);
pub type State = BTreeMap<Item, Set>;

pub struct Naive<'a> {
    grammar: &'a Grammar,
    /// Each symbol's FIRST, and whether it is nullable.
    first: Vec<(Set, bool)>,
    pub follow: Vec<Set>,
}

impl<'a> Naive<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let own = |symbol| (Set::from_iter(grammar.is_terminal(symbol).then_some(Some(symbol))), false);
        let follow =
            grammar.symbols().map(|symbol| Set::from_iter((symbol == grammar.start).then_some(None)));
        let mut naive =
            Self { grammar, first: grammar.symbols().map(own).collect(), follow: follow.collect() };
        loop {
            let before = (naive.first.clone(), naive.follow.clone());
            for rule in grammar.rules.iter() {
                let (first, is_nullable) = naive.first(&rule.body);
                naive.first[rule.head.index()].0.extend(first);
                naive.first[rule.head.index()].1 |= is_nullable;
                for (at, symbol) in rule.body.iter().enumerate() {
                    let after = naive.first_before(&rule.body[at + 1..], &naive.follow[rule.head.index()]);
                    naive.follow[symbol.index()].extend(after);
                }
            }
            if before.0 == naive.first && before.1 == naive.follow {
                return naive;
            }
        }
    }

    pub fn first(&self, symbols: &[Symbol]) -> (Set, bool) {
        let mut all = Set::new();
        let is_nullable = symbols.iter().all(|symbol| {
            all.extend(&self.first[symbol.index()].0);
            self.first[symbol.index()].1
        });
        (all, is_nullable)
    }

    pub fn first_before(&self, symbols: &[Symbol], then: &Set) -> Set {
        let (first, is_nullable) = self.first(symbols);
        if is_nullable { &first | then } else { first }
    }

    pub fn rest(&self, (rule, dot): Item) -> &[Symbol] {
        &rule.map_or(std::slice::from_ref(&self.grammar.start), |id| &self.grammar.rule(id).body)[dot..]
    }

    fn closure(&self, mut state: State) -> State {
        loop {
            let before = state.clone();
            for (&item, lookaheads) in &before {
                let Some((&next, rest)) = self.rest(item).split_first() else { continue };
                for (id, _) in self.grammar.numbered_rules().filter(|(_, rule)| rule.head == next) {
                    state.entry((Some(id), 0)).or_default().extend(self.first_before(rest, lookaheads));
                }
            }
            if state == before {
                return state;
            }
        }
    }

    pub fn goto(&self, state: &State, symbol: Symbol) -> State {
        let passing = state.iter().filter(|(item, _)| self.rest(**item).first() == Some(&symbol));
        self.closure(
            passing.map(|(&(rule, dot), lookaheads)| ((rule, dot + 1), lookaheads.clone())).collect(),
        )
    }

    pub fn initial(&self) -> State {
        self.closure([((None, 0), [None].into())].into())
    }

    pub fn canonical(&self) -> BTreeSet<State> {
        let (mut states, mut todo) = (BTreeSet::new(), vec![self.initial()]);
        while let Some(state) = todo.pop() {
            if !state.is_empty() && states.insert(state.clone()) {
                todo.extend(self.grammar.symbols().map(|symbol| self.goto(&state, symbol)));
            }
        }
        states
    }
}
