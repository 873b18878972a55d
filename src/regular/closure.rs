//! Reversal, union, concatenation and star. They only move weights, so their results hold in every semiring.

use super::machine::distinct;
use crate::model::{Arc, Automaton, Endpoint, State, Written};

fn empty_arc(from: State, to: State, weight: Option<Written>) -> Arc {
    Arc { from, to, input: None, output: None, wildcard: None, weight, place: None }
}

/// The automaton without the positions and notes that belong to its text.
fn bare(automaton: &Automaton) -> Automaton {
    Automaton { layout: Vec::new(), notes: Vec::new(), ..automaton.clone() }
}

fn add_state(automaton: &mut Automaton, name: &str) -> State {
    automaton.states = distinct(automaton.states.drain(..).chain([name.into()]));
    automaton.states.len() as State - 1
}

/// The automaton must have no wildcard, whose meaning depends on the other arcs of its state.
pub(crate) fn reversal(automaton: &Automaton) -> Automaton {
    let mut reversed = bare(automaton);
    reversed.arcs.iter_mut().for_each(|arc| (arc.from, arc.to) = (arc.to, arc.from));
    std::mem::swap(&mut reversed.initials, &mut reversed.finals);
    reversed
}

/// The two automata side by side, with the ends of `second` after those of `first`.
pub(crate) fn union(first: &Automaton, second: &Automaton) -> Automaton {
    let (mut both, shift) = (bare(first), first.states.len() as State);
    both.states = distinct(first.states.iter().chain(&second.states).cloned());
    both.arcs.extend(second.arcs.iter().map(|arc| Arc {
        from: arc.from + shift,
        to: arc.to + shift,
        place: None,
        ..arc.clone()
    }));
    for (own, theirs) in [(&mut both.initials, &second.initials), (&mut both.finals, &second.finals)] {
        own.extend(
            theirs.iter().map(|end| Endpoint { state: end.state + shift, weight: end.weight.clone() }),
        );
    }
    Automaton { semiring: first.semiring.or(second.semiring), ..both }
}

pub(crate) fn concatenation(first: &Automaton, second: &Automaton) -> Automaton {
    let mut both = union(first, second);
    let starts = both.initials.split_off(first.initials.len());
    let ends: Vec<Endpoint> = both.finals.drain(..first.finals.len()).collect();
    let middle = match starts[..] {
        [Endpoint { state, weight: None }] => state,
        _ => {
            let middle = add_state(&mut both, "then");
            both.arcs.extend(starts.into_iter().map(|start| empty_arc(middle, start.state, start.weight)));
            middle
        }
    };
    both.arcs.extend(ends.into_iter().map(|end| empty_arc(end.state, middle, end.weight)));
    both
}

pub(crate) fn star(automaton: &Automaton) -> Automaton {
    let mut repeated = bare(automaton);
    let own = Endpoint { state: add_state(&mut repeated, "again"), weight: None };
    repeated.arcs.extend(
        automaton.initials.iter().map(|start| empty_arc(own.state, start.state, start.weight.clone())),
    );
    repeated
        .arcs
        .extend(automaton.finals.iter().map(|end| empty_arc(end.state, own.state, end.weight.clone())));
    Automaton { initials: vec![own.clone()], finals: vec![own], ..repeated }
}
