//! The six families of rules in a transformed grammar, (6a) to (6f) in the paper.

use std::cell::OnceCell;
use std::sync::Arc;

use super::{Choice, Variant};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::model::{Builder, Grammar, Name, RuleId, Symbol};

/// A rule of the transformed grammar, as its equation and the values of that equation's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// (6a) `X -> ~X`, for a derivation without a corner.
    Recover(Symbol),
    /// (6b) `X -> ~α X/α`
    Hoist { goal: Symbol, corner: Symbol },
    /// (6c) `X/X -> ε`
    Arrive(Symbol),
    /// (6d) `Y/α -> β Y/X`, from the recognition rule `X -> α β`.
    Climb { goal: Symbol, rule: RuleId },
    /// (9d) `X/Y -> α/Y β`, which speculation has in place of (6d).
    Descend { corner: Symbol, rule: RuleId },
    /// (6e) `~X -> γ`, from a rule `X -> γ` that is not a recognition rule.
    Freeze(RuleId),
    /// (6f) `~X -> ~α β`, from the recognition rule `X -> α β` whose α is no corner.
    FreezeSpine(RuleId),
}

impl Origin {
    /// The number of the rule's equation in the paper, where speculation's equation 9 repeats most of equation 6.
    #[cfg(feature = "workbench")]
    pub fn equation(self, variant: Variant) -> String {
        let letter = match self {
            Self::Recover(_) => 'a',
            Self::Hoist { .. } => 'b',
            Self::Arrive(_) => 'c',
            Self::Climb { .. } | Self::Descend { .. } => 'd',
            Self::Freeze(_) => 'e',
            Self::FreezeSpine(_) => 'f',
        };
        format!("{}{letter}", if variant.speculate { 9 } else { 6 })
    }

    /// The source rule whose weight this rule has, if there is one.
    pub fn source(self) -> Option<RuleId> {
        match self {
            Self::Climb { rule, .. }
            | Self::Descend { rule, .. }
            | Self::Freeze(rule)
            | Self::FreezeSpine(rule) => Some(rule),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Same(Symbol),
    Frozen(Symbol),
    Slashed(Symbol, Symbol),
}

impl Key {
    fn slot(self) -> Option<usize> {
        match self {
            Self::Same(symbol) => Some(2 * symbol.index()),
            Self::Frozen(symbol) => Some(2 * symbol.index() + 1),
            Self::Slashed(..) => None,
        }
    }
}

pub(super) struct Output<'a> {
    pub source: &'a Grammar,
    pub variant: Variant,
    pub budget: &'a Budget<'a>,
    pub builder: Builder<'a, Key>,
    origins: Vec<Origin>,
}

impl<'a> Output<'a> {
    pub fn new(source: &'a Grammar, variant: Variant, budget: &'a Budget) -> Self {
        // The new names that have a source symbol as a part all share one copy of it.
        let parts = vec![OnceCell::<Arc<Name>>::new(); source.names.len()];
        let part = move |symbol: Symbol| {
            parts[symbol.index()].get_or_init(|| source.name(symbol).clone().into()).clone()
        };
        let name = move |key| match key {
            Key::Same(symbol) => source.name(symbol).clone(),
            Key::Frozen(symbol) => Name::Frozen(part(symbol)),
            Key::Slashed(goal, missing) if variant.right => Name::Backslashed(part(goal), part(missing)),
            Key::Slashed(goal, missing) => Name::Slashed(part(goal), part(missing)),
        };
        Self {
            source,
            variant,
            budget,
            builder: Builder::with_slots(Key::Same(source.start), Key::slot, name, budget),
            origins: Vec::new(),
        }
    }

