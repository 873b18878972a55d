//! Distinct strings, in the order of their best derivations.
//!
//! Listing derivations would not do: one string can have exponentially many, or endlessly many, that
//! beat the next string's best. This is an A* search over pairs of an item and its words, which keeps
//! at most k for each item. That is enough, since k better yields of a part give k better strings.
//!
//! A first search, with rounded weights, only finds the edges that can matter. A second orders their
//! strings exactly.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::slack::{ExactSlacks, RoundedSlacks, Slack};
use super::uses;
use super::yields::{GAP, Yields};
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::forest::{Edge, Edges, Forest, Item};
use crate::model::Text;
use crate::semiring::Semiring;

/// A function that gives the slack of an item's edge.
type Measure<'a> = &'a dyn Fn(Item, &Edge) -> Slack;

/// An item's yields so far, and how many of them have their gap at each position. In a tree-adjoining
/// model, k yields give k different strings only if the gap is at the same position in all of them.
#[derive(Clone, Default)]
struct Found {
    yields: IndexMap<Rc<[u32]>, Slack, FxBuildHasher>,
    by_gap: FxHashMap<Option<usize>, usize>,
}

/// Up to `most` strings, best first. Among strings of equal weight the shorter comes first.
pub(crate) fn best_strings(yields: &Yields, most: usize, budget: &Budget) -> Result<Vec<Vec<Text>>> {
    let (Some(goal), forest) = (yields.goal, yields.forest) else { return Ok(Vec::new()) };
    budget.hold(8 * forest.items() as u64)?;
    let (items, weights) = (forest.below(goal), yields.weights.as_best());
    let rounded = RoundedSlacks::new(forest, &items, &weights, budget)?;
    let slack = |head, edge: &Edge| rounded.of(head, edge);
    let above = slacks_above(forest, goal, &slack, budget)?;
    let (strings, worst) = budget.scratch(|| search(yields, &items, &slack, &above, most, budget))?;
    if strings.is_empty() || rounded.is_enough() {
        return Ok(strings);
    }

    let (widest, mut edges) = (RoundedSlacks::widened(&worst), Edges::default());
    for (head, edge) in items.iter().flat_map(|&head| forest.edges(head).iter().map(move |edge| (head, edge)))
    {
        let through = above[head as usize].as_ref().map(|above| above.plus(&slack(head, edge)));
        if strings.len() < most || through.is_some_and(|through| through <= widest) {
            edges.push(head, *edge, budget)?;
        }
    }
    drop(above);
    let near = Yields { forest: &edges.into_forest(forest.items(), budget), ..*yields };
    let exactly = || {
        let items = near.forest.below(goal);
        let exact = ExactSlacks::new(near.forest, &items, &weights, budget)?;
        let slack = |head, edge: &Edge| exact.of(head, edge);
        let above = slacks_above(near.forest, goal, &slack, budget)?;
        Ok(search(&near, &items, &slack, &above, most, budget)?.0)
    };
    match yields.weights.semiring {
        Semiring::Rational | Semiring::Tropical => budget.scratch(exactly),
        // A rounded semiring accepts weights that are too long for fractions. For those the rounded order stands.
        _ => Ok(budget.scratch(|| budget.within(Limit::Digits, u64::MAX, exactly))?.unwrap_or(strings)),
    }
}

/// For each item, the least total slack of a chain of edges from it up to the goal. This is the A* heuristic.
fn slacks_above(forest: &Forest, goal: Item, slack: Measure, budget: &Budget) -> Result<Vec<Option<Slack>>> {
    budget.hold((forest.items() * size_of::<Option<Slack>>()) as u64)?;
    let (mut above, mut queue) =
        (vec![None; forest.items()], BinaryHeap::from([Reverse((Slack::None, goal))]));
    above[goal as usize] = Some(Slack::None);
    budget.scratch(|| {
        while let Some(Reverse((so_far, item))) = queue.pop() {
            for edge in forest.edges(item).iter().filter(|edge| !edge.tails().is_empty()) {
                if above[item as usize].as_ref() != Some(&so_far) {
                    break;
                }
                let through = so_far.plus(&slack(item, edge));
                for &tail in edge.tails() {
                    if above[tail as usize].as_ref().is_none_or(|least| through < *least) {
                        through.audit(budget).and(budget.hold(48))?;
                        above[tail as usize] = Some(through.clone());
                        queue.push(Reverse((through.clone(), tail)));
                    }
                }
            }
        }
        Ok(above)
    })
}

