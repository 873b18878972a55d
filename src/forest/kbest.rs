//! Derivations best first, each found only when asked for (Huang and Chiang 2005, Algorithm 3).
//!
//! It works on cyclic forests: the successors of a derivation need only the successors of its own
//! subderivations, which are strictly smaller. Ties go to the smaller derivation, then the earlier edge.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::products::UNSTORED;
use super::solve::{Plan, Solution};
use super::{Edge, Forest, Item, Label};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::semiring::{Best, Ranked, Weight};

/// The derivations of one item, best first.
pub struct Ranking(Item, Box<dyn Enumerate + Send + Sync>);

impl Ranking {
    /// Ranks the derivations of the first root of `plan`. `read` gives each label's weight.
    pub(super) fn new<W: Ranked + Send + Sync + 'static>(
        plan: &Plan,
        read: &dyn Fn(Label) -> Result<W>,
        budget: &Budget,
    ) -> Result<Self> {
        let best = plan.solve(&|label| read(label).map(Best::step), budget)?;
        Ok(Self(plan.roots[0], Box::new(Lazy::new(best, None))))
    }

    /// Ranks the derivations of item 0 of a forest that is not stored, given the weight of the `best` one. The
    /// forest that [`Self::get`] is given is then not read.
    pub(crate) fn unfolding<W: Ranked + Send + Sync + 'static>(
        best: Best<W>,
        labels: Vec<Best<W>>,
        forest: Box<dyn Unfolding<W>>,
    ) -> Self {
        Self(
            0,
            Box::new(Lazy::new(
                Solution { labels, items: vec![Best { edge: UNSTORED, ..best }] },
                Some(forest),
            )),
        )
    }

    /// The labels, in preorder, of the derivation with this rank, counted from 0. `forest` must be
    /// the one that was ranked.
    pub fn get(&mut self, forest: &Forest, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        self.get_of(forest, self.0, rank, budget)
    }

    /// Like [`Self::get`], for any root of the plan.
    pub(super) fn get_of(
        &mut self,
        forest: &Forest,
        root: Item,
        rank: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Label>>> {
        self.1.get(forest, root, rank, budget)
    }
}

/// A forest whose items are numbered as a search meets them, and whose best weights are already known.
pub(crate) trait Unfolding<W>: Send + Sync {
    /// An item's edges. It calls `found` with the best weight of each item that they are the first to have.
    fn edges(&mut self, item: Item, found: &mut dyn FnMut(Best<W>)) -> Vec<Edge>;
}

trait Enumerate {
    fn get(
        &mut self,
        forest: &Forest,
        root: Item,
        rank: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Label>>>;
}

/// A derivation: its last edge, and the rank of the subderivation at each tail.
#[derive(Clone)]
struct Candidate<W> {
    score: Best<W>,
    ranks: [usize; 2],
}

impl<W: Ranked> Ord for Candidate<W> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.score
            .rank(&other.score)
            .then((other.score.edge, other.ranks).cmp(&(self.score.edge, self.ranks)))
    }
}

impl<W: Ranked> PartialOrd for Candidate<W> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<W: Ranked> PartialEq for Candidate<W> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<W: Ranked> Eq for Candidate<W> {}

/// The search at an item whose second derivation has been asked for.
struct Queue<W> {
    /// The item's derivations found so far, from rank 1 on.
    found: Vec<Candidate<W>>,
    waiting: BinaryHeap<Candidate<W>>,
    exhausted: bool,
}

/// The state of the search: every item's best derivation, and a queue for each item that has been asked for more.
struct Lazy<W> {
    best: Solution<Best<W>>,
    queues: FxHashMap<Item, Queue<W>>,
    /// All the edges of the items visited so far, where the forest does not store them.
    opened: FxHashMap<Item, Vec<Edge>>,
    unfolding: Option<Box<dyn Unfolding<W>>>,
}

impl<W: Ranked> Lazy<W> {
    fn new(best: Solution<Best<W>>, unfolding: Option<Box<dyn Unfolding<W>>>) -> Self {
        Self { best, queues: FxHashMap::default(), opened: FxHashMap::default(), unfolding }
    }

    /// The number of an item's derivations found so far, and whether it has no others.
    fn progress(&self, item: Item) -> (usize, bool) {
        self.queues.get(&item).map_or((1, false), |queue| (1 + queue.found.len(), queue.exhausted))
    }

    fn derivation(&self, item: Item, rank: usize) -> (&Best<W>, [usize; 2]) {
        match rank.checked_sub(1).map(|index| &self.queues[&item].found[index]) {
            Some(candidate) => (&candidate.score, candidate.ranks),
            None => (&self.best.items[item as usize], [0, 0]),
        }
    }

    fn edges<'a>(&'a self, forest: &'a Forest, item: Item) -> &'a [Edge] {
        self.opened.get(&item).map_or_else(|| forest.edges(item), Vec::as_slice)
    }

