//! Converts a model whose controller is a grammar to a LIG or an EPDA (Weir 1992).
//!
//! The stack holds what the controller has yet to derive for the spine. A rule of the controller rewrites its top, and a
//! rule of the controllee pops its own label. If a spine can end with symbols left that derive ε, a symbol `Rest`
//! takes those over.

use std::collections::BTreeSet;

use super::Outline;
use super::names::Names;
use crate::budget::{Budget, Limit};
use crate::error::{Place, Result};
use crate::forest::Edge;
use crate::model::{
    Configuration, EmbeddedEnd, EmbeddedTransition, Epda, Indexed, IndexedRule, Level, Lig, Pattern, RuleId,
    State, Symbol, Text, Written,
};

/// A rule of a LIG, which for an EPDA leads from one state to another.
struct Step {
    states: [State; 2],
    head: Text,
    pop: Pattern,
    body: Vec<Indexed>,
    weight: Option<Written>,
    place: Option<Place>,
}

struct Converter<'a> {
    outline: &'a Outline,
    stack_names: Names<Text>,
    /// The controllee's symbols, and `Rest` under `None`.
    names: Names<Option<Symbol>>,
}

impl Converter<'_> {
    fn name(&mut self, symbol: Option<Symbol>) -> Text {
        let skeleton = self.outline.program.skeleton();
        self.names.of(symbol, || symbol.map_or("Rest".into(), |symbol| skeleton.name(symbol).to_string()))
    }

    fn label(&mut self, label: &Text) -> Text {
        self.stack_names.of(label.clone(), || label.to_string())
    }

    fn stack(&mut self, symbols: &[Symbol], has_rest: bool) -> Pattern {
        let controller = &self.outline.program.controller;
        let name = |&symbol: &Symbol| match controller.name(symbol).word() {
            Some(label) => self.label(label),
            // No label starts with a line break.
            None => {
                self.stack_names.of(format!("\n{}", symbol.0).into(), || controller.name(symbol).to_string())
            }
        };
        Pattern { top: symbols.iter().map(name).collect(), has_rest }
    }

    /// A symbol that starts a spine.
    fn fresh(&mut self, symbol: Symbol) -> Indexed {
        Indexed::Symbol(self.name(Some(symbol)), self.stack(&[self.outline.program.controller.start], false))
    }

    /// The steps that some derivation uses: the controller's first, and then the controllee's.
    fn steps(&mut self, budget: &Budget) -> Result<Vec<Step>> {
        let Outline { program, chart, .. } = self.outline;
        let (mut controls, mut rules) = (BTreeSet::new(), BTreeSet::<RuleId>::new());
        for item in chart.goal.into_iter().flat_map(|goal| chart.forest.below(goal)) {
            for label in chart.forest.edges(item).iter().filter_map(Edge::label) {
                let top = chart.pop(program, item).and_then(|(_, [top, _])| top);
                controls.extend(
                    (label >= program.first_control)
                        .then(|| (label, top.map(|top| (top.symbol, top.ends[0].state)))),
                );
                rules.extend(Some(label).filter(|&label| (label as usize) < program.model.markings.len()));
            }
        }
        let states = |id: RuleId| {
            program.machine().map_or([0, 0], |machine| {
                [machine.transitions[id as usize].from, machine.transitions[id as usize].to]
            })
        };
        let has_rest = controls.iter().any(|control| control.1.is_none());
        let ends = rules.iter().filter(|&&id| has_rest && program.distinguished(id).is_none());
        let ends: BTreeSet<State> = ends.map(|&id| states(id)[1]).collect();
        let count = (controls.len() * ends.len().max(1) + rules.len()) as u64;
        budget.allow(Limit::Rules, count).and(budget.hold(400 * count))?;

        let mut steps = Vec::new();
        for (label, top) in controls {
            let (rule, head) =
                (program.controller.rule(label - program.first_control), self.name(top.map(|top| top.0)));
            for state in top.map_or_else(|| ends.iter().copied().collect(), |top| vec![top.1]) {
                let (pop, push) = (self.stack(&[rule.head], true), self.stack(&rule.body, true));
                let (body, weight) = (vec![Indexed::Symbol(head.clone(), push)], self.outline.weight(label));
                steps.push(Step {
                    states: [state; 2],
                    head: head.clone(),
                    pop,
                    body,
                    weight,
                    place: rule.place,
                });
            }
        }
        let rest = || Pattern { top: Vec::new(), has_rest: true };
        for id in rules {
            let (skeleton, rule, heir) =
                (program.skeleton(), program.skeleton().rule(id), program.distinguished(id));
            let symbol = |(at, &symbol): (usize, &Symbol)| match skeleton.name(symbol).word() {
                Some(word) => Indexed::Word(word.clone()),
                None if heir == Some(at) => Indexed::Symbol(self.name(Some(symbol)), rest()),
                None => self.fresh(symbol),
            };
            let mut body: Vec<Indexed> = rule.body.iter().enumerate().map(symbol).collect();
            if has_rest && heir.is_none() {
                let words = body.iter().take_while(|symbol| matches!(symbol, Indexed::Word(_))).count();
                body.insert(words, Indexed::Symbol(self.name(None), rest()));
            }
            let pop = Pattern {
                top: vec![self.label(&program.model.markings[id as usize].label)],
                has_rest: has_rest || heir.is_some(),
            };
            let (head, weight) = (self.name(Some(rule.head)), self.outline.weight(id));
            steps.push(Step { states: states(id), head, pop, body, weight, place: rule.place });
        }
        for state in ends {
            let (head, pop) = (self.name(None), Pattern::default());
            steps.push(Step { states: [state; 2], head, pop, body: Vec::new(), weight: None, place: None });
        }
        Ok(steps)
    }
}

