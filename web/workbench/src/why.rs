//! Explaining a number: the terms of its sum, where the parse got stuck if it is zero, or what makes it infinite.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use stringsum::Grammar;
use stringsum::Place;
use stringsum::internals::chart::CompiledGrammar;
use stringsum::internals::engine::Parsed;
use stringsum::internals::error::Result;
use stringsum::internals::figure::Key;
use stringsum::internals::figure::chart::describe;
use stringsum::internals::forest::{Divergence, Item, Terms};
use stringsum::internals::intersect::{Index, Input, Keep, PackedForest};
use stringsum::internals::language::ViablePrefix;
use stringsum::internals::model::{RuleId, Symbol, Text};
use stringsum::{Semiring, Value};

use super::derivations::share;
use super::listing::{rule_labels, rule_row};
use super::models::counted;
use super::session::Job;
use super::{Factor, Label, Links, Notice, Outcome, Row, Source, Sum, Target, Term, Why};

pub(super) const MOST_TERMS: usize = 12;
const MOST_LISTED: usize = 12;

/// Explains the number that `target` names. `parsed` gives the parse of `string`, and `all` that of all strings.
pub(super) fn explain(
    job: &Job,
    index: &Arc<CompiledGrammar>,
    string: &[Text],
    parsed: impl Fn() -> Outcome<Rc<Parsed>>,
    all: impl Fn() -> Outcome<Rc<Parsed>>,
    target: &Target,
) -> Outcome<Why> {
    let grammar = &index.grammar;
    let (symbol, span) = match target {
        Target::Stringsum => (Some(grammar.start_id()), Some(0..string.len())),
        Target::Allsum => (Some(grammar.start_id()), None),
        Target::Pop(..) => (None, None),
        Target::Symbol(name, span) => {
            (grammar.nonterminals().find(|&s| grammar.name(s).to_string() == *name), span.clone())
        }
    };
    let gone = || Notice::Nothing("That number is no longer there. Select another.".into());
    let symbol = symbol.ok_or_else(gone)?;
    let find = |packed: &PackedForest, span: &Range<usize>| {
        packed
            .constituents(index)
            .find(|&(item, found)| found == symbol && packed.states(item) == *span)
            .map(|(item, _)| item)
    };
    let mut why = Why {
        symbol: Label::of(grammar.name(symbol)),
        total: Sum::from(&index.weights.zero()),
        ..Why::default()
    };

    let Some(span) = span else {
        let all = all()?;
        let packed = all.packed(&job.budget())?;
        why.scope = "over all strings".into();
        match find(packed, &(0..0)) {
            Some(item) => Explainer { job, index, packed, words: None }.fill(&mut why, item)?,
            None => {
                why.verdict =
                    "No derivation from it ever ends in words alone, so it derives no string.".into()
            }
        }
        return Ok(why);
    };
    let words = string.get(span.clone()).ok_or_else(gone)?;
    why.scope = format!("over {}", describe(&span).to_lowercase());
    let (parsed, is_whole) = (parsed()?, symbol == grammar.start_id() && words.len() == string.len());
    let stuck = |mut why| {
        describe_zero(&mut why, grammar, words, index.viable_prefix(words, &job.side_budget())?);
        Ok(why)
    };
    match index.terms(string, (symbol, &span), MOST_TERMS, &job.side_budget())? {
        Some(Some((terms, factors))) => {
            let factor = |item, sum: &Value| {
                factors
                    .get(&item)
                    .map(|(symbol, span)| factor(grammar, *symbol, Some((string, span.clone())), sum))
            };
            describe_terms(&mut why, &terms, index.weights.semiring, |id| placed_rule(grammar, id), factor);
            return Ok(why);
        }
        Some(None) => return if is_whole { stuck(why) } else { Err(gone()) },
        None => {}
    }
    let parsed = parsed.packed(&job.budget())?;
    if let Some(item) = find(parsed, &span) {
        Explainer { job, index, packed: parsed, words: Some((string, 0)) }.fill(&mut why, item)?;
    } else if is_whole {
        return stuck(why);
    } else {
        // The string's own forest lacks the symbols that no derivation of it could use.
        let packed =
            PackedForest::new(index, Input::string(index, words), Keep::Everything, &job.side_budget())?;
        let item = find(&packed, &(0..words.len())).ok_or_else(gone)?;
        Explainer { job, index, packed: &packed, words: Some((string, span.start)) }.fill(&mut why, item)?;
    }
    Ok(why)
}

