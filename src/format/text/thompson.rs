//! A regular expression as an automaton with ε-arcs, by Thompson's construction. It is in our notation, as in
//! `(dog | cat)+ ran`, or in a textbook's, as in `(0+1)*01`.

use std::ops::Range;

use super::cursor::{Cursor, lines};
use super::is_empty_word;
use crate::error::{Diagnostic, Place};
use crate::model::{Arc, Automaton, Endpoint, State, Text};
use crate::semiring::Semiring;

const DEEPEST: usize = 100;
const SIGNS: &str = "the signs are * + ? | ( ) [a b] ε ∅; put quotes round a word that has one";

#[derive(Clone, PartialEq)]
enum Token {
    /// A word, and whether it is in quotes.
    Word(String, bool),
    Sign(char),
}

type Placed = (Token, Place);

fn refuse<T>(cause: &str, place: Place) -> Result<T, Diagnostic> {
    Err(Diagnostic::error(cause).at(place).help(SIGNS))
}

fn tokens(line: &mut Cursor) -> Result<Vec<Placed>, Diagnostic> {
    let (mut tokens, is_sign) = (Vec::new(), |c: char| "()[]|∪*∗+⁺?∅·∘^".contains(c));
    while !line.is_finished() {
        let start = line.at;
        let token = match (line.quoted()?, line.peek()) {
            (Some(word), _) => Token::Word(word, true),
            _ if line.eat(&["^*", "∗"]) => Token::Sign('*'),
            _ if line.eat(&["^+"]) => Token::Sign('⁺'),
            _ if line.eat(&["∪"]) => Token::Sign('|'),
            (_, Some(sign)) if is_sign(sign) => {
                line.at += 1;
                Token::Sign(sign)
            }
            _ => Token::Word(line.bare(|line| line.peek().is_some_and(is_sign)), false),
        };
        tokens.push((token, line.since(start)));
    }
    Ok(tokens)
}

/// Whether `+` is a choice: there is no `|`, and each `+` stands evenly between two operands.
fn plus_is_choice(tokens: &[Placed]) -> bool {
    let is_between = |at: usize| match (at.checked_sub(1).map(|before| &tokens[before]), tokens.get(at + 1)) {
        (Some((_, before)), Some((Token::Word(..) | Token::Sign('(' | '[' | '∅'), after))) => {
            before.end_column < tokens[at].1.column || tokens[at].1.end_column == after.column
        }
        _ => false,
    };
    (0..tokens.len())
        .all(|at| tokens[at].0 != Token::Sign('|') && (tokens[at].0 != Token::Sign('+') || is_between(at)))
}

/// The tokens with each character as a word of its own.
fn letters(tokens: Vec<Placed>) -> Vec<Placed> {
    let split = |(token, place): Placed| match token {
        Token::Word(word, false) if !is_empty_word(&word) => {
            let own = |(letter, column): (char, u32)| {
                (Token::Word(letter.into(), false), Place { column, end_column: column + 1, ..place })
            };
            word.chars().zip(place.column..).map(own).collect()
        }
        token => vec![(token, place)],
    };
    tokens.into_iter().flat_map(split).collect()
}

struct Reader {
    /// The tokens still to be read, last first.
    tokens: Vec<Placed>,
    /// The signs of a choice.
    choices: &'static str,
    end: Place,
    states: State,
    arcs: Vec<Arc>,
    /// The column after the token that was last taken.
    column: u32,
    fragments: Vec<Fragment>,
}

/// A subexpression, as it is completed. Its automaton has all the states and arcs that were made since it began.
#[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "only the page steps through them"))]
pub struct Fragment {
    /// The sign that makes it: `|`, `·`, `*`, `+` or `?`, or a space for a word.
    pub sign: char,
    pub place: Place,
    /// Its first and its last state.
    pub ends: [State; 2],
    pub states: Range<State>,
    /// How many arcs the whole automaton has so far.
    pub arcs: usize,
}

/// The first and the last state of a part of the automaton.
type Part = [State; 2];

impl Reader {
    fn sees(&self, signs: &str) -> bool {
        matches!(self.tokens.last(), Some((Token::Sign(sign), _)) if signs.contains(*sign))
    }

    fn eat(&mut self, signs: &str) -> bool {
        self.sees(signs) && self.take().is_some()
    }

    fn take(&mut self) -> Option<Placed> {
        self.tokens.pop().inspect(|(_, place)| self.column = place.end_column)
    }

    /// The place of the next token and the number of the next state, where a subexpression starts.
    fn start(&self) -> (Place, State) {
        (self.tokens.last().map_or(self.end, |token| token.1), self.states)
    }

    fn completed(&mut self, sign: char, (place, first): (Place, State), ends: Part) -> Part {
        let (place, arcs) = (Place { end_column: self.column, ..place }, self.arcs.len());
        self.fragments.push(Fragment { sign, place, ends, states: first..self.states, arcs });
        ends
    }

    fn state(&mut self) -> State {
        self.states += 1;
        self.states - 1
    }

    fn arc(&mut self, from: State, word: Option<Text>, to: State) {
        self.arcs.push(Arc {
            from,
            to,
            input: word.clone(),
            output: word,
            wildcard: None,
            weight: None,
            place: None,
        });
    }

    /// New states round some parts, with an ε-arc into and out of each.
    fn round(&mut self, parts: &[Part]) -> Part {
        let [first, last] = [self.state(), self.state()];
        for &[start, end] in parts {
            self.arc(first, None, start);
            self.arc(end, None, last);
        }
        [first, last]
    }

