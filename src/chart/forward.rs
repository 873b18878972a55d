//! Prefix weights, from one more pass over the chart.
//!
//! A symbol's *forward weight* at a state is the total weight of the ways to derive the words so far, then a hole for
//! that symbol, and then anything. So a word's forward weight is that of the strings which go on with the word.

use std::sync::Arc;

use super::continuations::{Component, Continuations};
use super::earley::EarleyChart;
use super::fill::{Task, checked};
use super::machine::{Block, LANES, blank, dot};
use super::summed::Summed;
use crate::error::Result;
use crate::intersect::Context;
use crate::model::Symbol;

pub(super) struct Forward<W> {
    pub continuations: Arc<Continuations<W>>,
    /// For each nonterminal, its forward weights by state, up to the last state that has given it one.
    rows: Vec<Vec<Block<W>>>,
    /// For each state, the nonterminals that have a forward weight there.
    predicted: Vec<Vec<Symbol>>,
    /// For each symbol, its forward weight at the last state. A word's lacks what it gains as a left corner.
    latest: Vec<W>,
    /// The symbols that are not zero in `latest`.
    touched: Vec<Symbol>,
    pub bytes: u64,
}

impl<W: Summed> Forward<W> {
    pub fn new(task: Task, continuations: Arc<Continuations<W>>) -> Self {
        let symbols = task.index.grammar.names.len();
        let (rows, latest) = (vec![Vec::new(); symbols], vec![W::zero(); symbols]);
        Self { continuations, rows, predicted: Vec::new(), latest, touched: Vec::new(), bytes: 0 }
    }

    /// Finds the forward weights at `state` of the symbols that can start in `next`, and forgets those of later
    /// states. Each earlier state must have had its turn, with a context that allows its word.
    #[inline(never)]
    pub fn advance(
        &mut self,
        task: Task,
        chart: &EarleyChart<W>,
        state: usize,
        next: &Context,
    ) -> Result<()> {
        let (Self { continuations, rows, predicted, latest, touched, bytes }, budget) = (self, task.budget);
        for (symbols, at) in predicted.drain(state..).zip(state..) {
            symbols.iter().for_each(|symbol| rows[symbol.index()][at / LANES][at % LANES] = W::zero());
        }
        touched.drain(..).for_each(|symbol| latest[symbol.index()] = W::zero());
        let mut add = |latest: &mut [W], symbol: Symbol, more: W| {
            touched.extend(latest[symbol.index()].is_zero().then_some(symbol));
            latest[symbol.index()] = latest[symbol.index()].plus(&more);
        };
        if state == 0 {
            add(latest, task.index.grammar.start, W::one());
        }
        let mut steps = continuations.components.len();
        for &(prefix, row) in &chart.columns[state].rows {
            for (head, symbols) in continuations.after(prefix) {
                let mut wanted = symbols.iter().filter(|(symbol, _)| next.can_start(*symbol)).peekable();
                steps += symbols.len() + row.len as usize;
                let Some(above) = wanted.peek().and(rows[head.index()].get(row.first as usize..)) else {
                    continue;
                };
                let so_far = checked(dot(row.blocks(&chart.store), above), budget)?;
                if !so_far.is_zero() {
                    wanted.for_each(|(symbol, weight)| add(latest, *symbol, so_far.times(weight)));
                }
            }
        }
        let (mut found, mut grown) = (Vec::new(), 0);
        for Component { members, closure } in &continuations.components {
            if !next.can_start(members[0]) || members.iter().all(|member| latest[member.index()].is_zero()) {
                continue;
            }
            let entering = members.iter().map(|member| checked(latest[member.index()].clone(), budget));
            let entering: Vec<W> = entering.collect::<Result<_>>()?;
            let mut sums = if closure.is_empty() { entering.clone() } else { vec![W::zero(); members.len()] };
            for (weight, chains) in entering.iter().zip(closure.chunks(members.len())) {
                sums.iter_mut().zip(chains).for_each(|(sum, chain)| *sum = sum.plus(&weight.times(chain)));
            }
            for (&member, sum) in members.iter().zip(sums) {
                let (sum, row) = (checked(sum, budget)?, &mut rows[member.index()]);
                for (corner, weight) in continuations.corners(member) {
                    add(latest, *corner, sum.times(weight));
                }
                steps += members.len() + continuations.corners(member).len();
                grown += 2 * size_of::<Block<W>>() * (state / LANES + 1).saturating_sub(row.len());
                row.resize_with(row.len().max(state / LANES + 1), blank);
                row[state / LANES][state % LANES] = sum;
                found.push(member);
            }
        }
        predicted.push(found);
        *bytes += grown as u64;
        budget.work(steps).and(budget.hold(grown as u64))
    }

    /// The forward weight of a word at the last state, whose context must allow it.
    pub fn of_word(&self, word: Symbol) -> W {
        let state = self.predicted.len() - 1;
        let part = |(head, weight): &(Symbol, W)| {
            Some(self.rows[head.index()].get(state / LANES)?[state % LANES].times(weight))
        };
        let parts = self.continuations.corners(word).iter().filter_map(part);
        parts.fold(self.latest[word.index()].clone(), |sum, part| sum.plus(&part))
    }
}
