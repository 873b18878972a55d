//! The intersection with an automaton's ε-arcs kept, beside the intersection after they are removed. Removing them keeps
//! every sum but merges paths, which is why Pasti and others (2023) keep them.

use std::collections::VecDeque;

use maud::{Markup, html};
use stringsum::internals::budget::grouped;
use stringsum::internals::model::Text;
use stringsum::{Automaton, Semiring};

use super::card::{self, CardContent};
use super::derivations::count_text;
use super::models::Models;
use super::session::Job;
use super::{Notice, Outcome, Sum};

/// The rules of an intersection are counted only if the grammar's rules times the cube of the states are fewer.
const MOST_COUNTED: usize = 20_000_000;
const MOST_MERGED: usize = 6;
const MOST_PATHS: usize = 3;

/// The sizes and the allsum of the intersection with `automaton`.
fn column(job: &Job, models: &Models, automaton: &Automaton) -> Outcome<[String; 5]> {
    let (info, engine) =
        (automaton.info(), models.without_automaton.intersected_as_written(automaton, false)?);
    let is_small =
        models.index.grammar.rule_table().len().saturating_mul(info.states.saturating_pow(3)) < MOST_COUNTED;
    let rules = is_small.then(|| engine.to_grammar().ok()).flatten();
    let parsed = engine.parsed(None, &job.side_budget())?;
    Ok([
        grouped(info.states as u64),
        grouped(info.arcs as u64),
        rules.map_or("not counted".into(), |grammar| grouped(grammar.rule_table().len() as u64)),
        count_text(parsed.count(&job.side_budget()).ok().as_ref()),
        Sum::from(&parsed.sum(&job.side_budget())?).shown.replace("inf", "∞"),
    ])
}

/// The shortest paths from the state `from` along ε-arcs, and then along an arc with this label to `to`. Without `then`
/// they end in a final state.
fn paths(automaton: &Automaton, from: &Text, then: Option<(&str, &Text)>) -> Vec<String> {
    const MOST_TRIED: usize = 200;
    let names = automaton.state_names();
    let start = names.iter().position(|name| name == from).map(|state| (state as u32, from.to_string()));
    let (mut todo, mut found) = (VecDeque::from_iter(start), Vec::new());
    for _ in 0..MOST_TRIED {
        let Some((state, path)) = todo.pop_front().filter(|_| found.len() < MOST_PATHS) else { break };
        found.extend((then.is_none() && automaton.ends_of(state)[1].is_some()).then(|| path.clone()));
        for arc in automaton.arc_table().iter().filter(|arc| arc.from == state) {
            let (label, to) = (arc.label_text(), &names[arc.to as usize]);
            let longer = format!("{path} -{label}-> {to}");
            if arc.input.is_none() && arc.output.is_none() {
                todo.push_back((arc.to, longer));
            } else if then == Some((&label, to)) {
                found.push(longer);
            }
        }
    }
    found.truncate(MOST_PATHS);
    found
}

/// Each arc or final state that stands for several paths once the ε-arcs are gone.
fn merged(job: &Job, automaton: &Automaton) -> Outcome<Vec<Markup>> {
    let counted = automaton.unweighted().remove_epsilon(Semiring::Counting, job.side_limits())?;
    let names = counted.state_names();
    let arcs = counted.arc_table().iter().map(|arc| {
        (arc.from, Some((arc.label_text(), arc.to)), arc.weight.as_ref().map(|count| count.number.brief()))
    });
    let ends = (0..names.len().min(1000) as u32)
        .map(|state| (state, None, counted.ends_of(state)[1].clone().flatten()));
    let several = arcs
        .chain(ends)
        .filter_map(|(from, then, count)| Some((from, then, count.filter(|count| count != "1")?)));
    let item = |(from, then, count): (u32, Option<(String, u32)>, String)| {
        let (from, then) =
            (&names[from as usize], then.as_ref().map(|(label, to)| (&**label, &names[*to as usize])));
        let shown = paths(automaton, from, then);
        html! {
            li {
                @if let Some((label, to)) = then { "The arc " code { (from) " -" (label) "-> " (to) } } @else { "Ending in " code { (from) } }
                " stands for " (count.replace("inf", "endless").replace('∞', "endless")) " paths:"
                @for path in &shown { code.path { (path) } }
                @if count != shown.len().to_string() { code.path { "…" } }
            }
        }
    };
    Ok(several.take(MOST_MERGED).map(item).collect())
}

pub(super) fn compare(job: &Job, models: &Models, automaton: &Automaton) -> Outcome<CardContent> {
    if !automaton.arc_table().iter().any(|arc| arc.input.is_none() && arc.output.is_none()) {
        return Err(Notice::Nothing("The automaton has no ε-arc to remove.".into()));
    }
    let bare = automaton.remove_epsilon(models.grammar_key.1, job.side_limits())?;
    let (kept, removed, merged) =
        (column(job, models, automaton)?, column(job, models, &bare)?, merged(job, automaton)?);
    let rows = html! {
        @for (at, name) in ["States", "Arcs", "Rules of the intersection", "Its derivations", "Allsum"].iter().enumerate() {
            tr { th scope="row" { (name) } td { (kept[at]) } td { (removed[at]) } }
        }
    };
    Ok(html! {
        (card::table("Sizes with and without ε-arcs", &["Measure", "ε-arcs kept", "Removed first"], rows))
        @if !merged.is_empty() { ul.merged { @for item in &merged { (item) } } }
        p.foot {
            @if merged.is_empty() { "No paths merge here, but the trees no longer show where the ε-arcs were." }
            @else { "The sums stay, but a tree no longer says which of these paths it took." }
        }
    }
    .into())
}
