//! The states, arcs and paths of an automaton, as a program lists them.

use std::fmt;
use std::sync::Arc;

use super::Weight;
use crate::error::Place;
use crate::model::{self, ArcId, Automaton, Endpoint, Path};

/// An arc of an [`Automaton`]. It displays without quotes or weight, as in `p -a-> q` or `p -a:b-> q`.
#[derive(Clone, Copy)]
pub struct AutomatonArc<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) id: ArcId,
    /// The arc's number in the user's automaton. It differs from `id` once wildcards have been expanded.
    origin: ArcId,
}

impl<'a> AutomatonArc<'a> {
    pub(super) fn new(automaton: &'a Automaton, id: ArcId) -> Self {
        Self { automaton, id, origin: id }
    }

    fn stored(&self) -> &'a model::Arc {
        self.automaton.arc(self.id)
    }

    /// Its index in [`Automaton::arcs`], from 0.
    pub fn index(&self) -> usize {
        self.origin as usize
    }

    /// The state that it leaves.
    pub fn source(&self) -> &'a str {
        &self.automaton.states[self.stored().from as usize]
    }

    /// The state that it enters.
    pub fn target(&self) -> &'a str {
        &self.automaton.states[self.stored().to as usize]
    }

    /// The word that it reads, or `None` for ε.
    pub fn input(&self) -> Option<&'a str> {
        self.stored().input.as_deref()
    }

    /// The word that it writes, or `None` for ε. Only in a transducer does it differ from the input.
    pub fn output(&self) -> Option<&'a str> {
        self.stored().output.as_deref()
    }

    /// Whether its input is `%any` or `%other`, which stand for many words of a grammar. In a path, such an arc
    /// has the word that it read instead, and is no longer a wildcard.
    pub fn is_wildcard(&self) -> bool {
        self.stored().wildcard.is_some()
    }

    /// Its weight.
    pub fn weight(&self) -> Weight {
        Weight::of(&self.stored().weight, self.automaton.semiring)
    }

    /// The place in a text where it was written.
    pub fn place(&self) -> Option<Place> {
        self.stored().place
    }
}

impl fmt::Display for AutomatonArc<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{} -{}-> {}", self.source(), self.stored().label_text(), self.target()))
    }
}

impl fmt::Debug for AutomatonArc<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} [{}]", self.weight())
    }
}

impl Automaton {
    /// The names of its states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.states.iter().map(|state| &**state)
    }

    /// The arcs, in the order in which they were written. One that was written with the weight zero is no part of
    /// the automaton.
    ///
    /// ```
    /// let automaton: stringsum::Automaton = "%initial p\n%final q\np -a-> q [1/2]\nq -ε-> p".parse()?;
    /// let inputs: Vec<_> = automaton.arcs().map(|arc| arc.input()).collect();
    /// assert_eq!(inputs, [Some("a"), None]);
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = AutomatonArc<'_>> + DoubleEndedIterator + Clone {
        (0..self.arcs.len() as ArcId).map(|id| AutomatonArc::new(self, id))
    }

    fn endpoint(&self, end: &Endpoint) -> (&str, Weight) {
        (&self.states[end.state as usize], Weight::of(&end.weight, self.semiring))
    }

    /// The initial states, each with its initial weight.
    pub fn initial_states(&self) -> impl ExactSizeIterator<Item = (&str, Weight)> + Clone {
        self.initials.iter().map(|end| self.endpoint(end))
    }

    /// The final states, each with its final weight.
    pub fn final_states(&self) -> impl ExactSizeIterator<Item = (&str, Weight)> + Clone {
        self.finals.iter().map(|end| self.endpoint(end))
    }
}

/// A path from an initial state to a final state of an [`Automaton`]. It displays as `p -a-> q -ε-> r`.
#[derive(Clone)]
pub struct AutomatonPath {
    /// The automaton with its wildcards expanded.
    pub(crate) automaton: Arc<Automaton>,
    pub(crate) path: Path,
    /// For each arc of the path, its number in the user's automaton.
    origins: Vec<ArcId>,
}

impl AutomatonPath {
    /// `origins` has, for each arc of `automaton`, its number in the automaton that still had wildcards.
    pub(crate) fn new(automaton: Arc<Automaton>, origins: &[ArcId], path: Path) -> Self {
        Self { automaton, origins: path.arcs.iter().map(|&id| origins[id as usize]).collect(), path }
    }

    /// The state at which it starts.
    pub fn initial_state(&self) -> &str {
        self.automaton.endpoint(&self.automaton.initials[self.path.initial as usize]).0
    }

    /// The state at which it ends.
    pub fn final_state(&self) -> &str {
        self.automaton.endpoint(&self.automaton.finals[self.path.last as usize]).0
    }

    /// Its arcs in order, ε-arcs included.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = AutomatonArc<'_>> + DoubleEndedIterator + Clone {
        let arcs = self.path.arcs.iter().zip(&self.origins);
        arcs.map(|(&id, &origin)| AutomatonArc { automaton: &self.automaton, id, origin })
    }
}

/// Paths are equal if they have the same states, and arcs with the same indices and words.
impl PartialEq for AutomatonPath {
    fn eq(&self, other: &Self) -> bool {
        self.origins == other.origins && self.to_string() == other.to_string()
    }
}

impl fmt::Display for AutomatonPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.automaton.path_text(&self.path))
    }
}

impl fmt::Debug for AutomatonPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
