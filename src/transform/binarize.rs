//! Long rules folded from the left into rules of two symbols. Derivations stay one to one.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Builder, Grammar, Name, Rule, Symbol};

#[derive(Clone, Copy, PartialEq)]
pub enum Folding {
    /// Rules that start alike share the symbols for their prefixes.
    Shared,
    /// Each rule has its own symbols for its prefixes, as in Table 1 of Opedal and others (2023).
    Separate,
}

/// A name such as `<A+B+C>` for a prefix. The middle of a long prefix is left out, so that names stay short.
fn prefix_name(grammar: &Grammar, prefix: &[Symbol]) -> Name {
    let name = |symbol: &Symbol| grammar.name(*symbol).to_string();
    let parts: Vec<String> = match prefix {
        [first, .., last] if prefix.len() > 4 => {
            vec![name(first), format!("{}…", prefix.len() - 2), name(last)]
        }
        _ => prefix.iter().map(name).collect(),
    };
    Name::Added(format!("<{}>", parts.join("+")).into())
}

/// Folds the rules that `is_folded` picks. Each keeps its weight on its topmost part.
pub fn binarize(
    grammar: &Grammar,
    folding: Folding,
    is_folded: impl Fn(&Rule) -> bool,
    budget: &Budget,
) -> Result<Grammar> {
    let names = RefCell::new(grammar.names.to_vec());
    let mut out =
        Builder::renumbering(grammar.start, |symbol: Symbol| names.borrow()[symbol.index()].clone(), budget);
    let mut prefixes: FxHashMap<[Symbol; 2], Symbol> = FxHashMap::default();
    for rule in grammar.rules.iter() {
        let (mut body, mut parts) = (rule.body.to_vec(), Vec::new());
        if body.len() > 2 && is_folded(rule) {
            let mut left = body[0];
            for length in 2..body.len() {
                let pair = [left, body[length - 1]];
                left = *prefixes.entry(pair).or_insert_with(|| {
                    let mut names = names.borrow_mut();
                    names.push(prefix_name(grammar, &body[..length]));
                    parts.push((Symbol(names.len() as u32 - 1), pair));
                    Symbol(names.len() as u32 - 1)
                });
            }
            body = vec![left, body[body.len() - 1]];
        }
        out.add(rule.head, body, rule.weight.clone(), rule.place)?;
        parts.into_iter().rev().try_for_each(|(head, pair)| out.add(head, pair, None, rule.place))?;
        if folding == Folding::Separate {
            prefixes.clear();
        }
    }
    Ok(out.finish_from(grammar, grammar.semiring))
}
