//! Left factoring: the rules of a head that start alike become one rule for their longest common prefix, and a new
//! symbol for the ways to go on. Each weight stays on the last part of its rule, so derivations stay one to one.

use std::cell::RefCell;
use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::budget::Budget;
use crate::error::Result;
#[cfg(feature = "workbench")]
use crate::model::Derivation;
use crate::model::{Builder, Grammar, Name, RuleId, Symbol};

#[derive(Clone, Debug)]
pub(crate) struct LeftFactoring {
    pub grammar: Grammar,
    /// For each new rule, the source rule that it ends. `None` for a common prefix.
    #[cfg_attr(not(feature = "workbench"), expect(dead_code))]
    origins: Vec<Option<RuleId>>,
}

/// `A'`, `A''` and `A'''`, and then `A'4` and so on.
fn primed(name: &Name, count: usize) -> String {
    if count <= 3 { format!("{name}{}", "'".repeat(count)) } else { format!("{name}'{count}") }
}

/// Groups rules by a key, in the order of each group's first rule.
fn grouped<K: Eq + std::hash::Hash>(rules: Vec<RuleId>, key: impl Fn(RuleId) -> K) -> Vec<Vec<RuleId>> {
    let mut groups = IndexMap::<K, Vec<RuleId>, FxBuildHasher>::default();
    rules.into_iter().for_each(|id| groups.entry(key(id)).or_default().push(id));
    groups.into_values().collect()
}

impl LeftFactoring {
    /// Factors the useful rules of `source`, until no two rules of a head start with the same symbol.
    pub fn new(source: &Grammar, budget: &Budget) -> Result<Self> {
        let names = RefCell::new(source.names.to_vec());
        let mut taken: FxHashSet<String> = source.names.iter().map(Name::to_string).collect();
        let mut out = Builder::renumbering(
            source.start,
            |symbol: Symbol| names.borrow()[symbol.index()].clone(),
            budget,
        );
        let (body, mut origins) = (|id: RuleId| &source.rule(id).body, Vec::new());
        for rules in grouped(source.useful_rules(), |id| source.rule(id).head) {
            let (stem, mut primes) = (source.rule(rules[0]).head, 0);
            // Each head still to be written, with the rules that it ends and the length of what they have shared.
            let mut todo = VecDeque::from([(stem, rules, 0)]);
            while let Some((head, rules, from)) = todo.pop_front() {
                // A rule with nothing left is a group of its own.
                for group in grouped(rules, |id| body(id).get(from).ok_or(id)) {
                    let first = source.rule(group[0]);
                    if group.len() == 1 {
                        out.add(head, first.body[from..].iter().copied(), first.weight.clone(), first.place)?;
                        origins.push(Some(group[0]));
                        continue;
                    }
                    let is_shared =
                        |&at: &usize| group.iter().all(|&id| body(id).get(at) == first.body.get(at));
                    let to = from + (from..first.body.len()).take_while(is_shared).count();
                    let name = loop {
                        primes += 1;
                        let name = primed(source.name(stem), primes);
                        if taken.insert(name.clone()) {
                            break name;
                        }
                    };
                    budget.work(group.len() * (20 + to - from)).and(budget.hold(2 * name.len() as u64))?;
                    let rest = Symbol(names.borrow().len() as u32);
                    names.borrow_mut().push(Name::Added(name.into()));
                    out.add(head, first.body[from..to].iter().copied().chain([rest]), None, first.place)?;
                    origins.push(None);
                    todo.push_back((rest, group, to));
                }
            }
        }
        Ok(Self { grammar: out.finish_from(source, source.semiring), origins })
    }

    /// The source's rules, in leftmost order, that a derivation stands for. `None` if it is of another grammar.
    #[cfg(feature = "workbench")]
    pub fn invert(&self, image: &Derivation) -> Option<Vec<RuleId>> {
        if !image.grammar.is(&self.grammar) {
            return None;
        }
        // For each nonterminal still to be rewritten, the place in `rules` of the rule that it goes on with, if any.
        let (mut rules, mut pending) = (Vec::new(), vec![None]);
        for &id in &image.rules {
            let place = pending.pop()?.unwrap_or(rules.len());
            rules.resize(rules.len().max(place + 1), None);
            rules[place] = self.origins[id as usize];
            let children =
                self.grammar.rule(id).body.iter().filter(|&&symbol| !self.grammar.is_terminal(symbol));
            let rest = rules[place].is_none().then_some(place);
            pending.extend((0..children.count()).map(|from_last| rest.filter(|_| from_last == 0)));
        }
        rules.into_iter().collect()
    }
}
