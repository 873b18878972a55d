//! Transforms that remember which of the original rules each new rule has its weight from.

use super::{LeftCornerOptions, Transform};
use crate::budget::Limits;
use crate::data::{Parameter, Rule};
use crate::error::Error;
use crate::model::{Grammar, RuleId, Weighted, parameter_of};
use crate::semiring::{CommutativeSemiring, Semiring};
use crate::transform::left_corner::LeftCorner;

/// A grammar that one-to-one transforms have made from another, with the origin of each rule's weight.
///
/// A transform is *one to one* if it pairs each derivation with exactly one derivation of the same weight. It
/// computes no weights: each new rule has the weight of one old rule, or weighs one. So it holds in every commutative
/// semiring, and [`carry`](Self::carry) turns a weight function for the old rules into one for the new.
///
/// ```
/// use stringsum::{Grammar, Limits, Parameter, Parser, Semiring, Transform};
///
/// let grammar: Grammar = "S -> S a | b".parse()?;
/// let weight = |rule: Parameter| [0.5, 3.0][rule.index()];
/// let glct = grammar.traced().transform(Transform::Glct, Limits::default())?;
///
/// let (before, after) = (Parser::new(&grammar, Semiring::Real)?, Parser::new(glct.grammar(), Semiring::Real)?);
/// assert_eq!(before.stringsum_with("b a a", weight)?, 0.75);
/// assert_eq!(after.stringsum_with("b a a", glct.carry(weight))?, 0.75);
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TracedGrammar {
    original: Grammar,
    /// The result of the same transforms on the numbered copy of `original`.
    numbered: Grammar,
    grammar: Grammar,
}

impl Grammar {
    /// This grammar as the start of a series of one-to-one transforms.
    pub fn traced(&self) -> TracedGrammar {
        TracedGrammar { original: self.clone(), numbered: self.numbered(0), grammar: self.clone() }
    }
}

impl TracedGrammar {
    /// The transformed grammar, with the written weights of the original.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar before all the transforms.
    pub fn original(&self) -> &Grammar {
        &self.original
    }

    /// The original rule whose weight belongs to the new rule with this [index](Rule::index). It is `None` for a rule
    /// that weighs one, such as `S/S -> ε`, and for an index that no rule has.
    pub fn origin(&self, index: usize) -> Option<Rule<'_>> {
        let weight = self.numbered.rules.get(index)?.weight.as_ref()?;
        Some(Rule::new(&self.original, parameter_of(&weight.number) as RuleId))
    }

    /// Turns a weight function for the original grammar into one for [`Self::grammar`], under which every derivation
    /// keeps its weight. The parameters of an automaton that the grammar is intersected with go to `weight`
    /// too, with the indices that they would have beside the original grammar.
    pub fn carry<W: CommutativeSemiring>(
        &self,
        mut weight: impl FnMut(Parameter<'_>) -> W,
    ) -> impl FnMut(Parameter<'_>) -> W {
        move |parameter| match parameter.index().checked_sub(self.grammar.rules.len()) {
            Some(beyond) => weight(parameter.with_index(self.original.rules.len() + beyond)),
            None => self.origin(parameter.index()).map_or_else(W::one, |rule| weight(rule.into())),
        }
    }

    fn followed_by(&self, numbered: Grammar) -> Self {
        let weights: Vec<_> = self.original.rules.iter().map(|rule| rule.weight.clone()).collect();
        let grammar = numbered.substituted(&weights, self.original.semiring);
        Self { original: self.original.clone(), numbered, grammar }
    }

    /// The grammar after one more step, as [`Grammar::transform`] makes it.
    ///
    /// There is no answer for a step that merges derivations or computes weights: `RemoveNullary`, `RemoveUnary`,
    /// `Cnf`, `Gnf` and `Normalize`, and `RemoveLeftRecursion` if it must first remove ε-rules or unary cycles.
    pub fn transform(&self, step: Transform, limits: Limits) -> Result<Self, Error> {
        // No step that is run here looks at its semiring.
        let apply = |grammar: &Grammar, step| grammar.transform(step, Semiring::Boolean, limits);
        let refuse = |why| Err(Error::NoAnswer(format!("`{step}` {why}, so its rules cannot be traced")));
        Ok(self.followed_by(match step {
            Transform::Glct
            | Transform::Slct
            | Transform::Lct
            | Transform::Speculate
            | Transform::RightCorner
            | Transform::Trim
            | Transform::LeftFactor
            | Transform::Binarize
            | Transform::BinarizeUnshared => apply(&self.numbered, step)?,
            Transform::RemoveLeftRecursion => match apply(&self.numbered, Transform::Trim)? {
                trimmed if !trimmed.is_left_recursive() => trimmed,
                trimmed => match apply(&trimmed, Transform::Glct)? {
                    result if !result.is_left_recursive() => result,
                    _ => {
                        return refuse(
                            "must remove this grammar's ε-rules or unary cycles, which merges derivations",
                        );
                    }
                },
            },
            Transform::RemoveNullary | Transform::RemoveUnary | Transform::Cnf | Transform::Gnf => {
                return refuse("merges derivations");
            }
            Transform::Normalize => return refuse("computes new weights"),
        }))
    }

    /// The grammar after a left-corner transformation with chosen rules and corners, as [`LeftCorner`] makes it.
    pub fn left_corner(&self, options: &LeftCornerOptions) -> Result<Self, Error> {
        Ok(self.followed_by(LeftCorner::new(&self.numbered, options)?.grammar().clone()))
    }

    /// The grammar's [derivative](Grammar::derivative) by a word.
    pub fn derivative(&self, word: &str, limits: Limits) -> Result<Self, Error> {
        Ok(self.followed_by(self.numbered.derivative(word, limits)?))
    }
}
