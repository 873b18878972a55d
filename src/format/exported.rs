//! What the writers of other tools' formats share: their result, warnings of what is lost, renaming and escapes.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::text::distinct_names;
use crate::error::{Diagnostic, Error, Result, cite};
use crate::model::{Grammar, Rule, RuleId, Written};

/// The result of [`Model::export`](crate::Model::export).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Exported {
    /// The file's content.
    pub text: String,
    /// For AT&T, the symbol table of both sides, which OpenFst needs as a file of its own.
    pub symbols: Option<String>,
    /// Warnings of what was lost or changed.
    pub warnings: Vec<Diagnostic>,
}

impl Exported {
    pub(super) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Diagnostic::warning(message));
    }

    /// Warns that `tool` has no weights, if the model has any.
    pub(super) fn drop_weights<'a>(
        &mut self,
        tool: &str,
        mut weights: impl Iterator<Item = &'a Option<Written>>,
    ) {
        if weights.any(Option::is_some) {
            self.warn(format!("{tool} has no weights, so they are left out"));
        }
    }

    pub(super) fn drop_precedence(&mut self, tool: &str, grammar: &Grammar) {
        if !grammar.precedence.levels.is_empty() {
            self.warn(format!("{tool} has no precedence declarations, so they are left out"));
        }
    }

    /// Warns if a rule occurs twice, for a tool that treats equal rules as one.
    pub(super) fn warn_of_twins(&mut self, tool: &str, grammar: &Grammar) {
        let mut seen = FxHashSet::default();
        if let Some((id, _)) =
            grammar.numbered_rules().find(|(_, rule)| !seen.insert((rule.head, &rule.body)))
        {
            self.warn(format!(
                "{} occurs twice, and {tool} finds its trees once",
                cite(&grammar.rule_text(id))
            ));
        }
    }

    /// The rules that derive some string, for a tool that has no weights and refuses a nonterminal without rules. Warns
    /// of what is left out.
    pub(super) fn unweighted_rules(&mut self, tool: &str, grammar: &Grammar) -> Result<Vec<RuleId>> {
        let ids = grammar.productive_rules();
        if !ids.iter().any(|&id| grammar.rule(id).head == grammar.start) {
            let error = Diagnostic::error(format!("{tool} cannot hold a grammar that derives no string"));
            return Err(error.help("give the start symbol a rule that leads to words").into());
        }
        self.drop_weights(tool, grammar.rules.iter().map(|rule| &rule.weight));
        let idle = grammar.numbered_rules().filter(|(id, _)| ids.binary_search(id).is_err());
        if ids.len() < grammar.rules.len() {
            let listed = some(idle.map(|(id, _)| cite(&grammar.rule_text(id))));
            self.warn(format!("the rules that derive no string are left out: {listed}"));
        }
        Ok(ids)
    }

    /// Each symbol's name, with the nonterminals' changed as in [`Self::rename`].
    pub(super) fn nonterminal_names(
        &mut self,
        tool: &str,
        grammar: &Grammar,
        reserved: impl Iterator<Item = String>,
        legalize: fn(&str) -> String,
    ) -> Vec<String> {
        let mut names = distinct_names(grammar);
        let nonterminals =
            names.iter_mut().zip(grammar.symbols()).filter(|(_, symbol)| !grammar.is_terminal(*symbol));
        let reserved: Vec<String> = reserved.collect();
        self.rename(tool, nonterminals.map(|(name, _)| name), reserved.into_iter(), legalize);
        names
    }

    /// Changes `names` to ones that `tool` can take, all different and none of them `reserved`. `legalize` gives a name
    /// back as it is if it will do.
    pub(super) fn rename<'a>(
        &mut self,
        tool: &str,
        names: impl Iterator<Item = &'a mut String>,
        reserved: impl Iterator<Item = String>,
        legalize: impl Fn(&str) -> String,
    ) {
        let mut taken: FxHashSet<String> = reserved.collect();
        let unfit: Vec<_> =
            names.filter(|name| legalize(name) != **name || !taken.insert((**name).clone())).collect();
        let (mut suffixes, mut changes) = (FxHashMap::<String, usize>::default(), Vec::new());
        for name in unfit {
            let legal = legalize(name);
            let (suffix, mut new) = (suffixes.entry(legal.clone()).or_insert(1), legal.clone());
            while !taken.insert(new.clone()) {
                *suffix += 1;
                new = legalize(&format!("{legal}_{suffix}"));
            }
            changes.push([std::mem::replace(name, new.clone()), new]);
        }
        self.renamed(tool, &changes);
    }

    pub(super) fn renamed(&mut self, tool: &str, changes: &[[String; 2]]) {
        if !changes.is_empty() {
            let changes = some(changes.iter().map(|[old, new]| format!("{} is {}", cite(old), cite(new))));
            self.warn(format!("some names are changed to suit {tool}: {changes}"));
        }
    }
}

/// A name of ASCII letters and digits that starts with a letter, with `joint` for any other character.
pub(super) fn identifier(name: &str, joint: char) -> String {
    let plain: String = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { joint }).collect();
    if plain.starts_with(|c: char| c.is_ascii_alphabetic()) { plain } else { format!("n{plain}") }
}

/// A word in quotes with C's escapes. `control` writes an ASCII control character that has no letter.
pub(super) fn escaped(word: &str, quote: char, control: fn(char) -> String) -> String {
    let mut text = String::from(quote);
    for c in word.chars() {
        match c {
            '\n' | '\r' | '\t' | '\\' => text.extend(c.escape_default()),
            _ if c == quote => text.extend(['\\', c]),
            _ if c.is_ascii_control() => text += &control(c),
            _ => text.push(c),
        }
    }
    text.push(quote);
    text
}

pub(super) fn hex_escape(c: char) -> String {
    format!("\\x{:02x}", c as u32)
}

/// The first few items of a list, joined for a message, with a count of the rest.
pub(super) fn some(mut items: impl Iterator<Item = String>) -> String {
    let mut named: Vec<String> = items.by_ref().take(6).collect();
    named.extend(Some(items.count()).filter(|&more| more > 0).map(|more| format!("and {more} more")));
    named.join(", ")
}

/// The error for a word that a format has no way to write.
pub(super) fn unwritable(tool: &str, word: &str, reason: &str) -> Error {
    Diagnostic::error(format!("{tool} cannot hold the word {}: {reason}", cite(word)))
        .help("rename it")
        .into()
}

/// The rules with one of the start symbol's first, for the tools that take the first head for the start symbol.
/// A start symbol without rules gets `S -> S`, which derives nothing. With `every_nonterminal`, so does each
/// nonterminal without rules.
pub(super) fn start_first(grammar: &Grammar, every_nonterminal: bool) -> Vec<Rule> {
    let mut has_rules = vec![false; grammar.names.len()];
    grammar.rules.iter().for_each(|rule| has_rules[rule.head.index()] = true);
    let idle = grammar
        .nonterminals()
        .filter(|&symbol| !has_rules[symbol.index()] && (every_nonterminal || symbol == grammar.start));
    let loops =
        idle.map(|head| Rule { head, body: [head][..].into(), weight: None, place: None, position: 0 });
    let mut rules: Vec<Rule> = grammar.rules.iter().cloned().chain(loops).collect();
    let first = rules.iter().position(|rule| rule.head == grammar.start).unwrap_or(0);
    rules[..=first].rotate_right(1);
    rules
}
