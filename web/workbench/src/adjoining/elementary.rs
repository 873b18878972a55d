//! The figures of a TAG: its elementary trees, the derivation tree, and the derived tree as it grows.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use stringsum::internals::figure::model::marked;
use stringsum::internals::figure::tree::{self, Drawn, NodeStyle};
use stringsum::internals::figure::{Figure, Key, side_by_side};
use stringsum::internals::model::{Adjunction, Elementary, Name, Role, Tag, Tree};
use stringsum::internals::two_level::{Instances, anchored_trees};

use super::failure::Failure;
use super::{Chosen, Query, Verdict, Walkthrough, hue};
use crate::drawing::{TreeView, drawable, drawing};
use crate::figure::morph;
use crate::models::counted;
use crate::{Drawing, Label, Links, Notice, Outcome, Pane, Reply, Source, TextStyle};

/// The most elementary trees in a model whose trees are all drawn.
const MOST_TREES_DRAWN: usize = 24;
/// The most trees that are drawn of one derivation, and of one word.
const MOST_USED_DRAWN: usize = 60;
const MOST_ANCHORED_DRAWN: usize = 10;
/// An elementary tree with more nodes than this is not drawn.
const LARGEST_DRAWN: usize = 200;

/// The instances of elementary trees in a derivation, and the distinct trees among them, in the order of their colours.
struct UsedTrees<'a> {
    instances: Instances<'a>,
    used: IndexSet<usize>,
}

impl UsedTrees<'_> {
    fn tree(&self, id: usize) -> &Elementary {
        &self.instances.tag.trees[self.instances.list[id].tree]
    }

    fn hue(&self, id: usize) -> &'static str {
        hue(self.used.get_index_of(&self.instances.list[id].tree).unwrap_or(0))
    }

    fn links(&self, id: usize) -> Links {
        let tree = self.instances.list[id].tree;
        Links::default()
            .shares(Key::Step(id))
            .is(Key::Uses(tree))
            .lights(Key::Rule(tree))
            .at(Source::Grammar, self.tree(id).place)
    }

    fn caption(&self, id: usize) -> String {
        let (name, root) = (&self.tree(id).name, self.tree(id).label(0));
        match (self.instances.list[id].site, self.tree(id).foot()) {
            (None, _) => format!("The initial tree `{name}` is the start."),
            (Some((host, _)), None) => {
                format!("`{name}` is substituted for `{root}↓` in `{}`.", self.tree(host).name)
            }
            (Some((host, _)), _) => format!(
                "`{name}` is adjoined at `{root}` in `{}`. What hung there now hangs from its foot.",
                self.tree(host).name
            ),
        }
    }

    /// Draws the derived tree of the first `count` instances. Also returns, for each of its nodes, the instance and the
    /// node of the elementary tree that it comes from.
    fn derived(&self, count: usize) -> Outcome<(Drawn, Vec<(usize, usize)>)> {
        let mut derived = self.instances.derived(count);
        derived
            .tree
            .nodes
            .iter_mut()
            .zip(&derived.sources)
            .for_each(|(node, &(id, own))| node.name = marked(self.tree(id), own));
        let TreeView { tree, mut styles, .. } = TreeView::plain(drawable(derived.tree)?);
        for (index, &(id, own)) in derived.sources.iter().enumerate() {
            if self.tree(id).roles[own] != Role::Leaf {
                let (title, branch) =
                    (format!("{}, from {}", styles[index].title, self.tree(id).name), styles[index].branch);
                styles[index] = NodeStyle {
                    role: Some(self.hue(id)),
                    links: self.links(id),
                    title,
                    branch,
                    ..NodeStyle::default()
                };
            } else if count < self.instances.list.len() {
                styles[index].links = Links::default();
            }
            tree.children(index).for_each(|child| styles[child].branch = Some(self.hue(id)));
        }
        Ok((tree::draw(&tree, &styles), derived.sources))
    }

    fn growing(&self, count: usize, is_animated: bool) -> Outcome<Drawing> {
        let (after, sources) = self.derived(count)?;
        let Some(site) = self.instances.list[count - 1].site.filter(|_| is_animated) else {
            return Ok(drawing(after.figure, String::new()));
        };
        let (before, old) = self.derived(count - 1)?;
        let old: FxHashMap<(usize, usize), usize> = old.into_iter().zip(0..).collect();
        let origins: Vec<_> = sources
            .iter()
            .map(|source| {
                old.get(source).map_or((old.get(&site).copied().unwrap_or(0), true), |&node| (node, false))
            })
            .collect();
        Ok(drawing(morph::grow(&before, after, &origins), String::new()))
    }

    fn derivation_tree(&self, taken: Option<usize>) -> Outcome<Drawing> {
        let tree = drawable(self.instances.derivation_tree(|id| Name::Plain(self.tree(id).name.clone())))?;
        let style = |id: usize| NodeStyle {
            role: Some(if taken.is_some_and(|taken| id > taken) { "later" } else { self.hue(id) }),
            branch: self.tree(id).foot().is_none().then_some("substituted"),
            tag: self.instances.address(id).map(Into::into),
            is_current: taken == Some(id),
            title: self.caption(id).replace('`', ""),
            links: self.links(id),
        };
        Ok(drawing(
            tree::draw(&tree, &(0..tree.nodes.len()).map(style).collect::<Vec<_>>()).figure,
            String::new(),
        ))
    }
}

