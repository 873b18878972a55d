//! A string's derivations best first. The exact ranking lists those of a [`Beam`], and when a derivation falls
//! outside the beam's margin, the margin grows.

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::beam::{Beam, Scored, Span};
use super::compiled::CompiledGrammar;
use super::earley::EarleyChart;
use super::inside::Problem;
use super::machine::Score;
use super::recent::Recent;
use super::rows::StoredRow;
use super::rules::{Node, Reversed};
use super::shape::Shape;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Label, Ranking};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::model::{RuleId, Symbol};
use crate::semiring::Weight;

/// The scores of the chart's labels.
pub(super) struct Scores {
    labels: Vec<Score>,
    /// A bound on what rounding does to a score, for each word.
    rounding: f64,
    reversed: Reversed,
    recent: Recent<Score>,
}

impl fmt::Debug for Scores {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scores").finish_non_exhaustive()
    }
}

impl Scores {
    /// Scores a grammar's rules. `None` if a score is infinite, like that of a cycle that improves the weight.
    pub fn new(index: &Index, shape: &Shape, budget: &Budget) -> Option<Self> {
        let weights = &index.weights;
        let score = |label| if weights.is_zero(label) { 0.0 } else { weights.score(label) };
        let solved = shape.solve(&weights.as_ranked(), budget).ok()?;
        let labels = (0..solved.own as Label).map(score).chain(solved.labels.iter().map(|sum| sum.score()));
        let labels: Vec<Score> = labels.map(Score).collect();
        // The rules that a form stands for may be far larger than their sum.
        let summed = (solved.own as Label..weights.label_count() as Label).map(score);
        let largest = labels.iter().map(|score| score.0).chain(summed).map(f64::abs).fold(1.0, f64::max);
        (largest < 1e100).then(|| Self {
            labels,
            rounding: largest * 1e-9,
            reversed: Reversed::new(shape.index(index), &shape.rules),
            recent: Recent::default(),
        })
    }
}

/// A string's chart of best scores, with the beam whose derivations are being listed.
pub(super) struct BeamSearch {
    chart: Arc<EarleyChart<Score>>,
    best: f64,
    scores: Arc<Scores>,
    /// For each column of the chart, a map from each node to its row. There are none if there is no derivation.
    rows: Vec<FxHashMap<Node, StoredRow>>,
    words: Vec<Option<Symbol>>,
    rounding: f64,
    beam: Option<(Beam, Ranking)>,
}

impl BeamSearch {
    /// `None` leaves the derivations to the forest.
    pub fn new(grammar: &CompiledGrammar, input: &Input, budget: &Budget) -> Result<Option<Self>> {
        if !grammar.is_worthwhile(input.states) {
            return Ok(None);
        }
        let prepare = || {
            let problem = input.is_string().then(|| grammar.problem(input, Keep::Plausible, budget))??;
            let paths = problem.lattice.paths(|_| None, |_| true)?;
            Some((problem, paths, grammar.scores(budget)?))
        };
        let Some((Problem { task, lattice, .. }, paths, scores)) = prepare() else { return Ok(None) };
        let Some(chart) = budget.scratch(|| scores.recent.fill(task, &lattice, &scores.labels, &paths))?
        else {
            return Ok(None);
        };
        let best = chart.total(task, &paths)?;
        let states = 0..if best.is_zero() { 0 } else { lattice.states() };
        budget.hold(
            chart.bytes() + states.clone().map(|state| 24 * chart.rows(state).count() as u64).sum::<u64>(),
        )?;
        Ok(Some(Self {
            rows: states.clone().map(|state| chart.rows(state).collect()).collect(),
            words: states.map(|state| lattice.word(state as u32)).collect(),
            rounding: scores.rounding * lattice.states() as f64,
            best: best.0,
            chart,
            scores: scores.clone(),
            beam: None,
        }))
    }

    /// The beam for `margin`, whose labels are the grammar's own rules. `None` if the string has no derivation.
    pub fn beam(
        &self,
        grammar: &CompiledGrammar,
        input: &Input,
        margin: f64,
        budget: &Budget,
    ) -> Result<Option<Beam>> {
        let (Some(last), Some(shape), false) =
            (self.rows.len().checked_sub(1), grammar.shape(budget), crate::IS_STARTER)
        else {
            return Ok(None);
        };
        let reader = Reader { search: self, index: shape.index(grammar), shape };
        let beam = Beam::new(&reader, (grammar.grammar.start.0, 0, last), margin, budget)?;
        if shape.reduction.is_none() {
            return Ok(Some(beam));
        }
        // The forms tell which constituents with words are needed. The grammar's own rules then join them.
        let needed: FxHashSet<Span> = beam.spans.iter().copied().collect();
        let is_needed =
            |symbol: Symbol, from, to| from == to || needed.contains(&(symbol.0, from as usize, to as usize));
        let PackedForest { forest, goal, .. } =
            PackedForest::only(grammar, input.clone(), &is_needed, budget)?;
        Ok(goal.map(|goal| Beam { forest, goal, spans: Vec::new(), ..beam }))
    }

