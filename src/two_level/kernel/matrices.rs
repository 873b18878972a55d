//! Rectangles of weights in one long vector, and the loops over them.

use std::ops::Range;

use super::splits::{Coordinate, Lengths, Operand};
use crate::chart::Entry;

/// A range of rows and a range of columns, each as its start and its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Area(pub [[i16; 2]; 2]);

impl Area {
    /// The most words for which every position and offset fits.
    pub const MOST_WORDS: usize = 10_000;
    pub const NONE: Self = Self([[i16::MAX, 0]; 2]);

    pub fn cell(cell: [usize; 2]) -> Self {
        Self(cell.map(|at| [at as i16, at as i16 + 1]))
    }

    /// Where an item of these lengths can lie in a string of `words` words.
    pub fn whole([left, right]: Lengths, words: usize) -> Self {
        let [left, starts] = [left, words + 1 - left - right].map(|count| count as i16);
        Self(if right == 0 { [[0, 1], [0, starts]] } else { [[0, starts], [left, left + starts]] })
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0[0][0] >= self.0[0][1] || self.0[1][0] >= self.0[1][1]
    }

    #[inline(always)]
    pub fn range(self, axis: usize) -> Range<isize> {
        self.0[axis][0].into()..self.0[axis][1].into()
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        self.range(0).len() * self.range(1).len()
    }

    /// The least area that holds both.
    #[inline(always)]
    pub fn hull(self, other: Self) -> Self {
        Self(
            [0, 1].map(|axis| [self.0[axis][0].min(other.0[axis][0]), self.0[axis][1].max(other.0[axis][1])]),
        )
    }

    pub fn overlap(self, other: Self) -> Self {
        Self(
            [0, 1].map(|axis| [self.0[axis][0].max(other.0[axis][0]), self.0[axis][1].min(other.0[axis][1])]),
        )
    }
}

/// A matrix whose weights are stored row by row, from the position `at` on. Outside its area it is zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Matrix {
    pub at: u32,
    pub area: Area,
}

/// The position of a weight, as a function of a row and a column of some head.
#[derive(Clone, Copy)]
pub(super) struct View {
    origin: isize,
    strides: [isize; 2],
}

impl View {
    #[inline(always)]
    pub fn at(&self, row: isize, column: isize) -> usize {
        (self.origin + row * self.strides[0] + column * self.strides[1]) as usize
    }
}

impl Matrix {
    pub const ZERO: Self = Self { at: 0, area: Area::NONE };

    pub fn view(self) -> View {
        let ([rows, columns], width) =
            ([0, 1].map(|axis| self.area.range(axis)), self.area.range(1).len() as isize);
        View { origin: self.at as isize - rows.start * width - columns.start, strides: [width, 1] }
    }

    /// The matrix as an operand. It narrows the head's `area` to where the operand is stored.
    #[inline(always)]
    pub fn view_as(self, operand: &Operand, area: &mut Area) -> View {
        let mut view = View { origin: self.at as isize, strides: [0, 0] };
        for (own, stride) in [(0, self.area.range(1).len() as isize), (1, 1)] {
            if let Coordinate::Head(axis, offset) = operand.at[own] {
                let ([start, end], range) =
                    (self.area.0[own].map(|at| at - offset as i16), &mut area.0[axis]);
                *range = [range[0].max(start), range[1].min(end)];
                view.origin -= isize::from(start) * stride;
                view.strides[axis] += stride;
            }
        }
        view
    }

    pub fn get<W>(self, weights: &[W], cell: [usize; 2]) -> Option<&W> {
        let is_inside = !self.area.overlap(Area::cell(cell)).is_empty();
        is_inside.then(|| &weights[self.view().at(cell[0] as isize, cell[1] as isize)])
    }
}

/// The rows of an area, each with its columns. A second stretch cannot start before the first ends, and `first` is the
/// length of that, or zero if there is only one stretch.
#[inline(always)]
pub(super) fn rows(area: Area, first: usize) -> impl Iterator<Item = (isize, Range<isize>)> {
    let columns = area.range(1);
    let rows = area.range(0).start..area.range(0).end.min(columns.end - first as isize);
    rows.map(move |row| (row, columns.start.max(row + first as isize)..columns.end))
}