/// One elementary tree, in a colour if it has one.
fn elementary_tree(tag: &Tag, id: usize, colour: Option<&'static str>) -> Figure {
    let own = &tag.trees[id];
    let tree = Tree::from_preorder(
        (0..own.roles.len()).map(|node| (marked(own, node), own.tree.children(node).count())).collect(),
    );
    let style = |node: usize| NodeStyle {
        role: colour.filter(|_| own.roles[node] != Role::Leaf),
        branch: colour,
        tag: match own.roles[node] {
            Role::Inner(Adjunction::Forbidden) => Some("NA".into()),
            Role::Inner(Adjunction::Obligatory) => Some("OA".into()),
            _ => None,
        },
        title: format!("{}, in {}", tree.nodes[node].name, own.name),
        links: Links::default().shares(Key::Rule(id)).lights(Key::Uses(id)).at(Source::Grammar, own.place),
        is_current: false,
    };
    tree::draw(&tree, &(0..own.roles.len()).map(style).collect::<Vec<_>>()).figure
}

/// Draws the TAG's elementary trees side by side. The `used` ones come first, in colour. Of many, only those are drawn.
fn elementary_trees(tag: &Tag, used: &IndexSet<usize>) -> Outcome<Drawing> {
    let (is_whole, all) = (tag.trees.len() <= MOST_TREES_DRAWN, counted(tag.trees.len(), "tree"));
    let others = (0..tag.trees.len()).filter(|id| is_whole && !used.contains(id));
    let drawn = used.iter().copied().chain(others).filter(|&id| tag.trees[id].roles.len() <= LARGEST_DRAWN);
    let figures: Vec<_> = (drawn.take(MOST_USED_DRAWN).map(|id| {
        let own = &tag.trees[id];
        let name = own.weight.iter().fold(Label::new(&own.name, TextStyle::Plain), |name, weight| {
            name.then(&format!(" {}", weight.number.brief()), TextStyle::Small)
        });
        (name, elementary_tree(tag, id, used.get_index_of(&id).map(hue)))
    }))
    .collect();
    let remark = match figures.len() {
        0 if is_whole => return Err(Notice::Nothing("There is no tree to draw.".into())),
        0 => {
            return Err(Notice::Nothing(format!(
                "Of the model’s {all}, those that a derivation uses are drawn here."
            )));
        }
        shown if shown < tag.trees.len() => format!("{shown} in this derivation, of {all}"),
        _ => if used.is_empty() { "" } else { "those in use are coloured" }.into(),
    };
    Ok(drawing(side_by_side::draw(figures), remark))
}

