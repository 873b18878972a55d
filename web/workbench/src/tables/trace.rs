//! The string's way through a table, with the tree so far. At a conflict the user chooses.

use maud::{Markup, html};
use stringsum::Derivation;
use stringsum::internals::figure::{Figure, Key, Point, tree};
use stringsum::internals::model::Text;
use stringsum::internals::tables::{CellId, Ending, Factored, Table, Trace};

use super::words::{self, action_text, place, rule_of, word_text};
use crate::card::{self, label, listed};
use crate::derivations::Parse;
use crate::drawing::{TreeView, drawable, drawing};
use crate::session::Job;
use crate::{Card, CardContent, Drawing, Label, Links, Notice, Outcome, Pane, Reply, TextStyle, Walk};

const MOST_ROWS: usize = 200;
/// The most entries of a stack, and words of the input, in one row.
const REACH: usize = 12;
/// The most conflicts of a trace whose other choices are followed to their end.
const MOST_FOLLOWED: usize = 12;

fn ending(trace: &Trace, words: &[Text]) -> String {
    match (&trace.ending, trace.steps.last().map_or(0, |step| step.position)) {
        (Ending::Accepted(_), _) => "accepts".into(),
        (Ending::Loops { .. }, _) => "loops".into(),
        (Ending::Rejected { .. }, at) if at >= words.len() => "fails at the end".into(),
        (Ending::Rejected { .. }, at) => format!("fails at word {}", at + 1),
    }
}

fn summary(table: &Table, trace: &Trace, words: &[Text]) -> String {
    let met = trace.steps.iter().filter(|step| !step.alternatives.is_empty()).count();
    let outcome = match &trace.ending {
        Ending::Accepted(_) => format!("The parser accepts, in {} steps.", trace.steps.len()),
        Ending::Loops { from } => {
            format!("The parser loops: from step {} on, it repeats itself without reading a word.", from + 1)
        }
        Ending::Rejected { expected } if expected.is_empty() => {
            format!("The parser {}, where no word could come.", ending(trace, words))
        }
        Ending::Rejected { expected } => {
            let expected = listed(expected.iter().map(|&word| word_text(table.grammar(), word)));
            format!("The parser {}, where it can go on only with {expected}.", ending(trace, words))
        }
    };
    outcome + if met > 0 { " At a conflict you choose." } else { "" }
}

/// The rest of the input at a position.
fn input(words: &[Text], position: usize) -> Markup {
    html! {
        @for word in words.iter().skip(position).take(REACH) { (label(&Label::new(word, TextStyle::Word))) " " }
        @if words.len() > position + REACH { "… " } "$"
    }
}

fn card(job: &Job, table: &Table, trace: &Trace, words: &[Text], position: Option<usize>) -> CardContent {
    let (grammar, asked) = (table.grammar(), &job.request.tables.choices);
    let first = position.unwrap_or(0).saturating_sub(MOST_ROWS / 2);
    let (mut taken, mut rows) = (Vec::new(), Vec::new());
    for (at, step) in trace.steps.iter().enumerate().take(first + MOST_ROWS) {
        let own = step.alternatives.iter().position(|&action| Some(action) == step.action);
        let option = |index: usize| {
            let choices = if Some(index) == own { asked.clone() } else { [&taken[..], &[index]].concat() };
            let other = (taken.len() < MOST_FOLLOWED)
                .then(|| table.trace(words, &choices, &job.side_budget()).ok())
                .flatten();
            html! {
                button.option aria-pressed=(Some(index) == own) data-set={ "choices=" (words::choices(&choices)) } {
                    (words::action(grammar, step.alternatives[index]))
                    @if let Some(other) = &other { " " span.yes[matches!(other.ending, Ending::Accepted(_))].soft[!matches!(other.ending, Ending::Accepted(_))] { (ending(other, words)) } }
                }
            }
        };
        if at >= first {
            let stack = trace.stack(at);
            let lights = Links::default().lights(Key::word(step.position));
            let lights = stack
                .last()
                .and_then(|top| top.state)
                .map_or(lights.clone(), |state| lights.lights(Key::State(0, state as usize)));
            rows.push(html! {
                tr.chosen[position == Some(at)].later[position.is_some_and(|position| at > position)] data-lights=(lights.lights) data-place=[place(grammar, step.action.and_then(rule_of))] {
                    th scope="row" { button.pick data-set={ "step=" (at) } { (at + 1) } }
                    td {
                        @if stack.len() > REACH { "…" } @else if table.states().is_some() { span.soft { "0" } } @else { "$" }
                        @for entry in &stack[stack.len().saturating_sub(REACH)..] {
                            " " (card::symbols(grammar, &[entry.symbol])) @if let Some(state) = entry.state { " " span.soft { (state) } }
                        }
                    }
                    td.rest { (input(words, step.position)) }
                    td {
                        @if step.alternatives.len() > 1 { @for index in 0..step.alternatives.len().min(8) { (option(index)) } }
                        @else if let Some(action) = step.action { (words::action(grammar, action)) }
                        @else { span.no { @if matches!(trace.ending, Ending::Loops { .. }) { "And so on for ever" } @else { "Error" } } }
                    }
                }
            });
        }
        taken.extend(own);
    }
    let remark = if rows.len() < trace.steps.len() {
        format!("steps {} to {} of {}", first + 1, first + rows.len(), trace.steps.len())
    } else {
        "tops on the right".into()
    };
    CardContent {
        remark,
        ..card::table(
            "The parser’s steps",
            &["Step", "Stack", "Input", "Action"],
            html! { @for row in &rows { (row) } },
        )
        .into()
    }
}

