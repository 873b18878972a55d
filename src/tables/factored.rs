//! A grammar after `remove-left-recursion` and `left-factor`, with the way back to its own derivations.

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Derivation, Grammar, RuleId};
use crate::semiring::{Arithmetic, Semiring};
use crate::transform::left_corner::{Choice, LeftCorner, Variant};
use crate::transform::{LeftFactoring, remove_left_recursion, trim};

#[derive(Clone, Debug)]
pub struct Factored {
    source: Grammar,
    /// For each rule of the trimmed source, the source's rule. `None` if derivations have been merged.
    useful: Option<Vec<RuleId>>,
    /// The transformation of the trimmed source, if that was left-recursive.
    left_corner: Option<LeftCorner>,
    factoring: LeftFactoring,
}

impl Factored {
    /// `semiring` matters only if ε-rules or unary cycles must be removed first. The new grammar's notes then say so.
    pub fn new(source: &Grammar, semiring: Semiring, budget: &Budget) -> Result<Self> {
        let (mut grammar, mut useful, mut left_corner) =
            (trim(source, budget)?, Some(source.useful_rules()), None);
        if grammar.is_left_recursive() {
            let choice = Choice::with_bottoms(&grammar, grammar.left_recursive_rules());
            let turned = LeftCorner::build(&grammar, choice, Variant::default(), false, budget)?;
            if turned.grammar().is_left_recursive() {
                let arithmetic = Arithmetic::new(semiring, &source.numbers(semiring)?, budget);
                (grammar, useful) = (remove_left_recursion(source, &arithmetic)?, None);
            } else {
                (grammar, left_corner) = (turned.grammar().clone(), Some(turned));
            }
        }
        let mut factoring = LeftFactoring::new(&grammar, budget)?;
        factoring.grammar.notes = grammar.notes;
        Ok(Self { source: source.clone(), useful, left_corner, factoring })
    }

    pub fn grammar(&self) -> &Grammar {
        &self.factoring.grammar
    }

    /// Whether the new grammar's derivations are one to one with the source's.
    #[cfg(test)]
    pub fn is_invertible(&self) -> bool {
        self.useful.is_some()
    }

    /// φ⁻¹: the source's derivation that this one stands for. `None` if it is not a derivation of [`Self::grammar`],
    /// or if ε-rules or unary cycles had to be removed.
    pub fn invert(&self, image: &Derivation) -> Option<Derivation> {
        let (useful, mut rules) = (self.useful.as_ref()?, self.factoring.invert(image)?);
        if let Some(left_corner) = &self.left_corner {
            rules = left_corner.invert(&Derivation { grammar: left_corner.grammar().clone(), rules })?.rules;
        }
        let rules = rules.into_iter().map(|id| useful[id as usize]).collect();
        Some(Derivation { grammar: self.source.clone(), rules })
    }
}
