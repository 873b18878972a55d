//! Models: reading them, compiling them, and making one from another.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use serde_json::json;
use stringsum::{
    self as library, Automaton, Error, FileFormat, Importer, IntersectionOptions, Limits, Semiring,
    Transform, Weight,
};
use stringsum_steps::{self as steps, Settings};

use crate::engine::Engine;
use crate::failure::{Failure, Outcome};
use crate::parse::{Parse, Picture};
use crate::threads::{locked, run};

/// The limits on memory, steps, rules, digits and nodes. `None` is the default.
pub type OwnLimits = [Option<u64>; 5];

pub fn limits([memory, steps, rules, digits, nodes]: OwnLimits) -> Limits {
    let mut limits = Limits::default();
    limits.memory = memory.unwrap_or(limits.memory);
    limits.steps = steps.unwrap_or(limits.steps);
    limits.rules = rules.unwrap_or(limits.rules);
    limits.digits = digits.unwrap_or(limits.digits);
    limits.nodes = nodes.unwrap_or(limits.nodes);
    limits
}

/// The text in a file's bytes, and as JSON a warning if its encoding is a guess.
#[pyfunction]
pub fn decode(bytes: &[u8]) -> Outcome<(String, String)> {
    let decoded = library::decode(bytes)?;
    Ok((decoded.text.to_string(), json!(decoded.warning.as_slice()).to_string()))
}

#[derive(FromPyObject)]
enum GivenWeight {
    Float(f64),
    Exact(String),
}

/// A model with its limits, and the engines that have been compiled from it. Cloning it is cheap.
#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "stringsum._core")]
pub struct Model {
    pub model: Arc<library::Model>,
    pub limits: Limits,
    engines: Arc<Mutex<Vec<library::Engine>>>,
}

impl Model {
    pub fn new(model: library::Model, limits: Limits) -> Self {
        Self { model: model.into(), limits, engines: Arc::default() }
    }

    pub fn settings(&self, semiring: Option<&str>) -> Outcome<Settings> {
        Ok(Settings { semiring: semiring.map(str::parse).transpose()?, limits: self.limits })
    }

    fn compiled(&self, semiring: Semiring) -> Result<library::Engine, Error> {
        if let Some(engine) = self.kept(semiring) {
            return Ok(engine);
        }
        self.model.check(semiring)?;
        let engine = library::Engine::new(&self.model, semiring, self.limits)?;
        locked(&self.engines).push(engine.clone());
        Ok(engine)
    }

    fn kept(&self, semiring: Semiring) -> Option<library::Engine> {
        locked(&self.engines).iter().find(|engine| engine.semiring() == semiring).cloned()
    }

    /// Runs work on the model, away from the GIL.
    pub fn ask<R: Send + 'static>(
        &self,
        py: Python<'_>,
        semiring: Option<&str>,
        work: impl FnOnce(&library::Model, &Settings) -> Outcome<R> + Send + 'static,
    ) -> Outcome<R> {
        let (model, settings) = (self.model.clone(), self.settings(semiring)?);
        run(py, move || work(&model, &settings))
    }

    /// As [`Self::ask`], for work that makes another model, which has the same limits.
    fn derive(
        &self,
        py: Python<'_>,
        semiring: Option<&str>,
        work: impl FnOnce(&library::Model, &Settings) -> Outcome<library::Model> + Send + 'static,
    ) -> Outcome<Self> {
        Ok(Self::new(self.ask(py, semiring, work)?, self.limits))
    }
}

/// A model's grammar, for the work that needs one.
pub fn grammar(model: &library::Model, settings: &Settings) -> Result<library::Grammar, Error> {
    model.to_grammar(settings.semiring_for(model), settings.limits)
}

