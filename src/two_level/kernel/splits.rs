//! The ways in which two items make up a third, as arithmetic on lengths and positions.
//!
//! The items of one symbol whose stretches have the same lengths form a matrix. With two stretches, the row is where
//! the first starts and the column is where the second starts. With one, there is a single row.

/// The lengths of an item's stretches. The second is zero if there is only one.
pub(super) type Lengths = [usize; 2];

/// How the stretches of two operands join. An operand is a string x, or a pair (u, v) round a gap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Join {
    /// x and y make xy.
    Concatenate,
    /// (u, v) alone makes uv.
    Close,
    /// (u, v) and x make uxv.
    Wrap,
    /// x and y make (x, y).
    Pair,
    /// (u, v) and x make a pair with x before or after one of its parts.
    Attach { part: usize, is_before: bool },
    /// (u, v) and (x, y) make (ux, yv). This is the step that takes O(n⁶) time.
    Nest,
}

/// An operand's row or column, in terms of its head's.
#[derive(Clone, Copy, Debug)]
pub(super) enum Coordinate {
    Zero,
    /// The head's row (0) or column (1), plus an offset.
    Head(usize, usize),
}

/// The matrix of an operand, and how it lies against its head's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub lengths: Lengths,
    pub at: [Coordinate; 2],
}

impl Operand {
    /// An operand that lies exactly over its head.
    pub fn aligned(lengths: Lengths) -> Self {
        Self { lengths, at: [Coordinate::Head(0, 0), Coordinate::Head(1, 0)] }
    }

    pub fn cell(&self, head: [usize; 2]) -> [usize; 2] {
        self.at.map(|at| if let Coordinate::Head(axis, offset) = at { head[axis] + offset } else { 0 })
    }
}

impl Join {
    /// Calls `visit` with the operands of each way to make an item of these lengths.
    #[inline(always)]
    pub fn splits(self, [left, right]: Lengths, mut visit: impl FnMut([Operand; 2])) {
        use Coordinate::{Head, Zero};
        let string = |length, start| Operand { lengths: [length, 0], at: [Zero, start] };
        let pair = |lengths, at| Operand { lengths, at };
        // Each join is two nested loops at most, so that `visit` is inlined only once.
        let (outer, part) = match self {
            Self::Pair => (2, 0),
            Self::Attach { part, .. } => ([left, right][part], part),
            _ => (left, 0),
        };
        for first in 1..outer {
            let inner = match self {
                Self::Wrap => left - first,
                Self::Nest => right,
                _ => 2,
            };
            for second in 1..inner {
                visit(match self {
                    Self::Concatenate => [string(first, Head(1, 0)), string(left - first, Head(1, first))],
                    Self::Close => {
                        [pair([first, left - first], [Head(1, 0), Head(1, first)]), string(0, Zero)]
                    }
                    Self::Wrap => [
                        pair([first, left - first - second], [Head(1, 0), Head(1, first + second)]),
                        string(second, Head(1, first)),
                    ],
                    Self::Pair => [string(left, Head(0, 0)), string(right, Head(1, 0))],
                    Self::Attach { is_before, .. } => {
                        let mut rest = Operand::aligned([left, right]);
                        rest.lengths[part] -= first;
                        rest.at[part] = Head(part, if is_before { first } else { 0 });
                        [rest, string(first, Head(part, if is_before { 0 } else { outer - first }))]
                    }
                    Self::Nest => [
                        pair([first, second], [Head(0, 0), Head(1, right - second)]),
                        pair([left - first, right - second], [Head(0, first), Head(1, 0)]),
                    ],
                })
            }
        }
    }
}

/// The lengths of all items over `words` words, each after those that it can be made from.
pub(super) fn all_lengths(words: usize) -> impl DoubleEndedIterator<Item = Lengths> {
    (1..=words).flat_map(|total| (1..=total).map(move |left| [left, total - left]))
}
