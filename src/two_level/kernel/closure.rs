//! The unary rules as a list of additions that sums all their chains in one pass.
//!
//! Within a cycle the list is Gaussian elimination, which never subtracts. Its pivots come in postorder, so a row gains
//! only the few symbols at which cycles close.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::numbers::{Carried, checked, declined};
use super::shaped::{ShapedGrammar, Symbol, Unary};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::{self, Lists};

/// The additions, in order. One whose head is its tail multiplies that symbol's items by its weight instead.
pub(super) fn closure<W: Carried>(
    grammar: &ShapedGrammar,
    weight: impl Fn(u32) -> W,
    budget: &Budget,
) -> Result<Vec<Unary<W>>> {
    let (symbols, rules) = (grammar.is_pair.len(), &grammar.unaries);
    let by_head = Lists::collect(symbols, rules.iter().map(|rule| (rule.head, *rule)));
    let tails = Lists::collect(symbols, rules.iter().map(|rule| (rule.head, rule.tail)));
    let mut ranks = vec![0; symbols];
    graph::postorder(&tails).into_iter().enumerate().for_each(|(rank, symbol)| ranks[symbol as usize] = rank);
    let (mut list, mut outcome) = (Vec::new(), budget.hold((rules.len() * size_of::<Unary<W>>()) as u64));
    graph::components(
        symbols,
        0..symbols as Symbol,
        |symbol| tails.of(symbol).iter().copied(),
        |members, is_cyclic| {
            let mut members = if is_cyclic {
                members.to_vec()
            } else {
                return list.extend(weighed(&by_head, members[0], &weight));
            };
            members.sort_unstable_by_key(|&member| ranks[member as usize]);
            if outcome.is_ok() {
                outcome = eliminate(&members, |head| weighed(&by_head, head, &weight), &mut list, budget);
            }
        },
    );
    outcome.map(|()| list)
}

fn weighed<'a, W>(
    by_head: &'a Lists<Unary<u32>>,
    head: Symbol,
    weight: &'a impl Fn(u32) -> W,
) -> impl Iterator<Item = Unary<W>> {
    by_head.of(head).iter().map(move |rule| Unary { head, tail: rule.tail, weight: weight(rule.weight) })
}

fn eliminate<W: Carried, I: Iterator<Item = Unary<W>>>(
    members: &[Symbol],
    rules: impl Fn(Symbol) -> I,
    list: &mut Vec<Unary<W>>,
    budget: &Budget,
) -> Result<()> {
    let positions: FxHashMap<Symbol, usize> = members.iter().copied().zip(0..).collect();
    // For each pivot so far, the later members that it still depends on.
    let mut rests: Vec<Vec<(usize, W)>> = Vec::new();
    let add = |row: &mut BTreeMap<usize, W>, at, weight: W| {
        let sum = row.entry(at).or_insert_with(W::zero);
        *sum = sum.plus(&weight);
    };
    for (pivot, &head) in members.iter().enumerate() {
        let (mut row, known) = (BTreeMap::new(), list.len());
        for rule in rules(head) {
            match positions.get(&rule.tail) {
                Some(&at) => add(&mut row, at, rule.weight),
                None => list.push(rule),
            }
        }
        while let Some(entry) = row.first_entry().filter(|entry| *entry.key() < pivot) {
            let (at, weight) = entry.remove_entry();
            let weight = checked(weight, budget)?;
            budget.work(10 * (1 + rests[at].len()))?;
            rests[at].iter().for_each(|(later, onward)| add(&mut row, *later, weight.times(onward)));
            list.push(Unary { head, tail: members[at], weight });
        }
        let cycles = row
            .remove(&pivot)
            .map(|cycle| checked(cycle.cycle_sum().ok_or_else(declined)?, budget))
            .transpose()?;
        let scaled = |(at, weight): (usize, W)| {
            let weight = checked(weight, budget)?;
            Ok((at, checked(cycles.as_ref().map_or(weight.clone(), |cycles| cycles.times(&weight)), budget)?))
        };
        rests.push(row.into_iter().map(scaled).collect::<Result<_>>()?);
        list.extend(cycles.map(|weight| Unary { head, tail: head, weight }));
        budget.hold(((list.len() - known + 2 * rests[pivot].len()) * size_of::<Unary<W>>()) as u64)?;
    }
    for (&head, rest) in members.iter().zip(rests).rev() {
        list.extend(rest.into_iter().map(|(at, weight)| Unary { head, tail: members[at], weight }));
    }
    Ok(())
}
