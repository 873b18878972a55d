//! Converts a two-level model to a TAG.
//!
//! Each pop computation of the allsum's chart is a label, and each of its edges is a tree: an auxiliary tree if it has a
//! gap, and otherwise an initial tree. The edge's tails must adjoin or be substituted. A tail that leaves no choice and
//! has no weight is written into the tree instead.

use super::Outline;
use super::names::Names;
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::forest::{Edge, Item};
use crate::graph;
use crate::language::GapSide;
use crate::model::{Adjunction, Elementary, Name, Role, Tag, Text, Tree};
use crate::two_level::unfold::item_name;

/// The most brackets and leaves that are written into a tree in place of one tail.
const LONGEST: usize = 200;

#[derive(Clone)]
enum Piece {
    Word(Text),
    /// A node at which the item's trees are substituted.
    Site(Item),
    /// The opening bracket of a node at which one of the item's trees must adjoin.
    Open(Item),
    Close,
}

/// The pieces before a gap, and those after it.
type Pieces = [Vec<Piece>; 2];

impl Outline {
    fn has_gap(&self, item: Item) -> bool {
        self.chart.pop(&self.program, item).is_some_and(|(_, [_, bottom])| bottom.is_some())
    }

    /// `inlined` has the pieces of the items that are written into the trees that use them.
    fn pieces(&self, item: Item, edge: &Edge, inlined: &[Option<Pieces>]) -> Pieces {
        let word = self.chart.word(item).and_then(|word| self.program.skeleton().name(word).word());
        let [mut before, mut after] = [Vec::from_iter(word.cloned().map(Piece::Word)), Vec::new()];
        for &tail in edge.tails() {
            let [left, right] = inlined[tail as usize].clone().unwrap_or_else(|| match self.has_gap(tail) {
                true => [vec![Piece::Open(tail)], vec![Piece::Close]],
                false => [vec![Piece::Site(tail)], Vec::new()],
            });
            before.extend(left);
            after.splice(0..0, right);
        }
        match self.chart.gap_side(&self.program, item, edge) {
            Some(GapSide::Before) => [Vec::new(), [before, after].concat()],
            None if self.has_gap(item) => [before, after],
            _ => [[before, after].concat(), Vec::new()],
        }
    }

    pub(super) fn to_tag(&self, budget: &Budget) -> Result<Tag> {
        let (forest, Some(goal)) = (&self.chart.forest, self.chart.goal) else {
            return Ok(Tag { start: "S".into(), trees: Vec::new() });
        };
        let is_plain = |item| matches!(forest.edges(item), [only] if only.label().and_then(|label| self.weight(label)).is_none());
        let (mut inlined, mut held) = (vec![None; forest.items()], Ok(()));
        graph::components(
            forest.items(),
            forest.below(goal),
            |item| forest.tails(item).take(if is_plain(item) { 2 } else { 0 }),
            |members, _| {
                if is_plain(members[0]) && held.is_ok() {
                    let pieces = self.pieces(members[0], &forest.edges(members[0])[0], &inlined);
                    let count = pieces[0].len() + pieces[1].len();
                    held = budget.hold(100 + 30 * count as u64);
                    inlined[members[0] as usize] = (count <= LONGEST).then_some(pieces);
                }
            },
        );
        held?;
        let start = match inlined[goal as usize].as_ref().map(|pieces| &pieces[0][..]) {
            Some(&[Piece::Site(only)]) => only,
            _ => goal,
        };
        let (mut names, mut trees) = (Names::new(), Vec::new());
        let mut label = |item| names.of(item, || item_name(&self.program, &self.chart, item).to_string());
        let (mut roots, mut next) = (indexmap::IndexSet::from([start]), 0);
        while let Some(&root) = roots.get_index(next) {
            next += 1;
            for (edge, number) in forest.edges(root).iter().zip(1..) {
                let [before, after] = self.pieces(root, edge, &inlined);
                let (own, count) = (label(root), before.len() + after.len());
                budget.allow(Limit::Rules, trees.len() as u64).and(budget.hold(400 + 100 * count as u64))?;
                let mut nodes = vec![(Name::Plain(own.clone()), 0, Role::Inner(Adjunction::Forbidden))];
                let foot = self.has_gap(root).then_some(None);
                let mut open = vec![0];
                for piece in before
                    .into_iter()
                    .map(Some)
                    .chain(foot)
                    .chain(after.into_iter().chain([Piece::Close]).map(Some))
                {
                    let parent = open[open.len() - 1];
                    let mut inner = |item, role| {
                        roots.insert(item);
                        (Name::Plain(label(item)), role)
                    };
                    let (name, role) = match piece {
                        None => (Name::Plain(own.clone()), Role::Foot),
                        Some(Piece::Word(word)) => (Name::Word(word), Role::Leaf),
                        Some(Piece::Site(item)) => inner(item, Role::Substitution),
                        Some(Piece::Open(item)) => {
                            open.push(nodes.len());
                            inner(item, Role::Inner(Adjunction::Obligatory))
                        }
                        Some(Piece::Close) if open.pop() == Some(nodes.len() - 1) => {
                            (Name::Empty, Role::Leaf)
                        }
                        Some(Piece::Close) => continue,
                    };
                    nodes[parent].1 += 1;
                    nodes.push((name, 0, role));
                }
                trees.push(Elementary {
                    name: format!("{own}.{number}").into(),
                    roles: nodes.iter().map(|node| node.2).collect(),
                    tree: Tree::from_preorder(
                        nodes.into_iter().map(|(name, arity, _)| (name, arity)).collect(),
                    ),
                    weight: edge.label().and_then(|label| self.weight(label)),
                    place: edge.label().and_then(|label| self.program.place(label)),
                });
            }
        }
        Ok(Tag { start: label(start), trees })
    }
}
