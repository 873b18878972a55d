//! The card of the Transform menu: the user's grammar after each stage, with what the stage changed and why.

use maud::{Markup, html};
use rustc_hash::{FxHashMap, FxHashSet};
use stringsum::internals::model::{Name, RuleId};
use stringsum::internals::query::Change;
use stringsum::internals::transform::Stage;
use stringsum::{Grammar, Semiring, Transform};

use super::card::{self, CardContent, listed, prose};
use super::memo::Memo;
use super::models::{GrammarKey, Models, counted};
use super::session::Job;
use super::{Card, Links, Notice, Outcome, Reply, Source};

const MOST_HEADS: usize = 40;
const MOST_ALTERNATIVES: usize = 24;

#[derive(Default)]
pub(super) struct State(Memo<(GrammarKey, Transform, bool), Outcome<CardContent>>);

impl State {
    pub fn show(&self, job: &Job, models: &Models) {
        if let Some(transform) = job.request.transform {
            let key = (models.grammar_key.clone(), transform, models.is_unweighted);
            job.send(Reply::Card(Card::Stages, self.0.get(key, || stages(job, models, transform))));
        }
    }
}

fn stages(job: &Job, models: &Models, transform: Transform) -> Outcome<CardContent> {
    let needs = || Notice::Nothing("These steps need a context-free grammar.".into());
    let source = models.grammar.as_ref().ok_or_else(needs)?;
    let has_weights = source.rule_table().iter().any(|rule| rule.weight.is_some());
    let is_plain = models.is_unweighted && !has_weights && transform != Transform::Normalize;
    let semiring = if is_plain { Semiring::Boolean } else { models.grammar_key.1 };
    let stages = transform.staged(source, semiring, &job.budget())?;
    let befores = std::iter::once(source).chain(stages.iter().map(|(_, grammar)| grammar));
    let last = stages.last().map_or(source, |(_, grammar)| grammar);
    let result = if is_plain { last.declaring(source.semiring()) } else { last.clone() };
    let markup = html! {
        ol.stages {
            @for (before, (change, after)) in befores.zip(&stages) { li { (stage(*change, before, after)) } }
            li.result {
                h3 { "Result" }
                p { (outcome(transform, &result, is_plain, semiring)) }
                (rules(&result, &result))
            }
        }
    };
    let remark =
        format!("from {} to {}", counted(source.rule_table().len(), "rule"), result.rule_table().len());
    Ok(CardContent { remark, offer: Some(result.to_textbook().into()), ..markup.into() })
}

fn outcome(transform: Transform, result: &Grammar, is_plain: bool, semiring: Semiring) -> String {
    match (transform, result.semiring()) {
        _ if result.rule_table().is_empty() => "No rule is left, since the grammar derives no string.".into(),
        _ if is_plain => "It derives the same strings.".into(),
        (Transform::Normalize, _) => "Each derivation keeps its share of the total weight.".into(),
        (_, Some(_)) => format!("Each string keeps its weight under {semiring}."),
        (_, None) => "Each string keeps its weight, in every semiring.".into(),
    }
}

/// A stage's title, and why it does what it does to `grammar`.
fn reason(change: Change, grammar: &Grammar) -> (&'static str, String) {
    let info = grammar.info();
    match change {
        Change::Whole(Transform::Trim) => (
            "Remove useless rules",
            format!("A rule is useless if no derivation of a string uses it. Useless here: {}.", listed(&info.useless)),
        ),
        Change::Stage(Stage::Binarize) | Change::Whole(Transform::Binarize | Transform::BinarizeUnshared) => {
            ("Shorten long rules", "A new symbol stands for two neighbours, until no right side has more than two.".into())
        }
        Change::Stage(Stage::RemoveNullary) | Change::Whole(Transform::RemoveNullary) => (
            "Remove ε-rules",
            format!(
                "{} can derive ε, so each rule that uses one gets a copy without it.{}",
                listed(&info.nullable),
                if info.nullable.contains(&info.start) { " Only a start symbol that no rule uses keeps ε." } else { "" },
            ),
        ),
        Change::Stage(Stage::RemoveUnary) | Change::Whole(Transform::RemoveUnary) => (
            "Remove unary rules",
            "Where a symbol only turns into another, it takes that one’s right sides instead.".into(),
        ),
        Change::Stage(Stage::RemoveUnaryCycles) => (
            "Remove unary cycles",
            format!("{} can turn into themselves without a word, which would hide left recursion.", listed(info.unary_cycles.concat())),
        ),
        Change::Stage(Stage::TurnRecursive) => (
            "Turn the left recursion round",
            format!(
                "Left-recursive: {}. Each now starts with a right side that does not recur, and a new symbol adds the rest from left to right.",
                listed(info.left_recursive_components.concat())
            ),
        ),
        Change::Stage(Stage::TurnAll) => (
            "Bring the first word to the front",
            "Each symbol now starts with the word at its left corner, and a new symbol derives the rest.".into(),
        ),
        Change::Stage(Stage::Substitute) => (
            "Substitute first symbols",
            "A nonterminal at the start of a right side gives way to its own right sides, which start with a word.".into(),
        ),
        Change::Stage(Stage::WrapTerminals(spared)) => (
            "Give words a symbol of their own",
            format!("A word may only stand {}, so a new symbol stands in for it elsewhere.", if spared == 0 { "alone" } else { "first" }),
        ),
        Change::Whole(Transform::LeftFactor) => ("Factor out common beginnings", "Right sides that begin alike become one, and a new symbol derives their different ends.".into()),
        Change::Whole(other) => ("What changes", format!("{}.", other.about())),
    }
}

