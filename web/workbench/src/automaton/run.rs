//! An automaton running the string, with its live states after each word.

use maud::html;
use stringsum::Pushdown;
use stringsum::internals::error::cite;
use stringsum::internals::figure::{Key, pushdown};
use stringsum::internals::model::Text;
use stringsum::internals::regular::Live;

use crate::card::{self, CardContent, listed};
use crate::derivations::Parse;
use crate::drawing::drawing;
use crate::models::Models;
use crate::session::Job;
use crate::sketch::{self, Marks};
use crate::{Card, Label, Links, Notice, Outcome, Pane, Reply, Source, TextStyle, Walk};

const MOST_STACKS: usize = 3;
const MOST_ROWS: usize = 200;
const MOST_STATES: usize = 40;

struct Running<'a> {
    machine: &'a Pushdown,
    has_stack: bool,
    words: &'a [Text],
    live: Vec<Live>,
}

pub(super) fn show(job: &Job, sketch: &sketch::State, read: Option<(&Models, &Parse)>) {
    let Some((models, parse)) = read else {
        job.send(Reply::Walk(Walk::default()));
        job.send(Reply::Card(
            Card::Live,
            Err(Notice::Nothing("The run appears once there is an automaton.".into())),
        ));
        return sketch.show(job, &Marks::default());
    };
    let finite = models.automaton.as_ref().map(|automaton| automaton.as_pushdown());
    let Some(machine) = finite.as_ref().or(models.pushdown.as_ref().map(|converted| converted.machine()))
    else {
        return;
    };
    let (has_stack, words) = (finite.is_none(), &parse.words[..]);
    let live = machine.live(words, if has_stack { MOST_STACKS } else { 0 }, &job.side_budget());
    let running: Outcome<Running> =
        live.map(|live| Running { machine, has_stack, words, live }).map_err(Into::into);

    let chosen = parse.chosen(job);
    let run = models
        .pushdown
        .as_ref()
        .zip(chosen.as_ref().ok())
        .and_then(|(converted, chosen)| converted.run(chosen.parse.derivation.as_ref()?));
    let path = run
        .as_ref()
        .map(pushdown::path)
        .or_else(|| chosen.as_ref().ok().filter(|_| !has_stack).map(|chosen| chosen.path.clone()));
    let count = running.as_ref().map_or(0, |running| running.live.len());
    let position = job.request.step.map(|step| step.min(count.saturating_sub(1))).filter(|_| count > 0);
    let marks = match (&running, position) {
        (Ok(running), Some(at)) => running.marks(at),
        // A drawing that has only just begun rejects the empty string, which is no news.
        _ if job.request.is_drawing && words.is_empty() => Marks::default(),
        (Ok(running), None) if path.is_none() => running.marks(count - 1),
        _ => Marks { path, ..Marks::default() },
    };
    sketch.show(job, &marks);
    let text =
        running.as_ref().map(|running| running.caption(position.unwrap_or(count - 1))).unwrap_or_default();
    job.send(Reply::Walk(Walk { position, count, text }));
    job.send(Reply::Card(Card::Live, running.map(|running| running.table(position))));

    if has_stack {
        let figure =
            run.as_ref().and_then(|run| pushdown::run(run, |word| Links::default().lights(Key::word(word))));
        let stacks =
            chosen.and(figure.ok_or_else(|| Notice::Nothing("This run is too large to draw.".into())));
        job.send(Reply::Figure(
            Pane::Run,
            stacks.map(|mut figure| {
                for mark in &mut figure.marks {
                    mark.links = mark
                        .links
                        .clone()
                        .at(Source::Automaton, Links::place(&mark.links.place).map(|own| own.1));
                }
                drawing(figure, String::new())
            }),
        ));
    }
}

