//! The backend of two-level models, and of the TAGs, LIGs and EPDAs that are compiled as two-level models.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Backend, DerivationForest, ItemMeaning, Labelled, LazyParsing};
use crate::budget::{Budget, Limits};
use crate::data;
use crate::engine::intersection::Filter;
use crate::engine::picture::hold_marks;
use crate::engine::{ControlledSpine, Parse, RuleCount};
use crate::error::Result;
use crate::figure::tree::{self, NodeStyle};
use crate::figure::{Figure, hue};
use crate::forest::{Edge, Expectations, Forest, Item, Label};
use crate::intersect::{Index, Input};
use crate::language::GapSide;
use crate::model::{Form, Model, Name, Path, Symbol, Text, Tree, TreeAdjoining, Written};
use crate::semiring::{Real, Semiring, Value, ValueKind, Weight};
use crate::two_level::{
    CompiledModel, Derived, Instances, Kind, Program, Rewriting, SpineDerivation, Store, TwoLevelChart,
    TwoLevelParsing, Weighing, unfold,
};

#[derive(Debug)]
pub(in crate::engine) struct TwoLevel {
    pub program: Arc<Program>,
    pub compiled: Arc<CompiledModel>,
}

impl TwoLevel {
    pub fn new(program: Program) -> Self {
        let compiled = Arc::new(CompiledModel::new(program));
        Self { program: compiled.program.clone(), compiled }
    }

    fn spines(&self, Labelled { labels, input, automaton }: Labelled) -> SpineDerivation {
        SpineDerivation::new(&self.program, input, automaton, labels)
    }
}

/// A derivation's derived tree, and its run if the controllee is an automaton.
fn describe(
    program: &Program,
    derivation: &SpineDerivation,
    budget: &Budget,
) -> Result<(Tree, Option<String>)> {
    if let Form::Tag(tag) = &*program.source.form {
        let instances = Instances::new(program, tag, derivation);
        return Ok((instances.derived(instances.list.len()).tree, None));
    }
    let rewriting = Rewriting::new(program, derivation, budget)?;
    Ok((rewriting.tree().tree, rewriting.run(budget)?))
}

impl Backend for TwoLevel {
    fn index(&self) -> &Index {
        &self.program.index
    }

    fn forest(&self, input: Input, store: Store, budget: &Budget) -> Result<Box<dyn DerivationForest>> {
        Ok(Box::new((
            Arc::new(TwoLevelChart::new(&self.program, input, store, budget)?),
            self.program.clone(),
        )))
    }

    fn reading(&self, derivation: Labelled) -> (Vec<Text>, Path) {
        let (program, derivation) = (&self.program, self.spines(derivation));
        let words =
            derivation.words(program).filter_map(|word| program.skeleton().name(word).word().cloned());
        (words.collect(), derivation.path())
    }

    fn parse(&self, derivation: Labelled, _: Limits, budget: &Budget) -> Result<Parse> {
        let (program, derivation) = (&*self.program, self.spines(derivation));
        let (tree, run) = describe(program, &derivation, budget)?;
        let mut parse = Parse { tree: Some(tree.to_string()), tree_data: Some(tree), run, ..Parse::blank() };
        match &*program.source.form {
            Form::Tag(tag) => {
                let instances = Instances::new(program, tag, &derivation);
                let name = |id: usize| {
                    let address =
                        instances.address(id).map(|address| format!("@{address}")).unwrap_or_default();
                    Name::Plain(format!("{}{address}", tag.trees[instances.list[id].tree].name).into())
                };
                let tree = instances.derivation_tree(name);
                parse.derivation_tree = Some(tree.to_string());
                parse.derivation_tree_data = Some(tree);
            }
            Form::TwoLevel(_) => parse.spines.extend(derivation.spines.iter().map(|spine| {
                let control = program.control(spine);
                let run = program.pushdown.as_ref().and_then(|converted| converted.run(&control));
                ControlledSpine {
                    labels: control.words(),
                    control: run.map_or_else(|| control.to_string(), |run| run.to_string()),
                }
            })),
            Form::Lig(_) | Form::Epda(_) => {}
        }
        Ok(parse)
    }

    /// The derived tree, with a colour for each elementary tree or spine.
    fn draw(&self, derivation: Labelled, budget: &Budget) -> Result<Option<Figure>> {
        let (program, derivation) = (&*self.program, self.spines(derivation));
        // Each node's group is its elementary tree or spine. In a two-level model it also has its rule's label.
        let (tree, groups): (_, Vec<_>) = if let Form::Tag(tag) = &*program.source.form {
            let instances = Instances::new(program, tag, &derivation);
            let Derived { tree, sources } = instances.derived(instances.list.len());
            (tree, sources.iter().map(|source| (Some(source.0), None)).collect())
        } else {
            let Derived { tree, sources } = Rewriting::new(program, &derivation, budget)?.tree();
            let group = |&(node, _): &(usize, _)| {
                let own = &derivation.nodes[node];
                let is_labelled = own.spine.is_some() && matches!(*program.source.form, Form::TwoLevel(_));
                (own.spine, is_labelled.then(|| program.model.markings[own.rule as usize].label.to_string()))
            };
            (tree, sources.iter().map(group).collect())
        };
        hold_marks(tree.nodes.len(), budget)?;
        let mut parents = vec![None; groups.len()];
        (0..groups.len())
            .for_each(|node| tree.children(node).for_each(|child| parents[child] = groups[node].0));
        let is_tag = matches!(*program.source.form, Form::Tag(_));
        Ok(Some(tree::draw_titled(&tree, |node| {
            let (group, label) = if tree.is_leaf(node) { (None, None) } else { groups[node].clone() };
            let branch = parents[node].filter(|_| is_tag || parents[node] == group).map(hue);
            NodeStyle { role: group.map(hue), branch, tag: label.map(Into::into), ..NodeStyle::default() }
        })))
    }

