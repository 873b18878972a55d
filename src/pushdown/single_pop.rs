//! An equivalent automaton in which every move pops exactly one symbol, over a bottom marker.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::Budget;
use crate::error::{Place, Result};
use crate::model::{Pushdown, Stack, State, Text, Transition, Written};

/// In an automaton with more transitions than this, those that start by popping the same symbols share their added
/// states. Otherwise each has its own, named after it, which reads better but can square the grammar's size.
const MOST_UNSHARED: usize = if cfg!(test) { 5 } else { 500 };

/// The initial configuration or the transition of the original automaton that a move begins, if any.
#[derive(Clone, Copy, Debug)]
pub(super) enum Begins {
    Initial(usize),
    Transition(usize),
    Nothing,
}

#[derive(Clone)]
pub(super) struct Move {
    pub from: State,
    pub pop: u32,
    pub word: Option<Text>,
    pub to: State,
    pub push: Stack,
    pub weight: Option<Written>,
    pub place: Option<Place>,
    pub begins: Begins,
}

pub(super) struct SinglePop {
    pub states: Vec<Text>,
    pub moves: Vec<Move>,
    pub bottom: u32,
    pub start: State,
    pub end: State,
}

impl SinglePop {
    fn state(&mut self, name: String) -> State {
        self.states.push(name.into());
        self.states.len() as State - 1
    }

    /// Adds the move `whole`, which pops all of `pop`, as a chain of moves that pop one symbol each through
    /// added states.
    fn popping(&mut self, pop: &[u32], mut whole: Move) {
        for (&symbol, count) in pop[..pop.len() - 1].iter().zip(1..) {
            let between = self.state(format!("{}.{}", self.moves.len() + 2 - count, count));
            self.moves.push(Move { pop: symbol, to: between, push: Vec::new(), ..whole.clone() });
            whole = Move { from: between, word: None, weight: None, begins: Begins::Nothing, ..whole };
        }
        self.moves.push(Move { pop: pop[pop.len() - 1], ..whole });
    }

    /// As [`Self::popping`], but through the states in `shared`, which has one for each state and popped symbol.
    fn popping_shared(&mut self, pop: &[u32], whole: Move, shared: &mut FxHashMap<(State, u32), State>) {
        let from = pop[..pop.len() - 1].iter().fold(whole.from, |from, &pop| {
            *shared.entry((from, pop)).or_insert_with(|| {
                let to = self.state(format!("{}.{pop}", self.states[from as usize]));
                let (word, push, weight, place) = Default::default();
                self.moves.push(Move { from, pop, word, to, push, weight, place, begins: Begins::Nothing });
                to
            })
        });
        self.moves.push(Move { from, pop: pop[pop.len() - 1], ..whole });
    }

    /// `needs_empty` says of a transition that pops nothing whether it is of use only on an empty stack.
    pub fn new(
        machine: &Pushdown,
        needs_empty: &dyn Fn(&Transition) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let (bottom, start) = (machine.symbols.len() as u32, machine.states.len() as State);
        let mut single_pop =
            Self { states: machine.states.clone(), moves: Vec::new(), bottom, start, end: start + 1 };
        let [_, end, drain] = ["start", "end", "drain"].map(|name| single_pop.state(name.into()));
        let plain = |from, pop, to| Move {
            from,
            pop,
            word: None,
            to,
            push: Vec::new(),
            weight: None,
            place: None,
            begins: Begins::Nothing,
        };
        let over_bottom =
            |stack: &Option<Stack>| stack.iter().flatten().copied().chain([bottom]).collect::<Stack>();
        let for_each_symbol = |moves: usize| budget.hold(200 * moves as u64 * u64::from(bottom + 1));
        for_each_symbol(
            machine.transitions.iter().filter(|each| each.pop.is_empty() && !needs_empty(each)).count()
                + machine.finals.len(),
        )?;

        for (id, first) in machine.initials.iter().enumerate() {
            let (push, weight) = (over_bottom(&first.stack), first.weight.clone());
            single_pop.moves.push(Move {
                push,
                weight,
                place: first.place,
                begins: Begins::Initial(id),
                ..plain(start, bottom, first.state)
            });
        }
        let mut shared = FxHashMap::default();
        for (id, each) in machine.transitions.iter().enumerate() {
            let (word, push, weight) = (each.word.clone(), each.push.clone(), each.weight.clone());
            let whole = Move {
                word,
                push,
                weight,
                place: each.place,
                begins: Begins::Transition(id),
                ..plain(each.from, 0, each.to)
            };
            match each.pop.is_empty() {
                true => {
                    single_pop.moves.extend((if needs_empty(each) { bottom } else { 0 }..=bottom).map(
                        |top| Move { pop: top, push: [&each.push[..], &[top]].concat(), ..whole.clone() },
                    ))
                }
                false if machine.transitions.len() > MOST_UNSHARED => {
                    single_pop.popping_shared(&each.pop, whole, &mut shared)
                }
                false => single_pop.popping(&each.pop, whole),
            }
        }
        let draining = |from, top| plain(from, top, if top == bottom { end } else { drain });
        for last in &machine.finals {
            let own = |plain: Move| Move { weight: last.weight.clone(), place: last.place, ..plain };
            match last.stack {
                Some(_) => single_pop.popping(&over_bottom(&last.stack), own(plain(last.state, 0, end))),
                None => single_pop.moves.extend((0..=bottom).map(|top| own(draining(last.state, top)))),
            }
        }
        single_pop.moves.extend((0..=bottom).map(|top| draining(drain, top)));
        Ok(single_pop)
    }

    /// For each state and stack symbol, the states in which popping that symbol can end.
    pub fn exits(&self, budget: &Budget) -> Result<FxHashMap<(State, u32), States>> {
        let mut exits: FxHashMap<(State, u32), States> = FxHashMap::default();
        let mut watchers: FxHashMap<(State, u32), IndexSet<usize, FxBuildHasher>> = FxHashMap::default();
        let mut todo: IndexSet<usize, FxBuildHasher> = (0..self.moves.len()).collect();
        while let Some(id) = todo.pop() {
            let (each, mut reached) = (&self.moves[id], States::from_iter([self.moves[id].to]));
            for &symbol in &each.push {
                reached.iter().for_each(|&state| _ = watchers.entry((state, symbol)).or_default().insert(id));
                let next = reached.iter().filter_map(|&state| exits.get(&(state, symbol))).flatten();
                budget.work(4 + 4 * next.clone().count())?;
                reached = next.copied().collect();
            }
            let known = exits.entry((each.from, each.pop)).or_default();
            let news = reached.into_iter().filter(|&state| known.insert(state)).count();
            budget.hold(40 * news as u64)?;
            todo.extend(watchers.get(&(each.from, each.pop)).into_iter().flatten().filter(|_| news > 0));
        }
        Ok(exits)
    }
}

type States = IndexSet<State, FxBuildHasher>;
