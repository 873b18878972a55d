//! A model as a grammar in which equal subtrees are one node.
//!
//! It is made from the allsum's chart, which has the pop computations without positions. An item with several edges
//! becomes a node with a rule for each. An item with one edge is written out where it is used, and its labels move up
//! to that rule's weight. What is left of it has no labels, so it is shared by every tree that has the same shape.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::constants::{Constant, Constants, ONE};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Item, Label};
use crate::graph::{self, Lists};
use crate::intersect::Input;
use crate::language::GapSide;
use crate::model::Symbol;
use crate::two_level::{Program, Store, TwoLevelChart};

/// The most edges that are written out in place of one item. Without a limit, a rule could double at each level.
const LONGEST: u32 = 200;

/// A node derives a string, or if it is *open*, two strings with a gap between them.
pub(super) type Node = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Body {
    Word(Symbol),
    Empty,
    /// A gap with nothing round it.
    Gap,
    Same(Node),
    /// A gap on one side of a node that is not open.
    Beside(GapSide, Node),
    /// The second node in the gap of the first, or after the first if that has no gap.
    Then(Node, Node),
}

impl Body {
    pub fn nodes(self) -> [Option<Node>; 2] {
        match self {
            Self::Word(_) | Self::Empty | Self::Gap => [None, None],
            Self::Same(node) | Self::Beside(_, node) => [Some(node), None],
            Self::Then(first, second) => [Some(first), Some(second)],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    pub head: Node,
    /// The rule's position in [`SharedGrammar::bodies`].
    pub body: u32,
    pub weight: Constant,
    /// The position of the edge that the rule stands for, among those of its head's item. A shared node has no item.
    pub edge: Option<u32>,
}

pub(super) struct SharedGrammar {
    chart: TwoLevelChart,
    /// For each item, whether it is written out where it is used.
    is_inlined: Vec<bool>,
    pub goal: Option<Node>,
    pub is_open: Vec<bool>,
    pub bodies: IndexSet<Body, FxBuildHasher>,
    pub rules: Vec<Rule>,
    pub by_head: Lists<u32>,
    pub constants: Constants,
}

struct Sharer<'a> {
    program: &'a Program,
    chart: &'a TwoLevelChart,
    is_inlined: Vec<bool>,
    /// For each item that is inlined, the product of its labels.
    weights: Vec<Constant>,
    /// The node of each item that has one.
    nodes: Vec<Option<Node>>,
    shared: FxHashMap<Body, Node>,
    /// For each node, its only body if it is shared.
    only: Vec<Option<Body>>,
    is_open: Vec<bool>,
    bodies: IndexSet<Body, FxBuildHasher>,
    rules: Vec<Rule>,
    constants: Constants,
}

impl Sharer<'_> {
    fn add_node(&mut self, is_open: bool, only: Option<Body>) -> Node {
        self.is_open.push(is_open);
        self.only.push(only);
        self.only.len() as Node - 1
    }

    fn add_rule(&mut self, head: Node, body: Body, weight: Constant, edge: Option<u32>) {
        let body = self.bodies.insert_full(body).0 as u32;
        self.rules.push(Rule { head, body, weight, edge });
    }

    /// The shared node that derives `body`.
    fn node(&mut self, body: Body) -> Node {
        let is_open = match body {
            Body::Same(node) => return node,
            Body::Word(_) | Body::Empty => false,
            Body::Gap | Body::Beside(..) => true,
            Body::Then(_, second) => self.is_open[second as usize],
        };
        self.shared.get(&body).copied().unwrap_or_else(|| {
            let node = self.add_node(is_open, Some(body));
            self.shared.insert(body, node);
            self.add_rule(node, body, ONE, None);
            node
        })
    }

    /// [`Body::Then`], or a simpler body that has the same nodes with a choice in the same order.
    fn then(&self, first: Node, second: Node) -> Body {
        let is_empty = self.only[second as usize] == Some(Body::Empty);
        match self.only[first as usize] {
            Some(Body::Beside(_, inner)) if is_empty => Body::Same(inner),
            Some(Body::Beside(GapSide::After, inner)) if !self.is_open[second as usize] => {
                Body::Then(inner, second)
            }
            _ if is_empty && !self.is_open[first as usize] => Body::Same(first),
            _ => Body::Then(first, second),
        }
    }

    /// The body of an edge that joins no two items and does not just pass one on.
    fn simple_body(&mut self, item: Item, edge: &Edge) -> Option<Body> {
        match (edge.tails(), self.chart.gap_side(self.program, item, edge)) {
            ([], None) => Some(self.chart.word(item).map_or(Body::Empty, Body::Word)),
            ([], Some(_)) => Some(Body::Gap),
            (&[tail], Some(side)) => {
                let node = self.nodes[tail as usize].unwrap_or_else(|| {
                    let body = self.body(tail, &self.chart.forest.edges(tail)[0]);
                    self.node(body)
                });
                self.nodes[tail as usize] = Some(node);
                Some(Body::Beside(side, node))
            }
            _ => None,
        }
    }

