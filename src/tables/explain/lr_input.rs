//! A shortest input that takes an LR parser to a state, with a lookahead that can really come next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Reached, pairs};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::Symbol;
use crate::tables::automaton::Automaton;
use crate::tables::search::Search;
use crate::tables::sets::{Item, Lookahead};
use crate::tables::shortest::Shortest;
use crate::tables::table::{Action, StateId};

/// The last step of the cheapest way to a state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    cost: u64,
    from: StateId,
    /// The number of transitions on the whole way.
    pub depth: u32,
}

/// The ways into each state that some input takes.
#[derive(Debug)]
pub(super) struct Paths {
    pub arrivals: Vec<Option<Arrival>>,
    pub predecessors: Lists<StateId>,
}

impl Paths {
    pub fn new(automaton: &Automaton, shortest: &Shortest, budget: &Budget) -> Result<Self> {
        budget.hold(64 * automaton.states() as u64)?;
        let (mut arrivals, mut edges) = (vec![None::<Arrival>; automaton.states()], Vec::new());
        arrivals[0] = Some(Arrival { cost: 0, from: 0, depth: 0 });
        let mut frontier = BinaryHeap::from([Reverse((0u64, 0, 0))]);
        while let Some(Reverse((so_far, depth, from))) = frontier.pop() {
            if arrivals[from as usize].is_some_and(|best| best.cost < so_far) {
                continue;
            }
            let count = automaton.targets(from).len();
            budget.work(50 + 20 * count).and(budget.reserve(&mut edges, count))?;
            for (symbol, to) in automaton.transitions(from) {
                let Some(cost) = shortest.cost(&[symbol]).map(|cost| so_far.saturating_add(cost)) else {
                    continue;
                };
                edges.push((to, from));
                if arrivals[to as usize].is_none_or(|best| cost < best.cost) {
                    arrivals[to as usize] = Some(Arrival { cost, from, depth: depth + 1 });
                    frontier.push(Reverse((cost, depth + 1, to)));
                }
            }
        }
        Ok(Self { predecessors: Lists::new(arrivals.len(), &edges), arrivals })
    }

    /// The states on the cheapest way to a state that some input reaches, from state 0 to that one.
    pub fn stack(&self, to: StateId) -> Vec<StateId> {
        let back =
            |&state: &StateId| self.arrivals[state as usize].filter(|_| state != 0).map(|way| way.from);
        let mut states: Vec<StateId> = std::iter::successors(Some(to), back).collect();
        states.reverse();
        states
    }
}

/// An item that the lookahead has yet to be shown to follow. `None` once that is shown.
type Debt = Option<Item>;

impl Automaton {
    pub(super) fn symbols(&self, stack: &[StateId]) -> Vec<Symbol> {
        stack.iter().filter_map(|&state| self.entered_by(state)).collect()
    }

    fn debt(&self, action: Action) -> Debt {
        if let Action::Reduce(rule) = action { Some(self.sets.last_item(rule)) } else { None }
    }

    /// The debts that can take the place of an item with its dot at the start, one for each item that predicts it.
    fn passed_up(
        &self,
        state: StateId,
        item: Item,
        lookahead: Lookahead,
        budget: &Budget,
    ) -> Result<Vec<Debt>> {
        let sets = &self.sets;
        let Some(after) = sets.head(item).and_then(|head| self.goto(state, head)) else {
            return Ok(Vec::from_iter(lookahead.is_none().then_some(None)));
        };
        let parents = &self.core(after).kernel;
        budget.work(parents.iter().map(|&parent| 10 + sets.leading(sets.rest(parent)).len()).sum())?;
        if parents.iter().any(|&parent| sets.begins(sets.rest(parent), lookahead)) {
            return Ok(vec![None]);
        }
        Ok(parents.iter().filter(|&&parent| sets.vanishes(parent)).map(|parent| Some(parent - 1)).collect())
    }

    /// Whether the lookahead can be read after `action` is taken on this stack.
    fn is_viable(
        &self,
        stack: &[StateId],
        action: Action,
        lookahead: Lookahead,
        budget: &Budget,
    ) -> Result<bool> {
        let (mut todo, mut seen) = (vec![(stack.len() - 1, self.debt(action))], FxHashSet::default());
        while let Some((height, debt)) = todo.pop() {
            let Some(item) = debt else { return Ok(true) };
            let height = height - self.sets.dot(item);
            if seen.insert((height, self.sets.head(item))) {
                let debts = self.passed_up(stack[height], item, lookahead, budget)?;
                todo.extend(debts.into_iter().map(|debt| (height, debt)));
            }
        }
        Ok(false)
    }
}

/// The cheapest stack that ends in `state` and pays both debts of one pair. The search walks back from the state.
fn paying(
    automaton: &Automaton,
    shortest: &Shortest,
    paths: &Paths,
    state: StateId,
    lookahead: Lookahead,
    debts: impl Iterator<Item = [Debt; 2]>,
    budget: &Budget,
) -> Result<Option<Vec<StateId>>> {
    let distance = |state: StateId| paths.arrivals[state as usize].map_or(u64::MAX, |way| way.cost);
    // An edge holds the state that it leaves behind, if it leaves one.
    let mut search = Search::new(budget);
    for debts in debts {
        search.offer(None, None, (state, debts), 0, distance(state))?;
    }
    while let Some((visit, (state, debts))) = search.visit() {
        if debts == [None; 2] {
            let passed = search.path(visit).into_iter().rev().flatten();
            return Ok(Some(paths.stack(state).into_iter().chain(passed).collect()));
        }
        let at_start = |side: usize| Some((side, debts[side].filter(|&item| automaton.sets.dot(item) == 0)?));
        if let Some((side, item)) = at_start(0).or(at_start(1)) {
            for debt in automaton.passed_up(state, item, lookahead, budget)? {
                let other = debts[1 - side];
                search.offer(
                    Some(visit),
                    None,
                    (state, [debt.min(other), debt.max(other)]),
                    0,
                    distance(state),
                )?;
            }
        } else if let Some(cost) = shortest.cost(automaton.entered_by(state).as_slice()) {
            let debts = debts.map(|debt| debt.map(|item| item - 1));
            for &from in paths.predecessors.of(state) {
                search.offer(Some(visit), Some(state), (from, debts), cost, distance(from))?;
            }
        }
    }
    Ok(None)
}

pub(super) fn reach(
    automaton: &Automaton,
    shortest: &Shortest,
    paths: &Paths,
    state: StateId,
    lookahead: Lookahead,
    actions: &[Action],
    budget: &Budget,
) -> Result<Option<Reached>> {
    if paths.arrivals[state as usize].is_none() {
        return Ok(None);
    }
    let (debts, mut stack) = (Vec::from_iter(actions.iter().map(|&action| automaton.debt(action))), None);
    if automaton.slot(state, 0).is_some() {
        stack = paying(automaton, shortest, paths, state, lookahead, pairs(&debts), budget)?;
        if stack.is_none() {
            let each = debts.iter().map(|&debt| [None, debt]);
            stack = paying(automaton, shortest, paths, state, lookahead, each, budget)?;
        }
    }
    let stack = stack.unwrap_or_else(|| paths.stack(state));
    let (symbols, mut moves, mut viable) = (automaton.symbols(&stack), Vec::new(), Vec::new());
    shortest.derive(&automaton.sets, &symbols, true, &mut moves, budget)?;
    for &action in actions {
        viable.extend(automaton.is_viable(&stack, action, lookahead, budget)?.then_some(action));
    }
    Ok(Some((moves, symbols, viable)))
}
