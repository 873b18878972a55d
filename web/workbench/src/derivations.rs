//! The results that every view has: the string's words, the sums, and the derivations, best first.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use stringsum::internals::budget::grouped;
use stringsum::internals::engine::{Parsed, RankedDerivation};
use stringsum::internals::model::{Path, Text};
use stringsum::{Derivation, Engine, Value};

use super::answer::answer;
use super::memo::{Memo, Shared};
use super::models::{EngineKey, Models};
use super::session::Job;
use super::{Derivations, Entry, Label, Notice, Outcome, Reply, Run, Sum, TextStyle, View, Word};

const PAGE: usize = 10;
/// The most characters of a bracketed tree that the list shows.
const LONGEST: usize = 400;

/// The cache key of a parse: the engine, and the words if there is a string.
type ParseKey = (EngineKey, Option<Arc<[Text]>>);

/// The parses of the string and of all strings, kept while the models and the words stay the same.
#[derive(Default)]
pub(super) struct Parses {
    string: Shared<ParseKey, Parsed>,
    all: Shared<EngineKey, Parsed>,
    suggestion: Memo<EngineKey, Option<String>>,
}

/// The user's string, with its parse.
pub(super) struct Parse {
    pub words: Arc<[Text]>,
    /// False if there is an automaton and the string's field is blank. `parsed` is then the whole intersection.
    pub has_string: bool,
    pub parsed: Outcome<Rc<Parsed>>,
    /// The notice to show if there is no derivation.
    no_derivation: Notice,
    list: OnceCell<Outcome<(RankedDerivation, Derivations)>>,
}

/// A derivation of a grammar, and the automaton's path that reads the same string.
#[derive(Clone)]
pub(super) struct Pair {
    pub derivation: Derivation,
    pub path: Path,
    pub weight: Value,
}

impl Parses {
    /// Splits the string into words, which it sends, and parses them.
    pub fn parse(&self, job: &Job, Models { engine, engine_key, .. }: &Models) -> Parse {
        let alphabet = engine.alphabet();
        let (words, message) = alphabet.split_and_check(&job.request.string);
        let word = |text: &Text| Word { text: text.to_string(), known: alphabet.number(text).is_some() };
        job.send(Reply::Words(words.iter().map(word).collect(), message));

        let words: Arc<[Text]> = words.into();
        let has_string = job.request.view != View::Intersect || !job.request.string.trim().is_empty();
        let string = has_string.then(|| words.clone());
        let parsed = self
            .string
            .share((engine_key.clone(), string.clone()), || engine.parsed(string.as_deref(), &job.budget()));
        let no_derivation = Notice::Nothing(no_derivation(job, engine, string.as_deref()));
        Parse { words, has_string, parsed, no_derivation, list: OnceCell::new() }
    }

    /// The parse of all strings, whose sum is the allsum.
    pub fn all(&self, job: &Job, models: &Models) -> Outcome<Rc<Parsed>> {
        self.all.share(models.engine_key.clone(), || models.engine.parsed(None, &job.budget()))
    }

    /// Sends a string to try, if this one is rejected.
    pub fn suggest(&self, job: &Job, models: &Models, parse: &Parse) {
        let suggestion =
            || self.suggestion.get(models.engine_key.clone(), || smallest_string(job, &models.engine));
        job.send(Reply::Suggestion(parse.is_rejected(job, models).then(suggestion).flatten()));
    }
}

impl Parse {
    /// Sends the stringsum, the plain answer and the list of derivations.
    pub fn show(&self, job: &Job) {
        let no_string = "Without a string, the derivations are those of the whole intersection.";
        job.send(Reply::Stringsum(match self.has_string {
            true => sum(job, &self.parsed),
            false => Err(Notice::Nothing(no_string.into())),
        }));
        job.send(Reply::Answer(self.parsed.clone().and_then(|parsed| answer(job, &parsed, self.has_string))));
        job.send(Reply::Derivations(self.list(job).map(|(_, derivations)| derivations.clone())));
    }

    fn list(&self, job: &Job) -> Outcome<&(RankedDerivation, Derivations)> {
        let page = || list(job, &*self.parsed.clone()?, &self.no_derivation);
        self.list.get_or_init(page).as_ref().map_err(Clone::clone)
    }

    /// The derivation that the user chose from the list.
    pub fn chosen(&self, job: &Job) -> Outcome<&RankedDerivation> {
        self.list(job).map(|(chosen, _)| chosen)
    }

    /// [`Self::chosen`], for a context-free model.
    pub fn pair(&self, job: &Job) -> Outcome<Pair> {
        let RankedDerivation { parse, path, weight, .. } = self.chosen(job)?;
        let derivation = parse.derivation.clone().ok_or_else(|| self.no_derivation.clone())?;
        Ok(Pair { derivation, path: path.clone(), weight: weight.clone() })
    }

