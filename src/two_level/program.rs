//! A two-level model as one binary grammar over *moves*, which lead from a point of a spine to the next.
//!
//! A controller's label is a symbol with a production for each controllee rule that has that label. The
//! production's moves take the rule's symbols off the two ends of the span, one at a time, so a long rule costs no
//! more than a short one. A controllee that is a pushdown automaton has a state at each end of the span.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::convert::{Nodes, two_level};
use crate::budget::Budget;
use crate::error::{Place, Result};
use crate::forest::{Label, Weights};
use crate::graph::Lists;
use crate::intersect::Index;
use crate::model::{
    Grammar, Level, Name, Pushdown, Rule, RuleId, State, Symbol, Text, TreeAdjoining, TwoLevel, numbers,
};
use crate::pushdown::PushdownGrammar;
use crate::semiring::Semiring;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Word(Side, Symbol),
    /// Takes off one side a nonterminal that starts a spine of its own.
    Spine(Side, Symbol),
    /// Changes the controllee's state at one end of the span, from the first state to the second.
    Shift(Side, State, State),
    Stay,
    /// Ends the spine. What is left of the span must be derived by this nonterminal, or with `None` be empty.
    Finish(Option<Symbol>),
}

/// What a symbol of the binary grammar stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A nonterminal or a label of the controller.
    Controller(Symbol),
    /// The first symbols of a rule, or a part of the goal.
    Part(Option<Label>),
    /// A move, with the controllee's symbol at the point that the move leads to.
    Move(Move, Symbol),
}

/// A rule of the binary grammar, with up to two symbols. A production without a label is its symbol's only one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Production {
    pub label: Option<Label>,
    pub first: Option<u32>,
    pub last: Option<u32>,
}

/// A two-level model, compiled to a binary grammar over moves. Its forest labels number the skeleton's
/// rules, the controllee's final states and the controller's rules, in that order.
#[derive(Debug)]
pub struct Program {
    pub source: TreeAdjoining,
    pub model: TwoLevel,
    pub(super) nodes: Nodes,
    /// The index of the *skeleton*: the controllee as a plain grammar, and then a rule for each way to
    /// start. The index has the weights of all labels, not only the skeleton's.
    pub index: Index,
    pub controller: Grammar,
    pub pushdown: Option<PushdownGrammar>,
    pub kinds: Vec<Kind>,
    pub(super) goal: u32,
    /// The number of the controllee's states, counting an extra one that stands for being outside the run.
    pub(super) states: u32,
    pub(super) first_control: Label,
    /// The productions that can start only at one symbol of the controllee, keyed by their head and that symbol.
    pub(super) openings: FxHashMap<(u32, Symbol), Vec<Production>>,
    /// For each symbol, its productions that can start at any symbol of the controllee.
    pub(super) general: Lists<Production>,
}

fn skeleton(controllee: &Level) -> Grammar {
    let (mut names, mut rules, starts, semiring) = match controllee {
        Level::Grammar(grammar) => (
            grammar.names.to_vec(),
            grammar.rules.to_vec(),
            vec![(vec![grammar.start], None, None)],
            grammar.semiring,
        ),
        Level::Pushdown(machine @ Pushdown { symbols, .. }) => {
            let mut words = IndexSet::<&Text, FxBuildHasher>::default();
            let rules = machine.transitions.iter().zip(1..).map(|(each, position)| {
                let word = each.word.iter().map(|word| (symbols.len() + words.insert_full(word).0) as u32);
                let body = word.chain(each.push.iter().copied()).map(Symbol).collect();
                Rule {
                    head: Symbol(each.pop[0]),
                    body,
                    weight: each.weight.clone(),
                    place: each.place,
                    position,
                }
            });
            let rules: Vec<Rule> = rules.collect();
            let names =
                symbols.iter().cloned().map(Name::Plain).chain(words.into_iter().cloned().map(Name::Word));
            let starts = machine.initials.iter().map(|end| {
                (end.stack.iter().flatten().copied().map(Symbol).collect(), end.weight.clone(), end.place)
            });
            (names.collect(), rules, starts.collect(), machine.semiring)
        }
    };
    let start = Symbol(names.len() as u32);
    names.push(Name::Added("Start".into()));
    rules.extend(starts.into_iter().map(|(body, weight, place)| Rule {
        head: start,
        body: body.into(),
        weight,
        place,
        position: 0,
    }));
    Grammar {
        names: names.into(),
        start,
        rules: rules.into(),
        semiring,
        precedence: Default::default(),
        classes: [].into(),
        notes: [].into(),
    }
}