/// Adds the products of two operands' weights to `sums`. This is where the time goes.
#[inline(always)]
pub(super) fn add_products<W: Entry>(
    (sums, head): (&mut [W], View),
    (weights, [x, y]): (&[W], [View; 2]),
    area: Area,
    first: usize,
) {
    let [x, y] = if x.strides[1] == 0 { [y, x] } else { [x, y] };
    for (row, columns) in rows(area, first) {
        let (count, [at_x, at_y]) = (columns.len(), [x, y].map(|view| view.at(row, columns.start)));
        let sums = sums[head.at(row, columns.start)..][..count].iter_mut();
        match (x.strides[1], y.strides[1]) {
            (1, 1) => sums
                .zip(weights[at_x..][..count].iter().zip(&weights[at_y..][..count]))
                .for_each(|(sum, (x, y))| *sum = sum.plus(&x.times(y))),
            (1, 0) if weights[at_y].is_zero() => {}
            (1, 0) => sums
                .zip(&weights[at_x..][..count])
                .for_each(|(sum, x)| *sum = sum.plus(&x.times(&weights[at_y]))),
            _ => sums.zip(columns).for_each(|(sum, column)| {
                *sum = sum.plus(&weights[x.at(row, column)].times(&weights[y.at(row, column)]))
            }),
        }
    }
}

/// The reverse of [`add_products`]: adds to each operand's `outside` weights those `above`, times the other's `inside`.
#[inline(always)]
pub(super) fn pass_on<W: Entry>(
    (outside, inside): (&mut [W], &[W]),
    [x, y]: [View; 2],
    (above, head): (&[W], View),
    area: Area,
    first: usize,
) {
    for (row, columns) in rows(area, first) {
        let (count, start) = (columns.len(), columns.start);
        let above = &above[head.at(row, start)..][..count];
        if x.strides[1] == 1 && y.strides[1] == 1 {
            for [own, other] in [[x, y], [y, x]].map(|views| views.map(|view| view.at(row, start))) {
                let terms = above.iter().zip(&inside[other..][..count]);
                for (sum, (above, other)) in outside[own..][..count].iter_mut().zip(terms) {
                    *sum = sum.plus(&above.times(other));
                }
            }
            continue;
        }
        for (above, column) in above.iter().zip(columns).filter(|(above, _)| !above.is_zero()) {
            let [x, y] = [x, y].map(|view| view.at(row, column));
            outside[x] = outside[x].plus(&above.times(&inside[y]));
            outside[y] = outside[y].plus(&above.times(&inside[x]));
        }
    }
}

/// Whether every weight of an area fits its type.
pub(super) fn all_fit<W: Entry>(weights: &[W], view: View, area: Area, first: usize) -> bool {
    rows(area, first).all(|(row, mut columns)| columns.all(|column| weights[view.at(row, column)].fits()))
}

/// Adds `factor` times the weights under `tail` to those under `head`, or if the two are the same, multiplies those by
/// `factor`. Returns whether every weight that was read fits its type.
#[inline]
pub(super) fn add_multiple<W: Entry>(
    weights: &mut [W],
    [head, tail]: [View; 2],
    factor: &W,
    area: Area,
    first: usize,
) -> bool {
    let mut fits = true;
    for (row, columns) in rows(area, first) {
        let [to, from] = [head, tail].map(|view| view.at(row, columns.start));
        if let Ok([sums, terms]) =
            weights.get_disjoint_mut([to..to + columns.len(), from..from + columns.len()])
        {
            for (sum, term) in sums.iter_mut().zip(terms) {
                fits &= term.fits();
                *sum = sum.plus(&factor.times(term));
            }
        } else {
            for own in &mut weights[to..to + columns.len()] {
                fits &= own.fits();
                *own = factor.times(own);
            }
        }
    }
    fits
}

/// The sum of the products of two matrices' weights over an area.
pub(super) fn dot<W: Entry>([(xs, x), (ys, y)]: [(&[W], View); 2], area: Area, first: usize) -> W {
    let cells = rows(area, first).flat_map(|(row, columns)| columns.map(move |column| (row, column)));
    cells.fold(W::zero(), |sum, (row, column)| sum.plus(&xs[x.at(row, column)].times(&ys[y.at(row, column)])))
}
