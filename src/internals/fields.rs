//! Access to the private fields of the public types.

use crate::model::{Arc, Form, Rule, RuleId, Symbol, Text};
use crate::semiring::{Real, Semiring, ValueKind};
use crate::transform::left_corner::{Choice, Origin, Variant};
use crate::{Automaton, Derivation, Grammar, LeftCorner, Pushdown, PushdownGrammar, TreeAdjoining, Value};

impl Value {
    pub fn of_real(real: Real) -> Self {
        Self(ValueKind::Real(real))
    }
}

impl Grammar {
    /// The rules as they are stored, indexed by [`RuleId`].
    pub fn rule_table(&self) -> &[Rule] {
        &self.rules
    }

    pub fn start_id(&self) -> Symbol {
        self.start
    }

    /// The same rules, with this as their `%semiring` line.
    pub fn declaring(&self, semiring: Option<Semiring>) -> Self {
        Self { semiring, ..self.clone() }
    }

    /// The same symbols with just these rules, in this order. A rule may be listed several times.
    pub fn with_only(&self, rules: &[RuleId]) -> Self {
        Self { rules: Vec::from_iter(rules.iter().map(|&id| self.rule(id).clone())).into(), ..self.clone() }
    }
}

impl Automaton {
    /// The arcs as they are stored, indexed by [`ArcId`](crate::model::ArcId).
    pub fn arc_table(&self) -> &[Arc] {
        &self.arcs
    }

    pub fn state_names(&self) -> &[Text] {
        &self.states
    }
}

impl Pushdown {
    pub fn state_names(&self) -> &[Text] {
        &self.states
    }
}

impl PushdownGrammar {
    pub fn machine(&self) -> &Pushdown {
        &self.machine
    }
}

impl TreeAdjoining {
    pub fn form(&self) -> &Form {
        &self.form
    }
}

impl Derivation {
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The rule of each step, in leftmost order.
    pub fn rule_ids(&self) -> &[RuleId] {
        &self.rules
    }

    /// The derivation that applies `rules` in leftmost order.
    pub fn of_rules(grammar: &Grammar, rules: Vec<RuleId>) -> Self {
        Self { grammar: grammar.clone(), rules }
    }
}

impl LeftCorner {
    /// The grammar that was transformed.
    pub fn source(&self) -> &Grammar {
        &self.source
    }

    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    pub fn variant(&self) -> Variant {
        self.variant
    }

    /// For each new rule, the equation and the old rule that it was made from.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }
}