impl Outline {
    fn converter(&self) -> Converter<'_> {
        Converter { outline: self, stack_names: Names::new(), names: Names::new() }
    }

    /// The controllee must be a grammar.
    pub(super) fn to_lig(&self, budget: &Budget) -> Result<Lig> {
        let mut converter = self.converter();
        let mut steps = converter.steps(budget)?;
        let start = converter.name(Some(self.program.skeleton().start));
        if let (Level::Grammar(grammar), false) = (&self.program.model.controllee, steps.is_empty()) {
            let (pop, body) = (Pattern::default(), vec![converter.fresh(grammar.start)]);
            steps.insert(
                0,
                Step { states: [0, 0], head: start.clone(), pop, body, weight: None, place: None },
            );
        }
        let rule = |(Step { head, pop, body, weight, place, .. }, position)| IndexedRule {
            head,
            pop,
            body,
            weight,
            place,
            position,
        };
        Ok(Lig { start, rules: steps.into_iter().zip(1..).map(rule).collect() })
    }

    /// The controllee must be a pushdown automaton. Each of its symbols lies on top of its own stack.
    pub(super) fn to_epda(&self, budget: &Budget) -> Result<Epda> {
        let (mut converter, Some(machine)) = (self.converter(), self.program.machine()) else {
            return Ok(Epda::default());
        };
        let under = |top: Text, stack: Pattern| Pattern { top: [vec![top], stack.top].concat(), ..stack };
        let stack =
            |symbol| if let Indexed::Symbol(top, stack) = symbol { Some(under(top, stack)) } else { None };
        let transition = |Step { states: [from, to], head, pop, body, weight, place }| {
            let word = if let Some(Indexed::Word(word)) = body.first() { Some(word.clone()) } else { None };
            EmbeddedTransition {
                from,
                pop: under(head, pop),
                word,
                to,
                push: body.into_iter().filter_map(stack).collect(),
                weight,
                place,
            }
        };
        let transitions = converter.steps(budget)?.into_iter().map(transition).collect();
        let mut end = |(end, label): (&Configuration, u32)| EmbeddedEnd {
            state: end.state,
            stacks: end
                .stack
                .iter()
                .flatten()
                .filter_map(|&symbol| stack(converter.fresh(Symbol(symbol))))
                .collect(),
            weight: self.weight(label),
            place: end.place,
        };
        let ends = machine.initials.iter().chain(&machine.finals).zip(machine.transitions.len() as u32..);
        let mut initials: Vec<EmbeddedEnd> = ends.map(&mut end).collect();
        let finals = initials.split_off(machine.initials.len());
        Ok(Epda { states: machine.states.clone(), transitions, initials, finals })
    }
}
