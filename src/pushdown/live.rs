//! The configurations that an automaton can be in after each word of a string.
//!
//! ε-transitions can reach endlessly many stacks, so they are kept as a graph, which is saturated as in Esparza and
//! others (2000). Each position has a node for each state, and the paths from that node to the bottom spell the state's
//! stacks. A finite automaton is the case in which nothing is ever pushed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::{Automaton, Configuration, Endpoint, Pushdown, Stack, State, Text, Transition};

type Node = usize;
const BOTTOM: Node = 0;

/// What an automaton can have done when it has read some words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Live {
    /// The states that it can be in, in order, each with its shortest stacks and whether it has more.
    pub states: Vec<(State, Vec<String>, bool)>,
    /// The transitions that can read the last of the words, and the ε-transitions that can follow.
    pub transitions: Vec<u32>,
    /// Whether it would accept if the string ended here.
    pub accepts: bool,
}

/// The nodes of one position.
#[derive(Default)]
struct Position {
    entries: BTreeMap<State, Node>,
    /// The node before the last symbol that a transition pushes.
    middles: FxHashMap<u32, Node>,
    used: IndexSet<u32, FxBuildHasher>,
}

struct Stacks<'a> {
    machine: &'a Pushdown,
    /// Each node's edges, with a symbol or none.
    edges: Vec<IndexSet<(Option<u32>, Node), FxBuildHasher>>,
    budget: &'a Budget<'a>,
}

