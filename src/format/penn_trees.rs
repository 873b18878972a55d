//! The trees of a treebank, one by one.

use super::draft::Draft;
use super::penn::{Event, walk};
use crate::budget::Budget;
use crate::error::{Place, Result};
use crate::model::{Name, Symbol, Tree};

/// Each tree of a treebank, with the place where it starts. An empty tree is `None`.
pub(crate) fn treebank_entries(text: &str, budget: &Budget) -> Result<Vec<(Option<Tree>, Place)>> {
    const NODE_BYTES: u64 = 2 * size_of::<crate::model::Node>() as u64;
    let (mut entries, mut closed) = (Vec::new(), Vec::new());
    walk(text, &mut Draft::new(budget), budget, &mut |event, draft| match event {
        Event::Node(head, children) => {
            closed.push((head, children.to_vec()));
            budget.hold(NODE_BYTES * children.len().max(1) as u64)
        }
        Event::End(place) => {
            entries.push((tree(std::mem::take(&mut closed), draft), place));
            budget.hold(NODE_BYTES)
        }
    })?;
    Ok(entries)
}

/// The tree whose inner nodes were closed in this order, each with its children.
fn tree(closed: Vec<(Symbol, Vec<Symbol>)>, draft: &Draft) -> Option<Tree> {
    // Each inner node's children, with the position in `closed` of those that are inner nodes too.
    let (mut children, mut orphans) = (Vec::new(), Vec::new());
    for (_, body) in &closed {
        let inner =
            |&symbol: &Symbol| (symbol, draft.name(symbol).word().is_none().then(|| orphans.pop()).flatten());
        children.push(Vec::from_iter(body.iter().rev().map(inner)));
        orphans.push(children.len() - 1);
    }
    let mut pending = vec![(closed.last()?.0, orphans.pop())];
    let mut nodes: Vec<(Name, usize)> = Vec::new();
    while let Some((symbol, inner)) = pending.pop() {
        let own = inner.map_or(&[][..], |at| &children[at]);
        nodes.push((draft.name(symbol).clone(), own.len()));
        pending.extend(own);
    }
    Some(Tree::from_preorder(nodes))
}