/// The A* search. Returns up to `most` strings, best first, and the slack of the last one.
fn search(
    yields: &Yields,
    items: &[Item],
    slack: Measure,
    above: &[Option<Slack>],
    most: usize,
    budget: &Budget,
) -> Result<(Vec<Vec<Text>>, Slack)> {
    let (Some(goal), forest) = (yields.goal, yields.forest) else { return Ok((Vec::new(), Slack::None)) };
    let entry = |item: Item, own: Slack, words: Rc<[u32]>| {
        let whole = own.plus(above[item as usize].as_ref().unwrap_or(&Slack::None));
        own.audit(budget).and(whole.audit(budget))?;
        budget.allow(Limit::Nodes, words.len() as u64)?;
        budget.hold(250 + 4 * words.len() as u64).and(budget.work(40 + words.len()))?;
        let length = words.iter().filter(|&&word| word != GAP).count();
        Result::<_>::Ok(Reverse((whole, length, words, item, own)))
    };
    let (mut queue, mut known) = (BinaryHeap::new(), IndexSet::<Text, FxBuildHasher>::default());
    for &item in items {
        for edge in forest.edges(item).iter().filter(|edge| edge.tails().is_empty()) {
            let word = (yields.word)(item, edge).map(|word| known.insert_full(word).0 as u32);
            queue.push(entry(
                item,
                slack(item, edge),
                yields.spell(item, edge, [word.as_slice(), &[]]).into(),
            )?);
        }
    }
    let uses = uses(forest, items, budget)?;
    budget.hold((forest.items() * size_of::<Found>()) as u64)?;
    let mut found = vec![Found::default(); forest.items()];
    let mut queued: FxHashMap<(Item, Rc<[u32]>), Slack> = FxHashMap::default();
    let is_full = |found: &Found| found.by_gap.get(&None).is_some_and(|&count| count >= most);
    while found[goal as usize].yields.len() < most
        && let Some(Reverse((_, _, words, item, own))) = queue.pop()
    {
        let Found { yields: listed, by_gap } = &mut found[item as usize];
        let rank = by_gap.entry(words.iter().position(|&word| word == GAP)).or_default();
        if *rank >= most || listed.contains_key(&words) {
            continue;
        }
        *rank += 1;
        budget.hold(if listed.is_empty() { 300 } else { 100 })?;
        listed.insert(words.clone(), own.clone());
        // Without gaps, joining the i-th yield of one tail and the j-th of the other gives at best the
        // head's (i + j - 1)-th yield.
        let wanted = if yields.gap_side.is_some() { usize::MAX } else { most + 1 - *rank };
        for (head, edge, side) in uses.of(item).iter().filter(|(head, ..)| !is_full(&found[*head as usize])) {
            let siblings: Vec<(&[u32], &Slack)> = match edge.tails().get(1 - side) {
                Some(&sibling) => found[sibling as usize]
                    .yields
                    .iter()
                    .take(wanted)
                    .map(|(words, s)| (&**words, s))
                    .collect(),
                None => vec![(&[], &Slack::None)],
            };
            let Some(through) = (!siblings.is_empty()).then(|| own.plus(&slack(*head, edge))) else {
                continue;
            };
            for (more, theirs) in siblings {
                let spelled =
                    yields.spell(*head, edge, if *side == 0 { [&words, more] } else { [more, &words] });
                let (own, spelled) = (through.plus(theirs), Rc::<[u32]>::from(spelled));
                budget.work(40 + spelled.len())?;
                // In an ambiguous grammar, the same words come again and again.
                if queued.get(&(*head, spelled.clone())).is_none_or(|least| own < *least) {
                    queued.insert((*head, spelled.clone()), own.clone());
                    queue.push(entry(*head, own, spelled)?);
                }
            }
        }
    }
    let listed = found.swap_remove(goal as usize).yields;
    let spell = |words: &Rc<[u32]>| words.iter().map(|&word| known[word as usize].clone()).collect();
    Ok((listed.keys().map(spell).collect(), listed.last().map_or(Slack::None, |(_, slack)| slack.clone())))
}
