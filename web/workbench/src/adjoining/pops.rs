//! The chart of pop computations: a cell for each outer span, and the list of items in the selected cell.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use stringsum::Value;
use stringsum::internals::engine::Parsed;
use stringsum::internals::error::Result;
use stringsum::internals::figure::chart::{Cells, ChartFigure as Pyramid, ChartStyle, describe};
use stringsum::internals::forest::Item;
use stringsum::internals::model::{Name, Symbol, Text};
use stringsum::internals::two_level::{Kind, Point, Program, TwoLevelChart};

use super::Query;
use crate::chart::{WINDOW, filling};
use crate::derivations::share;
use crate::drawing::drawing;
use crate::{Cell, Entry, Label, Outcome, Pane, Reply, Target, TextStyle};

const MOST_ENTRIES: usize = 200;
/// The table needs the sparse chart, which takes seconds for a longer string in a large model.
pub(super) const MOST_WORDS_IF_LARGE: usize = 7;

/// A pop computation: a chart item for a symbol or label of the controller.
pub(super) struct Pop {
    pub symbol: Symbol,
    /// The point at the top of the pop computation, or `None` past the end of the spine.
    pub top: Option<Point>,
    pub gap: Option<Point>,
}

pub(super) fn span(point: Point) -> Range<usize> {
    point.ends[0].at as usize..point.ends[1].at as usize
}

/// The name of the controllee's symbol at `point`, written between its states if the controllee has several states.
pub(super) fn point_name(program: &Program, point: Point) -> Name {
    let name = program.skeleton().name(point.symbol);
    let states = program.machine().filter(|machine| machine.state_names().len() > 1).and_then(|machine| {
        point.ends.iter().map(|end| machine.state_names().get(end.state as usize)).collect::<Option<Vec<_>>>()
    });
    states.map_or_else(|| name.clone(), |states| name.between(states[0], states[1]))
}

impl Pop {
    pub fn of(program: &Program, chart: &TwoLevelChart, item: Item) -> Option<Self> {
        let (Kind::Controller(symbol), [top, gap]) = chart.pop(program, item)? else { return None };
        Some(Self { symbol, top, gap })
    }

    /// Identifies this pop computation in a way that stays valid when items are renumbered. `of_all` says that it
    /// belongs to the allsum's chart.
    pub fn target(&self, of_all: bool) -> Target {
        let numbers = |point: Option<Point>| {
            point
                .into_iter()
                .flat_map(|Point { symbol, ends: [a, b] }| [symbol.0, a.at, a.state, b.at, b.state])
        };
        Target::Pop(
            [self.symbol.0].into_iter().chain(numbers(self.top)).chain(numbers(self.gap)).collect(),
            of_all,
        )
    }

    pub fn name(&self, program: &Program) -> Name {
        match program.control_name(self.symbol) {
            Name::Word(label) => Name::Plain(label.clone()),
            name => name.clone(),
        }
    }

    /// The label in the notation of Butoi and others (2023): `X[A ..]` with a gap, and `X[A]` without.
    pub fn label(&self, program: &Program) -> Label {
        let top = self.top.map(|top| Label::of(&point_name(program, top))).unwrap_or_default();
        top.then("[", TextStyle::Plain)
            .then_name(&self.name(program))
            .then(if self.gap.is_some() { " ..]" } else { "]" }, TextStyle::Plain)
    }

    /// The words that this pop computation covers, with the gap's symbol in place of the gap. The allsum's items have
    /// no words.
    pub fn covered(&self, program: &Program, words: Option<&[Text]>) -> Label {
        let (outer, inner) = (self.top.map_or(0..0, span), self.gap.map(span));
        let stretch = |label: Label, range: Range<usize>| match words.map(|words| &words[range]) {
            None | Some([]) => label,
            Some(all @ [first, second, .., last]) if all.len() > 8 => {
                label.then(&format!(" {first} {second} … {last} "), TextStyle::Word)
            }
            Some(few) => label.then(&format!(" {} ", few.join(" ")), TextStyle::Word),
        };
        match self.gap.zip(inner) {
            None if outer.is_empty() && words.is_some() => Label::new(" ε", TextStyle::Empty),
            None => stretch(Label::default(), outer),
            Some((gap, inner)) => {
                let left = stretch(Label::default(), outer.start..inner.start);
                stretch(
                    left.then(&program.skeleton().name(gap.symbol).to_string(), TextStyle::Gap),
                    inner.end..outer.end,
                )
            }
        }
    }
}

pub(super) fn window(query: Query) -> Range<usize> {
    let start = query.job.request.window.min(query.words.len().saturating_sub(WINDOW));
    start..query.words.len().min(start + WINDOW)
}

/// The pop computations within the visible part of the string, grouped by outer span.
pub(super) struct Table {
    /// The string's chart. For a string without a derivation it is unfiltered, so it holds every item that was tried.
    chart: Arc<TwoLevelChart>,
    /// The items of each outer span, each with its weight and whether a derivation uses it. Used items come first.
    items: FxHashMap<Range<usize>, Vec<(Item, Value, bool)>>,
    cells: Cells,
}

