//! A grammar built in code.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Symbol, Weight};
use crate::error::{Diagnostic, Error, cite};
use crate::model::{self, Grammar, MOST_DIAGNOSTICS, Name, Weighted};
use crate::semiring::Semiring;

/// Builds a [`Grammar`] a rule at a time. Any fault is reported by [`build`](Self::build).
///
/// ```
/// use stringsum::{GrammarBuilder, Symbol, Weight};
///
/// let (s, a, b) = (Symbol::nonterminal("S"), Symbol::terminal("a"), Symbol::terminal("b"));
/// let grammar = GrammarBuilder::new(&s)
///     .rule(&s, [&a, &s, &b], Weight::fraction(1, 3))
///     .rule(&s, [], 0.5)
///     .build()?;
/// assert_eq!(grammar.to_string(), "%start S\nS -> 'a' S 'b' [1/3]\nS -> ε [0.5]\n");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GrammarBuilder {
    /// The start symbol is the first.
    symbols: IndexSet<Symbol, FxBuildHasher>,
    /// The rules, each still without the weight that stands beside it.
    rules: Vec<(model::Rule, Weight)>,
    semiring: Option<Semiring>,
}

impl GrammarBuilder {
    /// A grammar with a start symbol and no rules.
    pub fn new(start: &Symbol) -> Self {
        Self { symbols: IndexSet::from_iter([start.clone()]), rules: Vec::new(), semiring: None }
    }

    /// Names the grammar's own semiring, as a `%semiring` line does. Weights that are costs need
    /// [`Semiring::Tropical`] here, or a cost of 0 would be taken for the weight zero.
    pub fn semiring(&mut self, semiring: Semiring) -> &mut Self {
        self.semiring = Some(semiring);
        self
    }

    fn symbol(&mut self, symbol: &Symbol) -> model::Symbol {
        model::Symbol(self.symbols.insert_full(symbol.clone()).0 as u32)
    }

    /// Adds the rule `head -> body`. Its weight is a number, a [`Weight`] or [`Weight::unwritten`].
    ///
    /// As in a text, a rule that is added twice counts twice, and one whose weight is zero is left out.
    pub fn rule<'a>(
        &mut self,
        head: &Symbol,
        body: impl IntoIterator<Item = &'a Symbol>,
        weight: impl Into<Weight>,
    ) -> &mut Self {
        let (head, position) = (self.symbol(head), self.rules.len() as u32 + 1);
        let body = body.into_iter().map(|symbol| self.symbol(symbol)).collect();
        self.rules.push((model::Rule { head, body, weight: None, place: None, position }, weight.into()));
        self
    }

    /// The grammar, with a [note](Grammar::notes) about each nonterminal that has no rules.
    ///
    /// Fails if a symbol's name is empty, if the start symbol or a head is a terminal, or if a weight is NaN or
    /// does not suit the grammar's own semiring.
    pub fn build(&self) -> Result<Grammar, Error> {
        let mut grammar = Grammar {
            names: self.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            start: model::Symbol(0),
            rules: self.rules.iter().map(|(rule, _)| rule.clone()).collect::<Vec<_>>().into(),
            semiring: self.semiring,
            precedence: Default::default(),
            classes: [].into(),
            notes: [].into(),
        };
        let mut errors: Vec<Diagnostic> = self.misused_symbols(&grammar).take(MOST_DIAGNOSTICS).collect();
        let weights = self.rules.iter().zip(0..).map(|((_, weight), id)| {
            let weight = weight.clone().into_written(self.semiring, || grammar.rule_text(id));
            weight.map_err(|error| errors.push(error)).ok().flatten()
        });
        let mut weights = weights.collect::<Vec<_>>().into_iter();
        if !errors.is_empty() {
            errors.truncate(MOST_DIAGNOSTICS);
            return Err(Error::Input(errors));
        }
        grammar.each_weight(&mut |weight| *weight = weights.next().flatten());
        grammar.remove_zeros(self.semiring.unwrap_or_default());

        let by_head = grammar.by_head(0..grammar.rules.len() as u32);
        let idle = grammar.nonterminals().filter(|symbol| by_head.of(symbol.0).is_empty()).map(|symbol| {
            Diagnostic::warning(format!(
                "the nonterminal {} has no rules",
                cite(&grammar.name(symbol).to_string())
            ))
        });
        let zeros = super::left_out(self.rules.len() - grammar.rules.len(), self.semiring);
        Ok(Grammar { notes: zeros.into_iter().chain(idle).take(MOST_DIAGNOSTICS).collect(), ..grammar })
    }

    fn misused_symbols(&self, grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
        let is_nameless =
            |name: &Name| matches!(name, Name::Word(text) | Name::Plain(text) if text.is_empty());
        let nameless = grammar.names.iter().any(is_nameless).then(|| {
            Diagnostic::error("a symbol has an empty name")
                .help("for the empty string, give a rule an empty body")
        });
        let start = self.symbols[0]
            .word()
            .map(|word| Diagnostic::error(format!("the start symbol {} is a terminal", cite(word))));
        let heads = grammar
            .rules()
            .filter(|rule| rule.head().is_terminal())
            .map(|rule| Diagnostic::error(format!("the head of {} is a terminal", cite(&rule.to_string()))));
        nameless
            .into_iter()
            .chain(start.into_iter().chain(heads).map(|error| error.help("use `Symbol::nonterminal`")))
    }
}
