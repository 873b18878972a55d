//! Detects the formats of other tools' grammars from their content, and reads them.
//!
//! The first rule's arrow picks the formats to try. Each scans the start of the text, and is taken if it
//! finds no mistake and a sign that only it explains.

use super::expression::Rules;
use super::reading::Read;
use super::scanner::{Scanner, is_letter};
use super::text::is_space;
use super::{FileFormat, abnf, antlr, dcg, ebnf, gbnf, grammophone, lark, penn, yacc};
use crate::budget::{Budget, Limits};
use crate::error::{Error, Result};

/// How many bytes at the start of a text are looked at.
const SAMPLE: usize = 1 << 15;
const ARROWS: [&str; 3] = ["->", "→", "⟶"];
const YACC_DIRECTIVES: [&str; 7] = ["{", "token", "union", "define", "code", "require", "lex"];

type Scan = fn(&str, &mut Rules) -> Result<()>;

/// A format's scanner, and the phrase for its "read as" note.
fn reader(format: FileFormat) -> (Scan, &'static str) {
    match format {
        FileFormat::Antlr => (antlr::scan, "ANTLR's parser rules, where a token is a terminal by its name"),
        FileFormat::Lark => (lark::scan, "a Lark grammar, where a token is a terminal by its name"),
        FileFormat::Abnf => (abnf::scan, "ABNF, where each character is a terminal"),
        FileFormat::Gbnf => (gbnf::scan, "GBNF, where each character is a terminal"),
        FileFormat::Dcg => (dcg::scan, "a Prolog DCG, where the words in lists are the terminals"),
        _ => (yacc::scan, "a yacc grammar without its actions, where a token is a terminal by its name"),
    }
}

pub(super) fn read(format: FileFormat, text: &str, budget: &Budget) -> Result<Read> {
    let ((scan, taken_for), mut rules) = (reader(format), Rules::new(budget));
    scan(text, &mut rules)?;
    rules.lower(taken_for)
}

/// The grammar format of `text`, if it is another tool's. `text` starts with no space, and `extension` is in lower
/// case, without its dot.
pub(super) fn of(text: &str, extension: &str) -> Option<FileFormat> {
    let mut lines = text.split(['\n', '\r']).map(|line| line.trim_matches(is_space));
    let first = lines.find(|line| !line.is_empty() && !penn::is_comment(line)).unwrap_or_default();
    let end = (0..=text.len().min(SAMPLE)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let start = text[..end].replace("\r\n", "\n").replace('\r', "\n");
    let sample = Sample {
        whole: text,
        text: &start,
        is_cut: end < text.len(),
        budget: Budget::new(Limits::default()),
    };
    sample.format(extension).or_else(|| grammophone::fits(text, first).then_some(FileFormat::Grammophone))
}

/// The start of a text, on which formats are tried. `is_cut` says whether it is shorter than `whole`.
struct Sample<'a> {
    whole: &'a str,
    text: &'a str,
    is_cut: bool,
    budget: Budget<'a>,
}

/// What comes first in a text, after comments.
#[derive(Default)]
struct Opening<'a> {
    /// The names of the directives before the first rule.
    directives: Vec<&'a str>,
    /// The first line that is no directive.
    line: &'a str,
    /// The first arrow of any kind in that line, or at the start of the next.
    definer: &'a str,
}

impl<'a> Opening<'a> {
    fn of(text: &'a str) -> Self {
        let (mut scanner, mut opening) = (Scanner::new(text), Self::default());
        while scanner.skip(&["#", "//", "/*", "(*", ";"]).is_ok() && scanner.eat(&["%"]).is_some() {
            opening.directives.push(scanner.eat(&["{"]).unwrap_or_else(|| scanner.name("")));
            scanner.line();
        }
        opening.line = scanner.line();
        let definer = |text: &str| {
            let mut signs = ["::=", ":=", ":-", ":", "-->", "=>", "="].into_iter().chain(ARROWS);
            signs.find(|sign| text.starts_with(sign))
        };
        // The text format allows any sign in a head, as in `NP:sg -> owl`.
        let spaced = opening
            .line
            .split_whitespace()
            .nth(1)
            .filter(|sign| ARROWS.contains(sign) || ["::=", "-->"].contains(sign));
        let own = opening.line.char_indices().find_map(|(at, _)| definer(&opening.line[at..]));
        opening.definer = spaced.or(own).or_else(|| definer(scanner.rest.trim_start())).unwrap_or_default();
        opening
    }

    fn is_antlr(&self) -> bool {
        let mut words =
            self.line.split_whitespace().skip_while(|word| matches!(*word, "lexer" | "parser" | "tree"));
        let is_name = |word: &str| word.starts_with(is_letter);
        words.next() == Some("grammar") && words.next().is_some_and(is_name) && self.line.contains(';')
    }
}

