//! The bottom-up pass: every item that derives something, with all its edges.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::index::Prefix;
use super::packed::Span;
use super::{Index, Input, Keep, PackedForest};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Edges, Item, Label};
use crate::graph::Lists;
use crate::model::{RuleId, State, Symbol};

/// Where prefixes that end at a state meet the spans of one symbol that start there.
#[derive(Default)]
struct JoinPoint {
    /// The items that wait for the symbol, as (the prefix that the symbol would make, first state, item).
    waiting: Vec<(Prefix, State, Item)>,
    /// The symbol's items that start at the state, as (last state, item).
    found: Vec<(State, Item)>,
}

struct Builder<'a> {
    index: &'a Index,
    budget: &'a Budget<'a>,
    keep: Keep,
    is_needed: Option<Needed<'a>>,
    spans: Vec<Span>,
    edges: Edges,
    /// For each first state, its items by prefix and last state. A table per state keeps the table in use small.
    items: Vec<FxHashMap<(Prefix, State), Item>>,
    agenda: Vec<Item>,
    join_points: Vec<FxHashMap<Symbol, JoinPoint>>,
    /// For each state, what the words after it allow, and in `before` what the words before it allow.
    after: Vec<Context>,
    before: Vec<Context>,
}

/// Whether a nonterminal is needed from one state to another.
pub(super) type Needed<'a> = &'a dyn Fn(Symbol, State, State) -> bool;

pub(super) fn build(
    index: &Index,
    input: Input,
    keep: Keep,
    is_needed: Option<Needed>,
    budget: &Budget,
) -> Result<PackedForest> {
    budget.hold(input.states as u64 * 200)?;
    let mut builder = Builder {
        index,
        budget,
        keep,
        is_needed,
        spans: Vec::new(),
        edges: Edges::default(),
        items: vec![FxHashMap::default(); input.states],
        agenda: Vec::new(),
        join_points: std::iter::repeat_with(FxHashMap::default).take(input.states).collect(),
        after: Vec::new(),
        before: Vec::new(),
    };
    builder.arcs(&input)?;
    let empties = || builder.spans.iter().zip(0..).filter(|(span, _)| span.prefix == Span::EMPTY);
    let entering = Lists::collect(input.states, empties().map(|(span, item)| (span.to, item)));
    let leaving = Lists::collect(input.states, empties().map(|(span, item)| (span.from, item)));
    builder.empties_before_words(&entering)?;
    builder.contexts(&input, &leaving)?;
    builder.rules(input.states)?;
    let goal = builder.sentences(&input, &leaving)?;
    let Builder { mut spans, edges, .. } = builder;
    spans.shrink_to_fit();
    Ok(PackedForest { input, forest: edges.into_forest(spans.len(), budget), spans, goal })
}