    /// The rules, in preorder, of the derivation with this rank.
    pub fn get(
        &mut self,
        grammar: &CompiledGrammar,
        input: &Input,
        rank: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Label>>> {
        let (weights, mut margin) = (&grammar.weights, 0.0);
        loop {
            if let Some((beam, ranking)) = &mut self.beam {
                let found = ranking.get(&beam.forest, rank, budget)?;
                let loss = |labels: &Vec<Label>| {
                    self.best - labels.iter().map(|&label| weights.score(label)).sum::<f64>()
                };
                if beam.next.is_infinite()
                    || found.iter().any(|labels| loss(labels) < beam.next - self.rounding / 2.0)
                {
                    return Ok(found);
                }
                margin = beam.next.max(beam.margin) * 1.5;
            }
            self.beam = None;
            let Some(beam) = budget.scratch(|| self.beam(grammar, input, margin, budget))? else {
                return Ok(None);
            };
            budget.hold(beam.forest.bytes())?;
            let ranking = weights.ranking(&beam.forest, beam.goal, budget)?;
            self.beam = Some((beam, ranking));
        }
    }
}

/// A search's chart, with the grammar that it was filled from.
struct Reader<'a> {
    search: &'a BeamSearch,
    index: &'a Index,
    shape: &'a Shape,
}

impl Scored for Reader<'_> {
    fn rounding(&self) -> f64 {
        self.search.rounding
    }

    #[inline]
    fn score(&self, (node, start, end): Span) -> f64 {
        let found = self.search.rows[end].get(&node).and_then(|row| row.get(&self.search.chart.store, start));
        found.map_or(f64::NEG_INFINITY, |score| score.0)
    }

    fn edges(
        &self,
        (node, start, end): Span,
        mut wanted: impl FnMut(f64) -> bool,
        mut edge: impl FnMut(Option<RuleId>, &[Span]),
    ) {
        let &Self { search: BeamSearch { chart, scores, rows, words, .. }, index, shape } = self;
        let weight = |rule: RuleId| scores.labels[rule as usize].0;
        // Each way to split the span between `first` and `last`: the state between them, and their two scores.
        let splits = |first: Node, last: Symbol| {
            let lasts = rows[end].get(&last.0).copied().unwrap_or_default();
            let found =
                lasts.states(start + 1).filter_map(move |at| Some((at, lasts.get(&chart.store, at)?)));
            found
                .filter(|(_, after)| !after.is_zero())
                .map(move |(at, after)| (at, self.score((first, start, at)), after.0))
                .filter(|&(_, before, _)| before > f64::NEG_INFINITY)
        };
        let Some(symbol) = index.symbol(node) else {
            let (shorter, last) = shape.rules.shorter[node as usize];
            return splits(shorter, last)
                .filter(|&(_, before, after)| wanted(before + after))
                .for_each(|(at, ..)| edge(None, &[(shorter, start, at), (last.0, at, end)]));
        };
        if index.grammar.is_terminal(symbol) {
            return edge(None, &[]);
        }
        let word = words[end].filter(|_| start + 1 == end);
        let lexical =
            word.into_iter().flat_map(|word| index.completions.of(word.0).iter().map(move |&id| (word, id)));
        let lexical = lexical.filter(|&(_, id)| index.grammar.rule(id).head == symbol);
        for (below, rule) in lexical.chain(scores.reversed.unary.of(node).iter().copied()) {
            if wanted(weight(rule) + self.score((below.0, start, end))) {
                edge(Some(rule), &[(below.0, start, end)]);
            }
        }
        for &(ending, last) in scores.reversed.endings.of(node) {
            for (at, before, after) in splits(ending, last) {
                if !wanted(before + after) {
                    continue;
                }
                for &(prefix, rule) in scores.reversed.finishes.of(ending) {
                    if wanted(weight(rule) + self.score((prefix, start, at)) + after) {
                        edge(Some(rule), &[(prefix, start, at), (last.0, at, end)]);
                    }
                }
            }
        }
    }
}
