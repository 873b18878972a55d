//! A weighted context-free grammar.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Name, Precedence, Text, WordClass, Written};
use crate::error::{Diagnostic, Place, Result};
use crate::semiring::{Number, Semiring};

/// A terminal or nonterminal, by its index in its grammar's table of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A rule, by its index in its grammar's list of rules.
pub type RuleId = u32;

/// A rule's right side. Most are short, and need no allocation.
pub type Body = smallvec::SmallVec<[Symbol; 4]>;

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Symbol,
    pub body: Body,
    pub weight: Option<Written>,
    /// Where the user wrote this rule, or the rule that it was made from.
    pub place: Option<Place>,
    /// The rule's position among the alternatives of its text, from 1. Rules of weight zero are left out of a
    /// grammar, so the positions may have gaps.
    pub position: u32,
}

/// A weighted context-free grammar. Cloning it is cheap.
///
/// It is read from the text format with [`str::parse`], or built with a [`GrammarBuilder`](crate::GrammarBuilder).
/// It displays as text that reads back to the same grammar.
///
/// ```
/// let grammar: stringsum::Grammar = "S -> a S b [1/3] | ε [2/3]".parse()?;
/// assert_eq!(grammar.to_string(), "%start S\nS -> 'a' S 'b' [1/3]\nS -> ε [2/3]\n");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) names: Arc<[Name]>,
    pub(crate) start: Symbol,
    pub(crate) rules: Arc<Vec<Rule>>,
    pub(crate) semiring: Option<Semiring>,
    pub(crate) precedence: Arc<Precedence>,
    /// The classes of the words that it lacks. A word belongs to the first that fits it.
    pub(crate) classes: Arc<[WordClass]>,
    pub(crate) notes: Arc<[Diagnostic]>,
}

impl Grammar {
    /// The semiring that its `%semiring` line names.
    pub fn semiring(&self) -> Option<Semiring> {
        self.semiring
    }

    /// The warnings and notes from reading or making it.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    /// Whether it has `%unknown` lines, by which it reads a word that it lacks as the word of a class. Transforms keep
    /// them. An intersection that is written out does not, and nor does a model of another kind.
    pub fn has_word_classes(&self) -> bool {
        self.used_classes().next().is_some()
    }

    /// This grammar with the classes of `source`. No word of `source` or of `more` belongs to a class, even if this
    /// grammar has no rule for it.
    pub(crate) fn with_classes_of<'a>(self, source: &'a Self, more: impl Iterator<Item = &'a Text>) -> Self {
        if source.classes.is_empty() {
            return self;
        }
        let mut seen: FxHashSet<Text> = self.terminals().map(|(_, word)| word.clone()).collect();
        let known = source.terminals().map(|(_, word)| word).chain(more);
        let added = known.filter(|&word| seen.insert(word.clone())).map(|word| Name::Word(word.clone()));
        let names = self.names.iter().cloned().chain(added).collect();
        Self { names, classes: source.classes.clone(), ..self }
    }

    /// The word of the class that a word is read as, or else the word itself.
    pub(crate) fn read_as(&self, word: &str) -> Text {
        if self.classes.is_empty() {
            return word.into();
        }
        let has = |word: &str| self.terminals().any(|(_, own)| **own == *word);
        let classes = Vec::from_iter(self.classes.iter().filter(|class| has(&class.word)).cloned());
        WordClass::of(&classes, word)
            .filter(|_| !has(word))
            .map_or_else(|| word.into(), |class| class.word.clone())
    }

    /// The classes whose words are in some rule.
    pub(crate) fn used_classes(&self) -> impl Iterator<Item = &WordClass> {
        self.classes.iter().filter(|class| {
            let symbol = self.terminals().find(|(_, word)| **word == class.word);
            symbol.is_some_and(|(symbol, _)| self.rules.iter().any(|rule| rule.body.contains(&symbol)))
        })
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn name(&self, symbol: Symbol) -> &Name {
        &self.names[symbol.index()]
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id as usize]
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn numbered_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> + Clone {
        (0..).zip(self.rules.iter())
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn is_terminal(&self, symbol: Symbol) -> bool {
        self.name(symbol).word().is_some()
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.names.len() as u32).map(Symbol)
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.symbols().filter(|&symbol| !self.is_terminal(symbol))
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn terminals(&self) -> impl Iterator<Item = (Symbol, &Text)> {
        self.symbols().filter_map(|symbol| Some((symbol, self.name(symbol).word()?)))
    }

    /// The names of a rule's head and of the symbols on its right side, with ε for an empty right side.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn rule_names(&self, id: RuleId) -> impl Iterator<Item = &Name> {
        let rule = self.rule(id);
        let symbols = std::iter::once(&rule.head).chain(&rule.body).map(|&symbol| self.name(symbol));
        symbols.chain(rule.body.is_empty().then_some(&Name::Empty))
    }

    /// A rule's text for people to read, without quotes or weight.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn rule_text(&self, id: RuleId) -> String {
        let mut texts: Vec<String> = self.rule_names(id).map(Name::to_string).collect();
        texts.insert(1, "->".into());
        texts.join(" ")
    }

    /// Each rule's weight as `semiring` reads it.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn numbers(&self, semiring: Semiring) -> Result<Vec<Option<Number>>> {
        super::numbers(self.rules.iter().map(|rule| &rule.weight), self.semiring, semiring)
    }

    /// The grammar with each right side reversed. Rules and symbols keep their numbers.
    pub(crate) fn mirrored(&self) -> Self {
        let mirror = |rule: &Rule| Rule { body: rule.body.iter().rev().copied().collect(), ..rule.clone() };
        Self { rules: Arc::new(self.rules.iter().map(mirror).collect()), ..self.clone() }
    }

    /// Whether this grammar and `other` are clones of one grammar.
    pub(crate) fn is(&self, other: &Grammar) -> bool {
        Arc::ptr_eq(&self.rules, &other.rules)
    }
}
