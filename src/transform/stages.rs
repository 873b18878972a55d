//! The simple transforms of which the normal forms are composed. The page shows the grammar after each.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::left_corner::{Choice, LeftCorner, Variant};
use super::{Folding, binarize, without_nullary, without_unary};
use crate::budget::Limit;
use crate::error::Result;
use crate::model::{Grammar, RuleId};
use crate::semiring::Arithmetic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Binarize,
    RemoveNullary,
    RemoveUnary,
    RemoveUnaryCycles,
    /// The basic left-corner transformation.
    TurnAll,
    /// The left-corner transformation of the left-recursive rules.
    TurnRecursive,
    /// Replaces a nonterminal that starts a right side by each of its own right sides.
    Substitute,
    /// Gives a nonterminal to each terminal of a longer rule, after this many symbols.
    WrapTerminals(usize),
}

impl Stage {
    pub(crate) fn apply(self, grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
        let turned = |choice| {
            LeftCorner::build(grammar, choice, Variant::default(), false, arithmetic.budget)
                .map(|turned| turned.grammar().clone())
        };
        match self {
            Self::Binarize => binarize(grammar, Folding::Shared, |_| true, arithmetic.budget),
            Self::RemoveNullary => without_nullary(grammar, arithmetic),
            Self::RemoveUnary => without_unary(grammar, false, arithmetic),
            Self::RemoveUnaryCycles => without_unary(grammar, true, arithmetic),
            Self::TurnAll => turned(
                Choice::with_bottoms(grammar, 0..grammar.rules.len() as RuleId)
                    .with_corners(grammar.symbols()),
            ),
            Self::TurnRecursive if !grammar.is_left_recursive() => Ok(grammar.clone()),
            Self::TurnRecursive => turned(Choice::with_bottoms(grammar, grammar.left_recursive_rules())),
            Self::Substitute => substitute(grammar, arithmetic),
            Self::WrapTerminals(spared) => wrap_terminals(grammar, spared, arithmetic),
        }
    }
}

fn substitute(grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, arithmetic)?;
    let grammar = draft.source.clone();
    let by_head = grammar.by_head(0..grammar.rules.len() as RuleId);
    let openings = |id: RuleId| grammar.rule(id).body.first().map_or(&[][..], |first| by_head.of(first.0));
    arithmetic.budget.allow(
        Limit::Rules,
        grammar.numbered_rules().map(|(id, _)| openings(id).len().max(1) as u64).sum(),
    )?;
    for (id, rule) in grammar.numbered_rules() {
        if openings(id).is_empty() {
            draft.add(rule.head, rule.body.to_vec(), draft.weight(id), rule.place)?;
        }
        for &opening in openings(id) {
            let weight = arithmetic.times(&draft.weight(id), &draft.weight(opening))?;
            draft.add(
                rule.head,
                [&grammar.rule(opening).body, &rule.body[1..]].concat(),
                weight,
                rule.place,
            )?;
        }
    }
    draft.finish()
}

/// In rules of several symbols, each terminal after the first `spared` symbols gets a nonterminal.
fn wrap_terminals(grammar: &Grammar, spared: usize, arithmetic: &Arithmetic) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, arithmetic)?;
    let (grammar, mut wrappers) = (draft.source.clone(), FxHashMap::default());
    for (id, rule) in grammar.numbered_rules() {
        let mut body = rule.body.to_vec();
        for symbol in body.iter_mut().skip(spared).filter(|s| rule.body.len() > 1 && grammar.is_terminal(**s))
        {
            if !wrappers.contains_key(symbol) {
                let wrapper = draft.add_symbol(format!("<{}>", grammar.name(*symbol)));
                draft.add(wrapper, vec![*symbol], None, None)?;
                wrappers.insert(*symbol, wrapper);
            }
            *symbol = wrappers[symbol];
        }
        draft.add(rule.head, body, draft.weight(id), rule.place)?;
    }
    draft.finish()
}
