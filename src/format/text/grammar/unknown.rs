//! The line `%unknown`, which declares a class for the words that a grammar lacks.

use std::fmt::{self, Formatter};

use crate::error::{Diagnostic, Place, cite};
use crate::format::report::Report;
use crate::format::text::cursor::Cursor;
use crate::format::text::quoted;
use crate::format::text::rule_line::{Quoting, Token, token};
use crate::model::{Grammar, SHAPE_TESTS, WordClass};

/// Reads the class that follows the directive at `place`.
pub(super) fn class(line: &mut Cursor, place: Place) -> Result<WordClass, Diagnostic> {
    let refuse = |cause: &str, place| {
        let help = "write it as in `%unknown '<verb>' lower 'ing'`; the tests are ";
        Err(Diagnostic::error(cause).at(place).help(help.to_owned() + &SHAPE_TESTS.join(", ")))
    };
    let mut class = match token(line, false)? {
        Some((Token::Symbol(word), _)) if word.quoting == Quoting::Terminal && !word.text.is_empty() => {
            WordClass { word: word.text.into(), shape: 0, ending: "".into() }
        }
        _ => return refuse("`%unknown` needs the word of its class, in quotes", place),
    };
    while let Some((token, place)) = token(line, false)? {
        match token {
            Token::Symbol(ending) if ending.quoting == Quoting::Terminal && class.ending.is_empty() => {
                class.ending = ending.text.into();
            }
            Token::Symbol(test)
                if test.quoting == Quoting::Bare && SHAPE_TESTS.contains(&test.text.as_str()) =>
            {
                class.shape |= 1 << SHAPE_TESTS.iter().take_while(|&&name| name != test.text).count();
            }
            _ => return refuse("this is neither a test of shape nor the one ending of the class", place),
        }
    }
    Ok(class)
}

/// Warns of each class whose word is in no rule.
pub(super) fn check(classes: &[(WordClass, Place)], grammar: &Grammar, report: &mut Report) {
    for (class, place) in classes {
        if !grammar.terminals().any(|(_, word)| *word == class.word) {
            let cause = format!("no rule has the word {}, so this class is not used", cite(&class.word));
            report.add(Diagnostic::warning(cause).at(*place));
        }
    }
}

pub(in crate::format::text) fn write_classes(f: &mut Formatter, grammar: &Grammar) -> fmt::Result {
    for class in grammar.used_classes() {
        write!(f, "%unknown {}", quoted(&class.word))?;
        class.tests().try_for_each(|test| write!(f, " {test}"))?;
        if !class.ending.is_empty() {
            write!(f, " {}", quoted(&class.ending))?;
        }
        writeln!(f)?;
    }
    Ok(())
}
