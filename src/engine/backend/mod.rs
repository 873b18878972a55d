//! What the engine needs from a kind of model.
//!
//! A backend intersects its model with an input to make a forest, and says what a derivation in that forest
//! means. That is enough to answer every question. Where a backend has a faster way, it overrides one of the
//! provided methods.

mod context_free;
mod two_level;

use std::any::Any;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use context_free::{ContextFree, Origin};
pub(super) use two_level::TwoLevel;

use super::intersection::Filter;
use super::{Parse, RuleCount};
use crate::budget::{Budget, Limits};
use crate::data;
use crate::error::{Diagnostic, Result};
use crate::figure::Figure;
use crate::forest::{Edge, Expectations, Forest, Item, Label, Ranking, Weights};
use crate::intersect::{Index, Input};
use crate::language::{GapSide, Yields};
use crate::model::{Automaton, Model, Path, State, Symbol, Text, Written};
use crate::semiring::{Real, Semiring, Value};
use crate::two_level::Store;

/// One derivation in a forest.
#[derive(Clone, Copy)]
pub(super) struct Labelled<'a> {
    /// The labels of its edges, in preorder.
    pub labels: &'a [Label],
    /// The input that the forest was built from, which says what each label stands for.
    pub input: &'a Input,
    /// The automaton that `input` was made from, if it was made from one.
    pub automaton: Option<&'a Automaton>,
}

/// A compiled model.
pub(super) trait Backend: Any + Debug + Send + Sync + RefUnwindSafe {
    /// The model's words and weights, which every [`Input`] is made from.
    fn index(&self) -> &Index;

    /// The forest of the pairs of a derivation and a path of `input`.
    fn forest(&self, input: Input, store: Store, budget: &Budget) -> Result<Box<dyn DerivationForest>>;

    /// The words that a derivation reads, and the path of the automaton that reads them.
    fn reading(&self, derivation: Labelled) -> (Vec<Text>, Path);

    /// A derivation in the model's own terms. The engine fills in its string and its path.
    fn parse(&self, derivation: Labelled, limits: Limits, budget: &Budget) -> Result<Parse>;

    /// A derivation as a figure. `None` if the automaton's path is all there is to show.
    fn draw(&self, derivation: Labelled, budget: &Budget) -> Result<Option<Figure>>;

    /// The expected count of each of the model's rules, given that of each label.
    fn rule_counts(&self, counts: &FxHashMap<Label, Real>) -> Vec<RuleCount>;

    /// The intersection with an automaton, as a model with one derivation for each pair.
    fn intersection(&self, filter: &Filter, budget: &Budget) -> Result<Model>;

    /// The backend of a [numbered](crate::model::Weighted::numbered) model, with each number replaced by that
    /// parameter's entry in `weights`. None of those may be the zero of `semiring`.
    fn substituted(&self, weights: &[Option<Written>], semiring: Semiring) -> Result<Arc<dyn Backend>>;

    /// What compiling the model found.
    fn notes(&self) -> &[Diagnostic] {
        &[]
    }

    /// The total weight of the pairs of a derivation and a path of `input`.
    fn sum(&self, input: Input, budget: &Budget) -> Result<Value> {
        self.forest(input, Store::Sums, budget)?.sum(budget)
    }

    /// The total weight of the derivations of one string.
    fn stringsum(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.sum(Input::string(self.index(), words), &Budget::new(limits))
    }

    /// A way to sum and rank the derivations of `input` without building its whole forest.
    fn lazy_parsing(&self, input: &Input) -> Option<Box<dyn LazyParsing>>;

    /// The total of the forest of `input`, under other weights for the same labels.
    fn sum_in(&self, input: Input, weights: &Weights, limits: Limits) -> Result<Value> {
        let budget = Budget::new(limits);
        let forest = self.forest(input, Store::Sums, &budget)?;
        weights.total(forest.forest(), forest.goal(), &budget)
    }

    /// The total weight of the strings that start with `words`.
    fn prefix_weight(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.sum_in(Input::starting_with(self.index(), words), &self.index().weights, limits)
    }

