//! The Chart view.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use stringsum::internals::IS_STARTER;
use stringsum::internals::chart::CompiledGrammar;
use stringsum::internals::engine::{Parsed, posterior};
use stringsum::internals::error::Result;
use stringsum::internals::figure::chart::{Cells, ChartFigure, ChartStyle, Shading, describe, order};
use stringsum::internals::figure::{Key, pushdown};
use stringsum::internals::intersect::{Input, Keep, PackedForest};
use stringsum::internals::model::{Name, Text, Tree};
use stringsum::{PushdownGrammar, Value};

use super::derivations::{Pair, Parse, share};
use super::drawing::{TreeView, drawing, step_links};
use super::memo::{Memo, Shared};
use super::models::{GrammarKey, Models};
use super::sentential_forms::forms;
use super::session::Job;
use super::{Card, Cell, Drawing, Entry, Filling, Label, Links, Notice, Outcome, Pane, Reply, Target};

/// The most words that the chart shows at once.
pub(super) const WINDOW: usize = 60;
/// If the string's forest has at most this many edges, the chart is filled again without filters.
const REFILLED: usize = 300_000;
const MOST_ENTRIES: usize = 300;
/// A cell with more symbols than this is crowded.
const MOST_SHOWN: usize = 8;

struct Filled {
    cells: Cells,
    keep: Keep,
    /// Whether some cell has too many symbols to show.
    is_crowded: bool,
}

/// The posterior of each symbol over each span, and the greatest over each span.
struct Posteriors {
    of_symbols: FxHashMap<(Range<usize>, Name), f64>,
    of_spans: FxHashMap<Range<usize>, f64>,
}

type StringKey = (GrammarKey, Arc<[Text]>);

#[derive(Default)]
pub(super) struct State {
    filled: Shared<(GrammarKey, Arc<[Text]>, usize), Filled>,
    posteriors: Memo<StringKey, Option<Rc<Posteriors>>>,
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

        if !IS_STARTER && let Some(order) = job.request.forms {
            job.send(Reply::Card(Card::Forms, chosen.clone().map(|pair| forms(&pair.derivation, order))));
        }
        if !IS_STARTER && let Some(converted) = &models.pushdown {
            show_pushdown(job, converted, &chosen);
        }

