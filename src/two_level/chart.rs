//! The pop computations as a forest. For n words it has O(n⁴) items and O(n⁶) edges.
//!
//! Most edges are the paper's push-1 with words in both tails. Those can never be on a cycle, so they are
//! left as [`Products`] of rows, and the space stays O(n⁴).

use std::ops::Range;

use super::filter::CoarseFilter;
use super::recognise::{END, Entry, Point, Recogniser, Row, Task, Use};
use super::words::{StateOrder, Words};
use super::{Kind, Move, Program, Side};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Edges, Forest, Item, Label, Products, RowProduct};
use crate::intersect::Input;
use crate::language::GapSide;
use crate::model::Symbol;

/// Which edges a chart stores one by one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Store {
    /// Only the edges that cannot be left as products of rows. That is enough for sums and for ranking derivations.
    Sums,
    /// Every edge.
    Edges,
}

/// The forest of a two-level model's pop computations on one input. Its items are numbered with the input's first,
/// then those of each row, and the goal last. A row holds the items that share a task and a top point.
#[derive(Debug)]
pub struct TwoLevelChart {
    pub input: Input,
    pub forest: Forest,
    /// `None` if there is no derivation.
    pub goal: Option<Item>,
    words: Vec<Option<Symbol>>,
    /// For each row, its task and its top point.
    heads: Vec<(Task, u32)>,
    /// The first item of each row, and then the end of the last row.
    starts: Vec<Item>,
    /// For each item, the point that it leads to.
    bottoms: Vec<u32>,
    points: Vec<Point>,
}

/// How the entries of the recogniser's rows are numbered as items of the forest.
struct Layout {
    /// The rows that have entries, narrowest span first. Rows over the same span are adjacent, and form a group.
    rows: Vec<u32>,
    groups: Vec<u32>,
    /// For each of the recogniser's rows, its items. Those that cover no words come first.
    items: Vec<Range<Item>>,
    /// For each of the recogniser's rows, how many of its items cover no words.
    empties: Vec<u32>,
    /// The item of each entry, indexed by the first item of the entry's row plus the entry's position in that row.
    slots: Vec<Item>,
    bottoms: Vec<u32>,
    /// For each item, how many words it covers.
    sizes: Vec<u32>,
}

impl Layout {
    fn new(found: &Recogniser, first: usize) -> Self {
        let stretch = |row: u32| {
            let top = found.points[found.rows[row as usize].top as usize];
            (top.width(), top.ends[0].at)
        };
        let mut rows: Vec<u32> = (0..found.rows.len() as u32)
            .filter(|&row| !found.rows[row as usize].bottoms.is_empty())
            .collect();
        rows.sort_by_cached_key(|&row| stretch(row));
        let is_first =
            |&at: &usize| at == 0 || at == rows.len() || stretch(rows[at - 1]) != stretch(rows[at]);
        let groups = (0..=rows.len()).filter(is_first).map(|at| at as u32).collect();
        let (mut items, mut empties) = (vec![0..0; found.rows.len()], vec![0; found.rows.len()]);
        let [mut slots, mut bottoms, mut sizes] = [(); 3].map(|()| vec![0; first]);
        let widths: Vec<u32> = found.points.iter().map(Point::width).collect();
        for &id in &rows {
            let (row, start) = (&found.rows[id as usize], bottoms.len());
            slots.resize(start + row.bottoms.len(), 0);
            for is_empty in [true, false] {
                empties[id as usize] = (bottoms.len() - start) as u32;
                for (at, &bottom) in row.bottoms.iter().enumerate() {
                    let size = widths[row.top as usize].saturating_sub(widths[bottom as usize]);
                    if (size == 0) == is_empty {
                        slots[start + at] = bottoms.len() as Item;
                        bottoms.push(bottom);
                        sizes.push(size);
                    }
                }
            }
            items[id as usize] = start as Item..bottoms.len() as Item;
        }
        Self { rows, groups, items, empties, slots, bottoms, sizes }
    }

    fn item(&self, [row, at]: Entry) -> Item {
        self.slots[(self.items[row as usize].start + at) as usize]
    }

