//! The wasm side of the npm package. Options, answers and errors cross as JSON, and `package/model.ts`
//! gives them their types.

mod options;
mod questions;

use serde_json::json;
use stringsum::{Automaton, Diagnostic, Engine, Error, Importer, Limits, Model, Reconciled, Semiring};
use stringsum_steps as steps;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::options::{Failure, Options, Outcome};

/// A model, and the engine that was last compiled from it.
#[wasm_bindgen]
pub struct Handle {
    model: Model,
    /// What was said when the model was made from two others.
    notes: Vec<Diagnostic>,
    compiled: Option<Engine>,
}

impl From<Model> for Handle {
    fn from(model: Model) -> Self {
        Self { model, notes: Vec::new(), compiled: None }
    }
}

/// The second model of an intersection or a comparison. It is a copy, since a method cannot borrow a handle that
/// may be absent, or may be its own.
#[wasm_bindgen]
pub struct Operand(Model);

/// The model's engine. The one that is `kept` is replaced only if the semiring or the limits have changed.
fn compiled(
    kept: &mut Option<Engine>,
    model: &Model,
    semiring: Semiring,
    limits: Limits,
) -> Result<Engine, Error> {
    let engine = match kept.take() {
        Some(engine) if (engine.semiring(), engine.limits()) == (semiring, limits) => engine,
        _ => Engine::new(model, semiring, limits)?,
    };
    Ok(kept.insert(engine).clone())
}

/// The text in a file's bytes, and a warning if its encoding is a guess.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Outcome<String> {
    let decoded = stringsum::decode(bytes)?;
    Ok(json!({ "text": decoded.text, "notes": decoded.warning.as_slice() }).to_string())
}

#[wasm_bindgen]
impl Handle {
    pub fn read(text: &str, options: &str) -> Outcome<Handle> {
        let options = Options::parse(options)?;
        let importer = Importer::new()
            .file_name(options.file_name.as_deref())
            .reading(options.reading)
            .limits(options.limits());
        let importer = importer
            .input_symbols(options.symbols.as_deref())
            .output_symbols(options.output_symbols.as_deref());
        Ok(importer.format(options.format.as_deref().map(str::parse).transpose()?).read(text)?.into())
    }

    pub fn facts(&self) -> String {
        let model = &self.model;
        let notes = [&self.notes, model.notes()].concat();
        json!({ "kind": model.kind(), "semiring": model.semiring(), "notes": notes, "formats": model.formats() }).to_string()
    }

    pub fn text(&self) -> String {
        self.model.to_string()
    }

    pub fn operand(&self) -> Operand {
        Operand(self.model.clone())
    }

    pub fn regex(expression: &str) -> Outcome<Handle> {
        Ok(Model::Automaton(Automaton::from_regex(expression)?).into())
    }

    /// The engine that answers a question, and warnings about how its weights are read.
    fn engine(
        &mut self,
        automaton: Option<&Operand>,
        options: &Options,
    ) -> Outcome<(Engine, Vec<Diagnostic>)> {
        let Self { model, compiled: kept, .. } = self;
        let settings = options.settings();
        let mut compile = |semiring| compiled(kept, model, semiring, settings.limits);
        let Some(operand) = automaton else {
            let semiring = settings.semiring_for(model);
            return Ok((compile(semiring)?, Vec::from_iter(model.check_costs(semiring))));
        };
        Ok(steps::intersection([model, &operand.0], &settings, compile)?)
    }

    /// Answers one of the questions that `questions.rs` lists.
    pub fn ask(&mut self, question: &str, automaton: Option<Operand>, options: &str) -> Outcome<String> {
        let (question, options) =
            (serde_json::from_str(question).map_err(Failure::of_json)?, Options::parse(options)?);
        let (engine, mut warnings) = self.engine(automaton.as_ref(), &options)?;
        let of_pair: Vec<_> =
            engine.automaton_notes().iter().filter(|note| !warnings.contains(note)).cloned().collect();
        warnings.extend(of_pair);
        Ok(questions::answer(&engine, &question, warnings, &options)?.to_string())
    }

    pub fn info(&self, options: &str) -> Outcome<String> {
        Ok(json!(self.model.info(Options::parse(options)?.limits())?).to_string())
    }

    pub fn compare(&self, other: Operand, options: &str) -> Outcome<String> {
        let options = Options::parse(options)?;
        let Reconciled { models: [own, other], semiring, notes, .. } =
            self.model.reconcile(&other.0, options.semiring)?;
        let found = own.compare(&other, semiring, options.length(), options.limits())?;
        Ok(questions::comparison(found, semiring, notes.into_iter().flatten().collect()).to_string())
    }

    pub fn transform(&self, step: &str, options: &str) -> Outcome<Handle> {
        let options = Options::parse(options)?;
        Ok(steps::transform(&self.model, step, &options.alphabet, &options.settings())?.into())
    }

    pub fn combine(&self, step: &str, other: Operand, options: &str) -> Outcome<Handle> {
        Ok(steps::combine(step, [&self.model, &other.0], &Options::parse(options)?.settings())?.into())
    }

    pub fn thompson(expression: &str) -> Outcome<Handle> {
        Ok(Model::Automaton(Automaton::thompson(expression)?).into())
    }

    pub fn expression(&self, options: &str) -> Outcome<String> {
        Ok(steps::automaton(&self.model)?.to_regex(Options::parse(options)?.limits())?)
    }

    pub fn convert(&self, formalism: &str, options: &str) -> Outcome<Handle> {
        Ok(steps::convert(&self.model, formalism, &Options::parse(options)?.settings())?.into())
    }

    pub fn intersect(&mut self, automaton: Operand, options: &str) -> Outcome<Handle> {
        let (both, notes) = self.engine(Some(&automaton), &Options::parse(options)?)?;
        Ok(Self { notes, ..both.to_model()?.into() })
    }

    pub fn probabilities(&self) -> Outcome<Handle> {
        Ok(self.model.costs_to_probabilities()?.into())
    }

    #[wasm_bindgen(js_name = write)]
    pub fn export(&self, format: &str, options: &str) -> Outcome<String> {
        Ok(json!(self.model.export(format.parse()?, Options::parse(options)?.semiring)?).to_string())
    }

    pub fn draw(&mut self, options: &str) -> Outcome<String> {
        let options = Options::parse(options)?;
        let picture = match (&options.string, options.chart) {
            (None, true) => return Err(Failure::input("a chart needs a string")),
            (None, false) => self.model.draw(options.limits())?,
            (Some(string), false) => self.engine(None, &options)?.0.draw_derivation(string)?,
            (Some(string), true) => self.engine(None, &options)?.0.draw_chart(string)?,
        };
        Ok(picture.export(options.format.as_deref().unwrap_or("svg").parse()?)?)
    }
}