    pub fn add(&mut self, origin: Origin) -> Result<()> {
        use Key::{Frozen, Same, Slashed};
        let source = self.source;
        let frozen = |symbol| if source.is_terminal(symbol) { Same(symbol) } else { Frozen(symbol) };
        let head = |id| source.rule(id).head;
        let first = |id| source.rule(id).body[0];
        let from = |id, skipped| &source.rule(id).body[skipped..];
        // The right side is a run of source symbols, perhaps with a frozen or slashed symbol before and after it.
        let (new_head, before, middle, after) = match origin {
            Origin::Recover(symbol) => (Same(symbol), Some(frozen(symbol)), &[][..], None),
            Origin::Hoist { goal, corner } => {
                (Same(goal), Some(frozen(corner)), &[][..], Some(Slashed(goal, corner)))
            }
            Origin::Arrive(symbol) => (Slashed(symbol, symbol), None, &[][..], None),
            Origin::Climb { goal, rule } => {
                (Slashed(goal, first(rule)), None, from(rule, 1), Some(Slashed(goal, head(rule))))
            }
            Origin::Descend { corner, rule } => {
                (Slashed(head(rule), corner), Some(Slashed(first(rule), corner)), from(rule, 1), None)
            }
            Origin::Freeze(rule) => (frozen(head(rule)), None, from(rule, 0), None),
            Origin::FreezeSpine(rule) => (frozen(head(rule)), Some(frozen(first(rule))), from(rule, 1), None),
        };
        let body = before.into_iter().chain(middle.iter().copied().map(Same)).chain(after);
        let old = origin.source().map(|id| source.rule(id));
        self.budget.reserve(&mut self.origins, 1)?;
        self.origins.push(origin);
        self.builder.add(
            new_head,
            body,
            old.and_then(|rule| rule.weight.clone()),
            old.and_then(|rule| rule.place),
        )
    }

    pub fn finish(self) -> (Grammar, Vec<Origin>) {
        (self.builder.finish_from(self.source, self.source.semiring), self.origins)
    }
}

/// The rule (6e) or (6f) that a source rule gives, if it gives either.
pub(super) fn frozen_form(grammar: &Grammar, choice: &Choice, id: RuleId) -> Option<Origin> {
    match choice.has_rule(id) {
        false => Some(Origin::Freeze(id)),
        true => (!choice.has_corner(grammar.rule(id).body[0])).then_some(Origin::FreezeSpine(id)),
    }
}

/// Adds every rule of the definition, useful or not.
pub(super) fn add_all(out: &mut Output, choice: &Choice) -> Result<()> {
    let grammar = out.source;
    let goals = grammar.nonterminals();
    let speculate = out.variant.speculate;
    // The symbol that (6d) or (9d) passes along.
    let passed = grammar.symbols().filter(|&symbol| speculate || !grammar.is_terminal(symbol));
    let for_words = (passed.clone().count() - goals.clone().count()) as u64 * choice.rules().count() as u64;
    let count = raw_size(grammar, choice)[1] + for_words;
    out.budget.allow(Limit::Rules, count)?;
    out.builder.reserve(count as usize);
    let recover = goals.clone().filter(|&goal| !choice.has_corner(goal)).map(Origin::Recover);
    let hoist =
        goals.clone().flat_map(|goal| choice.corners().map(move |corner| Origin::Hoist { goal, corner }));
    let arrive = grammar.symbols().map(Origin::Arrive);
    let link = move |y, rule| {
        if speculate { Origin::Descend { corner: y, rule } } else { Origin::Climb { goal: y, rule } }
    };
    let climb = passed.flat_map(|y| choice.rules().map(move |rule| link(y, rule)));
    let freeze = grammar.numbered_rules().filter_map(|(id, _)| frozen_form(grammar, choice, id));
    recover.chain(hoist).chain(arrive).chain(climb).chain(freeze).try_for_each(|origin| out.add(origin))
}

/// The size and the number of rules of the raw GLCT, without making it.
pub fn raw_size(grammar: &Grammar, choice: &Choice) -> [u64; 2] {
    let goals = grammar.nonterminals().count() as u64;
    let length = |id: RuleId| 1 + grammar.rule(id).body.len() as u64;
    let recovered = grammar.nonterminals().filter(|&goal| !choice.has_corner(goal)).count() as u64;
    // Each family as a length and how many rules have it.
    let fixed =
        [(2, recovered), (3, goals * choice.corners().count() as u64), (1, grammar.names.len() as u64)];
    let climbs = choice.rules().map(|id| (length(id), goals));
    let freezes = grammar
        .numbered_rules()
        .filter_map(|(id, _)| frozen_form(grammar, choice, id).map(|_| (length(id), 1)));
    fixed
        .into_iter()
        .chain(climbs)
        .chain(freezes)
        .fold([0, 0], |[size, rules], (length, count)| [size + length * count, rules + count])
}