    /// The weight of each prefix of `words`, from the empty prefix on, with the weights read as probabilities. The list
    /// may end at a weight of zero, or at an infinite weight of the empty prefix.
    fn prefix_probabilities(&self, words: &[Text], limits: Limits) -> Result<Vec<Value>>;

    /// The stringsum, with the weights read as probabilities.
    fn probability(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.sum_in(Input::string(self.index(), words), &self.index().weights.as_probabilities()?, limits)
    }

    /// Each word that can follow `prefix`, with the weight of that longer prefix, best first.
    fn next_words(&self, prefix: &[Text], limits: Limits) -> Result<Vec<(Symbol, Value)>>;
}

/// The derivations of one input, whose forest is built only if a question needs it.
pub(crate) trait LazyParsing: Any + Send + Sync {
    fn input(&self) -> &Input;

    /// The labels of the derivation that has this rank. The best has rank 0.
    fn labels(&self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>>;

    fn expectations(&self, budget: &Budget) -> Result<Expectations>;

    #[cfg(feature = "workbench")]
    fn sum(&self, budget: &Budget) -> Result<Value>;

    /// The number of derivations.
    #[cfg(feature = "workbench")]
    fn count(&self, budget: &Budget) -> Result<Value>;

    #[cfg(feature = "workbench")]
    fn has_derivation(&self, budget: &Budget) -> Result<bool> {
        Ok(self.labels(0, budget)?.is_some())
    }

    /// The whole forest, and its goal.
    #[cfg(feature = "workbench")]
    fn forest(&self, budget: &Budget) -> Result<(&Forest, Option<Item>)>;
}

/// What an item of a forest stands for.
#[derive(Default)]
pub(crate) struct ItemMeaning {
    pub symbol: Option<data::Symbol>,
    pub controller_symbol: Option<data::Symbol>,
    /// The states of the input at which the item starts and ends.
    pub ends: Option<[State; 2]>,
    /// The states of the input at which its gap starts and ends.
    pub gap: Option<[State; 2]>,
}

/// A forest that a backend built, with what its items stand for.
pub(crate) trait DerivationForest: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn forest(&self) -> &Forest;

    /// The item whose derivations are those of the whole input. `None` if there are none.
    fn goal(&self) -> Option<Item>;

    /// The input that it was built from, which has the weights of its labels.
    fn input(&self) -> &Input;

    /// The word that an item stands for, if it stands for one.
    fn word(&self, item: Item) -> Option<Text>;

    fn meaning(&self, item: Item) -> ItemMeaning;

    /// Whether an item may derive two stretches of the string with a gap between them.
    fn has_gaps(&self) -> bool {
        false
    }

    /// Where an edge puts its item's gap, if it makes one.
    fn gap_side(&self, _item: Item, _edge: &Edge) -> Option<GapSide> {
        None
    }
}

impl dyn DerivationForest {
    pub(super) fn sum(&self, budget: &Budget) -> Result<Value> {
        self.input().weights.total(self.forest(), self.goal(), budget)
    }

    /// The derivations, best first, if there are any.
    pub(super) fn ranking(&self, budget: &Budget) -> Result<Option<Ranking>> {
        self.goal().map(|goal| self.input().weights.ranking(self.forest(), goal, budget)).transpose()
    }

    /// Calls `read` with the strings of the derivations. If the input was made from `automaton`, those are the
    /// strings that its paths write.
    pub(super) fn with_yields<T>(&self, automaton: Option<&Automaton>, read: impl FnOnce(&Yields) -> T) -> T {
        let word = |item: Item, edge: &Edge| match automaton {
            Some(automaton) => self.input().output(automaton, edge.label()?),
            None => self.word(item),
        };
        let gap_side = |item, edge: &Edge| self.gap_side(item, edge);
        read(&Yields {
            forest: self.forest(),
            goal: self.goal(),
            weights: &self.input().weights,
            word: &word,
            gap_side: if self.has_gaps() { Some(&gap_side) } else { None },
        })
    }
}
