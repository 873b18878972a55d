//! The triple construction: `<p,X,q>` derives what the automaton reads from p to q while popping X.
//!
//! The triples that derive something are found first. Their rules are then written top-down, two symbols
//! of a push at a time.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::single_pop::{Begins, Move, SinglePop};
use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error, Result};
use crate::model::{
    Builder, Derivation, Grammar, Name, Pushdown, RuleId, Run, State, Text, Transition, Weighted, Written,
};
use crate::semiring::Semiring;
use crate::transform::trim;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Word(&'a Text),
    Pop(State, u32, State),
    /// The rest of a move's push, popped between two states: (first state, move, position in the push, last state).
    Rest(State, usize, usize, State),
}

/// A grammar with one derivation for each run of a [`Pushdown`].
///
/// ```
/// use stringsum::{Limits, Parser, Pushdown, Semiring};
///
/// let machine: Pushdown = "%pda\n%initial p\n%final p\np, ε -(-> p, X [1/2]\np, X -)-> p, ε".parse()?;
/// let converted = machine.to_grammar(Limits::default())?;
/// let (weight, best) = Parser::new(converted.grammar(), Semiring::Rational)?.best("( )")?.unwrap();
/// assert_eq!(weight.to_string(), "1/2");
/// assert_eq!(converted.run(&best).unwrap().to_string(), "(p, ε) -(-> (p, X) -)-> (p, ε)");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PushdownGrammar {
    pub(crate) machine: Arc<Pushdown>,
    grammar: Grammar,
    /// For each rule, the initial configuration or transition that it begins.
    begins: Vec<Begins>,
}

impl PushdownGrammar {
    /// The grammar. Its start symbol is on no right side. It has a note if no run accepts.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar of a [numbered](Weighted::numbered) automaton, with each number replaced by that parameter's
    /// entry in `weights`.
    pub(crate) fn substituted(&self, weights: &[Option<Written>], semiring: Semiring) -> Self {
        Self {
            machine: self.machine.substituted(weights, Some(semiring)).into(),
            grammar: self.grammar.substituted(weights, Some(semiring)),
            begins: self.begins.clone(),
        }
    }

    /// The transition that a rule begins, if any.
    pub(crate) fn transition(&self, rule: RuleId) -> Option<usize> {
        if let Begins::Transition(id) = self.begins[rule as usize] { Some(id) } else { None }
    }

    /// The run that a derivation stands for. `None` if it is not a derivation of this grammar.
    pub fn run(&self, derivation: &Derivation) -> Option<Run> {
        let begun = derivation
            .grammar
            .is(&self.grammar)
            .then(|| derivation.rules.iter().map(|&id| self.begins[id as usize]))?;
        let Begins::Initial(initial) = begun.clone().next()? else { return None };
        let transitions =
            begun.filter_map(|each| if let Begins::Transition(id) = each { Some(id) } else { None });
        Some(Run { machine: self.machine.clone(), initial, transitions: transitions.collect() })
    }
}

impl Pushdown {
    /// An equivalent grammar, in every semiring, with only useful rules.
    pub fn to_grammar(&self, limits: Limits) -> Result<PushdownGrammar, Error> {
        convert(self, &|_| false, &Budget::new(limits))
    }
}

