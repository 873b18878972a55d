//! Nullable, FIRST and FOLLOW, and the numbers that all tables give to columns and items.

use fixedbitset::FixedBitSet;

use super::bits::{self, BitRows};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::{Grammar, RuleId, Symbol};

/// The next word. `None` is the end of the string.
pub type Lookahead = Option<Symbol>;

/// A rule with a dot, by its number. Moving the dot to the right adds one.
pub(super) type Item = u32;

/// `S' -> • S`, where `S' -> S` is the rule that the LR methods add.
pub(super) const START: Item = 0;
/// `S' -> S •`
pub(super) const ACCEPT: Item = 1;

/// A grammar with its nullable symbols, FIRST and FOLLOW. Every rule counts, even one that no derivation uses.
#[derive(Debug)]
pub struct Sets {
    pub(super) grammar: Grammar,
    pub(super) by_head: Lists<RuleId>,
    /// For each symbol, the items whose dot is before it, without [`START`].
    pub(super) occurrences: Lists<Item>,
    /// The nonterminals and then the terminals. A symbol's *rank* is its index here.
    ranked: Vec<Symbol>,
    ranks: Vec<u32>,
    nonterminals: usize,
    /// For each rule, the item with the dot at its start.
    starts: Vec<Item>,
    /// For each item, its rule. `None` is the added rule.
    rules: Vec<Option<RuleId>>,
    nullable: FixedBitSet,
    /// The items that have only nullable symbols after the dot.
    vanishing: FixedBitSet,
    first: BitRows,
    follow: BitRows,
}

impl Sets {
    pub(super) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        let size = grammar.size() + grammar.names.len();
        budget.work(size.saturating_mul(20)).and(budget.hold(32 * size as u64))?;
        let mut ranked: Vec<Symbol> = grammar.nonterminals().collect();
        let nonterminals = ranked.len();
        ranked.extend(grammar.terminals().map(|(symbol, _)| symbol));
        let mut ranks = vec![0; ranked.len()];
        ranked.iter().zip(0..).for_each(|(symbol, rank)| ranks[symbol.index()] = rank);