pub(super) fn describe_zero(why: &mut Why, grammar: &Grammar, words: &[Text], viable: Option<ViablePrefix>) {
    const CONTEXT: usize = 6;
    let Some(ViablePrefix { length: good, expected, could_end }) = viable else {
        return why.verdict = "The grammar derives no string at all.".into();
    };
    let before = &words[good.saturating_sub(CONTEXT)..good];
    why.stopped_at = Some([
        format!("{}{}", if good > CONTEXT { "… " } else { "" }, before.join(" ")),
        words.get(good).map_or("", |word| word).into(),
    ]);
    why.verdict = match (good, words.get(good)) {
        (0, None) => "The grammar does not derive the empty string.".into(),
        (_, None) => "Every word fits, but the string ends too soon.".into(),
        (0, Some(_)) => "The parse gets stuck at once: no string starts with this word.".into(),
        _ => format!("The parse gets stuck at word {}: no string starts this way.", good + 1),
    };
    why.expected = expected.iter().take(MOST_LISTED).map(|&word| Label::of(grammar.name(word))).collect();
    let others = (expected.len() > MOST_LISTED).then(|| counted(expected.len() - MOST_LISTED, "other word"));
    why.rest = others
        .into_iter()
        .chain(could_end.then(|| "the end of the string".into()))
        .collect::<Vec<_>>()
        .join(", or ");
}

struct Explainer<'a> {
    job: &'a Job<'a>,
    index: &'a Index,
    packed: &'a PackedForest,
    /// The string, and the position in it at which `packed` starts. `None` for the allsum.
    words: Option<(&'a [Text], usize)>,
}

impl Explainer<'_> {
    fn fill(&self, why: &mut Why, root: Item) -> Result<()> {
        let (Self { index, packed, .. }, budget) = (self, self.job.side_budget());
        let (grammar, weights, is_factor) =
            (&index.grammar, &index.weights, |item| packed.nonterminal(index, item).is_some());
        let terms = Terms::new(&packed.forest, weights, root, is_factor, MOST_TERMS, &budget)?;
        let rule = |id| placed_rule(grammar, id);
        describe_terms(why, &terms, weights.semiring, rule, |item, sum| self.factor(item, sum));
        if terms.total.is_top()
            && let Some((cause, items)) = Divergence::find(&packed.forest, root, weights, &budget)?
        {
            let states = packed.states(items[0]);
            let place = self.words.map(|(_, offset)| {
                format!(" over {}", describe(&(states.start + offset..states.end + offset)).to_lowercase())
            });
            let row = |id| Row {
                links: Links::default().at(Source::Grammar, grammar.rule(id).place),
                ..rule_row(grammar, id)
            };
            describe_infinity(why, cause, &place.unwrap_or_default(), weights.semiring, row);
        }
        Ok(())
    }

    fn factor(&self, item: Item, sum: &Value) -> Option<Factor> {
        let Range { start, end } = self.packed.states(item);
        let words = self.words.map(|(string, offset)| (string, start + offset..end + offset));
        Some(factor(&self.index.grammar, self.packed.symbol(self.index, item)?, words, sum))
    }
}

fn placed_rule(grammar: &Grammar, id: RuleId) -> (Vec<Label>, Option<Place>) {
    (rule_labels(grammar, id), grammar.rule(id).place)
}

