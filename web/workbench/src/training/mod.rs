//! Training on the user's list of strings: the card with the weights, the plot of the likelihood, and the new text.

mod digits;
mod rewrite;
mod rounds;
mod table;

use std::rc::Rc;
use std::sync::Arc;

use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use stringsum::internals::error::Result;
use stringsum::{Format, Importer, Model};

use self::rewrite::Rewritten;
use self::rounds::{Ending, Rounds};
use super::card::{listed, prose};
use super::drawing::drawing;
use super::figure::likelihood::{self, signed};
use super::memo::Memo;
use super::models::counted;
use super::session::Job;
use super::{Card, CardContent, Notice, Outcome, Pane, Reply, Source, View};

/// The user's choices for training.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Training {
    /// Whether the model is being trained on the list of strings.
    pub is_open: bool,
    /// The seed of a random start. With `None` training starts from the model's own weights.
    pub seed: Option<usize>,
    /// What is added to each expected count.
    pub smoothing: f64,
    /// The round whose weights are shown and offered. `None` is the last.
    pub round: Option<usize>,
}

/// The model's text and its editor, the strings, and the choices other than the round.
type Key = (Arc<str>, Source, Vec<Arc<str>>, Training);

#[derive(Default)]
pub(super) struct State(Memo<Key, Outcome<Rc<Rounds>>>);

impl State {
    /// Sends the card and the plot, and sends them now and then while the rounds run.
    pub fn show(&self, job: &Job) {
        let (request, source) = (job.request, job.request.own_source());
        if !request.training.is_open {
            return;
        }
        let wanted = request.tests.iter().filter(|test| test.expected != Some(false));
        let strings: Vec<_> = wanted.map(|test| test.string.clone()).collect();
        let (text, choices) = (request.text(source), Training { round: None, ..request.training });
        let train = || {
            if strings.is_empty() {
                return Err(Notice::Nothing(without_strings(request.tests.is_empty()).into()));
            }
            let model = read(job, text)?;
            rounds::run(model, &strings, choices, job.limits(), |rounds| send(job, rounds)).map(Rc::new)
        };
        match self.0.get((text.clone(), source, strings.clone(), choices), train) {
            Ok(rounds) => send(job, &rounds),
            Err(notice) => {
                job.send(Reply::Card(Card::Training, Err(notice.clone())));
                job.send(Reply::Figure(Pane::Likelihood, Err(notice)));
            }
        }
    }
}

fn without_strings(is_list_empty: bool) -> &'static str {
    if is_list_empty {
        "Training finds the weights that make your strings likely. Add some under Strings, one a line."
    } else {
        "Every string in the list is expected to be rejected. Add some that the model should derive."
    }
}

/// Reads a text as the editor of the trained model does.
fn read(job: &Job, text: &str) -> Result<Model> {
    match job.request.own_source() {
        Source::Automaton if Format::of(text) != Format::Pushdown => Format::Automaton.read(text),
        _ => Importer::new().limits(job.limits()).read(text),
    }
}

fn send(job: &Job, rounds: &Rounds) {
    let at = job.request.training.round.map_or(rounds.last(), |round| round.min(rounds.last()));
    job.send(Reply::Card(Card::Training, card(job, rounds, at)));
    let plot = likelihood::plot(&rounds.log_likelihoods, rounds.first_comparable(), at);
    job.send(Reply::Figure(Pane::Likelihood, Ok(drawing(plot, String::new()))));
}