        let (nullable, mut vanishing) = (grammar.nullable(), FixedBitSet::with_capacity(2 + grammar.size()));
        let (mut starts, mut rules, mut occurrences) = (Vec::new(), vec![None; 2], Vec::new());
        vanishing.insert(ACCEPT as usize);
        for (id, rule) in grammar.numbered_rules() {
            starts.push(rules.len() as Item);
            occurrences.extend(rule.body.iter().map(|symbol| symbol.0).zip(rules.len() as Item..));
            rules.extend(std::iter::repeat_n(Some(id), rule.body.len() + 1));
            let tail = rule.body.iter().rev().take_while(|symbol| nullable[symbol.index()]).count();
            vanishing.insert_range(rules.len() - tail - 1..rules.len());
        }
        let width = (ranked.len() - nonterminals + 1).div_ceil(64);
        let mut sets = Self {
            grammar: grammar.clone(),
            by_head: grammar.by_head(0..grammar.rules.len() as RuleId),
            occurrences: Lists::new(ranked.len(), &occurrences),
            first: BitRows::new(nonterminals, width, budget)?,
            follow: BitRows::new(nonterminals, width, budget)?,
            ranked,
            ranks,
            nonterminals,
            starts,
            rules,
            nullable,
            vanishing,
        };
        sets.find_first(budget)?;
        sets.find_follow(budget)?;
        Ok(sets)
    }

    fn find_first(&mut self, budget: &Budget) -> Result<()> {
        let mut includes = Vec::new();
        for (id, symbol) in self.grammar.left_edges() {
            let (head, rank) = (self.rank(self.grammar.rule(id).head), self.rank(symbol));
            match rank.checked_sub(self.nonterminals) {
                Some(column) => bits::insert(self.first.row_mut(head), column),
                None => includes.push((head as u32, rank as u32)),
            }
        }
        self.first.close(&includes, budget)
    }

    fn find_follow(&mut self, budget: &Budget) -> Result<()> {
        budget.work(self.grammar.size().saturating_mul(2 * self.width()))?;
        let (start, end) = (self.rank(self.grammar.start), self.column(None));
        bits::insert(self.follow.row_mut(start), end);
        let (mut includes, mut after) = (Vec::new(), vec![0; self.width()]);
        for rule in self.grammar.rules.iter() {
            let mut is_last = true;
            after.fill(0);
            for &symbol in rule.body.iter().rev() {
                let rank = self.rank(symbol);
                if rank < self.nonterminals {
                    bits::union(self.follow.row_mut(rank), &after);
                    includes.extend(is_last.then_some((rank as u32, self.rank(rule.head) as u32)));
                }
                if !self.is_nullable(symbol) {
                    is_last = false;
                    after.fill(0);
                }
                self.add_first_of(symbol, &mut after);
            }
        }
        self.follow.close(&includes, budget)
    }

    #[cfg(feature = "workbench")]
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub fn nonterminals(&self) -> &[Symbol] {
        &self.ranked[..self.nonterminals]
    }

    /// The columns of a table: every word, and then the end of the string.
    pub fn lookaheads(&self) -> impl Iterator<Item = Lookahead> {
        (0..=self.column(None)).map(|column| self.lookahead(column))
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    /// The words that a symbol can begin with. ε is not listed.
    pub fn first(&self, symbol: Symbol) -> Vec<Symbol> {
        match self.is_word(symbol) {
            true => vec![symbol],
            false => self.listed(self.first.row(self.rank(symbol))).into_iter().flatten().collect(),
        }
    }

    /// What can come after a nonterminal. The list is empty for a word.
    pub fn follow(&self, symbol: Symbol) -> Vec<Lookahead> {
        if self.is_word(symbol) { Vec::new() } else { self.listed(self.follow_set(symbol)) }
    }

    pub(super) fn follow_set(&self, nonterminal: Symbol) -> &[u64] {
        self.follow.row(self.rank(nonterminal))
    }

    pub(super) fn listed(&self, set: &[u64]) -> Vec<Lookahead> {
        bits::ones(set).map(|column| self.lookahead(column)).collect()
    }

    pub(super) fn rank(&self, symbol: Symbol) -> usize {
        self.ranks[symbol.index()] as usize
    }

    pub(super) fn is_word(&self, symbol: Symbol) -> bool {
        self.rank(symbol) >= self.nonterminals
    }

    pub(super) fn column(&self, lookahead: Lookahead) -> usize {
        lookahead.map_or(self.ranked.len(), |word| self.rank(word)) - self.nonterminals
    }

    pub(super) fn lookahead(&self, column: usize) -> Lookahead {
        self.ranked.get(self.nonterminals + column).copied()
    }

    /// The blocks of 64 bits in a set of columns.
    pub(super) fn width(&self) -> usize {
        self.column(None) / 64 + 1
    }

    pub(super) fn first_item(&self, rule: RuleId) -> Item {
        self.starts[rule as usize]
    }

    pub(super) fn last_item(&self, rule: RuleId) -> Item {
        self.first_item(rule) + self.grammar.rule(rule).body.len() as Item
    }

    pub(super) fn rule_of(&self, item: Item) -> Option<RuleId> {
        self.rules[item as usize]
    }

    pub(super) fn head(&self, item: Item) -> Option<Symbol> {
        self.rule_of(item).map(|rule| self.grammar.rule(rule).head)
    }

    pub(super) fn dot(&self, item: Item) -> usize {
        (item - self.rule_of(item).map_or(START, |rule| self.first_item(rule))) as usize
    }

    /// An item's symbols before and after its dot.
    pub(super) fn sides(&self, item: Item) -> (&[Symbol], &[Symbol]) {
        let added = std::slice::from_ref(&self.grammar.start);
        self.rule_of(item).map_or(added, |rule| &self.grammar.rule(rule).body).split_at(self.dot(item))
    }

    pub(super) fn rest(&self, item: Item) -> &[Symbol] {
        self.sides(item).1
    }

    /// Whether all that is after an item's dot is nullable. The item must not be [`START`].
    pub(super) fn vanishes(&self, item: Item) -> bool {
        self.vanishing[item as usize]
    }

    /// The symbols that have only nullable ones before them.
    pub(super) fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }

    fn add_first_of(&self, symbol: Symbol, set: &mut [u64]) {
        match self.is_word(symbol) {
            true => bits::insert(set, self.column(Some(symbol))),
            false => bits::union(set, self.first.row(self.rank(symbol))),
        }
    }

    /// Adds FIRST of a string of symbols to `set`.
    pub(super) fn add_first(&self, symbols: &[Symbol], set: &mut [u64], budget: &Budget) -> Result<()> {
        let leading = self.leading(symbols);
        leading.iter().for_each(|&symbol| self.add_first_of(symbol, set));
        budget.work(4 + leading.len() * self.width())
    }

    /// Whether FIRST of `symbol` has a member of `set`.
    pub(super) fn first_meets(&self, symbol: Symbol, set: &[u64]) -> bool {
        match self.is_word(symbol) {
            true => bits::has(set, self.column(Some(symbol))),
            false => bits::meets(set, self.first.row(self.rank(symbol))),
        }
    }

    /// Whether `lookahead` is a word in FIRST of a string of symbols.
    pub(super) fn begins(&self, symbols: &[Symbol], lookahead: Lookahead) -> bool {
        self.leading(symbols).iter().any(|&symbol| match self.is_word(symbol) {
            true => Some(symbol) == lookahead,
            false => bits::has(self.first.row(self.rank(symbol)), self.column(lookahead)),
        })
    }
}
