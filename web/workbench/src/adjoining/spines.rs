//! The derived tree with its spines, and the controller's derivation or run for the chosen spine.

use std::rc::Rc;

use stringsum::internals::figure::tree::NodeStyle;
use stringsum::internals::figure::{Key, pushdown};
use stringsum::internals::model::{Form, Name, Tree};
use stringsum::internals::two_level::{Child, Derived, PartialDerivation, Rewriting, SpineDerivation};

use super::failure::Failure;
use super::{Chosen, ControlWord, Query, Verdict, forms, hue, machine};
use crate::drawing::{TreeView, drawable, drawing};
use crate::models::counted;
use crate::{Drawing, Links, Notice, Outcome, Pane, Reply, Source};

/// The most labels of a control word that are shown.
const MOST_LABELS: usize = 40;

impl Query<'_> {
    pub(super) fn label(&self, spined: &SpineDerivation, node: usize) -> &str {
        &self.program.model.markings[spined.nodes[node].rule as usize].label
    }

    pub(super) fn node_links(&self, spined: &SpineDerivation, node: usize) -> Links {
        Links::default()
            .shares(Key::Step(node))
            .at(Source::Grammar, self.program.skeleton().rule(spined.nodes[node].rule).place)
    }

    /// The control word of a spine, between backticks, and cut short if it is long.
    pub(super) fn control_word(&self, spined: &SpineDerivation, spine: usize) -> String {
        let nodes = &spined.spines[spine].nodes;
        let labels: Vec<&str> = nodes
            .iter()
            .take(12)
            .map(|&node| self.label(spined, node))
            .chain((nodes.len() > 12).then_some("…"))
            .collect();
        format!("`{}`", labels.join(" "))
    }
}

pub(super) fn show(query: Query, chosen: &Outcome<Chosen>, failure: Option<Outcome<Rc<Failure>>>) {
    let (job, budget) = (query.job, query.job.budget());
    let failure = failure.transpose().unwrap_or_default();
    let partial = failure.as_ref().and_then(|failure| failure.partial.as_ref());
    let spined = partial
        .map_or(chosen.as_ref().map(|chosen| &chosen.spined).map_err(Clone::clone), |partial| {
            Ok(&partial.spined)
        });
    let rewriting = spined.and_then(|spined| Ok((spined, Rewriting::new(query.program, spined, &budget)?)));
    let rewriting = rewriting.as_ref().map_err(Clone::clone);

    let walkthrough = chosen
        .clone()
        .and(rewriting.clone())
        .map(|(spined, rewriting)| forms::walkthrough(query, spined, rewriting));
    machine::show(
        query,
        chosen.clone().and(rewriting.clone()).map(|(spined, rewriting)| (*spined, rewriting)),
    );
    let reached = walkthrough.as_ref().ok().and_then(|walkthrough| walkthrough.1.as_ref());
    let weight = chosen.as_ref().ok().map(|chosen| &chosen.weight);
    let derived = rewriting.clone().and_then(|(spined, rewriting)| {
        let remark = if partial.is_some() { "the attempt that gets furthest" } else { "" };
        Ok(Drawing {
            remark: remark.into(),
            ..style(query, spined, rewriting.tree(), partial, reached)?.draw(weight)
        })
    });
    job.send(Reply::Figure(Pane::Derived, derived));

    let spine = rewriting.and_then(|(spined, _)| {
        let last = spined
            .spines
            .len()
            .checked_sub(1)
            .ok_or_else(|| Notice::Nothing("No rule is applied, so there is no spine.".into()))?;
        let asked = reached
            .and_then(|reached| reached.spine)
            .or(job.request.spine)
            .or(partial.and_then(|partial| partial.spine));
        Ok((*spined, asked.unwrap_or(0).min(last)))
    });
    job.send(Reply::Figure(
        Pane::Control,
        spine.clone().and_then(|(spined, spine)| control(query, spined, spine)),
    ));
    job.send(Reply::ControlWord(spine.map(|(spined, spine)| {
        let nodes = &spined.spines[spine].nodes;
        let labels = nodes
            .iter()
            .take(MOST_LABELS)
            .map(|&node| (query.label(spined, node).to_string(), query.node_links(spined, node)));
        let more = (nodes.len() > MOST_LABELS)
            .then(|| (format!("and {} more", nodes.len() - MOST_LABELS), Links::default()));
        ControlWord {
            spine,
            count: spined.spines.len(),
            hue: hue(spine).into(),
            labels: labels.chain(more).collect(),
        }
    })));
    job.send(Reply::Walkthrough(walkthrough.map(|walkthrough| walkthrough.0)));
    job.send(Reply::Verdict(match (chosen, failure) {
        (Ok(chosen), _) => Some(Verdict { is_derived: true, text: success(query, &chosen.spined) }),
        (_, failure) => failure.map(|failure| failure.verdict(query)),
    }));
}

