//! The semirings by name, and how each reads a written weight.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Number;
use crate::error::{Diagnostic, Error, named};

/// What it means to add and multiply weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Semiring {
    /// Non-negative numbers under + and ×, to the precision of `f64` but with a far wider range.
    #[default]
    Real,
    /// Non-negative numbers under + and ×, as exact fractions.
    Rational,
    /// The natural logarithm of the `Real` sum.
    Log,
    /// Non-negative numbers under max and ×: the weight of the best derivation.
    Viterbi,
    /// Costs under min and +: the cost of the cheapest derivation.
    Tropical,
    /// Whether there is a derivation.
    Boolean,
    /// The number of derivations.
    Counting,
}

impl Semiring {
    /// Every semiring.
    pub const ALL: &'static [Self] = &[
        Self::Real,
        Self::Rational,
        Self::Log,
        Self::Viterbi,
        Self::Tropical,
        Self::Boolean,
        Self::Counting,
    ];

    /// The name used in files, links and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Real => "real",
            Self::Rational => "rational",
            Self::Log => "log",
            Self::Viterbi => "viterbi",
            Self::Tropical => "tropical",
            Self::Boolean => "boolean",
            Self::Counting => "counting",
        }
    }

    pub(crate) fn named(name: &str) -> Result<Self, Diagnostic> {
        named(name, "semiring", Self::ALL, Self::name)
    }

    /// Whether it reads weights as probabilities, and not as costs, counts or truth values.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn reads_probabilities(self) -> bool {
        matches!(self, Self::Real | Self::Log | Self::Rational | Self::Viterbi)
    }

    /// Whether `number` is how a file in this semiring writes zero.
    pub(crate) fn is_zero(self, number: &Number) -> bool {
        match self {
            Self::Tropical => number.is_infinite() && !number.is_negative(),
            _ => number.is_zero(),
        }
    }

    /// How this semiring reads the weight `number` from a file written for the semiring `own`. `None`
    /// stands for this semiring's one.
    pub(crate) fn read(self, number: &Number, own: Semiring) -> Result<Option<Number>, Diagnostic> {
        match self {
            Self::Boolean => Ok(None),
            Self::Counting if own != Self::Counting => Ok(None),
            Self::Counting if !number.is_count() => {
                Err(Diagnostic::error("in a `%semiring counting` file a weight is a number of derivations")
                    .help("write a whole number that is not negative, or remove the `%semiring` line"))
            }
            Self::Real | Self::Rational | Self::Log | Self::Viterbi if number.is_negative() => {
                let help = match self {
                    Self::Log => "write the weight itself, since `log` takes its logarithm for you",
                    _ => "if the weights are costs, add the line `%semiring tropical`",
                };
                Err(Diagnostic::error(format!("a weight cannot be negative under `{self}`")).help(help))
            }
            _ => Ok(Some(number.clone())),
        }
    }
}

impl fmt::Display for Semiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Semiring {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(Self::named(name)?)
    }
}