    /// An edge with its inlined tails written out. It is folded from the right, so that each node is a whole subtree.
    fn body(&mut self, item: Item, edge: &Edge) -> Body {
        let (mut todo, mut rest) = (vec![(item, Some(edge))], Body::Gap);
        while let Some((item, edge)) = todo.pop() {
            let node = match edge.map(|edge| (edge, self.simple_body(item, edge))) {
                None => self.nodes[item as usize].unwrap_or_default(),
                Some((_, Some(Body::Gap))) => continue,
                Some((_, Some(body))) => self.node(body),
                Some((edge, None)) => {
                    let only = |tail: Item| self.chart.forest.edges(tail).first();
                    let tails = edge.tails().iter();
                    todo.extend(
                        tails.map(|&tail| (tail, only(tail).filter(|_| self.is_inlined[tail as usize]))),
                    );
                    continue;
                }
            };
            rest = match rest {
                Body::Gap => Body::Same(node),
                rest => {
                    let second = self.node(rest);
                    self.then(node, second)
                }
            };
        }
        if rest == Body::Gap { Body::Same(self.node(rest)) } else { rest }
    }

    fn weight(&mut self, edge: &Edge) -> Constant {
        let own = edge.label().map_or(ONE, |label| self.constants.label(label));
        edge.tails()
            .iter()
            .fold(own, |product, &tail| self.constants.times(product, self.weights[tail as usize]))
    }
}

impl SharedGrammar {
    pub fn new(program: &Program, budget: &Budget) -> Result<Self> {
        let chart = TwoLevelChart::new(program, Input::anything(&program.index), Store::Edges, budget)?;
        let (forest, items) = (&chart.forest, chart.forest.items());
        budget.hold(100 * items as u64 + 60 * forest.size() as u64).and(budget.work(10 * forest.size()))?;
        let mut sharer = Sharer {
            program,
            chart: &chart,
            is_inlined: vec![false; items],
            weights: vec![ONE; items],
            nodes: vec![None; items],
            shared: FxHashMap::default(),
            only: Vec::new(),
            is_open: Vec::new(),
            bodies: IndexSet::default(),
            rules: Vec::new(),
            constants: Constants::default(),
        };
        // Every cycle has an item with several edges, so the other items have an order with tails first.
        let has_one_edge = |item: Item| forest.edges(item).len() == 1;
        let (mut lengths, mut kept) = (vec![1; items], Vec::new());
        graph::components(
            items,
            chart.goal.into_iter().flat_map(|goal| forest.below(goal)),
            |item| forest.tails(item).take(if has_one_edge(item) { 2 } else { 0 }),
            |members, _| {
                let (item, at) = (members[0], members[0] as usize);
                let length = forest.tails(item).take(2).fold(1, |sum, tail| sum + lengths[tail as usize]);
                if has_one_edge(item) && length <= LONGEST && chart.goal != Some(item) {
                    (lengths[at], sharer.is_inlined[at]) = (length, true);
                    sharer.weights[at] = sharer.weight(&forest.edges(item)[0]);
                } else {
                    let is_open = chart.pop(program, item).is_some_and(|(_, [_, bottom])| bottom.is_some());
                    let node = sharer.add_node(is_open, None);
                    sharer.nodes[at] = Some(node);
                    kept.push((item, node));
                }
            },
        );
        for (item, head) in kept {
            for (edge, position) in forest.edges(item).iter().zip(0..) {
                let known = sharer.rules.len();
                let (body, weight) = (sharer.body(item, edge), sharer.weight(edge));
                sharer.add_rule(head, body, weight, Some(position));
                budget.hold(80 * (sharer.rules.len() - known - 1) as u64)?;
            }
        }
        let Sharer { is_inlined, nodes, is_open, bodies, rules, constants, .. } = sharer;
        let by_head = Lists::collect(is_open.len(), rules.iter().zip(0..).map(|(rule, id)| (rule.head, id)));
        let goal = chart.goal.and_then(|goal| nodes[goal as usize]);
        Ok(Self { chart, is_inlined, goal, is_open, bodies, rules, by_head, constants })
    }

    /// The labels of a derivation in preorder, given those of its `rules` that stand for an edge, in preorder too.
    pub fn labels(&self, rules: &[u32]) -> Vec<Label> {
        let mut choices = rules.iter().filter_map(|&id| self.rules[id as usize].edge);
        let (mut labels, mut todo) = (Vec::new(), Vec::from_iter(self.chart.goal));
        while let Some(item) = todo.pop() {
            let position = if self.is_inlined[item as usize] { 0 } else { choices.next().unwrap_or(0) };
            let edge = &self.chart.forest.edges(item)[position as usize];
            labels.extend(edge.label());
            todo.extend(edge.tails().iter().rev());
        }
        labels
    }
}
