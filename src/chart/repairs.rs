//! The best repairs of a string: the best strings of a [`Beam`] in the [`EditChart`], whose margin grows until no
//! string outside it can be better.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::beam::{Beam, Scored, Span};
use super::compiled::{CompiledGrammar, PREPARATION};
use super::edit_chart::{EditChart, EditScores};
use super::edit_rules::{EditRules, LARGEST_SCORE};
use super::parsing::Parsing;
use super::rules::Node;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item, Label, Weights};
use crate::intersect::{Index, Input};
use crate::language::{Yields, best_strings};
use crate::model::{RuleId, Symbol, Text};
use crate::semiring::{Number, Value};

/// A repaired string, after its weight.
type Repair = (Value, Vec<Text>);

/// In place of a node: the start symbol, and then some deletions.
const SENTENCE: Node = Node::MAX;

/// A string's chart of repairs, read from the top down.
struct Reader<'a> {
    index: &'a Index,
    grammar: &'a EditRules,
    chart: EditChart,
    words: &'a [Option<Symbol>],
    edits: EditScores,
    /// The labels of an insertion, a deletion and a replacement.
    labels: [Label; 3],
    /// The number of strings that are wanted.
    count: usize,
    rounding: f64,
}

impl CompiledGrammar {
    /// Up to `count` strings that `words` are most easily edited into, best first. `edits` has the weights of an
    /// insertion, a deletion and a replacement, and the semiring must be `viterbi` or `tropical`. `None` leaves the
    /// repairs to the forest.
    pub fn repairs(
        self: &Arc<Self>,
        words: &[Text],
        edits: Vec<Option<Number>>,
        count: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Repair>>> {
        if !self.is_worthwhile(words.len() + 1) {
            return Ok(None);
        }
        let (weights, first) = (self.weights.followed_by(edits), self.weights.label_count() as Label);
        let labels = [first, first + 1, first + 2];
        let scores @ [insert, delete, replace] = labels.map(|label| weights.score(label));
        let is_loss = |score: &f64| (-LARGEST_SCORE..=0.0).contains(score) || *score == f64::NEG_INFINITY;
        let suits = scores.iter().all(is_loss) && !weights.may_gain_from(first);
        let compile =
            || self.edit_rules.get_or_init(|| EditRules::new(self, &budget.aside(PREPARATION))).as_ref();
        let Some(grammar) = suits.then(compile).flatten() else { return Ok(None) };
        let symbols = |words: &[Text]| {
            words.iter().map(|word| self.alphabet.number(word).map(Symbol)).collect::<Vec<_>>()
        };
        let (words, edits) = (&symbols(words), EditScores { insert, delete, replace });
        let Some(chart) = EditChart::new(self, grammar, words, edits, budget)? else { return Ok(None) };
        let mut reader = Reader { index: self, grammar, chart, words, edits, labels, count, rounding: 0.0 };
        let (goal, states) = ((SENTENCE, 0, words.len()), words.len() as f64 + 1.0);
        let best = reader.score(goal);
        if best == f64::NEG_INFINITY || count == 0 {
            return Ok(Some(Vec::new()));
        }

        let mut weighed: FxHashMap<Vec<Text>, Value> = FxHashMap::default();
        let mut weigh = |string: &Vec<Text>| -> Result<Value> {
            if !weighed.contains_key(string) {
                let weight = budget.scratch(|| {
                    let rules = Parsing::new(self, Input::string(self, string)).labels(0, budget)?;
                    let edits = best_edits(words, &symbols(string), labels, &weights, budget)?;
                    weights.product(&[rules.unwrap_or_default(), edits].concat(), budget)
                })?;
                weighed.insert(string.clone(), weight);
            }
            Ok(weighed[string].clone())
        };
        let mut margin = 0.0;
        loop {
            // Each word brings a few sums in `f32`, of scores that are no larger than this.
            reader.rounding = 1e-6 * states * (1.0 + best.abs() + margin + 4.0 * states * grammar.highest);
            let (strings, next) = budget.scratch(|| reader.best_strings(goal, margin, &weights, budget))?;
            let last = strings.get(count - 1).map(&mut weigh).transpose()?;
            let loss = last.map_or(f64::INFINITY, |last| best - last.score());
            if next.is_infinite() || loss < next - reader.rounding / 2.0 {
                return strings
                    .into_iter()
                    .map(|string| Ok((weigh(&string)?, string)))
                    .collect::<Result<_>>()
                    .map(Some);
            }
            margin = (loss + reader.rounding).min(2.0 * margin).max(1.01 * next);
        }
    }
}

/// The labels of the best way to edit `words` into `repaired`, which must be possible.
fn best_edits(
    words: &[Option<Symbol>],
    repaired: &[Option<Symbol>],
    [insert, delete, replace]: [Label; 3],
    weights: &Weights,
    budget: &Budget,
) -> Result<Vec<Label>> {
    let (width, mut edges) = (repaired.len() + 1, vec![(0, Edge::new(None, &[]))]);
    let items = (words.len() + 1).saturating_mul(width);
    budget.hold(100 * items as u64)?;
    let mut is_reached = vec![false; items];
    is_reached[0] = true;
    for item in 1..items {
        let (read, written) = (item / width, item % width);
        let both = (read > 0 && written > 0)
            .then(|| (item - width - 1, (words[read - 1] != repaired[written - 1]).then_some(replace)));
        let steps = [
            both,
            (read > 0).then(|| (item - width, Some(delete))),
            (written > 0).then(|| (item - 1, Some(insert))),
        ];
        for (from, label) in steps.into_iter().flatten() {
            if is_reached[from] && !label.is_some_and(|label| weights.is_zero(label)) {
                is_reached[item] = true;
                edges.push((item as Item, Edge::new(label, &[from as Item])));
            }
        }
    }
    let forest = Forest::new(items, &edges);
    Ok(weights.ranking(&forest, items as Item - 1, budget)?.get(&forest, 0, budget)?.unwrap_or_default())
}

impl Reader<'_> {
    /// The best strings of the beam for `margin`, and the least loss of a derivation outside it.
    fn best_strings(
        &self,
        goal: Span,
        margin: f64,
        weights: &Weights,
        budget: &Budget,
    ) -> Result<(Vec<Vec<Text>>, f64)> {
        let Beam { forest, goal, spans, next, .. } = Beam::new(self, goal, margin, budget)?;
        let word = |item: Item, _: &Edge| {
            self.index.grammar.name(self.index.symbol(spans[item as usize].0)?).word().cloned()
        };
        let yields = Yields { forest: &forest, goal: Some(goal), weights, word: &word, gap_side: None };
        Ok((best_strings(&yields, self.count, budget)?, next))
    }

