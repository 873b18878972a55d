//! Turns a level that is a grammar into a pushdown automaton, and back. Derivations stay one to one.
//!
//! A controllee may need rules of its own for that. They have a new label, which the controller allows as a whole
//! control word, so each is a spine by itself.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::Budget;
use crate::error::Result;
use crate::model::{
    Builder, Configuration, Grammar, Level, Marking, Name, Pushdown, Rule, State, Symbol, Text, Transition,
    TwoLevel,
};

/// The first of `stem`, `stem_2` and so on that is not taken.
pub(super) fn unused(stem: &str, is_taken: impl Fn(&str) -> bool) -> Text {
    let mut names = (1..).map(|number| if number == 1 { stem.into() } else { format!("{stem}_{number}") });
    names.find(|name: &String| !is_taken(name)).unwrap_or_default().into()
}

/// The controller, with one more control word: `label` alone.
fn allowing(controller: Level, label: &Text) -> Level {
    match controller {
        Level::Grammar(grammar) => {
            let (mut names, mut rules, mut start) =
                (grammar.names.to_vec(), grammar.rules.to_vec(), grammar.start);
            let last = rules.last().map_or(0, |rule| rule.position);
            let rule = |head, only: Symbol, position| Rule {
                head,
                body: [only][..].into(),
                weight: None,
                place: None,
                position,
            };
            if rules.iter().any(|rule| rule.body.contains(&start)) {
                start = Symbol(names.len() as u32);
                names.push(Name::Added("Spine".into()));
                rules.push(rule(start, grammar.start, last + 1));
            }
            rules.push(rule(start, Symbol(names.len() as u32), last + 2));
            names.push(Name::Word(label.clone()));
            Level::Grammar(Grammar { names: names.into(), rules: rules.into(), start, ..grammar })
        }
        Level::Pushdown(mut machine) => {
            let [from, to] = ["before", "after"].map(|stem| {
                machine.states.push(unused(stem, |name| machine.states.iter().any(|state| **state == *name)));
                machine.states.len() as State - 1
            });
            let end = |state| Configuration { state, stack: Some(Vec::new()), weight: None, place: None };
            let (pop, push, word) = (Vec::new(), Vec::new(), Some(label.clone()));
            machine.transitions.push(Transition { from, pop, word, to, push, weight: None, place: None });
            machine.initials.push(end(from));
            machine.finals.push(end(to));
            Level::Pushdown(machine)
        }
    }
}

impl TwoLevel {
    /// The model with a controller that is a pushdown automaton, or else a grammar.
    pub(super) fn with_controller(self, is_pushdown: bool, budget: &Budget) -> Result<Self> {
        let controller = match (&self.controller, is_pushdown) {
            (Level::Grammar(grammar), true) => Level::Pushdown(grammar.to_pushdown()),
            (Level::Pushdown(machine), false) => {
                Level::Grammar(self.controller_grammar(machine, budget)?.grammar().clone())
            }
            _ => return Ok(self),
        };
        Ok(Self { controller, ..self })
    }

    /// The model with a controllee that is a pushdown automaton, or else a grammar.
    pub(super) fn with_controllee(self, is_pushdown: bool, budget: &Budget) -> Result<Self> {
        let stem = if is_pushdown { "word" } else { "part" };
        let label = unused(stem, |name| self.markings.iter().any(|marking| *marking.label == *name));
        let own = Marking { label: label.clone(), distinguished: None };
        let (controllee, markings) = match (&self.controllee, is_pushdown) {
            (Level::Grammar(grammar), true) => {
                let (machine, mut markings) = (grammar.to_pushdown(), self.markings);
                for (marking, each) in markings.iter_mut().zip(&machine.transitions) {
                    marking.distinguished = marking.distinguished.map(|at| at - each.word.iter().count());
                }
                markings.resize(machine.transitions.len(), own);
                (Level::Pushdown(machine), markings)
            }
            (Level::Pushdown(machine), false) => triples(machine, &self.markings, &own, budget)?,
            _ => return Ok(self),
        };
        let is_needed = markings.iter().any(|marking| marking.label == label);
        let model = Self { controller: self.controller, controllee, markings }.without_dead_calls();
        Ok(if is_needed { Self { controller: allowing(model.controller, &label), ..model } } else { model })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Start,
    /// The runs that end in this state.
    Ending(State),
    Word(&'a Text),
    /// What is read from one state to another while these symbols are popped.
    Pop(State, &'a [u32], State),
}

/// For each state and stack symbol, the states in which popping that symbol can end.
#[derive(Default)]
struct Exits(FxHashMap<(State, u32), IndexSet<State, FxBuildHasher>>);

impl Exits {
    fn new(machine: &Pushdown, budget: &Budget) -> Result<Self> {
        let (mut exits, mut has_grown) = (Self::default(), true);
        while std::mem::take(&mut has_grown) {
            for each in machine.transitions.iter().rev() {
                let ends = exits.after(each.to, &each.push);
                budget.work(10 * (1 + each.push.len()) * (1 + ends.len()))?;
                let known = exits.0.entry((each.from, each.pop[0])).or_default();
                ends.into_iter().for_each(|end| has_grown |= known.insert(end));
            }
        }
        Ok(exits)
    }

    fn after(&self, from: State, stack: &[u32]) -> IndexSet<State, FxBuildHasher> {
        stack.iter().fold(IndexSet::from_iter([from]), |states, &top| {
            states.iter().filter_map(|&state| self.0.get(&(state, top))).flatten().copied().collect()
        })
    }

    /// The ways to pop `parts` in turn from one state to another.
    fn ways<'a>(&self, [from, to]: [State; 2], parts: &[&'a [u32]]) -> Vec<Vec<Key<'a>>> {
        let mut ways = vec![(from, Vec::new())];
        for &part in parts {
            let longer = |(at, keys): (State, Vec<Key<'a>>)| {
                self.after(at, part)
                    .into_iter()
                    .map(move |next| (next, [&keys[..], &[Key::Pop(at, part, next)]].concat()))
            };
            ways = ways.into_iter().flat_map(longer).collect();
        }
        ways.into_iter().filter(|way| way.0 == to).map(|way| way.1).collect()
    }
}

