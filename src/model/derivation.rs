//! A derivation, kept as its rules in leftmost order.
//!
//! That is a flat list, so a tree of any depth is built, compared and dropped without recursion.

use std::fmt;

use super::{Grammar, Name, Rule, RuleId, Tree};
use crate::budget::Budget;
use crate::error::Result;

/// A derivation in a [`Grammar`]. It displays as a bracketed tree, such as `(S (A a) (B ε))`, and
/// [`to_tree`](Self::to_tree) gives that tree as data.
#[derive(Clone)]
pub struct Derivation {
    pub(crate) grammar: Grammar,
    /// The rules in leftmost order. A *step* is an index into this list, and the rules of a step's subtree
    /// follow it without a break.
    pub(crate) rules: Vec<RuleId>,
}

impl Derivation {
    /// Its rules in leftmost order, each as its position in the grammar's text, counted from 1.
    pub fn rules(&self) -> impl Iterator<Item = usize> {
        self.rules.iter().map(|&id| self.grammar.rule(id).position as usize)
    }

    /// The string that it derives.
    pub fn words(&self) -> Vec<String> {
        self.tree().nodes.iter().filter_map(|node| node.name.word()).map(|word| word.to_string()).collect()
    }

    /// Refuses the derivation if its text would not fit in memory, as happens when a long name occurs very often.
    pub(crate) fn fitting(self, budget: &Budget) -> Result<Self> {
        fn bytes(name: &Name) -> usize {
            match name {
                Name::Word(text) | Name::Plain(text) | Name::Added(text) => text.len(),
                Name::Frozen(name) => bytes(name),
                Name::Slashed(goal, missing) | Name::Backslashed(goal, missing) => {
                    bytes(goal) + bytes(missing)
                }
                Name::Triple(from, name, to) => from.len() + bytes(name) + to.len(),
                Name::Empty => 0,
            }
        }
        let names = self.rules.iter().flat_map(|&id| &self.grammar.rule(id).body);
        budget.allow_text(names.map(|&symbol| bytes(self.grammar.name(symbol)) as u64).sum()).map(|()| self)
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn rule(&self, step: usize) -> &Rule {
        self.grammar.rule(self.rules[step])
    }

    /// A function from a step to the steps that rewrite the nonterminals of its rule, left to right.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn children(&self) -> impl Fn(usize) -> Vec<usize> {
        let arity =
            |step: usize| self.rule(step).body.iter().filter(|&&s| !self.grammar.is_terminal(s)).count();
        let mut ends = vec![0; self.rules.len()];
        for step in (0..ends.len()).rev() {
            ends[step] = (0..arity(step)).fold(step + 1, |child, _| ends[child]);
        }
        move |step| {
            (0..arity(step)).scan(step + 1, |next, _| Some(std::mem::replace(next, ends[*next]))).collect()
        }
    }

    /// For each word, how many symbols a top-down parser has on its stack when that word is on top.
    #[cfg(feature = "workbench")]
    pub fn stack_depths(&self) -> Vec<usize> {
        let (tree, mut depth) = (self.tree(), 1);
        let mut depths = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            depths.extend(node.name.word().map(|_| depth));
            depth = depth + tree.children(index).count() - 1;
        }
        depths
    }

    /// The derivation's mirror image in `grammar`, which must be its own grammar mirrored. Also returns, for each
    /// new step, the old step that it came from.
    pub(crate) fn mirrored(&self, grammar: &Grammar) -> (Derivation, Vec<usize>) {
        let (children, mut order, mut stack) = (self.children(), Vec::new(), vec![0]);
        while let Some(step) = stack.pop() {
            order.push(step);
            stack.extend(children(step));
        }
        (
            Derivation {
                grammar: grammar.clone(),
                rules: order.iter().map(|&step| self.rules[step]).collect(),
            },
            order,
        )
    }

    /// The derivation as a tree, whose inner nodes in preorder are the derivation's steps.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn tree(&self) -> Tree {
        let mut nodes = Vec::new();
        let mut steps = self.rules.iter().map(|&id| self.grammar.rule(id));
        let mut pending: Vec<_> = steps.clone().take(1).map(|rule| rule.head).collect();
        while let Some(symbol) = pending.pop() {
            let name = self.grammar.name(symbol).clone();
            match if name.word().is_some() { None } else { steps.next() } {
                None => nodes.push((name, 0)),
                Some(rule) if rule.body.is_empty() => nodes.extend([(name, 1), (Name::Empty, 0)]),
                Some(rule) => {
                    nodes.push((name, rule.body.len()));
                    pending.extend(rule.body.iter().rev());
                }
            }
        }
        Tree::from_preorder(nodes)
    }
}

/// Equal derivations use the same rules of the same grammar, or of clones of it.
impl PartialEq for Derivation {
    fn eq(&self, other: &Self) -> bool {
        self.grammar.is(&other.grammar) && self.rules == other.rules
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tree().fmt(f)
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
