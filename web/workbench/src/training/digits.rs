//! Trained weights as numbers that are short enough to read, and that still sum to one.

use rustc_hash::FxHashMap;
use stringsum::{Model, Parameter, ParameterKind};

/// How far rounding may move a weight, as a share of it.
const SLACK: f64 = 1e-3;
const LARGEST_DENOMINATOR: u32 = 1000;

/// A number with at most `digits` significant digits, and an exponent only if it is very small or large.
pub(super) fn decimal(number: f64, digits: usize) -> String {
    let rounded = rounded(number, digits);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs()
}

fn fraction(number: f64) -> Option<String> {
    let (above, below) = (1..=LARGEST_DENOMINATOR)
        .map(|below| ((number * f64::from(below)).round(), f64::from(below)))
        .find(|(above, below)| is_same(number, above / below))?;
    Some(if below == 1.0 { decimal(above, 15) } else { format!("{above}/{below}") })
}

/// Some weights without any rounding, if that is short: as decimals, or else as fractions.
fn exact(weights: &[f64]) -> Option<Vec<String>> {
    let short = |&weight: &f64| is_same(weight, rounded(weight, 4)).then(|| decimal(weight, 4));
    let decimals: Option<_> = weights.iter().map(short).collect();
    decimals.or_else(|| weights.iter().copied().map(fraction).collect())
}

/// Some weights, rounded so that they keep their sum. The largest makes up for the others.
fn balanced(weights: &[f64], digits: usize) -> Option<Vec<String>> {
    let largest = (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b]))?;
    let others = (0..weights.len()).filter(|&at| at != largest);
    let rest = weights[largest] + others.map(|at| weights[at] - rounded(weights[at], digits)).sum::<f64>();
    let text = |at: usize| if at == largest { decimal(rest, 10) } else { decimal(weights[at], digits) };
    ((rest - weights[largest]).abs() <= SLACK * weights[largest])
        .then(|| (0..weights.len()).map(text).collect())
}

/// What a parameter shares with those whose weights sum to one with its own, in a grammar or a finite automaton.
fn head(model: &Model, parameter: &Parameter) -> Option<(bool, String)> {
    match model {
        Model::Grammar(_) => Some((false, parameter.as_rule()?.head().to_string())),
        Model::Automaton(_) if parameter.kind() == ParameterKind::Initial => Some((true, String::new())),
        Model::Automaton(_) => {
            Some((false, parameter.state().or(parameter.as_arc().map(|arc| arc.source()))?.into()))
        }
        _ => None,
    }
}

/// The text of each parameter's weight.
pub(super) fn written(model: &Model, weights: &[f64]) -> Vec<String> {
    let (mut texts, mut heads) = (vec![String::new(); weights.len()], FxHashMap::<_, Vec<usize>>::default());
    for (parameter, &weight) in model.parameters().zip(weights) {
        match head(model, &parameter) {
            Some(head) => heads.entry(head).or_default().push(parameter.index()),
            None => {
                texts[parameter.index()] =
                    exact(&[weight]).map_or_else(|| decimal(weight, 6), |own| own.concat())
            }
        }
    }
    for members in heads.into_values() {
        let own: Vec<f64> = members.iter().map(|&index| weights[index]).collect();
        let short = exact(&own).or_else(|| balanced(&own, 4));
        let own = short.unwrap_or_else(|| own.iter().map(|&weight| decimal(weight, 10)).collect());
        members.into_iter().zip(own).for_each(|(index, text)| texts[index] = text);
    }
    texts
}
