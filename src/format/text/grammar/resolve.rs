//! The second pass: which spellings are terminals, nonterminals, ε or runs of characters.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::syntax::Syntax;
use crate::error::{Diagnostic, Fix, Place, cite};
use crate::format::report::Report;
use crate::format::text::rule_line::{Quoting, Spelling};
use crate::format::text::{is_empty_word, two_level};
use crate::model::{Body, Grammar, Name, Rule, Symbol};

/// The most bytes that a head may have where each character is a symbol. Finding a head inside a run of characters
/// takes time quadratic in the head's length.
const LONGEST_IN_RUN: usize = 100;
const PRIMES: [char; 4] = ['\'', '’', '′', '″'];

pub(in crate::format::text) struct Resolved {
    pub grammar: Grammar,
    /// For each rule, which symbol of its right side is distinguished.
    pub distinguished: Vec<Option<usize>>,
    /// Whether each character is a symbol.
    pub reads_characters: bool,
    /// Whether a right side has a bare symbol that heads no rule, other than an ε that stands alone.
    pub has_bare_words: bool,
}

pub(in crate::format::text) fn resolve(syntax: &Syntax, report: &mut Report) -> Resolved {
    // A head is often written many times in a row.
    let runs = syntax.heads.chunk_by(|a, b| a.text == b.text);
    let heads: FxHashSet<&str> = runs.map(|run| &*run[0].text).collect();
    let spellings = || syntax.alternatives.iter().flat_map(|alternative| &alternative.body);
    let quotes = spellings().any(|symbol| symbol.quoting == Quoting::Terminal && !symbol.text.is_empty());
    let characters = syntax.characters.unwrap_or_else(|| {
        let Some(run) = first_run(syntax, &heads) else { return false };
        let note = Diagnostic::note(format!("each character is read as a symbol, as in {}", cite(&run.text)));
        report.add(note.at(run.place).help("to read whole words, add the line `%symbols words`"));
        true
    });
    let longest_head = heads.iter().map(|head| head.len()).max().unwrap_or(0).min(LONGEST_IN_RUN);
    if let Some(head) = syntax.heads.iter().find(|head| characters && head.text.len() > LONGEST_IN_RUN) {
        let cause = format!(
            "where each character is a symbol, a head may have {LONGEST_IN_RUN} bytes, and this has {}",
            head.text.len()
        );
        report.add(
            Diagnostic::error(cause).at(head.place).help("shorten it, or add the line `%symbols words`"),
        );
    }
    let declared_start = syntax.start.as_ref().map(|start| &*start.text);
    let mut table = Table {
        heads,
        longest_head,
        declared_start,
        quotes,
        characters,
        has_bare_words: false,
        symbols: FxHashMap::with_capacity_and_hasher(syntax.alternatives.len() / 2, FxBuildHasher),
        names: Vec::new(),
        report,
    };

    let start = match syntax.start.as_ref().or(syntax.heads.first()) {
        Some(start) => table.symbol(&start.text, false, Some(start.place)),
        None => {
            table.heads.insert("S");
            table
                .report
                .add(Diagnostic::warning("the grammar has no rules").help("write one as `S -> a S b | ε`"));
            table.symbol("S", false, None)
        }
    };
    let (mut rules, mut distinguished) = (Vec::with_capacity(syntax.alternatives.len()), Vec::new());
    for (position, alternative) in (1..).zip(&syntax.alternatives) {
        if table.report.is_present(&alternative.weight, syntax.semiring) {
            let head = table.symbol(&syntax.heads[alternative.head].text, false, None);
            let mut body = Body::new();
            let mut marked = None;
            for (index, spelling) in alternative.body.iter().enumerate() {
                let at = body.len();
                table.spell(spelling, &mut body);
                if alternative.distinguished == Some(index) {
                    marked = body
                        .get(at)
                        .filter(|symbol| table.names[symbol.index()].word().is_none())
                        .map(|_| at);
                    if marked.is_none() {
                        table.report.add(two_level::distinguished_terminal(&spelling.text, spelling.place));
                    }
                }
            }
            table.has_bare_words |= alternative.body.len() > body.len().max(1);
            distinguished.push(marked);
            let (weight, place) = (alternative.weight.clone(), Some(alternative.place));
            rules.push(Rule { head, body, weight, place, position });
        }
    }
    let grammar = Grammar {
        names: table.names.into(),
        start,
        rules: rules.into(),
        semiring: syntax.semiring,
        precedence: syntax.precedence.clone().into(),
        classes: Vec::from_iter(syntax.classes.iter().map(|(class, _)| class.clone())).into(),
        notes: [].into(),
    };
    Resolved { grammar, distinguished, reads_characters: characters, has_bare_words: table.has_bare_words }
}

