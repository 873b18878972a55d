//! A derivation's partner in a converted model.
//!
//! A converted rule keeps the place of the rule that it came from, and is applied over the same words. So each rule is
//! first given a number as its place. The partner is the derivation that uses the same numbers over the same words.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spines::Child;
use super::{Program, SpineDerivation, Store, TwoLevelChart};
use crate::budget::Budget;
use crate::error::{Place, Result};
use crate::forest::{Edge, Edges, Item, Label, Weights};
use crate::intersect::Input;
use crate::model::{Form, Formalism, Level, Text, TreeAdjoining};
use crate::semiring::{Number, Semiring};

/// How many derivations are compared that differ only in rules which read no word.
const MOST_TRIED: usize = 50;

/// In a model with more rules than this, only those that the derivation uses are converted.
const MOST_CONVERTED: usize = 2000;

/// A use of a rule: its number, and its words unless it has none.
type Use = (u32, Option<Range<usize>>);

fn use_of(program: &Program, label: Label, words: Range<usize>) -> Option<Use> {
    Some((program.place(label)?.line, Some(words).filter(|words| !words.is_empty())))
}

/// A derivation in a converted model.
pub struct Partner {
    pub program: Program,
    pub spined: SpineDerivation,
    /// For each number of a rule, its place in the original's text.
    places: Vec<Option<Place>>,
}

/// Gives each rule of a level a number as its place, and adds its old place to `places`.
fn number(level: &mut Level, places: &mut Vec<Option<Place>>) {
    let mut own = |place: &mut Option<Place>| {
        places.push(place.replace(Place { line: places.len() as u32, column: 0, end_column: 0 }))
    };
    match level {
        Level::Grammar(grammar) => {
            Arc::make_mut(&mut grammar.rules).iter_mut().for_each(|rule| own(&mut rule.place))
        }
        Level::Pushdown(machine) => {
            machine.transitions.iter_mut().for_each(|each| own(&mut each.place));
            machine.initials.iter_mut().for_each(|end| own(&mut end.place));
            machine.finals.iter_mut().for_each(|end| end.place = None);
        }
    }
}

impl Partner {
    /// The partner of a derivation of `words`, in a formalism, or with `None` in the model's two-level form.
    pub fn new(
        (program, spined): (&Program, &SpineDerivation),
        to: Option<Formalism>,
        words: &[Text],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (mut model, mut places, semiring) =
            (program.model.clone(), Vec::new(), program.index.weights.semiring);
        number(&mut model.controller, &mut places);
        number(&mut model.controllee, &mut places);
        let own = Program::new(&TreeAdjoining::of(model, program.source.semiring), semiring, budget)?;
        let source = if places.len() > MOST_CONVERTED { own.used_by(spined) } else { own.source.clone() };
        let program =
            Program::new(&source.converted(to.unwrap_or(source.formalism()), budget)?, semiring, budget)?;
        Ok(closest(&uses(&own, spined, |_| true), &program, words, budget)?.map(|spined| Self {
            program,
            spined,
            places,
        }))
    }

    /// Where the rule of the converted model that has this place came from.
    pub fn origin(&self, place: Option<Place>) -> Option<Place> {
        self.places[place?.line as usize]
    }
}

/// The uses of the labels that `counts`, and how often each occurs.
fn uses(
    program: &Program,
    spined: &SpineDerivation,
    counts: impl Fn(Label) -> bool,
) -> FxHashMap<Use, usize> {
    let (mut spans, mut read) = (vec![0..0; spined.nodes.len()], 0);
    let mut order = vec![0];
    for (parent, _, child) in spined.walk() {
        match *child {
            Child::Node(node) => {
                spans[node] = read..read;
                order.push(node);
            }
            _ => {
                read += 1;
                spans[parent].end = read;
            }
        }
    }
    for &node in order.iter().rev() {
        for child in &spined.nodes[node].children {
            if let &Child::Node(below) = child {
                spans[node].end = spans[node].end.max(spans[below].end);
            }
        }
    }
    let mut labels: Vec<_> = spined.nodes.iter().map(|node| node.rule).zip(spans.iter().cloned()).collect();
    for spine in &spined.spines {
        let (mut stack, mut rules, mut nodes) =
            (vec![program.controller.start], spine.control.iter(), &spine.nodes[..]);
        while let Some(top) = stack.pop() {
            if program.controller.is_terminal(top) {
                nodes = &nodes[1..];
            } else if let Some(&id) = rules.next() {
                labels.push((
                    program.first_control + id,
                    nodes.first().map_or(0..0, |&node| spans[node].clone()),
                ));
                stack.extend(program.controller.rule(id).body.iter().rev());
            }
        }
    }
    let mut found = FxHashMap::default();
    for own in labels
        .into_iter()
        .filter(|each| counts(each.0))
        .filter_map(|(label, words)| use_of(program, label, words))
    {
        *found.entry(own).or_default() += 1;
    }
    found
}

/// The derivation of `words` whose uses are nearest to those that are `wanted`.
fn closest(
    wanted: &FxHashMap<Use, usize>,
    other: &Program,
    words: &[Text],
    budget: &Budget,
) -> Result<Option<SpineDerivation>> {
    // In the two-level form of a TAG, LIG or EPDA several rules have one place, and only one of them counts.
    let own_labels: FxHashSet<Label> = other.own_rules().into_iter().flat_map(|rule| rule.labels).collect();
    let counts = |label| matches!(*other.source.form, Form::TwoLevel(_)) || own_labels.contains(&label);
    let chart = TwoLevelChart::new(other, Input::string(&other.index, words), Store::Edges, budget)?;
    let Some(goal) = chart.goal else { return Ok(None) };
    // Each label gets a second copy, of weight one half, for its uses that the derivation lacks.
    let mut edges = Edges::default();
    for item in 0..chart.forest.items() as Item {
        let top = chart.pop(other, item).and_then(|(_, [top, _])| top);
        let span = top.map_or(0..0, |top| top.ends[0].at as usize..top.ends[1].at as usize);
        for edge in chart.forest.edges(item) {
            let is_stray = |label| {
                counts(label)
                    && use_of(other, label, span.clone()).is_some_and(|own| !wanted.contains_key(&own))
            };
            edges.push(
                item,
                Edge::new(edge.label().map(|label| 2 * label + Label::from(is_stray(label))), edge.tails()),
                budget,
            )?;
        }
    }
    let forest = edges.into_forest(chart.forest.items(), budget);
    let weights = (0..other.index.weights.label_count()).flat_map(|_| [None, Number::parse("0.5").ok()]);
    let mut ranking = Weights::new(Semiring::Viterbi, weights.collect()).ranking(&forest, goal, budget)?;
    let mut best: Option<(usize, SpineDerivation)> = None;
    for rank in 0..MOST_TRIED {
        let Some(labels) = ranking.get(&forest, rank, budget)? else { break };
        let found = SpineDerivation::new(
            other,
            &chart.input,
            None,
            &labels.iter().map(|label| label / 2).collect::<Vec<_>>(),
        );
        let own = uses(other, &found, counts);
        let missing =
            wanted.iter().filter(|each| !own.contains_key(each.0)).map(|each| each.1).sum::<usize>();
        let distance = missing
            + own
                .iter()
                .map(|(key, count)| count.abs_diff(wanted.get(key).copied().unwrap_or(0)))
                .sum::<usize>();
        if best.as_ref().is_none_or(|best| distance < best.0) {
            best = Some((distance, found));
        }
    }
    Ok(best.map(|best| best.1))
}