impl Table {
    pub fn new(query: Query, parsed: &Parsed, window: &Range<usize>) -> Result<Self> {
        let (program, budget) = (query.program, query.job.budget());
        let own = parsed.two_level_chart(&budget)?;
        let shared = match own.goal {
            Some(_) => own.clone(),
            None => TwoLevelChart::unfiltered(program, own.input.clone(), &query.job.side_budget())?.into(),
        };
        let chart = &*shared;
        let used =
            chart.goal.map(|goal| chart.forest.used_by(goal, &budget)).transpose()?.unwrap_or_default();
        let rows =
            chart.rows().filter_map(|items| Some((span(Pop::of(program, chart, items.start)?.top?), items)));
        let rows: Vec<_> =
            rows.filter(|(span, _)| window.start <= span.start && span.end <= window.end).collect();
        let roots: Vec<Item> = rows.iter().flat_map(|row| row.1.clone()).collect();
        let mut sums = chart.input.weights.sums(&chart.forest, &roots, &budget)?.into_iter();
        let mut items = FxHashMap::<Range<usize>, Vec<_>>::default();
        for (span, row) in rows {
            items
                .entry(span)
                .or_default()
                .extend(row.zip(&mut sums).map(|(item, sum)| (item, sum, used.contains(item as usize))));
        }
        let mut cells = Cells::default();
        for (span, listed) in &mut items {
            listed.sort_by_cached_key(|&(item, _, is_used)| {
                Pop::of(program, chart, item).map(|pop| {
                    (!is_used, pop.gap.map(|gap| gap.width() + 1), program.controller.is_terminal(pop.symbol))
                })
            });
            let names = listed.iter().filter_map(|(item, sum, _)| {
                Some((Pop::of(program, chart, *item)?.name(program), sum.clone()))
            });
            cells.insert(span.clone(), names.collect());
        }
        Ok(Self { chart: shared, items, cells })
    }

    pub fn chart(&self) -> &TwoLevelChart {
        &self.chart
    }
}

/// Finds the chart item that `target` names.
pub(super) fn find(program: &Program, chart: &TwoLevelChart, target: &Target) -> Option<Item> {
    let Target::Pop(key, of_all) = target else { return None };
    let mut rows = chart
        .rows()
        .filter(|items| {
            Pop::of(program, chart, items.start).is_some_and(|pop| Some(&pop.symbol.0) == key.first())
        })
        .flatten();
    rows.find(|&item| Pop::of(program, chart, item).is_some_and(|pop| pop.target(*of_all) == *target))
}

/// Sends the chart and the selected span's items, and returns the selected item.
pub(super) fn show(query: Query, table: Outcome<Rc<Table>>) -> Option<Item> {
    let (job, program, words, window) = (query.job, query.program, query.words, window(query));
    let asked = table.iter().find_map(|table| {
        let item = find(
            program,
            table.chart(),
            job.request.why.last().filter(|last| matches!(last, Target::Pop(_, false)))?,
        )?;
        Some((item, Pop::of(program, table.chart(), item)?.top.map(span)))
    });
    let inside =
        |cell: &Range<usize>| window.start <= cell.start && cell.start <= cell.end && cell.end <= window.end;
    let selected = asked
        .clone()
        .and_then(|asked| asked.1)
        .or(job.request.cell.clone())
        .filter(inside)
        .unwrap_or(window.clone());
    let listed =
        table.as_ref().ok().and_then(|table| table.items.get(&selected)).map_or(&[][..], Vec::as_slice);
    let item = asked.map(|asked| asked.0).or(listed.first().map(|first| first.0));

    job.send(Reply::Figure(
        Pane::Pops,
        table.clone().map(|table| {
            let pyramid = Pyramid {
                words,
                window: window.clone(),
                cells: &table.cells,
                tree: None,
                selected: selected.clone(),
                is_filling: false,
                style: ChartStyle { room: job.request.room(), ..Default::default() },
            };
            drawing(pyramid.draw(), "by outer span".into())
        }),
    ));
    job.send(Reply::Cell(table.clone().map(|table| {
        let best = listed.iter().map(|each| &each.1).max_by(|a, b| a.score().total_cmp(&b.score()));
        let entries = listed.iter().take(MOST_ENTRIES).filter_map(|(own, sum, is_used)| {
            let pop = Pop::of(program, table.chart(), *own)?;
            let label = Label(
                [pop.label(program).then("  ", TextStyle::Plain).0, pop.covered(program, Some(words)).0]
                    .concat(),
            );
            let share = if *is_used { share(sum, best?) } else { 0.0 };
            Some(Entry {
                label,
                weight: sum.into(),
                share,
                chosen: item == Some(*own),
                target: Some(pop.target(false)),
            })
        });
        Cell {
            title: describe(&selected),
            words: words[selected.clone()].join(" "),
            entries: entries.collect(),
            total: listed.len(),
            length: words.len(),
            filling: filling(&table.cells, &selected),
            window: window.clone(),
            shading: String::new(),
            is_crowded: false,
        }
    })));
    item
}