    /// Adds a row's edges, except those that `defer` accepts as a row product. `own` gives the row's item
    /// for each bottom point.
    fn edges(
        &self,
        found: &Recogniser,
        row: &Row,
        own: &[Item],
        mut defer: impl FnMut(RowProduct) -> bool,
        mut add: impl FnMut(Item, Edge) -> Result<()>,
    ) -> Result<()> {
        row.leaves.iter().try_for_each(|&(bottom, label, word)| {
            add(own[bottom as usize], Edge::new(label, word.as_slice()))
        })?;
        for source in &row.sources {
            let (mut others, label) = (self.items[source.row as usize].clone(), source.label);
            let head = |other: Item| own[self.bottoms[other as usize] as usize];
            match source.how {
                Use::First(_) => {}
                Use::Last(None) => {
                    others.try_for_each(|other| add(head(other), Edge::new(label, &[other])))?
                }
                Use::Last(Some(entry)) => {
                    let (left, right) =
                        (self.item(entry), others.start + self.empties[source.row as usize]..others.end);
                    if self.sizes[left as usize] > 0
                        && right.len() > 1
                        && defer(RowProduct { head: 0, label, left, right: right.clone() })
                    {
                        others.end = right.start;
                    }
                    others.try_for_each(|other| add(head(other), Edge::new(label, &[left, other])))?
                }
                Use::Beside(inner) => {
                    let bottom = others
                        .next()
                        .and_then(|spine| Some((found.points.get_index_of(&found.past(row, inner))?, spine)));
                    bottom
                        .into_iter()
                        .try_for_each(|(bottom, spine)| add(own[bottom], Edge::new(None, &[spine])))?
                }
            }
        }
        Ok(())
    }
}

impl TwoLevelChart {
    pub fn new(program: &Program, input: Input, store: Store, budget: &Budget) -> Result<Self> {
        let filter = (input.states > 1)
            .then(|| budget.scratch(|| CoarseFilter::new(program, &input, budget)))
            .transpose()?;
        Self::build(program, input, filter.as_ref(), store, budget)
    }

    /// A chart of everything that is tried from the top down, even where the input's words rule it out.
    #[cfg(feature = "workbench")]
    pub fn unfiltered(program: &Program, input: Input, budget: &Budget) -> Result<Self> {
        Self::build(program, input, None, Store::Sums, budget)
    }

    pub(super) fn build(
        program: &Program,
        input: Input,
        filter: Option<&CoarseFilter>,
        store: Store,
        budget: &Budget,
    ) -> Result<Self> {
        let words = Words::new(&input, budget)?;
        let (mut found, mut wholes) =
            (Recogniser::new(program, &words, filter, input.states, budget), Vec::new());
        for (&(first, label), &(last, rest)) in
            input.initials.iter().flat_map(|first| words.rests.iter().map(move |last| (first, last)))
        {
            wholes.extend(found.goal([first, last])?.map(|row| (row, label, rest)));
        }
        found.run()?;

        Ok(Self::pack(input, &words, found, &wholes, &[], store, budget)?.0)
    }

