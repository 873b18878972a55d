//! The backend of grammars, and of the pushdown and finite automata that are compiled as grammars.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{Backend, DerivationForest, ItemMeaning, Labelled, LazyParsing};
use crate::budget::{Budget, Limits};
use crate::chart::{CompiledGrammar, Parsing};
use crate::data;
use crate::engine::intersection::Filter;
use crate::engine::picture::{draw_run, draw_tree};
use crate::engine::{Parse, RuleCount};
use crate::error::{Diagnostic, Error, Result};
use crate::figure::Figure;
use crate::forest::{Expectations, Forest, Item, Label};
use crate::intersect::{Index, Input, Keep, PackedForest, Unfolder};
use crate::language::longer_prefixes;
use crate::model::{Derivation, Grammar, Model, Path, Run, State, Symbol, Text, Weighted, Written};
use crate::pushdown::PushdownGrammar;
use crate::semiring::{Real, Semiring, Value, ValueKind};
use crate::two_level::Store;

/// The kind of model that a grammar stands for, which decides how its derivations are shown.
#[derive(Debug)]
pub(in crate::engine) enum Origin {
    Grammar,
    /// Each derivation is shown as the run that it stands for.
    Pushdown(PushdownGrammar),
    /// The rules are not the user's, so derivations are not shown.
    Automaton,
}

#[derive(Debug)]
pub(in crate::engine) struct ContextFree {
    pub grammar: Arc<CompiledGrammar>,
    pub origin: Origin,
    /// The text of each rule that has had an expected count.
    rule_texts: OnceLock<Vec<OnceLock<String>>>,
}

impl ContextFree {
    pub fn new(grammar: &Grammar, semiring: Semiring, origin: Origin) -> Result<Self> {
        Ok(Self {
            grammar: CompiledGrammar::new(Index::new(grammar, semiring)?),
            origin,
            rule_texts: OnceLock::new(),
        })
    }

    pub fn pack(&self, input: Input, budget: &Budget) -> Result<PackedForest> {
        PackedForest::new(&self.grammar, input, Keep::Plausible, budget)
    }

    /// What writes out the rules of the intersection with `filter`.
    pub fn unfolder<'a>(&'a self, filter: &'a Filter, budget: &'a Budget) -> Unfolder<'a> {
        Unfolder { index: &self.grammar, automaton: &filter.automaton, original: filter.original, budget }
    }

    /// The useful rules of the intersection with `filter`.
    pub fn intersection_grammar(&self, filter: &Filter, budget: &Budget) -> Result<Grammar> {
        let unfolder = self.unfolder(filter, budget);
        let steps = unfolder.useful(&self.pack(filter.input.clone(), budget)?)?;
        Ok(unfolder.grammar(steps, &filter.input)?.0)
    }

    fn derivation(&self, Labelled { labels, input, .. }: Labelled) -> Derivation {
        Derivation { grammar: self.grammar.grammar.clone(), rules: input.pair(labels).0 }
    }

    fn run(&self, derivation: &Derivation) -> Option<Run> {
        let (Origin::Pushdown(converted), false) = (&self.origin, crate::IS_STARTER) else { return None };
        converted.run(derivation)
    }
}

/// Refuses in the page's starter, which never asks. A trait's method is linked even so, unless it stops here.
#[inline(always)]
fn require_engine() -> Result<()> {
    if crate::IS_STARTER { Err(Error::NoAnswer("the starter cannot do this".into())) } else { Ok(()) }
}

impl Backend for ContextFree {
    fn index(&self) -> &Index {
        &self.grammar
    }

    fn forest(&self, input: Input, _: Store, budget: &Budget) -> Result<Box<dyn DerivationForest>> {
        Ok(Box::new((self.pack(input, budget)?, self.grammar.clone())))
    }

    fn reading(&self, Labelled { labels, input, automaton }: Labelled) -> (Vec<Text>, Path) {
        let (rules, path) = input.pair(labels);
        let words = match automaton {
            Some(automaton) => path.arcs.iter().filter_map(|&id| automaton.arc(id).input.clone()).collect(),
            None => {
                let tree = Derivation { grammar: self.grammar.grammar.clone(), rules }.tree();
                tree.nodes.iter().filter_map(|node| node.name.word().cloned()).collect()
            }
        };
        (words, path)
    }

    fn parse(&self, derivation: Labelled, limits: Limits, budget: &Budget) -> Result<Parse> {
        let derivation = self.derivation(derivation).fitting(budget)?;
        Ok(match (&self.origin, self.run(&derivation)) {
            (Origin::Automaton, _) => Parse::blank(),
            (_, Some(run)) => {
                Parse { run: Some(run.to_text(limits)?), run_data: Some(run), ..Parse::blank() }
            }
            (_, None) => {
                Parse { tree: Some(derivation.to_string()), derivation: Some(derivation), ..Parse::blank() }
            }
        })
    }

