//! The search for an ambiguity at an LR conflict.
//!
//! Two parsers start in the conflict's state and take different actions. Then they shift the same symbols, which may
//! be nonterminals, until their stacks are equal again. What lies under the conflict's state is chosen only when a
//! reduction needs it.

use smallvec::{SmallVec, smallvec};

use super::lr_input::Paths;
use super::{Fork, pairs};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{RuleId, Symbol};
use crate::tables::automaton::Automaton;
use crate::tables::bits;
use crate::tables::search::{Search, Visit};
use crate::tables::sets::Lookahead;
use crate::tables::shortest::{Move, Shortest};
use crate::tables::table::{Action, StateId};

/// The extra cost of shifting a symbol that no kernel item waits for. Most ambiguities need few such shifts.
const DESCENT: u64 = 3;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Turn {
    /// The first parser reduces, or shifts a symbol that a kernel item waits for.
    Lead,
    /// The first parser shifts any other symbol.
    Descend,
    /// The second parser reduces until it can shift this symbol too, or accept.
    Follow(Option<Symbol>),
    /// The second parser reduces until its stack is the first one's.
    Join,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Parsers {
    /// The known part of each stack. Both start with the same state.
    stacks: [SmallVec<[StateId; 8]>; 2],
    /// The action of the conflict that each parser has yet to take.
    owed: [Option<Action>; 2],
    /// Whether both have shifted the conflict's lookahead.
    is_past: bool,
    turn: Turn,
}

#[derive(Clone, Copy)]
enum Edge {
    Start([Action; 2]),
    /// A state is put under both stacks, which had this one at the bottom.
    Under(StateId),
    Reduce(usize, RuleId),
    Shift(usize, Symbol),
    Pass,
}

struct Finder<'a> {
    automaton: &'a Automaton,
    shortest: &'a Shortest,
    paths: &'a Paths,
    lookahead: Lookahead,
    search: Search<'a, Parsers, Edge>,
    budget: &'a Budget<'a>,
}

pub(super) fn find(
    automaton: &Automaton,
    shortest: &Shortest,
    paths: &Paths,
    state: StateId,
    lookahead: Lookahead,
    actions: &[Action],
    budget: &Budget,
) -> Result<Option<Fork>> {
    let mut finder = Finder { automaton, shortest, paths, lookahead, search: Search::new(budget), budget };
    for actions in pairs(actions) {
        let stacks = [smallvec![state], smallvec![state]];
        let parsers = Parsers { stacks, owed: actions.map(Some), is_past: false, turn: Turn::Lead };
        finder.offer(None, Edge::Start(actions), parsers, 0)?;
    }
    while let Some((visit, parsers)) = finder.search.visit() {
        let next = (!parsers.is_past).then_some(lookahead);
        match parsers.turn {
            Turn::Lead => finder.reduce(visit, &parsers, 0, next).and(finder.lead(visit, &parsers))?,
            Turn::Descend => finder.lead(visit, &parsers)?,
            Turn::Follow(next) => {
                finder.reduce(visit, &parsers, 1, Some(next)).and(finder.shift(visit, &parsers, 1, next))?
            }
            Turn::Join if parsers.stacks[0] != parsers.stacks[1] => {
                finder.reduce(visit, &parsers, 1, None)?
            }
            Turn::Join => {
                if let Some(fork) = finder.fork(visit, &parsers.stacks[0])? {
                    return Ok(Some(fork));
                }
            }
        }
    }
    Ok(None)
}

impl Parsers {
    fn top(&self, side: usize) -> StateId {
        self.stacks[side][self.stacks[side].len() - 1]
    }
}