/// A symbol's sum as a factor of a term. `words` has the string and the symbol's span, unless the sum is an allsum.
fn factor(grammar: &Grammar, symbol: Symbol, words: Option<(&[Text], Range<usize>)>, sum: &Value) -> Factor {
    let (name, span) = (grammar.name(symbol), words.as_ref().map(|(_, span)| span.clone()));
    let links = span.iter().fold(Links::default(), |links, span| {
        links.lights(Key::Cell(span.clone())).lights(Key::Words(span.clone()))
    });
    let words = words.map(|(string, span)| match &string[span] {
        [] => "ε".into(),
        [first, _, _, .., last] => format!("{first} … {last}"),
        few => few.join(" "),
    });
    Factor {
        symbol: Label::of(name),
        words: words.unwrap_or_default(),
        value: sum.into(),
        target: Target::Symbol(name.to_string(), span),
        links,
    }
}

/// Fills `why` with the best terms of a sum. `rule` gives a rule's symbols and its place in the text.
pub(super) fn describe_terms(
    why: &mut Why,
    Terms { total, best, count }: &Terms,
    semiring: Semiring,
    rule: impl Fn(RuleId) -> (Vec<Label>, Option<Place>),
    factor: impl Fn(Item, &Value) -> Option<Factor>,
) {
    why.terms.extend(best.iter().map(|term| {
        let factors: Vec<Factor> = term.factors.iter().filter_map(|(item, sum)| factor(*item, sum)).collect();
        let (lights, (rule, place)) = (
            factors.iter().map(|factor| factor.links.lights.as_str()).collect::<Vec<_>>().join(" "),
            rule(term.label),
        );
        let links = Links { lights, ..Links::default() }.at(Source::Grammar, place);
        Term {
            rule,
            weight: Sum::from(&term.weight),
            share: share(&term.product, total),
            product: Sum::from(&term.product),
            links,
            factors,
        }
    }));
    if count.to_f64() > MOST_TERMS as f64 {
        why.rest = format!("These are the best {MOST_TERMS} of {count:.12} terms.");
    }
    (why.total, why.times, why.verdict) =
        (total.into(), times(semiring).into(), plus(semiring, best.len()).into());
}

/// Fills `why` with the cause of an infinite sum. `place` is empty, or starts with a space and says over which words.
pub(super) fn describe_infinity(
    why: &mut Why,
    cause: Divergence,
    place: &str,
    semiring: Semiring,
    row: impl Fn(RuleId) -> Row,
) {
    let gain = if semiring == Semiring::Tropical { "the cost falls" } else { "the weight grows" };
    let (rules, verdict) = match cause {
        Divergence::Weight(id) => (vec![id], "It is infinite because this rule’s weight is:".into()),
        Divergence::Improving(ids) => {
            (ids, format!("It has no bound. Each time round this cycle{place}, {gain}:"))
        }
        Divergence::Adding(ids) if semiring == Semiring::Counting => (
            ids,
            format!("It is infinite. A derivation can go round these rules{place} any number of times:"),
        ),
        Divergence::Adding(ids) => (
            ids,
            format!("It diverges. Going round these rules{place} again and again adds weight without bound:"),
        ),
    };
    let more = (rules.len() > MOST_LISTED)
        .then(|| Row { tag: format!("and {} more", rules.len() - MOST_LISTED), ..Row::default() });
    (why.verdict, why.cycle) = (verdict, rules.into_iter().take(MOST_LISTED).map(row).chain(more).collect());
}

fn times(semiring: Semiring) -> &'static str {
    match semiring {
        Semiring::Log | Semiring::Tropical => "+",
        Semiring::Boolean => "and",
        _ => "×",
    }
}

fn plus(semiring: Semiring, terms: usize) -> &'static str {
    match semiring {
        _ if terms == 1 => "It has one term.",
        Semiring::Log => "It is the logarithm of the sum of these terms’ exponentials.",
        Semiring::Viterbi => "It is the largest of these terms.",
        Semiring::Tropical => "It is the smallest of these terms.",
        Semiring::Boolean => "Any one of these terms makes it true.",
        _ => "It is the sum of these terms.",
    }
}