#[pymethods]
impl Model {
    /// Reads a text, and says whether it is in our own format. `options` are the format, the file's name, the reading,
    /// and the texts of two symbol tables.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        text: String,
        options: [Option<String>; 5],
        own: OwnLimits,
    ) -> Outcome<(Self, bool)> {
        run(py, move || {
            let [format, name, reading, inputs, outputs] = options.each_ref().map(Option::as_deref);
            let unknown =
                |_| Failure::usage("choose the reading acceptor, transducer, final-state or empty-stack");
            let importer = Importer::new()
                .format(format.map(str::parse).transpose()?)
                .file_name(name)
                .reading(serde_json::from_value::<Option<library::Reading>>(json!(reading)).map_err(unknown)?)
                .input_symbols(inputs)
                .output_symbols(outputs)
                .limits(limits(own));
            let is_own = importer.format_of(&text) == FileFormat::Stringsum;
            Ok((Self::new(importer.read(&text)?, limits(own)), is_own))
        })
    }

    #[staticmethod]
    fn regex(py: Python<'_>, expression: String, is_thompson: bool) -> Outcome<Self> {
        let read = if is_thompson { Automaton::thompson } else { Automaton::from_regex };
        run(py, move || Ok(Self::new(library::Model::Automaton(read(&expression)?), Limits::default())))
    }

    fn with_limits(&self, own: OwnLimits) -> Self {
        Self { model: self.model.clone(), limits: limits(own), engines: Arc::default() }
    }

    fn limits(&self) -> [u64; 5] {
        let Limits { memory, steps, rules, digits, nodes, .. } = self.limits;
        [memory, steps, rules, digits, nodes]
    }

    fn facts(&self) -> String {
        let model = &self.model;
        let mut facts = json!({ "kind": model.kind(), "semiring": model.semiring(), "notes": model.notes() });
        facts["parameters"] = model.parameters().len().into();
        facts.to_string()
    }

    fn formats(&self) -> Vec<&'static str> {
        self.model.formats().into_iter().map(FileFormat::name).collect()
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| self.model.to_string())
    }

    /// The engine of the model, or of its intersection with `automaton`, and as JSON the warnings about their weights.
    fn engine(
        &self,
        py: Python<'_>,
        semiring: Option<&str>,
        automaton: Option<Self>,
    ) -> Outcome<(Engine, String)> {
        let (own, settings) = (self.clone(), self.settings(semiring)?);
        let (engine, mut notes) = run(py, move || match automaton {
            Some(other) => {
                Ok(steps::intersection([&own.model, &other.model], &settings, |each| own.compiled(each))?)
            }
            None => {
                let semiring = settings.semiring_for(&own.model);
                Ok((own.compiled(semiring)?, Vec::from_iter(own.model.check_costs(semiring))))
            }
        })?;
        notes.extend(engine.model_notes().iter().chain(engine.automaton_notes()).cloned());
        Ok((Engine(engine), json!(notes).to_string()))
    }

    /// The intersection by the construction of 1961, which loses every path that has an ε-arc.
    fn original_intersection(
        &self,
        py: Python<'_>,
        automaton: Self,
        semiring: Option<&str>,
    ) -> Outcome<Self> {
        self.derive(py, semiring, move |model, settings| {
            let semiring = model.reconcile(&automaton.model, settings.semiring)?.semiring;
            let options = IntersectionOptions::new(semiring).original(true).limits(settings.limits);
            Ok(library::Engine::intersection(model, steps::automaton(&automaton.model)?, &options)?
                .to_model()?)
        })
    }

    fn transform(
        &self,
        py: Python<'_>,
        step: String,
        alphabet: Vec<String>,
        semiring: Option<&str>,
    ) -> Outcome<Self> {
        self.derive(py, semiring, move |model, settings| {
            Ok(steps::transform(model, &step, &alphabet, settings)?)
        })
    }

    fn combine(&self, py: Python<'_>, step: String, other: Self, semiring: Option<&str>) -> Outcome<Self> {
        self.derive(py, semiring, move |model, settings| {
            Ok(steps::combine(&step, [model, &other.model], settings)?)
        })
    }

    fn convert(&self, py: Python<'_>, to: String, semiring: Option<&str>) -> Outcome<Self> {
        self.derive(py, semiring, move |model, settings| {
            Ok(match to.as_str() {
                "cfg" => library::Model::Grammar(grammar(model, settings)?),
                _ => steps::convert(model, &to, settings)?,
            })
        })
    }

    fn derivative(&self, py: Python<'_>, words: Vec<String>) -> Outcome<Self> {
        self.derive(py, None, move |model, settings| {
            let rest = (words.iter())
                .try_fold(grammar(model, settings)?, |rest, word| rest.derivative(word, settings.limits));
            Ok(library::Model::Grammar(rest?))
        })
    }

    fn with_short_names(&self, py: Python<'_>) -> Outcome<Self> {
        self.derive(py, None, |model, settings| {
            Ok(library::Model::Grammar(grammar(model, settings)?.with_short_names()))
        })
    }

    fn probabilities(&self, py: Python<'_>) -> Outcome<Self> {
        self.derive(py, None, |model, _| Ok(model.costs_to_probabilities()?))
    }

    fn weights(&self) -> Vec<f64> {
        self.model.parameters().map(|each| each.weight().to_f64()).collect()
    }

    /// The model with other weights. It keeps its own semiring, unless that cannot read fractions.
    fn reweighted(&self, py: Python<'_>, weights: Vec<GivenWeight>) -> Outcome<Self> {
        let read = |weight| match weight {
            GivenWeight::Float(float) => Ok(float.into()),
            GivenWeight::Exact(text) => text.parse(),
        };
        let weights = weights.into_iter().map(read).collect::<Result<Vec<Weight>, Error>>()?;
        let (given, wanted) = (weights.len(), self.model.parameters().len());
        if given != wanted {
            return Err(Failure::usage(format!("there are {given} weights for {wanted} parameters")));
        }
        let own = self.model.semiring().filter(|own| !matches!(own, Semiring::Boolean | Semiring::Counting));
        self.derive(py, None, move |model, _| {
            Ok(model.reweighted(own.unwrap_or_default(), |each| weights[each.index()].clone())?)
        })
    }

    fn to_regex(&self, py: Python<'_>) -> Outcome<String> {
        self.ask(py, None, |model, settings| Ok(steps::automaton(model)?.to_regex(settings.limits)?))
    }

    fn draw(&self, py: Python<'_>) -> Outcome<Picture> {
        self.ask(py, None, |model, settings| Ok(Picture(model.draw(settings.limits)?)))
    }

    fn left_corner(
        &self,
        py: Python<'_>,
        step: &str,
        rules: Option<Vec<usize>>,
        corners: Option<Vec<String>>,
        is_raw: bool,
    ) -> Outcome<LeftCorner> {
        let not_one = || Failure::usage(format!("`{step}` is not a left-corner step"));
        let options = step.parse::<Transform>()?.left_corner_options().ok_or_else(not_one)?;
        let options = corners.into_iter().fold(options, |options, corners| options.corners(corners));
        self.ask(py, None, move |model, settings| {
            let (grammar, mut options) =
                (grammar(model, settings)?, options.raw(is_raw).limits(settings.limits));
            if let Some(indices) = rules {
                let positions: Vec<usize> = grammar.rules().map(|rule| rule.position()).collect();
                let position = |&index: &usize| {
                    positions
                        .get(index)
                        .copied()
                        .ok_or_else(|| Failure::usage(format!("there is no rule {index}")))
                };
                options = options.rules(indices.iter().map(position).collect::<Outcome<Vec<_>>>()?);
            }
            Ok(LeftCorner(library::LeftCorner::new(&grammar, &options)?, settings.limits))
        })
    }
}

/// A left-corner transformation with its maps between derivations.
#[pyclass(frozen, module = "stringsum._core")]
pub struct LeftCorner(library::LeftCorner, Limits);

#[pymethods]
impl LeftCorner {
    fn grammar(&self) -> Model {
        Model::new(library::Model::Grammar(self.0.grammar().clone()), self.1)
    }

    /// φ of a derivation, or φ⁻¹. `None` if it is a derivation of another grammar.
    fn map(&self, parse: &Parse, is_inverse: bool) -> Option<Parse> {
        let map = if is_inverse { library::LeftCorner::invert } else { library::LeftCorner::apply };
        Some(Parse::of_derivation(map(&self.0, parse.derivation()?)?, self.1))
    }
}