/// The triple construction, which keeps each transition's label and its distinguished symbol. Other rules get `own`.
fn triples(
    machine: &Pushdown,
    markings: &[Marking],
    own: &Marking,
    budget: &Budget,
) -> Result<(Level, Vec<Marking>)> {
    let (exits, has_states) = (Exits::new(machine, budget)?, machine.states.len() > 1);
    let name = |key| match key {
        Key::Start => Name::Added("Start".into()),
        Key::Ending(state) => Name::Added(format!("Start_{}", machine.states[state as usize]).into()),
        Key::Word(word) => Name::Word(Text::clone(word)),
        Key::Pop(from, stack, to) => {
            let name = match *stack {
                [only] => Name::Plain(machine.symbols[only as usize].clone()),
                _ => {
                    Name::Added(format!("{}+{}", machine.symbols[stack[0] as usize], stack.len() - 1).into())
                }
            };
            if has_states {
                name.between(&machine.states[from as usize], &machine.states[to as usize])
            } else {
                name
            }
        }
    };
    // With several states a rule has at most three parts, so that the number of its copies stays polynomial.
    let parts = |stack, distinguished: Option<usize>| -> (Vec<&[u32]>, Option<usize>) {
        let stack: &[u32] = stack;
        if !has_states || stack.len() <= 3 {
            return (stack.chunks(1).collect(), distinguished);
        }
        let at = distinguished.unwrap_or(0);
        let parts =
            [&stack[..at], &stack[at..=at], &stack[at + 1..]].into_iter().filter(|part| !part.is_empty());
        (parts.collect(), distinguished.map(|at| at.min(1)))
    };
    let start = match (&machine.initials[..], &machine.finals[..]) {
        (
            [Configuration { state, stack: Some(stack), weight: None, .. }],
            [last @ Configuration { weight: None, .. }],
        ) if stack.len() == 1 => Key::Pop(*state, stack, last.state),
        _ => Key::Start,
    };
    let mut by_pop = FxHashMap::<(State, u32), Vec<usize>>::default();
    machine
        .transitions
        .iter()
        .enumerate()
        .for_each(|(id, each)| by_pop.entry((each.from, each.pop[0])).or_default().push(id));
    let (mut out, mut marked) = (Builder::new(start, name, budget), Vec::new());
    let (mut keys, mut next) = (IndexSet::<Key, FxBuildHasher>::from_iter([start]), 0);
    while let Some(&head) = keys.get_index(next) {
        next += 1;
        let mut add = |bodies: Vec<Vec<_>>, marking: Marking, weight: &Option<_>, place| {
            bodies.into_iter().try_for_each(|body| {
                keys.extend(&body);
                marked.push(marking.clone());
                out.add(head, body, weight.clone(), place)
            })
        };
        match head {
            Key::Word(_) => {}
            Key::Start => machine.finals.iter().try_for_each(|end| {
                add(vec![vec![Key::Ending(end.state)]], own.clone(), &end.weight, end.place)
            })?,
            Key::Ending(to) => machine.initials.iter().try_for_each(|end| {
                let parts = parts(end.stack.as_deref().unwrap_or_default(), None).0;
                add(exits.ways([end.state, to], &parts), own.clone(), &end.weight, end.place)
            })?,
            Key::Pop(from, &[top], to) => {
                for &id in by_pop.get(&(from, top)).into_iter().flatten() {
                    let (each, word) =
                        (&machine.transitions[id], machine.transitions[id].word.as_ref().map(Key::Word));
                    let (parts, at) = parts(&each.push, markings[id].distinguished);
                    let bodies = exits
                        .ways([each.to, to], &parts)
                        .into_iter()
                        .map(|way| word.into_iter().chain(way).collect());
                    let marking = Marking {
                        label: markings[id].label.clone(),
                        distinguished: at.map(|at| at + word.iter().count()),
                    };
                    add(bodies.collect(), marking, &each.weight, each.place)?;
                }
            }
            Key::Pop(from, stack, to) => {
                add(exits.ways([from, to], &[&stack[..1], &stack[1..]]), own.clone(), &None, None)?
            }
        }
    }
    Ok((Level::Grammar(out.finish(machine.semiring)), marked))
}
