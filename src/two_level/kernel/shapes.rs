//! The *shape* of a derivation: how each of its one or two stretches of words lies against the input.
//!
//! A stretch that reads no word of the input needs no positions. So an auxiliary tree with words on only one side is
//! stored like a constituent, by two positions and not four, and one with no words is a constant.

use super::shared::{Body, Node, SharedGrammar};
use super::splits::Join;
use crate::graph::Lists;
use crate::language::GapSide;

/// What is asked of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Extent {
    /// It is the whole string.
    Whole,
    /// Any words may follow it.
    Prefix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stretch {
    Empty,
    /// One or more words of the input, but not the last word of a prefix.
    Exact,
    /// Words up to the last one of a prefix, and then anything.
    Crossing,
    /// Anything, after the prefix.
    Free,
}

use Stretch::{Crossing, Empty, Exact, Free};

const STRETCHES: [Stretch; 4] = [Empty, Exact, Crossing, Free];

impl Stretch {
    pub fn has_words(self) -> bool {
        matches!(self, Exact | Crossing)
    }

    /// The stretch that is this one and then `next`, if `next` can follow it.
    fn then(self, next: Self) -> Option<Self> {
        match (self, next) {
            (Empty | Exact, Empty) | (Crossing | Free, Free) => Some(self),
            (Empty | Exact, Exact | Crossing) => Some(next),
            _ => None,
        }
    }
}

/// The stretches before and after the gap. Without a gap, the second is [`Empty`].
pub(super) type Shape = [Stretch; 2];

pub(super) fn index([left, right]: Shape) -> usize {
    4 * left as usize + right as usize
}

/// The shape round a gap, if it is possible. The prefix may end in the gap.
fn round_gap(left: Stretch, right: Stretch) -> Option<Shape> {
    (matches!(left, Empty | Exact) || right == Free).then_some([left, right])
}

/// How a body's words come from those of its nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// It has no words of the input.
    Constant,
    Word,
    /// It has the stretches of one node.
    Copy,
    Joined(Join),
}

/// One way for a body to have a shape.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub shape: Shape,
    /// The body's nodes, each with its own shape.
    pub tails: [Option<(Node, Shape)>; 2],
    pub form: Form,
    /// The position in `tails` of the node that is copied, or that is the first operand of the join.
    pub main: usize,
}

/// The form and the main tail of a body whose stretches are `pieces`. Each is the position of its tail, the stretch of
/// the head that it is in, and its own kind.
fn form(pieces: &[(usize, usize, Stretch)]) -> (Form, usize) {
    let (mut kept, mut count) = ([(0, 0); 4], 0);
    for &(tail, part, _) in pieces.iter().filter(|piece| piece.2.has_words()) {
        kept[count] = (tail, part);
        count += 1;
    }
    match kept[..count] {
        [] => (Form::Constant, 0),
        [(only, _)] => (Form::Copy, only),
        [(first, left), (second, right)] => match (first == second, left == right) {
            (true, true) => (Form::Joined(Join::Close), first),
            (true, false) => (Form::Copy, first),
            (false, true) => (Form::Joined(Join::Concatenate), first),
            (false, false) => (Form::Joined(Join::Pair), first),
        },
        [(_, 0), _, (_, 0)] => (Form::Joined(Join::Wrap), 0),
        [_, _, _] => {
            let pair = usize::from(kept[..3].iter().filter(|piece| piece.0 == 1).count() == 2);
            let at = kept[..3].iter().position(|piece| piece.0 != pair).unwrap_or(0);
            let part = kept[at].1;
            (Form::Joined(Join::Attach { part, is_before: at == part }), pair)
        }
        _ => (Form::Joined(Join::Nest), 0),
    }
}

/// The shapes that each node's derivations can have.
pub(super) struct Shapes {
    extent: Extent,
    /// For each node, a bit for the [`index`] of each shape.
    masks: Vec<u16>,
}

