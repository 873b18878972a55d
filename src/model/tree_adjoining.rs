//! The kinds of model that generate the tree-adjoining languages.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Epda, Level, Lig, Tag, TwoLevel, Written};
use crate::error::{Diagnostic, Error, Result, named};
use crate::semiring::{Number, Semiring};

/// A tree-adjoining model in the formalism that it was written in.
#[derive(Clone, Debug)]
pub enum Form {
    TwoLevel(Box<TwoLevel>),
    Tag(Tag),
    Lig(Lig),
    Epda(Epda),
}

/// One of the seven ways to write a [`TreeAdjoining`] model. A two-level formalism is named by its controller and then
/// its controllee.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Formalism {
    /// A grammar that controls a grammar.
    CfgCfg,
    /// A pushdown automaton that controls a grammar.
    PdaCfg,
    /// A grammar that controls a pushdown automaton, which is a pushdown-adjoining automaton.
    CfgPda,
    /// A pushdown automaton that controls a pushdown automaton.
    PdaPda,
    /// A tree-adjoining grammar.
    Tag,
    /// A linear indexed grammar.
    Lig,
    /// An embedded pushdown automaton.
    Epda,
}

impl Formalism {
    /// Every formalism.
    pub const ALL: &[Self] =
        &[Self::CfgCfg, Self::PdaCfg, Self::CfgPda, Self::PdaPda, Self::Tag, Self::Lig, Self::Epda];

    /// The name used on the command line and in links, such as `cfg-pda` or `tag`.
    pub const fn name(self) -> &'static str {
        ["cfg-cfg", "pda-cfg", "cfg-pda", "pda-pda", "tag", "lig", "epda"][self as usize]
    }
}

/// A formalism displays as its [name](Formalism::name).
impl fmt::Display for Formalism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A formalism is read from its [name](Formalism::name), in any case.
impl FromStr for Formalism {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(named(name, "formalism", Self::ALL, Self::name)?)
    }
}

/// A weighted two-level model, tree-adjoining grammar, linear indexed grammar or embedded pushdown
/// automaton. Cloning it is cheap.
///
/// It is read from the text format with [`str::parse`], and displays as text that reads back to the
/// same model. Its sums and derivations come from a [`TreeAdjoiningParser`](crate::TreeAdjoiningParser).
#[derive(Clone, Debug)]
pub struct TreeAdjoining {
    pub(crate) form: Arc<Form>,
    pub(crate) semiring: Option<Semiring>,
    pub(crate) notes: Arc<[Diagnostic]>,
}

impl TreeAdjoining {
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn of(model: TwoLevel, semiring: Option<Semiring>) -> Self {
        Self { form: Form::TwoLevel(model.into()).into(), semiring, notes: [].into() }
    }

    /// The kind of model: `two-level`, `tag`, `lig` or `epda`.
    pub fn kind(&self) -> &'static str {
        match *self.form {
            Form::TwoLevel(_) => "two-level",
            Form::Tag(_) => "tag",
            Form::Lig(_) => "lig",
            Form::Epda(_) => "epda",
        }
    }

    /// The formalism that it is written in.
    pub fn formalism(&self) -> Formalism {
        match &*self.form {
            Form::TwoLevel(model) => match (&model.controller, &model.controllee) {
                (Level::Grammar(_), Level::Grammar(_)) => Formalism::CfgCfg,
                (Level::Pushdown(_), Level::Grammar(_)) => Formalism::PdaCfg,
                (Level::Grammar(_), Level::Pushdown(_)) => Formalism::CfgPda,
                (Level::Pushdown(_), Level::Pushdown(_)) => Formalism::PdaPda,
            },
            Form::Tag(_) => Formalism::Tag,
            Form::Lig(_) => Formalism::Lig,
            Form::Epda(_) => Formalism::Epda,
        }
    }

    /// The semiring that its `%semiring` line names.
    pub fn semiring(&self) -> Option<Semiring> {
        self.semiring
    }

    /// The warnings and notes from reading or making it.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    pub(crate) fn numbers(&self, semiring: Semiring) -> Result<Vec<Option<Number>>> {
        let weights: Vec<&Option<Written>> = match &*self.form {
            Form::TwoLevel(model) => model.controller.weights().chain(model.controllee.weights()).collect(),
            Form::Tag(tag) => tag.trees.iter().map(|tree| &tree.weight).collect(),
            Form::Lig(lig) => lig.rules.iter().map(|rule| &rule.weight).collect(),
            Form::Epda(machine) => {
                let ends = machine.initials.iter().chain(&machine.finals).map(|end| &end.weight);
                machine.transitions.iter().map(|each| &each.weight).chain(ends).collect()
            }
        };
        super::numbers(weights.into_iter(), self.semiring, semiring)
    }
}