/// `needs_empty` is as in [`SinglePop::new`].
pub(crate) fn convert(
    machine: &Pushdown,
    needs_empty: &dyn Fn(&Transition) -> bool,
    budget: &Budget,
) -> Result<PushdownGrammar> {
    let single_pop = SinglePop::new(machine, needs_empty, budget)?;
    let (exits, start) =
        (single_pop.exits(budget)?, Key::Pop(single_pop.start, single_pop.bottom, single_pop.end));
    let mut moves: FxHashMap<(State, u32), Vec<usize>> = FxHashMap::default();
    single_pop
        .moves
        .iter()
        .enumerate()
        .for_each(|(id, each)| moves.entry((each.from, each.pop)).or_default().push(id));
    let symbol = |symbol: u32| machine.symbols.get(symbol as usize).cloned().unwrap_or("⊥".into());
    let between = |name: Name, from: State, to: State| {
        name.between(&single_pop.states[from as usize], &single_pop.states[to as usize])
    };
    let name = |key| match key {
        _ if key == start => Name::Added("Start".into()),
        Key::Word(word) => Name::Word(Text::clone(word)),
        Key::Pop(from, top, to) => between(Name::Plain(symbol(top)), from, to),
        Key::Rest(from, id, at, to) => {
            let rest = &single_pop.moves[id].push[at..];
            let hint =
                format!("{}+{}{}", symbol(rest[0]), symbol(rest[1]), if rest.len() > 2 { "+…" } else { "" });
            between(Name::Added(hint.into()), from, to)
        }
    };
    let can_pop = |from, top, to| exits.get(&(from, top)).is_some_and(|states| states.contains(&to));
    // The ways to pop what a move pushed, from position `at` on.
    let ways = |from: State, id: usize, at: usize, to: State| -> Vec<Vec<Key>> {
        match single_pop.moves[id].push[at..] {
            [] => (from == to).then(Vec::new).into_iter().collect(),
            [only] => can_pop(from, only, to).then(|| vec![Key::Pop(from, only, to)]).into_iter().collect(),
            [first, second, ref more @ ..] => {
                let middles = exits
                    .get(&(from, first))
                    .into_iter()
                    .flatten()
                    .filter(|&&middle| !more.is_empty() || can_pop(middle, second, to));
                let rest = |middle| {
                    if more.is_empty() {
                        Key::Pop(middle, second, to)
                    } else {
                        Key::Rest(middle, id, at + 1, to)
                    }
                };
                middles.map(|&middle| vec![Key::Pop(from, first, middle), rest(middle)]).collect()
            }
        }
    };

    let (mut out, mut begins) = (Builder::new(start, name, budget), Vec::new());
    let (mut keys, mut next) = (IndexSet::<Key, FxBuildHasher>::from_iter([start]), 0);
    while let Some(&key) = keys.get_index(next) {
        next += 1;
        let sources: Vec<(Option<&Move>, Vec<Vec<Key>>)> = match key {
            Key::Word(_) => Vec::new(),
            Key::Rest(from, id, at, to) => vec![(None, ways(from, id, at, to))],
            Key::Pop(from, top, to) => {
                let ids = moves.get(&(from, top)).into_iter().flatten();
                ids.map(|&id| (Some(&single_pop.moves[id]), ways(single_pop.moves[id].to, id, 0, to)))
                    .collect()
            }
        };
        budget.work(10 * sources.len())?;
        for (source, body) in
            sources.into_iter().flat_map(|(source, ways)| ways.into_iter().map(move |way| (source, way)))
        {
            keys.extend(&body);
            let word = source.and_then(|source| source.word.as_ref().map(Key::Word));
            out.add(
                key,
                word.into_iter().chain(body),
                source.and_then(|source| source.weight.clone()),
                source.and_then(|source| source.place),
            )?;
            begins.push(source.map_or(Begins::Nothing, |source| source.begins));
        }
    }
    let whole = out.finish(machine.semiring);
    let begins = whole.useful_rules().into_iter().map(|id| begins[id as usize]).collect();
    let mut grammar = trim(&whole, budget)?;
    if let (true, Some(last)) = (grammar.rules.is_empty(), machine.finals.first()) {
        let warning =
            Diagnostic::warning("no run reaches a final state with its stack, so every weight is zero")
                .at(last.place);
        grammar.notes = [warning.help("`%final q` needs an empty stack, and `%final q, *` takes any")].into();
    }
    Ok(PushdownGrammar { machine: Arc::new(machine.clone()), grammar, begins })
}
