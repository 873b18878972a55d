//! One string, or all strings, parsed once for a caller that asks many questions about it.
//!
//! The page asks for a sum, a count and any derivation by its rank, and then draws the forest itself. Each question
//! here takes its own budget, so that the page can report progress.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use super::backend::{Labelled, LazyParsing};
use super::{DerivationForest, Engine, Parse};
use crate::budget::Budget;
use crate::chart::Parsing;
use crate::error::{Diagnostic, Result};
use crate::forest::{Forest, Item, Label, Ranking, Weights};
use crate::intersect::{Input, PackedForest};
use crate::model::{Path, Text};
use crate::semiring::Value;
use crate::two_level::{Program, Store, TwoLevelChart, TwoLevelParsing};

enum Source {
    /// The backend's own chart, which builds the forest only if a question needs it.
    Lazy(Box<dyn LazyParsing>),
    /// The forest, and the ranking of its derivations once one has been asked for.
    Forest(Box<dyn DerivationForest>, OnceCell<Result<Option<RefCell<Ranking>>>>),
}

/// An engine's derivations of one input, with the answers that have been worked out so far.
pub struct Parsed {
    engine: Engine,
    source: Source,
    sum: OnceCell<Result<Value>>,
    count: OnceCell<Result<Value>>,
    is_derived: OnceCell<Result<bool>>,
}

/// One derivation of a [`Parsed`].
#[derive(Clone)]
pub struct RankedDerivation {
    /// The labels of its edges, in preorder.
    pub labels: Vec<Label>,
    pub weight: Value,
    /// The derived tree in brackets, or the run of a pushdown automaton.
    pub parse: Parse,
    /// The automaton's path, which is empty if there is no automaton.
    pub path: Path,
}

impl Engine {
    /// Parses `words`, or with `None` all strings.
    pub fn parsed(&self, words: Option<&[Text]>, budget: &Budget) -> Result<Parsed> {
        self.parsed_input(self.input(words, budget)?, budget)
    }

    /// As [`Self::parsed`], but with only the paths that have an ε-arc.
    pub fn parsed_through_empty_arcs(&self, words: Option<&[Text]>, budget: &Budget) -> Result<Parsed> {
        self.parsed_input(self.input(words, budget)?.with_empty_arc(), budget)
    }

    fn parsed_input(&self, input: Input, budget: &Budget) -> Result<Parsed> {
        let source = match self.backend.lazy_parsing(&input) {
            Some(parsing) => Source::Lazy(parsing),
            None => Source::Forest(self.backend.forest(input, Store::Sums, budget)?, OnceCell::new()),
        };
        let (sum, count, is_derived) = Default::default();
        Ok(Parsed { engine: self.clone(), source, sum, count, is_derived })
    }
}

impl Parsed {
    pub fn input(&self) -> &Input {
        match &self.source {
            Source::Lazy(parsing) => parsing.input(),
            Source::Forest(forest, _) => forest.input(),
        }
    }

    /// The forest and its goal.
    fn forest(&self, budget: &Budget) -> Result<(&Forest, Option<Item>)> {
        match &self.source {
            Source::Lazy(parsing) => parsing.forest(budget),
            Source::Forest(forest, _) => Ok((forest.forest(), forest.goal())),
        }
    }

    /// Whether there is a derivation.
    pub fn has_derivation(&self, budget: &Budget) -> Result<bool> {
        match &self.source {
            Source::Lazy(parsing) => self.is_derived.get_or_init(|| parsing.has_derivation(budget)).clone(),
            Source::Forest(forest, _) => Ok(forest.goal().is_some()),
        }
    }

    /// The total weight of the derivations.
    pub fn sum(&self, budget: &Budget) -> Result<Value> {
        let sum = || match &self.source {
            Source::Lazy(parsing) => parsing.sum(budget),
            Source::Forest(forest, _) => forest.sum(budget),
        };
        self.sum.get_or_init(sum).clone()
    }

    /// The total weight of the derivations under other weights for the same labels.
    pub fn sum_in(&self, weights: &Weights, budget: &Budget) -> Result<Value> {
        let (forest, goal) = self.forest(budget)?;
        weights.total(forest, goal, budget)
    }

    /// The number of derivations.
    pub fn count(&self, budget: &Budget) -> Result<Value> {
        let count = || match &self.source {
            Source::Lazy(parsing) => parsing.count(budget),
            Source::Forest(..) => self.sum_in(&self.input().weights.all_one(), budget),
        };
        self.count.get_or_init(count).clone()
    }

    /// The derivation with this rank, counted from 0 for the best.
    pub fn derivation(&self, rank: usize, budget: &Budget) -> Result<Option<RankedDerivation>> {
        let Some(labels) = self.labels(rank, budget)? else { return Ok(None) };
        let (engine, input) = (&self.engine, self.input());
        let labelled = Labelled { labels: &labels, input, automaton: engine.automaton() };
        let parse = engine.backend.parse(labelled, engine.limits, budget)?;
        let (path, weight) = (engine.backend.reading(labelled).1, input.weights.product(&labels, budget)?);
        Ok(Some(RankedDerivation { labels, weight, parse, path }))
    }

    fn labels(&self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        match &self.source {
            Source::Lazy(parsing) => parsing.labels(rank, budget),
            Source::Forest(forest, ranking) => {
                match ranking.get_or_init(|| Ok(forest.ranking(budget)?.map(RefCell::new))) {
                    Ok(Some(ranking)) => ranking.borrow_mut().get(forest.forest(), rank, budget),
                    Ok(None) => Ok(None),
                    Err(error) => Err(error.clone()),
                }
            }
        }
    }

    /// A context-free model's chart, which has its outside weights and expected counts.
    pub fn parsing(&self) -> Result<&Parsing> {
        self.lazy().ok_or_else(|| Diagnostic::error("this needs a context-free model").into())
    }

    fn lazy<P: LazyParsing>(&self) -> Option<&P> {
        if let Source::Lazy(parsing) = &self.source { (&**parsing as &dyn Any).downcast_ref() } else { None }
    }

    /// A context-free model's forest, for drawing.
    pub fn packed(&self, budget: &Budget) -> Result<&PackedForest> {
        self.parsing()?.packed(budget)
    }

    /// A tree-adjoining model's chart, for drawing.
    pub fn two_level_chart(&self, budget: &Budget) -> Result<&Arc<TwoLevelChart>> {
        if let Some(parsing) = self.lazy::<TwoLevelParsing>() {
            return parsing.chart(budget);
        }
        let chart = match &self.source {
            Source::Forest(forest, _) => {
                (&**forest as &dyn Any).downcast_ref::<(Arc<TwoLevelChart>, Arc<Program>)>()
            }
            Source::Lazy(_) => None,
        };
        chart
            .map(|chart| &chart.0)
            .ok_or_else(|| Diagnostic::error("this needs a tree-adjoining model").into())
    }
}