    fn rule_counts(&self, counts: &FxHashMap<Label, Real>) -> Vec<RuleCount> {
        let used = self.program.own_rules().into_iter().zip(1..).filter_map(|(rule, position)| {
            let count = rule
                .labels
                .iter()
                .filter_map(|label| counts.get(label).copied())
                .reduce(|a, b| a.plus(&b))?;
            Some(RuleCount { position, text: rule.text, count: Value(ValueKind::Real(count)) })
        });
        used.collect()
    }

    fn intersection(&self, filter: &Filter, budget: &Budget) -> Result<Model> {
        let chart = TwoLevelChart::new(&self.program, filter.input.clone(), Store::Edges, budget)?;
        let semiring = Some(self.index().weights.semiring);
        let written = |_, edge: &Edge| chart.input.output(&filter.automaton, edge.label()?);
        let model = unfold(&self.program, &chart, written, semiring, budget)?;
        Ok(Model::TreeAdjoining(TreeAdjoining::of(model, semiring)))
    }

    fn substituted(&self, weights: &[Option<Written>], semiring: Semiring) -> Result<Arc<dyn Backend>> {
        Ok(Arc::new(Self::new(self.program.substituted(weights, semiring)?)))
    }

    fn stringsum(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.compiled.stringsum(words, Weighing::Own, &Budget::new(limits))
    }

    fn lazy_parsing(&self, input: &Input) -> Option<Box<dyn LazyParsing>> {
        input.is_string().then(|| Box::new(TwoLevelParsing::new(&self.compiled, input.clone())) as _)
    }

    fn prefix_weight(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.compiled.prefix_weight(words, Weighing::Own, &Budget::new(limits))
    }

    fn prefix_probabilities(&self, words: &[Text], limits: Limits) -> Result<Vec<Value>> {
        let mut sums: Vec<Value> = Vec::new();
        for length in 0..=words.len() {
            sums.push(self.compiled.prefix_weight(
                &words[..length],
                Weighing::Probabilities,
                &Budget::new(limits),
            )?);
            if sums[length].is_zero() || sums[0].is_top() {
                break;
            }
        }
        Ok(sums)
    }

    fn probability(&self, words: &[Text], limits: Limits) -> Result<Value> {
        self.compiled.stringsum(words, Weighing::Probabilities, &Budget::new(limits))
    }

    fn next_words(&self, prefix: &[Text], limits: Limits) -> Result<Vec<(Symbol, Value)>> {
        self.compiled.next_words(prefix, Weighing::Own, &Budget::new(limits))
    }
}

impl LazyParsing for TwoLevelParsing {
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
        self.sum(Weighing::Own, budget)
    }

    #[cfg(feature = "workbench")]
    fn count(&self, budget: &Budget) -> Result<Value> {
        self.sum(Weighing::Count, budget)
    }

    #[cfg(feature = "workbench")]
    fn has_derivation(&self, budget: &Budget) -> Result<bool> {
        Ok(!self.sum(Weighing::Truth, budget)?.is_zero())
    }

    #[cfg(feature = "workbench")]
    fn forest(&self, budget: &Budget) -> Result<(&Forest, Option<Item>)> {
        self.chart(budget).map(|chart| (&chart.forest, chart.goal))
    }
}

impl DerivationForest for (Arc<TwoLevelChart>, Arc<Program>) {
    fn forest(&self) -> &Forest {
        &self.0.forest
    }

    fn goal(&self) -> Option<Item> {
        self.0.goal
    }

    fn input(&self) -> &Input {
        &self.0.input
    }

    fn word(&self, item: Item) -> Option<Text> {
        let (chart, program) = self;
        program.skeleton().name(chart.word(item)?).word().cloned()
    }

    fn meaning(&self, item: Item) -> ItemMeaning {
        let (chart, program) = self;
        let symbol = |symbol| data::Symbol::of(program.skeleton(), symbol);
        let Some((kind, [top, bottom])) = chart.pop(program, item) else {
            return ItemMeaning { symbol: chart.word(item).map(symbol), ..ItemMeaning::default() };
        };
        let popped = if let Kind::Controller(popped) = kind { Some(popped) } else { None };
        let [ends, gap] = [top, bottom].map(|point| point.map(|point| point.ends.map(|end| end.at)));
        ItemMeaning {
            symbol: popped.and(top).map(|top| symbol(top.symbol)),
            controller_symbol: popped.map(|popped| data::Symbol::of(&program.controller, popped)),
            ends,
            gap,
        }
    }

    fn has_gaps(&self) -> bool {
        true
    }

    fn gap_side(&self, item: Item, edge: &Edge) -> Option<GapSide> {
        let (chart, program) = self;
        chart.gap_side(program, item, edge)
    }
}
