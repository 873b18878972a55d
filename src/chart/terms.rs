//! The terms of one cell's sum, found again from the cells inside it.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::compiled::CompiledGrammar;
use super::inside::Cell;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item, Label, Terms};
use crate::intersect::{Input, Keep};
use crate::model::{Symbol, Text};
use crate::semiring::Number;

/// The terms of a sum, and the symbol and span of each item that is a factor in them.
pub type Explained = (Terms, FxHashMap<Item, (Symbol, Range<usize>)>);

impl CompiledGrammar {
    /// The `most` best terms of the inside weight of `symbol` over `span` of `words`. The inner `None` means that the
    /// weight is zero. The outer leaves the terms to the forest, as it does for an infinite weight.
    pub fn terms(
        &self,
        words: &[Text],
        (symbol, span): (Symbol, &Range<usize>),
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Option<Explained>>> {
        if !self.is_worthwhile(words.len() + 1) {
            return Ok(None);
        }
        let find = |cells: &[Cell]| cells.iter().position(|cell| cell.1 == symbol && cell.0 == *span);
        let Some(mut cells) = self.cells(&Input::string(self, words), Keep::Plausible, budget)? else {
            return Ok(None);
        };
        if find(&cells).is_none() && (symbol != self.grammar.start || span.len() < words.len()) {
            // The string's own chart lacks the symbols that no derivation of it could use.
            let part = Input::string(self, &words[span.clone()]);
            let Some(all) = self.cells(&part, Keep::Everything, budget)? else { return Ok(None) };
            let shift =
                |(own, symbol, sum): Cell| (own.start + span.start..own.end + span.start, symbol, sum);
            cells = all.into_iter().map(shift).collect();
        }
        let Some(total) = find(&cells).map(|at| cells[at].2.clone()) else { return Ok(Some(None)) };
        if total.is_top() {
            return Ok(None);
        }
        cells.retain(|cell| span.start <= cell.0.start && cell.0.end <= span.end);
        let mut builder = Builder { items: 1, ..Builder::default() };
        for (at, (own, symbol, _)) in cells.iter().enumerate() {
            builder.found.entry((*symbol, own.start)).or_default().push((own.end, Some(at)));
        }
        for at in span.clone() {
            let word = self.alphabet.number(&words[at]).map(Symbol);
            builder.found.extend(word.map(|word| ((word, at), vec![(at + 1, None)])));
        }
        for id in self.present_rules().into_iter().filter(|&id| self.grammar.rule(id).head == symbol) {
            builder.add_rule(id, &self.grammar.rule(id).body, span, budget)?;
        }

        let Builder { items, mut edges, leaves, .. } = builder;
        let (first, mut sums, mut factors) =
            (self.weights.label_count() as Label, Vec::new(), FxHashMap::default());
        for (cell, item) in leaves {
            edges.push((item, Edge::new(Some(first + sums.len() as Label), &[])));
            sums.push(Number::from_value(&cells[cell].2));
            factors.insert(item, (cells[cell].1, cells[cell].0.clone()));
        }
        let (forest, weights) = (Forest::new(items as usize, &edges), self.weights.followed_by(sums));
        let terms = Terms::new(&forest, &weights, 0, |item| factors.contains_key(&item), most, budget)?;
        Ok(Some(Some((Terms { total, ..terms }, factors))))
    }
}

/// The last state of a span, and its cell unless it is a word.
type Found = (usize, Option<usize>);

/// Builds the forest of one sum, whose item is 0. Its leaves are cells.
#[derive(Default)]
struct Builder {
    /// For a symbol and a first state, its spans.
    found: FxHashMap<(Symbol, usize), Vec<Found>>,
    /// The prefixes that have been laid over the span, as (the prefix that is one shorter, the last symbol).
    prefixes: IndexSet<(Option<usize>, Symbol), FxBuildHasher>,
    /// For each of those, the states that it reaches, each with its item.
    reached: Vec<Vec<(usize, Item)>>,
    /// The item of each cell that is used.
    leaves: FxHashMap<usize, Item>,
    items: Item,
    edges: Vec<(Item, Edge)>,
}

impl Builder {
    fn add_rule(&mut self, id: Label, body: &[Symbol], span: &Range<usize>, budget: &Budget) -> Result<()> {
        let Some((&last, before)) = body.split_last() else {
            self.edges.extend(span.is_empty().then_some((0, Edge::new(Some(id), &[]))));
            return Ok(());
        };
        let mut prefix = None;
        for &symbol in before {
            let (longer, is_new) = self.prefixes.insert_full((prefix, symbol));
            if is_new {
                let mut heads: FxHashMap<usize, Item> = FxHashMap::default();
                for (end, tails) in self.steps(prefix, symbol, span.start, span, budget)? {
                    let head = *heads.entry(end).or_insert_with(|| self.add_item());
                    self.edges.push((head, Edge::new(None, &tails)));
                }
                let mut reached: Vec<_> = heads.into_iter().collect();
                reached.sort_unstable();
                self.reached.push(reached);
            }
            prefix = Some(longer);
        }
        let steps = self.steps(prefix, last, span.end, span, budget)?;
        self.edges.extend(steps.iter().map(|(_, tails)| (0, Edge::new(Some(id), tails))));
        Ok(())
    }

    fn add_item(&mut self) -> Item {
        self.items += 1;
        self.items - 1
    }

    /// The ways for `symbol` to follow `prefix` and end at `least` or later, as (last state, tails).
    fn steps(
        &mut self,
        prefix: Option<usize>,
        symbol: Symbol,
        least: usize,
        span: &Range<usize>,
        budget: &Budget,
    ) -> Result<Vec<(usize, Vec<Item>)>> {
        let Self { found, reached, leaves, items, .. } = self;
        let earlier =
            prefix.iter().flat_map(|&prefix| &reached[prefix]).map(|&(state, item)| (state, Some(item)));
        let mut steps = Vec::new();
        for (state, left) in earlier.chain(prefix.is_none().then_some((span.start, None))) {
            for &(end, cell) in
                found.get(&(symbol, state)).into_iter().flatten().filter(|found| found.0 >= least)
            {
                let leaf = cell
                    .map(|cell| *leaves.entry(cell).or_insert_with(|| std::mem::replace(items, *items + 1)));
                steps.push((end, left.into_iter().chain(leaf).collect()));
            }
        }
        budget.hold(40 * steps.len() as u64).and(budget.work(10 + 20 * steps.len())).map(|()| steps)
    }
}