    /// Lists an item's edges, including those that the forest does not store. If its best derivation uses
    /// an edge that is not stored, finds out which one.
    fn open(&mut self, forest: &Forest, item: Item, budget: &Budget) -> Result<()> {
        if forest.products.is_none() && self.unfolding.is_none() || self.opened.contains_key(&item) {
            return Ok(());
        }
        let (before, items) = (self.best.items.len(), &mut self.best.items);
        let (edges, stored) = match &mut self.unfolding {
            Some(source) => (source.edges(item, &mut |best| items.push(Best { edge: UNSTORED, ..best })), 0),
            None => (forest.all_edges(item).into_owned(), forest.edges(item).len()),
        };
        let (unstored, bytes) =
            (stored..edges.len(), 64 + size_of_val(&edges[..]) + 200 * (items.len() - before));
        budget.hold(bytes as u64).and(budget.work(20 * edges.len()))?;
        self.opened.insert(item, edges);
        if self.best.items[item as usize].edge == UNSTORED
            && let Some(best) = unstored.map(|index| self.candidate(forest, item, index, [0, 0])).max()
        {
            self.best.items[item as usize].edge = best.score.edge;
        }
        Ok(())
    }

    fn candidate(&self, forest: &Forest, item: Item, index: usize, ranks: [usize; 2]) -> Candidate<W> {
        let edge = &self.edges(forest, item)[index];
        let tails = edge.tails().iter().zip(ranks).map(|(&tail, rank)| self.derivation(tail, rank).0);
        Candidate { score: self.best.product(edge, index, tails), ranks }
    }

    /// Finds the root's next derivation, or that there is none.
    fn advance(&mut self, forest: &Forest, root: Item, budget: &Budget) -> Result<()> {
        let mut stack = vec![root];
        while let Some(&item) = stack.last() {
            self.open(forest, item, budget)?;
            let (last, ranks) = self.derivation(item, self.progress(item).0 - 1);
            check(last, budget)?;
            let index = last.edge as usize;
            let tails = self.edges(forest, item)[index].tails();
            // The first rank moves only while the second is 0, so each pair of ranks is reached once.
            let movable = || (0..tails.len()).filter(|&side| side == 1 || ranks[1] == 0);
            if let Some(side) = movable().find(|&side| self.progress(tails[side]) == (ranks[side] + 1, false))
            {
                stack.push(tails[side]);
                continue;
            }
            let mut fresh = Vec::new();
            for side in movable().filter(|&side| self.progress(tails[side]).0 > ranks[side] + 1) {
                let mut next = ranks;
                next[side] += 1;
                fresh.push(self.candidate(forest, item, index, next));
            }
            if !self.queues.contains_key(&item) {
                let others = (0..self.edges(forest, item).len()).filter(|&other| other != index);
                fresh.extend(others.map(|other| self.candidate(forest, item, other, [0, 0])));
            }
            budget.work(1 + fresh.len())?;
            for candidate in &fresh {
                budget.hold(candidate.score.audit(budget)? + 2 * size_of::<Candidate<W>>() as u64)?;
            }
            let empty = || Queue { found: Vec::new(), waiting: BinaryHeap::new(), exhausted: false };
            let queue = self.queues.entry(item).or_insert_with(empty);
            queue.waiting.extend(fresh);
            match queue.waiting.pop() {
                Some(next) => queue.found.push(next),
                None => queue.exhausted = true,
            }
            stack.pop();
        }
        Ok(())
    }
}

/// Fails if no derivation attains this best weight, or if the derivation is over the limit on nodes.
fn check<W>(derivation: &Best<W>, budget: &Budget) -> Result<()> {
    if !derivation.attained {
        return Err(Error::NoAnswer(
            "there is no best derivation: a cycle improves the weight each time round; \
             the semiring `boolean` lists the derivations smallest first"
                .into(),
        ));
    }
    budget.allow(Limit::Nodes, derivation.size)
}

impl<W: Ranked> Enumerate for Lazy<W> {
    fn get(
        &mut self,
        forest: &Forest,
        root: Item,
        rank: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Label>>> {
        while self.progress(root).0 <= rank {
            if self.progress(root).1 {
                return Ok(None);
            }
            self.advance(forest, root, budget)?;
        }
        check(self.derivation(root, rank).0, budget)?;
        let (mut labels, mut stack) = (Vec::new(), vec![(root, rank)]);
        while let Some((item, rank)) = stack.pop() {
            self.open(forest, item, budget)?;
            let (score, ranks) = self.derivation(item, rank);
            let edge = &self.edges(forest, item)[score.edge as usize];
            labels.extend(edge.label());
            budget.allow(Limit::Nodes, labels.len() as u64)?;
            stack.extend(edge.tails().iter().copied().zip(ranks).rev());
        }
        budget.work(labels.len())?;
        Ok(Some(labels))
    }
}