/// The first run of characters such as `aSb`, if the whole file is written in that style.
fn first_run<'a>(syntax: &'a Syntax, heads: &FxHashSet<&str>) -> Option<&'a Spelling> {
    let letter = |head: &&str| {
        let mut chars = head.trim_end_matches(PRIMES).chars();
        chars.next().filter(|c| c.is_alphabetic() && chars.next().is_none())
    };
    let letters: FxHashSet<char> = heads.iter().map(letter).collect::<Option<_>>()?;
    let touch = |pair: &[Spelling]| {
        (pair[0].place.line, pair[0].place.end_column) == (pair[1].place.line, pair[1].place.column)
    };
    if !syntax.alternatives.iter().all(|alternative| alternative.body.windows(2).all(touch)) {
        return None;
    }
    syntax.alternatives.iter().flat_map(|alternative| &alternative.body).find(|symbol| {
        symbol.quoting == Quoting::Bare
            && symbol.text.chars().nth(1).is_some()
            && symbol.text.contains(|c| letters.contains(&c))
            && !heads.contains(&*symbol.text)
            && !is_empty_word(&symbol.text)
    })
}

/// The symbol table, which turns spellings into symbols and numbers them in order of first use.
struct Table<'a> {
    heads: FxHashSet<&'a str>,
    longest_head: usize,
    declared_start: Option<&'a str>,
    /// Whether the file quotes terminals.
    quotes: bool,
    /// Whether each character is a symbol.
    characters: bool,
    has_bare_words: bool,
    symbols: FxHashMap<(&'a str, bool), Symbol>,
    names: Vec<Name>,
    report: &'a mut Report,
}

impl<'a> Table<'a> {
    fn symbol(&mut self, text: &'a str, terminal: bool, place: Option<Place>) -> Symbol {
        *self.symbols.entry((text, terminal)).or_insert_with(|| {
            if !terminal && !self.heads.contains(text) {
                let warning =
                    Diagnostic::warning(format!("the nonterminal {} has no rules", cite(text))).at(place);
                self.report.add(warning.help("give it a rule, or put it in quotes if it is a word"));
            }
            self.names.push(if terminal { Name::Word(text.into()) } else { Name::Plain(text.into()) });
            Symbol(self.names.len() as u32 - 1)
        })
    }

    /// Adds the symbols that a spelling stands for.
    fn spell(&mut self, spelling: &'a Spelling, body: &mut Body) {
        let (text, place) = (&*spelling.text, spelling.place);
        match spelling.quoting {
            _ if text.is_empty() => {
                self.report.add(
                    Diagnostic::warning("empty quotes are read as the empty string")
                        .at(place)
                        .help("write `ε`")
                        .fix(Fix::new("Write `ε`", [(place, "ε".into())])),
                );
            }
            Quoting::Terminal => body.push(self.symbol(text, true, None)),
            Quoting::Nonterminal => body.push(self.symbol(text, false, Some(place))),
            Quoting::Bare if self.characters && !is_empty_word(text) => {
                self.has_bare_words |= !self.heads.contains(text);
                let mut rest = text;
                while let Some(first) = rest.chars().next() {
                    let lengths = (1..=self.longest_head).rev();
                    let head = lengths
                        .filter_map(|length| rest.get(..length))
                        .find(|start| self.heads.contains(start));
                    let (piece, after) = rest.split_at(head.map_or(first.len_utf8(), str::len));
                    body.extend(self.bare(piece, place));
                    rest = after;
                }
            }
            Quoting::Bare => body.extend(self.bare(text, place)),
        }
    }

    fn bare(&mut self, text: &'a str, place: Place) -> Option<Symbol> {
        let named = self.heads.contains(text) || self.declared_start == Some(text);
        if !named && is_empty_word(text) {
            return None;
        }
        self.has_bare_words |= !named;
        let nonterminal = named || self.quotes && text.starts_with(char::is_uppercase);
        if !nonterminal && text.contains('#') && !self.symbols.contains_key(&(text, true)) {
            let warning =
                Diagnostic::warning(format!("{} is read as a terminal, not as a comment", cite(text)))
                    .at(place);
            self.report.add(warning.help("put a space before a comment, or quotes round the terminal"));
        }
        Some(self.symbol(text, !nonterminal, Some(place)))
    }
}
