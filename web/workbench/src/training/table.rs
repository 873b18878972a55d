//! The table of weights: each one at the start, round by round as a line, and at the chosen round.

use maud::{Markup, html};
use stringsum::{Model, Parameter};

use super::rounds::Rounds;
use crate::card;
use crate::models::counted;
use crate::{Links, Source};

const MOST_ROWS: usize = 60;
/// The size of a line's box, in pixels.
const WIDTH: f64 = 200.0;
const HEIGHT: f64 = 22.0;

/// The parameters to list, in the order of the text: those that move furthest, and none that stays at one.
fn listed(rounds: &Rounds) -> Vec<usize> {
    let (first, last) = (&rounds.weights[0], &rounds.weights[rounds.last()]);
    let mut indices: Vec<usize> =
        (0..first.len()).filter(|&index| rounds.weights.iter().any(|all| all[index] != 1.0)).collect();
    let distance = |&index: &usize| (last[index] - first[index]).abs();
    indices.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
    indices.truncate(MOST_ROWS);
    indices.sort_unstable();
    indices
}

fn name(model: &Model, parameter: Parameter) -> Markup {
    match model {
        Model::Grammar(grammar) => {
            let rule = &grammar.rule_table()[parameter.index()];
            card::rule(grammar, rule.head, &rule.body)
        }
        _ => html! { code { (parameter) } },
    }
}

fn number(weight: f64) -> String {
    match weight {
        0.0 => "0".into(),
        f64::INFINITY => "∞".into(),
        ..0.0005 => "< 0.001".into(),
        ..1000.0 => format!("{weight:.3}"),
        _ => super::digits::decimal(weight, 4),
    }
}

/// One weight over the rounds, on a scale from 0 to 1 or to its largest value, with a dot at round `at`.
fn line(weights: &[f64], at: usize) -> Markup {
    let top = weights.iter().fold(1.0f64, |top, &weight| top.max(weight));
    let point = |round: usize| {
        let x = WIDTH * round as f64 / (weights.len() - 1) as f64;
        // `min` also turns the NaN of an infinite weight into one.
        format!("{x:.1} {:.1}", HEIGHT * (1.0 - (weights[round] / top).min(1.0)))
    };
    let points = (0..weights.len()).map(point).collect::<Vec<_>>().join(" ");
    html! {
        svg.course viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } preserveAspectRatio="none" aria-hidden="true" {
            path.area d={ "M0 " (HEIGHT) " " (points) "V" (HEIGHT) } {}
            path.line d={ "M" (points) } {}
            path.dot d={ "M" (point(at)) "h0" } {}
        }
    }
}

fn stepper(at: usize, last: usize) -> Markup {
    html! {
        div.stepper {
            span { "Round " (at) " of " (last) }
            button.icon.previous aria-label="Previous round" title="Previous round" aria-disabled=(at == 0) data-set={ "round=" (at.saturating_sub(1)) } {}
            button.icon.next aria-label="Next round" title="Next round" aria-disabled=(at == last) data-set={ "round=" @if at + 1 < last { (at + 1) } } {}
            button.small-button data-set={ "round=" @if at == last { "0" } } { @if at == last { "From the start" } @else { "To the end" } }
        }
    }
}

/// The table for round `at`, and the buttons that choose another round.
pub(super) fn weights(rounds: &Rounds, at: usize, source: Source) -> Markup {
    let (indices, parameters) = (listed(rounds), Vec::from_iter(rounds.model.parameters()));
    let rows = html! {
        @for &index in &indices {
            @let course: Vec<f64> = rounds.weights.iter().map(|all| all[index]).collect();
            @let place = Links::default().at(source, parameters[index].place()).place;
            tr data-place=[(!place.is_empty()).then_some(place)] {
                th scope="row" { (name(&rounds.model, parameters[index])) }
                td { (number(course[0])) }
                td { (line(&course, at)) }
                td { (number(course[at])) }
            }
        }
    };
    let (columns, others) =
        (["Weight of", "Start", "Round by round", &format!("Round {at}")], parameters.len() - indices.len());
    html! {
        @if !indices.is_empty() { (card::table("Weights", &columns, rows)) }
        div.foot {
            @if indices.len() == MOST_ROWS && others > 0 { span { "The " (MOST_ROWS) " that move most, of " (counted(parameters.len(), "weight")) "." } }
            @else if others > 0 { span { (counted(others, "weight")) @if others == 1 { " stays" } @else { " stay" } " at 1." } }
            (stepper(at, rounds.last()))
        }
    }
}