/// The trees on the parser's stack at a step, side by side with their lowest words in a line.
fn growing(table: &Table, trace: &Trace, step: usize) -> Outcome<Drawing> {
    let (mut marks, mut descriptions, mut left, mut words) = (Vec::new(), Vec::new(), 0.0, 0);
    for mut own in table.trees(trace, step) {
        let start = own.nodes[0].words.start;
        own.nodes
            .iter_mut()
            .for_each(|node| node.words = node.words.start - start + words..node.words.end - start + words);
        words = own.nodes[0].words.end;
        let view = TreeView::plain(drawable(own)?);
        let mut figure = tree::draw(&view.tree, &view.styles).figure;
        let (corner, size) = figure.frame();
        figure.shift(Point::new(left, -size.y) - corner);
        left += size.x;
        marks.append(&mut figure.marks);
        descriptions.push(figure.description);
    }
    if marks.is_empty() {
        return Err(Notice::Nothing("The stack is still empty.".into()));
    }
    Ok(drawing(Figure::new(descriptions.join(" "), marks), String::new()))
}

fn whole(derivation: &Derivation) -> Outcome<Drawing> {
    Ok(TreeView::new(derivation, |links, _, node| links.lights(Key::Words(node.words.clone())))?.draw(None))
}

/// Sends the trace and its trees. Returns the cell that the parser looks at in the step that the user has come to.
pub(super) fn show(
    job: &Job,
    factored: Option<&Factored>,
    table: Outcome<&Table>,
    parse: &Parse,
) -> Option<CellId> {
    let traced = table.and_then(|table| {
        Ok((table, table.trace(&parse.words, &job.request.tables.choices, &job.side_budget())?))
    });
    let traced = traced.as_ref().map_err(Clone::clone);
    let count = traced.as_ref().map_or(0, |(_, trace)| trace.steps.len());
    let position = job.request.step.filter(|_| count > 0).map(|step| step.min(count - 1));
    let step = traced.as_ref().ok().zip(position).map(|((table, trace), at)| (table, &trace.steps[at]));
    let text = match (step.and_then(|(table, step)| Some((table, step, step.action?))), &traced) {
        (Some((table, step, action)), _) => {
            let choose = if step.alternatives.is_empty() {
                ""
            } else {
                " This cell is a conflict: choose in the trace."
            };
            format!("{}.{choose}", action_text(table.grammar(), action))
        }
        (None, Ok((table, trace))) => summary(table, trace, &parse.words),
        (None, Err(_)) => String::new(),
    };
    job.send(Reply::Walk(Walk { position, count, text }));
    job.send(Reply::Card(
        Card::Trace,
        traced.clone().map(|(table, trace)| card(job, table, trace, &parse.words, position)),
    ));
    let accepted = traced.clone().and_then(|(_, trace)| match &trace.ending {
        Ending::Accepted(derivation) => Ok(derivation),
        _ => Err(Notice::Nothing("The parser does not accept, so there is no tree to map back.".into())),
    });
    let tree = match (&accepted, position) {
        (Ok(derivation), None) => whole(derivation),
        _ => traced.clone().and_then(|(table, trace)| growing(table, trace, position.unwrap_or(count - 1))),
    };
    job.send(Reply::Figure(Pane::Growing, tree));
    if let Some(factored) = factored {
        let merged = || {
            Notice::Nothing("ε-rules or unary cycles had to be removed first. That merges derivations, so no one tree maps back.".into())
        };
        job.send(Reply::Figure(
            Pane::Restored,
            accepted.and_then(|own| whole(&factored.invert(own).ok_or_else(merged)?)),
        ));
    }
    step.and_then(|(_, step)| step.cell)
}

/// The whole trace as text.
pub(super) fn rows(job: &Job, table: &Table, words: &[Text]) -> Outcome<Vec<Vec<String>>> {
    let (grammar, budget) = (table.grammar(), job.budget());
    let trace = table.trace(words, &job.request.tables.choices, &budget)?;
    budget.hold(trace.steps.iter().map(|step| 30 * (step.depth() + words.len()) as u64).sum())?;
    let row = |at: usize| {
        let (step, bottom) = (&trace.steps[at], if table.states().is_some() { "0" } else { "$" });
        let stack = trace.stack(at).into_iter().flat_map(|entry| {
            [grammar.name(entry.symbol).to_string()]
                .into_iter()
                .chain(entry.state.map(|state| state.to_string()))
        });
        let input =
            words[step.position..].iter().map(|word| &**word).chain(["$"]).collect::<Vec<_>>().join(" ");
        let action = step.action.map_or_else(
            || format!("The parser {}", ending(&trace, words)),
            |action| action_text(grammar, action),
        );
        vec![
            (at + 1).to_string(),
            stack.fold(bottom.into(), |text, part| format!("{text} {part}")),
            input,
            action,
        ]
    };
    Ok([["Step", "Stack", "Input", "Action"].map(String::from).into()]
        .into_iter()
        .chain((0..trace.steps.len()).map(row))
        .collect())
}
