//! The classes that stand in for the words which a grammar lacks.

use super::Text;

/// The tests of a word's shape, as `%unknown` names them. Each is one bit of a shape, from the lowest.
pub(crate) const SHAPE_TESTS: [&str; 6] = ["lower", "capital", "upper", "letterless", "digit", "hyphen"];

/// The tests that a word passes.
pub(crate) fn shape_of(word: &str) -> u8 {
    let [mut has_letter, mut has_lower, mut has_digit, mut has_hyphen] = [false; 4];
    for c in word.chars() {
        has_letter |= c.is_alphabetic();
        has_lower |= c.is_lowercase();
        has_digit |= c.is_ascii_digit();
        has_hyphen |= c == '-';
    }
    let (is_lower, is_capital) = (word.starts_with(char::is_lowercase), word.starts_with(char::is_uppercase));
    let tests = [is_lower, is_capital, is_capital && !has_lower, !has_letter, has_digit, has_hyphen];
    tests.iter().rev().fold(0, |shape, &passes| shape << 1 | u8::from(passes))
}

/// One `%unknown` line.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WordClass {
    /// The terminal that a member is read as.
    pub word: Text,
    /// The tests that a member must pass.
    pub shape: u8,
    /// What a member must end with, which may be empty.
    pub ending: Text,
}

impl WordClass {
    /// The first of `classes` that a word belongs to.
    pub fn of<'a>(classes: &'a [Self], word: &str) -> Option<&'a Self> {
        let shape = shape_of(word);
        classes.iter().find(|class| class.shape & !shape == 0 && word.ends_with(&*class.ending))
    }

    pub fn tests(&self) -> impl Iterator<Item = &'static str> {
        SHAPE_TESTS.into_iter().enumerate().filter(|(bit, _)| self.shape >> bit & 1 == 1).map(|test| test.1)
    }
}
