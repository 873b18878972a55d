//! A position in one line, and the pieces that every kind of line shares: quotes, weights, comments.

use std::rc::Rc;

use super::normal;
use crate::error::{Diagnostic, Place, cite};
use crate::model::Written;
use crate::semiring::Number;

/// Whether `c` is white space, or one of the invisible characters that pasted text brings along.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}')
}

/// The lines of a text, which may end in `\n`, `\r\n` or `\r`.
pub(super) fn line_texts(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// A cursor at the start of each line.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Cursor> {
    (1..).zip(line_texts(text)).map(|(number, line)| Cursor::new(number, line))
}

/// The characters that close a quotation that `c` opens.
pub(super) fn closers(c: char) -> Option<&'static [char]> {
    match c {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' => Some(&['’']),
        '“' => Some(&['”']),
        '„' => Some(&['“', '”']),
        _ => None,
    }
}

fn normalized(text: String) -> String {
    if text.is_ascii() { text } else { normal(&text).into_owned() }
}

/// A position in one line of text. Cloning it is cheap, so a reader looks ahead with a copy.
#[derive(Clone)]
pub(super) struct Cursor {
    chars: Rc<[char]>,
    line: u32,
    pub at: usize,
    /// Whether `^` marks a distinguished symbol, and so ends the symbol before it.
    pub ends_at_caret: bool,
}

impl Cursor {
    pub fn new(line: u32, text: &str) -> Self {
        // ASCII has a known length, and so takes one allocation.
        let chars =
            if text.is_ascii() { text.bytes().map(char::from).collect() } else { text.chars().collect() };
        Self { chars, line, at: 0, ends_at_caret: false }
    }

    pub fn ahead(&self) -> &[char] {
        &self.chars[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.ahead().first().copied()
    }

    #[inline]
    pub fn sees(&self, text: &str) -> bool {
        let mut ahead = self.ahead().iter();
        text.chars().all(|c| ahead.next() == Some(&c))
    }

    /// Consumes the first of `choices` that comes next, and returns whether there was one.
    #[inline]
    pub fn eat(&mut self, choices: &[&str]) -> bool {
        let found = choices.iter().find(|text| self.sees(text));
        self.at += found.map_or(0, |text| text.chars().count());
        found.is_some()
    }

    /// Skips white space, and returns whether there was any.
    pub fn skip_space(&mut self) -> bool {
        let spaces = self.ahead().iter().take_while(|&&c| is_space(c)).count();
        self.at += spaces;
        spaces > 0
    }

    /// Skips white space, and returns whether nothing but a comment is left.
    pub fn is_finished(&mut self) -> bool {
        self.skip_space();
        matches!(self.peek(), None | Some('#'))
    }

    /// Consumes and returns the text up to white space, or up to where `stop` holds.
    pub fn bare(&mut self, stop: impl Fn(&Self) -> bool) -> String {
        let start = self.at;
        while self.peek().is_some_and(|c| !is_space(c)) && !stop(self) {
            self.at += 1;
        }
        self.text_since(start)
    }

    pub fn text_since(&self, start: usize) -> String {
        normalized(self.chars[start..self.at].iter().collect())
    }

    /// The place from `start` to the cursor, at least one character wide.
    pub fn since(&self, start: usize) -> Place {
        Place::new(self.line, start, self.at.max(start + 1))
    }

    /// The place from the cursor to the end of the line.
    pub fn rest(&self) -> Place {
        let end = self.chars.iter().rposition(|&c| !is_space(c)).map_or(0, |last| last + 1);
        Place::new(self.line, self.at, end.max(self.at + 1))
    }

    /// Reads a quoted symbol, if one starts here.
    pub fn quoted(&mut self) -> Result<Option<String>, Diagnostic> {
        let Some(closers) = self.peek().and_then(closers) else { return Ok(None) };
        let (start, whole) = (self.at, self.rest());
        let unclosed = |place| {
            Diagnostic::error("this quote is not closed").at(place).help(format!(
                "close it with {}, or if it is part of the word, put the word in other quotes, as in \"'s\"",
                closers[0]
            ))
        };
        let mut text = String::with_capacity(self.ahead().len().min(16));
        self.at += 1;
        loop {
            let c = self.peek().ok_or_else(|| unclosed(whole))?;
            self.at += 1;
            let inside_word = self.peek().is_some_and(char::is_alphanumeric);
            match c {
                '\\' => text.push(self.escape()),
                '’' if inside_word => text.push(c),
                // In `'s | NP 'd` the second quote opens a word; it does not close the first.
                _ if closers.contains(&c)
                    && inside_word
                    && text.ends_with(is_space)
                    && !text.starts_with(is_space) =>
                {
                    return Err(unclosed(self.since(start)));
                }
                _ if closers.contains(&c) => return Ok(Some(normalized(text))),
                _ => text.push(c),
            }
        }
    }

    /// Reads an escape after its backslash, and returns the character meant. A backslash that starts no known escape
    /// stands for itself.
    fn escape(&mut self) -> char {
        let (meant, length) = match *self.ahead() {
            ['n', ..] => ('\n', 1),
            ['r', ..] => ('\r', 1),
            ['t', ..] => ('\t', 1),
            [c @ ('\\' | '\'' | '"' | '‘' | '’' | '“' | '”' | '„'), ..] => (c, 1),
            ['u', '{', ref rest @ ..] => {
                let digits: String = rest.iter().take(6).take_while(|c| c.is_ascii_hexdigit()).collect();
                let closed = rest.get(digits.len()) == Some(&'}');
                let meant = u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32).filter(|_| closed);
                meant.map_or(('\\', 0), |c| (c, digits.len() + 3))
            }
            _ => ('\\', 0),
        };
        self.at += length;
        meant
    }

