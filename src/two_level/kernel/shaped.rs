//! The grammar that the kernel parses with. Its symbols are the shared grammar's nodes, each in one shape.
//!
//! No symbol derives the empty string, so a join always makes a longer item than either operand. What has no words is
//! a constant factor of a rule. For a prefix, this grammar's stringsum is the model's prefix weight.

use rustc_hash::FxHashMap;

use super::constants::{Constant, Constants, ONE};
use super::shapes::{Case, Extent, Form, Shape, Shapes, Stretch, index};
use super::shared::{Body, Node, SharedGrammar};
use super::splits::Join;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::Forest;
use crate::graph::Lists;
use crate::model::Symbol as Word;

pub(super) type Symbol = u32;
/// The second operand of [`Join::Close`], whose only item weighs one.
pub(super) const UNIT: Symbol = 0;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Product {
    pub join: Join,
    pub operands: [Symbol; 2],
}

/// A rule by which a symbol has the items of another, times a weight.
#[derive(Clone, Copy)]
pub(super) struct Unary<W> {
    pub head: Symbol,
    pub tail: Symbol,
    pub weight: W,
}

/// A *step* is a sum of products that is worked out once, and added to each of several heads with a weight.
pub(super) struct ShapedGrammar {
    pub shapes: Shapes,
    /// For each node and shape, its symbol, or its constant if it has no words.
    slots: Vec<[u32; 16]>,
    /// For each symbol, whether it has two stretches.
    pub is_pair: Vec<bool>,
    /// The symbol of the whole input.
    pub goal: Option<Symbol>,
    /// The weight of an input of no words.
    pub wordless_goal: Option<Constant>,
    /// The symbols that derive one word, each with that word and whether it must be the last of a prefix.
    pub words: Vec<(Symbol, Word, bool)>,
    pub products: Lists<Product>,
    pub heads: Lists<(Symbol, Constant)>,
    pub unaries: Vec<Unary<Constant>>,
    pub constants: Forest,
}

pub(super) fn has_words(shape: Shape) -> bool {
    shape.iter().any(|stretch| stretch.has_words())
}

struct Shaper {
    slots: Vec<[u32; 16]>,
    is_pair: Vec<bool>,
    constants: Constants,
    todo: Vec<(Node, Shape)>,
}

impl Shaper {
    fn slot(&mut self, (node, shape): (Node, Shape)) -> u32 {
        let slot = &mut self.slots[node as usize][index(shape)];
        if *slot == ABSENT {
            self.todo.push((node, shape));
            *slot = if has_words(shape) { self.is_pair.len() as Symbol } else { self.constants.sum() };
            self.is_pair.extend(has_words(shape).then(|| shape.iter().all(|stretch| stretch.has_words())));
        }
        *slot
    }

    /// The slots of a case's main tail and of its other tail. A missing tail is the constant one.
    fn tails(&mut self, case: &Case) -> [u32; 2] {
        [case.main, 1 - case.main].map(|at| case.tails[at].map_or(ONE, |tail| self.slot(tail)))
    }
}

impl ShapedGrammar {
    pub fn new(grammar: &SharedGrammar, extent: Extent, budget: &Budget) -> Result<Self> {
        budget.hold(100 * grammar.is_open.len() as u64 + 30 * grammar.rules.len() as u64)?;
        let shapes = Shapes::new(grammar, extent);
        let mut shaper = Shaper {
            slots: vec![[ABSENT; 16]; grammar.is_open.len()],
            is_pair: vec![false],
            constants: grammar.constants.clone(),
            todo: Vec::new(),
        };
        let goals = match extent {
            Extent::Whole => [Stretch::Exact, Stretch::Empty],
            Extent::Prefix => [Stretch::Crossing, Stretch::Free],
        };
        let [goal, wordless_goal] = goals.map(|stretch| {
            let (goal, shape) = (grammar.goal?, [stretch, Stretch::Empty]);
            shapes.of(goal).any(|own| own == shape).then(|| shaper.slot((goal, shape)))
        });
        let (mut words, mut products, mut heads, mut unaries) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        // A step is known by its body and shape, or if it closes a gap, by its operand.
        let mut steps = FxHashMap::<(u32, Option<Shape>), u32>::default();
        let mut step = |key| {
            let new = steps.len() as u32;
            let step = *steps.entry(key).or_insert(new);
            (step, step == new)
        };
        while let Some((node, shape)) = shaper.todo.pop() {
            let head = shaper.slot((node, shape));
            for rule in grammar.by_head.of(node).iter().map(|&id| &grammar.rules[id as usize]) {
                let (mut joined, mut bytes) = (None, 0);
                shapes.cases(grammar, rule.body, |case| {
                    if case.shape != shape {
                        return;
                    }
                    let [main, other] = shaper.tails(&case);
                    bytes += if matches!(case.form, Form::Joined(_)) { 16 } else { 120 };
                    match (case.form, grammar.bodies[rule.body as usize]) {
                        (Form::Word, Body::Word(word)) => {
                            words.push((head, word, shape[0] == Stretch::Crossing))
                        }
                        (Form::Constant | Form::Word, _) => {
                            let first = shaper.constants.times(rule.weight, main);
                            shaper.constants.add_term(head, [first, other]);
                        }
                        (Form::Copy, _) => unaries.push(Unary {
                            head,
                            tail: main,
                            weight: shaper.constants.times(rule.weight, other),
                        }),
                        (Form::Joined(join @ Join::Close), _) => {
                            let (step, is_new) = step((main, None));
                            products
                                .extend(is_new.then_some((step, Product { join, operands: [main, UNIT] })));
                            heads.push((step, (head, shaper.constants.times(rule.weight, other))));
                        }
                        (Form::Joined(join), _) => {
                            let (step, is_new) =
                                *joined.get_or_insert_with(|| step((rule.body, Some(shape))));
                            products
                                .extend(is_new.then_some((step, Product { join, operands: [main, other] })));
                        }
                    }
                });
                heads.extend(joined.map(|(step, _)| (step, (head, rule.weight))));
                budget.hold(bytes + 30).and(budget.work(20))?;
            }
        }
        Ok(Self {
            shapes,
            slots: shaper.slots,
            is_pair: shaper.is_pair,
            goal,
            wordless_goal,
            words,
            products: Lists::new(steps.len(), &products),
            heads: Lists::new(steps.len(), &heads),
            unaries,
            constants: shaper.constants.into_forest(),
        })
    }

    /// The symbol or the constant of a node in a shape that some derivation of the goal has.
    pub fn slot(&self, (node, shape): (Node, Shape)) -> u32 {
        self.slots[node as usize][index(shape)]
    }
}
