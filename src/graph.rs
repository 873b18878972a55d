//! Walks over graphs whose nodes are numbers and whose edges are given by a function.
//!
//! Forests have millions of edges and paths thousands long, so nothing here copies the graph or
//! recurses.

use fixedbitset::FixedBitSet;

/// The nodes that can be reached from `roots`, those included.
pub(crate) fn reachable<I: IntoIterator<Item = u32>>(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
) -> FixedBitSet {
    let mut seen = FixedBitSet::with_capacity(nodes);
    let mut todo: Vec<u32> = roots.into_iter().filter(|&root| !seen.put(root as usize)).collect();
    while let Some(node) = todo.pop() {
        todo.extend(successors(node).into_iter().filter(|&next| !seen.put(next as usize)));
    }
    seen
}

/// Tarjan's algorithm. Calls `found(nodes, has_cycle)` on each strongly connected component that
/// `roots` reach, after all the components that it reaches.
pub(crate) fn components<I: Iterator<Item = u32>>(
    nodes: usize,
    roots: impl IntoIterator<Item = u32>,
    successors: impl Fn(u32) -> I,
    mut found: impl FnMut(&[u32], bool),
) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    struct Visit<I> {
        node: u32,
        rest: I,
        /// The lowest position on the stack that this node is known to reach.
        low: u32,
        loops: bool,
    }
    // Each node's position on the stack, counted from 1.
    let mut position = vec![UNSEEN; nodes];
    let mut stack = Vec::new();
    let mut visits: Vec<Visit<I>> = Vec::new();
    for root in roots {
        let mut enter = (position[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = enter.take() {
                stack.push(node);
                position[node as usize] = stack.len() as u32;
                visits.push(Visit { node, rest: successors(node), low: stack.len() as u32, loops: false });
            }
            let Some(visit) = visits.last_mut() else { break };
            enter = visit.rest.find(|&next| {
                let at = position[next as usize];
                if at != UNSEEN {
                    visit.low = visit.low.min(at);
                    visit.loops |= next == visit.node;
                }
                at == UNSEEN
            });
            if enter.is_some() {
                continue;
            }
            let Visit { node, low, loops, .. } = *visit;
            visits.pop();
            if low == position[node as usize] {
                let members = &mut stack[low as usize - 1..];
                members.reverse();
                members.iter().for_each(|&member| position[member as usize] = DONE);
                found(members, loops || members.len() > 1);
                stack.truncate(low as usize - 1);
            } else if let Some(caller) = visits.last_mut() {
                caller.low = caller.low.min(low);
            }
        }
    }
}

/// The nodes of the graph where each key's list holds its successors. Each comes after its successors, except for
/// those that close a cycle.
pub(crate) fn postorder(graph: &Lists<u32>) -> Vec<u32> {
    let (mut seen, mut order, mut path) = (FixedBitSet::with_capacity(graph.keys()), Vec::new(), Vec::new());
    for root in 0..graph.keys() as u32 {
        path.extend((!seen.put(root as usize)).then(|| (root, graph.of(root).iter())));
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&next| !seen.put(next as usize)) {
                Some(&next) => path.push((next, graph.of(next).iter())),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

/// Lists of values by key, stored flat.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Groups `pairs` by their key, which is below `keys`. Each list keeps the order given.
    pub fn new(keys: usize, pairs: &[(u32, T)]) -> Self {
        Self::grouped(keys, pairs.iter().copied())
    }

    /// Groups pairs as [`Self::new`] does, from an iterator that can be read twice, so that they need not
    /// be stored.
    pub fn grouped(keys: usize, pairs: impl DoubleEndedIterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; keys + 1];
        pairs.clone().for_each(|(key, _)| starts[key as usize] += 1);
        (1..=keys).for_each(|key| starts[key] += starts[key - 1]);
        let first = pairs.clone().next();
        let mut values = first.map_or_else(Vec::new, |(_, filler)| vec![filler; starts[keys] as usize]);
        pairs.rev().for_each(|(key, value)| {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        });
        Self { starts, values }
    }

    pub fn collect(keys: usize, pairs: impl IntoIterator<Item = (u32, T)>) -> Self {
        Self::new(keys, &pairs.into_iter().collect::<Vec<_>>())
    }

    /// These lists, then those of `more` under the next keys.
    pub fn followed_by(&self, more: &Self) -> Self {
        let shifted = more.starts[1..].iter().map(|start| start + self.values.len() as u32);
        Self {
            starts: self.starts.iter().copied().chain(shifted).collect(),
            values: [&self.values[..], &more.values].concat(),
        }
    }

    pub fn keys(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[inline(always)]
    pub fn of(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}

impl Lists<u32> {
    /// Removes the repeats from each list. The lists must form a graph: every value is also a key.
    pub fn without_repeats(mut self) -> Self {
        let (mut seen_from, mut kept) = (vec![usize::MAX; self.keys()], 0);
        for key in 0..self.keys() {
            for at in std::mem::replace(&mut self.starts[key], kept)..self.starts[key + 1] {
                let next = self.values[at as usize];
                self.values[kept as usize] = next;
                kept += u32::from(std::mem::replace(&mut seen_from[next as usize], key) != key);
            }
        }
        self.starts[seen_from.len()] = kept;
        self.values.truncate(kept as usize);
        self
    }

    /// The nodes that `roots` reach, in the graph where each key's list holds its successors.
    pub fn reachable(&self, roots: impl IntoIterator<Item = u32>) -> FixedBitSet {
        reachable(self.keys(), roots, |node| self.of(node).iter().copied())
    }

    /// The strongly connected components that have a cycle, in the graph where each key's list holds its
    /// successors. Each component is sorted, and they come in the order of their first nodes.
    pub fn cyclic_components(&self) -> Vec<Vec<u32>> {
        let mut members: indexmap::IndexMap<u32, Vec<u32>, rustc_hash::FxBuildHasher> = Default::default();
        for (cycle, node) in self.cycles().into_iter().zip(0..) {
            cycle.into_iter().for_each(|cycle| members.entry(cycle).or_default().push(node));
        }
        members.into_values().collect()
    }

    /// For each node on a cycle, a number that identifies its strongly connected component. Each key's list
    /// is read as that node's successors.
    pub fn cycles(&self) -> Vec<Option<u32>> {
        let mut numbers = vec![None; self.keys()];
        components(
            self.keys(),
            0..self.keys() as u32,
            |node| self.of(node).iter().copied(),
            |members, cyclic| {
                members.iter().for_each(|&node| numbers[node as usize] = cyclic.then_some(members[0]));
            },
        );
        numbers
    }
}
