//! The Chart view.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use stringsum::PushdownGrammar;
use stringsum::internals::IS_STARTER;
use stringsum::internals::chart::CompiledGrammar;
use stringsum::internals::engine::Parsed;
use stringsum::internals::error::Result;
use stringsum::internals::figure::chart::{Cells, ChartFigure, describe, order};
use stringsum::internals::figure::{Key, pushdown};
use stringsum::internals::intersect::{Input, Keep, PackedForest};
use stringsum::internals::model::{Text, Tree};

use super::derivations::{Pair, Parse, share};
use super::drawing::{TreeView, drawing, step_links};
use super::memo::Shared;
use super::models::{GrammarKey, Models};
use super::session::Job;
use super::{Cell, Drawing, Entry, Filling, Label, Links, Notice, Outcome, Pane, Reply, Target};

/// The most words that the chart shows at once.
pub(super) const WINDOW: usize = 60;
/// If the string's forest has at most this many edges, the chart is filled again without filters.
const REFILLED: usize = 300_000;
const MOST_ENTRIES: usize = 300;

struct Filled {
    cells: Cells,
    keep: Keep,
}

#[derive(Default)]
pub(super) struct State {
    filled: Shared<(GrammarKey, Arc<[Text]>, usize), Filled>,
}

/// The range of words that the chart shows, and the span of the selected cell within it.
fn frame(job: &Job, parse: &Parse) -> [Range<usize>; 2] {
    let start = job.request.window.min(parse.words.len().saturating_sub(WINDOW));
    let window = start..parse.words.len().min(start + WINDOW);
    let inside =
        |cell: &Range<usize>| start <= cell.start && cell.start <= cell.end && cell.end <= window.end;
    [window.clone(), job.request.cell.clone().filter(inside).unwrap_or(window.clone())]
}

impl State {
    fn filled(
        &self,
        job: &Job,
        models: &Models,
        parse: &Parse,
        window: &Range<usize>,
    ) -> Outcome<Rc<Filled>> {
        let (parsed, key) =
            (parse.parsed.clone()?, (models.grammar_key.clone(), parse.words.clone(), window.start));
        self.filled.share(key, || fill(job, &models.index, &parsed, &parse.words, window))
    }

    pub fn show(&self, job: &Job, models: &Models, parse: &Parse) {
        let chosen = parse.pair(job);
        job.send(Reply::Figure(Pane::Derivation, chosen.clone().and_then(|pair| derivation(&pair))));

        if !IS_STARTER && let Some(converted) = &models.pushdown {
            show_pushdown(job, converted, &chosen);
        }

        let ([window, selected], is_filling) = (frame(job, parse), job.request.is_filling);
        let filled = self.filled(job, models, parse, &window);
        let tree = chosen.ok().filter(|_| !is_filling).map(|pair| pair.derivation.tree());
        let (tree, words) = (tree.as_ref(), &parse.words[..]);
        let draw = |filled: Rc<Filled>| {
            let chart = ChartFigure {
                words,
                window: window.clone(),
                cells: &filled.cells,
                tree,
                selected: selected.clone(),
                is_filling,
            };
            let remark = match filled.keep {
                Keep::Everything => "",
                Keep::Plausible => "without symbols that the neighbouring words rule out",
            };
            drawing(chart.draw(), remark.into())
        };
        job.send(Reply::Figure(Pane::Chart, filled.clone().map(draw)));
        job.send(Reply::Cell(filled.map(|filled| cell(&filled.cells, &selected, &window, words, tree))));
    }

    /// The selected cell, and the number to explain for it: the stringsum, or else the weight of the cell's best
    /// symbol.
    pub fn selection(&self, job: &Job, models: &Models, parse: &Parse) -> (Range<usize>, Outcome<Target>) {
        let [window, selected] = frame(job, parse);
        if job.request.cell.is_none() || selected.len() == parse.words.len() && !job.request.is_filling {
            return (selected, Ok(Target::Stringsum));
        }
        let target =
            self.filled(job, models, parse, &window).and_then(|filled| match filled.cells.get(&selected) {
                Some(symbols) => Ok(Target::Symbol(symbols[0].0.to_string(), Some(selected.clone()))),
                None => Err(Notice::Nothing(
                    "No rule’s right side can be laid over exactly these words, so the cell is empty.".into(),
                )),
            });
        (selected, target)
    }
}

