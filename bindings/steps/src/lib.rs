//! The steps that take a finite automaton and make one.

use stringsum::{Automaton, Model, Semiring};

use crate::options::{Failure, Options, Outcome};

pub fn automaton(model: &Model) -> Outcome<&Automaton> {
    match model {
        Model::Automaton(automaton) => Ok(automaton),
        _ => Err(Failure::input("this needs a finite automaton")),
    }
}

/// Where nothing speaks of weights the semiring is `boolean`, which gives the textbook's result.
fn semiring(automata: &[&Automaton], options: &Options) -> Semiring {
    let usual =
        if automata.iter().any(|own| own.is_weighted()) { Semiring::default() } else { Semiring::Boolean };
    options.semiring.or(automata.iter().find_map(|own| own.semiring())).unwrap_or(usual)
}

/// The automaton after `step`, or `None` if that is not a step for one automaton.
pub fn apply(step: &str, model: &Model, options: &Options) -> Outcome<Option<Automaton>> {
    let (limits, more) = (options.limits(), Vec::from_iter(options.alphabet.iter().map(String::as_str)));
    let (own, semiring) = (automaton(model), automaton(model).map(|own| semiring(&[own], options)));
    Ok(Some(match step {
        "remove-epsilon" => own?.remove_epsilon(semiring?, limits)?,
        "determinize" => own?.determinize(semiring?, limits)?,
        "minimize" => own?.minimize(semiring?, limits)?,
        "complete" => own?.complete(&more, semiring?, limits)?,
        "push" => own?.push(semiring?, limits)?,
        "reverse" => own?.reverse()?,
        "star" => own?.star()?,
        "complement" => match (own?, semiring?) {
            (own, semiring) if own.is_weighted() && semiring != Semiring::Boolean => {
                return Err(Failure::input(
                    "weights have no complement; the semiring `boolean` ignores them",
                ));
            }
            (own, _) => own.complement(&more, limits)?,
        },
        _ => return Ok(None),
    }))
}

pub fn combine(step: &str, [first, second]: [&Model; 2], options: &Options) -> Outcome<Automaton> {
    let (first, second) = (automaton(first)?, automaton(second)?);
    Ok(match step {
        "union" => first.union(second)?,
        "concatenate" => first.concatenate(second)?,
        "product" => first.product(second, semiring(&[first, second], options), options.limits())?,
        _ => return Err(Failure::input(format!("`{step}` is not `union`, `concatenate` or `product`"))),
    })
}