impl Stacks<'_> {
    fn node(&mut self) -> Node {
        self.edges.push(IndexSet::default());
        self.edges.len() - 1
    }

    /// The nodes together with those that they reach without a symbol.
    fn closed(&self, nodes: impl IntoIterator<Item = Node>) -> Result<Vec<Node>> {
        let (mut all, mut next) = (IndexSet::<Node, FxBuildHasher>::from_iter(nodes), 0);
        while let Some(&node) = all.get_index(next) {
            self.budget.work(5 + self.edges[node].len())?;
            all.extend(self.edges[node].iter().filter(|edge| edge.0.is_none()).map(|edge| edge.1));
            next += 1;
        }
        Ok(all.into_iter().collect())
    }

    /// The nodes of what is left of the stacks of `node` once `symbols` are popped.
    fn popped(&self, node: Node, symbols: &[u32]) -> Result<Vec<Node>> {
        symbols.iter().try_fold(vec![node], |nodes, &symbol| {
            let edges = self.closed(nodes)?.into_iter().flat_map(|node| &self.edges[node]);
            Ok(edges.filter(|edge| edge.0 == Some(symbol)).map(|edge| edge.1).collect())
        })
    }

    /// Adds new nodes that spell `symbols` from the node of `state`, and returns the last.
    fn spell(&mut self, here: &mut Position, state: State, symbols: &[u32]) -> Node {
        let entry = *here.entries.entry(state).or_insert_with(|| self.node());
        symbols.iter().fold(entry, |from, &symbol| {
            let to = self.node();
            self.edges[from].insert((Some(symbol), to));
            to
        })
    }

    /// Takes a transition from the stacks of `from`. Returns whether that gave any new stack.
    fn take(&mut self, here: &mut Position, id: u32, from: Node) -> Result<bool> {
        let Transition { pop, to, push, .. } = &self.machine.transitions[id as usize];
        let mut is_new = false;
        for rest in self.popped(from, pop)? {
            let known = here.middles.get(&id).copied();
            let middle =
                known.unwrap_or_else(|| self.spell(here, *to, &push[..push.len().saturating_sub(1)]));
            here.middles.insert(id, middle);
            here.used.insert(id);
            if self.edges[middle].insert((push.last().copied(), rest)) {
                self.budget.hold(100 * (1 + push.len() as u64))?;
                is_new = true;
            }
        }
        self.budget.work(5).map(|()| is_new)
    }

    /// Takes ε-transitions until they give nothing new.
    fn saturate(&mut self, here: &mut Position, leaving: &Lists<u32>) -> Result<()> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut todo: Vec<State> = here.entries.keys().copied().collect();
            while let Some(state) = todo.pop() {
                for &id in leaving.of(state) {
                    let Transition { word: None, to, .. } = self.machine.transitions[id as usize] else {
                        continue;
                    };
                    let was_live = here.entries.contains_key(&to);
                    has_grown |= self.take(here, id, here.entries[&state])?;
                    todo.extend((!was_live && here.entries.contains_key(&to)).then_some(to));
                }
            }
        }
        Ok(())
    }

    fn accepts(&self, here: &Position) -> Result<bool> {
        for Configuration { state, stack, .. } in &self.machine.finals {
            let Some(&entry) = here.entries.get(state) else { continue };
            let Some(stack) = stack else { return Ok(true) };
            if self.closed(self.popped(entry, stack)?)?.contains(&BOTTOM) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For each node, the length of its shortest stack.
    fn depths(&self) -> Vec<usize> {
        let edges = self.edges.iter().enumerate();
        let edges = edges
            .flat_map(|(from, edges)| edges.iter().map(move |&(symbol, to)| (to as u32, (symbol, from))));
        let (entering, mut depths) =
            (Lists::collect(self.edges.len(), edges), vec![usize::MAX; self.edges.len()]);
        let mut todo = VecDeque::from([(BOTTOM, 0)]);
        while let Some((node, depth)) = todo.pop_front() {
            if depths[node] == usize::MAX {
                depths[node] = depth;
                for &(symbol, from) in entering.of(node as u32) {
                    if symbol.is_some() {
                        todo.push_back((from, depth + 1))
                    } else {
                        todo.push_front((from, depth))
                    }
                }
            }
        }
        depths
    }

    /// Up to `most` stacks of a node, shortest first, and whether it has more.
    fn shortest(&self, node: Node, most: usize, depths: &[usize]) -> Result<(Vec<String>, bool)> {
        // Of equally promising tops the longest is taken first, so that the search goes straight to the bottom.
        let entry = |top: Stack, nodes: Vec<Node>| {
            let least = nodes.iter().map(|&node| depths[node]).min().unwrap_or(0);
            (Reverse(top.len() + least), top.len(), Reverse(top), Some(nodes))
        };
        let (mut found, mut todo) = (Vec::new(), BinaryHeap::from([entry(Vec::new(), vec![node])]));
        while found.len() < most
            && let Some((_, _, Reverse(top), nodes)) = todo.pop()
        {
            let Some(nodes) = nodes else {
                found.push(self.machine.stack_text(&top));
                continue;
            };
            let (nodes, mut next) = (self.closed(nodes)?, BTreeMap::<u32, Vec<Node>>::new());
            self.budget.work(top.len())?;
            for &(symbol, to) in nodes.iter().flat_map(|&node| &self.edges[node]) {
                symbol.into_iter().for_each(|symbol| next.entry(symbol).or_default().push(to));
            }
            todo.extend(next.into_iter().map(|(symbol, nodes)| entry([&top[..], &[symbol]].concat(), nodes)));
            todo.extend(nodes.contains(&BOTTOM).then_some((
                Reverse(top.len()),
                usize::MAX,
                Reverse(top),
                None,
            )));
        }
        Ok((found, !todo.is_empty()))
    }
}

impl Pushdown {
    /// What the automaton can have done before any word, and after each. The list ends early where no state is live.
    /// Each state lists up to `most_stacks` stacks.
    pub fn live(&self, words: &[Text], most_stacks: usize, budget: &Budget) -> Result<Vec<Live>> {
        let leaving = Lists::collect(
            self.states.len(),
            self.transitions.iter().zip(0..).map(|(each, id)| (each.from, id)),
        );
        let (mut stacks, mut here) =
            (Stacks { machine: self, edges: vec![IndexSet::default()], budget }, Position::default());
        for start in &self.initials {
            let last = stacks.spell(&mut here, start.state, start.stack.as_deref().unwrap_or_default());
            stacks.edges[last].insert((None, BOTTOM));
        }
        stacks.saturate(&mut here, &leaving)?;
        let mut positions = vec![here];
        for word in words {
            let Some(before) = positions.last().filter(|before| !before.entries.is_empty()) else { break };
            let mut here = Position::default();
            for (&state, &node) in &before.entries {
                let reads = |id: &&u32| self.transitions[**id as usize].word.as_ref() == Some(word);
                leaving
                    .of(state)
                    .iter()
                    .filter(reads)
                    .try_for_each(|&id| stacks.take(&mut here, id, node).map(drop))?;
            }
            stacks.saturate(&mut here, &leaving)?;
            positions.push(here);
        }
        let depths = stacks.depths();
        let live = |here: &Position| {
            let state = |(&state, &node)| {
                stacks.shortest(node, most_stacks, &depths).map(|(own, more)| (state, own, more))
            };
            let states = here.entries.iter().map(state).collect::<Result<_>>()?;
            Ok(Live {
                states,
                transitions: here.used.iter().copied().collect(),
                accepts: stacks.accepts(here)?,
            })
        };
        positions.iter().map(live).collect()
    }

    /// The words that these states have a transition for, each once.
    pub fn words_from(&self, states: &[State]) -> Vec<Text> {
        let mut seen = FxHashSet::default();
        let own = self.transitions.iter().filter(|each| states.contains(&each.from));
        own.filter_map(|each| each.word.clone()).filter(|word| seen.insert(word.clone())).collect()
    }
}

impl Automaton {
    /// The same states and arcs, with a stack that is never used. A transducer's strings are those that it writes.
    pub fn as_pushdown(&self) -> Pushdown {
        let transitions = self.arcs.iter().map(|arc| Transition {
            from: arc.from,
            pop: Vec::new(),
            word: arc.output.clone(),
            to: arc.to,
            push: Vec::new(),
            weight: None,
            place: None,
        });
        let ends = |ends: &[Endpoint], stack: Option<Stack>| {
            let end = |end: &Endpoint| Configuration {
                state: end.state,
                stack: stack.clone(),
                weight: None,
                place: None,
            };
            ends.iter().map(end).collect()
        };
        Pushdown {
            states: self.states.clone(),
            transitions: transitions.collect(),
            initials: ends(&self.initials, Some(Vec::new())),
            finals: ends(&self.finals, None),
            ..Pushdown::default()
        }
    }
}
