//! The items of a state, and what is behind each action of a cell.

use super::sets::{ACCEPT, Item, Lookahead, Sets};
use super::table::{Action, CellId, Row, StateId, Table};
use crate::model::{RuleId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DottedRule {
    /// `None` is the added rule `S' -> S`.
    pub rule: Option<RuleId>,
    /// The number of symbols before the dot.
    pub dot: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct StateItem {
    pub item: DottedRule,
    pub is_kernel: bool,
    /// The item's lookaheads under LALR(1) and LR(1). The other methods' items have none.
    pub lookaheads: Option<Vec<Lookahead>>,
}

/// Why a cell has an action.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The items of an LR state that call for it.
    Items(Vec<DottedRule>),
    /// The word is in FIRST of the symbol at this position of the rule, and those before it are nullable.
    First { position: usize },
    /// The rule's body is nullable, and the lookahead is in FOLLOW of its head.
    Follow,
}

impl Sets {
    fn dotted(&self, item: Item) -> DottedRule {
        DottedRule { rule: self.rule_of(item), dot: self.dot(item) }
    }
}

impl Table {
    /// A state's kernel items, and then those of its closure if `with_closure`. An LL table has none.
    pub fn items(&self, state: StateId, with_closure: bool) -> Vec<StateItem> {
        let Some(automaton) = self.automaton() else { return Vec::new() };
        let (sets, core) = (&self.sets, automaton.core(state));
        let heads = core.symbols[..if with_closure { core.gotos } else { 0 }].iter();
        let closure = heads.zip(core.kernel.len() as u32..).flat_map(|(head, slot)| {
            sets.by_head.of(head.0).iter().map(move |&rule| (sets.first_item(rule), slot))
        });
        let described = |(item, slot)| StateItem {
            item: sets.dotted(item),
            is_kernel: (slot as usize) < core.kernel.len(),
            lookaheads: automaton.slot(state, slot).map(|set| sets.listed(set)),
        };
        core.kernel.iter().copied().zip(0..).chain(closure).map(described).collect()
    }

    /// A state's transitions, with those on nonterminals first. A shift that precedence overrules is still listed.
    pub fn transitions(&self, state: StateId) -> Vec<(Symbol, StateId)> {
        self.automaton().map_or_else(Vec::new, |automaton| automaton.transitions(state).collect())
    }

    /// Why a cell has `action`, or had it before precedence.
    pub fn cause(&self, id: CellId, action: Action) -> Cause {
        let sets = &self.sets;
        let items = match (action, id.row, self.automaton()) {
            (Action::Expand(rule), ..) => {
                let leading = sets.leading(&sets.grammar.rule(rule).body);
                let position = leading.iter().position(|&symbol| sets.begins(&[symbol], id.lookahead));
                return position.map_or(Cause::Follow, |position| Cause::First { position });
            }
            (Action::Shift(target), Row::State(_), Some(automaton)) => {
                automaton.core(target).kernel.iter().map(|item| item - 1).collect()
            }
            (Action::Reduce(rule), ..) => vec![sets.last_item(rule)],
            (Action::Accept, ..) => vec![ACCEPT],
            _ => Vec::new(),
        };
        Cause::Items(items.into_iter().map(|item| sets.dotted(item)).collect())
    }
}
