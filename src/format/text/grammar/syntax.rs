//! The first pass: lines to alternatives, with symbols still as they were spelled.

use smallvec::SmallVec;

use super::{precedence, unknown};
use crate::error::{Diagnostic, Place, cite};
use crate::format::report::Report;
use crate::format::text::cursor::Cursor;
use crate::format::text::rule_line::{Quoting, Spelling, Token, token};
use crate::format::text::{Format, directive, two_level};
use crate::model::{Associativity, Precedence, Text, WordClass, Written};
use crate::semiring::Semiring;

pub(in crate::format::text) struct Alternative {
    /// The index of the alternative's head in [`Syntax::heads`].
    pub head: usize,
    pub body: SmallVec<[Spelling; 1]>,
    /// In a controllee, the index in `body` of the symbol marked with `^`.
    pub distinguished: Option<usize>,
    pub weight: Option<Written>,
    /// The place of the alternative's symbols and weight, or if it has none, of the arrow or bar before it.
    pub place: Place,
}

#[derive(Default)]
pub(in crate::format::text) struct Syntax {
    pub heads: Vec<Spelling>,
    /// In a controllee, each head's label.
    pub labels: Vec<(String, Place)>,
    pub alternatives: Vec<Alternative>,
    pub start: Option<Spelling>,
    /// Whether `%symbols` says that each character is a symbol.
    pub characters: Option<bool>,
    pub semiring: Option<Semiring>,
    pub precedence: Precedence,
    pub classes: Vec<(WordClass, Place)>,
    pub has_comments_after_rules: bool,
}

/// Reads the lines of a grammar. `bnf` lets a name in angle brackets have spaces.
pub(in crate::format::text) fn read(
    lines: impl Iterator<Item = Cursor>,
    bnf: bool,
    is_controllee: bool,
    report: &mut Report,
) -> Syntax {
    let mut reader = Reader {
        syntax: Syntax::default(),
        levels: Vec::new(),
        bnf,
        is_controllee,
        open: false,
        continued: false,
    };
    for mut line in lines {
        line.ends_at_caret = is_controllee;
        if line.is_finished() {
            continue;
        }
        let continued = std::mem::take(&mut reader.continued);
        if !continued && let Some((name, place)) = directive::name(&mut line) {
            reader.open = false;
            report.check(reader.directive(&name, place, &mut line));
            if directive::starts_kind(&name) {
                break;
            }
        } else if !continued && !line.sees("|") {
            reader.open = false;
            report.check(reader.head(&mut line).and_then(|()| reader.alternatives(&mut line)));
        } else if reader.open {
            report.check(reader.alternatives(&mut line));
        } else if !report.has_errors() {
            let error = Diagnostic::error("this line continues a rule, but there is no rule before it")
                .at(line.rest());
            report.add(error.help("start with a head and an arrow, as in `S -> a | b`"));
        }
    }
    precedence::collect(reader.levels, &mut reader.syntax, report);
    reader.syntax
}

struct Reader {
    syntax: Syntax,
    levels: Vec<(Associativity, Vec<(Text, Place)>)>,
    bnf: bool,
    is_controllee: bool,
    /// Whether there is a rule for a line to continue.
    open: bool,
    /// Whether the last line ended in a backslash.
    continued: bool,
}

impl Reader {
    fn directive(&mut self, name: &str, place: Place, line: &mut Cursor) -> Result<(), Diagnostic> {
        match name {
            "cfg" => line.finish("`%cfg` stands alone"),
            "semiring" => directive::semiring(line, place, &mut self.syntax.semiring),
            "symbols" => {
                let (choice, place) = directive::argument(line, place, "%symbols words")?;
                if choice != "words" && choice != "characters" {
                    let error = Diagnostic::error(format!("symbols cannot be {}", cite(&choice))).at(place);
                    return Err(error.help("write `%symbols words` or `%symbols characters`"));
                }
                directive::set(&mut self.syntax.characters, choice == "characters", place)
            }
            // With a space after the `%`, the line is a comment in another notation.
            "unknown" if (place.end_column - place.column) as usize == "%unknown".len() => {
                self.syntax.classes.push((unknown::class(line, place)?, place));
                Ok(())
            }
            "start" => {
                const HELP: &str = "name one nonterminal, without quotes, as in `%start S`";
                match token(line, self.bnf)? {
                    Some((Token::Symbol(start), _))
                        if start.quoting != Quoting::Terminal && !start.text.is_empty() =>
                    {
                        line.finish(HELP)?;
                        let mut earlier = self.syntax.start.as_ref().map(|earlier| &earlier.text);
                        directive::set(&mut earlier, &start.text, start.place)?;
                        self.syntax.start = Some(start);
                        Ok(())
                    }
                    _ => Err(Diagnostic::error("`%start` needs a nonterminal").at(place).help(HELP)),
                }
            }
            _ => {
                let associativity = Associativity::named(name)
                    .ok_or_else(|| directive::refuse(name, place, Format::Grammar))?;
                self.levels.push((associativity, precedence::level(line, associativity, place)?));
                Ok(())
            }
        }
    }

