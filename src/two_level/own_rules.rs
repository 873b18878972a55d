//! The rules that the user wrote, whatever the kind of model, and which of them some derivation uses.

use rustc_hash::FxHashSet;

use super::{Program, Store, TwoLevelChart};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Label};
use crate::intersect::Input;
use crate::model::{
    Epda, Form, Grammar, Indexed, Level, Lig, Pattern, Pushdown, RuleId, Tag, Text, Transition,
    TreeAdjoining, TwoLevel,
};

/// A rule, transition or elementary tree.
pub struct OwnRule {
    /// The rule's text, without its weight.
    pub text: String,
    /// The forest labels that stand for the rule. A derivation uses the rule as often as it uses these labels.
    pub labels: Vec<Label>,
}

fn pattern(stack: &Pattern) -> String {
    stack.top.iter().map(|name| &**name).chain(stack.has_rest.then_some("..")).collect::<Vec<_>>().join(" ")
}

fn or_empty(parts: impl Iterator<Item = String>) -> String {
    parts.reduce(|all, part| all + " " + &part).unwrap_or_else(|| "ε".into())
}

fn transition(
    states: &[Text],
    [from, to]: [u32; 2],
    word: &Option<Text>,
    [pop, push]: [String; 2],
) -> String {
    format!(
        "{}, {pop} -{}-> {}, {push}",
        states[from as usize],
        word.as_deref().unwrap_or("ε"),
        states[to as usize]
    )
}

pub(super) fn transition_text(machine: &Pushdown, each: &Transition) -> String {
    transition(
        &machine.states,
        [each.from, each.to],
        &each.word,
        [&each.pop, &each.push].map(|stack| machine.stack_text(stack)),
    )
}

impl Program {
    /// A controllee's rule as the user wrote it, without its weight.
    pub fn rule_text(&self, id: RuleId) -> String {
        let (skeleton, rule, at) = (self.skeleton(), self.skeleton().rule(id), id as usize);
        let marked = |skipped: usize| {
            let mark = |at| if self.distinguished(id) == Some(at) { "^" } else { "" };
            or_empty(
                rule.body
                    .iter()
                    .enumerate()
                    .skip(skipped)
                    .map(|(at, &symbol)| format!("{}{}", mark(at), skeleton.name(symbol))),
            )
        };
        let (head, label) =
            (skeleton.name(rule.head), self.model.markings.get(at).map_or("", |marking| &marking.label));
        match (&*self.source.form, self.machine()) {
            (Form::Lig(lig), _) if at < lig.rules.len() => {
                let body = lig.rules[at].body.iter().map(|symbol| match symbol {
                    Indexed::Word(word) => word.to_string(),
                    Indexed::Symbol(name, stack) => format!("{name}[{}]", pattern(stack)),
                });
                format!("{head}[{}] -> {}", pattern(&lig.rules[at].pop), or_empty(body))
            }
            (Form::Epda(machine), _) if at < machine.transitions.len() => {
                let (own, stack) = (&machine.transitions[at], |stack| format!("({})", pattern(stack)));
                transition(
                    &machine.states,
                    [own.from, own.to],
                    &own.word,
                    [stack(&own.pop), or_empty(own.push.iter().map(stack))],
                )
            }
            (_, Some(machine)) if at < machine.transitions.len() => {
                let own = &machine.transitions[at];
                let stacks = [head.to_string(), marked(own.word.iter().count())];
                format!("{label}: {}", transition(&machine.states, [own.from, own.to], &own.word, stacks))
            }
            _ => format!("{label}: {head} -> {}", marked(0)),
        }
    }

