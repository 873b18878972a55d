//! What a grammar can go on with after each prefix of a rule, summed once for all strings.
//!
//! Whatever follows the next symbol in a rule may derive anything, so it counts with its allsum. The first symbols
//! of rules are the *left corners*, whose cycles are summed here too (Stolcke 1995; Nowak and Cotterell 2023).

use std::ops::Range;

use super::rules::Node;
use super::shape::Shape;
use super::summed::Summed;
use crate::budget::Budget;
use crate::forest::Weights;
use crate::graph::{self, Lists};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::model::Symbol;

/// An allsum can be a factor many times over, so its error must be far below a prefix weight's.
const ALLSUM_TOLERANCE: f64 = 1e-12;
/// The most symbols in a cycle of left corners. Summing one costs the cube of that number, and each word the square.
const LARGEST_CYCLE: usize = 600;

/// Nonterminals that are all left corners of each other.
pub(super) struct Component<W> {
    pub members: Vec<Symbol>,
    /// For each pair of members, the sum over the chains of left corners from one down to the other. It is empty if
    /// there is no cycle.
    pub closure: Vec<W>,
}

pub(super) struct Continuations<W> {
    /// The total weight of the strings that have a word.
    pub allsum: W,
    /// Symbols with their weights. The other fields have ranges of this list.
    entries: Vec<(Symbol, W)>,
    /// For each prefix, the heads of the rules that go on after it, each with the symbols that come next.
    heads: Lists<(Symbol, [u32; 2])>,
    /// For each nonterminal, its left corners that are nonterminals. For each word, the heads that it is one of.
    corners: Vec<[u32; 2]>,
    /// The components, each before those of its left corners.
    pub components: Vec<Component<W>>,
}

impl<W: Summed> Continuations<W> {
    /// `None` if a weight does not fit, or a cycle is too large or too near to diverging. `index` is the chart's
    /// grammar, and `weights` are those of the user's.
    pub fn new(
        shape: &Shape,
        index: &Index,
        labels: &[W],
        weights: &Weights,
        budget: &Budget,
    ) -> Option<Self> {
        let (grammar, allsums) = (&index.grammar, allsums::<W>(shape, index, weights, budget)?);
        // A left corner is keyed by `Node::MAX` in place of a prefix.
        let mut terms: Vec<([u32; 3], W)> = Vec::new();
        for whole in 0..index.completions.keys() as Node {
            for &id in index.completions.of(whole) {
                let rule = grammar.rule(id);
                if [rule.head].iter().chain(&rule.body).any(|symbol| allsums[symbol.index()].is_zero()) {
                    continue;
                }
                let (mut prefix, mut weight) = (whole, labels[id as usize].clone());
                for &symbol in rule.body[1..].iter().rev() {
                    prefix = shape.rules.shorter[prefix as usize].0;
                    terms.push(([prefix, rule.head.0, symbol.0], weight.clone()));
                    weight = Some(weight.times(&allsums[symbol.index()])).filter(W::fits)?;
                    weight.audit(budget).ok()?;
                }
                let (head, first) = (rule.head.0, rule.body[0].0);
                let is_word = grammar.is_terminal(Symbol(first));
                terms.push((
                    if is_word { [Node::MAX, first, head] } else { [Node::MAX, head, first] },
                    weight,
                ));
            }
        }
        terms.sort_by_key(|term| term.0);
        let (mut entries, mut heads, mut corners) =
            (Vec::new(), Vec::new(), vec![[0; 2]; grammar.names.len()]);
        for group in terms.chunk_by(|a, b| a.0[..2] == b.0[..2]) {
            let ([prefix, owner, _], first) = (group[0].0, entries.len() as u32);
            for same in group.chunk_by(|a, b| a.0 == b.0) {
                let sum = same.iter().fold(W::zero(), |sum, (_, weight)| sum.plus(weight));
                entries.push((Symbol(same[0].0[2]), Some(sum).filter(W::fits)?));
            }
            match prefix {
                Node::MAX => corners[owner as usize] = [first, entries.len() as u32],
                _ => heads.push((prefix, (Symbol(owner), [first, entries.len() as u32]))),
            }
        }
        let (allsum, heads) = (allsums[grammar.start.index()].clone(), Lists::new(shape.rules.nodes, &heads));
        let found = Self { allsum, entries, heads, corners, components: Vec::new() };
        let mut groups = Vec::new();
        graph::components(
            grammar.names.len(),
            grammar.nonterminals().map(|symbol| symbol.0),
            |head| found.corners(Symbol(head)).iter().map(|(corner, _)| corner.0),
            |members, is_cyclic| {
                groups.push((members.iter().copied().map(Symbol).collect::<Vec<_>>(), is_cyclic))
            },
        );
        let component = |(mut members, is_cyclic): (Vec<Symbol>, bool)| {
            members.sort_unstable();
            let closure = if is_cyclic { found.closure(&members)? } else { Vec::new() };
            Some(Component { members, closure })
        };
        let components = groups.into_iter().rev().map(component).collect::<Option<_>>()?;
        Some(Self { components, ..found })
    }

