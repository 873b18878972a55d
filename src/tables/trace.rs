//! A string's way through a table, step by step.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sets::Lookahead;
use super::stacks::{Stack, Stacks};
use super::table::{Action, CellId, Row, StateId, Table};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::model::{Derivation, Grammar, RuleId, Symbol, Text};
#[cfg(feature = "workbench")]
use crate::model::{Name, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StackEntry {
    pub symbol: Symbol,
    /// The state that an LR parser is in after the symbol. State 0 lies under the whole stack, and has no entry.
    pub state: Option<StateId>,
}

/// Where the parser is, and what it does next.
#[derive(Clone, Debug)]
pub struct TraceStep {
    /// How many words have been read.
    pub position: usize,
    /// The cell that the parser looks at, if it looks at one.
    #[cfg_attr(not(feature = "workbench"), expect(dead_code))]
    pub cell: Option<CellId>,
    /// `None` in the last step of a trace that rejects or loops.
    pub action: Option<Action>,
    /// All of the cell's actions if it has several, and otherwise nothing.
    pub alternatives: Vec<Action>,
    stack: Stack,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Accepted(Derivation),
    /// The last step has no action, but would have one for each of these.
    Rejected {
        expected: Vec<Lookahead>,
    },
    /// The steps from this one to the last would repeat for ever, with no word read.
    Loops {
        from: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Trace {
    pub steps: Vec<TraceStep>,
    pub ending: Ending,
    stacks: Stacks<StackEntry>,
}

/// What decides the parser's moves for as long as it pops nothing lower: an LL parser's top entry, or an LR parser's
/// top two.
type Situation = [Option<StackEntry>; 2];

/// The situations since the last word or choice whose lower part is still on the stack. If one recurs, the parser loops.
#[derive(Default)]
struct Watch {
    /// Each situation with the depth of its stack and its step, by ascending depth.
    open: Vec<(Situation, usize, usize)>,
    seen: FxHashSet<Situation>,
}

impl Watch {
    /// Notes a situation, and gives the step at which it was met before.
    fn meet(&mut self, situation: Situation, depth: usize, step: usize) -> Option<usize> {
        self.forget_from(depth + 1);
        if !self.seen.insert(situation) {
            return self.open.iter().find(|open| open.0 == situation).map(|open| open.2);
        }
        self.open.push((situation, depth, step));
        None
    }

    fn forget_from(&mut self, depth: usize) {
        while let Some((situation, ..)) = self.open.pop_if(|open| open.1 >= depth) {
            self.seen.remove(&situation);
        }
    }
}

impl Table {
    /// Parses `words`. At its k-th conflict the parser takes the action whose index is `choices[k]`. It takes the
    /// first action if there is no such choice or no such action.
    pub fn trace(&self, words: &[Text], choices: &[usize], budget: &Budget) -> Result<Trace> {
        let (grammar, automaton) = (self.grammar(), self.automaton());
        let symbols: FxHashMap<&Text, Symbol> =
            grammar.terminals().map(|(symbol, word)| (word, symbol)).collect();
        let predicted = |symbol| StackEntry { symbol, state: None };
        let (mut stacks, mut steps, mut rules) = (Stacks::new(), Vec::new(), Vec::new());
        let mut stack = stacks.push(Stack::default(), automaton.is_none().then(|| predicted(grammar.start)));
        let (mut position, mut choices, mut watch) = (0, choices.iter(), Watch::default());
        let ending = loop {
            let top = stacks.top(stack);
            let row = match automaton {
                Some(_) => Some(Row::State(top.and_then(|top| top.state).unwrap_or(0))),
                None => {
                    top.filter(|top| !self.sets.is_word(top.symbol)).map(|top| Row::Nonterminal(top.symbol))
                }
            };
            // A word that the grammar lacks has no column.
            let lookahead =
                words.get(position).map_or(Some(None), |word| symbols.get(word).map(|&own| Some(own)));
            let cell = row.zip(lookahead).map(|(row, lookahead)| CellId { row, lookahead });
            let actions = match cell {
                Some(cell) => self.cell(cell).actions,
                None if row.is_some() || lookahead != Some(top.map(|top| top.symbol)) => Vec::new(),
                None => vec![if top.is_some() { Action::Match } else { Action::Accept }],
            };
            budget.work(100 + row.map_or(0, |row| self.cell_cost(row)))?;
            budget.hold(200 + 8 * actions.len() as u64)?;
            budget.allow(Limit::Nodes, (rules.len() + position) as u64)?;

            let choice = if actions.len() > 1 { choices.next() } else { None };
            let below = top.and_then(|top| top.state).and_then(|_| stacks.top(stacks.pop(stack, 1)));
            let repeated = match choice {
                Some(_) => {
                    watch.forget_from(0);
                    None
                }
                None => watch.meet([below, top], stack.depth, steps.len()),
            };
            let action = choice.and_then(|&at| actions.get(at)).or(actions.first()).copied();
            let action = action.filter(|_| repeated.is_none());
            let alternatives = if actions.len() > 1 { actions } else { Vec::new() };
            steps.push(TraceStep { position, cell, action, alternatives, stack });

            match (action, repeated) {
                (_, Some(from)) => break Ending::Loops { from },
                (None, _) => {
                    let own = || vec![top.map(|top| top.symbol)];
                    break Ending::Rejected {
                        expected: row.map_or(Ok(own()), |row| self.expected(row, budget))?,
                    };
                }
                (Some(Action::Accept), _) => {
                    let rules = if automaton.is_some() { leftmost(grammar, &rules) } else { rules };
                    break Ending::Accepted(Derivation { grammar: grammar.clone(), rules }.fitting(budget)?);
                }
                (Some(Action::Match), _) => stack = stacks.pop(stack, 1),
                (Some(Action::Shift(state)), _) => {
                    let entry = lookahead.flatten().map(|symbol| StackEntry { symbol, state: Some(state) });
                    stack = stacks.push(stack, entry);
                }
                (Some(Action::Expand(id)), _) => {
                    let body = &grammar.rule(id).body;
                    budget.work(body.len()).and(budget.hold(64 * body.len() as u64))?;
                    stack = stacks.push(stacks.pop(stack, 1), body.iter().rev().copied().map(predicted));
                    rules.push(id);
                }
                (Some(Action::Reduce(id)), _) => {
                    let (symbol, below) =
                        (grammar.rule(id).head, stacks.pop(stack, grammar.rule(id).body.len()));
                    let from = stacks.top(below).and_then(|entry| entry.state).unwrap_or(0);
                    let state = automaton.and_then(|automaton| automaton.goto(from, symbol));
                    stack = stacks.push(below, [StackEntry { symbol, state }]);
                    rules.push(id);
                }
            }
            if matches!(action, Some(Action::Match | Action::Shift(_))) {
                position += 1;
                watch.forget_from(0);
            }
        };
        Ok(Trace { steps, ending, stacks })
    }

    fn expected(&self, row: Row, budget: &Budget) -> Result<Vec<Lookahead>> {
        let mut filled = self.filled(row);
        budget.work(filled.len().saturating_mul(self.cell_cost(row)))?;
        filled.retain(|&lookahead| !self.cell(CellId { row, lookahead }).actions.is_empty());
        Ok(filled)
    }
}

/// For each tree of a forest whose nodes are given in postorder by their numbers of children, those nodes in preorder.
fn preorders(arities: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    // For each node, the first node of its subtree.
    let (mut firsts, mut roots) = (Vec::new(), Vec::new());
    for (node, arity) in arities.enumerate() {
        let first_child = roots.drain(roots.len() - arity..).next();
        firsts.push(first_child.map_or(node, |child| firsts[child]));
        roots.push(node);
    }
    let preorder = |root: usize| {
        let (mut order, mut todo) = (Vec::new(), vec![root]);
        while let Some(node) = todo.pop() {
            order.push(node);
            let mut end = node;
            while end > firsts[node] {
                todo.push(end - 1);
                end = firsts[end - 1];
            }
        }
        order
    };
    roots.into_iter().map(preorder).collect()
}

/// The rules of a derivation in leftmost order, given the order in which they are reduced.
pub(super) fn leftmost(grammar: &Grammar, reduced: &[RuleId]) -> Vec<RuleId> {
    let arity = |&id: &RuleId| grammar.rule(id).body.iter().filter(|&&s| !grammar.is_terminal(s)).count();
    preorders(reduced.iter().map(arity)).into_iter().flatten().map(|at| reduced[at]).collect()
}

impl TraceStep {
    /// The number of entries on the stack.
    pub fn depth(&self) -> usize {
        self.stack.depth
    }
}

impl Trace {
    /// The stack before a step's action, from the bottom up.
    pub fn stack(&self, step: usize) -> Vec<StackEntry> {
        self.stacks.entries(self.steps[step].stack)
    }
}

#[cfg(feature = "workbench")]
impl Table {
    /// What one of this table's traces has built before a step's action. An LL parser has one tree, whose leaves to
    /// the right are still to be expanded or matched. An LR parser has a tree for each entry of its stack.
    pub fn trees(&self, trace: &Trace, step: usize) -> Vec<Tree> {
        let (grammar, taken) = (self.grammar(), &trace.steps[..step]);
        let name = |symbol| grammar.name(symbol).clone();
        let (mut expanded, mut nodes) = (Vec::new(), Vec::new());
        for step in taken {
            match (step.action, step.cell.and_then(|cell| cell.lookahead)) {
                (Some(Action::Expand(id)), _) => expanded.push(id),
                (Some(Action::Shift(_)), Some(word)) => nodes.push((name(word), 0)),
                (Some(Action::Reduce(id)), _) => {
                    let rule = grammar.rule(id);
                    nodes.extend(rule.body.is_empty().then_some((Name::Empty, 0)));
                    nodes.push((name(rule.head), rule.body.len().max(1)));
                }
                _ => {}
            }
        }
        if self.automaton().is_some() {
            let tree =
                |order: Vec<usize>| Tree::from_preorder(order.iter().map(|&at| nodes[at].clone()).collect());
            preorders(nodes.iter().map(|node| node.1)).into_iter().map(tree).collect()
        } else if expanded.is_empty() {
            vec![Tree::from_preorder(vec![(name(grammar.start), 0)])]
        } else {
            vec![Derivation { grammar: grammar.clone(), rules: expanded }.tree()]
        }
    }
}
