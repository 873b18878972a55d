//! Transforms by name.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::LeftCornerOptions;
use crate::budget::{Budget, Limits};
use crate::error::{Error, named};
use crate::model::{Grammar, Name};
use crate::semiring::{Arithmetic, Semiring};
use crate::transform::{self, Folding};

/// A step from a grammar to another, with only useful rules. All but `Normalize` keep every stringsum.
///
/// ```
/// use stringsum::{Grammar, Limits, Semiring, Transform};
///
/// let grammar: Grammar = "S -> S [1/2] | a [1/3]".parse()?;
/// let plain = grammar.transform(Transform::RemoveUnary, Semiring::Rational, Limits::default())?;
/// assert_eq!(plain.to_string(), "%semiring rational\n%start S\nS -> 'a' [2/3]\n");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Transform {
    /// The generalized left-corner transformation, by the recipe that removes left recursion.
    Glct,
    /// The selective left-corner transformation.
    Slct,
    /// The basic left-corner transformation.
    Lct,
    /// Speculation, with the recipe's rules and corners.
    Speculate,
    /// The mirror image of `Glct`.
    RightCorner,
    /// `Glct`, after removing any ε-rules and unary cycles that would defeat it.
    RemoveLeftRecursion,
    /// Removes the rules that no derivation uses.
    Trim,
    /// Leaves at most two symbols in each right side.
    Binarize,
    /// Leaves at most one ε-rule, on a start symbol that no right side uses.
    RemoveNullary,
    /// Leaves no rule whose right side is one nonterminal.
    RemoveUnary,
    /// Chomsky normal form.
    Cnf,
    /// Greibach normal form.
    Gnf,
    /// A proper PCFG in which each derivation keeps its share of the total weight.
    Normalize,
    /// `Binarize` with new symbols for each rule, as in Table 1 of Opedal and others (2023).
    BinarizeUnshared,
    /// Leaves no two rules of a head that start with the same symbol.
    LeftFactor,
}

const TABLE: [(Transform, &str, &str); 15] = [
    (Transform::Glct, "glct", "The generalized left-corner transformation; by default, the paper's recipe"),
    (Transform::Slct, "slct", "The selective left-corner transformation: every symbol is a corner"),
    (Transform::Lct, "lct", "The basic left-corner transformation: every rule and every symbol"),
    (Transform::Speculate, "speculate", "Hoist corners as glct does, but leave each spine the right way up"),
    (Transform::RightCorner, "right-corner", "The mirror image of glct"),
    (Transform::RemoveLeftRecursion, "remove-left-recursion", "Remove left recursion from any grammar"),
    (Transform::Trim, "trim", "Remove the rules that no derivation uses"),
    (Transform::Binarize, "binarize", "Fold long rules into rules of two symbols"),
    (Transform::RemoveNullary, "remove-nullary", "Remove ε-rules, but for one on the start symbol"),
    (Transform::RemoveUnary, "remove-unary", "Remove rules whose right side is one nonterminal"),
    (Transform::Cnf, "cnf", "Chomsky normal form"),
    (Transform::Gnf, "gnf", "Greibach normal form"),
    (Transform::Normalize, "normalize", "Make a proper PCFG with the same distribution"),
    (Transform::BinarizeUnshared, "binarize-unshared", "Binarize, with new symbols for each rule"),
    (
        Transform::LeftFactor,
        "left-factor",
        "Give the rules that start alike one rule for their common prefix",
    ),
];