    fn listed(&self, [start, end]: [u32; 2]) -> &[(Symbol, W)] {
        &self.entries[Range { start: start as usize, end: end as usize }]
    }

    /// The heads of the rules that go on after `prefix`, each with the symbols that come next and their weights.
    #[inline(always)]
    pub fn after(&self, prefix: Node) -> impl Iterator<Item = (Symbol, &[(Symbol, W)])> {
        self.heads.of(prefix).iter().map(|&(head, range)| (head, self.listed(range)))
    }

    /// A nonterminal's left corners that are nonterminals, or the heads that a word is a left corner of.
    #[inline(always)]
    pub fn corners(&self, symbol: Symbol) -> &[(Symbol, W)] {
        self.listed(self.corners[symbol.index()])
    }

    /// [`Component::closure`] for sorted `members`, by Lehmann's algorithm, which never subtracts.
    fn closure(&self, members: &[Symbol]) -> Option<Vec<W>> {
        let size = Some(members.len()).filter(|&size| size <= LARGEST_CYCLE)?;
        let mut sums = vec![W::zero(); size * size];
        for (row, &member) in sums.chunks_mut(size).zip(members) {
            for (corner, weight) in self.corners(member) {
                members.binary_search(corner).into_iter().for_each(|at| row[at] = weight.clone());
            }
        }
        for pivot in 0..size {
            let star = sums[pivot * size + pivot].cycle_sum()?;
            let onward = sums[pivot * size..][..size].iter().map(|sum| Some(star.times(sum)).filter(W::fits));
            let onward: Vec<W> = onward.collect::<Option<_>>()?;
            for row in sums.chunks_mut(size).filter(|row| !row[pivot].is_zero()) {
                let to_pivot = Some(row[pivot].clone()).filter(W::fits)?;
                row.iter_mut().zip(&onward).for_each(|(sum, rest)| *sum = sum.plus(&to_pivot.times(rest)));
            }
        }
        sums.iter_mut().step_by(size + 1).for_each(|sum| *sum = sum.plus(&W::one()));
        (sums.iter().all(W::fits) && !sums.iter().step_by(size + 1).any(W::magnifies)).then_some(sums)
    }
}

/// The allsum of each symbol that some derivation has, and zero for the others.
fn allsums<W: Summed>(shape: &Shape, index: &Index, weights: &Weights, budget: &Budget) -> Option<Vec<W>> {
    let packed = PackedForest::new(index, Input::anything(index), Keep::Everything, budget).ok()?;
    let used = packed.goal.iter().flat_map(|&goal| packed.forest.below(goal));
    let (items, symbols): (Vec<_>, Vec<_>) =
        used.filter_map(|item| Some((item, packed.nonterminal(index, item)?))).unzip();
    let own = |symbol| if index.grammar.is_terminal(symbol) { W::one() } else { W::zero() };
    let mut allsums: Vec<W> = index.grammar.symbols().map(own).collect();
    for (symbol, sum) in
        symbols.iter().zip(shape.sums(ALLSUM_TOLERANCE, (&packed.forest, &items), weights, budget).ok()?)
    {
        allsums[symbol.index()] = W::of_value(&sum)?;
    }
    Some(allsums)
}
