//! A derivation as leftmost rewriting, with the stack that each nonterminal carries.

use super::own_rules::transition_text;
use super::spines::{Child, Spine};
use super::{Derived, Program, SpineDerivation};
use crate::budget::Budget;
use crate::error::{Place, Result};
use crate::model::{Derivation, Form, Level, Name, State, Symbol, Text};

/// One step on a spine: a move of the controller, a rule of the controllee, or both at once.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// The controller's stack before the step, top first. A controller that is a pushdown automaton has its
    /// state in front.
    pub stack: String,
    /// The node that is rewritten.
    pub node: Option<usize>,
    /// The controller's rule or transition, as text, and its place.
    pub control: Option<(String, Option<Place>)>,
    /// Whether the step comes only from the conversion to two levels, so that the user's LIG or EPDA has no
    /// such step.
    pub is_hidden: bool,
}

/// A part of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece<'a> {
    Word(Symbol),
    /// A nonterminal, its spine and its stack. After a spine's last rule, only a stack is left.
    Symbol(Option<Symbol>, usize, &'a str),
}

pub struct Rewriting<'a> {
    program: &'a Program,
    spined: &'a SpineDerivation,
    /// The events of each spine, in order.
    pub events: Vec<Vec<Event>>,
}

impl Program {
    /// The controller's derivation for one spine.
    pub fn control(&self, spine: &Spine) -> Derivation {
        Derivation { grammar: self.controller.clone(), rules: spine.control.clone() }
    }

    /// A run of the controllee or the EPDA as a path through its diagram, without the steps that are hidden.
    #[cfg(feature = "workbench")]
    pub fn run_path(&self, spined: &SpineDerivation) -> crate::model::Path {
        let all = self.model.markings.len() as u32;
        let own =
            if let Form::Epda(machine) = &*self.source.form { machine.transitions.len() as u32 } else { all };
        let arcs = spined.preorder().map(|node| spined.nodes[node].rule).filter(|&id| id < own).collect();
        crate::model::Path { initial: spined.nodes[0].rule - all, arcs, last: 0 }
    }
}

/// Writes stacks as text and charges the budget for them, since they can grow with the square of a
/// derivation's size.
struct StackWriter<'a>(&'a Budget<'a>);

impl StackWriter<'_> {
    fn stack(&self, names: impl Iterator<Item = String>) -> Result<String> {
        let text = names.collect::<Vec<_>>().join(" ");
        self.0.hold(text.len() as u64).and(self.0.work(4 * text.len())).map(|()| text)
    }
}

fn under_grammar(program: &Program, spine: &Spine, writer: &StackWriter) -> Result<Vec<Event>> {
    let (grammar, mut events) = (&program.controller, Vec::new());
    let (mut stack, mut rules, mut nodes) = (vec![grammar.start], spine.control.iter(), spine.nodes.iter());
    while let Some(&top) = stack.last() {
        let before = writer.stack(stack.iter().rev().map(|&symbol| grammar.name(symbol).to_string()))?;
        stack.pop();
        let (node, rule) =
            if grammar.is_terminal(top) { (nodes.next().copied(), None) } else { (None, rules.next()) };
        let control = rule.map(|&id| (grammar.rule_text(id), grammar.rule(id).place));
        stack.extend(rule.iter().flat_map(|&&id| grammar.rule(id).body.iter().rev()));
        let is_open = node.is_none() && rule.is_none();
        events.push(Event { stack: before, node, control, is_hidden: false });
        if is_open {
            break;
        }
    }
    Ok(events)
}

