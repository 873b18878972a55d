//! Derivations best first, from a chart of best weights. Only the items that the search visits get their edges.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Prepared;
use super::inside::Chart;
use super::numbers::{Carried, Tables, checked, declined};
use super::shaped::{ShapedGrammar, has_words};
use super::shapes::{Case, Form, Shape, Stretch};
use super::shared::{Node, SharedGrammar};
use super::splits::{Lengths, Operand};
use crate::budget::Budget;
use crate::chart::Entry;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item, Label, Ranking, Unfolding, Weights};
use crate::graph;
use crate::semiring::{Best, Number, Ranked, Semiring, Weight};

/// A derivation's cost as a whole number, with its number of labels in the low bits. Less is better.
///
/// Whole numbers add up alike in any order. So derivations with the same labels tie exactly, and the search finds
/// again the very weights that the chart holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rank(i128);

const SIZE_BITS: u32 = 40;
/// The units in a weight's binary logarithm.
const UNITS_PER_BIT: f64 = (1u64 << 48) as f64;
/// The units in a cost of one, under `tropical`.
const UNITS_PER_COST: u64 = 1_000_000_000_000;

impl Rank {
    fn size(self) -> u64 {
        (self.0 & ((1 << SIZE_BITS) - 1)) as u64
    }

    fn best(self) -> Best<Self> {
        Best { size: self.size(), ..Best::step(self) }
    }

    /// A label's cost. `None` if it is too large, or if the semiring is exact and the cost is not.
    fn cost(weights: &Weights, label: Label, budget: &Budget) -> Option<i128> {
        let Some(number) = weights.number(label) else { return Some(0) };
        let cost = match weights.semiring {
            Semiring::Tropical => {
                let units = number.to_ratio(budget).ok()?? * RBig::from(UNITS_PER_COST);
                i128::try_from(units.is_int().then(|| units.numerator().clone())?).ok()?
            }
            Semiring::Rational => weights.is_one(label).then_some(0)?,
            _ => (-libm::log2(Some(number.to_f64()).filter(|weight| weight.is_normal())?) * UNITS_PER_BIT)
                .round() as i128,
        };
        (cost.abs() < 1 << 64).then_some(cost)
    }
}

impl Weight for Rank {
    #[inline(always)]
    fn zero() -> Self {
        Self(1 << 124)
    }

    fn one() -> Self {
        Self(0)
    }

