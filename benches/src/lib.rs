//! The timed work of `make bench`, the same for native code and for wasm.
//!
//! A [`Job`] comes as JSON. Reading its texts is not timed, unless reading is the job. Everything else is, including
//! compiling the grammar, unless the job says otherwise.

use std::hint::black_box;

use serde::{Deserialize, Serialize};
use stringsum::{
    Automaton, Engine, Error, Grammar, Intersection, IntersectionOptions, LeftCorner, LeftCornerOptions,
    Limits, Model, NextWords, RepairOptions, Semiring, Transform, TreeAdjoiningParser,
};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Work {
    Stringsums,
    BestTrees,
    Counts,
    Posteriors,
    Surprisals,
    PrefixWeights,
    NextWords,
    Repairs,
    Read,
    Trim,
    Glct,
    RawGlct,
    Intersect,
    TwoLevel,
    /// A baseline loop of this many `f64` multiply-adds.
    Loop(usize),
}

#[derive(Deserialize)]
struct Job {
    work: Work,
    #[serde(default)]
    model: String,
    #[serde(default)]
    semiring: Semiring,
    #[serde(default)]
    strings: Vec<String>,
    #[serde(default)]
    automaton: String,
    /// Whether the grammar is compiled before the timing starts.
    #[serde(default)]
    compiled: bool,
}

#[derive(Serialize)]
struct Timing {
    /// The time of the fastest run.
    seconds: f64,
    answers: Vec<String>,
}

/// Times `work`, repeating it for at least a second and five runs, or for five seconds if five runs take longer.
fn time<T>(
    clock: &dyn Fn() -> f64,
    work: impl Fn() -> Result<T, Error>,
    show: impl Fn(T) -> Vec<String>,
) -> Result<Timing, Error> {
    let (started, mut seconds) = (clock(), f64::INFINITY);
    for run in 1.. {
        let before = clock();
        let result = black_box(work()?);
        seconds = seconds.min(clock() - before);
        if clock() > started + if run >= 5 { 1.0 } else { 5.0 } {
            return Ok(Timing { seconds, answers: show(result) });
        }
    }
    unreachable!("the runs are endless")
}

fn texts<T: ToString>(values: Vec<T>) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

fn sizes(grammar: Grammar) -> Vec<String> {
    let info = grammar.info();
    texts(vec![info.size, info.rules])
}

/// Does `operations` multiply-adds, each time adding a multiple of one row of 16 to another. All the data fits in the
/// L1 cache.
fn multiply_add(operations: usize) -> f64 {
    let (mut sums, terms) = ([[0.0; 16]; 64], black_box([[0.5; 16]; 64]));
    for round in 0..operations / 16 {
        let factor = terms[round % 61][0];
        sums[round % 64].iter_mut().zip(&terms[round % 63]).for_each(|(sum, term)| *sum += factor * term);
    }
    sums.iter().flatten().sum()
}

fn run(
    Job { work, model, semiring, strings, automaton, compiled }: Job,
    clock: &dyn Fn() -> f64,
) -> Result<Timing, Error> {
    let limits = Limits::default();
    match work {
        Work::Loop(operations) => return time(clock, || Ok(vec![multiply_add(operations)]), texts),
        Work::Read => return time(clock, || model.parse(), sizes),
        Work::TwoLevel => {
            let model = model.parse()?;
            return time(
                clock,
                || Ok(vec![TreeAdjoiningParser::new(&model, semiring, limits)?.stringsum(&strings[0])?]),
                texts,
            );
        }
        _ => {}
    }
    let grammar: Grammar = model.parse()?;
    let model = Model::Grammar(grammar.clone());
    let kept = compiled.then(|| Engine::new(&model, semiring, limits)).transpose()?;
    let each = |answer: fn(&Engine, &str) -> Result<f64, Error>| {
        let work = || {
            let engine = kept.clone().map_or_else(|| Engine::new(&model, semiring, limits), Ok)?;
            strings.iter().map(|string| answer(&engine, string)).collect()
        };
        time(clock, work, texts)
    };
    let glct = |raw| {
        LeftCorner::new(&grammar, &LeftCornerOptions::recipe().raw(raw)).map(|glct| glct.grammar().clone())
    };
    match work {
        Work::BestTrees => each(|engine, string| {
            let best = engine.derivations(string)?.next().transpose()?;
            Ok(best.map_or_else(|| engine.stringsum(string), |best| Ok(best.0))?.to_f64())
        }),
        // The counts of the rules and the posteriors both add up to the expected number of nodes.
        Work::Counts => each(|engine, string| {
            Ok(engine.expectations_given(string)?.rules.iter().map(|rule| rule.count.to_f64()).sum())
        }),
        Work::Posteriors => each(|engine, string| {
            Ok(engine.constituents(string)?.iter().filter_map(|each| each.posterior).sum())
        }),
        Work::Surprisals => {
            each(|engine, string| Ok(engine.surprisals(string)?.iter().map(|word| word.1).sum()))
        }
        Work::PrefixWeights => each(|engine, string| Ok(engine.prefix_weight(string)?.to_f64())),
        Work::NextWords => each(|engine, string| {
            let NextWords { words, end, .. } = engine.next_words(string)?;
            Ok(words.iter().map(|word| word.0.to_f64()).sum::<f64>() + end.to_f64())
        }),
        Work::Repairs => each(|engine, string| {
            Ok(engine
                .repairs(string, &RepairOptions::default(), 1)?
                .first()
                .map_or(0.0, |best| best.0.to_f64()))
        }),
        Work::Trim => time(clock, || grammar.transform(Transform::Trim, semiring, limits), sizes),
        Work::Glct => time(clock, || glct(false), sizes),
        Work::RawGlct => {
            let steps = [Transform::Trim, Transform::RemoveNullary];
            time(
                clock,
                || steps.iter().try_fold(glct(true)?, |own, &step| own.transform(step, semiring, limits)),
                sizes,
            )
        }
        Work::Intersect => {
            let (automaton, options): (Automaton, _) =
                (automaton.parse()?, IntersectionOptions::new(semiring));
            time(clock, || Ok(vec![Intersection::new(&grammar, &automaton, &options)?.allsum()?]), texts)
        }
        _ => each(|engine, string| Ok(engine.stringsum(string)?.to_f64())),
    }
}

/// Runs a job, given as JSON, and returns its timing as JSON. `clock` gives the time in seconds.
pub fn answer(job: &str, clock: &dyn Fn() -> f64) -> Result<serde_json::Value, Box<dyn std::error::Error>> {
    Ok(serde_json::to_value(run(serde_json::from_str(job)?, clock)?)?)
}

#[cfg(target_arch = "wasm32")]
mod wasm {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_namespace = performance)]
        fn now() -> f64;
    }

    #[wasm_bindgen]
    pub fn answer(job: &str) -> Result<String, String> {
        super::answer(job, &|| now() / 1000.0)
            .map(|timing| timing.to_string())
            .map_err(|error| error.to_string())
    }
}