impl Sample<'_> {
    fn format(&self, extension: &str) -> Option<FileFormat> {
        use FileFormat::{Abnf, Antlr, Dcg, Ebnf, Gbnf, Lark, Yacc};
        let opening = Opening::of(self.text);
        let has_directive = |names: &[&str]| opening.directives.iter().any(|name| names.contains(name));
        let has_line =
            |test: fn(&str) -> bool| self.text.lines().any(|line| test(line.trim_matches(is_space)));
        let ebnf = || self.is_ebnf().then_some(Ebnf);
        let marked = |format| self.scan(format).filter(|rules| rules.is_marked).map(|_| format);
        if has_directive(&["controller", "controllee", "tag", "lig"]) {
            return None;
        } else if ARROWS.contains(&opening.definer) && !has_directive(&YACC_DIRECTIVES) {
            // Whatever Stringsum writes starts with a directive.
            return opening.directives.is_empty().then(ebnf).flatten();
        }
        if crate::IS_STARTER {
            // The starter lacks the other scanners. Any foreign format will do, since it then declines the text.
            return Some(Yacc);
        }
        let is_prolog = matches!(extension, "pl" | "pro" | "prolog" | "dcg");
        if self.text.contains("-->") && !matches!(opening.definer, "::=" | ":" | "=") || is_prolog {
            let mut rules = Rules::new(&self.budget);
            let is_sound = self.is_sound(&dcg::scan(self.text, &mut rules));
            let is_ours = matches!(opening.definer, "::=" | "-->") && !rules.is_marked && !is_sound;
            if rules.is_marked && !rules.is_doubtful || is_prolog && !is_ours && !rules.is_doubtful {
                return Some(Dcg);
            }
        }
        match (extension, opening.definer) {
            ("gbnf", "::=") => return Some(Gbnf),
            (_, "::=" | "-->") if !has_directive(&YACC_DIRECTIVES) => {
                return opening.directives.is_empty().then(|| marked(Gbnf).or_else(ebnf)).flatten();
            }
            ("y" | "yy" | "ypp" | "yacc" | "bison" | "jison" | "g4" | "lark", ":")
                if self.is_only_grammophone(extension) =>
            {
                return None;
            }
            ("y" | "yy" | "ypp" | "yacc" | "bison" | "jison", _) => return Some(Yacc),
            ("g4", _) => return Some(Antlr),
            ("lark", _) => return Some(Lark),
            ("abnf", _) => return Some(Abnf),
            ("gbnf", _) => return Some(Gbnf),
            _ => {}
        }
        if opening.is_antlr() {
            Some(Antlr)
        } else if has_directive(&YACC_DIRECTIVES) || has_line(|line| line == "%%") {
            Some(Yacc)
        } else if has_line(|line| {
            ["%import ", "%ignore ", "%declare "].iter().any(|mark| line.starts_with(mark))
        }) {
            Some(Lark)
        } else if opening.definer == ":" {
            let marked = marked(Lark).or_else(|| marked(Antlr)).or_else(|| marked(Yacc));
            marked.or_else(ebnf).or_else(|| self.is_bare_yacc(opening.line).then_some(Yacc))
        } else if opening.directives.is_empty() {
            let has_strings = || self.scan(Abnf).is_some_and(|_| self.text.contains('"')).then_some(Abnf);
            marked(Abnf).or_else(ebnf).or_else(|| (opening.definer == "=").then(has_strings).flatten())
        } else {
            None
        }
    }

    /// A sign may be a name that only a later rule defines, so a sample that fits is confirmed on the whole.
    fn is_ebnf(&self) -> bool {
        ebnf::fits(self.text, &self.budget, &|result| self.is_sound(result))
            && (!self.is_cut || ebnf::fits(self.whole, &self.budget, &Result::is_ok))
    }

    /// Whether a scan found no mistake, other than one that cutting the text may have made.
    fn is_sound(&self, result: &Result<()>) -> bool {
        let Err(Error::Input(errors)) = result else { return result.is_ok() };
        self.is_cut
            && errors[0].place.is_some_and(|place| 2 * place.line as usize > self.text.lines().count())
    }

    /// The sample's rules as `format` reads them, unless there is a mistake or a sign of another format.
    fn scan(&self, format: FileFormat) -> Option<Rules<'_>> {
        let mut rules = Rules::new(&self.budget);
        let result = reader(format).0(self.text, &mut rules).and_then(|()| rules.end());
        (self.is_sound(&result) && !rules.is_doubtful && !rules.definitions.is_empty()).then_some(rules)
    }

    /// Whether Grammophone reads a text that the format of its extension does not.
    fn is_only_grammophone(&self, extension: &str) -> bool {
        let format = match extension {
            "g4" => FileFormat::Antlr,
            "lark" => FileFormat::Lark,
            _ => FileFormat::Yacc,
        };
        grammophone::is_whole(self.text)
            && reader(format).0(self.text, &mut Rules::new(&self.budget)).is_err()
    }

    /// Whether the text is yacc's rules with nothing to mark them, and is not Grammophone's.
    fn is_bare_yacc(&self, first: &str) -> bool {
        let is_likely = |rules: Rules| {
            rules.has_quotes() || rules.uses_defined_name() && first.starts_with(char::is_lowercase)
        };
        !self.is_cut
            && !grammophone::is_whole(self.text)
            && self.scan(FileFormat::Yacc).is_some_and(is_likely)
    }
}
