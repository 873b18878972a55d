//! Draws a whole model of any kind. Rules are small trees, side by side, and automata are diagrams.

use super::tree::{self, NodeStyle};
use super::{Figure, Label, TextStyle, automaton, pushdown, side_by_side};
use crate::format::text::pattern_text;
use crate::model::{
    Adjunction, Arc, Automaton, Elementary, EmbeddedEnd, Endpoint, Epda, Form, Grammar, Indexed, Level, Lig,
    Marking, Model, Name, Pattern, Pushdown, Role, Tag, Tree, Written,
};

type Named = (Label, Figure);

pub fn draw(model: &Model) -> Figure {
    let parts = match model {
        Model::Grammar(grammar) => rules(grammar, "", &[]),
        Model::Automaton(own) => return automaton::draw_any(own, None),
        Model::Pushdown(machine) => return automaton::draw_any(&pushdown::as_automaton(machine, &[]), None),
        Model::TreeAdjoining(model) => match &*model.form {
            Form::Tag(tag) => elementary(tag),
            Form::Lig(lig) => indexed(lig),
            Form::Epda(machine) => return automaton::draw_any(&embedded(machine), None),
            Form::TwoLevel(model) => {
                let level = |level: &Level, name: &str, markings: &[Marking]| match level {
                    Level::Grammar(grammar) => rules(grammar, &format!("{name} "), markings),
                    Level::Pushdown(machine) => vec![diagram(machine, name, markings)],
                };
                [
                    level(&model.controller, "controller", &[]),
                    level(&model.controllee, "controllee", &model.markings),
                ]
                .concat()
            }
        },
    };
    Figure { description: model.to_string(), ..side_by_side::draw(parts) }
}

/// The diagram of an EPDA or a pushdown controllee, with a path marked on it. `None` if the model has no such machine,
/// or if it is too large.
#[cfg(feature = "workbench")]
pub fn machine(model: &crate::model::TreeAdjoining, path: Option<&crate::model::Path>) -> Option<Figure> {
    let plain = match &*model.form {
        Form::Epda(machine) => embedded(machine),
        Form::TwoLevel(model) => match &model.controllee {
            Level::Pushdown(machine) => pushdown::as_automaton(machine, &model.markings),
            Level::Grammar(_) => return None,
        },
        Form::Tag(_) | Form::Lig(_) => return None,
    };
    pushdown::marked(&plain, path, model.to_string())
}

fn named(name: &str, weight: &Option<Written>, tree: &Tree, style: impl Fn(usize) -> NodeStyle) -> Named {
    let name = weight.iter().fold(Label::new(name, TextStyle::Plain), |name, weight| {
        name.then(&format!(" [{}]", weight.number.brief()), TextStyle::Small)
    });
    (name, tree::draw_titled(tree, style))
}

fn flat(head: Name, body: impl Iterator<Item = Name>) -> Tree {
    let mut leaves: Vec<_> = body.map(|name| (name, 0)).collect();
    leaves.extend(leaves.is_empty().then_some((Name::Empty, 0)));
    leaves.insert(0, (head, leaves.len()));
    Tree::from_preorder(leaves)
}

/// The style of a node in a rule's tree, which marks the child at `distinguished` as continuing the spine.
fn spine(node: usize, distinguished: Option<usize>) -> NodeStyle {
    let role = (node > 0 && distinguished == Some(node - 1)).then_some("spine");
    NodeStyle { role, branch: role, ..NodeStyle::default() }
}

fn rules(grammar: &Grammar, level: &str, markings: &[Marking]) -> Vec<Named> {
    let rules = grammar.rules.iter().enumerate().map(|(id, rule)| {
        let tree = flat(
            grammar.name(rule.head).clone(),
            rule.body.iter().map(|&symbol| grammar.name(symbol).clone()),
        );
        let name = markings
            .get(id)
            .map_or_else(|| format!("{level}{}", rule.position), |marking| marking.label.to_string());
        named(&name, &rule.weight, &tree, |node| {
            spine(node, markings.get(id).and_then(|marking| marking.distinguished))
        })
    });
    rules.collect()
}

fn diagram(machine: &Pushdown, name: &str, markings: &[Marking]) -> Named {
    (
        Label::new(name, TextStyle::Plain),
        automaton::draw_any(&pushdown::as_automaton(machine, markings), None),
    )
}

/// A node's label with its mark, as in `NP↓` and `S*`.
pub fn marked(tree: &Elementary, node: usize) -> Name {
    match tree.roles[node] {
        Role::Substitution => Name::Plain(format!("{}↓", tree.label(node)).into()),
        Role::Foot => Name::Plain(format!("{}*", tree.label(node)).into()),
        _ => tree.label(node).clone(),
    }
}

fn elementary(tag: &Tag) -> Vec<Named> {
    let trees = tag.trees.iter().map(|own| {
        let tree = Tree::from_preorder(
            (0..own.roles.len()).map(|node| (marked(own, node), own.tree.children(node).count())).collect(),
        );
        let tag = |node: usize| match own.roles[node] {
            Role::Inner(Adjunction::Forbidden) => Some("NA".into()),
            Role::Inner(Adjunction::Obligatory) => Some("OA".into()),
            _ => None,
        };
        named(&own.name, &own.weight, &tree, |node| NodeStyle { tag: tag(node), ..NodeStyle::default() })
    });
    trees.collect()
}

fn indexed(lig: &Lig) -> Vec<Named> {
    let stacked =
        |name: &str, stack: &Pattern| Name::Plain(format!("{name}[{}]", pattern_text(stack)).into());
    let rules = lig.rules.iter().map(|rule| {
        let body = rule.body.iter().map(|symbol| match symbol {
            Indexed::Word(word) => Name::Word(word.clone()),
            Indexed::Symbol(name, stack) => stacked(name, stack),
        });
        let heir =
            rule.body.iter().position(|symbol| matches!(symbol, Indexed::Symbol(_, stack) if stack.has_rest));
        named(&rule.position.to_string(), &rule.weight, &flat(stacked(&rule.head, &rule.pop), body), |node| {
            spine(node, heir)
        })
    });
    rules.collect()
}

fn embedded(machine: &Epda) -> Automaton {
    let stacks = |stacks: &[Pattern]| match stacks {
        [] => "ε".into(),
        _ => stacks.iter().map(|stack| format!("({})", pattern_text(stack))).collect::<Vec<_>>().join(" "),
    };
    let arcs = machine.transitions.iter().map(|each| {
        let label = format!(
            "{}, ({}) → {}",
            each.word.as_deref().unwrap_or("ε"),
            pattern_text(&each.pop),
            stacks(&each.push)
        );
        Arc::reading([each.from, each.to], label.into(), each.weight.clone(), each.place)
    });
    let ends = |ends: &[EmbeddedEnd]| {
        ends.iter().map(|end| Endpoint { state: end.state, weight: end.weight.clone() }).collect()
    };
    let (states, initials, finals) = (machine.states.clone(), ends(&machine.initials), ends(&machine.finals));
    Automaton { states, arcs: arcs.collect(), initials, finals, ..Automaton::default() }
}
