//! Inside weights: one strongly connected component at a time, those without a cycle in one pass.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::products::Heads;
use super::system::{Solvable, System, Term};
use super::{Edge, Forest, Item, Label, Products};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph;

/// The part of a forest that some roots use, in the order in which to solve it. It does not depend
/// on the semiring. What the roots do not use is left out, so it may diverge without harm.
pub(super) struct Plan<'a> {
    forest: &'a Forest,
    pub roots: &'a [Item],
    /// The items in the order in which to solve them. Tails come before their heads, except within a component.
    order: Vec<Item>,
    /// The stretches of `order` that are components with a cycle.
    cycles: Vec<Range<usize>>,
    labels: FixedBitSet,
    pub edges: usize,
}

impl<'a> Plan<'a> {
    pub fn new(forest: &'a Forest, roots: &'a [Item], budget: &Budget) -> Result<Self> {
        budget.hold(forest.items() as u64 * 8)?;
        // The search for components can be as deep as there are items.
        budget.scratch(|| budget.hold(forest.items() as u64 * 80))?;
        let (mut order, mut cycles) = (Vec::new(), Vec::new());
        graph::components(
            forest.items(),
            forest.products.iter().flat_map(|products| &products.order).chain(roots).copied(),
            |item| forest.tails(item),
            |items, cyclic| {
                if cyclic {
                    cycles.push(order.len()..order.len() + items.len());
                }
                order.extend_from_slice(items);
            },
        );
        let mut plan = Self { forest, roots, order, cycles, labels: FixedBitSet::new(), edges: 0 };
        // Finding what the roots use through products costs as much as solving. Only a cycle needs it.
        if forest.products.is_some() && plan.is_cyclic() {
            plan.keep(&plan.used(budget)?);
        }
        let stored = plan.order.iter().flat_map(|&item| forest.edges(item));
        let unstored = forest.products.iter().flat_map(Products::labels);
        stored
            .clone()
            .filter_map(Edge::label)
            .chain(unstored)
            .for_each(|label| plan.labels.grow_and_insert(label as usize));
        plan.edges = stored.count();
        budget.work(plan.edges)?;
        plan.edges = plan.edges.saturating_add(forest.products.as_ref().map_or(0, Products::size));
        Ok(plan)
    }

    /// The strongly connected components in order, each paired with whether it has a cycle.
    fn components(&self) -> impl Iterator<Item = (&[Item], bool)> {
        let (mut at, mut cycles) = (0, self.cycles.iter().peekable());
        std::iter::from_fn(move || {
            let cycle = cycles.next_if(|cycle| cycle.start == at);
            let members = self.order.get(cycle.cloned().unwrap_or(at..at + 1))?;
            at += members.len();
            Some((members, cycle.is_some()))
        })
    }

    /// The items that the roots use.
    pub fn used(&self, budget: &Budget) -> Result<FixedBitSet> {
        let mut used = FixedBitSet::with_capacity(self.forest.items());
        used.extend(self.roots.iter().map(|&root| root as usize));
        let mut heads = self.forest.products.as_ref().map(Heads::new);
        for (members, _) in self.components().collect::<Vec<_>>().into_iter().rev() {
            if let Some(heads) = &mut heads {
                members.iter().try_for_each(|&item| heads.mark(item, &mut used, budget))?;
            }
            if members.iter().any(|&item| used[item as usize]) {
                used.extend(
                    members.iter().flat_map(|&item| self.forest.tails(item)).map(|tail| tail as usize),
                );
            }
        }
        Ok(used)
    }

    fn keep(&mut self, used: &FixedBitSet) {
        let (mut order, mut cycles) = (Vec::new(), Vec::new());
        for (members, cyclic) in self.components().filter(|(members, _)| used[members[0] as usize]) {
            cycles.extend(cyclic.then(|| order.len()..order.len() + members.len()));
            order.extend_from_slice(members);
        }
        (self.order, self.cycles) = (order, cycles);
    }

    pub fn is_cyclic(&self) -> bool {
        !self.cycles.is_empty()
    }

    /// The most stored edges in a derivation, in a plan without cycles. Items can be used many times over,
    /// so this may be exponential. An edge that is not stored has words under both tails, so any one
    /// derivation has few such edges.
    pub fn largest_derivation(&self, budget: &Budget) -> Result<u64> {
        budget.scratch(|| budget.hold(4 * self.forest.items() as u64))?;
        let (mut sizes, mut largest) = (vec![0u32; self.forest.items()], 0);
        for &item in &self.order {
            let size = |edge: &Edge| {
                edge.tails().iter().fold(1u32, |size, &tail| size.saturating_add(sizes[tail as usize]))
            };
            sizes[item as usize] = self.forest.edges(item).iter().map(size).max().unwrap_or(0);
            largest = largest.max(sizes[item as usize]);
        }
        Ok(largest.into())
    }