impl Running<'_> {
    fn states(&self, at: usize) -> Vec<u32> {
        self.live[at].states.iter().map(|own| own.0).collect()
    }

    fn names(&self, at: usize) -> String {
        listed(self.states(at).into_iter().map(|state| &self.machine.state_names()[state as usize]))
    }

    /// The live states after `at` words. Where there are none, the last ones are marked as stuck.
    fn marks(&self, at: usize) -> Marks {
        let live = &self.live[at];
        let is_stuck = live.states.is_empty() || at == self.words.len() && !live.accepts;
        let states = self.states(if live.states.is_empty() { at.saturating_sub(1) } else { at });
        Marks {
            states,
            role: if is_stuck { "stuck" } else { "live" },
            arcs: live.transitions.clone(),
            ..Marks::default()
        }
    }

    fn caption(&self, at: usize) -> String {
        let live = &self.live[at];
        let verb = if live.states.len() == 1 { "is" } else { "are" };
        match at.checked_sub(1).map(|last| cite(&self.words[last])) {
            None if live.states.is_empty() => "The automaton has no initial state.".into(),
            Some(word) if live.states.is_empty() => {
                let others = self.machine.words_from(&self.states(at - 1));
                let cause = match (others.contains(&self.words[at - 1]), &others[..]) {
                    (true, _) => "the stack does not have what its arcs pop".into(),
                    (_, []) => "no arc there reads a word".into(),
                    _ => format!("the arcs there read only {}", listed(&others)),
                };
                format!(
                    "It is stuck in {} at word {at} of {}, {word}: {cause}.",
                    self.names(at - 1),
                    self.words.len()
                )
            }
            _ if at == self.words.len() => {
                let ending = match (live.accepts, self.has_stack) {
                    (true, _) => "and it can accept there",
                    (false, true) => "but not as a final state with a stack that it accepts",
                    (false, false) if live.states.len() == 1 => "but it is not final",
                    (false, false) => "but none is final",
                };
                format!("After the whole string {} {verb} live, {ending}.", self.names(at))
            }
            None => format!("At the start {} {verb} live.", self.names(at)),
            Some(word) => format!("After word {at}, {word}, {} {verb} live.", self.names(at)),
        }
    }

    fn table(&self, position: Option<usize>) -> CardContent {
        let first = position
            .unwrap_or(self.live.len())
            .saturating_sub(MOST_ROWS / 2)
            .min(self.live.len().saturating_sub(MOST_ROWS));
        let row = |(at, live): (usize, &Live)| {
            let word = at
                .checked_sub(1)
                .map(|last| (Links::of_word(last), Label::new(&self.words[last], TextStyle::Word)));
            let (links, word) = word.unzip();
            let links =
                live.states.iter().take(MOST_STATES).fold(links.unwrap_or_default(), |links, own| {
                    links.lights(Key::State(0, own.0 as usize))
                });
            html! {
                tr.chosen[position == Some(at)] data-is=(links.is) data-lights=(links.lights) {
                    th scope="row" { button.pick data-set={ "step=" (at) } { @if let Some(word) = &word { (card::label(word)) } @else { "Start" } } }
                    td.wraps {
                        @if live.states.is_empty() { span.no { "None" } }
                        @for (index, (state, stacks, has_more)) in live.states.iter().take(MOST_STATES).enumerate() {
                            @let name = &self.machine.state_names()[*state as usize];
                            @if self.has_stack {
                                div { b { (name) } " " @for stack in stacks { span.stack { (stack) } " " } @if *has_more { "…" } }
                            } @else { @if index > 0 { ", " } (name) }
                        }
                        @if live.states.len() > MOST_STATES { " and " (live.states.len() - MOST_STATES) " more" }
                    }
                    td { @if live.accepts { span.yes { "Yes" } } @else { span.soft { "No" } } }
                }
            }
        };
        let rows =
            html! { @for each in self.live.iter().enumerate().skip(first).take(MOST_ROWS) { (row(each)) } };
        let columns = ["After", if self.has_stack { "States and stacks" } else { "States" }, "Accepts"];
        let remark = if self.has_stack { "tops on the left" } else { "" };
        CardContent {
            remark: remark.into(),
            ..card::table("Live states after each word", &columns, rows).into()
        }
    }
}