impl Shapes {
    pub fn new(grammar: &SharedGrammar, extent: Extent) -> Self {
        let (nodes, bodies) = (grammar.is_open.len(), grammar.bodies.len());
        let used = |(body, id): (&Body, u32)| body.nodes().into_iter().flatten().map(move |node| (node, id));
        let uses = Lists::collect(nodes, grammar.bodies.iter().zip(0..).flat_map(used));
        let heads = Lists::collect(bodies, grammar.rules.iter().map(|rule| (rule.body, rule.head)));
        let mut shapes = Self { extent, masks: vec![0; nodes] };
        let (mut todo, mut is_queued) =
            (std::collections::VecDeque::from_iter(0..bodies as u32), vec![true; bodies]);
        while let Some(body) = todo.pop_front() {
            let mut mask = 0;
            is_queued[body as usize] = false;
            shapes.cases(grammar, body, |case| mask |= 1 << index(case.shape));
            for &head in heads.of(body) {
                if mask & !shapes.masks[head as usize] != 0 {
                    shapes.masks[head as usize] |= mask;
                    let idle = |body: &&u32| !std::mem::replace(&mut is_queued[**body as usize], true);
                    todo.extend(uses.of(head).iter().filter(idle));
                }
            }
        }
        shapes
    }

    pub fn of(&self, node: Node) -> impl Iterator<Item = Shape> + use<> {
        let masks =
            std::iter::successors(Some(self.masks[node as usize]), |mask| Some(mask & mask.wrapping_sub(1)));
        let indices = masks.take_while(|&mask| mask != 0).map(|mask| mask.trailing_zeros() as usize);
        indices.map(|index| [STRETCHES[index / 4], STRETCHES[index % 4]])
    }

    /// Calls `visit` with each way in which the body with this number can have a shape.
    pub fn cases(&self, grammar: &SharedGrammar, body: u32, mut visit: impl FnMut(Case)) {
        let (wordless, words): (&[Stretch], &[Stretch]) = match self.extent {
            Extent::Whole => (&[Empty], &[Exact]),
            Extent::Prefix => (&[Empty, Free], &[Exact, Crossing, Free]),
        };
        let mut case = |shape: Option<Shape>, tails, (form, main)| {
            shape.into_iter().for_each(|shape| visit(Case { shape, tails, form, main }))
        };
        let (closed, constant) = (|stretch| [stretch, Empty], (Form::Constant, 0));
        match grammar.bodies[body as usize] {
            Body::Word(_) => words.iter().for_each(|&word| {
                case(Some(closed(word)), [None; 2], if word.has_words() { (Form::Word, 0) } else { constant })
            }),
            Body::Empty => wordless.iter().for_each(|&own| case(Some(closed(own)), [None; 2], constant)),
            Body::Gap => wordless.iter().for_each(|&left| {
                wordless.iter().for_each(|&right| case(round_gap(left, right), [None; 2], constant))
            }),
            Body::Same(node) => self.of(node).for_each(|own| {
                case(Some(own), [Some((node, own)), None], form(&[(0, 0, own[0]), (0, 1, own[1])]))
            }),
            Body::Beside(side, node) => self.of(node).for_each(|own| {
                for &other in wordless {
                    let [left, right] =
                        if side == GapSide::After { [own[0], other] } else { [other, own[0]] };
                    case(round_gap(left, right), [Some((node, own)), None], form(&[(0, 0, own[0])]))
                }
            }),
            Body::Then(first, second) => {
                let is_open = [first, second].map(|node| grammar.is_open[node as usize]);
                for (x, y) in self.of(first).flat_map(|x| self.of(second).map(move |y| (x, y))) {
                    let Some(left) = x[0].then(y[0]) else { continue };
                    let (shape, right) = match is_open {
                        [true, true] => (y[1].then(x[1]).and_then(|right| round_gap(left, right)), 1),
                        [true, false] => (left.then(x[1]).map(closed), 0),
                        [false, _] => (Some(closed(left)), 0),
                    };
                    let pieces = [(0, 0, x[0]), (1, 0, y[0]), (1, right, y[1]), (0, right, x[1])];
                    case(shape, [Some((first, x)), Some((second, y))], form(&pieces))
                }
            }
        }
    }
}
