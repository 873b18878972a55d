//! Turns a chart into a two-level model that has the chart's derivations.
//!
//! First the chart becomes a *flat* grammar with a symbol for each item. A symbol derives a string, or a string
//! with a gap. Where a symbol with a gap comes first in a rule, the second fills the gap. The gap itself
//! is the symbol named ε. Then the flat grammar becomes a controller over a controllee that only puts
//! spines side by side.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Kind, Program, TwoLevelChart};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Item};
use crate::language::GapSide;
use crate::model::{Builder, Grammar, Level, Marking, Name, Symbol, Text, TwoLevel, Written};
use crate::semiring::Semiring;

#[derive(Clone, PartialEq, Eq, Hash, Copy)]
enum Flat {
    Item(Item),
    /// An item with a gap after it.
    Before(Item),
    Word(usize),
    Gap,
}

pub(super) fn item_name(program: &Program, chart: &TwoLevelChart, item: Item) -> Name {
    let skeleton = program.skeleton();
    let text = match (chart.pop(program, item), chart.word(item)) {
        (_, Some(word)) => format!("<{}>", skeleton.name(word)),
        (Some((Kind::Controller(symbol), [Some(top), None])), _) if symbol == program.controller.start => {
            skeleton.name(top.symbol).to_string()
        }
        (Some((Kind::Controller(symbol), _)), _) if program.controller.is_terminal(symbol) => {
            format!("<{}>", program.controller.name(symbol))
        }
        (Some((Kind::Controller(symbol), _)), _) => program.control_name(symbol).to_string(),
        (Some((Kind::Part(_), _)), _) => "P".into(),
        (Some((Kind::Move(..), _)), _) => "M".into(),
        _ => if chart.goal == Some(item) { "Start" } else { "E" }.into(),
    };
    Name::Added(text.into())
}

/// The flat grammar of a chart. `written` gives the word that an edge without tails writes. The weights are
/// those that the chart's semiring reads, so they hold for `semiring`.
pub(super) fn flatten(
    program: &Program,
    chart: &TwoLevelChart,
    written: impl Fn(Item, &Edge) -> Option<Text>,
    semiring: Option<Semiring>,
    budget: &Budget,
) -> Result<Grammar> {
    let items = chart.goal.map(|goal| chart.forest.below(goal)).unwrap_or_default();
    let edges =
        || items.iter().rev().flat_map(|&item| chart.forest.edges(item).iter().map(move |edge| (item, edge)));
    let words: IndexSet<Text, FxBuildHasher> =
        edges().filter_map(|(item, edge)| written(item, edge)).collect();
    let name = |key| match key {
        Flat::Item(item) => item_name(program, chart, item),
        Flat::Before(_) => Name::Added("M".into()),
        Flat::Word(word) => Name::Word(words[word].clone()),
        Flat::Gap => Name::Empty,
    };
    let (mut flat, mut befores) = (
        Builder::new(Flat::Item(chart.goal.unwrap_or(Item::MAX)), name, budget),
        IndexSet::<Item, FxBuildHasher>::default(),
    );
    for (item, edge) in edges() {
        let body = match (edge.tails(), chart.gap_side(program, item, edge)) {
            ([], _) => written(item, edge)
                .and_then(|word| words.get_index_of(&word))
                .map(Flat::Word)
                .into_iter()
                .collect(),
            (&[tail], Some(GapSide::After)) => vec![Flat::Item(tail), Flat::Gap],
            (&[tail], Some(GapSide::Before)) => vec![Flat::Gap, Flat::Item(tail)],
            (&[first, second], _)
                if chart.pop(program, first).is_none_or(|(_, [_, bottom])| bottom.is_none()) =>
            {
                befores.insert(first);
                vec![Flat::Before(first), Flat::Item(second)]
            }
            (tails, _) => tails.iter().copied().map(Flat::Item).collect(),
        };
        let weight =
            edge.label().and_then(|label| chart.input.weights.number(label)).cloned().map(Written::from);
        flat.add(Flat::Item(item), body, weight, None)?;
    }
    befores
        .into_iter()
        .try_for_each(|item| flat.add(Flat::Before(item), [Flat::Item(item), Flat::Gap], None, None))?;
    flat.add(Flat::Gap, [], None, None)?;
    Ok(flat.finish(semiring))
}

/// What a rule of the controllee does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    /// Puts the spine of a flat symbol on the left or right.
    Beside(GapSide, Symbol),
    /// Ends the spine with a word, or with nothing.
    End(Option<Symbol>),
    /// Starts the spine and does nothing else.
    Enter,
}

