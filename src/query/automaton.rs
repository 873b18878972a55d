//! The constructions on a finite automaton alone.

use crate::budget::{Budget, Limits};
use crate::engine::{Difference, Engine};
use crate::error::{Diagnostic, Error};
use crate::format::text::{normal, thompson};
use crate::model::{Automaton, Model, Text};
use crate::regular::{self, Machine};
use crate::semiring::Semiring;

/// A construction that takes a semiring computes weights in it, and its result names that as its own. For the
/// textbook's constructions, take [`Semiring::Boolean`]. None takes an automaton with a wildcard.
///
/// ```
/// use stringsum::{Automaton, Limits, Semiring};
///
/// let (boolean, limits) = (Semiring::Boolean, Limits::default());
/// let ends_in_ab: Automaton = "%initial p\n%final r\np -a-> p\np -b-> p\np -a-> q\nq -b-> r".parse()?;
/// let smallest = ends_in_ab.minimize(boolean, limits)?;
/// assert!(smallest.info().deterministic && smallest.info().states == 3);
/// assert_eq!(smallest.difference(&ends_in_ab, boolean, limits)?, None);
/// assert_eq!(smallest.difference(&ends_in_ab.reverse()?, boolean, limits)?.unwrap().string, "a b");
/// # Ok::<(), stringsum::Error>(())
/// ```
impl Automaton {
    fn rebuilt(
        &self,
        (semiring, limits): (Semiring, Limits),
        step: impl FnOnce(Machine, &Budget) -> Result<Machine, Error>,
    ) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        Ok(step(Machine::new(self, semiring, &[], &budget)?, &budget)?.into_automaton())
    }

    /// Both automata as machines with the same labels.
    pub(crate) fn beside(
        &self,
        other: &Self,
        semiring: Semiring,
        budget: &Budget,
    ) -> Result<[Machine; 2], Error> {
        let words = |own: &Self| own.arcs.iter().filter_map(|arc| arc.input.clone()).collect::<Vec<_>>();
        Ok([
            Machine::new(self, semiring, &words(other), budget)?,
            Machine::new(other, semiring, &words(self), budget)?,
        ])
    }

    /// The automaton that Thompson's construction makes of a regular expression. It has ε-arcs, and may have many paths
    /// for one string, so it names `boolean` as its semiring.
    ///
    /// The expression may be in a textbook's notation, where each character is a word and `+` is a choice. After
    /// `%regex` it is read as by [`Self::from_regex`], but has no wildcards.
    ///
    /// ```
    /// use stringsum::{Automaton, Limits, Semiring};
    ///
    /// let smallest = Automaton::thompson("(0+1)*01")?.minimize(Semiring::Boolean, Limits::default())?;
    /// assert_eq!(smallest.info().states, 3);
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn thompson(expression: &str) -> Result<Self, Error> {
        Ok(thompson::read(expression)?)
    }

    /// A regular expression for the strings that have a path, which [`Self::thompson`] reads. Weights are ignored.
    /// Fails for a transducer.
    pub fn to_regex(&self, limits: Limits) -> Result<String, Error> {
        let budget = Budget::new(limits);
        Machine::new(self, Semiring::Boolean, &[], &budget)?.expression(&budget)
    }

    /// Whether any arc, initial state or final state has a written weight.
    pub fn is_weighted(&self) -> bool {
        let ends = self.initials.iter().chain(&self.finals).map(|end| &end.weight);
        self.arcs.iter().map(|arc| &arc.weight).chain(ends).any(Option::is_some)
    }

    /// An automaton with the same weights of strings, and no arc that neither reads nor writes.
    pub fn remove_epsilon(&self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        self.rebuilt((semiring, limits), Machine::without_empty_arcs)
    }

    /// A deterministic automaton with the same weights of strings, and no dead state. With weights there may be none,
    /// and then there is no answer. Fails for a transducer.
    pub fn determinize(&self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        self.rebuilt((semiring, limits), |own, budget| own.tidily(budget, Machine::determinized))
    }

    /// As [`Self::determinize`], with as few states as there can be.
    pub fn minimize(&self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        self.rebuilt((semiring, limits), |own, budget| own.tidily(budget, Machine::minimized))
    }

    /// As [`Self::determinize`], with an arc for every state and word. The words are its own and those in `more`. The
    /// new arcs lead to a dead state.
    pub fn complete(&self, more: &[&str], semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        let own = Machine::new(self, semiring, &texts(more), &budget)?;
        Ok(own.tidily(&budget, Machine::determinized)?.completed(&budget)?.into_automaton())
    }

    /// The same paths with their weights moved towards the start, so that the paths from each state weigh one together.
    /// There is no answer if they have an infinite weight. Under `counting`, only common divisors move.
    pub fn push(&self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        self.rebuilt((semiring, limits), Machine::pushed)
    }

    /// A deterministic automaton under `boolean` for the strings that this one has no path for. They are made of its own
    /// words and those in `more`. Fails for a transducer.
    pub fn complement(&self, more: &[&str], limits: Limits) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        Ok(Machine::new(self, Semiring::Boolean, &texts(more), &budget)?
            .complement(&budget)?
            .into_automaton())
    }

    /// The automaton that gives each string the weight that this one gives to its reverse, in every semiring.
    pub fn reverse(&self) -> Result<Self, Error> {
        self.require_plain().map(regular::reversal)
    }

    /// The automaton that has the paths of both, so that a string's weights add up.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.require_alike(other).map(|()| regular::union(self, other))
    }

    /// The automaton that has a path for each path of this one followed by a path of `other`.
    pub fn concatenate(&self, other: &Self) -> Result<Self, Error> {
        self.require_alike(other).map(|()| regular::concatenation(self, other))
    }

    /// The automaton that has a path for each sequence of this one's paths, the empty sequence too.
    pub fn star(&self) -> Result<Self, Error> {
        self.require_plain().map(regular::star)
    }

    /// The automaton that has a path for each pair of paths with the same string, so that a string's weights multiply.
    /// Fails for a transducer.
    pub fn product(&self, other: &Self, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        let budget = Budget::new(limits);
        let [first, second] = self.beside(other, semiring, &budget)?;
        Ok(first.product(&second, &budget)?.into_automaton())
    }

    /// The shortest string to which the two automata give different weights, or `None` if they agree on every string.
    ///
    /// Under `viterbi` and `tropical` there is an answer only if both can be [determinized](Self::determinize). Under a
    /// rounded semiring there is none if the first difference is too small to show in nine digits. Fails for a
    /// transducer.
    pub fn difference(
        &self,
        other: &Self,
        semiring: Semiring,
        limits: Limits,
    ) -> Result<Option<Difference>, Error> {
        let budget = Budget::new(limits);
        let [first, second] = self.beside(other, semiring, &budget)?;
        let Some(words) = first.difference(second, &budget)? else { return Ok(None) };
        let [own, theirs] =
            [self, other].map(|own| Engine::new(&Model::Automaton(own.clone()), semiring, limits));
        let (own, string) = (own?, Vec::from_iter(words.iter().map(|word| &**word)));
        let weights = [own.stringsum(&string)?, theirs?.stringsum(&string)?];
        if weights[0].agrees_with(&weights[1]) {
            return Err(Error::NoAnswer(
                "the automata first differ by less than rounding; `rational` shows where".into(),
            ));
        }
        Ok(Some(Difference { string: own.join(&words), weights }))
    }

    fn require_plain(&self) -> Result<&Self, Error> {
        regular::require_no_wildcard(self).map(|()| self)
    }

    /// Refuses a pair whose weights would be read in one way though one has costs and the other does not.
    fn require_alike(&self, other: &Self) -> Result<(), Error> {
        let has_costs = |own: &Self| own.semiring == Some(Semiring::Tropical);
        if has_costs(self) != has_costs(other)
            && [self, other].iter().all(|own| has_costs(own) || own.is_weighted())
        {
            let error = Diagnostic::error("one automaton has costs, and the other has weights that multiply");
            return Err(error
                .help("give both the same `%semiring`, or turn the costs into probabilities")
                .into());
        }
        self.require_plain().and(other.require_plain()).map(drop)
    }
}

fn texts(words: &[&str]) -> Vec<Text> {
    words.iter().map(|word| normal(word).into()).collect()
}
