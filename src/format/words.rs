//! Splits an input string into words.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::segment::Lexicon;
use super::text::{is_space, normal, unquoted};
use crate::error::{Diagnostic, cite, nearest};
use crate::model::{Text, WordClass};

/// Says whether a model derives a string of words.
#[derive(Clone)]
struct Recogniser(Arc<Derives>);

type Derives = dyn Fn(&[Text]) -> bool + Send + Sync + std::panic::RefUnwindSafe;

impl fmt::Debug for Recogniser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Recogniser")
    }
}

/// The words of a model, each with a number.
#[derive(Clone, Debug)]
pub struct Alphabet {
    numbers: FxHashMap<Text, u32>,
    /// Whether every word is one character.
    letters: bool,
    /// Decides whether the spaces of a string are words or only gaps. It is set only if a space is one of the words.
    recogniser: Option<Recogniser>,
    /// The classes of other words. The word of each is one of `numbers`.
    classes: Vec<WordClass>,
    /// More words that belong to no class: those of the grammar that an automaton is intersected with.
    reserved: FxHashMap<Text, u32>,
}

impl Alphabet {
    pub fn new(words: impl IntoIterator<Item = (Text, u32)>) -> Self {
        // A list tells the map its size.
        let numbers: FxHashMap<_, _> = Vec::from_iter(words).into_iter().collect();
        let letters = !numbers.is_empty() && numbers.keys().all(|word| word.chars().count() == 1);
        Self { numbers, letters, recogniser: None, classes: Vec::new(), reserved: FxHashMap::default() }
    }

    /// Reads each word that it lacks as the first of `classes` that fits it and whose word it has.
    pub(crate) fn with_classes(self, classes: &[WordClass]) -> Self {
        Self { classes: classes.iter().filter(|class| self.has(&class.word)).cloned().collect(), ..self }
    }

    /// Gives an automaton's words the classes of the `grammar` that it is intersected with.
    pub(crate) fn with_classes_of(self, grammar: &Self) -> Self {
        if grammar.classes.is_empty() {
            return self;
        }
        Self { classes: grammar.classes.clone(), reserved: grammar.numbers.clone(), ..self }
    }

    /// If a space is a word, this lets the model decide whether the spaces of a string are words.
    pub fn with_recogniser<R>(self, make: impl FnOnce() -> R) -> Self
    where
        R: Fn(&[Text]) -> bool + Send + Sync + std::panic::RefUnwindSafe + 'static,
    {
        Self { recogniser: self.has(" ").then(|| Recogniser(Arc::new(make()))), ..self }
    }

    fn has(&self, word: &str) -> bool {
        self.numbers.contains_key(word)
    }

    /// The word of the class that a word is read as, unless it is read as itself.
    fn class(&self, word: &str) -> Option<&Text> {
        if self.classes.is_empty() || self.has(word) || self.reserved.contains_key(word) {
            return None;
        }
        WordClass::of(&self.classes, word).map(|class| &class.word)
    }

    /// The number of a word, or else that of its class.
    pub fn number(&self, word: &str) -> Option<u32> {
        self.numbers.get(self.class(word).map_or(word, |class| class)).copied()
    }

    /// The words, each replaced by that of its class if it is read as one.
    pub(crate) fn classified(&self, mut words: Vec<Text>) -> Vec<Text> {
        for word in &mut words {
            if let Some(class) = self.class(word) {
                *word = class.clone();
            }
        }
        words
    }

    /// A note that names the words which are read as their classes, if there are any.
    pub(crate) fn note_classes(&self, words: &[Text]) -> Option<Diagnostic> {
        const MOST_NAMED: usize = 8;
        let mut named: Vec<String> = Vec::new();
        for word in words {
            let Some(class) = self.class(word) else { continue };
            let reading = format!("{} as {}", cite(word), cite(class));
            if named.contains(&reading) {
                continue;
            } else if named.len() == MOST_NAMED {
                named.push("and more".into());
                break;
            }
            named.push(reading);
        }
        (!named.is_empty()).then(|| {
            Diagnostic::note(format!("unknown words are read as their classes: {}", named.join(", ")))
        })
    }

    pub fn split(&self, string: &str) -> Vec<Text> {
        self.read(string).0
    }

    /// The words of a string, with a warning if the model lacks some, or else a note if they differ from the plain
    /// split.
    pub fn split_and_check(&self, string: &str) -> (Vec<Text>, Option<Diagnostic>) {
        const MOST_SHOWN: usize = 12;
        let (words, is_plain) = self.read(string);
        let warning = self.check_words(&words);
        let note = || {
            let shown = words.iter().take(MOST_SHOWN).map(|word| cite(&word.replace(' ', "␣")));
            let more = (words.len() > MOST_SHOWN).then(|| format!("and {} more", words.len() - MOST_SHOWN));
            let listed = shown.chain(more).collect::<Vec<_>>().join(" ");
            Diagnostic::note(format!("the string is split into {listed} to match the model's words"))
        };
        let message = warning.or_else(|| (!is_plain).then(note));
        (words, message)
    }

