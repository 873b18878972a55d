//! Writing new weights into the user's own text, so that its comments, order and layout stay.
//!
//! The new text counts only if it reads back as the trained model. Otherwise that model is printed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use stringsum::internals::error::Result;
use stringsum::internals::format::plain_or_quoted;
use stringsum::{
    AutomatonArc, FileFormat, Fix, Format, Model, Parameter, ParameterKind, Place, Semiring, Weight,
};

use crate::Palette;

const FOREIGN: &str = "Your text is in another tool’s format, so “Use this” puts the model in Stringsum’s, without your comments and layout.";
const NO_PLACE: &str = "Your text has no place for some of the weights, so “Use this” writes the model anew, without your comments and layout.";

pub(super) struct Rewritten {
    pub text: String,
    /// Why the text is not the user's own, if it is not.
    pub warning: Option<&'static str>,
}

const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];

type Replacements = Vec<(Place, String)>;
type ListedStates = FxHashMap<(ParameterKind, String), Place>;

/// The text of `model` with one of `weights` for each parameter. `read` is what made the model from `text`.
pub(super) fn rewritten(
    text: &str,
    model: &Model,
    weights: &[String],
    read: impl Fn(&str) -> Result<Model>,
) -> Result<Rewritten> {
    let numbers = weights.iter().map(|weight| weight.parse()).collect::<Result<Vec<Weight>>>()?;
    let semiring = model.semiring().filter(|own| own.reads_probabilities()).unwrap_or(Semiring::Real);
    let printed = model.reweighted(semiring, |each| numbers[each.index()].clone())?.to_string();
    if FileFormat::of(text, None) != FileFormat::Stringsum {
        return Ok(Rewritten { text: printed, warning: Some(FOREIGN) });
    }
    let reads_back = |new: &String| {
        // A weight that is left unwritten is 1.
        let spelled = |each: Parameter| if each.weight().is_written() { each.weight() } else { 1.into() };
        let found = read(new).ok().filter(|found| found.semiring().is_none_or(|own| own == semiring));
        found
            .and_then(|found| found.reweighted(semiring, spelled).ok())
            .is_some_and(|found| found.to_string() == printed)
    };
    let lines = Lines(text.lines().map(|line| line.chars().collect()).collect());
    // Without a `%semiring` line each weight of zero would get a warning.
    let needs_line =
        model.semiring().map_or(weights.iter().any(|weight| weight == "0"), |own| own != semiring);
    let mut in_place = [true, false].into_iter().filter_map(|keeps_style| {
        let mut replacements = lines.replacements(model, weights, keeps_style)?;
        replacements.extend(needs_line.then(|| lines.declaration()).flatten());
        Some(Fix::new("", replacements).apply(text))
    });
    Ok(match in_place.find(reads_back) {
        Some(text) => Rewritten { text, warning: None },
        None => Rewritten { text: printed, warning: Some(NO_PLACE) },
    })
}

/// The empty place at the end of `place`.
fn after(place: Place) -> Place {
    let end = place.end_column as usize - 1;
    Place::new(place.line, end, end)
}

/// The characters of each line of a text.
struct Lines(Vec<Vec<char>>);

impl Lines {
    fn line(&self, number: u32) -> &[char] {
        self.0.get(number as usize - 1).map_or(&[], |line| line)
    }

    fn numbers(&self) -> std::ops::RangeInclusive<u32> {
        1..=self.0.len() as u32
    }

    fn text(&self, place: Place) -> String {
        self.line(place.line)
            .iter()
            .take(place.end_column as usize - 1)
            .skip(place.column as usize - 1)
            .collect()
    }

    /// The places of a line's tokens, without its comment.
    fn tokens(&self, line: u32) -> Vec<Place> {
        let colours = Palette::default().colours(Format::Grammar, &String::from_iter(self.line(line)));
        let tokens = colours.into_iter().filter(|(_, class)| *class != "comment");
        tokens
            .map(|(own, _)| Place::new(line, own.column as usize - 1, own.end_column as usize - 1))
            .collect()
    }

    /// The name of the line's directive, if it is one.
    fn directive(&self, line: u32) -> Option<String> {
        self.line(line).iter().find(|c| !c.is_whitespace()).filter(|&&c| c == '%')?;
        Some(self.text(*self.tokens(line).first()?).strip_prefix('%')?.trim().to_lowercase())
    }

    fn is_bracketed(&self, place: Place) -> bool {
        self.text(place).starts_with('[')
    }

    /// The places where a line has this number, whatever signs are round it.
    fn numerals(&self, line: u32, number: &Weight) -> impl Iterator<Item = Place> {
        const MOST_RUNS: usize = 2000;
        let is_part = |c: &char| c.is_alphanumeric() || matches!(c, '.' | '/' | '-');
        let runs = self.line(line).chunk_by(move |a, b| is_part(a) == is_part(b)).scan(0, move |end, run| {
            *end += run.len();
            Some((Place::new(line, *end - run.len(), *end), run))
        });
        runs.take(MOST_RUNS)
            .filter(|(_, run)| String::from_iter(*run).parse().ok().as_ref() == Some(number))
            .map(|run| run.0)
    }

