//! A shortest input after which an LL parser has a nonterminal on top of its stack.

use super::Reached;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::Symbol;
use crate::tables::search::Search;
use crate::tables::sets::{Item, Lookahead, Sets};
use crate::tables::shortest::{Move, Shortest};
use crate::tables::table::Action;

/// What the symbols to the right of a nonterminal must do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Right {
    Anything,
    BeginWith(Lookahead),
    /// They must derive a string, whose words count too.
    Derive,
}

/// The cheapest way down from the start symbol to `symbol`, as the items whose dots are on it, from the lowest up.
pub(super) fn context(
    sets: &Sets,
    shortest: &Shortest,
    symbol: Symbol,
    right: Right,
    budget: &Budget,
) -> Result<Option<Vec<Item>>> {
    let mut search = Search::new(budget);
    search.offer(None, None, (symbol, right), 0, 0)?;
    while let Some((visit, (symbol, right))) = search.visit() {
        if symbol == sets.grammar.start && !matches!(right, Right::BeginWith(Some(_))) {
            return Ok(Some(search.path(visit).into_iter().flatten().collect()));
        }
        for &item in sets.occurrences.of(symbol.0) {
            let (before, after) = (sets.sides(item).0, sets.rest(item + 1));
            budget.work(10 + before.len() + after.len())?;
            let (right, more) = match right {
                Right::BeginWith(next) if sets.begins(after, next) => (Right::Anything, Some(0)),
                Right::BeginWith(_) => (right, sets.vanishes(item + 1).then_some(0)),
                Right::Derive => (right, shortest.cost(after)),
                Right::Anything => (right, Some(0)),
            };
            if let (Some(head), Some(cost), Some(more)) = (sets.head(item), shortest.cost(before), more) {
                search.offer(Some(visit), Some(item), (head, right), cost.saturating_add(more), 0)?;
            }
        }
    }
    Ok(None)
}

/// The parser's moves down through the items of a context.
pub(super) fn descend(
    sets: &Sets,
    shortest: &Shortest,
    context: &[Item],
    budget: &Budget,
) -> Result<Vec<Move>> {
    let mut moves = Vec::new();
    for &item in context.iter().rev() {
        moves.extend(sets.rule_of(item).map(Move::Rule));
        shortest.derive(sets, sets.sides(item).0, false, &mut moves, budget)?;
    }
    Ok(moves)
}

/// The symbols to the right of a context's dots, in the order in which they are read.
pub(super) fn pending(sets: &Sets, context: &[Item]) -> Vec<Symbol> {
    context.iter().flat_map(|&item| sets.rest(item + 1)).copied().collect()
}

pub(super) fn reach(
    sets: &Sets,
    shortest: &Shortest,
    head: Symbol,
    lookahead: Lookahead,
    actions: &[Action],
    budget: &Budget,
) -> Result<Option<Reached>> {
    let start =
        |action: Action| if let Action::Expand(id) = action { Some(sets.first_item(id)) } else { None };
    let begins = |action: Action| start(action).is_some_and(|item| sets.begins(sets.rest(item), lookahead));
    let beginning = actions.iter().filter(|&&action| begins(action)).count();
    let mut found = None;
    if beginning < actions.len().min(2) {
        found = context(sets, shortest, head, Right::BeginWith(lookahead), budget)?;
    }
    if found.is_none() && beginning > 0 {
        found = context(sets, shortest, head, Right::Anything, budget)?;
    }
    let Some(context) = found else { return Ok(None) };
    let after = pending(sets, &context);
    let follows = match lookahead {
        Some(_) => sets.begins(&after, lookahead),
        None => after.iter().all(|&symbol| sets.is_nullable(symbol)),
    };
    // An action that the lookahead does not begin is in the cell because its rule is nullable.
    let viable = actions.iter().copied().filter(|&action| follows || begins(action)).collect();
    let stack = after.into_iter().rev().chain([head]).collect();
    Ok(Some((descend(sets, shortest, &context, budget)?, stack, viable)))
}