    fn draw(&self, derivation: Labelled, budget: &Budget) -> Result<Option<Figure>> {
        if crate::IS_STARTER || matches!(self.origin, Origin::Automaton) {
            return Ok(None);
        }
        let derivation = self.derivation(derivation).fitting(budget)?;
        match self.run(&derivation) {
            Some(run) => draw_run(&run).map(Some),
            None => draw_tree(&derivation.tree(), budget).map(Some),
        }
    }

    fn rule_counts(&self, counts: &FxHashMap<Label, Real>) -> Vec<RuleCount> {
        let grammar = &self.grammar.grammar;
        let texts = self.rule_texts.get_or_init(|| vec![OnceLock::new(); grammar.rules.len()]);
        let mut used: Vec<Label> = counts.keys().copied().filter(|&id| (id as usize) < texts.len()).collect();
        used.sort_unstable();
        let count = |id: Label| RuleCount {
            position: grammar.rule(id).position as usize,
            text: texts[id as usize].get_or_init(|| grammar.rule_text(id)).clone(),
            count: Value(ValueKind::Real(counts[&id])),
        };
        used.into_iter().map(count).collect()
    }

    fn intersection(&self, filter: &Filter, budget: &Budget) -> Result<Model> {
        require_engine()?;
        self.intersection_grammar(filter, budget).map(Model::Grammar)
    }

    fn substituted(&self, weights: &[Option<Written>], semiring: Semiring) -> Result<Arc<dyn Backend>> {
        require_engine()?;
        let own = || self.grammar.grammar.substituted(weights, Some(semiring));
        let (grammar, origin) = match &self.origin {
            Origin::Grammar => (own(), Origin::Grammar),
            Origin::Automaton => (own(), Origin::Automaton),
            Origin::Pushdown(converted) => {
                let converted = converted.substituted(weights, semiring);
                (converted.grammar().clone(), Origin::Pushdown(converted))
            }
        };
        Ok(Arc::new(Self {
            grammar: CompiledGrammar::new(self.grammar.substituted(grammar, weights, semiring)?),
            origin,
            rule_texts: OnceLock::new(),
        }))
    }

    fn notes(&self) -> &[Diagnostic] {
        if let Origin::Pushdown(converted) = &self.origin { converted.grammar().notes() } else { &[] }
    }

    fn sum(&self, input: Input, budget: &Budget) -> Result<Value> {
        Parsing::new(&self.grammar, input).sum(budget)
    }

    fn lazy_parsing(&self, input: &Input) -> Option<Box<dyn LazyParsing>> {
        Some(Box::new(Parsing::new(&self.grammar, input.clone())))
    }

    /// One forest's outside weights give the weights of all the prefixes that have a word.
    fn prefix_probabilities(&self, words: &[Text], limits: Limits) -> Result<Vec<Value>> {
        let weights = &self.grammar.weights.as_probabilities()?;
        let allsum = self.sum_in(Input::anything(&self.grammar), weights, limits)?;
        if allsum.is_zero() || allsum.is_top() {
            return Ok(vec![allsum]);
        }
        let longer = longer_prefixes(&self.grammar, weights, words, &Budget::new(limits))?.0;
        Ok([allsum].into_iter().chain(longer).collect())
    }

    fn next_words(&self, prefix: &[Text], limits: Limits) -> Result<Vec<(Symbol, Value)>> {
        Ok(longer_prefixes(&self.grammar, &self.grammar.weights, prefix, &Budget::new(limits))?.1)
    }
}

impl LazyParsing for Parsing {
    fn input(&self) -> &Input {
        &self.input
    }

    fn labels(&self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        self.labels(rank, budget)
    }

    fn expectations(&self, budget: &Budget) -> Result<Expectations> {
        self.expectations(budget)
    }

    #[cfg(feature = "workbench")]
    fn sum(&self, budget: &Budget) -> Result<Value> {
        self.sum(budget)
    }

    #[cfg(feature = "workbench")]
    fn count(&self, budget: &Budget) -> Result<Value> {
        self.count(budget)
    }

    #[cfg(feature = "workbench")]
    fn forest(&self, budget: &Budget) -> Result<(&Forest, Option<Item>)> {
        self.packed(budget).map(|packed| (&packed.forest, packed.goal))
    }
}

impl DerivationForest for (PackedForest, Arc<CompiledGrammar>) {
    fn forest(&self) -> &Forest {
        &self.0.forest
    }

    fn goal(&self) -> Option<Item> {
        self.0.goal
    }

    fn input(&self) -> &Input {
        &self.0.input
    }

    fn meaning(&self, item: Item) -> ItemMeaning {
        let (packed, index) = self;
        let states = packed.states(item);
        ItemMeaning {
            symbol: packed.symbol(index, item).map(|symbol| data::Symbol::of(&index.grammar, symbol)),
            ends: Some([states.start as State, states.end as State]),
            ..ItemMeaning::default()
        }
    }

    fn word(&self, item: Item) -> Option<Text> {
        let (packed, index) = self;
        index.grammar.name(packed.word(index, item)?).word().cloned()
    }
}
