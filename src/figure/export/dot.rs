//! Trees, automata and runs for Graphviz.

use indexmap::IndexMap;

use crate::figure::content::{Machine, StyledTree};
use crate::figure::diagram::arc_text;
use crate::figure::look::{ACCENT, WASH, tint};
use crate::figure::{Content, Run};

/// Quotes a label and cuts it short if it is long. Graphviz reads backslash escapes and HTML entities in a label, and
/// no string of more than 16 kB.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 1000;
    let mut out = String::from('"');
    for c in text.chars().take(LONGEST).chain(text.chars().nth(LONGEST).map(|_| '…')) {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '&' => out.push_str("&amp;"),
            _ if c.is_control() => out.push_str(&c.escape_default().to_string().replace('\\', "\\\\")),
            _ => out.push(c),
        }
    }
    out + "\""
}

pub(super) fn write(content: &Content) -> String {
    let direction = if matches!(content, Content::Machine(_) | Content::Steps(_) | Content::Boxes(_)) {
        "rankdir=LR"
    } else {
        "ordering=out, ranksep=0.3"
    };
    let font = "fontname=Helvetica";
    format!(
        "digraph {{\n  graph [{direction}, {font}];\n  node [{font}];\n  edge [{font}];\n{}}}\n",
        statements(content, "n")
    )
}

/// The DOT statements for a figure's content. Each node's name starts with `stem`.
fn statements(content: &Content, stem: &str) -> String {
    match content {
        Content::Tree(outline) => tree(outline, stem),
        Content::Machine(own) => machine(own, stem),
        Content::Steps(steps) => {
            let step = |(at, [word, state]): (usize, &[String; 2])| {
                let arc = at
                    .checked_sub(1)
                    .map(|from| format!("  {stem}{from} -> {stem}{at} [label={}];\n", quoted(word)));
                format!(
                    "  {stem}{at} [label={}, shape=box, style=rounded];\n{}",
                    quoted(state),
                    arc.unwrap_or_default()
                )
            };
            steps.iter().enumerate().map(step).collect()
        }
        Content::Boxes(graph) => {
            let boxes = graph.boxes.iter().enumerate().map(|(at, lines)| {
                let label: Vec<String> =
                    lines.iter().map(|line| format!("{} + \"\\l\"", quoted(line))).collect();
                format!("  {stem}{at} [label={}, shape=box, style=rounded];\n", label.join(" + "))
            });
            let arrow = |([from, to], label): &([usize; 2], String)| {
                format!("  {stem}{from} -> {stem}{to} [label={}];\n", quoted(label))
            };
            boxes.chain(graph.arrows.iter().map(arrow)).collect()
        }
        Content::SideBySide(parts) => {
            let cluster = parts.iter().enumerate().map(|(at, (name, part))| {
                let name: String = name.0.iter().map(|Run(text, _)| &**text).collect();
                let inside = statements(part, &format!("{stem}{at}_"));
                format!(
                    "  subgraph cluster_{stem}{at} {{\n  label={}; color=gray;\n{inside}  }}\n",
                    quoted(&name)
                )
            });
            cluster.collect()
        }
        Content::Shapes | Content::Chart(_) => String::new(),
    }
}

fn tree(StyledTree { tree, styles }: &StyledTree, stem: &str) -> String {
    let mut out = String::from("  node [shape=plaintext, width=0, height=0];\n");
    for (index, (node, ([role, _], tag))) in tree.nodes.iter().zip(styles).enumerate() {
        let label = tag.iter().fold(node.name.to_string(), |name, tag| format!("{name} ({tag})"));
        out += &format!("  {stem}{index} [label={}", quoted(&label));
        out.extend(node.name.word().map(|_| ", fontname=\"Helvetica-Oblique\""));
        out.extend(role.and_then(tint).map(|colour| format!(", fontcolor=\"#{}\"", colour.hex)));
        out += "];\n";
        for child in tree.children(index) {
            let colour = styles[child].0[1]
                .and_then(tint)
                .map(|colour| format!(", color=\"#{}\", penwidth=2", colour.hex));
            out += &format!("  {stem}{index} -> {stem}{child} [dir=none{}];\n", colour.unwrap_or_default());
        }
    }
    out
}

fn machine(Machine { automaton, visited, taken, .. }: &Machine, stem: &str) -> String {
    let mut out = String::from("  node [shape=ellipse, width=0.5, height=0.5];\n");
    for (state, name) in automaton.states.iter().enumerate() {
        let marked = visited[state]
            .then(|| format!(", color=\"#{}\", style=filled, fillcolor=\"#{}\"", ACCENT.hex, WASH.hex));
        out += &format!("  {stem}{state} [label={}{}];\n", quoted(name), marked.unwrap_or_default());
    }
    for (side, ends) in [("in", &automaton.initials), ("out", &automaton.finals)] {
        for (at, end) in ends.iter().enumerate() {
            let (state, outside) = (format!("{stem}{}", end.state), format!("{stem}{side}{at}"));
            let weight = end.weight.as_ref().map(|weight| weight.number.brief());
            out.extend((side == "out").then(|| format!("  {state} [peripheries=2];\n")));
            if side == "in" || weight.is_some() {
                let [from, to] = if side == "in" { [&outside, &state] } else { [&state, &outside] };
                let label = quoted(&weight.unwrap_or_default());
                out += &format!(
                    "  {outside} [label={label}, shape=plaintext, width=0, height=0];\n  {from} -> {to};\n"
                );
            }
        }
    }
    // Graphviz draws a state's loops through each other's labels, so they share one arrow.
    let mut arrows: IndexMap<_, Vec<String>> = IndexMap::new();
    for (id, (arc, &is_taken)) in automaton.arcs.iter().zip(taken).enumerate() {
        let own = if arc.from == arc.to { 0 } else { id };
        arrows.entry((arc.from, arc.to, is_taken, own)).or_default().push(quoted(&arc_text(arc)));
    }
    for ((from, to, is_taken, _), labels) in arrows {
        out += &format!("  {stem}{from} -> {stem}{to} [label={}", labels.join(" + \"\\n\" + "));
        out.extend(is_taken.then(|| format!(", color=\"#{}\", penwidth=2", ACCENT.hex)));
        out += "];\n";
    }
    out
}