    /// Whether a model without an automaton has no derivation of the string.
    pub fn is_rejected(&self, job: &Job, models: &Models) -> bool {
        let is_underived = |parsed: &Rc<Parsed>| matches!(parsed.has_derivation(&job.budget()), Ok(false));
        !models.engine.has_automaton() && self.parsed.as_ref().is_ok_and(is_underived)
    }
}

/// The total weight of a parse's derivations.
pub(super) fn sum(job: &Job, parsed: &Outcome<Rc<Parsed>>) -> Outcome<Sum> {
    Ok(Sum::from(&parsed.clone()?.sum(&job.budget())?))
}

/// The sentence which says that `string`, or with `None` the whole intersection, has no derivation.
fn no_derivation(job: &Job, engine: &Engine, string: Option<&[Text]>) -> String {
    let is_grammar = engine.is_context_free();
    let model = if is_grammar { "grammar" } else { "model" };
    let paths = if job.request.original && is_grammar { "no path free of ε-arcs" } else { "no path" };
    match (string, engine.has_automaton()) {
        _ if job.request.view == View::Automaton => "No run accepts this string.".into(),
        (None, _) => format!("The intersection is empty: {paths} reads a string that the {model} derives."),
        (Some(_), true) => format!("For this string, {paths} matches a derivation of the {model}."),
        (Some([]), false) => format!("The {model} does not derive the empty string."),
        (Some(_), false) => format!("The {model} does not derive this string."),
    }
}

/// The number of derivations in words. `None` stands for a number that is too large to work out.
pub(super) fn count_text(count: Option<&Value>) -> String {
    match count {
        None => "too many to count".into(),
        Some(value) if value.is_top() => "infinitely many".into(),
        Some(value) if value.to_f64() >= 1e15 => format!("about {value:.3}"),
        Some(value) => grouped(value.to_f64() as u64),
    }
}

/// A derivation's tree in brackets.
pub(super) fn brackets(derivation: &RankedDerivation) -> &str {
    derivation.parse.tree.as_deref().unwrap_or_default()
}

/// Returns the derivation that the request chooses, or the last one if that rank is past the end, and the page of the
/// list that holds it.
fn list(job: &Job, parsed: &Parsed, no_derivation: &Notice) -> Outcome<(RankedDerivation, Derivations)> {
    let (ranked, none) = (|rank| parsed.derivation(rank, &job.budget()), || no_derivation.clone());
    let (best, counted) = (ranked(0)?.ok_or_else(none)?, parsed.count(&job.budget()).ok());
    let count = counted.as_ref().map_or(f64::INFINITY, Value::to_f64);
    let rank = job.request.rank.min(count as usize - 1);
    let (chosen, first) = (ranked(rank)?.ok_or_else(none)?, rank - rank % PAGE);
    // A neighbouring derivation that cannot be found only ends the list. The user sees the reason on choosing it.
    let page = (first..first.saturating_add(PAGE)).map_while(|at| Some((at, ranked(at).ok()??)));
    let entries = page.map(|(at, each)| Entry {
        label: Label(vec![Run(excerpt(brackets(&each), brackets(&best)), TextStyle::Plain)]),
        weight: Sum::from(&each.weight),
        share: share(&each.weight, &best.weight),
        chosen: at == rank,
        target: None,
    });
    let entries: Vec<Entry> = entries.collect();
    let [has_next, has_more] = [rank + 1, first + entries.len()].map(|next| (next as f64) < count);
    Ok((
        chosen,
        Derivations { count: count_text(counted.as_ref()), first, rank, has_next, has_more, entries },
    ))
}

/// An excerpt of a bracketed tree, from a little before it first differs from `best`, since long trees start alike.
fn excerpt(tree: &str, best: &str) -> String {
    const CONTEXT: usize = 30;
    let alike = tree.bytes().zip(best.bytes()).position(|(a, b)| a != b).unwrap_or(0);
    let start =
        tree.match_indices('(').map(|(at, _)| at).find(|&at| at + CONTEXT >= alike).filter(|&at| at <= alike);
    let (cut, rest) = tree.split_at(start.unwrap_or(0));
    (if cut.is_empty() { "" } else { "… " }).chars().chain(rest.chars().take(LONGEST)).collect()
}

/// `weight` as a fraction of `best`. A cost counts as a negative logarithm.
pub(super) fn share(weight: &Value, best: &Value) -> f64 {
    // `min` also turns the NaN of two infinite weights into one.
    (weight.score() - best.score()).exp().min(1.0)
}

/// A string to suggest: the first in order of derivation size that is not empty and reads back as its words.
fn smallest_string(job: &Job, engine: &Engine) -> Option<String> {
    const MOST_WORDS: usize = 30;
    let strings = engine.smallest_strings(PAGE, &job.side_budget()).ok()?;
    let mut strings = strings.iter().filter(|words| (1..=MOST_WORDS).contains(&words.len()));
    strings.find_map(|words| Some(engine.join(words)).filter(|text| engine.alphabet().split(text) == *words))
}
