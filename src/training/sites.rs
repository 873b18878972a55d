//! The choice whether to adjoin at a node of a TAG, which has no parameter of its own.
//!
//! Let r be the probability of adjunction at the optional nodes with some label. A tree takes the factor 1 − r for
//! each such node, as if nothing adjoined there. An auxiliary tree takes r / (1 − r), which corrects that where it
//! does adjoin. A tree takes the inverse of this for each obligatory node, where there is no choice.

use indexmap::IndexMap;

use crate::model::{Adjunction, Form, Model, Name, Role};

/// How near r may come to a value at which a factor is infinite.
const MARGIN: f64 = 1e-9;
/// The value of r for a label without counts.
const UNSEEN_RATE: f64 = 0.1;

/// The trees that have to do with adjunction at one label, by their indices.
#[derive(Debug, Default)]
struct Label {
    auxiliaries: Vec<usize>,
    /// Each tree once for each of its optional nodes. `obligatory` is alike.
    optional: Vec<usize>,
    obligatory: Vec<usize>,
}

/// The labels at which adjunction is a choice. Only a TAG has any.
#[derive(Debug, Default)]
pub(super) struct Sites(Vec<Label>);

impl Sites {
    pub fn new(model: &Model) -> Self {
        let Model::TreeAdjoining(model) = model else { return Self::default() };
        let Form::Tag(tag) = &*model.form else { return Self::default() };
        let mut labels: IndexMap<&Name, Label> = IndexMap::new();
        for (index, tree) in tag.trees.iter().enumerate() {
            for (node, role) in tree.roles.iter().enumerate() {
                let label = labels.entry(tree.label(node)).or_default();
                match role {
                    Role::Foot => label.auxiliaries.push(index),
                    Role::Inner(Adjunction::Optional) => label.optional.push(index),
                    Role::Inner(Adjunction::Obligatory) => label.obligatory.push(index),
                    _ => {}
                }
            }
        }
        let is_choice = |label: &Label| !label.auxiliaries.is_empty() && !label.optional.is_empty();
        Self(labels.into_values().filter(is_choice).collect())
    }

    /// The weights of parameters that have these shares of their heads, and these expected counts.
    pub fn weights(&self, shares: &[f64], counts: &[f64], smoothing: f64) -> Vec<f64> {
        let mut weights = shares.to_vec();
        for Label { auxiliaries, optional, obligatory } in &self.0 {
            let total = |trees: &[usize]| trees.iter().map(|&tree| counts[tree]).sum::<f64>();
            let (taken, offered) = (total(auxiliaries) - total(obligatory), total(optional));
            let rate = (taken + smoothing) / (offered + 2.0 * smoothing);
            let least = if obligatory.is_empty() { 0.0 } else { MARGIN };
            let rate = if rate.is_finite() { rate.clamp(least, 1.0 - MARGIN) } else { UNSEEN_RATE };
            let odds = rate / (1.0 - rate);
            optional.iter().for_each(|&tree| weights[tree] *= 1.0 - rate);
            auxiliaries.iter().for_each(|&tree| weights[tree] *= odds);
            obligatory.iter().for_each(|&tree| weights[tree] /= odds);
        }
        weights
    }
}
