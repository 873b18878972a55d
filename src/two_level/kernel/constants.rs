//! The weights that do not depend on the string: products of labels, and sums over derivations that read none of its
//! words. They are the items of a forest, so the one solver finds them in any semiring.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::forest::{Edge, Forest, Item, Label};

pub(super) type Constant = Item;
pub(super) const ONE: Constant = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    One,
    Label(Label),
    Product(Constant, Constant),
    /// A sum, known by its own number.
    Sum(Constant),
}

#[derive(Clone)]
pub(super) struct Constants {
    keys: IndexSet<Key, FxBuildHasher>,
    terms: Vec<(Constant, Edge)>,
}

impl Default for Constants {
    fn default() -> Self {
        Self { keys: IndexSet::from_iter([Key::One]), terms: Vec::new() }
    }
}

impl Constants {
    fn constant(&mut self, key: Key) -> Constant {
        self.keys.insert_full(key).0 as Constant
    }

    pub fn label(&mut self, label: Label) -> Constant {
        self.constant(Key::Label(label))
    }

    pub fn times(&mut self, first: Constant, second: Constant) -> Constant {
        match (first, second) {
            (ONE, other) | (other, ONE) => other,
            _ => self.constant(Key::Product(first, second)),
        }
    }

    /// A new sum, which must be given at least one term.
    pub fn sum(&mut self) -> Constant {
        self.constant(Key::Sum(self.keys.len() as Constant))
    }

    pub fn add_term(&mut self, sum: Constant, factors: [Constant; 2]) {
        self.terms.push((sum, Edge::new(None, &factors)));
    }

    pub fn into_forest(mut self) -> Forest {
        self.terms.extend((0..).zip(&self.keys).filter_map(|(item, key)| match *key {
            Key::One => Some((item, Edge::new(None, &[]))),
            Key::Label(label) => Some((item, Edge::new(Some(label), &[]))),
            Key::Product(first, second) => Some((item, Edge::new(None, &[first, second]))),
            Key::Sum(_) => None,
        }));
        Forest::new(self.keys.len(), &self.terms)
    }
}