/// What tells a rule from others, in any grammar.
fn identity(grammar: &Grammar, id: RuleId) -> Vec<&Name> {
    grammar.rule_names(id).collect()
}

fn weights(grammar: &Grammar) -> FxHashMap<Vec<&Name>, Option<String>> {
    let weight = |id| grammar.rule(id).weight.as_ref().map(|weight| weight.number.brief());
    grammar.numbered_rules().map(|(id, _)| (identity(grammar, id), weight(id))).collect()
}

fn stage(change: Change, before: &Grammar, after: &Grammar) -> Markup {
    let (title, why) = reason(change, before);
    html! {
        h3 { (title) }
        @if weights(before) == weights(after) { p { "There is nothing to do." } } @else {
            p { (prose(&why)) }
            (rules(before, after))
        }
    }
}

/// The rules of `after` by head, with the new ones marked, and those that only `before` has struck out.
fn rules(before: &Grammar, after: &Grammar) -> Markup {
    let (old, new) = (weights(before), weights(after));
    let mut heads = indexmap::IndexMap::<_, Vec<(&Grammar, RuleId, bool)>>::new();
    for (grammar, is_kept) in [(after, true), (before, false)] {
        for id in grammar.rules_by_head().concat() {
            if is_kept || !new.contains_key(&identity(grammar, id)) {
                heads.entry(grammar.name(grammar.rule(id).head)).or_default().push((grammar, id, is_kept));
            }
        }
    }
    let is_changed = |&(grammar, id, is_kept): &(&Grammar, RuleId, bool)| {
        let key = identity(grammar, id);
        !is_kept || old.get(&key) != new.get(&key)
    };
    // A large grammar has room only for the heads that change.
    let changed: FxHashSet<usize> = (0..heads.len()).filter(|&at| heads[at].iter().any(is_changed)).collect();
    let is_shown = |at: &usize| heads.len() <= MOST_HEADS || changed.is_empty() || changed.contains(at);
    let shown: Vec<usize> = (0..heads.len()).filter(is_shown).take(MOST_HEADS).collect();
    let alternative = |own @ &(grammar, id, is_kept): &(&Grammar, RuleId, bool)| {
        let rule = grammar.rule(id);
        let place =
            Some(Links::default().at(Source::Grammar, rule.place).place).filter(|place| !place.is_empty());
        let sides = html! {
            (card::symbols(grammar, &rule.body))
            @if let Some(weight) = &rule.weight { " " span.weight { (weight.number.brief()) } }
        };
        html! {
            @if !is_kept { del data-place=[place] { (sides) } }
            @else if is_changed(own) { ins data-place=[place] { (sides) } }
            @else { span data-place=[place] { (sides) } }
        }
    };
    html! {
        dl.productions {
            @for own in shown.iter().map(|&at| &heads[at]) {
                dt { (card::symbols(own[0].0, &[own[0].0.rule(own[0].1).head])) span.arrow { " →" } }
                dd {
                    @for (at, each) in own.iter().take(MOST_ALTERNATIVES).enumerate() {
                        @if at > 0 { span.arrow { " | " } }
                        (alternative(each))
                    }
                    @if own.len() > MOST_ALTERNATIVES { " and " (own.len() - MOST_ALTERNATIVES) " more" }
                }
            }
        }
        @if heads.len() > shown.len() { p { "And the rules of " (counted(heads.len() - shown.len(), "more symbol")) "." } }
    }
}
