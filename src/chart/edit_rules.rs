//! A grammar's scores, as the chart of repairs reads them.

use super::rules::{Reversed, Rules};
use crate::budget::Budget;
use crate::forest::Label;
use crate::graph::{self, Lists};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::model::{RuleId, Symbol};

/// The largest size of a score that the chart's `f32` takes.
pub(super) const LARGEST_SCORE: f64 = 1e6;

#[derive(Debug)]
pub(super) struct EditRules {
    pub rules: Rules,
    pub reversed: Reversed,
    /// The score of each rule.
    pub scores: Vec<f64>,
    /// The highest score of a rule, or zero if that is more.
    pub highest: f64,
    /// For each nonterminal, its rules whose body is one word, best first.
    pub lexical: Lists<RuleId>,
    /// For each nonterminal, its other rules.
    pub phrasal: Lists<RuleId>,
    /// The nonterminals that derive each other, each group after those that it uses, with whether it has a cycle.
    pub components: Vec<(Vec<Symbol>, bool)>,
}

impl EditRules {
    /// `None` if a score is too large, or the derivations have no best. The weights must be in `viterbi` or `tropical`.
    pub fn new(index: &Index, budget: &Budget) -> Option<Self> {
        let (grammar, weights, symbols) = (&index.grammar, &index.weights, index.grammar.names.len());
        let score = |label| if weights.is_zero(label) { 0.0 } else { weights.score(label) };
        let scores: Vec<f64> = (0..weights.label_count() as Label).map(score).collect();
        let is_unbounded = || {
            let all = PackedForest::new(index, Input::anything(index), Keep::Plausible, budget);
            !all.and_then(|all| all.sum(budget)).is_ok_and(|best| !best.is_top())
        };
        if scores.iter().any(|score| score.abs() > LARGEST_SCORE)
            || weights.may_gain_from(0) && is_unbounded()
        {
            return None;
        }
        let is_lexical = |id: &RuleId| matches!(*grammar.rule(*id).body, [only] if grammar.is_terminal(only));
        let (mut lexical, phrasal): (Vec<_>, Vec<_>) =
            index.present_rules().into_iter().partition(is_lexical);
        lexical.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
        let [lexical, phrasal] = [lexical, phrasal]
            .map(|ids| Lists::collect(symbols, ids.into_iter().map(|id| (grammar.rule(id).head.0, id))));
        let used = |head| {
            let bodies = phrasal.of(head).iter().flat_map(|&id| &grammar.rule(id).body);
            bodies.filter(|&&symbol| !grammar.is_terminal(symbol)).map(|symbol| symbol.0)
        };
        let mut components = Vec::new();
        graph::components(symbols, [grammar.start.0], used, |members, is_cyclic| {
            components.push((members.iter().rev().copied().map(Symbol).collect(), is_cyclic));
        });
        let (rules, highest) = (Rules::new(index)?, scores.iter().copied().fold(0.0, f64::max));
        Some(Self {
            reversed: Reversed::new(index, &rules),
            rules,
            scores,
            highest,
            lexical,
            phrasal,
            components,
        })
    }
}
