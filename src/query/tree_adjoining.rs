//! A tree-adjoining model's sizes, and the models that are equivalent to it.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::budget::{Budget, Limits};
use crate::error::Error;
use crate::model::{
    Form, Formalism, Grammar, Level, Marking, Name, Rule, Symbol, Text, TreeAdjoining, TwoLevel,
};
use crate::semiring::Semiring;
use crate::two_level::{Program, is_normal, normal_form};

/// Sizes and properties of a [`TreeAdjoining`] model as written.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TreeAdjoiningInfo {
    /// The kind of controller, `cfg` or `pda`. For a TAG, LIG or EPDA, this describes its two-level form.
    pub controller: &'static str,
    /// The kind of controllee, `cfg` or `pda`. For a TAG, LIG or EPDA, this describes its two-level form.
    pub controllee: &'static str,
    /// The number of rules, transitions and elementary trees.
    pub rules: usize,
    /// The number of symbols in the rules, transitions and elementary trees.
    pub size: usize,
    /// The number of distinct labels, in a two-level model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub labels: Option<usize>,
    /// The number of words.
    pub terminals: usize,
    /// Rules that no derivation uses.
    pub useless_rules: usize,
    /// Whether the model has the form that [`TreeAdjoining::normal_form`] gives.
    pub normal_form: bool,
}

impl Grammar {
    /// A two-level model with this grammar as its controllee, in which every spine is one rule long.
    pub fn to_two_level(&self) -> TreeAdjoining {
        let label: Text = "l".into();
        let rule =
            Rule { head: Symbol(0), body: [Symbol(1)][..].into(), weight: None, place: None, position: 1 };
        let names = [Name::Plain("S".into()), Name::Word(label.clone())].into();
        let controller = Grammar {
            names,
            start: Symbol(0),
            rules: vec![rule].into(),
            semiring: self.semiring,
            precedence: Default::default(),
            classes: [].into(),
            notes: [].into(),
        };
        let markings = vec![Marking { label, distinguished: None }; self.rules.len()];
        let model = TwoLevel {
            controller: Level::Grammar(controller),
            controllee: Level::Grammar(Grammar { classes: [].into(), ..self.clone() }),
            markings,
        };
        TreeAdjoining::of(model.without_dead_calls(), self.semiring)
    }
}

impl TreeAdjoining {
    /// The model's sizes and properties.
    pub fn info(&self, limits: Limits) -> Result<TreeAdjoiningInfo, Error> {
        let budget = Budget::new(limits);
        let program = Program::new(self, Semiring::Boolean, &budget)?;
        let (model, useful) = (&program.model, program.usefulness(&budget)?);
        let lower = || model.controllee.rules().into_iter().map(|rule| rule.2);
        let (size, labels) = match &*self.form {
            Form::Tag(tag) => (tag.trees.iter().map(|tree| tree.roles.len()).sum(), None),
            Form::Lig(_) | Form::Epda(_) => (lower().take(useful.len()).sum(), None),
            Form::TwoLevel(_) => (
                model.controller.rules().into_iter().map(|rule| rule.2).chain(lower()).sum(),
                Some(model.markings.iter().map(|marking| &marking.label).collect::<FxHashSet<_>>().len()),
            ),
        };
        Ok(TreeAdjoiningInfo {
            controller: model.controller.kind(),
            controllee: model.controllee.kind(),
            rules: useful.len(),
            size,
            labels,
            terminals: program.skeleton().terminals().count(),
            useless_rules: useful.iter().filter(|&&useful| !useful).count(),
            normal_form: labels.is_some() && is_normal(model),
        })
    }

    /// The same model as a controller and a controllee, with one derivation for each of its own.
    pub fn to_two_level(&self, limits: Limits) -> Result<Self, Error> {
        Ok(Self::of(self.two_level(&Budget::new(limits))?, self.semiring))
    }

    /// The same model in another formalism, with one derivation of the same weight for each of its own, in every
    /// semiring.
    ///
    /// ```
    /// use stringsum::{Formalism, Limits, TreeAdjoining};
    ///
    /// let model: TreeAdjoining = "%lig\nS[..] -> a S[x ..] [1/2] | T[..]\nT[x ..] -> T[..] b\nT[] -> ε".parse()?;
    /// let tag = model.convert(Formalism::Tag, Limits::default())?;
    /// assert_eq!(tag.formalism(), Formalism::Tag);
    /// assert!(tag.to_string().contains("auxiliary"));
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn convert(&self, to: Formalism, limits: Limits) -> Result<Self, Error> {
        self.converted(to, &Budget::new(limits))
    }

    /// The model with only the rules that some derivation uses.
    pub fn trimmed(&self, limits: Limits) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        Program::new(self, Semiring::Boolean, &budget)?.trimmed(&budget)
    }

    /// A two-level model with the same stringsums in `semiring`, whose levels are both in Chomsky normal
    /// form, or as pushdown automata in [`Pushdown::normal_form`](crate::Pushdown::normal_form) (Butoi and
    /// others 2023, §3.2 and Appendix B.2). Each rule of two symbols in the controllee distinguishes one.
    pub fn normal_form(&self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        Ok(Self::of(normal_form(&Program::new(self, semiring, &budget)?, &budget)?, Some(semiring)))
    }
}
