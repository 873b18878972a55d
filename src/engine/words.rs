//! The strings that questions are about, as text or as lists of words.

use super::Engine;
use crate::error::Diagnostic;
use crate::format::text::normal;
use crate::model::Text;

/// A string, as an [`Engine`] takes it: a text such as `"the dog"`, or a list such as `&["the", "dog"]`.
///
/// A list is taken word for word. A text is split at white space. If it has none, is not itself a word of the
/// model, and each of the model's words is one character, it is split into characters. If that leaves words which
/// the model lacks, those are split again into the model's own, as `(id+id)` is. [`Engine::check`] says when that
/// happened.
///
/// ```
/// use stringsum::{Engine, Limits, Semiring};
///
/// let engine = Engine::new(&"S -> 'New York' sleeps".parse()?, Semiring::Counting, Limits::default())?;
/// assert_eq!(engine.stringsum(&["New York", "sleeps"])?.to_string(), "1");
/// assert_eq!(engine.stringsum("'New York' sleeps")?.to_string(), "1");
/// assert!(engine.stringsum(&["New", "York", "sleeps"])?.is_zero());
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Words<'a>(Given<'a>);

#[derive(Clone, Debug)]
enum Given<'a> {
    Text(&'a str),
    List(Vec<Text>),
}

impl<'a> From<&'a str> for Words<'a> {
    fn from(text: &'a str) -> Self {
        Self(Given::Text(text))
    }
}

impl<'a> From<&'a String> for Words<'a> {
    fn from(text: &'a String) -> Self {
        Self(Given::Text(text))
    }
}

impl<S: AsRef<str>> From<&[S]> for Words<'_> {
    fn from(words: &[S]) -> Self {
        Self(Given::List(words.iter().map(|word| normal(word.as_ref()).into()).collect()))
    }
}

impl<S: AsRef<str>, const N: usize> From<&[S; N]> for Words<'_> {
    fn from(words: &[S; N]) -> Self {
        words.as_slice().into()
    }
}

impl<S: AsRef<str>> From<&Vec<S>> for Words<'_> {
    fn from(words: &Vec<S>) -> Self {
        words.as_slice().into()
    }
}

impl Engine {
    pub(crate) fn words(&self, string: Words) -> Vec<Text> {
        match string.0 {
            Given::Text(text) => self.alphabet().split(text),
            Given::List(words) => words,
        }
    }

    /// The words that a text is split into.
    pub fn split(&self, text: &str) -> Vec<String> {
        self.alphabet().split(text).iter().map(Text::to_string).collect()
    }

    /// The text of a string with these words, with quotes round any word that has a space in it.
    pub fn join(&self, words: &[impl AsRef<str>]) -> String {
        self.alphabet().join(words)
    }

    /// A warning that names the words of `string` that the model lacks, or else a note if some are read as their
    /// classes, or if the text had to be split in another way than at its spaces.
    pub fn check<'a>(&self, string: impl Into<Words<'a>>) -> Option<Diagnostic> {
        match string.into().0 {
            Given::Text(text) => self.alphabet().check(text),
            Given::List(words) => self.alphabet().check_words(&words),
        }
    }
}