    /// Reads a rule's head and its arrow.
    fn head(&mut self, line: &mut Cursor) -> Result<(), Diagnostic> {
        let label = self.is_controllee.then(|| two_level::label(line, "l1: X -> a ^X b")).transpose()?;
        let whole = line.rest();
        let mut before = SmallVec::<[_; 1]>::new();
        let arrow = loop {
            match token(line, self.bnf)? {
                Some((Token::Arrow, place)) => break place,
                Some(other) => before.push(other),
                None => {
                    return Err(Diagnostic::error("this line has no arrow").at(whole).help(
                        "write a rule as `S -> NP VP`; to continue the rule above, start with `|`; a comment starts with `#`",
                    ));
                }
            }
        };
        let head = match &before[..] {
            [(Token::Symbol(head), _)] if head.quoting != Quoting::Terminal && !head.text.is_empty() => {
                head.clone()
            }
            [] => {
                return Err(Diagnostic::error("this rule has no head")
                    .at(arrow)
                    .help("put a nonterminal before the arrow"));
            }
            [(_, place)] => {
                return Err(Diagnostic::error("the head of a rule must be a nonterminal")
                    .at(*place)
                    .help("write a name, without quotes"));
            }
            [(_, first), .., (_, last)] => {
                let error = Diagnostic::error("a context-free rule has exactly one symbol before its arrow");
                return Err(error
                    .at(first.through(*last))
                    .help("join the words of a name, as in `Noun_Phrase`"));
            }
        };
        self.syntax.heads.push(head);
        self.syntax.labels.extend(label);
        self.open = true;
        self.begin_alternative(arrow);
        Ok(())
    }

    fn begin_alternative(&mut self, place: Place) {
        let head = self.syntax.heads.len() - 1;
        self.syntax.alternatives.push(Alternative {
            head,
            body: SmallVec::new(),
            distinguished: None,
            weight: None,
            place,
        });
    }

    fn alternatives(&mut self, line: &mut Cursor) -> Result<(), Diagnostic> {
        while let Some((token, place)) = token(line, self.bnf)? {
            let Some(alternative) = self.syntax.alternatives.last_mut() else { break };
            let grown = if alternative.body.is_empty() { place } else { alternative.place.through(place) };
            match (token, &alternative.weight) {
                (Token::Bar, _) => self.begin_alternative(place),
                (Token::Continuation, _) => self.continued = true,
                (Token::Arrow, _) => {
                    let error = Diagnostic::error("this rule already has an arrow").at(place);
                    return Err(
                        error.help("put each rule on its own line, or quote the arrow to make it a terminal")
                    );
                }
                (_, Some(weight)) => {
                    let error =
                        Diagnostic::error("a weight must come last in its alternative").at(weight.place);
                    return Err(error.help(
                        "move it to the end, add a `|` after it, or quote brackets that are symbols: '['",
                    ));
                }
                (Token::Weight(weight), None) => {
                    (alternative.weight, alternative.place) = (Some(weight), grown)
                }
                (Token::Distinguished(symbol), None) => {
                    if alternative.distinguished.replace(alternative.body.len()).is_some() {
                        return Err(two_level::second_distinguished(place));
                    }
                    alternative.body.push(symbol);
                    alternative.place = grown;
                }
                (Token::Symbol(symbol), None) => {
                    alternative.body.push(symbol);
                    alternative.place = grown;
                }
            }
        }
        self.syntax.has_comments_after_rules |= line.sees("#");
        Ok(())
    }
}
