//! Derivations one after another: best first, or at random.

use std::fmt;

use super::backend::{Labelled, LazyParsing};
use super::{DerivationForest, Engine, Words};
use crate::budget::Budget;
use crate::data::{AutomatonPath, Tree};
use crate::error::{Error, Result};
use crate::forest::{Enumerator, Label, Sampler};
use crate::intersect::Input;
use crate::model::{self, Derivation, Run, Text};
use crate::semiring::Value;
use crate::two_level::Store;

/// A derivation of any kind of model. The fields that do not apply to that kind are empty.
///
/// It displays as its run if it has one, or else as its tree. A finite automaton's displays as its path, or after
/// an intersection with a second automaton, as its string.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parse {
    /// The string that it derives.
    pub string: String,
    /// The derived tree in brackets, for a grammar or a tree-adjoining model. A LIG's nonterminals have their
    /// stacks.
    pub tree: Option<String>,
    /// The derivation, for a grammar.
    pub derivation: Option<Derivation>,
    /// The run, for a pushdown automaton, an EPDA, or a controllee that is a pushdown automaton.
    pub run: Option<String>,
    /// A TAG's elementary trees, each with the Gorn address where it is attached, as in
    /// `(likes kim@1 (often@2 very@1))`.
    pub derivation_tree: Option<String>,
    /// A two-level model's spines, by their tops from the left.
    pub spines: Vec<ControlledSpine>,
    /// The path, as in `p -a-> q -ε-> r`, where the engine [has an automaton](Engine::has_automaton).
    pub path: Option<String>,
    /// Whether the path is one of the model itself.
    pub(super) is_own_path: bool,
    // The data that the texts above were written from. A grammar's tree is made from `derivation` on demand.
    pub(super) tree_data: Option<model::Tree>,
    pub(super) derivation_tree_data: Option<model::Tree>,
    pub(super) run_data: Option<Run>,
    pub(super) path_data: Option<AutomatonPath>,
}

/// A spine of a two-level derivation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ControlledSpine {
    /// The spine's control word.
    pub labels: Vec<String>,
    /// The controller's tree or run for that word.
    pub control: String,
}

impl Parse {
    pub(super) fn blank() -> Self {
        let (string, tree, derivation, run, derivation_tree, spines, path, is_own_path) = Default::default();
        let (tree_data, derivation_tree_data, run_data, path_data) = Default::default();
        Self {
            string,
            tree,
            derivation,
            run,
            derivation_tree,
            spines,
            path,
            is_own_path,
            tree_data,
            derivation_tree_data,
            run_data,
            path_data,
        }
    }

    /// The [tree](Self::tree) as data.
    pub fn to_tree(&self) -> Option<Tree> {
        self.derivation.as_ref().map(Derivation::to_tree).or_else(|| self.tree_data.clone().map(Tree::new))
    }

    /// The [tree](Self::tree) without its rules.
    pub(crate) fn shape(&self) -> Option<model::Tree> {
        self.derivation.as_ref().map(Derivation::tree).or_else(|| self.tree_data.clone())
    }

    /// A TAG's [derivation tree](Self::derivation_tree) as data. Each node is labelled as in the text.
    pub fn to_derivation_tree(&self) -> Option<Tree> {
        self.derivation_tree_data.clone().map(Tree::new)
    }

    /// The [run](Self::run) as data, if the model is a pushdown automaton. A tree-adjoining model's is only a text.
    pub fn to_run(&self) -> Option<Run> {
        self.run_data.clone()
    }

    /// The [path](Self::path) as data.
    pub fn to_path(&self) -> Option<AutomatonPath> {
        self.path_data.clone()
    }
}

impl fmt::Display for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let own_path = self.path.as_ref().filter(|_| self.is_own_path);
        f.write_str(self.run.as_ref().or(self.tree.as_ref()).or(own_path).unwrap_or(&self.string))
    }
}

/// Where a [`Cursor`] gets its derivations.
enum Source {
    /// A backend's own ranking, and the next rank to ask it for. After an error there is none.
    Lazy(Box<dyn LazyParsing>, Option<usize>),
    Forest(Box<dyn DerivationForest>, Enumerator),
}

/// A position in a list of derivations. Every public iterator over derivations wraps one.
pub(crate) struct Cursor {
    engine: Engine,
    source: Source,
    /// The string that all the derivations derive, if they are those of one string.
    string: Option<String>,
    /// A ranking keeps its work from one derivation to the next, so all of that is charged here.
    budget: Budget<'static>,
}

/// The derivation that a [`Cursor`] has reached, which is worked out only as far as the caller asks.
pub(crate) struct Current<'a> {
    engine: &'a Engine,
    derivation: Labelled<'a>,
    string: Option<&'a str>,
    budget: &'a Budget<'static>,
}

impl Cursor {
    /// Moves to the next derivation and calls `read` with it.
    pub fn next<T>(&mut self, read: impl FnOnce(Current) -> Result<T>) -> Option<Result<T>> {
        let Self { engine, source, string, budget: kept } = self;
        let fresh = engine.budget();
        let current = |labels: Result<Vec<Label>>, input: &Input, budget| {
            let derivation = Labelled { labels: &labels?, input, automaton: engine.automaton() };
            read(Current { engine, derivation, string: string.as_deref(), budget })
        };
        match source {
            Source::Lazy(parsing, next) => {
                let rank = next.take()?;
                let found = current(parsing.labels(rank, kept).transpose()?, parsing.input(), kept);
                *next = found.is_ok().then_some(rank + 1);
                Some(found)
            }
            Source::Forest(forest, order) => {
                Some(current(order.next(forest.forest(), kept, &fresh)?, forest.input(), &fresh))
            }
        }
    }
}

