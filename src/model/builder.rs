//! The builder that transforms and other constructions make their grammars with.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Body, Grammar, Name, Rule, Symbol, Written};
use crate::budget::{Budget, Limit};
use crate::error::{Place, Result};
use crate::semiring::Semiring;

/// A grammar under construction. Symbols are known by keys of type `K`, and exist once they are used.
pub(crate) struct Builder<'a, K> {
    name_of: Box<dyn Fn(K) -> Name + 'a>,
    slot_of: fn(K) -> Option<usize>,
    /// The symbols whose keys have a slot, by that slot.
    slots: Vec<Option<Symbol>>,
    /// The symbols whose keys have no slot.
    symbols: FxHashMap<K, Symbol>,
    names: Vec<Name>,
    rules: Vec<Rule>,
    budget: &'a Budget<'a>,
}

impl<'a> Builder<'a, Symbol> {
    /// A builder whose keys are the symbols of another grammar.
    pub fn renumbering(start: Symbol, name_of: impl Fn(Symbol) -> Name + 'a, budget: &'a Budget) -> Self {
        Self::with_slots(start, |symbol| Some(symbol.index()), name_of, budget)
    }
}

impl<'a, K: Copy + Eq + Hash> Builder<'a, K> {
    pub fn new(start: K, name_of: impl Fn(K) -> Name + 'a, budget: &'a Budget) -> Self {
        Self::with_slots(start, |_| None, name_of, budget)
    }

    /// A builder that finds some keys without hashing. `slot_of` gives such a key its *slot*, a small number that
    /// no other key has.
    pub fn with_slots(
        start: K,
        slot_of: fn(K) -> Option<usize>,
        name_of: impl Fn(K) -> Name + 'a,
        budget: &'a Budget,
    ) -> Self {
        let (slots, symbols, names, rules) = Default::default();
        let mut builder = Self { name_of: Box::new(name_of), slot_of, slots, symbols, names, rules, budget };
        builder.add_symbol(start);
        builder
    }

    #[inline]
    fn symbol(&mut self, key: K) -> Symbol {
        let known = match (self.slot_of)(key) {
            Some(slot) => self.slots.get(slot).copied().flatten(),
            None => self.symbols.get(&key).copied(),
        };
        known.unwrap_or_else(|| self.add_symbol(key))
    }

    #[cold]
    fn add_symbol(&mut self, key: K) -> Symbol {
        let symbol = Symbol(self.names.len() as u32);
        self.names.push((self.name_of)(key));
        if let Some(slot) = (self.slot_of)(key) {
            self.slots.resize(self.slots.len().max(slot + 1), None);
            self.slots[slot] = Some(symbol);
        } else {
            self.symbols.insert(key, symbol);
        }
        symbol
    }

    /// Makes room for this many more rules, unless they would pass a limit, which adding them then reports.
    pub fn reserve(&mut self, rules: usize) {
        if rules.saturating_mul(size_of::<Rule>()) as u64 <= self.budget.room() {
            self.rules.reserve(rules);
        }
    }

    #[inline]
    pub fn add(
        &mut self,
        head: K,
        body: impl IntoIterator<Item = K>,
        weight: Option<Written>,
        place: Option<Place>,
    ) -> Result<()> {
        const SYMBOL_BYTES: usize = 200;
        let (known, position) = (self.names.len(), self.rules.len() as u32 + 1);
        let head = self.symbol(head);
        let (keys, mut body) = (body, Body::new());
        keys.into_iter().for_each(|key| body.push(self.symbol(key)));
        self.budget.allow(Limit::Rules, position.into())?;
        self.budget.work(1 + body.len())?;
        let bytes = 3 * size_of::<Rule>() + size_of_val(&*body) + (self.names.len() - known) * SYMBOL_BYTES;
        self.rules.push(Rule { head, body, weight, place, position });
        self.budget.hold(bytes as u64)
    }

    /// The grammar as a transform of `source`, whose classes of unknown words it keeps.
    pub fn finish_from(self, source: &Grammar, semiring: Option<Semiring>) -> Grammar {
        Grammar { classes: source.classes.clone(), ..self.finish(semiring) }
    }

    pub fn finish(self, semiring: Option<Semiring>) -> Grammar {
        Grammar {
            names: self.names.into(),
            start: Symbol(0),
            rules: self.rules.into(),
            semiring,
            precedence: Default::default(),
            classes: [].into(),
            notes: [].into(),
        }
    }
}