/// Draws the trees that the chosen word anchors, likeliest first, each with its posterior.
pub(super) fn anchored(query: Query, tag: &Tag, chosen: &Outcome<Chosen>) -> Outcome<Drawing> {
    let (words, chosen) = (query.words, chosen.as_ref().map_err(Clone::clone)?);
    if words.is_empty() || query.automaton.is_some() {
        return Err(Notice::Nothing("A word’s trees are shown for a string alone, if it has words.".into()));
    }
    let at = Some(query.job.request.anchor).filter(|&at| at < words.len()).unwrap_or(0);
    let trees = anchored_trees(query.program, words, at, &query.job.side_budget())?;
    let used: IndexSet<usize> =
        Instances::new(query.program, tag, &chosen.spined).list.iter().map(|each| each.tree).collect();
    let possible = trees.iter().take_while(|tree| tree.1 > 0.0).count();
    let drawn = trees[..possible].iter().filter(|tree| tag.trees[tree.0].roles.len() <= LARGEST_DRAWN);
    let figures: Vec<_> = (drawn.take(MOST_ANCHORED_DRAWN).map(|&(id, posterior)| {
        let share = if posterior < 0.001 {
            "< 0.1%".into()
        } else {
            format!("{:.1}%", 100.0 * posterior).replace(".0", "")
        };
        let name =
            Label::new(&share, TextStyle::Plain).then(&format!("  {}", tag.trees[id].name), TextStyle::Small);
        (name, elementary_tree(tag, id, used.get_index_of(&id).map(hue)))
    }))
    .collect();
    let cut = if figures.len() < possible {
        format!("; the likeliest {} are drawn", figures.len())
    } else {
        String::new()
    };
    let remark = format!(
        "“{}” anchors {}, and {possible} can be used here{cut}",
        words[at],
        counted(trees.len(), "tree")
    );
    Ok(drawing(side_by_side::draw(figures), remark))
}

pub(super) fn show(query: Query, tag: &Tag, chosen: &Outcome<Chosen>, failure: Option<Outcome<Rc<Failure>>>) {
    let (job, request) = (query.job, query.job.request);
    let trees = chosen.as_ref().map_err(Clone::clone).map(|chosen| {
        let instances = Instances::new(query.program, tag, &chosen.spined);
        (
            UsedTrees { used: instances.list.iter().map(|instance| instance.tree).collect(), instances },
            &chosen.weight,
        )
    });
    let trees = trees.as_ref().map_err(Clone::clone);
    let count = trees.as_ref().map_or(0, |(trees, _)| trees.instances.list.len() - 1);
    let taken = request.step.map(|step| step.min(count));
    job.send(Reply::Figure(
        Pane::Derived,
        trees.clone().and_then(|(trees, weight)| {
            let drawing = trees.growing(taken.unwrap_or(count) + 1, taken.is_some() && request.morph)?;
            Ok(Drawing { weight: taken.is_none().then(|| (*weight).into()), ..drawing })
        }),
    ));
    job.send(Reply::Figure(Pane::Control, trees.clone().and_then(|(trees, _)| trees.derivation_tree(taken))));
    job.send(Reply::Figure(
        Pane::Elementary,
        elementary_trees(tag, trees.as_ref().map_or(&IndexSet::new(), |(trees, _)| &trees.used)),
    ));
    job.send(Reply::Walkthrough(trees.clone().map(|(trees, _)| Walkthrough {
        count,
        taken,
        caption: taken.map(|id| trees.caption(id)).unwrap_or_default(),
        forms: Vec::new(),
    })));
    job.send(Reply::Verdict(match trees {
        Ok((trees, _)) => {
            let adjoined = (1..=count).filter(|&id| trees.tree(id).foot().is_some()).count();
            let text = format!(
                "It grows from `{}` by {} and {}.",
                trees.tree(0).name,
                counted(count - adjoined, "substitution"),
                counted(adjoined, "adjunction")
            );
            Some(Verdict { is_derived: true, text })
        }
        Err(_) => failure.and_then(Result::ok).map(|failure| failure.verdict(query)),
    }));
}