impl Current<'_> {
    pub fn weight(&self) -> Result<Value> {
        self.derivation.input.weights.product(self.derivation.labels, self.budget)
    }

    /// The derivation in the compiled grammar. The model must be context-free.
    pub fn derivation(&self) -> Result<Derivation> {
        let (rules, _) = self.derivation.input.pair(self.derivation.labels);
        Derivation { grammar: self.engine.index().grammar.clone(), rules }.fitting(self.budget)
    }

    /// The string that is derived, and the automaton's path if there is an automaton.
    pub fn string_and_path(&self) -> (String, Option<AutomatonPath>) {
        let Self { engine, derivation, string, .. } = *self;
        if let (Some(string), None) = (string, derivation.automaton) {
            return (string.into(), None);
        }
        let (words, path) = engine.backend.reading(derivation);
        let Some(filter) = &engine.filter else { return (engine.join(&words), None) };
        let written: Vec<&Text> =
            path.arcs.iter().filter_map(|&id| filter.automaton.arc(id).output.as_ref()).collect();
        (engine.join(&written), Some(AutomatonPath::new(filter.automaton.clone(), &filter.origins, path)))
    }

    pub fn parse(&self) -> Result<Parse> {
        let parse = self.engine.backend.parse(self.derivation, self.engine.limits, self.budget)?;
        let (string, path_data) = self.string_and_path();
        let path = path_data.as_ref().map(AutomatonPath::to_string);
        let is_own_path = self.engine.filter.as_ref().is_some_and(|filter| filter.is_model);
        Ok(Parse { string, path, is_own_path, path_data, ..parse })
    }

    pub(super) fn labelled(&self) -> Labelled<'_> {
        self.derivation
    }
}

/// Derivations with their weights, best first. Each is found when it is asked for. The list ends after an error.
pub struct Parses(Option<Cursor>);

impl Iterator for Parses {
    type Item = Result<(Value, Parse), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.0.as_mut()?.next(|current| Ok((current.weight()?, current.parse()?)));
        self.0.take_if(|_| !matches!(found, Some(Ok(_))));
        found
    }
}

/// Endless random derivations. One that passes the limit on nodes is an error, and the next may follow it.
pub struct RandomParses(Cursor);

impl Iterator for RandomParses {
    type Item = Result<Parse, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next(|current| current.parse())
    }
}

impl Engine {
    /// The derivations of `string` with their weights, best first. There may be infinitely many.
    ///
    /// Best is heaviest, or cheapest under `tropical`. Of equal weights the derivation with fewer
    /// rules comes first, and the remaining ties have a fixed order.
    pub fn derivations<'a>(&self, string: impl Into<Words<'a>>) -> Result<Parses, Error> {
        Ok(Parses(Some(self.ranked(Some(string.into()))?)))
    }

    /// The derivations of all strings, in the order of [`Self::derivations`].
    pub fn all_derivations(&self) -> Result<Parses, Error> {
        Ok(Parses(Some(self.ranked(None)?)))
    }

    /// Endless random derivations, each as likely as [`Expectations`](crate::Expectations) says. A seed
    /// gives the same ones on every platform. There is no answer if the allsum is zero or infinite.
    pub fn samples(&self, seed: u64) -> Result<RandomParses, Error> {
        self.random(seed).map(RandomParses)
    }

    /// The derivations of `string`, or with `None` all derivations, best first.
    pub(crate) fn ranked(&self, string: Option<Words>) -> Result<Cursor> {
        let (words, budget) = (string.map(|string| self.words(string)), self.budget());
        let lazy = words
            .as_ref()
            .filter(|_| self.filter.is_none())
            .and_then(|words| self.backend.lazy_parsing(&Input::string(self.index(), words)));
        let source = match lazy {
            Some(parsing) => Source::Lazy(parsing, Some(0)),
            None => {
                let forest = self.forest(words.as_deref(), Store::Sums, &budget)?;
                let order = Enumerator::ranked(forest.ranking(&budget)?);
                Source::Forest(forest, order)
            }
        };
        Ok(Cursor { engine: self.clone(), source, string: words.map(|words| self.join(&words)), budget })
    }

    pub(crate) fn random(&self, seed: u64) -> Result<Cursor> {
        let (forest, sampler) = self.sampler(seed)?;
        let source = Source::Forest(forest, Enumerator::Random(sampler.into()));
        Ok(Cursor { engine: self.clone(), source, string: None, budget: self.budget() })
    }

    /// The forest of all derivations, and a sampler of it.
    pub(crate) fn sampler(&self, seed: u64) -> Result<(Box<dyn DerivationForest>, Sampler)> {
        let budget = self.budget();
        let all = self.forest(None, Store::Edges, &budget)?;
        let sampler = Sampler::new(all.forest(), all.goal(), &all.input().weights, seed, &budget)?;
        Ok((all, sampler))
    }

    /// The strings that the model reads in its `count` smallest derivations, whatever those weigh. The list ends
    /// early at a limit.
    #[cfg(feature = "workbench")]
    pub fn smallest_strings(&self, count: usize, budget: &Budget) -> Result<Vec<Vec<Text>>> {
        let all = self.forest(None, Store::Sums, budget)?;
        let Some(goal) = all.goal() else { return Ok(Vec::new()) };
        let mut ranking = all.input().weights.all_one().ranking(all.forest(), goal, budget)?;
        let strings = (0..count).map_while(|rank| {
            let labels = &ranking.get(all.forest(), rank, budget).ok()??;
            Some(self.backend.reading(Labelled { labels, input: all.input(), automaton: self.automaton() }).0)
        });
        Ok(strings.collect())
    }
}