    /// A warning if the model lacks some of the words, or else a note if it reads some as their classes.
    pub fn check_words(&self, words: &[Text]) -> Option<Diagnostic> {
        let warning = self.unknown(words).map(|(listed, help)| Diagnostic {
            help,
            ..Diagnostic::warning(format!("the model lacks {listed}, so the weight is zero"))
        });
        warning.or_else(|| self.note_classes(words))
    }

    pub fn check(&self, string: &str) -> Option<Diagnostic> {
        self.split_and_check(string).1
    }

    /// The words of a string, and whether they are those of the plain split.
    fn read(&self, string: &str) -> (Vec<Text>, bool) {
        let string = normal(string);
        let plain = self.split_plainly(&string);
        let is_known = |words: &[Text]| words.iter().all(|word| self.number(word).is_some());
        let words = match &self.recogniser {
            Some(Recogniser(derives)) if is_known(&plain) && string.contains(' ') => {
                let spaced = Lexicon::new(&self.numbers).segment(&string);
                let is_better = is_known(&spaced) && !derives(&plain) && derives(&spaced);
                if is_better { spaced } else { return (plain, true) }
            }
            _ if is_known(&plain) => return (plain, true),
            _ => Lexicon::new(&self.numbers).segment_unknown(&string, &plain),
        };
        let is_plain = words == plain;
        (words, is_plain)
    }

    /// Splits at white space, or into characters if there is none and every word is one character.
    fn split_plainly(&self, string: &str) -> Vec<Text> {
        let pieces: Vec<&str> = string.split(is_space).filter(|piece| !piece.is_empty()).collect();
        match pieces[..] {
            [only] if self.has(only) => vec![only.into()],
            ["ε" | "ϵ" | "λ"] => Vec::new(),
            [only] if self.letters && unquoted(only).is_none_or(|word| !self.has(&word)) => {
                only.chars().map(|c| c.to_string().into()).collect()
            }
            _ => self.join_quoted(&pieces),
        }
    }

    /// The inverse of [`Self::split`].
    pub fn join(&self, words: &[impl AsRef<str>]) -> String {
        let typed = |word: &str| {
            if word.contains(is_space) {
                format!("\"{}\"", word.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))
            } else {
                word.into()
            }
        };
        words.iter().map(|word| typed(word.as_ref())).collect::<Vec<_>>().join(" ")
    }

    /// Turns pieces into words, joining those in quotes, since a word with a space in it is typed in quotes.
    fn join_quoted(&self, mut pieces: &[&str]) -> Vec<Text> {
        const LONGEST: usize = 16;
        let mut words = Vec::new();
        while let [first, ..] = *pieces {
            let quote = first.chars().next().filter(|c| matches!(c, '"' | '\'') && !self.has(first));
            let quoted = quote.and_then(|quote| {
                let last = pieces
                    .iter()
                    .take(LONGEST)
                    .position(|piece| piece.ends_with(quote))
                    .filter(|&last| last > 0 || first.len() > 2)?;
                let word = pieces[..=last].join(" ");
                let known = |word: &str| self.numbers.get_key_value(word).map(|(word, _)| word.clone());
                Some((known(&word[1..word.len() - 1]).or_else(|| known(&unquoted(&word)?))?, last + 1))
            });
            let (word, used) = quoted.unwrap_or_else(|| (first.into(), 1));
            words.push(word);
            pieces = &pieces[used..];
        }
        words
    }

    /// Those of `words` that the model lacks, as a phrase, and a guess at what was meant.
    pub fn unknown(&self, words: &[Text]) -> Option<(String, Option<String>)> {
        const MOST_NAMED: usize = 8;
        let unknown: IndexSet<&Text, FxBuildHasher> =
            words.iter().filter(|word| self.number(word).is_none()).collect();
        let first = unknown.first()?;
        let mut named: Vec<String> = unknown.iter().take(MOST_NAMED).map(|word| cite(word)).collect();
        named
            .extend((unknown.len() > MOST_NAMED).then(|| format!("and {} more", unknown.len() - MOST_NAMED)));
        let mut known: Vec<(u32, &str)> =
            self.numbers.iter().map(|(word, &number)| (number, &**word)).collect();
        known.sort_unstable();
        let guess = nearest(first, known.into_iter().map(|(_, word)| word));
        let noun = if unknown.len() == 1 { "word" } else { "words" };
        Some((
            format!("the {noun} {}", named.join(", ")),
            guess.map(|word| format!("did you mean {}?", cite(word))),
        ))
    }
}