    /// Turns the recogniser's rows into a chart. `wholes` gives the goal's edges, each as a row of whole
    /// derivations, the label of an initial state, and the item for the end of the path. Also returns the
    /// items of `entries`.
    pub(super) fn pack(
        input: Input,
        words: &Words,
        found: Recogniser,
        wholes: &[(u32, Option<Label>, Item)],
        entries: &[Entry],
        store: Store,
        budget: &Budget,
    ) -> Result<(Self, Vec<Item>)> {
        let layout = Layout::new(&found, words.read.len());
        let entries = entries.iter().map(|&entry| layout.item(entry)).collect();
        let (mut edges, mut row_products, mut own) =
            (Edges::default(), Vec::new(), vec![0; found.points.len()]);
        words.edges.iter().try_for_each(|&(head, edge)| edges.push(head, edge, budget))?;
        let may_defer = store == Store::Sums && words.order >= StateOrder::Strict;
        for (&id, head) in layout.rows.iter().zip(0..) {
            layout.items[id as usize]
                .clone()
                .for_each(|item| own[layout.bottoms[item as usize] as usize] = item);
            let defer =
                |product| may_defer.then(|| row_products.push(RowProduct { head, ..product })).is_some();
            layout.edges(&found, &found.rows[id as usize], &own, defer, |head, edge| {
                edges.push(head, edge, budget)
            })?;
        }
        let (last, count) = (layout.bottoms.len() as Item, edges.len());
        for &(row, label, rest) in wholes {
            let mut items = layout.items[row as usize].clone();
            items.try_for_each(|whole| edges.push(last, Edge::new(label, &[whole, rest]), budget))?;
        }
        let heads = layout
            .rows
            .iter()
            .map(|&id| (found.rows[id as usize].task, found.rows[id as usize].top))
            .collect();
        let points = found.points.iter().copied().collect();
        drop(found);

        let Layout { rows, groups, items, bottoms, sizes, .. } = layout;
        let starts: Vec<Item> = rows.iter().map(|&id| items[id as usize].start).chain([last]).collect();
        let goal = (edges.len() > count).then_some(last);
        let mut forest = edges.into_forest(last as usize + 1, budget);
        if !row_products.is_empty() {
            let mut order: Vec<Item> = (0..last).collect();
            for group in groups.windows(2) {
                order[starts[group[0] as usize] as usize..starts[group[1] as usize] as usize]
                    .sort_by_key(|&item| sizes[item as usize]);
            }
            forest = forest.with_products(Products::new(
                starts.clone(),
                bottoms.clone(),
                groups,
                row_products,
                order,
            ));
        }
        Ok((Self { input, forest, goal, words: words.read.clone(), heads, starts, bottoms, points }, entries))
    }

    /// The total weight of all derivations.
    #[cfg(test)]
    pub fn sum(&self, budget: &Budget) -> Result<crate::Value> {
        self.input.weights.total(&self.forest, self.goal, budget)
    }

    /// The memory that it takes.
    pub(super) fn bytes(&self) -> u64 {
        let own = size_of_val(&self.heads[..])
            + size_of_val(&self.points[..])
            + 8 * (self.starts.len() + self.bottoms.len());
        self.forest.bytes() + own as u64
    }

    /// The word that an item of the input reads.
    pub fn word(&self, item: Item) -> Option<Symbol> {
        *self.words.get(item as usize)?
    }

    /// The row that an item is in, or `None` for the goal and the input's items.
    pub fn row(&self, item: Item) -> Option<u32> {
        let after = self.starts.partition_point(|&start| start <= item);
        (1..self.starts.len()).contains(&after).then(|| after as u32 - 1)
    }

    /// The items of each row.
    #[cfg(feature = "workbench")]
    pub fn rows(&self) -> impl Iterator<Item = Range<Item>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    pub(super) fn head(&self, row: u32) -> (Task, Point) {
        let (task, top) = self.heads[row as usize];
        (task, self.points[top as usize])
    }

    /// The symbol that an item pops, and the points that it leads from and to. `None` stands for the spine's end.
    pub fn pop(&self, program: &Program, item: Item) -> Option<(Kind, [Option<Point>; 2])> {
        let (task, top) = self.heads[self.row(item)? as usize];
        let points = [top, self.bottoms[item as usize]]
            .map(|point| (point != END).then(|| self.points[point as usize]));
        Some((program.kinds[task.symbol as usize], points))
    }

    /// Whether an edge puts its item's gap before or after what its tails derive, if the edge makes the gap itself.
    pub fn gap_side(&self, program: &Program, item: Item, edge: &Edge) -> Option<GapSide> {
        match self.pop(program, item)? {
            (Kind::Move(Move::Word(Side::Left, _) | Move::Spine(Side::Left, _), _), _) => {
                Some(GapSide::After)
            }
            (Kind::Move(Move::Word(..) | Move::Spine(..), _), _) => Some(GapSide::Before),
            (_, [_, bottom]) => (bottom.is_some() && edge.tails().is_empty()).then_some(GapSide::After),
        }
    }
}
