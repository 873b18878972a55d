//! Removing the rules that no derivation uses.

use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::model::{Builder, Grammar, Rule, RuleId, Symbol};

pub(crate) fn trim(grammar: &Grammar, budget: &Budget) -> Result<Grammar> {
    let useful = grammar.useful_rules();
    if useful.len() == grammar.rules.len() && is_in_order(grammar) {
        budget.allow(Limit::Rules, useful.len() as u64).and(budget.work(grammar.size()))?;
        return Ok(Grammar { precedence: Default::default(), notes: [].into(), ..grammar.clone() });
    }
    let mut out = Builder::renumbering(grammar.start, |symbol| grammar.name(symbol).clone(), budget);
    out.reserve(useful.len());
    for rule in useful.into_iter().map(|id| grammar.rule(id)) {
        out.add(rule.head, rule.body.iter().copied(), rule.weight.clone(), rule.place)?;
    }
    Ok(out.finish_from(grammar, grammar.semiring))
}

/// Whether the rules and the symbols already have the numbers that a [`Builder`] would give them.
fn is_in_order(grammar: &Grammar) -> bool {
    let mut count = 1;
    let mut is_known_or_next = |symbol: &Symbol| {
        count += u32::from(symbol.0 == count);
        symbol.0 < count
    };
    let is_next = |(id, rule): (RuleId, &Rule)| {
        rule.position == id + 1 && is_known_or_next(&rule.head) && rule.body.iter().all(&mut is_known_or_next)
    };
    grammar.numbered_rules().all(is_next) && grammar.start.0 == 0 && count as usize == grammar.names.len()
}