fn under_pushdown(
    program: &Program,
    spined: &SpineDerivation,
    spine: &Spine,
    writer: &StackWriter,
) -> Result<Vec<Event>> {
    let own_rules = match &*program.source.form {
        Form::Lig(lig) => Some(lig.rules.len()),
        Form::Epda(machine) => Some(machine.transitions.len()),
        _ => None,
    };
    let (Level::Pushdown(machine), Some(run)) = (
        &program.model.controller,
        program.pushdown.as_ref().and_then(|converted| converted.run(&program.control(spine))),
    ) else {
        return Ok(Vec::new());
    };
    let (mut events, mut nodes, mut before) = (Vec::new(), spine.nodes.iter(), String::new());
    let name = |state: State| -> &Text { &machine.states[state as usize] };
    run.visit(|by, state, stack| {
        let symbols =
            writer.stack(stack.iter().rev().map(|&symbol| machine.symbols[symbol as usize].to_string()))?;
        let after = match own_rules {
            Some(_) => symbols,
            None => format!("{}, {}", name(state), if symbols.is_empty() { "ε" } else { &symbols }),
        };
        let stack = std::mem::replace(&mut before, after);
        events.extend(by.map(|by| {
            let node = by.word.as_ref().and_then(|_| nodes.next().copied());
            let control = own_rules.is_none().then(|| (transition_text(machine, by), by.place));
            Event {
                stack,
                node,
                control,
                is_hidden: node
                    .zip(own_rules)
                    .is_some_and(|(node, count)| spined.nodes[node].rule as usize >= count),
            }
        }));
        Ok::<_, crate::Error>(())
    })?;
    Ok(events)
}

/// A symbol still to be rewritten.
#[derive(Clone, Copy)]
enum Pending {
    Word(Symbol),
    /// A spine in progress: its index, the position of its next event, and the position of its next node.
    Spine(usize, usize, usize),
}

impl<'a> Rewriting<'a> {
    pub fn new(program: &'a Program, spined: &'a SpineDerivation, budget: &Budget) -> Result<Self> {
        let writer = StackWriter(budget);
        let events = spined.spines.iter().map(|spine| match program.pushdown {
            None => under_grammar(program, spine, &writer),
            Some(_) => under_pushdown(program, spined, spine, &writer),
        });
        Ok(Self { program, spined, events: events.collect::<Result<_>>()? })
    }

    /// The number of steps that are not hidden.
    #[cfg(feature = "workbench")]
    pub fn step_count(&self) -> usize {
        self.events.iter().flatten().filter(|event| !event.is_hidden).count()
    }

    /// The derived tree. A LIG's nonterminals have their stacks, and an EPDA's nodes are its stacks.
    pub fn tree(&self) -> Derived<(usize, Option<usize>)> {
        let mut events = vec![None; self.spined.nodes.len()];
        self.events
            .iter()
            .flatten()
            .for_each(|event| event.node.into_iter().for_each(|node| events[node] = Some(event)));
        self.spined.tree(self.program, |node| {
            let (own, skeleton) = (&self.spined.nodes[node], self.program.skeleton());
            let head = skeleton.name(skeleton.rule(own.rule).head);
            match (&*self.program.source.form, events[node]) {
                (_, Some(event)) if event.is_hidden && !own.children.is_empty() => None,
                (Form::Lig(_), Some(event)) => Some(Name::Plain(format!("{head}[{}]", event.stack).into())),
                (Form::Epda(_), Some(event)) => Some(Name::Plain(format!("[{}]", event.stack).into())),
                _ => Some(head.clone()),
            }
        })
    }

