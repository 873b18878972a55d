//! The steps on models that the npm package and the Python package call by name.

use stringsum::{
    Automaton, Diagnostic, Engine, Error, IntersectionOptions, Limits, Model, Reconciled, Semiring, Transform,
};

/// Why a step gives no result.
pub enum Refusal {
    /// The step does not exist, or does not take these arguments.
    Usage(String),
    Library(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

type Outcome<T> = Result<T, Refusal>;

/// What the caller has chosen for a step.
#[derive(Clone, Copy)]
pub struct Settings {
    pub semiring: Option<Semiring>,
    pub limits: Limits,
}

impl Settings {
    pub fn semiring_for(&self, model: &Model) -> Semiring {
        self.semiring.or(model.semiring()).unwrap_or_default()
    }

    /// Where nothing speaks of weights the semiring is `boolean`, which gives the textbook's result.
    fn semiring_for_automata(&self, automata: &[&Automaton]) -> Semiring {
        let usual = if automata.iter().any(|own| own.is_weighted()) {
            Semiring::default()
        } else {
            Semiring::Boolean
        };
        self.semiring.or(automata.iter().find_map(|own| own.semiring())).unwrap_or(usual)
    }
}

pub fn automaton(model: &Model) -> Outcome<&Automaton> {
    match model {
        Model::Automaton(automaton) => Ok(automaton),
        _ => Err(Refusal::Usage("this needs a finite automaton".into())),
    }
}

/// The model after one step. `alphabet` has more words for `complement` and `complete`.
pub fn transform(model: &Model, step: &str, alphabet: &[String], settings: &Settings) -> Outcome<Model> {
    let (semiring, limits) = (settings.semiring_for(model), settings.limits);
    Ok(match Transform::all().find(|known| known.name() == step) {
        Some(step) => model.transform(step, semiring, limits)?,
        None if step == "normal-form" => model.normal_form(semiring, limits)?,
        None => Model::Automaton(construct(model, step, alphabet, settings)?),
    })
}

/// The result of a step that takes one finite automaton and makes another.
fn construct(model: &Model, step: &str, alphabet: &[String], settings: &Settings) -> Outcome<Automaton> {
    let (limits, more) = (settings.limits, Vec::from_iter(alphabet.iter().map(String::as_str)));
    let own = automaton(model);
    let semiring = settings.semiring_for_automata(own.as_ref().ok().copied().as_slice());
    Ok(match step {
        "remove-epsilon" => own?.remove_epsilon(semiring, limits)?,
        "determinize" => own?.determinize(semiring, limits)?,
        "minimize" => own?.minimize(semiring, limits)?,
        "complete" => own?.complete(&more, semiring, limits)?,
        "push" => own?.push(semiring, limits)?,
        "reverse" => own?.reverse()?,
        "star" => own?.star()?,
        "complement" => match own? {
            own if own.is_weighted() && semiring != Semiring::Boolean => {
                let cause = "weights have no complement; the semiring `boolean` ignores them";
                return Err(Refusal::Usage(cause.into()));
            }
            own => own.complement(&more, limits)?,
        },
        _ => {
            let steps = Vec::from_iter(Transform::all().map(Transform::name)).join(", ");
            let others = "remove-epsilon, determinize, minimize, complete, push, reverse, star, complement";
            let help = format!("choose one of {steps}, normal-form, or for a finite automaton {others}");
            return Err(Refusal::Usage(format!("`{step}` is not a step; {help}")));
        }
    })
}

/// The union, concatenation or product of two finite automata.
pub fn combine(step: &str, [first, second]: [&Model; 2], settings: &Settings) -> Outcome<Model> {
    let (first, second) = (automaton(first)?, automaton(second)?);
    Ok(Model::Automaton(match step {
        "union" => first.union(second)?,
        "concatenate" => first.concatenate(second)?,
        "product" => {
            first.product(second, settings.semiring_for_automata(&[first, second]), settings.limits)?
        }
        _ => return Err(Refusal::Usage(format!("`{step}` is not `union`, `concatenate` or `product`"))),
    }))
}

/// The model in a tree-adjoining formalism.
pub fn convert(model: &Model, formalism: &str, settings: &Settings) -> Outcome<Model> {
    let own = match model {
        Model::TreeAdjoining(own) => own.clone(),
        other => other.to_grammar(settings.semiring_for(other), settings.limits)?.to_two_level(),
    };
    Ok(Model::TreeAdjoining(own.convert(formalism.parse()?, settings.limits)?))
}

/// The engine of a model and an automaton, with notes on how their weights were made alike. `compiled` gives the
/// model's own engine in a semiring, which the caller may have kept.
pub fn intersection(
    [model, second]: [&Model; 2],
    settings: &Settings,
    compiled: impl FnOnce(Semiring) -> Result<Engine, Error>,
) -> Outcome<(Engine, Vec<Diagnostic>)> {
    let Model::Automaton(automaton) = second else {
        return Err(Refusal::Usage("the second model must be a finite automaton".into()));
    };
    let Reconciled { models, semiring, notes, .. } = model.reconcile(second, settings.semiring)?;
    // The compiled model is of use only if its own weights are not converted.
    let both = match models[0].semiring() == model.semiring() {
        true => compiled(semiring)?.intersected(automaton)?,
        false => Engine::intersection(
            model,
            automaton,
            &IntersectionOptions::new(semiring).limits(settings.limits),
        )?,
    };
    Ok((both, notes.into_iter().flatten().collect()))
}