/// Gathers the productions.
struct Compiler {
    kinds: Vec<Kind>,
    moves: FxHashMap<(Move, Symbol), u32>,
    general: Vec<(u32, Production)>,
}

impl Compiler {
    fn symbol(&mut self, kind: Kind) -> u32 {
        self.kinds.push(kind);
        self.kinds.len() as u32 - 1
    }

    fn step(&mut self, step: Move, to: Symbol) -> u32 {
        let new = self.kinds.len() as u32;
        let symbol = *self.moves.entry((step, to)).or_insert(new);
        self.kinds.extend((symbol == new).then_some(Kind::Move(step, to)));
        symbol
    }

    /// The production for `body`. A body of more than two symbols is binarized from the left, through added
    /// symbols.
    fn production(&mut self, label: Option<Label>, body: &[u32]) -> Production {
        let (last, before) = body.split_last().map_or((None, body), |(&last, before)| (Some(last), before));
        let first = before.iter().copied().reduce(|first, last| {
            let part = self.symbol(Kind::Part(label));
            self.general.push((part, Production { label: None, first: Some(first), last: Some(last) }));
            part
        });
        Production { label, first, last }
    }

    fn add(&mut self, head: u32, label: Option<Label>, body: &[u32]) {
        let production = self.production(label, body);
        self.general.push((head, production));
    }
}

impl Program {
    pub fn new(source: &TreeAdjoining, semiring: Semiring, budget: &Budget) -> Result<Self> {
        source.numbers(semiring)?;
        let (model, nodes) = two_level(source, budget)?;
        let (controller, pushdown) = match &model.controller {
            Level::Grammar(grammar) => (grammar.clone(), None),
            Level::Pushdown(machine) => model
                .controller_grammar(machine, budget)
                .map(|converted| (converted.grammar().clone(), Some(converted)))?,
        };
        let skeleton = skeleton(&model.controllee);
        let (states, finals) = match &model.controllee {
            Level::Grammar(_) => (1, Vec::new()),
            Level::Pushdown(machine) => (
                machine.states.len() as u32 + 1,
                machine.finals.iter().map(|end| end.weight.clone()).collect(),
            ),
        };
        let all = [
            skeleton.numbers(semiring)?,
            numbers(finals.iter(), source.semiring, semiring)?,
            controller.numbers(semiring)?,
        ];
        let mut program = Self {
            source: source.clone(),
            model,
            nodes,
            first_control: (skeleton.rules.len() + finals.len()) as Label,
            index: Index::new(&skeleton, semiring)?.with_weights(Weights::new(semiring, all.concat())),
            controller,
            pushdown,
            kinds: Vec::new(),
            goal: 0,
            states,
            openings: FxHashMap::default(),
            general: Lists::new(0, &[]),
        };
        program.compile(budget)?;
        Ok(program)
    }

    pub fn skeleton(&self) -> &Grammar {
        &self.index.grammar
    }

    pub fn machine(&self) -> Option<&Pushdown> {
        if let Level::Pushdown(machine) = &self.model.controllee { Some(machine) } else { None }
    }

    /// A controller symbol's name for people to read. If the controller has one state, a triple `<p,X,p>`
    /// is shown as X.
    pub fn control_name(&self, symbol: Symbol) -> &Name {
        match (self.controller.name(symbol), &self.model.controller) {
            (Name::Triple(from, name, to), Level::Pushdown(machine))
                if from == to && machine.states.len() == 1 =>
            {
                name
            }
            (name, _) => name,
        }
    }

    /// The controller's rule that a label stands for.
    #[cfg(feature = "workbench")]
    pub fn control_rule(&self, label: Label) -> Option<RuleId> {
        label.checked_sub(self.first_control).filter(|&id| (id as usize) < self.controller.rules.len())
    }

    /// The place in the text of the rule that a label stands for.
    pub(super) fn place(&self, label: Label) -> Option<Place> {
        match label.checked_sub(self.first_control) {
            Some(id) => self.controller.rule(id).place,
            None => self.skeleton().rules.get(label as usize)?.place,
        }
    }

    /// Which symbol of a skeleton rule's right side carries the spine on.
    pub fn distinguished(&self, id: RuleId) -> Option<usize> {
        let word = self.machine().and_then(|machine| machine.transitions.get(id as usize)?.word.as_ref());
        Some(self.model.markings.get(id as usize)?.distinguished? + word.iter().count())
    }