    /// The controllee's state after `step`, or before any. `None` if it has no states, or the step is the
    /// controller's.
    pub fn state(&self, step: Option<&Event>) -> Option<&'a Text> {
        let (machine, rule) = (self.program.machine()?, |node: usize| self.spined.nodes[node].rule as usize);
        let state = match step {
            None => machine.initials[rule(0) - machine.transitions.len()].state,
            Some(event) => machine.transitions[rule(event.node?)].to,
        };
        Some(&machine.states[state as usize])
    }

    /// The run of a controllee that is a pushdown automaton, or of an EPDA.
    pub fn run(&self, budget: &Budget) -> Result<Option<String>> {
        let Some(machine) = self.program.machine() else { return Ok(None) };
        let (mut text, writer, mut outcome) = (String::new(), StackWriter(budget), Ok(()));
        self.visit(|step, _, rest| {
            let (event, skeleton) = (step.map(|step| step.1), self.program.skeleton());
            let Some(state) = self.state(event) else { return true };
            if let Some(node) = event.and_then(|event| event.node) {
                text += &format!(
                    " -{}-> ",
                    machine.transitions[self.spined.nodes[node].rule as usize].word.as_deref().unwrap_or("ε")
                );
            }
            let stack = rest.filter_map(|piece| match (piece, &*self.program.source.form) {
                (Piece::Symbol(_, _, stack), Form::Epda(_)) => Some(format!("({stack})")),
                (Piece::Symbol(Some(symbol), ..), _) => Some(skeleton.name(symbol).to_string()),
                _ => None,
            });
            outcome = writer
                .stack(stack)
                .map(|stack| text += &format!("({state}, {})", if stack.is_empty() { "ε" } else { &stack }));
            outcome.is_ok()
        });
        outcome.map(|()| Some(text))
    }

    /// Adds a node's children to `pending`. `rest` is what its own spine has yet to do.
    fn expand(&self, node: usize, mut rest: Option<Pending>, pending: &mut Vec<Pending>) {
        let (own, first) = (&self.spined.nodes[node], pending.len());
        for (child, &symbol) in own.children.iter().zip(&self.program.skeleton().rule(own.rule).body).rev() {
            match *child {
                Child::Node(below) if self.spined.nodes[below].spine == own.spine => {
                    pending.extend(rest.take())
                }
                Child::Node(below) => {
                    pending.extend(self.spined.nodes[below].spine.and_then(|spine| self.shown(spine, 0, 0)))
                }
                _ => pending.push(Pending::Word(symbol)),
            }
        }
        pending.splice(first..first, rest);
    }

    /// The spine as a pending symbol, at its first event from `event` on that is not hidden, if there is one.
    fn shown(&self, spine: usize, event: usize, node: usize) -> Option<Pending> {
        let hidden = self.events[spine][event..].iter().position(|event| !event.is_hidden)?;
        Some(Pending::Spine(spine, event + hidden, node + hidden))
    }

    /// Calls `visit` before any step and after each one, with the step taken, the words so far and the rest
    /// of the sentential form. Stops when `visit` returns false. The derivation must be finished.
    pub fn visit(
        &self,
        mut visit: impl FnMut(Option<(usize, &Event)>, &[Symbol], &mut dyn Iterator<Item = Piece>) -> bool,
    ) {
        let (mut words, mut pending, mut taken) = (Vec::new(), Vec::new(), None);
        self.expand(0, None, &mut pending);
        loop {
            while let Some(Pending::Word(word)) = pending.pop_if(|next| matches!(next, Pending::Word(_))) {
                words.push(word);
            }
            let mut rest = pending.iter().rev().map(|&next| match next {
                Pending::Word(word) => Piece::Word(word),
                Pending::Spine(spine, event, node) => {
                    let node =
                        self.spined.spines[spine].nodes.get(node).map(|&node| &self.spined.nodes[node]);
                    Piece::Symbol(
                        node.map(|node| self.program.skeleton().rule(node.rule).head),
                        spine,
                        &self.events[spine][event].stack,
                    )
                }
            });
            let goes_on = visit(taken, &words, &mut rest);
            let (true, Some(Pending::Spine(spine, at, node))) = (goes_on, pending.pop()) else { return };
            let event = &self.events[spine][at];
            let rest = self.shown(spine, at + 1, node + event.node.iter().count());
            match event.node {
                Some(node) => self.expand(node, rest, &mut pending),
                None => pending.extend(rest),
            }
            taken = Some((spine, event));
        }
    }
}
