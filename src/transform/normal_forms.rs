//! Chomsky and Greibach normal form and the removal of left recursion, each a sequence of stages.

use super::{Kept, Stage, trim, with_safe_rounding};
use crate::error::{Diagnostic, Result};
use crate::model::Grammar;
use crate::semiring::Arithmetic;

/// Chomsky normal form. Every rule becomes `A -> B C` or `A -> a`, except for an ε-rule on a start symbol
/// that no right side uses.
pub(crate) const CHOMSKY: &[Stage] =
    &[Stage::Binarize, Stage::RemoveNullary, Stage::RemoveUnary, Stage::WrapTerminals(0)];

/// Greibach normal form. Every right side becomes a terminal and then nonterminals, except for ε as in [`CHOMSKY`].
///
/// After the basic left-corner transformation, each source nonterminal's rules start with a terminal, and
/// each added nonterminal's rules start with a source symbol. So one round of substitution is enough, where
/// the textbook method can take exponentially many rules (Rosenkrantz 1967).
pub(crate) const GREIBACH: &[Stage] = &[
    Stage::RemoveNullary,
    Stage::TurnAll,
    Stage::RemoveNullary,
    Stage::RemoveUnary,
    Stage::Substitute,
    Stage::WrapTerminals(1),
];

/// The grammar after all of `stages`.
pub(crate) fn in_stages(stages: &[Stage], grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
    with_safe_rounding(grammar, arithmetic, Kept::AllSums, &|grammar, arithmetic| {
        stages.iter().try_fold(grammar.clone(), |grammar, stage| stage.apply(&grammar, arithmetic))
    })
}

/// Removes left recursion by the recipe of Opedal and others (2023). Unary cycles and ε-rules are removed
/// first only if they would defeat it, and the result's notes say which were.
pub(crate) fn remove_left_recursion(grammar: &Grammar, arithmetic: &Arithmetic) -> Result<Grammar> {
    with_safe_rounding(grammar, arithmetic, Kept::AllSums, &|grammar, arithmetic| {
        let (stages, result) = without_left_recursion(grammar, arithmetic)?;
        let removed = stages.iter().filter_map(|stage| match stage {
            Stage::RemoveNullary => Some("ε-rules"),
            Stage::RemoveUnaryCycles => Some("unary cycles"),
            _ => None,
        });
        let note = format!(
            "{} were removed first, since the left-corner transformation does not see through them; \
             that merges derivations, so the weights hold for `{}`",
            removed.collect::<Vec<_>>().join(" and "),
            arithmetic.semiring
        );
        Ok(Grammar {
            notes: (stages.len() > 1).then(|| Diagnostic::note(note)).into_iter().collect(),
            ..result
        })
    })
}

/// The stages that remove the left recursion of the grammar's useful rules, and their result.
pub(crate) fn without_left_recursion(
    grammar: &Grammar,
    arithmetic: &Arithmetic,
) -> Result<(Vec<Stage>, Grammar)> {
    let attempt = |grammar: &Grammar, mut stages: Vec<Stage>| -> Result<(Vec<Stage>, Grammar)> {
        let mut result = Stage::TurnRecursive.apply(grammar, arithmetic)?;
        if result.is_left_recursive() && !grammar.unary_graph().cyclic_components().is_empty() {
            let acyclic = Stage::RemoveUnaryCycles.apply(grammar, arithmetic)?;
            result = Stage::TurnRecursive.apply(&acyclic, arithmetic)?;
            stages.push(Stage::RemoveUnaryCycles);
        }
        stages.push(Stage::TurnRecursive);
        Ok((stages, result))
    };
    let grammar = trim(grammar, arithmetic.budget)?;
    match attempt(&grammar, Vec::new())? {
        found if !found.1.is_left_recursive() => Ok(found),
        _ => attempt(&Stage::RemoveNullary.apply(&grammar, arithmetic)?, vec![Stage::RemoveNullary]),
    }
}
