//! Converts a grammar to the pushdown automaton that parses it top-down, and so finds an automaton's normal form.

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Limits};
use crate::error::Error;
use crate::model::{Configuration, Grammar, Name, Pushdown, Rule, Symbol, Text, Transition};
use crate::semiring::{Arithmetic, Semiring};
use crate::transform::{CHOMSKY, in_stages};

impl Grammar {
    /// An automaton of one state, with a run for each derivation. A rule's first word is scanned as
    /// the rule is applied, and its later words go on the stack.
    pub fn to_pushdown(&self) -> Pushdown {
        let mut taken = FxHashSet::default();
        let distinct = |name: &Name| {
            let text = name.word().map_or_else(|| name.to_string(), |word| format!("<{word}>"));
            let mut candidates =
                (1..).map(|n| Text::from(if n == 1 { text.clone() } else { format!("{text}_{n}") }));
            candidates.find(|text| taken.insert(text.clone())).unwrap_or_default()
        };
        let step = |pop: Symbol, word: Option<&Text>, push: &[Symbol]| {
            let push = push.iter().map(|symbol| symbol.0).collect();
            Transition {
                from: 0,
                pop: vec![pop.0],
                word: word.cloned(),
                to: 0,
                push,
                weight: None,
                place: None,
            }
        };
        let apply = |rule: &Rule| {
            let word = rule.body.first().and_then(|&first| self.name(first).word());
            Transition {
                weight: rule.weight.clone(),
                place: rule.place,
                ..step(rule.head, word, &rule.body[usize::from(word.is_some())..])
            }
        };
        let mut transitions: Vec<Transition> = self.rules.iter().map(apply).collect();
        let pushed: FxHashSet<u32> = transitions.iter().flat_map(|each| each.push.iter().copied()).collect();
        transitions.extend(
            self.terminals()
                .filter(|(symbol, _)| pushed.contains(&symbol.0))
                .map(|(symbol, word)| step(symbol, Some(word), &[])),
        );
        let end = |stack| vec![Configuration { state: 0, stack: Some(stack), weight: None, place: None }];
        Pushdown {
            layout: Vec::new(),
            states: vec!["q".into()],
            symbols: self.names.iter().map(distinct).collect(),
            transitions,
            initials: end(vec![self.start.0]),
            finals: end(Vec::new()),
            semiring: self.semiring,
            notes: Vec::new(),
        }
    }
}

impl Pushdown {
    /// The automaton in the normal form of Butoi and others (2023, Definition 29), with the same stringsums in
    /// `semiring`. Each transition pops one symbol, and either scans and pushes none, or pushes two without
    /// scanning. The initial symbol is never pushed, and only it may be popped for the empty string.
    pub fn normal_form(&self, semiring: Semiring, limits: Limits) -> Result<Pushdown, Error> {
        let (converted, budget) = (self.to_grammar(limits)?, Budget::new(limits));
        let cnf = in_stages(
            CHOMSKY,
            converted.grammar(),
            &Arithmetic::new(semiring, &self.numbers(semiring)?, &budget),
        )?;
        // The converted grammar's start is on no right side, and so neither is that of its normal form.
        Ok(cnf.to_pushdown())
    }
}
