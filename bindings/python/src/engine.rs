//! The questions about a compiled model. Those that take a list of strings are batches.

use std::sync::Mutex;

use pyo3::prelude::*;
use serde_json::json;
use stringsum::{self as library, Error, RepairOptions, Semiring, Value, Words};

use crate::failure::{Failure, Outcome};
use crate::model::Model;
use crate::number::Number;
use crate::parse::{Parse, Picture};
use crate::threads::{for_each, locked, run};

/// A string, as a text to split or as its words.
#[derive(FromPyObject)]
pub enum Given {
    Text(String),
    List(Vec<String>),
}

impl Given {
    pub fn words(&self) -> Words<'_> {
        match self {
            Self::Text(text) => text.into(),
            Self::List(words) => words.into(),
        }
    }

    fn split(&self, engine: &library::Engine) -> Vec<String> {
        match self {
            Self::Text(text) => engine.split(text),
            Self::List(words) => words.clone(),
        }
    }
}

type Weighted = Vec<(String, Number)>;
/// The words that can come next, and the weight of ending.
type NextWords = (Weighted, Number);
/// A symbol, its start and end, its inside and outside weights, and its posterior.
type Constituent = (String, usize, usize, Number, Number, Option<f64>);
/// The entropy, and each rule's text and count.
type Expectations = (f64, Vec<(String, f64)>);

fn weighted(list: Vec<(Value, String)>, semiring: Semiring) -> Weighted {
    list.into_iter().map(|(value, text)| (text, Number(value, semiring))).collect()
}

fn next_words(next: library::NextWords, semiring: Semiring) -> NextWords {
    (weighted(next.words, semiring), Number(next.end, semiring))
}

#[pyclass(frozen, module = "stringsum._core")]
pub struct Engine(pub library::Engine);

impl Engine {
    fn ask<R: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&library::Engine) -> Result<R, Error> + Send + 'static,
    ) -> Outcome<R> {
        let engine = self.0.clone();
        run(py, move || Ok(question(&engine)?))
    }

    fn ask_each<R: Send + 'static>(
        &self,
        py: Python<'_>,
        (strings, threads): (Vec<Given>, Option<usize>),
        question: impl Fn(&library::Engine, &Given) -> Result<R, Error> + Send + Sync + 'static,
    ) -> Outcome<Vec<R>> {
        let (engine, is_batch, mut answers) = (self.0.clone(), strings.len() > 1, Vec::new());
        let work = move |(index, string)| {
            question(&engine, &string)
                .map_err(|error| if is_batch { Failure::of_string(error, index) } else { error.into() })
        };
        for_each(py, strings.into_iter().enumerate().collect(), threads, work, |answer| {
            answers.push(answer)
        })?;
        Ok(answers)
    }
}

#[pymethods]
impl Engine {
    fn split(&self, text: &str) -> Vec<String> {
        self.0.split(text)
    }

    /// As JSON, a list with the message about how the string's words are read, if there is one.
    fn check(&self, string: Given) -> String {
        json!(self.0.check(string.words()).as_slice()).to_string()
    }

    /// Each string's sum by a `measure`, and whether that is the semiring's zero.
    fn sums(
        &self,
        py: Python<'_>,
        strings: Vec<Given>,
        threads: Option<usize>,
        measure: String,
    ) -> Outcome<Vec<(Number, bool)>> {
        self.ask_each(py, (strings, threads), move |engine, string| {
            let sum = match measure.as_str() {
                "prefix" => engine.prefix_weight(string.words()),
                "infix" => engine.infix_weight(string.words()),
                _ => engine.stringsum(string.words()),
            }?;
            let is_zero = sum.is_zero();
            Ok((Number(sum, engine.semiring()), is_zero))
        })
    }

    fn allsum(&self, py: Python<'_>) -> Outcome<Number> {
        self.ask(py, |engine| Ok(Number(engine.allsum()?, engine.semiring())))
    }

    fn surprisals(
        &self,
        py: Python<'_>,
        strings: Vec<Given>,
        threads: Option<usize>,
    ) -> Outcome<Vec<Vec<(String, f64)>>> {
        self.ask_each(py, (strings, threads), |engine, string| engine.surprisals(string.words()))
    }

    fn parses(
        &self,
        py: Python<'_>,
        strings: Vec<Given>,
        threads: Option<usize>,
        count: usize,
        is_plain: bool,
    ) -> Outcome<Vec<Vec<(Parse, Number)>>> {
        self.ask_each(py, (strings, threads), move |engine, string| {
            let (words, limits) = (string.split(engine), engine.limits());
            let each = |(weight, parse)| {
                let parse =
                    if is_plain { Parse::plain(parse, &words, limits) } else { Parse::new(parse, limits) };
                (parse, Number(weight, engine.semiring()))
            };
            engine.derivations(&words)?.take(count).map(|found| found.map(each)).collect()
        })
    }