    /// The symbols of a rule's right side that are not distinguished, as (side, position), in the order of
    /// their moves: from the outside in, and words first, since they need no search.
    pub(super) fn order(&self, id: RuleId) -> Vec<(Side, usize)> {
        let (body, spine_child) = (&self.skeleton().rule(id).body, self.distinguished(id));
        let (mut left, mut order) = (0..body.len(), Vec::new());
        while left.len() > spine_child.iter().count() {
            let is_word = |at: usize| self.skeleton().is_terminal(body[at]);
            let from_right = Some(left.start) == spine_child || !is_word(left.start) && is_word(left.end - 1);
            order.extend(if from_right {
                left.next_back().map(|at| (Side::Right, at))
            } else {
                left.next().map(|at| (Side::Left, at))
            });
        }
        order
    }

    fn moves(&self, id: RuleId, compiler: &mut Compiler) -> Vec<u32> {
        let (skeleton, spine_child) = (self.skeleton(), self.distinguished(id));
        let body = &skeleton.rule(id).body;
        let shift = self.machine().map(|machine| match machine.transitions.get(id as usize) {
            Some(each) => Move::Shift(Side::Left, each.from, each.to),
            None => Move::Shift(
                Side::Left,
                self.states - 1,
                machine.initials[id as usize - machine.transitions.len()].state,
            ),
        });
        let sides = self.order(id).into_iter().map(|(side, at)| match skeleton.is_terminal(body[at]) {
            true => Move::Word(side, body[at]),
            false => Move::Spine(side, body[at]),
        });
        let mut moves: Vec<Move> = shift.into_iter().chain(sides).collect();
        match (spine_child, moves.last_mut()) {
            (Some(_), None) => moves.push(Move::Stay),
            (Some(_), _) => {}
            (None, Some(last @ &mut Move::Spine(_, symbol))) => *last = Move::Finish(Some(symbol)),
            (None, _) => moves.push(Move::Finish(None)),
        }
        moves
            .into_iter()
            .map(|step| compiler.step(step, spine_child.map_or(skeleton.start, |at| body[at])))
            .collect()
    }

    fn compile(&mut self, budget: &Budget) -> Result<()> {
        let (skeleton, weights) = (self.skeleton(), &self.index.weights);
        let kinds = self.controller.symbols().map(Kind::Controller).collect();
        let mut compiler = Compiler { kinds, moves: FxHashMap::default(), general: Vec::new() };
        let [goal, starts, finals] = [(); 3].map(|()| compiler.symbol(Kind::Part(None)));
        let labels: FxHashMap<&Text, u32> =
            self.controller.terminals().map(|(symbol, label)| (label, symbol.0)).collect();
        let mut openings: FxHashMap<(u32, Symbol), Vec<Production>> = FxHashMap::default();
        let mut heads = vec![IndexSet::<Symbol, FxBuildHasher>::default(); self.controller.names.len()];

        for (id, rule) in skeleton.numbered_rules().filter(|&(id, _)| !weights.is_zero(id)) {
            let moves = self.moves(id, &mut compiler);
            match self.model.markings.get(id as usize).map(|marking| labels.get(&marking.label)) {
                None => compiler.add(starts, Some(id), &moves),
                Some(Some(&label)) => {
                    openings
                        .entry((label, rule.head))
                        .or_default()
                        .push(compiler.production(Some(id), &moves));
                    heads[label as usize].insert(rule.head);
                }
                Some(None) => {}
            }
        }
        for (end, label) in
            self.machine().iter().flat_map(|machine| &machine.finals).zip(skeleton.rules.len() as Label..)
        {
            let shift = compiler.step(Move::Shift(Side::Right, self.states - 1, end.state), skeleton.start);
            (!weights.is_zero(label)).then(|| compiler.add(finals, Some(label), &[shift]));
        }
        compiler.add(goal, None, &[finals, starts][usize::from(self.machine().is_none())..]);

        for (rule, label) in self
            .controller
            .rules
            .iter()
            .zip(self.first_control..)
            .filter(|&(_, label)| !weights.is_zero(label))
        {
            let production = compiler
                .production(Some(label), &rule.body.iter().map(|symbol| symbol.0).collect::<Vec<_>>());
            match rule.body.first().filter(|&&first| self.controller.is_terminal(first)) {
                None => compiler.general.push((rule.head.0, production)),
                Some(first) => {
                    budget.hold(80 * heads[first.index()].len() as u64)?;
                    heads[first.index()]
                        .iter()
                        .for_each(|&head| openings.entry((rule.head.0, head)).or_default().push(production));
                }
            }
        }
        self.general = Lists::new(compiler.kinds.len(), &compiler.general);
        (self.kinds, self.goal, self.openings) = (compiler.kinds, goal, openings);
        Ok(())
    }
}