impl Finder<'_> {
    fn offer(&mut self, from: Option<Visit>, edge: Edge, parsers: Parsers, cost: u64) -> Result<()> {
        let Some(arrival) = self.paths.arrivals[parsers.stacks[0][0] as usize] else { return Ok(()) };
        let size = parsers.stacks[0].len() + parsers.stacks[1].len();
        self.budget.work(4 * size).and(self.budget.hold(4 * size as u64))?;
        let [first, second] = &parsers.stacks;
        if parsers.turn == Turn::Join && !second.starts_with(&first[..first.len() - 1]) {
            return Ok(());
        }
        let estimate = if parsers.turn == Turn::Join && first == second { 0 } else { arrival.depth.into() };
        self.search.offer(from, edge, parsers, cost, estimate)
    }

    /// Offers each reduction of one parser that suits the symbol to be shifted next, if that is known.
    fn reduce(
        &mut self,
        visit: Visit,
        parsers: &Parsers,
        side: usize,
        next: Option<Option<Symbol>>,
    ) -> Result<()> {
        let (automaton, sets, mut is_short) = (self.automaton, &self.automaton.sets, false);
        for (id, columns) in automaton.reductions(parsers.top(side)) {
            self.budget.work(10 + 2 * columns.len())?;
            let rule = sets.grammar.rule(id);
            let suits = |columns: &[u64]| match next {
                None => true,
                Some(None) => bits::has(columns, sets.column(None)),
                Some(Some(symbol)) => sets.is_nullable(symbol) || sets.first_meets(symbol, columns),
            };
            let is_allowed = parsers.owed[side].is_none_or(|owed| owed == Action::Reduce(id));
            if !(is_allowed && suits(columns) && suits(sets.follow_set(rule.head))) {
                continue;
            }
            let Some(kept @ 1..) = parsers.stacks[side].len().checked_sub(rule.body.len()) else {
                is_short = parsers.turn != Turn::Join;
                continue;
            };
            let mut after = parsers.clone();
            after.owed[side] = None;
            after.stacks[side].truncate(kept);
            let target = automaton.goto(after.top(side), rule.head);
            after.stacks[side].extend(target);
            self.offer(Some(visit), Edge::Reduce(side, id), after, rule.body.is_empty().into())?;
        }
        let bottom = parsers.stacks[0][0];
        for &under in self.paths.predecessors.of(bottom).iter().take_while(|_| is_short) {
            let mut after = parsers.clone();
            after.stacks.iter_mut().for_each(|stack| stack.insert(0, under));
            self.offer(Some(visit), Edge::Under(bottom), after, 1)?;
        }
        Ok(())
    }

    /// Whether a kernel item of one parser waits for a symbol. Parsers in one state can do the same from there on,
    /// so only the items that reach deepest into their stacks count then.
    fn awaits(&self, parsers: &Parsers, side: usize, symbol: Symbol) -> Result<bool> {
        let (sets, kernel) = (&self.automaton.sets, &self.automaton.core(parsers.top(side)).kernel);
        self.budget.work(8 * kernel.len())?;
        let dots = kernel.iter().map(|&item| sets.dot(item));
        let least = if parsers.top(0) == parsers.top(1) { dots.max().unwrap_or(0) } else { 0 };
        Ok(kernel.iter().any(|&item| sets.rest(item).first() == Some(&symbol) && sets.dot(item) >= least))
    }

    /// Offers the first parser's choices of the next symbol.
    fn lead(&mut self, visit: Visit, parsers: &Parsers) -> Result<()> {
        if !parsers.is_past {
            return self.shift(visit, parsers, 0, self.lookahead);
        }
        let is_descent = parsers.turn == Turn::Descend;
        for &symbol in &self.automaton.core(parsers.top(0)).symbols {
            if self.shortest.cost(&[symbol]).is_some() && self.awaits(parsers, 0, symbol)? != is_descent {
                self.shift(visit, parsers, 0, Some(symbol))?;
            }
        }
        if is_descent {
            return Ok(());
        }
        let descent = if parsers.top(0) == parsers.top(1) { 2 * DESCENT } else { DESCENT };
        for (turn, cost) in [(Turn::Join, 0), (Turn::Descend, descent)] {
            self.offer(Some(visit), Edge::Pass, Parsers { turn, ..parsers.clone() }, cost)?;
        }
        self.shift(visit, parsers, 0, None)
    }

    /// Offers one parser's shift of a symbol, or its acceptance, if it can do that.
    fn shift(&mut self, visit: Visit, parsers: &Parsers, side: usize, next: Option<Symbol>) -> Result<()> {
        let top = parsers.top(side);
        let target = next.and_then(|symbol| self.automaton.goto(top, symbol));
        let is_possible = if next.is_some() { target.is_some() } else { self.automaton.core(top).accepts() };
        if !is_possible || matches!(parsers.owed[side], Some(Action::Reduce(_))) {
            return Ok(());
        }
        let (mut after, mut cost) = (parsers.clone(), 1);
        after.owed[side] = None;
        after.stacks[side].extend(target);
        after.turn = Turn::Follow(next);
        if side == 1 {
            let is_joined = after.stacks[0] == after.stacks[1];
            let is_awaited = next.map_or(Ok(true), |symbol| self.awaits(parsers, 1, symbol))?;
            cost = if is_joined || is_awaited || !parsers.is_past { 0 } else { DESCENT };
            (after.turn, after.is_past) = (if is_joined { Turn::Join } else { Turn::Lead }, true);
        }
        self.offer(Some(visit), next.map_or(Edge::Pass, |symbol| Edge::Shift(side, symbol)), after, cost)
    }

    /// The two parses that led to a joined stack, with the shortest input before and after them.
    fn fork(&self, visit: Visit, joined: &[StateId]) -> Result<Option<Fork>> {
        let derive = |symbols: &[Symbol], moves: &mut Vec<Move>| {
            self.shortest.derive(&self.automaton.sets, symbols, true, moves, self.budget)
        };
        let (mut stack, edges) = (self.paths.stack(joined[0]), self.search.path(visit));
        let (Some(ending), Edge::Start(actions)) = (self.ending(&[&stack, &joined[1..]].concat())?, edges[0])
        else {
            return Ok(None);
        };
        let (mut shared, mut own, under) = (Vec::new(), [Vec::new(), Vec::new()], stack.len());
        for edge in edges {
            match edge {
                Edge::Under(state) => stack.insert(under, state),
                Edge::Reduce(side, id) => own[side].push(Move::Rule(id)),
                Edge::Shift(side, symbol) => derive(&[symbol], &mut own[side])?,
                Edge::Start(_) | Edge::Pass => {}
            }
        }
        derive(&self.automaton.symbols(&stack), &mut shared)?;
        own.iter_mut().for_each(|moves| moves.extend(&ending));
        Ok(Some(Fork { shared, actions, own }))
    }

    /// The moves that take a whole stack to acceptance with the fewest words, if any do.
    fn ending(&self, stack: &[StateId]) -> Result<Option<Vec<Move>>> {
        let sets = &self.automaton.sets;
        // A node is a state on top of the first states of `stack`, and an edge is the item that is completed.
        let mut search = Search::new(self.budget);
        search.offer(None, None, (stack.len() - 1, stack[stack.len() - 1]), 0, 0)?;
        while let Some((visit, (height, top))) = search.visit() {
            if self.automaton.core(top).accepts() {
                let mut moves = Vec::new();
                for item in search.path(visit).into_iter().flatten() {
                    self.shortest.derive(sets, sets.rest(item), true, &mut moves, self.budget)?;
                    moves.extend(sets.rule_of(item).map(Move::Rule));
                }
                return Ok(Some(moves));
            }
            for &item in &self.automaton.core(top).kernel {
                self.budget.work(sets.rest(item).len())?;
                let below = height - sets.dot(item);
                let target = sets.head(item).and_then(|head| self.automaton.goto(stack[below], head));
                if let (Some(target), Some(cost)) = (target, self.shortest.cost(sets.rest(item))) {
                    search.offer(Some(visit), Some(item), (below + 1, target), cost, 0)?;
                }
            }
        }
        Ok(None)
    }
}