fn success(query: Query, spined: &SpineDerivation) -> String {
    match (query.program.source.form(), spined.spines.len()) {
        (Form::Lig(_), _) => {
            "Each stack is handed down one coloured spine, and the rule at the bottom uses it up.".into()
        }
        (Form::Epda(_), _) => {
            "The run reads every word and ends with no stack left. Each colour follows one stack.".into()
        }
        (_, 0) => "The run ends where it starts.".into(),
        (_, count) => format!(
            "Down the {} spine, the rules’ labels spell {}, and the controller allows that word.{}",
            if count == 1 { "coloured" } else { "first" },
            query.control_word(spined, 0),
            if count > 1 {
                format!(" So it does for the {}.", counted(count - 1, "other spine").trim_start_matches("1 "))
            } else {
                String::new()
            }
        ),
    }
}

/// Adds the words that `partial` could not derive to its tree, as children of the unexpanded node `open`.
fn with_gap(
    query: Query,
    Derived { tree, mut sources }: Derived<(usize, Option<usize>)>,
    open: usize,
    partial: &PartialDerivation,
) -> Derived<(usize, Option<usize>)> {
    let mut nodes: Vec<(Name, usize)> = (0..tree.nodes.len())
        .map(|node| (tree.nodes[node].name.clone(), tree.children(node).count()))
        .collect();
    let left: Vec<_> =
        query.words[partial.gap.clone()].iter().map(|word| (Name::Word(word.clone()), 0)).collect();
    nodes[open].1 = left.len();
    sources.splice(open..open, vec![sources[open]; left.len()]);
    nodes.splice(open + 1..open + 1, left);
    Derived { tree: Tree::from_preorder(nodes), sources }
}

/// Colours the spines of a derived tree. Also marks where `partial` got stuck, and the nodes that the user has not yet
/// `reached`.
fn style(
    query: Query,
    spined: &SpineDerivation,
    mut derived: Derived<(usize, Option<usize>)>,
    partial: Option<&PartialDerivation>,
    reached: Option<&forms::Reached>,
) -> Outcome<TreeView> {
    let open = derived
        .sources
        .iter()
        .position(|&(node, at)| at.is_some_and(|at| spined.nodes[node].children[at] == Child::Open));
    if let Some((open, partial)) = open.zip(partial) {
        derived = with_gap(query, derived, open, partial);
    }
    let mut view = TreeView::plain(drawable(derived.tree)?);
    let (tree, is_labelled) = (&view.tree, matches!(*query.program.source.form(), Form::TwoLevel(_)));
    for (index, &(node, at)) in derived.sources.iter().enumerate() {
        let (own, style) = (&spined.nodes[node], &mut view.styles[index]);
        let is_ahead = reached.is_some_and(|reached| !reached.nodes[node]) && own.spine.is_some();
        if let Some(open) = open.filter(|&open| (open..tree.nodes[open].end).contains(&index)) {
            let spine = own.spine.filter(|_| at == query.program.distinguished(own.rule));
            (style.role, style.branch) =
                if index == open { (Some("stuck"), spine.map(hue)) } else { (None, Some("stuck")) };
            style.tag = (index == open).then(|| "no rule fits".into());
        } else if let (Some(spine), false) = (own.spine, tree.is_leaf(index)) {
            let title =
                format!("{}, on spine {}", query.program.rule_text(own.rule).replace("->", "→"), spine + 1);
            let links = query.node_links(spined, node).lights(Key::Words(tree.nodes[index].words.clone()));
            let tag = is_labelled.then(|| query.label(spined, node).to_string().into());
            let is_current = reached.is_some_and(|reached| reached.last == Some(node));
            *style = NodeStyle {
                role: Some(if is_ahead { "later" } else { hue(spine) }),
                title,
                links,
                tag,
                is_current,
                branch: style.branch,
            };
            for child in tree.children(index) {
                let (below, at) = derived.sources[child];
                let goes_on = at.is_none() && !tree.is_leaf(child) && spined.nodes[below].spine == own.spine;
                view.styles[child].branch =
                    if is_ahead { Some("later") } else { goes_on.then(|| hue(spine)) };
            }
        } else if is_ahead {
            style.role = Some("later");
        }
    }
    Ok(view)
}

/// Draws the controller's derivation tree for one spine, or its run if it is a pushdown automaton.
fn control(query: Query, spined: &SpineDerivation, spine: usize) -> Outcome<Drawing> {
    let (program, nodes) = (query.program, &spined.spines[spine].nodes);
    let (derivation, remark) = (program.control(&spined.spines[spine]), format!("for spine {}", spine + 1));
    let links = |label: usize| nodes.get(label).map(|&node| query.node_links(spined, node));
    if let Some(converted) = &program.pushdown {
        let figure = converted
            .run(&derivation)
            .and_then(|run| pushdown::run(&run, |label| links(label).unwrap_or_default()));
        return Ok(drawing(
            figure.ok_or_else(|| Notice::Nothing("This run is too long to draw.".into()))?,
            remark,
        ));
    }
    let mut view = TreeView::new(&derivation, |links, _, _| links)?;
    for (node, style) in
        view.tree.nodes.iter_mut().zip(&mut view.styles).filter(|(node, _)| node.name.word().is_some())
    {
        let label = node.words.start;
        style.role = Some(if label < nodes.len() {
            hue(spine)
        } else if label == nodes.len() {
            "stuck"
        } else {
            "later"
        });
        (style.links, node.name) =
            (links(label).unwrap_or_default(), Name::Plain(node.name.to_string().into()));
    }
    Ok(Drawing { remark, ..view.draw(None) })
}