fn show_pushdown(job: &Job, converted: &PushdownGrammar, chosen: &Outcome<Pair>) {
    let too_large = |what| Notice::Nothing(format!("This {what} is too large to draw."));
    let run = chosen.iter().find_map(|pair| converted.run(&pair.derivation));
    let machine = pushdown::diagram(converted.machine(), run.as_ref()).ok_or_else(|| too_large("automaton"));
    job.send(Reply::Figure(Pane::Machine, machine.map(|figure| drawing(figure, String::new()))));
    let stacks = chosen.clone().and_then(|pair| {
        let figure = run
            .as_ref()
            .and_then(|run| pushdown::run(run, |word| Links::default().lights(Key::word(word))))
            .ok_or_else(|| too_large("run"))?;
        Ok(Drawing { weight: Some((&pair.weight).into()), ..drawing(figure, String::new()) })
    });
    job.send(Reply::Figure(Pane::Run, stacks));
}

fn derivation(pair: &Pair) -> Outcome<Drawing> {
    let view = TreeView::new(&pair.derivation, |links, step, node| {
        let words = &node.words;
        step_links(links, step, node)
            .is(Key::Covering(words.clone()))
            .lights(Key::Cell(words.clone()))
            .selects(words)
    })?;
    Ok(view.draw(Some(&pair.weight)))
}

/// Fills the chart's cells within `window`. A reader who fills a chart by hand expects even the symbols that no
/// derivation could use. The string's own forest lacks those, so it is the last resort.
fn fill(
    job: &Job,
    index: &CompiledGrammar,
    parsed: &Parsed,
    words: &[Text],
    window: &Range<usize>,
) -> Result<Filled> {
    let (budget, shown) = (job.budget(), Input::string(index, &words[window.clone()]));
    let of_forest = |packed: &PackedForest, within: Range<usize>| -> Result<Vec<_>> {
        let is_within = |span: Range<usize>| within.start <= span.start && span.end <= within.end;
        let (items, symbols): (Vec<_>, Vec<_>) =
            packed.constituents(index).filter(|&(item, _)| is_within(packed.states(item))).unzip();
        let sums = packed.input.weights.sums(&packed.forest, &items, &budget)?;
        Ok(items
            .into_iter()
            .zip(symbols)
            .zip(sums)
            .map(|((item, symbol), sum)| (packed.states(item), symbol, sum))
            .collect())
    };
    let (found, keep) = match index.cells(&shown, Keep::Everything, &budget)? {
        Some(found) => (found, Keep::Everything),
        None => {
            let parsed = parsed.packed(&job.budget())?;
            let refill = || PackedForest::new(index, shown, Keep::Everything, &job.budget()).ok();
            match (parsed.forest.size() <= REFILLED).then(refill).flatten() {
                Some(whole) => (of_forest(&whole, 0..window.len())?, Keep::Everything),
                None => (of_forest(parsed, window.clone())?, Keep::Plausible),
            }
        }
    };
    let offset = if keep == Keep::Everything { window.start } else { 0 };
    let mut entries: Vec<_> =
        found.into_iter().map(|(span, symbol, sum)| (sum.score(), symbol, span, sum)).collect();
    entries.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    let mut cells = Cells::default();
    for (_, symbol, span, sum) in entries {
        cells
            .entry(span.start + offset..span.end + offset)
            .or_default()
            .push((index.grammar.name(symbol).clone(), sum));
    }
    Ok(Filled { cells, keep })
}

fn cell(
    cells: &Cells,
    span: &Range<usize>,
    window: &Range<usize>,
    words: &[Text],
    tree: Option<&Tree>,
) -> Cell {
    let symbols = cells.get(span).map_or(&[][..], Vec::as_slice);
    let nodes = tree.iter().flat_map(|tree| &tree.nodes);
    let used: Vec<_> = nodes.filter(|node| node.words == *span).map(|node| &node.name).collect();
    let entries = symbols.iter().take(MOST_ENTRIES).map(|(name, sum)| Entry {
        label: Label::of(name),
        weight: sum.into(),
        share: share(sum, &symbols[0].1),
        chosen: used.contains(&name),
        target: Some(Target::Symbol(name.to_string(), Some(span.clone()))),
    });
    Cell {
        title: describe(span),
        words: words[span.clone()].join(" "),
        entries: entries.collect(),
        total: symbols.len(),
        length: words.len(),
        filling: filling(cells, span),
        window: window.clone(),
    }
}

pub(super) fn filling(cells: &Cells, span: &Range<usize>) -> Filling {
    let mut spans: Vec<&Range<usize>> = cells.keys().collect();
    spans.sort_unstable_by_key(|span| order(span));
    let (before, done) = (
        spans.partition_point(|other| order(other) < order(span)),
        spans.partition_point(|other| order(other) <= order(span)),
    );
    let at = |position: usize| spans.get(position).copied().cloned();
    Filling {
        done,
        count: spans.len(),
        first: at(0),
        previous: before.checked_sub(1).and_then(at),
        next: at(done),
    }
}