    fn top() -> Self {
        Self(-1 << 124)
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0 >= 1 << 120
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Entry for Rank {
    #[inline(always)]
    fn fits(&self) -> bool {
        self.is_zero() | (self.0.abs() < 1 << 112) & (self.size() < 1 << (SIZE_BITS - 4))
    }
}

impl Ranked for Rank {
    fn rank(&self, other: &Self) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl Carried for Rank {
    fn cycle_sum(&self) -> Option<Self> {
        (self.0 >= 0).then(Self::one)
    }
}

impl Tables<Rank> {
    /// Declines weights that whole numbers might put in the wrong order.
    pub fn of_ranks(grammar: &ShapedGrammar, weights: &Weights, budget: &Budget) -> Result<Self> {
        let (forest, mut components) = (&grammar.constants, Vec::new());
        let (mut ranks, mut has_cycle) = (vec![Rank::zero(); forest.items()], false);
        budget.hold(60 * forest.items() as u64)?;
        graph::components(
            forest.items(),
            0..forest.items() as Item,
            |item| forest.tails(item),
            |members, is_cyclic| components.push((smallvec::SmallVec::<[Item; 2]>::from(members), is_cyclic)),
        );
        let (one, mut costs) = (Number::from_real(Weight::one()), FxHashMap::default());
        costs.extend((weights.semiring != Semiring::Tropical).then_some((0, &one)));
        let mut rank = |label| {
            let cost = Rank::cost(weights, label, budget)?;
            let is_alone = weights
                .number(label)
                .filter(|_| weights.semiring != Semiring::Tropical)
                .is_none_or(|number| {
                    let first = *costs.entry(cost).or_insert(number);
                    first == number || first.as_decimal() == number.as_decimal()
                });
            is_alone.then_some(Rank((cost << SIZE_BITS) + 1))
        };
        for (members, is_cyclic) in components {
            has_cycle |= is_cyclic;
            // Unless a cycle improves on itself, each round settles at least one member.
            for round in 0.. {
                let mut has_changed = false;
                for &item in &members {
                    budget.work(forest.edges(item).len())?;
                    for edge in forest.edges(item) {
                        let own = edge.label().map_or(Some(Rank::one()), &mut rank).ok_or_else(declined)?;
                        let whole =
                            edge.tails().iter().fold(own, |rank, &tail| rank.times(&ranks[tail as usize]));
                        if !whole.is_zero() && whole.0 < ranks[item as usize].0 {
                            (ranks[item as usize], has_changed) = (checked(whole, budget)?, true);
                        }
                    }
                }
                match (is_cyclic && has_changed, round > members.len()) {
                    (false, _) => break,
                    (true, true) => return Err(declined()),
                    (true, false) => {}
                }
            }
        }
        let tables = Self::of_constants(grammar, ranks, budget)?;
        // Rounding could hide whether a cycle of 10 and 0.1 improves a weight.
        let is_doubtful = weights.semiring != Semiring::Tropical && weights.may_gain_from(0);
        if is_doubtful && (has_cycle || tables.has_cycle()) { Err(declined()) } else { Ok(tables) }
    }
}

/// A node in a shape, with the lengths and the starts of its stretches. A constant's are all zero.
type Key = ((Node, Shape), Lengths, [usize; 2]);

struct Search {
    shared: Arc<SharedGrammar>,
    prepared: Arc<Prepared>,
    tables: Arc<Tables<Rank>>,
    chart: Chart<Rank>,
    items: IndexSet<Key, FxBuildHasher>,
}

impl Search {
    fn rank(&self, (shaped, lengths, cell): Key) -> Option<Rank> {
        let slot = self.prepared.grammar.slot(shaped);
        if lengths == [0, 0] {
            Some(self.tables.constants[slot as usize])
        } else {
            self.chart.get(slot, lengths, cell).copied()
        }
    }
}

impl Unfolding<Rank> for Search {
    fn edges(&mut self, item: Item, found: &mut dyn FnMut(Best<Rank>)) -> Vec<Edge> {
        let ((node, shape), lengths, cell) = self.items[item as usize];
        let (shared, prepared, mut edges) = (self.shared.clone(), self.prepared.clone(), Vec::new());
        for &id in shared.by_head.of(node) {
            let rule = &shared.rules[id as usize];
            let exists = |&tail: &(Node, Shape)| {
                !has_words(tail.1) || self.chart.has_items(prepared.grammar.slot(tail))
            };
            let mut cases = smallvec::SmallVec::<[Case; 8]>::new();
            prepared.grammar.shapes.cases(&shared, rule.body, |case| {
                cases.extend(
                    Some(case).filter(|case| case.shape == shape && case.tails.iter().flatten().all(exists)),
                )
            });
            let mut add = |Case { tails, main, .. }: &Case, operands: [Operand; 2]| {
                let keys = [0, 1].map(|at| {
                    let operand = operands[usize::from(at != *main)];
                    let cell = if operand.lengths == [0, 0] { [0, 0] } else { operand.cell(cell) };
                    tails[at].map(|tail| (tail, operand.lengths, cell))
                });
                let ranks = keys.map(|key| key.map(|key| self.rank(key)));
                if ranks.iter().flatten().any(Option::is_none) {
                    return;
                }
                let items = keys.into_iter().flatten().zip(ranks.into_iter().flatten().flatten()).map(
                    |(key, rank)| {
                        let (item, is_new) = self.items.insert_full(key);
                        is_new.then(|| found(rank.best()));
                        item as Item
                    },
                );
                edges.push(Edge::new(
                    rule.edge.map(|_| id),
                    &items.collect::<smallvec::SmallVec<[Item; 2]>>(),
                ));
            };
            for case in &cases {
                match case.form {
                    Form::Joined(join) => join.splits(lengths, |operands| add(case, operands)),
                    Form::Constant | Form::Word | Form::Copy => {
                        add(case, [lengths, [0, 0]].map(Operand::aligned))
                    }
                }
            }
        }
        edges
    }
}

/// The derivations of one string, best first.
pub(crate) struct KernelRanking {
    shared: Arc<SharedGrammar>,
    /// `None` if there is no derivation.
    ranking: Option<Ranking>,
}

impl KernelRanking {
    pub(super) fn new(
        shared: Arc<SharedGrammar>,
        prepared: Arc<Prepared>,
        tables: Arc<Tables<Rank>>,
        chart: Chart<Rank>,
    ) -> Self {
        let (grammar, words) = (&prepared.grammar, chart.words);
        let (slot, stretch) =
            if words == 0 { (grammar.wordless_goal, Stretch::Empty) } else { (grammar.goal, Stretch::Exact) };
        let goal = slot.and(shared.goal).map(|goal| ((goal, [stretch, Stretch::Empty]), [words, 0], [0, 0]));
        let labels = shared.rules.iter().map(|rule| tables.constants[rule.weight as usize].best()).collect();
        let search =
            Search { shared: shared.clone(), prepared, tables, chart, items: IndexSet::from_iter(goal) };
        let best = goal.and_then(|goal| search.rank(goal));
        Self { shared, ranking: best.map(|best| Ranking::unfolding(best.best(), labels, Box::new(search))) }
    }

    /// The labels, in preorder, of the derivation with this rank.
    pub fn get(&mut self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        let Some(ranking) = &mut self.ranking else { return Ok(None) };
        Ok(ranking.get(&Forest::new(0, &[]), rank, budget)?.map(|rules| self.shared.labels(&rules)))
    }
}
