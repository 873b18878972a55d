//! The working of the constructions between regular expressions and automata.

use stringsum::internals::error::cite;
use stringsum::internals::format::{Fragment, read_in_fragments};
use stringsum::internals::model::Text;
use stringsum::internals::regular::Elimination;
use stringsum::{Automaton, Error};

use super::construction::Given;
use super::worked::{RESULT, Step, Worked};
use crate::sketch::is_drawable;
use crate::{Notice, Outcome};

/// Eliminating more states than this gives expressions that no table can hold.
const MOST_ELIMINATED: usize = 20;
const LONGEST_CELL: usize = 400;

pub(super) fn thompson(expression: &str) -> Outcome<Worked> {
    if expression.trim().is_empty() {
        return Err(Notice::Nothing("Type a regular expression, such as `(0+1)*01`.".into()));
    }
    let unreadable =
        |error| Notice::Trouble(format!("The expression cannot be read: {}.", Error::from(error)));
    let (automaton, fragments) = read_in_fragments(expression).map_err(unreadable)?;
    let (result, line) = (automaton.unweighted(), |number: u32| {
        expression.lines().nth(number as usize - 1).unwrap_or_default()
    });
    let step = |Fragment { sign, place, ends, states, arcs }: Fragment| {
        let text: String = line(place.line)
            .chars()
            .take(place.end_column as usize - 1)
            .skip(place.column as usize - 1)
            .collect();
        let (kind, how) = match sign {
            '|' => ("Choice", "new states lead into each part and out of it"),
            '·' => ("Sequence", "an ε-arc joins the end of one part to the start of the next"),
            '*' => ("Any number", "one ε-arc leads back to repeat the part, and another skips it"),
            '+' => ("One or more", "an ε-arc leads back to repeat the part"),
            '?' => ("At most one", "an ε-arc skips the part"),
            _ => ("Word", "an arc between two new states reads it"),
        };
        let made = [(result.state_names().len(), states.end as usize), (result.arc_table().len(), arcs)];
        Step {
            caption: format!("For {}, {how}.", cite(&text)),
            cells: vec![text, kind.into(), ends[0].to_string(), ends[1].to_string()],
            current: states.map(|state| (RESULT, state as usize)).collect(),
            made: Some(made.map(|(all, made)| (0..all).map(|at| at < made).collect())),
            ..Step::default()
        }
    };
    let steps = fragments.into_iter().filter(|_| is_drawable(&result)).map(step).collect();
    let about = "Thompson’s construction gives each part of the expression a small automaton with one way in and one way out, and joins them with ε-arcs.";
    let columns = ["Part", "Kind", "In", "Out"].map(String::from).into();
    Ok(Worked { result, steps, columns, about: about.into(), ..Worked::default() })
}

pub(super) fn eliminate(Given { job, automaton, .. }: Given) -> Outcome<Worked> {
    let expression = automaton.to_regex(job.side_limits())?;
    let weights =
        if automaton.is_weighted() { " An expression has no weights, so they are left out." } else { "" };
    let about = format!(
        "The states go one by one. The paths through each become expressions on the arcs that are left, until one arc has them all.{weights}"
    );
    let result = Automaton::labelled(
        vec!["in".into(), "out".into()],
        [0, 1],
        &[([0, 1], expression.trim_start_matches("%regex ").into())],
    );
    let mut worked = Worked {
        operands: vec![automaton.clone()],
        result,
        about,
        expression: Some(expression),
        ..Worked::default()
    };
    if automaton.state_names().len() > MOST_ELIMINATED || !is_drawable(automaton) {
        return Ok(worked);
    }
    let (mut names, eliminations) = automaton.eliminations(&job.side_budget())?;
    for name in ["in", "out"] {
        let mut candidates = (0..).map(|primes| Text::from(format!("{name}{}", "′".repeat(primes))));
        names.extend(candidates.find(|name| !names.contains(name)));
    }
    let (mut left, mut known): (Vec<u32>, Vec<([u32; 2], String)>) =
        ((0..names.len() as u32).collect(), Vec::new());
    for Elimination { state, arcs } in eliminations {
        left.retain(|&own| Some(own) != state);
        let number = |state: u32| left.partition_point(|&own| own < state) as u32;
        let renumbered: Vec<_> = arcs.iter().map(|(ends, text)| (ends.map(number), text.clone())).collect();
        let (states, last) =
            (left.iter().map(|&own| names[own as usize].clone()).collect(), left.len() as u32 - 1);
        let new = arcs
            .iter()
            .filter(|arc| !known.contains(arc))
            .map(|([from, to], text)| format!("{} → {}: {text}", names[*from as usize], names[*to as usize]));
        let new = new.collect::<Vec<_>>().join(";  ");
        let gone = state.map(|state| &names[state as usize]);
        let caption = match gone {
            None => "A new first and a new last state are added, and arcs between the same states become a choice.".into(),
            Some(name) => format!("{} goes. Each way in, round its loop and out again becomes one expression.", cite(name)),
        };
        let cut = new.chars().nth(LONGEST_CELL).map(|_| '…');
        worked.steps.push(Step {
            cells: vec![
                gone.map_or("Start".into(), |name| name.to_string()),
                new.chars().take(LONGEST_CELL).chain(cut).collect(),
            ],
            caption,
            current: Vec::from_iter(
                automaton.state_names().iter().position(|name| Some(name) == gone).map(|own| (0, own)),
            ),
            picture: Some(Automaton::labelled(states, [last - 1, last], &renumbered)),
            ..Step::default()
        });
        known = arcs;
    }
    Ok(Worked { columns: ["Eliminated", "New arcs"].map(String::from).into(), ..worked })
}
