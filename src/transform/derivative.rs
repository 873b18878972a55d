//! The Brzozowski derivative: what is left of each string that starts with a given word.
//!
//! `X/a` derives what follows the word in X, as in speculation with every rule and the one corner a.
//! `X.ε` derives only X's empty derivations, which may stand before the word. So no weight is computed,
//! and derivations stay one to one.

use super::trim;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Builder, Grammar, Name, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Same(Symbol),
    After(Symbol),
    Vanishing(Symbol),
}

pub(crate) fn derivative(grammar: &Grammar, word: &str, budget: &Budget) -> Result<Grammar> {
    let word = Name::Word(grammar.read_as(word));
    let name = |key| match key {
        Key::Same(symbol) => grammar.name(symbol).clone(),
        Key::After(symbol) => grammar.name(symbol).slashed(&word),
        Key::Vanishing(symbol) => Name::Added(format!("{}.ε", grammar.name(symbol)).into()),
    };
    let (mut out, nullable) = (Builder::new(Key::After(grammar.start), name, budget), grammar.nullable());
    for rule in grammar.rules.iter() {
        let mut add = |head, body: Vec<Key>| out.add(head, body, rule.weight.clone(), rule.place);
        let vanishing = |count: usize| rule.body[..count].iter().copied().map(Key::Vanishing);
        let hidden = rule.body.iter().take_while(|symbol| nullable[symbol.index()]).count();
        for (at, &first) in rule.body.iter().enumerate().take(hidden + 1) {
            if !grammar.is_terminal(first) || *grammar.name(first) == word {
                let inside = (!grammar.is_terminal(first)).then_some(Key::After(first));
                let rest = rule.body[at + 1..].iter().copied().map(Key::Same);
                add(Key::After(rule.head), vanishing(at).chain(inside).chain(rest).collect())?;
            }
        }
        if hidden == rule.body.len() {
            add(Key::Vanishing(rule.head), vanishing(hidden).collect())?;
        }
        add(Key::Same(rule.head), rule.body.iter().copied().map(Key::Same).collect())?;
    }
    trim(&out.finish_from(grammar, grammar.semiring), budget)
}
