//! Rounds of EM, and treebanks.

use std::sync::Arc;

use pyo3::prelude::*;
use serde_json::json;
use stringsum::{self as library, Counts, Limits, TreebankOptions};

use crate::engine::{Engine, Given};
use crate::failure::{Failure, Outcome};
use crate::model::{Model, OwnLimits, limits};
use crate::parse::{Nodes, nodes};
use crate::threads::{for_each, run};

/// How many strings go to a thread together. It fixes the order of the sums, so it is the same for any number of
/// threads.
const BUNDLE: usize = 4;

/// A string with its brackets.
type Sentence = (Given, Vec<(usize, usize)>);

#[pyclass(frozen, module = "stringsum._core")]
pub struct Trainer(library::Trainer);

#[pymethods]
impl Trainer {
    #[new]
    fn new(py: Python<'_>, model: Model) -> Outcome<Self> {
        model.ask(py, None, |model, settings| Ok(Self(library::Trainer::new(model, settings.limits)?)))
    }

    fn randomized(&self, py: Python<'_>, seed: u64) -> Outcome<Self> {
        let own = self.0.clone();
        run(py, move || Ok(Self(own.randomized(seed)?)))
    }

    /// Each parameter's count, the log-likelihood, and the indices of the strings of weight zero.
    fn counts(
        &self,
        py: Python<'_>,
        corpus: Vec<Sentence>,
        threads: Option<usize>,
    ) -> Outcome<(Vec<f64>, f64, Vec<usize>)> {
        let own = self.0.clone();
        let count = move |bundle: Vec<(usize, Sentence)>| {
            let (mut sum, mut zeros) = (Counts::default(), Vec::new());
            for (index, (string, brackets)) in bundle {
                let brackets: Vec<_> = brackets.into_iter().map(|(start, end)| start..end).collect();
                let counts = own.bracketed_counts(string.words(), &brackets);
                let counts = counts.map_err(|error| Failure::of_string(error, index))?;
                zeros.extend((counts.zeros > 0).then_some(index));
                sum += counts;
            }
            Ok((sum, zeros))
        };
        let mut rest = corpus.into_iter().enumerate().peekable();
        let bundles =
            std::iter::from_fn(|| rest.peek().is_some().then(|| rest.by_ref().take(BUNDLE).collect()));
        let (mut uses, mut log_likelihood, mut zeros) = (vec![0.0; self.0.weights().len()], 0.0, Vec::new());
        for_each(py, bundles.collect(), threads, count, |(counts, indices)| {
            counts.uses.into_iter().for_each(|(index, count)| uses[index] += count);
            log_likelihood += counts.log_likelihood;
            zeros.extend(indices);
        })?;
        Ok((uses, log_likelihood, zeros))
    }

    fn reestimated(&self, py: Python<'_>, uses: Vec<f64>, smoothing: f64) -> Outcome<Self> {
        let (own, mut counts) = (self.0.clone(), Counts::default());
        let (given, wanted) = (uses.len(), own.weights().len());
        if given != wanted {
            return Err(Failure::usage(format!("there are {given} counts for {wanted} parameters")));
        }
        counts.uses = uses.into_iter().enumerate().collect();
        run(py, move || Ok(Self(own.reestimated(&counts, smoothing)?)))
    }

    fn weights(&self) -> Vec<f64> {
        self.0.weights().to_vec()
    }

    fn engine(&self) -> Engine {
        Engine(self.0.engine().clone())
    }

    fn model(&self) -> Model {
        Model::new(self.0.to_model(), self.0.engine().limits())
    }
}

#[pyclass(frozen, module = "stringsum._core")]
pub struct Treebank(Arc<library::Treebank>, Limits);

#[pymethods]
impl Treebank {
    #[new]
    fn new(py: Python<'_>, text: String, own: OwnLimits) -> Outcome<Self> {
        run(py, move || Ok(Self(library::Treebank::read(&text, limits(own))?.into(), limits(own))))
    }

    fn trees(&self) -> Vec<Option<Nodes>> {
        self.0.trees().map(|tree| tree.as_ref().map(nodes)).collect()
    }

    fn grammar(
        &self,
        py: Python<'_>,
        rare: u64,
        parents: usize,
        siblings: usize,
        marks: bool,
    ) -> Outcome<Model> {
        let options = TreebankOptions::new().rare(rare).parents(parents).siblings(siblings).marks(marks);
        let (own, limits) = (self.0.clone(), self.1);
        run(py, move || Ok(Model::new(library::Model::Grammar(own.to_grammar(&options)?), limits)))
    }

    /// The score of `parses` against these trees, as JSON.
    fn score(&self, py: Python<'_>, parses: &Self) -> Outcome<String> {
        let score = py.detach(|| self.0.score(&parses.0))?;
        let fields = json!({
            "precision": score.precision(), "recall": score.recall(), "f1": score.f1(), "sentences": score.sentences,
            "exact": score.exact, "failed": score.failed, "skipped": score.skipped,
        });
        Ok(fields.to_string())
    }
}
