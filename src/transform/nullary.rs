//! Removing ε-rules. A symbol that is left out of a rule leaves its *null weight* behind: the total
//! weight of its derivations of the empty string.
//!
//! Null weights go to the one solver. After the left-corner transformation their equations are linear
//! (Opedal and others 2023, Appendix H), so it solves them by elimination, exactly under `rational`.

use super::draft::Draft;
use super::{Folding, Kept, binarize, with_safe_rounding};
use crate::error::Result;
use crate::model::{Body, Grammar, Rule};
use crate::semiring::Arithmetic;

/// A rule with k nullable symbols has 2ᵏ forms. With more than this many, it is binarized first.
const MOST_NULLABLE: usize = 4;

/// The empty string's weight stays, in one rule on a start symbol that no right side uses.
pub fn remove_nullary(grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
    with_safe_rounding(grammar, arithmetic, Kept::AllSums, &without_nullary)
}

/// Like [`remove_nullary`], for use inside a larger transform that guards against rounding itself.
pub(crate) fn without_nullary(grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
    let nullable = grammar.nullable();
    let is_wide =
        |rule: &Rule| rule.body.iter().filter(|symbol| nullable[symbol.index()]).count() > MOST_NULLABLE;
    let narrow = match grammar.rules.iter().any(is_wide) {
        true => binarize(grammar, Folding::Shared, is_wide, arithmetic.budget)?,
        false => grammar.clone(),
    };
    let mut draft = Draft::new(&narrow, arithmetic)?;
    let grammar = draft.source.clone();
    let nullable = grammar.nullable();
    let vanishing =
        grammar.numbered_rules().filter(|(_, rule)| rule.body.iter().all(|s| nullable[s.index()]));
    let null = draft.totals(vanishing.map(|(id, _)| id))?;

    let mut forms = Vec::new();
    for (id, rule) in grammar.numbered_rules() {
        forms.push((Body::new(), draft.weight(id)));
        for &symbol in &rule.body {
            let count = forms.len();
            for (form, null) in (0..count).zip(null[symbol.index()].iter().cycle()) {
                forms.push((forms[form].0.clone(), arithmetic.times(&forms[form].1, null)?));
            }
            forms[..count].iter_mut().for_each(|(body, _)| body.push(symbol));
        }
        for (body, weight) in forms.drain(..).filter(|(body, _)| !body.is_empty()) {
            draft.add(rule.head, body, weight, rule.place)?;
        }
    }
    if let Some(weight) = null[grammar.start.index()].clone() {
        if grammar.rules.iter().any(|rule| rule.body.contains(&grammar.start)) {
            draft.start = draft.add_symbol(format!("{}'", grammar.name(grammar.start)));
            draft.add(draft.start, vec![grammar.start], None, None)?;
        }
        draft.add(draft.start, Vec::new(), weight, None)?;
    }
    draft.finish()
}