/// A symbol of the controller.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ControllerKey {
    Start,
    /// A flat symbol, whether it has a gap, and, if it comes first in a spine, the flat symbol whose spine that is.
    Flat(Symbol, bool, Option<Symbol>),
    Label(usize),
}

/// The two-level model with a derivation for each derivation of `flat`. With `is_bare`, no rule serves only
/// to start a spine: instead the first label has a copy for each spine that it can start. Then the normal
/// form carries over.
pub(super) fn control(flat: &Grammar, is_bare: bool, budget: &Budget) -> Result<TwoLevel> {
    let upper_name = |key| match key {
        ControllerKey::Start => Name::Plain("S".into()),
        ControllerKey::Flat(symbol, ..) => flat.name(symbol).clone(),
        ControllerKey::Label(number) => Name::Word(format!("l{}", number + 1).into()),
    };
    let lower_name =
        |key: Option<Symbol>| key.map_or(Name::Added("X".into()), |symbol| flat.name(symbol).clone());
    let (mut upper, mut lower) = (
        Builder::new(ControllerKey::Start, upper_name, budget),
        Builder::new(Some(flat.start), lower_name, budget),
    );
    let mut labels = IndexSet::<(Action, Option<Symbol>), FxBuildHasher>::default();
    // The controller's heads, as (head, the flat symbol whose rules it gets, whether it has a gap, the
    // spine it starts).
    let mut heads = IndexSet::<(ControllerKey, Symbol, bool, Option<Symbol>), FxBuildHasher>::from_iter([(
        ControllerKey::Start,
        flat.start,
        false,
        Some(flat.start),
    )]);
    let (by_head, is_gap) =
        (flat.by_head(0..flat.rules.len() as u32), |symbol| *flat.name(symbol) == Name::Empty);
    let mut next = 0;
    while let Some(&(head, symbol, has_gap, spine)) = heads.get_index(next) {
        next += 1;
        let mut label = |action| ControllerKey::Label(labels.insert_full((action, spine)).0);
        let mut symbols = Vec::new();
        let mut part = |symbol, has_gap, spine| {
            symbols.push((ControllerKey::Flat(symbol, has_gap, spine), symbol, has_gap, spine));
            ControllerKey::Flat(symbol, has_gap, spine)
        };
        let mut spines = Vec::new();
        if spine.is_some() && !is_bare {
            upper.add(head, [label(Action::Enter), part(symbol, false, None)], None, None)?;
        }
        for rule in
            by_head.of(symbol.0).iter().filter(|_| spine.is_none() || is_bare).map(|&id| flat.rule(id))
        {
            let body = match *rule.body {
                [] if has_gap => Vec::new(),
                [] => vec![label(Action::End(None))],
                [word] if flat.is_terminal(word) => vec![label(Action::End(Some(word)))],
                [first, second] if is_gap(first) || is_gap(second) => {
                    let (gap_side, other) =
                        if is_gap(first) { (GapSide::Before, second) } else { (GapSide::After, first) };
                    spines.push((ControllerKey::Start, other, false, Some(other)));
                    vec![label(Action::Beside(gap_side, other))]
                }
                [first, second] => vec![part(first, true, spine), part(second, has_gap, None)],
                _ => rule.body.iter().map(|&only| part(only, has_gap, spine)).collect(),
            };
            upper.add(head, body, rule.weight.clone(), None)?;
        }
        heads.extend(symbols.into_iter().chain(spines));
    }
    let mut markings = Vec::new();
    for (number, &(action, head)) in labels.iter().enumerate() {
        let body = match action {
            Action::Beside(GapSide::After, other) => vec![Some(other), None],
            Action::Beside(GapSide::Before, other) => vec![None, Some(other)],
            Action::End(word) => word.into_iter().map(Some).collect(),
            Action::Enter => vec![None],
        };
        markings.push(Marking {
            label: upper_name(ControllerKey::Label(number)).to_string().into(),
            distinguished: body.iter().position(Option::is_none),
        });
        lower.add(head, body, None, None)?;
    }
    let [controller, controllee] =
        [upper.finish(flat.semiring), lower.finish(flat.semiring)].map(Level::Grammar);
    Ok(TwoLevel { controller, controllee, markings })
}

/// A model with one derivation for each derivation in `chart`, which must store its edges.
pub(crate) fn unfold(
    program: &Program,
    chart: &TwoLevelChart,
    written: impl Fn(Item, &Edge) -> Option<Text>,
    semiring: Option<Semiring>,
    budget: &Budget,
) -> Result<TwoLevel> {
    control(&flatten(program, chart, written, semiring, budget)?, false, budget)
}
