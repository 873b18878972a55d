//! The explanation of a pop computation's weight, and a picture of the best term of its sum.

use std::rc::Rc;

use stringsum::Place;
use stringsum::internals::engine::Parsed;
use stringsum::internals::error::Result;
use stringsum::internals::figure::Key;
use stringsum::internals::figure::chart::describe;
use stringsum::internals::forest::{self, Divergence, Item, Terms};
use stringsum::internals::model::{Name, RuleId, Text};
use stringsum::internals::two_level::{Point, Program, Store, TwoLevelChart};

use super::Query;
use super::failure::Failure;
use super::pops::{Pop, Table, find, point_name, span};
use crate::drawing::drawing;
use crate::figure::pop::{Deduction, Part};
use crate::listing::rule_labels;
use crate::why::{MOST_TERMS, describe_infinity, describe_terms, describe_zero};
use crate::{Drawing, Factor, Label, Links, Notice, Outcome, Row, Source, Sum, Target, TextStyle, Why};

/// The names of a controller rule's head and right side.
fn control_names(program: &Program, id: RuleId) -> impl Iterator<Item = &Name> {
    let rule = program.controller.rule(id);
    let symbols = std::iter::once(&rule.head).chain(&rule.body).map(|&symbol| program.control_name(symbol));
    symbols.chain(rule.body.is_empty().then_some(&Name::Empty))
}

/// The symbols of the rule that a chart edge's `label` stands for, and the rule's place in the text.
fn rule(program: &Program, label: forest::Label) -> (Vec<Label>, Option<Place>) {
    match program.control_rule(label) {
        Some(id) => {
            (control_names(program, id).take(100).map(Label::of).collect(), program.controller.rule(id).place)
        }
        None if (label as usize) < program.model.markings.len() => {
            (rule_labels(program.skeleton(), label), program.skeleton().rule(label).place)
        }
        None => (vec![Label::new("start and end", TextStyle::Plain)], None),
    }
}

fn links(pop: &Pop) -> Links {
    let (outer, inner) = (pop.top.map_or(0..0, span), pop.gap.map(span));
    let inner = inner.unwrap_or(outer.end..outer.end);
    Links::default()
        .lights(Key::Words(outer.start..inner.start))
        .lights(Key::Words(inner.end..outer.end))
        .lights(Key::Cell(outer))
}

fn plain(label: Label) -> String {
    label
        .0
        .into_iter()
        .map(|run| if run.1 == TextStyle::Gap { format!("⟨{}⟩", run.0) } else { run.0 })
        .collect::<String>()
        .trim()
        .into()
}

/// The name of the deduction rule that a term applies, as in Figure 4 of Butoi and others (2023).
fn deduction_name(program: &Program, label: forest::Label, has_gap: bool) -> &'static str {
    let (skeleton, id) = (program.skeleton(), label as RuleId);
    match (program.control_rule(label), has_gap) {
        (Some(_), true) => "push-1",
        (Some(_), false) => "push-2",
        (None, true) => match (program.distinguished(id), skeleton.rule(id).body.len()) {
            (Some(0), 2) => "left pop",
            (Some(1), 2) => "right pop",
            _ => "pop",
        },
        (None, false) if skeleton.rule(id).body.is_empty() => "epsilon",
        (None, false) => "terminal",
    }
}

fn picture(
    Query { program, words, .. }: Query,
    chart: &TwoLevelChart,
    own: &Pop,
    term: &forest::Term,
) -> Option<Drawing> {
    let apex = |point: Point| (Label::of(&point_name(program, point)), span(point));
    let part = |pop: &Pop, label| Part {
        label,
        title: format!("{} {}", plain(pop.label(program)), plain(pop.covered(program, Some(words)))),
        links: links(pop),
    };
    let premises = term.factors.iter().filter_map(|(item, _)| Pop::of(program, chart, *item));
    let (mut bands, mut beside) = (Vec::new(), Vec::new());
    let text = match program.control_rule(term.label) {
        Some(id) => {
            bands.extend(
                premises.filter_map(|pop| Some((apex(pop.top?), part(&pop, Label::of(&pop.name(program)))))),
            );
            let names: Vec<String> = control_names(program, id).map(Name::to_string).collect();
            format!("{} -> {}", names[0], names[1..].join(" "))
        }
        None => {
            beside.extend(premises.filter_map(|pop| Some((span(pop.top?), part(&pop, apex(pop.top?).0)))));
            program.rule_text(term.label)
        }
    };
    if bands.is_empty() {
        bands.push((apex(own.top?), part(own, Label::of(&own.name(program)))));
    }
    let (text, name) = (text.replace("->", "→"), deduction_name(program, term.label, own.gap.is_some()));
    let description = format!("{} by {name}, from {text}", part(own, Label::default()).title);
    Some(drawing(
        Deduction { words, bands, gap: own.gap.map(apex), beside, description }.draw(),
        format!("{name}, by {text}"),
    ))
}