    fn choice(&mut self, depth: usize) -> Result<Part, Diagnostic> {
        let (start, mut parts) = (self.start(), vec![self.sequence(depth)?]);
        while self.eat(self.choices) {
            parts.push(self.sequence(depth)?);
        }
        if let [only] = parts[..] {
            return Ok(only);
        }
        let ends = self.round(&parts);
        Ok(self.completed('|', start, ends))
    }

    fn sequence(&mut self, depth: usize) -> Result<Part, Diagnostic> {
        let (whole, [first, mut last]) = (self.start(), self.repeated(depth)?);
        while self.eat("·∘") || !self.tokens.is_empty() && !self.sees(")") && !self.sees(self.choices) {
            let [start, end] = self.repeated(depth)?;
            self.arc(last, None, start);
            last = self.completed('·', whole, [first, end])[1];
        }
        Ok([first, last])
    }

    fn repeated(&mut self, depth: usize) -> Result<Part, Diagnostic> {
        let (start, mut part) = (self.start(), self.single(depth)?);
        while self.sees("*+⁺?") && !self.sees(self.choices) {
            let (may_skip, may_repeat, [first, last]) =
                (self.sees("*?"), !self.sees("?"), self.round(&[part]));
            may_repeat.then(|| self.arc(part[1], None, part[0]));
            may_skip.then(|| self.arc(first, None, last));
            self.take();
            let sign = if !may_repeat {
                '?'
            } else if may_skip {
                '*'
            } else {
                '+'
            };
            part = self.completed(sign, start, [first, last]);
        }
        Ok(part)
    }

    fn single(&mut self, depth: usize) -> Result<Part, Diagnostic> {
        let (start, mut words) = (self.start(), Vec::new());
        match self.take() {
            Some((Token::Sign('('), place)) if depth >= DEEPEST => {
                return refuse(&format!("brackets may be nested {DEEPEST} deep"), place);
            }
            Some((Token::Sign('('), place)) => {
                let part = self.choice(depth + 1)?;
                return if self.eat(")") { Ok(part) } else { refuse("this bracket is not closed", place) };
            }
            Some((Token::Sign('['), place)) => {
                words.extend(std::iter::from_fn(|| {
                    self.tokens.pop_if(|next| matches!(next.0, Token::Word(..)))
                }));
                if !self.eat("]") {
                    return refuse("this bracket must hold only words, and then be closed", place);
                }
            }
            Some((Token::Sign('∅'), _)) => {}
            Some(word @ (Token::Word(..), _)) => words.push(word),
            other => return refuse("a word should come here", other.map_or(self.end, |other| other.1)),
        }
        let [first, last] = [self.state(), self.state()];
        for (token, place) in words {
            let Token::Word(word, is_quoted) = token else { continue };
            if word == "." && !is_quoted {
                return refuse("`.` stands for any word of a grammar, and there is no grammar here", place);
            }
            self.arc(
                first,
                (!word.is_empty() && (is_quoted || !is_empty_word(&word))).then(|| word.into()),
                last,
            );
        }
        Ok(self.completed(' ', start, [first, last]))
    }
}

/// The automaton has a note if a run of characters was read as several words.
pub(crate) fn read(text: &str) -> Result<Automaton, Diagnostic> {
    read_in_fragments(text).map(|(automaton, _)| automaton)
}

/// As [`read`], with the subexpressions in the order in which they were built.
pub fn read_in_fragments(text: &str) -> Result<(Automaton, Vec<Fragment>), Diagnostic> {
    let mut used = lines(text).filter_map(|mut line| (!line.is_finished()).then_some(line));
    let mut line = used.next().unwrap_or_else(|| Cursor::new(1, ""));
    if let Some(more) = used.next() {
        return refuse("a regular expression must be on one line", more.rest());
    }
    let is_ours = line.eat(&["%regex"]);
    let mut tokens = tokens(&mut line)?;
    let choices = if !is_ours && plus_is_choice(&tokens) { "+" } else { "|" };
    let has_words = is_ours
        || tokens.iter().any(|token| matches!(token.0, Token::Word(_, true)))
        || tokens.windows(2).any(|pair| matches!(pair, [(Token::Word(..), _), (Token::Word(..), _)]));
    let run = tokens.iter().find(
        |token| matches!(&token.0, Token::Word(word, _) if word.chars().count() > 1 && !is_empty_word(word)),
    );
    let note = run.filter(|_| !has_words).map(|(_, place)| {
        Diagnostic::note("each character is read as a word of its own")
            .at(*place)
            .help("start with `%regex` to have whole words")
    });
    if !has_words {
        tokens = letters(tokens);
    }
    tokens.reverse();
    let (end, (arcs, fragments)) = (line.since(line.at), Default::default());
    let mut reader = Reader { tokens, choices, end, states: 0, arcs, column: 1, fragments };
    let [initials, finals] = reader.choice(0)?.map(|state| vec![Endpoint { state, weight: None }]);
    if let Some((_, place)) = reader.tokens.last() {
        return refuse("this bracket closes nothing", *place);
    }
    let states = (0..reader.states).map(|state| state.to_string().into()).collect();
    let (arcs, semiring, notes) = (reader.arcs, Some(Semiring::Boolean), Vec::from_iter(note));
    Ok((
        Automaton { states, arcs, initials, finals, semiring, notes, ..Automaton::default() },
        reader.fragments,
    ))
}