    /// The rules that the user wrote. In a two-level model, the controller's come first and then the controllee's.
    pub fn own_rules(&self) -> Vec<OwnRule> {
        let lower = |count: usize| {
            (0..count as RuleId).map(|id| OwnRule { text: self.rule_text(id), labels: vec![id] })
        };
        match &*self.source.form {
            Form::Lig(lig) => lower(lig.rules.len()).collect(),
            Form::Epda(machine) => lower(machine.transitions.len()).collect(),
            Form::Tag(tag) => {
                let roots = self
                    .nodes
                    .iter()
                    .zip(0..)
                    .filter_map(|(node, id)| Some((&tag.trees[node.filter(|node| node.1 == 0)?.0], id)));
                roots.map(|(tree, id)| OwnRule { text: tree.name.to_string(), labels: vec![id] }).collect()
            }
            Form::TwoLevel(model) => {
                let own = |text| OwnRule { text, labels: Vec::new() };
                let mut upper: Vec<OwnRule> = match &model.controller {
                    Level::Grammar(grammar) => {
                        grammar.numbered_rules().map(|(id, _)| own(grammar.rule_text(id))).collect()
                    }
                    Level::Pushdown(machine) => {
                        machine.transitions.iter().map(|each| own(transition_text(machine, each))).collect()
                    }
                };
                for (id, _) in self.controller.numbered_rules() {
                    let own = self
                        .pushdown
                        .as_ref()
                        .map_or(Some(id as usize), |converted| converted.transition(id));
                    own.into_iter().for_each(|own| upper[own].labels.push(self.first_control + id));
                }
                upper.into_iter().chain(lower(model.markings.len())).collect()
            }
        }
    }

    /// For each of [`Self::own_rules`], whether some derivation uses it.
    pub fn usefulness(&self, budget: &Budget) -> Result<Vec<bool>> {
        let chart = TwoLevelChart::new(self, Input::anything(&self.index), Store::Edges, budget)?;
        let items = chart.goal.into_iter().flat_map(|goal| chart.forest.below(goal));
        let used: FxHashSet<Label> =
            items.flat_map(|item| chart.forest.edges(item)).filter_map(Edge::label).collect();
        Ok(self.own_rules().iter().map(|rule| rule.labels.iter().any(|label| used.contains(label))).collect())
    }

    /// The model with only the rules that some derivation uses.
    pub fn trimmed(&self, budget: &Budget) -> Result<TreeAdjoining> {
        Ok(self.keeping(&self.usefulness(budget)?))
    }

    /// The model with only the rules that one derivation uses.
    #[cfg(feature = "workbench")]
    pub(super) fn used_by(&self, spined: &super::SpineDerivation) -> TreeAdjoining {
        let controls =
            spined.spines.iter().flat_map(|spine| &spine.control).map(|id| self.first_control + id);
        let used: FxHashSet<Label> = spined.nodes.iter().map(|node| node.rule).chain(controls).collect();
        let is_used = |rule: &OwnRule| rule.labels.iter().any(|label| used.contains(label));
        self.keeping(&self.own_rules().iter().map(is_used).collect::<Vec<_>>())
    }

    /// The model with those of [`Self::own_rules`] that are `useful`.
    fn keeping(&self, useful: &[bool]) -> TreeAdjoining {
        fn kept<T: Clone>(all: &[T], useful: &[bool]) -> Vec<T> {
            all.iter().zip(useful).filter(|(_, useful)| **useful).map(|(each, _)| each.clone()).collect()
        }
        let level = |level: &Level, useful: &[bool]| match level {
            Level::Grammar(grammar) => {
                Level::Grammar(Grammar { rules: kept(&grammar.rules, useful).into(), ..grammar.clone() })
            }
            Level::Pushdown(machine) => Level::Pushdown(Pushdown {
                transitions: kept(&machine.transitions, useful),
                ..machine.clone()
            }),
        };
        let form = match &*self.source.form {
            Form::Tag(tag) => Form::Tag(Tag { start: tag.start.clone(), trees: kept(&tag.trees, useful) }),
            Form::Lig(lig) => Form::Lig(Lig { start: lig.start.clone(), rules: kept(&lig.rules, useful) }),
            Form::Epda(machine) => {
                Form::Epda(Epda { transitions: kept(&machine.transitions, useful), ..machine.clone() })
            }
            Form::TwoLevel(model) => {
                let (upper, lower) = useful.split_at(useful.len() - model.markings.len());
                let (controller, controllee) =
                    (level(&model.controller, upper), level(&model.controllee, lower));
                Form::TwoLevel(
                    TwoLevel { controller, controllee, markings: kept(&model.markings, lower) }.into(),
                )
            }
        };
        TreeAdjoining { form: form.into(), semiring: self.source.semiring, notes: [].into() }
    }
}