fn card(job: &Job, rounds: &Rounds, at: usize) -> Outcome<CardContent> {
    let (request, source) = (job.request, job.request.own_source());
    let weights = digits::written(&rounds.model, &rounds.weights[at]);
    let Rewritten { text, warning } =
        rewrite::rewritten(request.text(source), &rounds.model, &weights, |text| read(job, text))?;
    let markup = html! {
        div.options { (choices(request.training)) }
        div.report aria-live="polite" {
            p { (summary(rounds)) }
            @for note in notes(job, rounds) { p.soft { (note) } }
            @for warning in zeros(rounds).as_deref().into_iter().chain(warning) { p.warning { (prose(warning)) } }
        }
        (table::weights(rounds, at, source))
    };
    let remark = format!("on {}", counted(rounds.strings - rounds.zeros.len(), "string"));
    Ok(CardContent { remark, offer: Some(text.into()), ..markup.into() })
}

/// The buttons for the start and the smoothing.
fn choices(Training { seed, smoothing, .. }: Training) -> Markup {
    let option = |text: &str, field: &str, is_chosen: bool| {
        html! { button aria-pressed=(is_chosen) data-set={ (field) "&round=" } { (text) } }
    };
    let mut amounts = vec![0.0, 0.1, 1.0];
    amounts.extend((!amounts.contains(&smoothing)).then_some(smoothing));
    html! {
        div role="group" aria-label="Start from" {
            span { "Start from" }
            div.choices {
                (option("Your weights", "seed=", seed.is_none()))
                (option("Random", &format!("seed={}", seed.unwrap_or(1)), seed.is_some()))
            }
            @if let Some(seed) = seed { button.link data-set={ "round=&seed=" (seed + 1) } { "Next seed" } }
        }
        div role="group" aria-label="Smoothing" title="What is added to each expected count" {
            span { "Smoothing" }
            div.choices {
                @for amount in amounts {
                    @let text = if amount == 0.0 { "None".into() } else { digits::decimal(amount, 4) };
                    (option(&text, &format!("smoothing={amount}"), amount == smoothing))
                }
            }
        }
    }
}

fn summary(rounds: &Rounds) -> Markup {
    let (all, count) = (&rounds.log_likelihoods, counted(rounds.last(), "round"));
    let [first, last] = [rounds.first_comparable(), rounds.last()].map(|round| signed(all[round], 2));
    html! {
        b {
            @match rounds.ending {
                None => { (count) " so far." }
                Some(Ending::Converged) => { "Converged after " (count) "." }
                Some(Ending::Limit) => { "Not converged after " (count) "." }
            }
        }
        @if first == last { " The log-likelihood is " (last) "." }
        @else { " The log-likelihood went from " (first) " to " (last) "." }
        @if rounds.ending == Some(Ending::Limit) { " To go on, use these weights and train again." }
    }
}

/// What the user should know of how the model and the list were taken.
fn notes(job: &Job, rounds: &Rounds) -> Vec<String> {
    let request = job.request;
    let rejected = request.tests.len() - rounds.strings;
    let verb = if rejected == 1 { "is" } else { "are" };
    let notes = [
        request.training.seed.map(|seed| format!("The start is drawn with seed {seed}.")),
        (request.training.seed.is_none() && rounds.model.has_costs())
            .then(|| "Each cost c starts as the probability e^−c.".into()),
        rounds
            .is_scaled
            .then(|| "Your weights have an infinite sum, so they start scaled to probabilities.".into()),
        (rounds.first_comparable() > 0)
            .then(|| "Your weights are not probabilities, so the likelihood starts at round 1.".into()),
        (rejected > 0).then(|| {
            format!("{} that you expect to be rejected {verb} left out.", counted(rejected, "string"))
        }),
        (request.view == View::Intersect).then(|| "The automaton plays no part.".into()),
    ];
    notes.into_iter().flatten().collect()
}

fn zeros(Rounds { zeros, strings, .. }: &Rounds) -> Option<String> {
    let verbs = if zeros.len() == 1 { "weighs zero and is" } else { "weigh zero and are" };
    let named = listed(zeros.iter().map(|string| if string.trim().is_empty() { "ε" } else { string }));
    (!zeros.is_empty()).then(|| format!("{} of {strings} strings {verbs} left out: {named}.", zeros.len()))
}
