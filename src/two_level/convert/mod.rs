//! Converts between the kinds of tree-adjoining model, through their two-level forms. Derivations stay one to one, and
//! no weight is computed, so every sum is kept in every semiring.

mod indexed;
mod levels;
mod names;
mod tag;
mod to_indexed;
mod to_tag;

use super::{Program, Store, TwoLevelChart};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::Label;
use crate::intersect::Input;
use crate::model::{Form, Formalism, Level, TreeAdjoining, TwoLevel, Weighted, Written};
use crate::semiring::Semiring;

/// For a TAG, the tree and node that each rule of the controllee rewrites, if it rewrites one.
pub(super) type Nodes = Vec<Option<(usize, usize)>>;

/// The model in two-level form. The rules or transitions of a LIG or EPDA come first among the
/// controllee's, in the same order.
pub(super) fn two_level(model: &TreeAdjoining, budget: &Budget) -> Result<(TwoLevel, Nodes)> {
    Ok(match &*model.form {
        Form::TwoLevel(model) => ((**model).clone(), Vec::new()),
        Form::Tag(tag) => tag::convert(tag, model.semiring, budget)?,
        Form::Lig(lig) => (indexed::from_lig(lig, model.semiring, budget)?, Vec::new()),
        Form::Epda(machine) => (indexed::from_epda(machine, model.semiring, budget)?, Vec::new()),
    })
}

/// The allsum's chart of a model whose controller is a grammar. It is built without the weights, since which of them is
/// zero depends on the semiring.
struct Outline {
    program: Program,
    chart: TwoLevelChart,
    /// The weight of each label, as it was written.
    weights: Vec<Option<Written>>,
}

impl Outline {
    fn new(model: TwoLevel, budget: &Budget) -> Result<Self> {
        let model = model.with_controller(false, budget)?;
        let start = matches!(model.controllee, Level::Grammar(_)).then_some(&None);
        let weights =
            model.controllee.weights().chain(start).chain(model.controller.weights()).cloned().collect();
        let mut bare = TreeAdjoining::of(model, None);
        bare.each_weight(&mut |weight| *weight = None);
        bare.declare(None);
        let program = Program::new(&bare, Semiring::Boolean, budget)?;
        let chart = TwoLevelChart::new(&program, Input::anything(&program.index), Store::Edges, budget)?;
        Ok(Self { program, chart, weights })
    }

    fn weight(&self, label: Label) -> Option<Written> {
        self.weights[label as usize].clone()
    }
}

impl TreeAdjoining {
    pub(crate) fn two_level(&self, budget: &Budget) -> Result<TwoLevel> {
        Ok(two_level(self, budget)?.0)
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn converted(&self, to: Formalism, budget: &Budget) -> Result<Self> {
        if self.formalism() == to {
            return Ok(self.clone());
        }
        let model = self.two_level(budget)?;
        let levels = |model: TwoLevel, controller, controllee| -> Result<Form> {
            Ok(Form::TwoLevel(
                model.with_controllee(controllee, budget)?.with_controller(controller, budget)?.into(),
            ))
        };
        let form = match to {
            Formalism::CfgCfg => levels(model, false, false)?,
            Formalism::PdaCfg => levels(model, true, false)?,
            Formalism::CfgPda => levels(model, false, true)?,
            Formalism::PdaPda => levels(model, true, true)?,
            Formalism::Tag => Form::Tag(Outline::new(model, budget)?.to_tag(budget)?),
            Formalism::Lig => {
                Form::Lig(Outline::new(model.with_controllee(false, budget)?, budget)?.to_lig(budget)?)
            }
            Formalism::Epda => {
                Form::Epda(Outline::new(model.with_controllee(true, budget)?, budget)?.to_epda(budget)?)
            }
        };
        Ok(Self { form: form.into(), semiring: self.semiring, notes: [].into() })
    }
}
