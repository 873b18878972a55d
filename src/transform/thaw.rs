//! Puts the rules of frozen symbols where those are used, which gives the textbook's removal of left recursion.

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Grammar, Name, Rule, RuleId};

/// Replaces each frozen symbol that starts a rule without a weight, if it is used once or has one rule. That adds no
/// rules, and only moves weights, so derivations stay one to one.
pub(crate) fn thaw(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    let by_head = grammar.by_head(0..grammar.rules.len() as RuleId);
    let mut uses = vec![0usize; grammar.names.len()];
    grammar.rules.iter().flat_map(|rule| &rule.body).for_each(|symbol| uses[symbol.index()] += 1);
    let mut rules = Vec::new();
    for rule in grammar.rules.iter() {
        let is_thawed = |&first: &crate::model::Symbol| {
            matches!(grammar.name(first), Name::Frozen(_))
                && rule.weight.is_none()
                && (uses[first.index()] == 1 || by_head.of(first.0).len() == 1)
        };
        match rule.body.first().filter(|first| is_thawed(first)) {
            None => rules.push(rule.clone()),
            Some(first) => {
                rules.extend(by_head.of(first.0).iter().map(|&id| grammar.rule(id)).map(|own| Rule {
                    head: rule.head,
                    body: own.body.iter().chain(&rule.body[1..]).copied().collect(),
                    ..own.clone()
                }))
            }
        }
    }
    rules.iter_mut().zip(1..).for_each(|(rule, position)| rule.position = position);
    super::trim(&Grammar { rules: rules.into(), precedence: Default::default(), ..grammar.clone() }, budget)
}