impl Builder<'_> {
    /// Adds an edge to the item for `span`. An item that did not exist yet joins the agenda.
    #[inline]
    fn add(&mut self, span: Span, label: Option<Label>, tails: &[Item]) -> Result<Item> {
        let new = self.spans.len() as Item;
        let item = *self.items[span.from as usize].entry((span.prefix, span.to)).or_insert(new);
        if item == new {
            self.budget.hold(PackedForest::ITEM_BYTES)?;
            self.spans.push(span);
            self.agenda.push(item);
        }
        self.edges.push(item, Edge::new(label, tails), self.budget)?;
        Ok(item)
    }

    /// Adds an item for each arc, by the rules (5f).
    fn arcs(&mut self, input: &Input) -> Result<()> {
        for arc in &input.arcs {
            let prefix = arc.word.map_or(Span::EMPTY, |word| word.0);
            self.add(Span { prefix, from: arc.from, to: arc.to }, arc.label, &[])?;
        }
        self.agenda.retain(|&item| self.spans[item as usize].prefix != Span::EMPTY);
        Ok(())
    }

    /// Attaches ε-arcs to the words after them, by the rules (5g). The agenda holds the words' items before
    /// and after.
    fn empties_before_words(&mut self, entering: &Lists<Item>) -> Result<()> {
        let mut next = 0;
        while let Some(&word) = self.agenda.get(next) {
            let span = self.spans[word as usize];
            for &empty in entering.of(span.from) {
                self.add(Span { from: self.spans[empty as usize].from, ..span }, None, &[empty, word])?;
            }
            next += 1;
        }
        Ok(())
    }

    fn contexts(&mut self, input: &Input, leaving: &Lists<Item>) -> Result<()> {
        let mut after: Vec<_> =
            (0..input.states as State).map(|state| (Vec::new(), !leaving.of(state).is_empty())).collect();
        let mut before = vec![(Vec::new(), false); input.states];
        for span in self.agenda.iter().map(|&word| self.spans[word as usize]) {
            after[span.from as usize].0.push(Symbol(span.prefix));
            before[span.to as usize].0.push(Symbol(span.prefix));
        }
        input.finals.iter().for_each(|&(state, _)| after[state as usize].1 = true);
        input.initials.iter().for_each(|&(state, _)| before[state as usize].1 = true);
        self.after = self.index.rightwards.contexts(after.into_iter(), self.budget)?;
        self.before = self.index.leftwards().contexts(before.into_iter(), self.budget)?;
        Ok(())
    }

    /// Applies the grammar's rules bottom-up until the agenda is empty, by (5e) and (5d).
    fn rules(&mut self, states: usize) -> Result<()> {
        self.budget.work(states.saturating_mul(self.index.nullary.len()))?;
        for state in 0..states as State {
            self.index.nullary.iter().try_for_each(|&rule| self.complete(rule, state, state, &[]))?;
        }
        while let Some(item) = self.agenda.pop() {
            let edges = self.edges.len();
            let Span { prefix, from, to } = self.spans[item as usize];
            self.index
                .completions
                .of(prefix)
                .iter()
                .try_for_each(|&rule| self.complete(rule, from, to, &[item]))?;
            for &(symbol, longer) in self.index.extensions.of(prefix) {
                if self.after[to as usize].can_start(symbol) {
                    self.budget.hold(16)?;
                    self.join_at(to, symbol, |builder, point| {
                        point.waiting.push((longer, from, item));
                        let mut found = point.found.iter();
                        found.try_for_each(|&(to, right)| {
                            builder.extend(Span { prefix: longer, from, to }, [item, right])
                        })
                    })?;
                }
            }
            if let Some(symbol) = self.index.symbol(prefix) {
                self.join_at(from, symbol, |builder, point| {
                    point.found.push((to, item));
                    let mut waiting = point.waiting.iter();
                    waiting.try_for_each(|&(prefix, from, left)| {
                        builder.extend(Span { prefix, from, to }, [left, item])
                    })
                })?;
            }
            self.budget.work(1 + self.edges.len() - edges)?;
        }
        Ok(())
    }

    #[inline]
    fn join_at(
        &mut self,
        state: State,
        symbol: Symbol,
        work: impl FnOnce(&mut Self, &mut JoinPoint) -> Result<()>,
    ) -> Result<()> {
        let mut join_points = std::mem::take(&mut self.join_points[state as usize]);
        let result = work(self, join_points.entry(symbol).or_default());
        self.join_points[state as usize] = join_points;
        result
    }

    /// Adds the edge by which a prefix grows by one symbol. A prefix that can grow no further and completes
    /// just one rule needs no item of its own.
    #[inline]
    fn extend(&mut self, span: Span, tails: [Item; 2]) -> Result<()> {
        let next = &self.after[span.to as usize];
        let grows = self.index.extensions.of(span.prefix).iter().any(|&(symbol, _)| next.can_start(symbol));
        match *self.index.completions.of(span.prefix) {
            [] if !grows => Ok(()),
            [rule] if !grows => self.complete(rule, span.from, span.to, &tails),
            _ => self.add(span, None, &tails).map(drop),
        }
    }

    #[inline]
    fn complete(&mut self, rule: RuleId, from: State, to: State, tails: &[Item]) -> Result<()> {
        let head = self.index.grammar.rule(rule).head;
        let is_plausible =
            || self.after[to as usize].can_end(head) && self.before[from as usize].can_end(head);
        if (self.keep != Keep::Plausible || is_plausible())
            && self.is_needed.is_none_or(|is_needed| is_needed(head, from, to))
        {
            self.add(Span { prefix: head.0, from, to }, Some(rule), tails)?;
        }
        Ok(())
    }

    /// Attaches the ε-arcs at the end of a path and the initial and final states, by the rules (5c), (5b)
    /// and (5a). Returns the goal item.
    fn sentences(&mut self, input: &Input, leaving: &Lists<Item>) -> Result<Option<Item>> {
        let start = self.index.grammar.start.0;
        let wholes = self.spans.iter().zip(0..).filter(|(span, _)| span.prefix == start);
        let wholes = Lists::collect(input.states, wholes.map(|(span, item)| (span.from, (span.to, item))));
        let finals = Lists::new(input.states, &input.finals);
        let mut goal = None;
        for &(from, label) in &input.initials {
            let initial = self.add(Span { prefix: Span::INITIAL, from, to: from }, label, &[])?;
            self.agenda.clear();
            for &(to, whole) in wholes.of(from) {
                self.add(Span { prefix: Span::SENTENCE, from, to }, None, &[whole])?;
            }
            let mut next = 0;
            while let Some(&sentence) = self.agenda.get(next) {
                next += 1;
                let span = self.spans[sentence as usize];
                if span.prefix == Span::GOAL {
                    continue;
                }
                for &empty in leaving.of(span.to) {
                    self.add(Span { to: self.spans[empty as usize].to, ..span }, None, &[sentence, empty])?;
                }
                for &label in finals.of(span.to) {
                    goal = Some(self.add(
                        Span { prefix: Span::GOAL, from: 0, to: 0 },
                        label,
                        &[initial, sentence],
                    )?);
                }
            }
        }
        Ok(goal)
    }
}
