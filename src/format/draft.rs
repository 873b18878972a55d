//! A grammar as the readers of other formats put it together.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::report::Report;
use super::text::normal;
use crate::budget::{Budget, Limit};
use crate::error::{Diagnostic, Place, Result, cite};
use crate::model::{Grammar, Model, Name, Precedence, Rule, Symbol, Written};
use crate::semiring::Semiring;

pub(super) struct Draft<'a> {
    names: IndexSet<Name, FxBuildHasher>,
    /// Where each symbol first occurs.
    places: Vec<Option<Place>>,
    rules: Vec<Rule>,
    /// How many rules have been added, including those of weight zero.
    written: u32,
    pub semiring: Option<Semiring>,
    pub precedence: Precedence,
    pub report: Report,
    budget: &'a Budget<'a>,
}

impl<'a> Draft<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (names, places, rules, precedence, report) = Default::default();
        Self { names, places, rules, written: 0, semiring: None, precedence, report, budget }
    }

    pub fn symbol(&mut self, name: Name, place: Option<Place>) -> Result<Symbol> {
        const SYMBOL_BYTES: u64 = 120;
        let (index, is_new) = self.names.insert_full(name);
        if is_new {
            self.places.push(place);
        }
        self.budget.hold(if is_new { SYMBOL_BYTES } else { size_of::<Symbol>() as u64 })?;
        Ok(Symbol(index as u32))
    }

    pub fn name(&self, symbol: Symbol) -> &Name {
        &self.names[symbol.index()]
    }

    pub fn named(&mut self, text: &str, is_terminal: bool, place: Option<Place>) -> Result<Symbol> {
        let text = normal(text).into();
        self.symbol(if is_terminal { Name::Word(text) } else { Name::Plain(text) }, place)
    }

    /// Fails if this many more rules would exceed the limit, before they are made.
    pub fn expect(&self, rules: u64) -> Result<()> {
        self.budget.allow(Limit::Rules, u64::from(self.written) + rules)
    }

    pub fn rule(
        &mut self,
        head: Symbol,
        body: Vec<Symbol>,
        weight: Option<Written>,
        place: Option<Place>,
    ) -> Result<()> {
        self.expect(1)?;
        self.budget.hold(3 * size_of::<Rule>() as u64)?;
        self.written += 1;
        if self.report.is_present(&weight, self.semiring) {
            self.rules.push(Rule { head, body: body.into(), weight, place, position: self.written });
        }
        Ok(())
    }

    /// Gives the last rule the precedence of `word`, as `%prec` does.
    pub fn give_precedence(&mut self, word: &str) {
        self.precedence.rules.push((self.written, normal(word).into()));
    }

    /// Builds the grammar. Without a `start`, the first symbol is the start symbol.
    pub fn finish(mut self, start: Option<Symbol>) -> Result<Model> {
        if self.names.is_empty() {
            return Err(Diagnostic::error("the grammar has no rules").at(Place::new(1, 0, 1)).into());
        }
        let mut has_rules = vec![false; self.names.len()];
        self.rules.iter().for_each(|rule| has_rules[rule.head.index()] = true);
        for ((name, place), has_rules) in self.names.iter().zip(self.places).zip(has_rules) {
            if let (Name::Plain(name), false) = (name, has_rules) {
                self.report.add(
                    Diagnostic::warning(format!("the nonterminal {} has no rules", cite(name))).at(place),
                );
            }
        }
        Ok(Model::Grammar(Grammar {
            names: self.names.into_iter().collect(),
            start: start.unwrap_or(Symbol(0)),
            rules: self.rules.into(),
            semiring: self.semiring,
            precedence: self.precedence.into(),
            classes: [].into(),
            notes: self.report.finish()?.into(),
        }))
    }
}
