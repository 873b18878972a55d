//! The chosen derivation beside its partner in another formalism.

use std::ops::Range;

use indexmap::IndexSet;
use stringsum::Place;
use stringsum::internals::figure::Key;
use stringsum::internals::model::{Form, Tree};
use stringsum::internals::two_level::{Instances, Partner, Program, Rewriting, SpineDerivation};

use super::{Chosen, Query, hue};
use crate::drawing::{TreeView, drawable};
use crate::{Drawing, Equivalent, Links, Notice, Outcome, Pane, Reply, Source};

/// A derived tree, with the place of the rule that made each node.
fn derived(query: Query, program: &Program, spined: &SpineDerivation) -> Outcome<(Tree, Vec<Option<Place>>)> {
    if let Form::Tag(tag) = program.source.form() {
        let instances = Instances::new(program, tag, spined);
        let derived = instances.derived(instances.list.len());
        let places = derived.sources.iter().map(|source| tag.trees[instances.list[source.0].tree].place);
        return Ok((drawable(derived.tree)?, places.collect()));
    }
    let derived = Rewriting::new(program, spined, &query.job.side_budget())?.tree();
    let places =
        derived.sources.iter().map(|source| program.skeleton().rule(spined.nodes[source.0].rule).place);
    Ok((drawable(derived.tree)?, places.collect()))
}

fn both(query: Query, chosen: &Outcome<Chosen>, wanted: Equivalent) -> Outcome<[Drawing; 2]> {
    let (program, Chosen { spined, weight }) = (query.program, chosen.as_ref().map_err(Clone::clone)?);
    let (original, to) =
        (derived(query, program, spined)?, if let Equivalent::In(to) = wanted { Some(to) } else { None });
    let converted = if to == Some(program.source.formalism()) {
        original.clone()
    } else {
        let found = Partner::new((program, spined), to, query.words, &query.job.side_budget())?;
        let found =
            found.ok_or_else(|| Notice::Nothing("This derivation is not one of the string alone.".into()))?;
        let (tree, places) = derived(query, &found.program, &found.spined)?;
        (tree, places.into_iter().map(|place| found.origin(place)).collect())
    };
    let trees = [original, converted];
    let [own, theirs] = trees.each_ref().map(|(tree, _)| {
        let inner = tree.inner_nodes().into_iter().map(|node| tree.nodes[node].words.clone());
        inner.filter(|words| !words.is_empty()).collect::<IndexSet<Range<usize>>>()
    });
    let shared: IndexSet<&Range<usize>> = own.intersection(&theirs).collect();
    Ok(trees.map(|(tree, places)| {
        let mut view = TreeView::plain(tree);
        for &node in &view.nodes {
            let (words, style) = (view.tree.nodes[node].words.clone(), &mut view.styles[node]);
            style.role = shared.get_index_of(&words).map(hue);
            let links = Links::default().at(Source::Grammar, places[node]);
            style.links = if words.is_empty() {
                links
            } else {
                links.shares(Key::Covering(words.clone())).lights(Key::Words(words))
            };
        }
        view.draw(Some(weight))
    }))
}

pub(super) fn show(query: Query, chosen: &Outcome<Chosen>) {
    let Some(wanted) = query.job.request.equivalent.filter(|&wanted| wanted != Equivalent::Normal) else {
        return;
    };
    let drawings = both(query, chosen, wanted)
        .map_or_else(|notice| [Err(notice.clone()), Err(notice)], |both| both.map(Ok));
    for (pane, drawing) in [Pane::Original, Pane::Converted].into_iter().zip(drawings) {
        query.job.send(Reply::Figure(pane, drawing));
    }
}
