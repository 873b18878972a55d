//! Exactly the rules that trimming the raw grammar would keep, without making the others.
//!
//! First bottom-up: which frozen symbols derive something, and which symbols lie above a corner that
//! does. Then top-down from the start symbol. This subsumes the two filters of the paper's Appendix G.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Choice;
use super::rules::{Origin, Output, frozen_form};
use crate::error::Result;
use crate::graph::Lists;
use crate::model::{Grammar, RuleId, Symbol};

/// The symbols and rules that derive a string in the transformed grammar.
struct Live {
    /// The symbols α whose frozen form `~α` derives a string.
    frozen: FixedBitSet,
    /// The symbols whose spine can hold a corner that is in `frozen`.
    above_corner: FixedBitSet,
    /// For each head, the source rules whose form (6e) or (6f) derives a string.
    freezes: Lists<RuleId>,
    /// For each head, the recognition rules that can stand on a spine above a corner that is in `frozen`.
    climbs: Lists<RuleId>,
    /// The rules of `climbs`, grouped by their first symbol.
    climbs_from: Lists<RuleId>,
}

impl Live {
    fn new(grammar: &Grammar, choice: &Choice) -> Self {
        let first = |id: RuleId| grammar.rule(id).body[0];
        let upwards = |rules: &mut dyn Iterator<Item = RuleId>| {
            Lists::collect(grammar.names.len(), rules.map(|id| (first(id).0, grammar.rule(id).head.0)))
        };
        let productive = grammar.productive_rules();
        let on_spine = || productive.iter().copied().filter(|&id| choice.has_rule(id));
        let below_corner = |&id: &RuleId| !choice.has_corner(first(id));

        let ends = productive.iter().filter(|&&id| !choice.has_rule(id)).map(|&id| grammar.rule(id).head.0);
        let words = grammar.terminals().map(|(symbol, _)| symbol.0);
        let frozen = upwards(&mut on_spine().filter(below_corner)).reachable(ends.chain(words));
        let corners = choice.corners().filter(|corner| frozen[corner.index()]).map(|corner| corner.0);
        let above_corner = upwards(&mut on_spine()).reachable(corners);

        let freezes = |id: &RuleId| !choice.has_rule(*id) || below_corner(id) && frozen[first(*id).index()];
        let freezes = grammar.by_head(productive.iter().copied().filter(freezes));
        let climbs = || on_spine().filter(|&id| above_corner[first(id).index()]);
        let climbs_from = Lists::collect(grammar.names.len(), climbs().map(|id| (first(id).0, id)));
        Self { climbs: grammar.by_head(climbs()), climbs_from, frozen, above_corner, freezes }
    }
}

/// The source symbols whose rules are still to be written, each as itself or in its frozen form.
struct Agenda<'a> {
    grammar: &'a Grammar,
    seen: FixedBitSet,
    queue: VecDeque<(Symbol, bool)>,
}

impl Agenda<'_> {
    fn need(&mut self, symbols: &[Symbol], frozen: bool) {
        for &symbol in symbols {
            if !self.grammar.is_terminal(symbol) && !self.seen.put(2 * symbol.index() + usize::from(frozen)) {
                self.queue.push_back((symbol, frozen));
            }
        }
    }
}

/// The rules still to be written for speculation's slashed symbols, which goals share. For each corner met
/// so far, it maps each head to its unwritten rules that lead down to that corner.
#[derive(Default)]
struct Descents(FxHashMap<Symbol, FxHashMap<Symbol, Vec<RuleId>>>);

impl Descents {
    /// Writes the rules of the slashed symbol `goal/corner`, and of the slashed symbols that they use.
    fn add(
        &mut self,
        out: &mut Output,
        live: &Live,
        agenda: &mut Agenda,
        goal: Symbol,
        corner: Symbol,
    ) -> Result<()> {
        let grammar = out.source;
        let is_new = !self.0.contains_key(&corner);
        let unwritten = self.0.entry(corner).or_default();
        if is_new {
            out.add(Origin::Arrive(corner))?;
            unwritten.insert(corner, Vec::new());
            let mut above = vec![corner];
            while let Some(symbol) = above.pop() {
                out.budget.hold(50 * live.climbs_from.of(symbol.0).len() as u64)?;
                for &id in live.climbs_from.of(symbol.0) {
                    let head = grammar.rule(id).head;
                    above.extend((!unwritten.contains_key(&head)).then_some(head));
                    unwritten.entry(head).or_default().push(id);
                }
            }
        }
        let mut heads = vec![goal];
        while let Some(head) = heads.pop() {
            for rule in unwritten.remove(&head).unwrap_or_default() {
                out.add(Origin::Descend { corner, rule })?;
                heads.push(grammar.rule(rule).body[0]);
                agenda.need(&grammar.rule(rule).body[1..], false);
            }
        }
        Ok(())
    }
}

pub(super) fn add_useful(out: &mut Output, choice: &Choice) -> Result<()> {
    let grammar = out.source;
    let live = Live::new(grammar, choice);
    out.builder.reserve(2 * grammar.rules.len());
    let mut agenda =
        Agenda { grammar, seen: FixedBitSet::with_capacity(2 * grammar.names.len()), queue: VecDeque::new() };
    agenda.need(&[grammar.start], false);
    let mut descents = Descents::default();
    // For each symbol, the last goal whose spines were found to reach it.
    let mut reached_by = vec![None; grammar.names.len()];
    while let Some((goal, frozen)) = agenda.queue.pop_front() {
        if frozen {
            for &id in live.freezes.of(goal.0) {
                frozen_form(grammar, choice, id).map_or(Ok(()), |origin| out.add(origin))?;
                let (spine, rest) = grammar.rule(id).body.split_at(usize::from(choice.has_rule(id)));
                agenda.need(spine, true);
                agenda.need(rest, false);
            }
            continue;
        }
        if !choice.has_corner(goal) && live.frozen[goal.index()] {
            out.add(Origin::Recover(goal))?;
            agenda.need(&[goal], true);
        }
        if !live.above_corner[goal.index()] {
            continue;
        }
        let (mut below, mut climbs, mut next) = (vec![goal], Vec::new(), 0);
        reached_by[goal.index()] = Some(goal);
        while let Some(symbol) = below.get(next) {
            for &id in live.climbs.of(symbol.0) {
                climbs.push(id);
                let first = grammar.rule(id).body[0];
                if reached_by[first.index()].replace(goal) != Some(goal) {
                    below.push(first);
                }
            }
            next += 1;
        }
        for &corner in
            below.iter().filter(|&&symbol| choice.has_corner(symbol) && live.frozen[symbol.index()])
        {
            out.add(Origin::Hoist { goal, corner })?;
            agenda.need(&[corner], true);
            if out.variant.speculate {
                descents.add(out, &live, &mut agenda, goal, corner)?;
            }
        }
        if out.variant.speculate {
            continue;
        }
        for rule in climbs {
            out.add(Origin::Climb { goal, rule })?;
            agenda.need(&grammar.rule(rule).body[1..], false);
        }
        out.add(Origin::Arrive(goal))?;
    }
    Ok(())
}