    fn best_derivations(&self, py: Python<'_>, count: usize) -> Outcome<Vec<(Parse, Number)>> {
        self.ask(py, move |engine| {
            let each =
                |(weight, parse)| (Parse::new(parse, engine.limits()), Number(weight, engine.semiring()));
            engine.all_derivations()?.take(count).map(|found| found.map(each)).collect()
        })
    }

    fn samples(&self, py: Python<'_>, count: usize, seed: u64) -> Outcome<Vec<Parse>> {
        self.ask(py, move |engine| {
            engine.samples(seed)?.take(count).map(|parse| Ok(Parse::new(parse?, engine.limits()))).collect()
        })
    }

    fn best_strings(&self, py: Python<'_>, count: usize) -> Outcome<(Weighted, bool)> {
        self.ask(py, move |engine| {
            engine
                .best_strings(count)
                .map(|best| (weighted(best.strings, engine.semiring()), best.is_certain))
        })
    }

    fn next_words(&self, py: Python<'_>, prefix: Given) -> Outcome<NextWords> {
        self.ask(py, move |engine| Ok(next_words(engine.next_words(prefix.words())?, engine.semiring())))
    }

    fn predictor(&self, py: Python<'_>) -> Outcome<Predictor> {
        self.ask(py, |engine| Ok(Predictor(engine.predictor()?.into(), engine.semiring())))
    }

    fn expectations(&self, py: Python<'_>, string: Option<Given>) -> Outcome<Expectations> {
        self.ask(py, move |engine| {
            let found =
                string.map_or_else(|| engine.expectations(), |own| engine.expectations_given(own.words()))?;
            let rules = found.rules.into_iter().map(|rule| (rule.text, rule.count.to_f64()));
            Ok((found.entropy.to_f64(), rules.collect()))
        })
    }

    fn constituents(&self, py: Python<'_>, string: Given) -> Outcome<Vec<Constituent>> {
        self.ask(py, move |engine| {
            let number = |value| Number(value, engine.semiring());
            let found = engine.constituents(string.words())?.into_iter().map(|own| {
                (
                    own.symbol,
                    own.words.start,
                    own.words.end,
                    number(own.inside),
                    number(own.outside),
                    own.posterior,
                )
            });
            Ok(found.collect())
        })
    }

    /// `edits` are the weights of an insertion, a deletion and a replacement.
    fn repairs(
        &self,
        py: Python<'_>,
        string: Given,
        count: usize,
        edits: [Option<String>; 3],
    ) -> Outcome<Weighted> {
        self.ask(py, move |engine| {
            let setters = [RepairOptions::insert, RepairOptions::delete, RepairOptions::replace];
            let options = (setters.into_iter().zip(&edits))
                .filter_map(|(set, weight)| Some((set, weight.as_deref()?)))
                .try_fold(RepairOptions::default(), |options, (set, weight)| set(options, weight))?;
            let semiring =
                if engine.semiring() == Semiring::Tropical { Semiring::Tropical } else { Semiring::Viterbi };
            Ok(weighted(engine.repairs(string.words(), &options, count)?, semiring))
        })
    }

    fn analysis(&self, py: Python<'_>) -> Outcome<String> {
        self.ask(py, |engine| Ok(json!(engine.analysis()?).to_string()))
    }

    fn ambiguous_string(&self, py: Python<'_>, length: usize) -> Outcome<Option<String>> {
        self.ask(py, move |engine| engine.ambiguous_string(length))
    }

    fn to_model(&self, py: Python<'_>) -> Outcome<Model> {
        self.ask(py, |engine| Ok(Model::new(engine.to_model()?, engine.limits())))
    }

    fn draw_chart(&self, py: Python<'_>, string: Given) -> Outcome<Picture> {
        self.ask(py, move |engine| engine.draw_chart(string.words()).map(Picture))
    }
}

#[pyclass(frozen, module = "stringsum._core")]
pub struct Predictor(Mutex<library::Predictor>, Semiring);

#[pymethods]
impl Predictor {
    fn push(&self, py: Python<'_>, word: &str) {
        py.detach(|| locked(&self.0).push(word));
    }

    fn pop(&self, py: Python<'_>) -> Option<String> {
        py.detach(|| locked(&self.0).pop())
    }

    fn words(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| locked(&self.0).words().map(String::from).collect())
    }

    fn prefix_weight(&self, py: Python<'_>) -> Outcome<Number> {
        Ok(Number(py.detach(|| locked(&self.0).prefix_weight())?, self.1))
    }

    fn next_words(&self, py: Python<'_>) -> Outcome<NextWords> {
        Ok(next_words(py.detach(|| locked(&self.0).next_words())?, self.1))
    }
}
