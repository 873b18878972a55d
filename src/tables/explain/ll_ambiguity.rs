//! The search for an ambiguity at an LL conflict.
//!
//! Two parsers expand the conflict's nonterminal by different rules. Then they expand and match until their stacks are
//! equal again. What lies under the nonterminal is chosen only when a stack runs empty.

use smallvec::SmallVec;

use super::ll_input::{Right, context, descend, pending};
use super::{Fork, pairs};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{RuleId, Symbol};
use crate::tables::search::{Search, Visit};
use crate::tables::sets::{Item, Lookahead, Sets};
use crate::tables::shortest::{Move, Shortest};
use crate::tables::table::Action;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Parsers {
    /// The symbols that each parser still expects within `root`, with the top last.
    stacks: [SmallVec<[Symbol; 8]>; 2],
    /// The highest known node above the conflict.
    root: Symbol,
    /// Whether both have matched the conflict's lookahead.
    is_past: bool,
}

#[derive(Clone, Copy)]
enum Edge {
    Start([RuleId; 2]),
    Expand(usize, RuleId),
    /// Both parsers read the same string for this symbol.
    Match(Symbol),
    /// The root is put at the dot of this item.
    Climb(Item),
}

struct Finder<'a> {
    sets: &'a Sets,
    shortest: &'a Shortest,
    lookahead: Lookahead,
    search: Search<'a, Parsers, Edge>,
    budget: &'a Budget<'a>,
}

pub(super) fn find(
    sets: &Sets,
    shortest: &Shortest,
    head: Symbol,
    lookahead: Lookahead,
    actions: &[Action],
    budget: &Budget,
) -> Result<Option<Fork>> {
    let body = |id: RuleId| &sets.grammar.rule(id).body;
    let rules =
        actions.iter().filter_map(|&action| if let Action::Expand(id) = action { Some(id) } else { None });
    let rules: Vec<RuleId> = rules.filter(|&id| shortest.cost(body(id)).is_some()).collect();
    let mut finder = Finder { sets, shortest, lookahead, search: Search::new(budget), budget };
    for rules in pairs(&rules) {
        let stacks = rules.map(|id| body(id).iter().rev().copied().collect());
        finder.offer(None, Edge::Start(rules), Parsers { stacks, root: head, is_past: false }, 0)?;
    }
    while let Some((visit, parsers)) = finder.search.visit() {
        let is_at_end =
            lookahead.is_none() && parsers.stacks[0].is_empty() && parsers.root == sets.grammar.start;
        if parsers.stacks[0] != parsers.stacks[1] || !(parsers.is_past || is_at_end) {
            finder.advance(visit, &parsers)?;
        } else if let Some(fork) = finder.fork(visit, &parsers)? {
            return Ok(Some(fork));
        }
    }
    Ok(None)
}

impl Finder<'_> {
    fn offer(&mut self, from: Option<Visit>, edge: Edge, parsers: Parsers, cost: u64) -> Result<()> {
        let [first, second] = &parsers.stacks;
        let size = first.len() + second.len();
        self.budget.work(4 * size).and(self.budget.hold(4 * size as u64))?;
        let shared = first.iter().zip(second).take_while(|(own, other)| own == other).count();
        self.search.offer(from, edge, parsers, cost, (size - 2 * shared) as u64)
    }

    fn advance(&mut self, visit: Visit, parsers: &Parsers) -> Result<()> {
        let (sets, tops) = (self.sets, parsers.stacks.each_ref().map(|stack| stack.last().copied()));
        if tops.contains(&None) {
            self.climb(visit, parsers)?;
        } else if let Some(top) =
            tops[0].filter(|_| tops[0] == tops[1] && (parsers.is_past || tops[0] == self.lookahead))
        {
            let mut after = Parsers { is_past: true, ..parsers.clone() };
            after.stacks.iter_mut().for_each(|stack| _ = stack.pop());
            self.offer(Some(visit), Edge::Match(top), after, 1)?;
        }
        for side in 0..2 {
            let Some(top) = tops[side].filter(|&top| !sets.is_word(top)) else { continue };
            // The word that must come next, if that is known. Beside an empty stack, only ε is worth deriving.
            let next = match tops[1 - side] {
                None => Some(None),
                Some(_) if !parsers.is_past => Some(self.lookahead),
                Some(other) => sets.is_word(other).then_some(Some(other)),
            };
            for &id in sets.by_head.of(top.0) {
                let body = &sets.grammar.rule(id).body;
                self.budget.work(10 + 2 * body.len())?;
                let suits =
                    next.is_none_or(|next| sets.vanishes(sets.first_item(id)) || sets.begins(body, next));
                if suits && self.shortest.cost(body).is_some() {
                    let mut after = parsers.clone();
                    after.stacks[side].pop();
                    after.stacks[side].extend(body.iter().rev().copied());
                    self.offer(Some(visit), Edge::Expand(side, id), after, 1)?;
                }
            }
            // Until the lookahead is matched, the order of the two parsers' expansions does not matter.
            if !parsers.is_past {
                break;
            }
        }
        Ok(())
    }

    fn climb(&mut self, visit: Visit, parsers: &Parsers) -> Result<()> {
        let sets = self.sets;
        for &item in sets.occurrences.of(parsers.root.0) {
            let (before, rest) = (sets.sides(item).0, sets.rest(item + 1));
            self.budget.work(10 + before.len() + rest.len())?;
            if let (Some(root), Some(_)) =
                (sets.head(item), self.shortest.cost(before).and(self.shortest.cost(rest)))
            {
                let stacks =
                    parsers.stacks.each_ref().map(|stack| rest.iter().rev().chain(stack).copied().collect());
                self.offer(
                    Some(visit),
                    Edge::Climb(item),
                    Parsers { stacks, root, is_past: parsers.is_past },
                    1,
                )?;
            }
        }
        Ok(())
    }

    /// The two parses that led to equal stacks, with the shortest input before and after them.
    fn fork(&self, visit: Visit, parsers: &Parsers) -> Result<Option<Fork>> {
        let Self { sets, shortest, budget, .. } = *self;
        let edges = self.search.path(visit);
        let (Some(outer), Edge::Start(rules)) =
            (context(sets, shortest, parsers.root, Right::Derive, budget)?, edges[0])
        else {
            return Ok(None);
        };
        let (mut own, mut inner) = (rules.map(|id| vec![Move::Rule(id)]), Vec::new());
        let read = |symbols: &[Symbol], own: &mut [Vec<Move>; 2]| {
            own.iter_mut().try_for_each(|moves| shortest.derive(sets, symbols, false, moves, budget))
        };
        for edge in edges {
            match edge {
                Edge::Expand(side, id) => own[side].push(Move::Rule(id)),
                Edge::Match(symbol) => read(&[symbol], &mut own)?,
                Edge::Climb(item) => inner.push(item),
                Edge::Start(_) => {}
            }
        }
        read(
            &Vec::from_iter(parsers.stacks[0].iter().rev().copied().chain(pending(sets, &outer))),
            &mut own,
        )?;
        let shared = descend(sets, shortest, &[inner, outer].concat(), budget)?;
        Ok(Some(Fork { shared, actions: rules.map(Action::Expand), own }))
    }
}
