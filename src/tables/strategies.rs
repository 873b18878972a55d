//! How a top-down, a shift-reduce and an arc-eager left-corner parser each build one given derivation.

use super::stacks::{Stack, Stacks};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Derivation, RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strategy {
    TopDown,
    ShiftReduce,
    /// Arc-eager, so that its stack grows with centre-embedding, but not with left or right branching.
    LeftCorner,
}

/// An entry of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Held {
    /// A symbol that is predicted.
    Sought(Symbol),
    /// A symbol that has been recognized, or will be once the symbols sought above it are.
    Found(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Reads a word, and pushes it as found.
    Shift(Symbol),
    /// Reads the word that is sought on top, and pops it.
    Match(Symbol),
    /// Replaces the sought head by the sought body.
    Expand(RuleId),
    /// Replaces the found body by the found head.
    Reduce(RuleId),
    /// Replaces the body's found first symbol, if it has one, by the found head and the sought rest of the body.
    Project(RuleId),
    /// Like `Project`, but the head cancels at once against the same symbol, which is sought under it.
    Connect(RuleId),
}

/// Where the parser is, and what it does next.
#[derive(Clone, Copy, Debug)]
pub struct StrategyStep {
    /// How many words have been read.
    pub position: usize,
    /// `None` in the last step.
    pub operation: Option<Operation>,
    stack: Stack,
}

impl StrategyStep {
    /// The number of entries on the stack.
    pub fn depth(&self) -> usize {
        self.stack.depth
    }
}

#[derive(Clone, Debug)]
pub struct StrategyTrace {
    pub steps: Vec<StrategyStep>,
    stacks: Stacks<Held>,
}

#[derive(Clone, Copy)]
enum Task {
    Do(Operation),
    /// Parses the subtree of a step of the derivation. The flag says whether it is the left corner of its parent.
    Parse(usize, bool),
}

fn operations(derivation: &Derivation, strategy: Strategy) -> Vec<Operation> {
    let (children, mut done, mut todo) = (derivation.children(), Vec::new(), vec![Task::Parse(0, false)]);
    while let Some(task) = todo.pop() {
        let (step, is_corner) = match task {
            Task::Parse(step, is_corner) => (step, is_corner),
            Task::Do(operation) => {
                done.push(operation);
                continue;
            }
        };
        let (id, body) = (derivation.rules[step], &derivation.rule(step).body);
        // The number of children that are parsed bottom-up, before the rule is announced.
        let (before, operation) = match strategy {
            Strategy::TopDown => (0, Operation::Expand(id)),
            Strategy::ShiftReduce => (body.len(), Operation::Reduce(id)),
            Strategy::LeftCorner if is_corner => (body.len().min(1), Operation::Project(id)),
            Strategy::LeftCorner => (body.len().min(1), Operation::Connect(id)),
        };
        let mut steps = children(step).into_iter();
        let child = |(at, &symbol): (usize, &Symbol)| match if derivation.grammar.is_terminal(symbol) {
            None
        } else {
            steps.next()
        } {
            Some(step) => Task::Parse(step, at < before),
            None if at < before => Task::Do(Operation::Shift(symbol)),
            None => Task::Do(Operation::Match(symbol)),
        };
        let mut tasks: Vec<Task> = body.iter().enumerate().map(child).collect();
        tasks.insert(before, Task::Do(operation));
        todo.extend(tasks.into_iter().rev());
    }
    done
}

impl StrategyTrace {
    pub fn new(derivation: &Derivation, strategy: Strategy, budget: &Budget) -> Result<Self> {
        let size: usize = (0..derivation.rules.len()).map(|step| 1 + derivation.rule(step).body.len()).sum();
        budget.work(size.saturating_mul(50)).and(budget.hold(200 * size as u64))?;
        let (mut stacks, mut steps, mut position) = (Stacks::new(), Vec::new(), 0);
        let root = (strategy != Strategy::ShiftReduce).then(|| Held::Sought(derivation.rule(0).head));
        let mut stack = stacks.push(Stack::default(), root);
        for operation in operations(derivation, strategy) {
            steps.push(StrategyStep { position, operation: Some(operation), stack });
            let rule = |id| derivation.grammar.rule(id);
            let corner = |id| rule(id).body.len().min(1);
            let (popped, found, sought) = match operation {
                Operation::Shift(word) => (0, Some(word), &[][..]),
                Operation::Match(_) => (1, None, &[][..]),
                Operation::Expand(id) => (1, None, &rule(id).body[..]),
                Operation::Reduce(id) => (rule(id).body.len(), Some(rule(id).head), &[][..]),
                Operation::Project(id) => (corner(id), Some(rule(id).head), &rule(id).body[corner(id)..]),
                Operation::Connect(id) => (corner(id) + 1, None, &rule(id).body[corner(id)..]),
            };
            position += usize::from(matches!(operation, Operation::Shift(_) | Operation::Match(_)));
            let pushed =
                found.map(Held::Found).into_iter().chain(sought.iter().rev().copied().map(Held::Sought));
            stack = stacks.push(stacks.pop(stack, popped), pushed);
        }
        steps.push(StrategyStep { position, operation: None, stack });
        Ok(Self { steps, stacks })
    }

    /// The stack before a step's operation, from the bottom up.
    pub fn stack(&self, step: usize) -> Vec<Held> {
        self.stacks.entries(self.steps[step].stack)
    }

    /// The most entries that the stack ever has.
    pub fn greatest_depth(&self) -> usize {
        self.steps.iter().map(StrategyStep::depth).max().unwrap_or(0)
    }
}