    /// The changes that give each parameter its weight. With `keeps_style`, a weight in a course's notation such as
    /// `(0.5)` only gets another number.
    fn replacements(&self, model: &Model, weights: &[String], keeps_style: bool) -> Option<Replacements> {
        let (mut written, states) = (model.weights().into_iter(), self.listed_states());
        let mut slots = BTreeMap::<Place, Vec<Parameter>>::new();
        for parameter in model.parameters() {
            let slot = match parameter.weight().is_written() {
                true => match written.next()?.place? {
                    own if !keeps_style || self.is_bracketed(own) => own,
                    own => {
                        self.numerals(own.line, &parameter.weight()).find(|own| !slots.contains_key(own))?
                    }
                },
                false => after(self.last_token(&parameter, &states)?),
            };
            slots.entry(slot).or_default().push(parameter);
        }
        let mut replacements = Vec::new();
        for (slot, sharing) in slots {
            let weight = &weights[sharing[0].index()];
            if sharing.iter().any(|each| weights[each.index()] != *weight) {
                replacements.push(self.split(&sharing, weights)?);
            } else if sharing[0].weight().is_written() {
                let is_bare = keeps_style && !self.is_bracketed(slot);
                replacements.push((slot, if is_bare { weight.clone() } else { format!("[{weight}]") }));
            } else if weight != "1" {
                replacements.push((slot, format!(" [{weight}]")));
            }
        }
        Some(replacements)
    }

    /// The place after which a parameter's weight would stand.
    fn last_token(&self, parameter: &Parameter, states: &ListedStates) -> Option<Place> {
        match (parameter.kind(), parameter.place()) {
            (ParameterKind::Rule, Some(place)) if parameter.as_rule().is_some() => {
                Some(self.end_of_alternative(place))
            }
            (ParameterKind::Rule | ParameterKind::Arc, place) => place,
            (ParameterKind::Tree, Some(place)) => self.end_of_tree(place.line),
            (_, Some(place)) => self.tokens(place.line).pop(),
            // A finite automaton does not keep the places of its initial and final states.
            (kind, None) => states.get(&(kind, parameter.state()?.into())).copied(),
        }
    }

    /// The last token of the alternative at `place`, which goes on after a line that ends in a backslash.
    fn end_of_alternative(&self, place: Place) -> Place {
        let rest = self.line(place.line).iter().skip(place.end_column as usize - 1);
        if rest.copied().find(|c| !c.is_whitespace()) != Some('\\') {
            return place;
        }
        let mut last = place;
        for tokens in self.numbers().skip(place.line as usize).map(|line| self.tokens(line)) {
            for &token in &tokens {
                match &*self.text(token) {
                    "|" => return last,
                    "\\" => {}
                    _ => last = token,
                }
            }
            if tokens.last() == Some(&last) {
                break;
            }
        }
        last
    }

    /// The last token of the elementary tree that starts in line `first`.
    fn end_of_tree(&self, first: u32) -> Option<Place> {
        let mut depth = 0;
        for token in self.numbers().skip(first as usize - 1).flat_map(|line| self.tokens(line)) {
            let text = self.text(token);
            if text.starts_with(QUOTES) {
                continue;
            }
            depth += text.matches('(').count() as i64 - text.matches(')').count() as i64;
            if depth <= 0 && text.ends_with(')') {
                return Some(token);
            }
        }
        None
    }

    /// The places of the states in lines such as `%final p, q`.
    fn listed_states(&self) -> ListedStates {
        let mut states = ListedStates::default();
        for line in self.numbers() {
            let kind = match self.directive(line).as_deref() {
                Some("initial") => ParameterKind::Initial,
                Some("final") => ParameterKind::Final,
                _ => continue,
            };
            for token in self.tokens(line).into_iter().skip(1) {
                let (text, mut start) = (self.text(token), token.column as usize - 1);
                // A comma in quotes or brackets is part of a name.
                let is_whole = text.starts_with(QUOTES) || text.starts_with(['(', '{', '<', '⟨', '[']);
                for piece in text.trim_end_matches(',').split(|c| c == ',' && !is_whole) {
                    let end = start + piece.chars().count();
                    let name = if piece.starts_with(QUOTES) { piece.trim_matches(QUOTES) } else { piece };
                    states.insert((kind, name.into()), Place::new(line, start, end));
                    start = end + 1;
                }
            }
        }
        states
    }

    /// A line for each of the arcs that share one, as in `p -a,b-> q`, since their weights now differ.
    fn split(&self, arcs: &[Parameter], weights: &[String]) -> Option<(Place, String)> {
        let place = arcs[0].place()?;
        let indent = self.text(Place::new(place.line, 0, place.column as usize - 1));
        let line =
            |each: &Parameter| Some(format!("{} [{}]", arc_text(each.as_arc()?), weights[each.index()]));
        Some((place, arcs.iter().map(line).collect::<Option<Vec<_>>>()?.join(&format!("\n{indent}"))))
    }

    /// The change that makes the text say `%semiring real`. A new line goes above all but comments and the line that
    /// names the kind of model.
    fn declaration(&self) -> Option<(Place, String)> {
        if let Some(line) = self.numbers().find(|&line| self.directive(line).as_deref() == Some("semiring")) {
            return Some((self.tokens(line).pop()?, "real".into()));
        }
        let is_kind = |name: String| ["cfg", "fsa", "fst", "pda", "tag", "lig", "epda"].contains(&&*name);
        let line = self
            .numbers()
            .find(|&line| !self.tokens(line).is_empty() && !self.directive(line).is_some_and(is_kind))?;
        Some((Place::new(line, 0, 0), "%semiring real\n".into()))
    }
}

fn arc_text(arc: AutomatonArc) -> String {
    let word = |word: Option<&str>| word.map_or_else(|| "ε".into(), plain_or_quoted);
    let output = if arc.input() == arc.output() { String::new() } else { format!(":{}", word(arc.output())) };
    format!(
        "{} -{}{output}-> {}",
        plain_or_quoted(arc.source()),
        word(arc.input()),
        plain_or_quoted(arc.target())
    )
}
