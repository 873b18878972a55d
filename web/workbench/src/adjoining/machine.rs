//! A controllee that is a pushdown automaton, or an EPDA, as a machine: its diagram, and its run stack by stack.

use stringsum::internals::figure::stacks::{self, Arrow, Cell, DEEPEST, MOST_STEPS, Stack};
use stringsum::internals::figure::{Key, model};
use stringsum::internals::model::Form;
use stringsum::internals::two_level::{Piece, Rewriting, SpineDerivation};

use super::{Query, forms, hue};
use crate::drawing::drawing;
use crate::{Drawing, Label, Notice, Outcome, Pane, Reply, TextStyle};

/// The most room for a symbol with its controller's stack, in pixels.
const WIDEST: f64 = 170.0;

fn too_large(what: &str) -> Notice {
    Notice::Nothing(format!("This {what} is too large to draw."))
}

/// `derivation` is the chosen one, if the string has any.
pub(super) fn show(query: Query, derivation: Outcome<(&SpineDerivation, &Rewriting)>) {
    let (job, source) = (query.job, &query.program.source);
    if query.program.machine().is_none() {
        return;
    }
    let path = derivation.as_ref().ok().map(|(spined, _)| query.program.run_path(spined));
    let diagram = model::machine(source, path.as_ref()).ok_or_else(|| too_large("automaton"));
    job.send(Reply::Figure(Pane::Machine, diagram.map(|figure| drawing(figure, String::new()))));
    job.send(Reply::Figure(
        Pane::Run,
        derivation.and_then(|(spined, rewriting)| run(query, spined, rewriting)),
    ));
}

fn run(query: Query, spined: &SpineDerivation, rewriting: &Rewriting) -> Outcome<Drawing> {
    let (program, is_embedded) = (query.program, matches!(query.program.source.form(), Form::Epda(_)));
    if rewriting.step_count() > MOST_STEPS {
        return Err(too_large("run"));
    }
    let (mut stacks, mut state, mut transitions, mut read) = (Vec::<Stack>::new(), None, 0, 0);
    let (mut depth_before, mut rows) = (0, Vec::new());
    rewriting.visit(|step, words, rest| {
        let event = step.map(|step| step.1);
        state = rewriting.state(event).or(state);
        let word = words.get(read).and_then(|&word| program.skeleton().name(word).word());
        let arrow = event.map(|event| {
            let (title, links) = forms::rule(query, spined, event);
            if event.node.is_none() {
                return Arrow { label: Label::new("control", TextStyle::Small), role: None, title, links };
            }
            transitions += 1;
            let links = word.iter().fold(links, |links, _| links.lights(Key::word(read)));
            Arrow::reading(word.map(|word| &**word), title, links.shares(Key::arc(transitions - 1)))
        });
        read = words.len();
        let symbols = rest.filter_map(|piece| match piece {
            Piece::Symbol(Some(symbol), spine, stack) if !is_embedded => Some((
                Label::of(program.skeleton().name(symbol)).then(&format!(" [{stack}]"), TextStyle::Plain),
                spine,
            )),
            Piece::Symbol(_, spine, stack) if is_embedded => {
                Some((Label::new(&format!("({stack})"), TextStyle::Plain), spine))
            }
            Piece::Symbol(_, spine, stack) => {
                Some((Label::new(&format!("[{stack}]"), TextStyle::Plain), spine))
            }
            Piece::Word(_) => None,
        });
        let symbols: Vec<(Label, usize)> = symbols.collect();
        let texts: Vec<String> =
            symbols.iter().map(|(label, _)| label.0.iter().map(|run| &*run.0).collect()).collect();
        let (depth, name) = (symbols.len(), state.map_or(String::new(), |state| state.to_string()));
        let (hidden, pushed) = (
            stacks::hidden(depth),
            if event.is_some() { (depth + 1).saturating_sub(depth_before) } else { 0 },
        );
        let cell = |(at, (label, spine))| Cell { label, is_pushed: at < pushed, hue: Some(hue(spine)) };
        let scanned = event.and_then(|event| event.node).map_or("", |_| word.map_or("ε", |word| word));
        rows.push([
            scanned.into(),
            format!("{name}, {}", if depth == 0 { "ε".into() } else { texts.join(" ") }),
        ]);
        stacks.push(Stack {
            arrow,
            title: format!("{name}, {}", texts[..depth.min(DEEPEST)].join(" ")),
            state: name,
            cells: symbols.into_iter().enumerate().take(depth - hidden).rev().map(cell).collect(),
            hidden,
            is_current: query.job.request.step == Some(stacks.len()),
        });
        depth_before = depth;
        true
    });
    Ok(drawing(stacks::draw(stacks, WIDEST, rows), String::new()))
}