impl Transform {
    /// Every transform.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|entry| entry.0)
    }

    /// The name used on the command line and in links.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// What the transform does, in one line.
    pub fn about(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// The options that the transform stands for, if it is a [`LeftCorner`](crate::LeftCorner) transformation.
    pub fn left_corner_options(self) -> Option<LeftCornerOptions> {
        match self {
            Self::Glct => Some(LeftCornerOptions::recipe()),
            Self::Slct => Some(LeftCornerOptions::slct()),
            Self::Lct => Some(LeftCornerOptions::lct()),
            Self::Speculate => Some(LeftCornerOptions::recipe().speculate(true)),
            Self::RightCorner => Some(LeftCornerOptions::recipe().right_corner(true)),
            _ => None,
        }
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn apply(
        self,
        grammar: &Grammar,
        semiring: Semiring,
        budget: &Budget,
    ) -> Result<Grammar, Error> {
        let arithmetic =
            || grammar.numbers(semiring).map(|numbers| Arithmetic::new(semiring, &numbers, budget));
        match self {
            Self::Glct | Self::Slct | Self::Lct | Self::Speculate | Self::RightCorner => {
                Ok(self.left_corner_options().unwrap_or_default().build(grammar, budget)?.grammar().clone())
            }
            Self::RemoveLeftRecursion => transform::remove_left_recursion(grammar, &arithmetic()?),
            Self::Trim => transform::trim(grammar, budget),
            Self::Binarize | Self::BinarizeUnshared => {
                let folding = if self == Self::Binarize { Folding::Shared } else { Folding::Separate };
                transform::binarize(&transform::trim(grammar, budget)?, folding, |_| true, budget)
            }
            Self::RemoveNullary => transform::remove_nullary(grammar, &arithmetic()?),
            Self::RemoveUnary => transform::remove_unary(grammar, false, &arithmetic()?),
            Self::Cnf => transform::in_stages(transform::CHOMSKY, grammar, &arithmetic()?),
            Self::Gnf => transform::in_stages(transform::GREIBACH, grammar, &arithmetic()?),
            Self::Normalize => transform::normalize(grammar, semiring, budget),
            Self::LeftFactor => Ok(transform::LeftFactoring::new(grammar, budget)?.grammar),
        }
    }
}

/// A transform displays as its [name](Transform::name).
impl fmt::Display for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A transform is read from its [name](Transform::name), in any case.
impl FromStr for Transform {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(named(name, "transform", &TABLE.map(|entry| entry.0), Self::name)?)
    }
}

impl Grammar {
    /// The grammar after `step`. A step that merges derivations or computes weights does so in
    /// `semiring`, and its result names that as its own. The others keep derivations one to one.
    pub fn transform(&self, step: Transform, semiring: Semiring, limits: Limits) -> Result<Grammar, Error> {
        step.apply(self, semiring, &Budget::new(limits))
    }

    /// The same grammar with a short name, `X1`, `X2` and so on, for each nonterminal that a transform made.
    ///
    /// ```
    /// use stringsum::{Grammar, Limits, Semiring, Transform};
    ///
    /// let grammar: Grammar = "S -> a b c".parse()?;
    /// let binary = grammar.transform(Transform::Binarize, Semiring::Boolean, Limits::default())?;
    /// assert_eq!(binary.with_short_names().to_string(), "%start S\nS -> X1 'c'\nX1 -> 'a' 'b'\n");
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn with_short_names(&self) -> Grammar {
        let taken: FxHashSet<String> = self.names.iter().map(Name::to_string).collect();
        let mut short = (1..).map(|number| format!("X{number}")).filter(|name| !taken.contains(name));
        let rename = |name: &Name| match name {
            Name::Word(_) | Name::Plain(_) => name.clone(),
            _ => Name::Added(short.next().unwrap_or_default().into()),
        };
        Grammar { names: self.names.iter().map(rename).collect(), ..self.clone() }
    }

    /// The weighted Brzozowski derivative: a grammar that gives each string the weight that this one
    /// gives to `word` and then that string, in every semiring.
    ///
    /// ```
    /// use stringsum::{Grammar, Limits, Parser, Semiring};
    ///
    /// let grammar: Grammar = "S -> a S b [1/3] | ε [2/3]".parse()?;
    /// let rest = Parser::new(&grammar.derivative("a", Limits::default())?, Semiring::Rational)?;
    /// assert_eq!(rest.stringsum("b")?.to_string(), "2/9");
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn derivative(&self, word: &str, limits: Limits) -> Result<Grammar, Error> {
        transform::derivative(self, &crate::format::text::normal(word), &Budget::new(limits))
    }
}
