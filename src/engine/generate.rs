//! The best strings of a model.

use std::cmp::Ordering;

use super::Engine;
use crate::budget::Budget;
use crate::error::Error;
use crate::language::{Yields, best_strings, shared_stringsums};
use crate::model::Text;
use crate::semiring::{Real, Semiring, Value, Weight};
use crate::two_level::Store;

/// From the first string of this many words on, the strings are weighed together if that saves work.
const LONG: usize = 20;

/// The result of [`Engine::best_strings`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BestStrings {
    /// Each stringsum with its string, which [`Engine::stringsum`] reads back.
    pub strings: Vec<(Value, String)>,
    /// Whether no string that is left out has a better stringsum than one that is in.
    pub is_certain: bool,
}

impl Engine {
    /// Up to `count` distinct strings, best first.
    ///
    /// Under `viterbi`, `tropical` and `boolean` that is exact. Where derivations add up, finding the
    /// heaviest string is NP-hard (Sima'an 1996). So the strings with the best derivations are weighed
    /// until what is left of the allsum is too little to matter, or `4 * count + 50` have been. If the
    /// allsum is infinite, the strings keep the order of their best derivations.
    ///
    /// ```
    /// use stringsum::{Engine, Limits, Semiring};
    ///
    /// let model = "S -> a [0.3] | a [0.3] | b [0.4]".parse()?;
    /// let best = Engine::new(&model, Semiring::Real, Limits::default())?.best_strings(1)?;
    /// assert_eq!((best.strings[0].1.as_str(), best.is_certain), ("a", true));
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn best_strings(&self, count: usize) -> Result<BestStrings, Error> {
        let (mut shared, mut has_tried) = (Vec::new(), self.filter.is_some() || !self.is_context_free());
        let weigh = |strings: &[Vec<Text>]| {
            let (words, budget) = (&strings[0], self.budget());
            if words.len() >= LONG && !std::mem::replace(&mut has_tried, true) {
                // If the shared forest fails, each string's own may still fit the limits.
                shared = shared_stringsums(self.index(), strings, &self.budget())
                    .ok()
                    .flatten()
                    .unwrap_or_default();
                shared.reverse();
            }
            let sum = match (shared.pop(), &self.filter) {
                (Some(sum), _) => sum,
                (None, Some(_)) => self.forest(Some(words), Store::Sums, &budget)?.sum(&budget)?,
                (None, None) => self.sum(Some(words))?,
            };
            Ok((sum, self.join(words)))
        };
        let budget = self.budget();
        let all = self.forest(None, Store::Edges, &budget)?;
        all.with_yields(self.automaton(), |yields| rank_strings(yields, weigh, count, &budget))
    }
}

/// The best strings of a forest. `weigh` takes the strings that are left, and gives the first one's stringsum and
/// text.
fn rank_strings(
    yields: &Yields,
    mut weigh: impl FnMut(&[Vec<Text>]) -> Result<(Value, String), Error>,
    count: usize,
    budget: &Budget,
) -> Result<BestStrings, Error> {
    let weights = yields.weights;
    let adds = !matches!(weights.semiring, Semiring::Viterbi | Semiring::Tropical | Semiring::Boolean);
    let at_most = |goal| weights.as_probabilities()?.total_at_most(yields.forest, goal, budget);
    let allsum = match yields.goal.filter(|_| adds).map(at_most) {
        Some(Err(Error::NoAnswer(_))) => None,
        allsum => allsum.transpose()?.filter(|(sum, _)| *sum != Real::top()),
    };
    let most =
        if allsum.is_some() { count.saturating_mul(4).saturating_add(50) } else { count.saturating_add(1) };

    // Where items have gaps, the search costs a high power of the number of strings. So it first asks for a few.
    let more = |asked: usize| most.min(asked.saturating_add(asked / 4 + 5));
    let mut asked = if yields.gap_side.is_some() && allsum.is_some() { more(count) } else { most };
    let mut candidates = budget.scratch(|| best_strings(yields, asked, budget))?;
    let mut is_certain = count == 0 || candidates.len() < asked || !adds;
    let is_sorted = is_certain || allsum.is_some();
    let (mut strings, mut seen) = (Vec::<(Value, String, usize)>::new(), Real::zero());
    candidates.truncate(if is_sorted { most } else { count });
    for at in 0.. {
        if at == candidates.len() && !is_certain && asked < most {
            asked = more(asked);
            let mut found = budget.scratch(|| best_strings(yields, asked, budget))?;
            is_certain = found.len() < asked;
            found.retain(|words| !candidates.contains(words));
            candidates.extend(found);
        }
        let Some(words) = candidates.get(at) else { break };
        budget.allow_text(words.iter().map(|word| word.len() as u64).sum())?;
        let (sum, string) = weigh(&candidates[at..])?;
        // Each stringsum counts for the least that it can be, so that rounding proves nothing.
        let error = allsum.map_or(0.0, |(_, error)| error) + (2 + words.len()) as f64 * f64::EPSILON;
        let least = |sum: &Value| sum.to_real().times(&Real::new(1.0 - error));
        seen = seen.plus(&least(&sum));
        let stays_ahead =
            |(other, _, length): &(Value, String, usize)| match other.rank_but_for_rounding(&sum) {
                // Where rounding hides which sum is larger, the order of the best derivations stands.
                Ordering::Equal => !adds || *other != sum || *length <= words.len(),
                order => order.is_gt(),
            };
        strings.insert(
            strings.iter().rposition(|other| !is_sorted || stays_ahead(other)).map_or(0, |at| at + 1),
            (sum, string, words.len()),
        );
        strings.truncate(count);
        if let (Some((allsum, _)), Some((last, ..))) =
            (allsum, strings.last().filter(|_| strings.len() == count))
            && seen.plus(&least(last)) >= allsum
        {
            is_certain = true;
            break;
        }
    }
    Ok(BestStrings {
        strings: strings.into_iter().map(|(sum, string, _)| (sum, string)).collect(),
        is_certain,
    })
}
