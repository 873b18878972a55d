//! A controller that is a pushdown automaton, as a grammar.

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Configuration, Level, Pushdown, Text, Transition, TwoLevel};
use crate::pushdown::{PushdownGrammar, convert};

impl TwoLevel {
    /// The grammar of `machine`, which must be the model's controller.
    ///
    /// A transition that pops nothing gets a rule for each stack symbol. But a label that can only start or end a spine
    /// is read on an empty stack, if every transition reads a label and the runs start or end with such a stack.
    pub(super) fn controller_grammar(&self, machine: &Pushdown, budget: &Budget) -> Result<PushdownGrammar> {
        let rules: Vec<(u32, Vec<u32>)> = match &self.controllee {
            Level::Grammar(own) => own
                .rules
                .iter()
                .map(|rule| (rule.head.0, rule.body.iter().map(|symbol| symbol.0).collect()))
                .collect(),
            Level::Pushdown(own) => {
                own.transitions.iter().map(|each| (each.pop[0], each.push.clone())).collect()
            }
        };
        let marked = || rules.iter().zip(&self.markings);
        let heirs: FxHashSet<u32> =
            marked().filter_map(|((_, body), marking)| Some(body[marking.distinguished?])).collect();
        let not_first: FxHashSet<&Text> =
            marked().filter(|((head, _), _)| heirs.contains(head)).map(|each| &each.1.label).collect();
        let not_last: FxHashSet<&Text> = self
            .markings
            .iter()
            .filter(|each| each.distinguished.is_some())
            .map(|each| &each.label)
            .collect();
        let always_reads = machine.transitions.iter().all(|each| each.word.is_some());
        let are_empty = |ends: &[Configuration]| {
            always_reads && ends.iter().all(|end| end.stack.as_ref().is_some_and(Vec::is_empty))
        };
        let (starts_empty, ends_empty) = (are_empty(&machine.initials), are_empty(&machine.finals));
        let needs_empty = |each: &Transition| {
            each.word.as_ref().is_some_and(|label| {
                starts_empty && !not_first.contains(label) || ends_empty && !not_last.contains(label)
            })
        };
        convert(machine, &needs_empty, budget)
    }
}