    /// Whether a bracket that starts like a number comes next.
    pub fn sees_weight(&self) -> bool {
        let ['[', rest @ ..] = self.ahead() else { return false };
        let rest = &rest[rest.iter().take_while(|&&c| is_space(c)).count()..];
        let size = if matches!(rest, ['-' | '+' | '−', ..]) { &rest[1..] } else { rest };
        let word: String =
            size.iter().take(9).take_while(|c| c.is_alphabetic()).flat_map(|c| c.to_lowercase()).collect();
        matches!(size, ['0'..='9' | '∞', ..] | ['.' | ',', '0'..='9', ..])
            || matches!(&*word, "inf" | "infinity" | "nan")
                && size[word.len()..].iter().find(|&&c| !is_space(c)) == Some(&']')
    }

    /// Reads a weight in brackets, if one starts here.
    pub fn weight(&mut self) -> Result<Option<Written>, Diagnostic> {
        const FORMS: &str =
            "write a weight as [2], [0.5], [1e-9] or [1/3]; to mean the bracket as a symbol, quote it: '['";
        if !self.sees_weight() {
            return Ok(None);
        }
        let start = self.at;
        let Some(close) = self.ahead().iter().position(|&c| c == ']') else {
            return Err(Diagnostic::error("this weight has no closing `]`").at(self.rest()).help(FORMS));
        };
        let text: String = self.ahead()[1..close].iter().collect();
        self.at += close + 1;
        let place = self.since(start);
        match Number::parse(&text) {
            Ok(number) => Ok(Some(Written { number, place: Some(place) })),
            Err(cause) => Err(Diagnostic::error(format!("the weight {} {cause}", cite(text.trim())))
                .at(place)
                .help(FORMS)),
        }
    }

    /// Fails if anything but a comment is left on the line.
    pub fn finish(&mut self, help: &str) -> Result<(), Diagnostic> {
        if self.is_finished() {
            return Ok(());
        }
        let place = self.rest();
        Err(Diagnostic::error(format!("{} is not expected here", cite(&self.bare(|_| false))))
            .at(place)
            .help(help))
    }
}