/// Explains the weight of `item`, and draws its best term. `words` is `None` for the allsum's chart.
fn explain_item(
    query: Query,
    chart: &TwoLevelChart,
    item: Item,
    words: Option<&[Text]>,
) -> Result<(Why, Option<Drawing>)> {
    let (program, budget, weights) = (query.program, query.job.side_budget(), &chart.input.weights);
    let (own, is_factor) = (Pop::of(program, chart, item), |item| Pop::of(program, chart, item).is_some());
    let terms = Terms::new(&chart.forest, weights, item, is_factor, MOST_TERMS, &budget)?;
    let scope = match (words, own.as_ref().and_then(|own| own.top), own.as_ref().and_then(|own| own.gap)) {
        (None, _, gap) => format!(
            "over all strings{}",
            gap.map(|gap| format!(", with a gap for {}", point_name(program, gap))).unwrap_or_default()
        ),
        (Some(_), Some(top), None) => format!("over {}", describe(&span(top)).to_lowercase()),
        (Some(_), Some(top), Some(gap)) => {
            format!(
                "over {}, leaving {} to {}",
                describe(&span(top)).to_lowercase(),
                describe(&span(gap)).to_lowercase(),
                point_name(program, gap)
            )
        }
        _ => if own.is_some() { "after the end of the spine" } else { "over the whole string" }.into(),
    };
    let symbol =
        own.as_ref().map_or_else(|| Label::of(&Name::Plain("The model".into())), |own| own.label(program));
    let mut why = Why { symbol, scope, ..Why::default() };
    describe_terms(
        &mut why,
        &terms,
        weights.semiring,
        |label| rule(program, label),
        |item, sum| {
            let pop = Pop::of(program, chart, item)?;
            let links = words.map(|_| links(&pop)).unwrap_or_default();
            Some(Factor {
                symbol: pop.label(program),
                words: plain(pop.covered(program, words)),
                value: sum.into(),
                target: pop.target(words.is_none()),
                links,
            })
        },
    );
    if terms.total.is_top() {
        // The search for the cycle needs every edge stored, so parse again. The items keep their numbers.
        let stored = chart
            .forest
            .has_products()
            .then(|| TwoLevelChart::new(program, chart.input.clone(), Store::Edges, &budget))
            .transpose()?;
        let stored = stored.as_ref().filter(|_| chart.goal.is_some());
        if (stored.is_some() || !chart.forest.has_products())
            && let Some((cause, _)) =
                Divergence::find(&stored.unwrap_or(chart).forest, item, weights, &budget)?
        {
            describe_infinity(&mut why, cause, "", weights.semiring, |label| {
                let (symbols, place) = rule(program, label);
                Row { symbols, links: Links::default().at(Source::Grammar, place), ..Row::default() }
            });
        }
    }
    Ok((
        why,
        words.and(own).zip(terms.best.first()).and_then(|(own, term)| picture(query, chart, &own, term)),
    ))
}

/// The item that stands for the whole sum: the pop computation whose weight the goal takes unchanged, or else the goal.
fn whole(program: &Program, chart: &TwoLevelChart) -> Option<Item> {
    let is_plain = program.machine().is_none()
        && chart.input.weights.label_count() == program.index.weights.label_count();
    let below =
        |&item: &Item| chart.forest.edges(item).first().and_then(|edge| edge.tails().first().copied());
    std::iter::successors(chart.goal, below)
        .take(8)
        .find(|&item| is_plain && Pop::of(program, chart, item).is_some())
        .or(chart.goal)
}

/// Explains the number that the user asked about, and draws the best term of the selected item. `selected` holds the
/// chart and that item, and `all` gives the allsum's chart.
pub(super) fn explain(
    query: Query,
    selected: Outcome<(Rc<Table>, Option<Item>)>,
    all: impl Fn() -> Outcome<Rc<Parsed>>,
    failure: Option<Outcome<Rc<Failure>>>,
) -> (Outcome<Why>, Outcome<Drawing>) {
    let (request, program, nothing) =
        (query.job.request, query.program, |text: &str| Notice::Nothing(text.into()));
    let of_item = selected.clone().and_then(|(table, item)| {
        let item =
            item.ok_or_else(|| nothing("No pop computation has this outer span. Select a shaded cell."))?;
        Ok(explain_item(query, table.chart(), item, Some(query.words))?)
    });
    let figure = of_item
        .clone()
        .and_then(|(_, figure)| figure.ok_or_else(|| nothing("This item covers no part of the tree.")));
    let zero = || Why {
        symbol: Label::new("The model", TextStyle::Plain),
        total: Sum::from(&program.index.weights.zero()),
        ..Why::default()
    };
    let why = match (request.why.last(), failure) {
        (_, _) if query.automaton.is_some() => Err(nothing(
            "The sum is over pairs of a derivation and a path. The best of them are listed as derivations.",
        )),
        (Some(target @ (Target::Allsum | Target::Pop(_, true))), _) => all().and_then(|all| {
            let chart = all.two_level_chart(&query.job.budget())?;
            match if *target == Target::Allsum { whole(program, chart) } else { find(program, chart, target) }
            {
                Some(item) => Ok(explain_item(query, chart, item, None)?.0),
                None if *target == Target::Allsum => {
                    Ok(Why { verdict: "No derivation ever ends, so it derives no string.".into(), ..zero() })
                }
                None => Err(nothing("That number is no longer there. Select another.")),
            }
        }),
        (asked, Some(failure))
            if asked == Some(&Target::Stringsum) || asked.is_none() && request.cell.is_none() =>
        {
            failure.and_then(|failure| {
                let mut why = Why { scope: "over the whole string".into(), ..zero() };
                describe_zero(&mut why, program.skeleton(), query.words, failure.viable_prefix.clone()?);
                Ok(why)
            })
        }
        (Some(Target::Stringsum), _) => selected.and_then(|(table, _)| {
            let item = whole(program, table.chart()).ok_or_else(|| nothing("There is no derivation."))?;
            Ok(explain_item(query, table.chart(), item, Some(query.words))?.0)
        }),
        _ => of_item.map(|(why, _)| why),
    };
    (why, figure)
}
