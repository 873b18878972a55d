//! The plot of the log-likelihood in each round of training.

use stringsum::internals::figure::{Anchor, Figure, Links, Mark, Point, Shape};

use super::plot::{caption, level};

const WIDTH: f64 = 270.0;
const HEIGHT: f64 = 190.0;
/// With more rounds than this, only the chosen one has a dot.
const MOST_DOTS: usize = 30;

/// A number with a true minus sign, which a zero does not get.
pub fn signed(number: f64, decimals: usize) -> String {
    let size = format!("{:.decimals$}", number.abs());
    if number < 0.0 && size.contains(|c| matches!(c, '1'..='9')) { format!("−{size}") } else { size }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(least).floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// Plots the rounds from `first` on, and marks the `chosen` one. Choosing a round's mark sets the field `round`.
pub fn plot(log_likelihoods: &[f64], first: usize, chosen: usize) -> Figure {
    let (shown, count) = (&log_likelihoods[first..], log_likelihoods.len());
    let [least, most] = [f64::min, f64::max].map(|pick| shown.iter().copied().reduce(pick).unwrap_or(0.0));
    // A likelihood that hardly moves is drawn flat, and not blown up to its rounding errors.
    let step = round_step(((most - least) / 4.0).max(0.01).max(1e-6 * most.abs()));
    let low = (least / step).floor();
    let levels = ((most / step).ceil() - low).max(1.0);
    let (column, decimals) = (WIDTH / count as f64, usize::from(step < 0.9) + usize::from(step < 0.09));
    let point = |round: usize| {
        Point::new((round as f64 + 0.5) * column, -HEIGHT * (log_likelihoods[round] / step - low) / levels)
    };

    let grid = |at: f64| level(HEIGHT * at / levels, WIDTH, &signed((low + at) * step, decimals));
    let mut marks: Vec<Mark> = (0..=levels as usize).map(|at| grid(at as f64)).collect();
    for round in (0..count).step_by(round_step((count as f64 / 7.0).max(1.0)) as usize) {
        let label = caption(Point::new(point(round).x, 14.0), &round.to_string(), Anchor::Middle);
        marks.push(Mark::new("axis").with("label", label));
    }
    marks.push(
        Mark::new("axis").with("label", caption(Point::new(WIDTH / 2.0, 32.0), "Round", Anchor::Middle)),
    );
    marks.push(
        Mark::new("series").role("after").with("line", Shape::Line((first..count).map(point).collect())),
    );
    for (round, &own) in log_likelihoods.iter().enumerate().skip(first) {
        let links = Links { set: format!("round={round}"), ..Links::default() };
        let (centre, size) = (Point::new(point(round).x, -HEIGHT / 2.0), Point::new(column, HEIGHT + 12.0));
        let mut mark = Mark::new("round")
            .role_if(round == chosen, "chosen")
            .titled(format!("Round {round}: {}", signed(own, 3)), links)
            .with("box", Shape::Box { centre, size, radius: 3.0 });
        if round == chosen || count <= MOST_DOTS {
            let radius = if round == chosen { 5.0 } else { 2.5 };
            let size = Point::new(2.0 * radius, 2.0 * radius);
            mark = mark.with("dot", Shape::Box { centre: point(round), size, radius });
        }
        marks.push(mark);
    }
    let description = marks.iter().filter_map(|mark| mark.title.as_deref()).collect::<Vec<_>>().join("; ");
    Figure::new(description, marks)
}