    /// The rules of `head` for one word that can be among the best, over a span that ends with the word `last`. Of
    /// the words that an edit brings, only as many are needed as strings are wanted.
    fn lexical(&self, head: Symbol, last: Option<Symbol>) -> Vec<RuleId> {
        let (grammar, weights) = (&self.index.grammar, &self.index.weights);
        let (mut rules, mut words) = (Vec::<RuleId>::new(), rustc_hash::FxHashSet::default());
        for &id in self.grammar.lexical.of(head.0) {
            if let Some(&worst) = rules.last().filter(|_| words.len() >= self.count) {
                // Rounding may hide that a later rule is better.
                if self.grammar.scores[id as usize] < self.grammar.scores[worst as usize] - 1e-9 {
                    break;
                }
                if rules.iter().all(|&kept| {
                    weights.number(kept) == weights.number(id)
                        || self.grammar.scores[kept as usize] > self.grammar.scores[id as usize] + 1e-9
                }) {
                    continue;
                }
            }
            rules.push(id);
            words.insert(grammar.rule(id).body[0]);
        }
        let kept = last
            .iter()
            .filter(|word| !words.contains(word))
            .flat_map(|word| self.index.completions.of(word.0));
        rules.extend(kept.filter(|&&id| grammar.rule(id).head == head));
        rules
    }
}

impl Scored for Reader<'_> {
    fn rounding(&self) -> f64 {
        self.rounding
    }

    #[inline]
    fn score(&self, (node, start, end): Span) -> f64 {
        if node != SENTENCE {
            return self.chart.score(node, start, end);
        }
        let whole =
            |last| self.chart.score(self.index.grammar.start.0, 0, last) + self.edits.deleting(end - last);
        (0..=end).map(whole).fold(f64::NEG_INFINITY, f64::max)
    }

    fn edges(
        &self,
        (node, start, end): Span,
        mut wanted: impl FnMut(f64) -> bool,
        mut edge: impl FnMut(Option<Label>, &[Span]),
    ) {
        let (Self { index, grammar, edits, .. }, [insert, delete, replace]) = (self, self.labels);
        let mut offer = |wanted: &mut dyn FnMut(f64) -> bool, label, own: f64, tails: &[Span]| {
            if wanted(tails.iter().fold(own, |sum, &tail| sum + self.score(tail))) {
                edge(label, tails);
            }
        };
        let (last, wanted) = ((start < end).then(|| self.words[end - 1]).flatten(), &mut wanted);
        if node == SENTENCE {
            offer(wanted, None, 0.0, &[(index.grammar.start.0, 0, end)]);
            if end > 0 {
                offer(wanted, Some(delete), edits.delete, &[(node, 0, end - 1)]);
            }
            return;
        }
        let Some(symbol) = index.symbol(node) else {
            let (shorter, last) = grammar.rules.shorter[node as usize];
            return (start..=end)
                .for_each(|at| offer(wanted, None, 0.0, &[(shorter, start, at), (last.0, at, end)]));
        };
        if index.grammar.is_terminal(symbol) {
            return match end - start {
                0 => offer(wanted, Some(insert), edits.insert, &[]),
                1 if last == Some(symbol) => offer(wanted, None, 0.0, &[]),
                1 => offer(wanted, Some(replace), edits.replace, &[]),
                _ => offer(wanted, Some(delete), edits.delete, &[(node, start + 1, end)]),
            };
        }
        let short = grammar.phrasal.of(node).iter().filter(|&&id| index.grammar.rule(id).body.len() < 2);
        for &id in self.lexical(symbol, last).iter().chain(short) {
            let below = index.grammar.rule(id).body.first().map(|below| (below.0, start, end));
            if below.is_some() || start == end {
                offer(wanted, Some(id), grammar.scores[id as usize], below.as_slice());
            }
        }
        for &(ending, last) in grammar.reversed.endings.of(node) {
            for at in start..=end {
                if !wanted(self.score((ending, start, at)) + self.score((last.0, at, end))) {
                    continue;
                }
                for &(prefix, id) in grammar.reversed.finishes.of(ending) {
                    offer(
                        wanted,
                        Some(id),
                        grammar.scores[id as usize],
                        &[(prefix, start, at), (last.0, at, end)],
                    );
                }
            }
        }
    }
}
