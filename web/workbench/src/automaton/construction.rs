//! The constructions that the Automaton view offers, and the working of those that keep the states as they are.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use stringsum::internals::error::cite;
use stringsum::internals::model::Text;
use stringsum::{Automaton, Format, Semiring};

use super::worked::{Origin, RESULT, Worked};
use super::{regex, subsets};
use crate::card::listed;
use crate::models::Models;
use crate::session::Job;
use crate::sketch::is_drawable;
use crate::{Notice, Outcome};

/// A construction on a finite automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the table says what each is")]
pub enum Construction {
    RemoveEpsilon,
    Determinize,
    Minimize,
    FromRegex,
    ToRegex,
    Complement,
    Reverse,
    Star,
    Union,
    Concatenate,
    Product,
    Push,
}

/// What a construction takes besides the automaton.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Operands {
    /// The second automaton, or a regular expression. If it is blank, the second automaton is the first.
    pub with: Arc<str>,
    /// The regular expression to make an automaton of.
    pub regex: Arc<str>,
    /// More words for the complement, with commas or spaces between them.
    pub alphabet: Arc<str>,
    /// Whether a deterministic result gets a dead state.
    pub has_dead_state: bool,
}

/// The automaton that a construction starts from, and how it reads the weights.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub job: &'a Job<'a>,
    pub automaton: &'a Automaton,
    pub semiring: Semiring,
}

impl Construction {
    /// Every construction, with its name in links and on the command line, and its title on the page.
    pub const ALL: [(Self, &'static str, &'static str); 12] = [
        (Self::RemoveEpsilon, "remove-epsilon", "Remove ε-arcs"),
        (Self::Determinize, "determinize", "Determinize"),
        (Self::Minimize, "minimize", "Minimize"),
        (Self::FromRegex, "from-regex", "From regex"),
        (Self::ToRegex, "to-regex", "To regex"),
        (Self::Complement, "complement", "Complement"),
        (Self::Reverse, "reverse", "Reverse"),
        (Self::Star, "star", "Star"),
        (Self::Union, "union", "Union"),
        (Self::Concatenate, "concatenate", "Concatenate"),
        (Self::Product, "product", "Product"),
        (Self::Push, "push", "Push weights"),
    ];

    /// Whether it takes a second automaton.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Union | Self::Concatenate | Self::Product)
    }

    pub(super) fn work(self, job: &Job, models: Option<&Models>) -> Outcome<Worked> {
        if self == Self::FromRegex {
            return regex::thompson(&job.request.operands.regex);
        }
        let nothing = |text: &str| Notice::Nothing(text.into());
        let models = models.ok_or_else(|| nothing("Type an automaton first, or draw one under Run."))?;
        let automaton = models
            .automaton
            .as_deref()
            .ok_or_else(|| nothing("This construction needs a finite automaton."))?;
        let second = self.is_binary().then(|| second(job, automaton)).transpose()?;
        let is_plain = models.is_unweighted && second.as_ref().is_none_or(|second| !second.is_weighted());
        let given = Given {
            job,
            automaton,
            semiring: if is_plain { Semiring::Boolean } else { models.grammar_key.1 },
        };
        let mut worked = match (self, second) {
            (Self::Product, Some(second)) => product(given, second)?,
            (Self::Union, Some(second)) => {
                let about =
                    "Both automata stand side by side, so a path of either one is a path of the result.";
                kept(automaton.union(&second)?, vec![automaton.clone(), second], about)
            }
            (_, Some(second)) => {
                let about =
                    "ε-arcs lead from the first automaton’s final states to where the second one starts.";
                kept(automaton.concatenate(&second)?, vec![automaton.clone(), second], about)
            }
            (Self::Reverse, _) => kept(
                automaton.reverse()?,
                vec![automaton.clone()],
                "Every arc turns round, and the initial and the final states change places.",
            ),
            (Self::Star, _) => {
                let about = "A new state is both initial and final. ε-arcs lead from it to the start, and back from each end.";
                kept(automaton.star()?, vec![automaton.clone()], about)
            }
            (Self::RemoveEpsilon, _) => remove_epsilon(given)?,
            (Self::Push, _) => push(given)?,
            (Self::Determinize, _) => subsets::determinize(given)?,
            (Self::Minimize, _) => subsets::minimize(given)?,
            (Self::Complement, _) if is_plain => subsets::complement(given)?,
            (Self::Complement, _) => {
                return Err(nothing(
                    "Weights have no complement. Choose the semiring `boolean` to ignore them.",
                ));
            }
            _ => regex::eliminate(given)?,
        };
        if is_plain && !automaton.is_weighted() {
            worked.result = worked.result.unweighted();
        }
        Ok(worked)
    }
}

fn second(job: &Job, first: &Automaton) -> Outcome<Automaton> {
    let text = &job.request.operands.with;
    let read = match Format::of(text) {
        _ if text.trim().is_empty() => return Ok(first.clone()),
        Format::Automaton | Format::Pushdown => text.parse(),
        // The smallest automaton has one path for each string, so it adds no weight of its own.
        _ => Automaton::thompson(text)
            .and_then(|own| Ok(own.minimize(Semiring::Boolean, job.limits())?.unweighted())),
    };
    read.map_err(|error| Notice::Trouble(format!("The second automaton cannot be read: {error}.")))
}

/// For each state of `result`, the state of `source` that has its name.
pub(super) fn namesakes(source: &Automaton, result: &Automaton) -> Vec<Option<usize>> {
    let numbers: FxHashMap<&Text, usize> = source.state_names().iter().zip(0..).collect();
    result.state_names().iter().map(|name| numbers.get(name).copied()).collect()
}

