//! The sequence of sentential forms in a derivation, with the stack of each nonterminal.

use stringsum::internals::model::{Form as Kind, Symbol};
use stringsum::internals::two_level::{Event, Piece, Rewriting, SpineDerivation};

use super::{Form, FormPiece, Query, Walkthrough, hue};
use crate::{Label, Links, Source, TextStyle};

const MOST_FORMS: usize = 40;
/// The most words shown at the start of a sentential form, and also the most pieces shown after them.
const MOST_PIECES: usize = 14;
const LONGEST_STACK: usize = 60;

/// How far the user has stepped through a derivation.
pub(super) struct Reached {
    /// Whether each node of the derivation has been rewritten.
    pub nodes: Vec<bool>,
    /// The node that the last step rewrote, if it rewrote one.
    pub last: Option<usize>,
    /// The spine of the last step.
    pub spine: Option<usize>,
}

fn pieces(
    query: Query,
    state: Option<&str>,
    words: &[Symbol],
    rest: &mut dyn Iterator<Item = Piece>,
) -> Vec<FormPiece> {
    let (plain, name) =
        (|label| FormPiece { label, stack: None }, |symbol| Label::of(query.program.skeleton().name(symbol)));
    let (more, first) =
        (|| plain(Label::new("…", TextStyle::Plain)), words.len().saturating_sub(MOST_PIECES));
    let mut pieces: Vec<FormPiece> = (first > 0)
        .then(more)
        .into_iter()
        .chain(words[first..].iter().map(|&word| plain(name(word))))
        .collect();
    pieces.extend(state.map(|state| plain(Label::new(state, TextStyle::Small))));
    pieces.extend(rest.take(MOST_PIECES).map(|piece| match piece {
        Piece::Word(word) => plain(name(word)),
        Piece::Symbol(symbol, spine, stack) => {
            let symbol = symbol.filter(|_| !matches!(*query.program.source.form(), Kind::Epda(_)));
            let stack = stack
                .chars()
                .take(LONGEST_STACK)
                .chain(stack.chars().nth(LONGEST_STACK).map(|_| '…'))
                .collect();
            FormPiece { label: symbol.map(name).unwrap_or_default(), stack: Some((stack, hue(spine).into())) }
        }
    }));
    pieces.extend(rest.next().map(|_| more()));
    pieces.extend(pieces.is_empty().then(|| plain(Label::new("ε", TextStyle::Empty))));
    pieces
}

/// The text and the links of the rules that a step applies.
pub(super) fn rule(query: Query, spined: &SpineDerivation, event: &Event) -> (String, Links) {
    let (upper, place) = event.control.clone().unzip();
    let lower = event.node.map(|node| query.program.rule_text(spined.nodes[node].rule));
    let links = event
        .node
        .map_or(Links::default().at(Source::Grammar, place.flatten()), |node| query.node_links(spined, node));
    (upper.into_iter().chain(lower).collect::<Vec<_>>().join(" with ").replace("->", "→"), links)
}

pub(super) fn walkthrough(
    query: Query,
    spined: &SpineDerivation,
    rewriting: &Rewriting,
) -> (Walkthrough, Option<Reached>) {
    let count = rewriting.step_count();
    let taken = query.job.request.step.map(|step| step.min(count));
    let first = taken.unwrap_or(0) / MOST_FORMS * MOST_FORMS;
    let mut reached = Reached { nodes: vec![false; spined.nodes.len()], last: None, spine: None };
    let (mut walkthrough, mut number, mut state) =
        (Walkthrough { count, taken, ..Walkthrough::default() }, 0, None);
    rewriting.visit(|step, words, rest| {
        let event = step.map(|step| step.1);
        state = rewriting.state(event).or(state);
        if let Some((spine, event)) = step.filter(|_| Some(number) <= taken) {
            event.node.into_iter().for_each(|node| reached.nodes[node] = true);
            (reached.last, reached.spine) = (event.node, Some(spine));
        }
        if number >= first {
            let (rule, links) = event.map(|event| rule(query, spined, event)).unwrap_or_default();
            if Some(number) == taken {
                walkthrough.caption = match event.map(|event| event.node) {
                    None => "The start.".into(),
                    Some(None) => format!("The controller changes the stack, by `{rule}`."),
                    Some(Some(_)) => format!(
                        "The leftmost symbol is rewritten, by `{}`.",
                        rule.replace(" with ", "` with `")
                    ),
                };
            }
            walkthrough.forms.push(Form {
                number,
                pieces: pieces(query, state.map(|state| &**state), words, rest),
                rule,
                links,
            });
        }
        number += 1;
        number < first + MOST_FORMS
    });
    (walkthrough, taken.map(|_| reached))
}