    /// The labels in use.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.labels.ones().map(|label| label as Label)
    }

    /// The weights of the roots.
    pub fn sums<W: Solvable>(&self, read: &dyn Fn(Label) -> Result<W>, budget: &Budget) -> Result<Vec<W>> {
        let solution = budget.scratch(|| self.solve(read, budget))?;
        Ok(self.roots.iter().map(|&root| solution.items[root as usize].clone()).collect())
    }

    pub fn solve<W: Solvable>(
        &self,
        read: &dyn Fn(Label) -> Result<W>,
        budget: &Budget,
    ) -> Result<Solution<W>> {
        budget.hold((self.forest.items() + self.labels.len()) as u64 * size_of::<W>() as u64)?;
        let mut solution = Solution {
            labels: vec![W::zero(); self.labels.len()],
            items: vec![W::zero(); self.forest.items()],
        };
        for label in self.labels() {
            solution.labels[label as usize] = read(label)?;
        }
        let mut heads = self.forest.products.as_ref().map(Heads::new);
        for (members, cyclic) in self.components() {
            match cyclic {
                true => solution.solve_together(self.forest, members, budget)?,
                false => solution.solve_alone(self.forest, members[0], budget)?,
            }
            if !crate::IS_STARTER
                && let Some(heads) = &mut heads
            {
                let Solution { labels, items } = &mut solution;
                members.iter().try_for_each(|&item| heads.spread(item, labels, items, budget))?;
            }
        }
        Ok(solution)
    }
}

/// The weights of the labels and items of a [`Plan`].
pub(super) struct Solution<W> {
    pub labels: Vec<W>,
    pub items: Vec<W>,
}

impl<W: Solvable> Solution<W> {
    /// The weight of an item's edge number `index`, given the weights of its tails.
    #[inline]
    pub fn product<'a>(&'a self, edge: &Edge, index: usize, tails: impl Iterator<Item = &'a W>) -> W {
        let mut factors = edge.label().map(|label| &self.labels[label as usize]).into_iter().chain(tails);
        let product = match (factors.next(), factors.next()) {
            (Some(a), Some(b)) => factors.fold(a.times(b), |product, c| product.times(c)),
            (only, _) => only.map_or_else(W::one, W::clone),
        };
        product.via(index as u32)
    }

    /// Takes the weight that edges which are not stored have added to an item, and leaves zero in its place.
    fn take(&mut self, item: Item) -> W {
        std::mem::replace(&mut self.items[item as usize], W::zero())
    }

    #[inline]
    fn solve_alone(&mut self, forest: &Forest, item: Item, budget: &Budget) -> Result<()> {
        let mut sum = self.take(item);
        for (index, edge) in forest.edges(item).iter().enumerate() {
            sum = sum.plus(&self.product(
                edge,
                index,
                edge.tails().iter().map(|&tail| &self.items[tail as usize]),
            ));
            sum.audit(budget)?;
        }
        budget.work(forest.edges(item).len())?;
        budget.hold(sum.audit(budget)?)?;
        self.items[item as usize] = sum;
        Ok(())
    }

    fn solve_together(&mut self, forest: &Forest, items: &[Item], budget: &Budget) -> Result<()> {
        let weights = budget.scratch(|| W::least_solution(&self.system(forest, items, budget)?, budget))?;
        for (&item, weight) in items.iter().zip(weights) {
            budget.hold(weight.audit(budget)?)?;
            self.items[item as usize] = weight;
        }
        Ok(())
    }

    /// The equations of the component `items`. The weights of items already solved become part of the coefficients.
    fn system(&mut self, forest: &Forest, items: &[Item], budget: &Budget) -> Result<System<W>> {
        /// A method keeps about this many vectors of weights.
        const VECTORS: usize = 6;
        let edges: usize = items.iter().map(|&item| forest.edges(item).len()).sum();
        budget.hold(edges as u64 * size_of::<Term<W>>() as u64)?;
        budget.hold(items.len() as u64 * (24 + VECTORS * size_of::<W>()) as u64)?;
        let variables: FxHashMap<Item, u32> = items.iter().copied().zip(0..).collect();
        let constants = items.iter().map(|&item| self.take(item)).collect();
        let mut system = System { constants, terms: Vec::with_capacity(edges) };
        for (head, &item) in items.iter().enumerate() {
            for (index, edge) in forest.edges(item).iter().enumerate() {
                // Every solved item has a nonzero weight, so the tails that weigh zero are the component's
                // own items.
                let weights = edge.tails().iter().map(|&tail| &self.items[tail as usize]);
                let coefficient = self.product(edge, index, weights.filter(|weight| !weight.is_zero()));
                let unsolved = edge.tails().iter().filter(|&&tail| self.items[tail as usize].is_zero());
                let mut unknowns = unsolved.map(|tail| variables[tail]);
                match unknowns.next() {
                    Some(first) => {
                        if std::mem::needs_drop::<W>() {
                            budget.hold(coefficient.audit(budget)?)?;
                        }
                        system.terms.push(Term {
                            head: head as u32,
                            coefficient,
                            first,
                            second: unknowns.next(),
                        });
                    }
                    None => {
                        system.constants[head] = system.constants[head].plus(&coefficient);
                        system.constants[head].audit(budget)?;
                    }
                }
            }
            budget.work(forest.edges(item).len())?;
        }
        Ok(system)
    }
}