/// The working of a construction whose result has the states of its operands, in order, and then perhaps a new one.
fn kept(result: Automaton, operands: Vec<Automaton>, about: &str) -> Worked {
    let states = operands
        .iter()
        .enumerate()
        .flat_map(|(figure, own)| (0..own.state_names().len()).map(move |state| vec![(figure, state)]));
    let origins = states.chain(std::iter::repeat(Vec::new())).take(result.state_names().len()).collect();
    Worked { operands, result, origins, about: about.into(), ..Worked::default() }.tabulated(
        "Comes from",
        |worked, state| {
            let name = cite(worked.name((RESULT, state)));
            match (worked.origins[state].first(), worked.operands.len()) {
                (None, _) => ["New".into(), format!("{name} is new, and joins the parts with ε-arcs.")],
                (Some(&own), 1) => {
                    [worked.name(own).into(), format!("{name} stays, and its row has its new arcs.")]
                }
                (Some(&own), _) => {
                    let which = ["first", "second"][own.0];
                    [
                        format!("{} of the {which}", worked.name(own)),
                        format!("{name} comes from the {which} automaton."),
                    ]
                }
            }
        },
    )
}

/// The states that `state` reaches by ε-arcs, itself included.
fn closure(automaton: &Automaton, state: usize) -> Vec<Origin> {
    let (mut found, mut next) = (indexmap::IndexSet::from([state]), 0);
    while let Some(&from) = found.get_index(next) {
        let arcs = automaton.arc_table().iter().filter(|arc| arc.from as usize == from);
        found.extend(
            arcs.filter(|arc| arc.input.is_none() && arc.output.is_none()).map(|arc| arc.to as usize),
        );
        next += 1;
    }
    found.into_iter().map(|state| (0, state)).collect()
}

fn remove_epsilon(Given { job, automaton, semiring }: Given) -> Outcome<Worked> {
    let result = automaton.remove_epsilon(semiring, job.limits())?;
    let about = "A state takes over the arcs of its ε-closure: the states that it reaches by ε-arcs alone. It is final if one of those is. States that only ε-arcs entered are left out.";
    let is_small = is_drawable(automaton);
    let origins = namesakes(automaton, &result)
        .into_iter()
        .map(|own| own.filter(|_| is_small).map(|own| closure(automaton, own)));
    let origins = origins.map(Option::unwrap_or_default).collect();
    let worked = Worked {
        operands: vec![automaton.clone()],
        result,
        origins,
        about: about.into(),
        ..Worked::default()
    };
    if !is_small {
        return Ok(worked);
    }
    Ok(worked.tabulated("ε-closure", |worked, state| {
        let (name, members) =
            (cite(worked.name((RESULT, state))), worked.origins[state].iter().map(|&own| worked.name(own)));
        let caption = match worked.origins[state].len() {
            ..=1 => format!("{name} reaches no other state by ε-arcs, so it keeps its own arcs."),
            _ => format!(
                "{name} reaches {} by ε-arcs, and takes over the arcs that read a word there.",
                listed(members.clone().skip(1))
            ),
        };
        [format!("{{{}}}", members.collect::<Vec<_>>().join(", ")), caption]
    }))
}

fn push(Given { job, automaton, semiring }: Given) -> Outcome<Worked> {
    let (result, potentials) =
        (automaton.push(semiring, job.limits())?, automaton.potentials(semiring, &job.budget())?);
    let (one, verb) = if semiring == Semiring::Tropical {
        ("0", "gains its target’s potential and loses")
    } else {
        ("1", "is multiplied by its target’s potential and divided by")
    };
    let about = match semiring {
        Semiring::Boolean => "Without weights there is nothing to push.".into(),
        _ => format!(
            "A state’s potential is what the paths from it have in common. Each arc {verb} its source’s, so no path’s weight changes."
        ),
    };
    let origins = namesakes(automaton, &result)
        .into_iter()
        .map(|own| Vec::from_iter(own.map(|own| (0, own))))
        .collect();
    Ok(Worked { operands: vec![automaton.clone()], result, origins, about, ..Worked::default() }.tabulated(
        "Potential",
        |worked, state| {
            let name = worked.name((RESULT, state));
            let potential = potentials.get(name).cloned().flatten().unwrap_or(one.into());
            [
                potential.clone(),
                format!(
                    "{} has the potential {potential}, which moves to the arcs that enter it.",
                    cite(name)
                ),
            ]
        },
    ))
}

fn product(Given { job, automaton, semiring }: Given, second: Automaton) -> Outcome<Worked> {
    let (result, pairs) = automaton.pairs(&second, semiring, &job.budget())?;
    let mut origins: Vec<Vec<Origin>> =
        pairs.iter().map(|&[p, q]| vec![(0, p as usize), (1, q as usize)]).collect();
    origins.resize(result.state_names().len(), Vec::new());
    let about =
        "Both automata run at once, so a state is a pair. The result accepts the strings that both accept."
            .into();
    Ok(Worked { operands: vec![automaton.clone(), second], result, origins, about, ..Worked::default() }.tabulated("Pair", |worked, state| {
        match worked.origins[state].iter().map(|&own| worked.name(own)).collect::<Vec<_>>()[..] {
            [p, q] => [format!("{p}, {q}"), format!("The first is in {} and the second in {}. The pair has an arc for each word that both can read.", cite(p), cite(q))],
            _ => ["–".into(), "The automata have no string in common.".into()],
        }
    }))
}