        let ([window, selected], is_filling) = (frame(job, parse), job.request.is_filling);
        let filled = self.filled(job, models, parse, &window);
        let tree = chosen.ok().filter(|_| !is_filling).map(|pair| pair.derivation.tree());
        let (tree, words) = (tree.as_ref(), &parse.words[..]);
        let is_crowded = filled.as_ref().is_ok_and(|filled| filled.is_crowded);
        let send = |shading: Shading, posteriors: Option<&Posteriors>| {
            // A crowded chart has the selected cell's symbols beside it, if there is room for both.
            let room =
                job.request.room() - if is_crowded && job.request.room() > 600.0 { 280.0 } else { 0.0 };
            let style = ChartStyle {
                shading,
                has_weights: !models.is_unweighted,
                is_table: job.request.is_table,
                room,
            };
            let draw = |filled: Rc<Filled>| {
                let (window, selected) = (window.clone(), selected.clone());
                let chart =
                    ChartFigure { words, window, cells: &filled.cells, tree, selected, is_filling, style };
                let remark = match filled.keep {
                    Keep::Everything => "",
                    Keep::Plausible => "without symbols that the neighbouring words rule out",
                };
                drawing(chart.draw(), remark.into())
            };
            job.send(Reply::Figure(Pane::Chart, filled.clone().map(draw)));
            let shading = match shading {
                Shading::Weight => "Better weight",
                Shading::Posterior(_) => "Higher posterior",
                Shading::Even => "",
            };
            job.send(Reply::Cell(filled.clone().map(|filled| {
                let symbols = ranked(&filled, &selected, posteriors);
                Cell {
                    shading: shading.into(),
                    is_crowded,
                    ..cell(&filled.cells, &symbols, &selected, &window, words, tree)
                }
            })));
        };
        if models.is_unweighted {
            return send(Shading::Even, None);
        } else if is_filling || tree.is_none() {
            return send(Shading::Weight, None);
        }
        // Posteriors take longer than the chart, so a large chart is first shown without them.
        let is_slow = !IS_STARTER && models.index.wants_chart(words.len() + 1);
        let meanwhile = || {
            if is_slow {
                send(Shading::Even, None);
            }
        };
        match self.posteriors(job, models, parse, meanwhile) {
            Some(posteriors) => send(Shading::Posterior(&posteriors.of_spans), Some(&posteriors)),
            None => send(Shading::Weight, None),
        }
    }

    /// The posteriors, unless the stringsum is infinite or they take too long. `before` runs if they are not cached.
    fn posteriors(
        &self,
        job: &Job,
        models: &Models,
        parse: &Parse,
        before: impl FnOnce(),
    ) -> Option<Rc<Posteriors>> {
        self.posteriors.get((models.grammar_key.clone(), parse.words.clone()), || {
            let parsed = parse.parsed.as_ref().ok().filter(|_| parse.words.len() <= WINDOW)?;
            before();
            let (total, used) = parsed.parsing().ok()?.constituents(None, &job.side_budget()).ok()?;
            let mut all = Posteriors { of_symbols: FxHashMap::default(), of_spans: FxHashMap::default() };
            for (span, symbol, sums) in used {
                let share = posterior(&sums, &total)?;
                all.of_symbols.insert((span.clone(), models.index.grammar.name(symbol).clone()), share);
                all.of_spans.entry(span).and_modify(|most| *most = most.max(share)).or_insert(share);
            }
            Some(Rc::new(all))
        })
    }

    /// The selected cell, and the number to explain for it: the stringsum, or else the weight of the cell's best
    /// symbol.
    pub fn selection(&self, job: &Job, models: &Models, parse: &Parse) -> (Range<usize>, Outcome<Target>) {
        let [window, selected] = frame(job, parse);
        if job.request.cell.is_none() || selected.len() == parse.words.len() && !job.request.is_filling {
            return (selected, Ok(Target::Stringsum));
        }
        let target = self.filled(job, models, parse, &window).and_then(|filled| {
            let has_posteriors = filled.is_crowded && !models.is_unweighted && !job.request.is_filling;
            let posteriors = has_posteriors.then(|| self.posteriors(job, models, parse, || ())).flatten();
            match ranked(&filled, &selected, posteriors.as_deref()).first() {
                Some((name, _)) => Ok(Target::Symbol(name.to_string(), Some(selected.clone()))),
                None => Err(Notice::Nothing(
                    "No rule’s right side can be laid over exactly these words, so the cell is empty.".into(),
                )),
            }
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
    let is_crowded = cells.values().any(|symbols| symbols.len() > MOST_SHOWN);
    Ok(Filled { cells, keep, is_crowded })
}

/// A cell's symbols, best first. In a crowded chart the best are those with the highest posterior.
fn ranked<'a>(
    filled: &'a Filled,
    span: &Range<usize>,
    posteriors: Option<&Posteriors>,
) -> Vec<&'a (Name, Value)> {
    let mut symbols: Vec<_> = filled.cells.get(span).into_iter().flatten().collect();
    if let (Some(Posteriors { of_symbols, .. }), true) = (posteriors, filled.is_crowded) {
        let share = |name: &Name| of_symbols.get(&(span.clone(), name.clone())).copied().unwrap_or(0.0);
        symbols.sort_unstable_by(|a, b| {
            share(&b.0).total_cmp(&share(&a.0)).then(b.1.score().total_cmp(&a.1.score()))
        });
    }
    symbols
}

fn cell(
    cells: &Cells,
    symbols: &[&(Name, Value)],
    span: &Range<usize>,
    window: &Range<usize>,
    words: &[Text],
    tree: Option<&Tree>,
) -> Cell {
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
        shading: String::new(),
        is_crowded: false,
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
