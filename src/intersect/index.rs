//! A grammar made ready for intersection: its right sides in a prefix tree, so that rules that start
//! alike are matched once.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::context::FirstFollow;
use super::{Input, Keep, PackedForest};
use crate::budget::{Budget, Limits};
use crate::error::Result;
use crate::forest::{Label, Weights};
use crate::format::Alphabet;
use crate::graph::Lists;
use crate::model::{Grammar, RuleId, Symbol, Text, Written, parameter_of};
use crate::semiring::Semiring;

/// The number of a sequence of symbols that starts some right side. A prefix of one symbol has that
/// symbol's number.
pub(crate) type Prefix = u32;

#[derive(Clone, Debug)]
pub struct Index {
    pub grammar: Grammar,
    /// The weights of the rules.
    pub weights: Weights,
    /// Maps each terminal's text to the number of its symbol.
    pub alphabet: Alphabet,
    /// For each prefix, the symbols that can follow it and the prefixes that they make.
    pub extensions: Lists<(Symbol, Prefix)>,
    /// For each prefix, the rules whose whole right side it is.
    pub completions: Lists<RuleId>,
    pub nullary: Vec<RuleId>,
    pub rightwards: FirstFollow,
    /// Only a forest needs this, so it is made when the first is built.
    leftwards: OnceLock<FirstFollow>,
}

impl Index {
    pub fn new(grammar: &Grammar, semiring: Semiring) -> Result<Self> {
        let index = Self::without_recogniser(grammar, semiring)?;
        let alphabet = index.alphabet.with_recogniser(|| {
            let (grammar, index) = (grammar.clone(), OnceLock::new());
            move |words: &[Text]| {
                let index = index.get_or_init(|| Self::without_recogniser(&grammar, Semiring::Boolean).ok());
                index.as_ref().is_some_and(|index| index.recognises(words))
            }
        });
        Ok(Self { alphabet, ..index })
    }

    /// Whether the words have a derivation that is quickly found.
    fn recognises(&self, words: &[Text]) -> bool {
        let budget = Budget::new(Limits { memory: 200_000_000, steps: 50_000_000, ..Limits::default() });
        PackedForest::new(self, Input::string(self, words), Keep::Plausible, &budget)
            .is_ok_and(|packed| packed.goal.is_some())
    }

    fn without_recogniser(grammar: &Grammar, semiring: Semiring) -> Result<Self> {
        let weights = Weights::new(semiring, grammar.numbers(semiring)?);
        let present = || grammar.numbered_rules().filter(|&(id, _)| !weights.is_zero(id));
        let mut longer: FxHashMap<(Prefix, Symbol), Prefix> = FxHashMap::default();
        longer.reserve(grammar.rules.len() / 2);
        let (mut extensions, mut nullary) = (Vec::new(), Vec::new());
        let mut completions = Vec::with_capacity(grammar.rules.len());
        for (id, rule) in present() {
            let Some((first, rest)) = rule.body.split_first() else {
                nullary.push(id);
                continue;
            };
            let whole = rest.iter().fold(first.0, |prefix, &symbol| {
                *longer.entry((prefix, symbol)).or_insert_with(|| {
                    let new = (grammar.names.len() + extensions.len()) as Prefix;
                    extensions.push((prefix, (symbol, new)));
                    new
                })
            });
            completions.push((whole, id));
        }
        let prefixes = grammar.names.len() + extensions.len();
        let rules = || present().map(|(_, rule)| rule);
        Ok(Self {
            alphabet: Alphabet::new(grammar.terminals().map(|(symbol, word)| (word.clone(), symbol.0)))
                .with_classes(&grammar.classes),
            extensions: Lists::new(prefixes, &extensions),
            completions: Lists::new(prefixes, &completions),
            nullary,
            rightwards: FirstFollow::new(grammar, rules(), false),
            leftwards: OnceLock::new(),
            grammar: grammar.clone(),
            weights,
        })
    }

    /// A copy of this index with other weights. The same rules must weigh zero.
    pub fn with_weights(&self, weights: Weights) -> Self {
        Self { weights, ..self.clone() }
    }

    /// The index of a [numbered](crate::model::Weighted::numbered) model, with each label's number replaced by that
    /// parameter's entry in `weights`. `grammar` is the index's own grammar after the same replacement.
    pub fn substituted(
        &self,
        grammar: Grammar,
        weights: &[Option<Written>],
        semiring: Semiring,
    ) -> Result<Self> {
        let labels = 0..self.weights.label_count() as Label;
        let new = labels
            .map(|label| self.weights.number(label).map_or(&None, |number| &weights[parameter_of(number)]));
        let weights = Weights::new(semiring, crate::model::numbers(new, Some(semiring), semiring)?);
        Ok(Self { grammar, weights, ..self.clone() })
    }

    pub(super) fn leftwards(&self) -> &FirstFollow {
        let rules = || self.present_rules().into_iter().map(|id| self.grammar.rule(id));
        self.leftwards.get_or_init(|| FirstFollow::new(&self.grammar, rules(), true))
    }

    /// The rules that do not weigh zero, in order.
    pub fn present_rules(&self) -> Vec<RuleId> {
        let wholes = (0..self.completions.keys() as Prefix).flat_map(|whole| self.completions.of(whole));
        let mut ids: Vec<RuleId> = wholes.chain(&self.nullary).copied().collect();
        ids.sort_unstable();
        ids
    }

    /// The only symbol of a prefix of length one, or `None` for any other prefix.
    pub fn symbol(&self, prefix: Prefix) -> Option<Symbol> {
        ((prefix as usize) < self.grammar.names.len()).then_some(Symbol(prefix))
    }
}
