//! What a figure shows, apart from its geometry: enough to write it for a tool with a layout of its own.

use std::borrow::Cow;

use super::chart::Cells;
use super::{Label, Point};
use crate::model::{Automaton, Text, Tree};

#[derive(Clone, Debug, Default)]
pub enum Content {
    /// A figure that is only shapes, with no structure behind them.
    #[default]
    Shapes,
    Tree(StyledTree),
    Machine(Box<Machine>),
    /// The steps of a path or run. Each is the label that is read and the state that is reached, with its stack if it
    /// has one.
    Steps(Vec<[String; 2]>),
    Chart(Table),
    #[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "only the page draws item automata"))]
    Boxes(BoxGraph),
    /// The contents of several figures that stand side by side, each with its name.
    SideBySide(Vec<(Label, Content)>),
}

impl Content {
    pub fn is_laid_out(&self) -> bool {
        match self {
            Self::Machine(machine) => machine.centres.len() == machine.automaton.states.len(),
            Self::SideBySide(parts) => parts.iter().all(|part| part.1.is_laid_out()),
            _ => true,
        }
    }

    /// The numbers of states and arcs of the largest automaton in the figure.
    pub fn largest_machine(&self) -> [usize; 2] {
        match self {
            Self::Machine(machine) => [machine.automaton.states.len(), machine.automaton.arcs.len()],
            Self::SideBySide(parts) => parts
                .iter()
                .map(|part| part.1.largest_machine())
                .max_by_key(|size| size[0] + size[1])
                .unwrap_or_default(),
            _ => [0, 0],
        }
    }
}

#[derive(Clone, Debug)]
pub struct BoxGraph {
    /// The lines of each box.
    pub boxes: Vec<Vec<String>>,
    pub arrows: Vec<([usize; 2], String)>,
}

#[derive(Clone, Debug)]
pub struct StyledTree {
    pub tree: Tree,
    /// The roles and the tag of each node, in preorder.
    pub styles: Vec<NodeRoles>,
}

/// A node's role and that of the branch above it, and its tag.
type NodeRoles = ([Option<&'static str>; 2], Option<Cow<'static, str>>);

#[derive(Clone, Debug)]
pub struct Machine {
    pub automaton: Automaton,
    /// The centre of each state. Empty if the automaton is too large to lay out.
    pub centres: Vec<Point>,
    /// Each arc's curve and the centre of its label. Empty if the automaton is too large to lay out.
    pub routes: Vec<(Vec<Point>, Point)>,
    /// Whether each state is on the marked path.
    pub visited: Vec<bool>,
    /// Whether each arc is on the marked path.
    pub taken: Vec<bool>,
}

/// A chart's cells, whose spans are positions in the whole string. `words` is the part that starts at position `first`.
#[derive(Clone, Debug)]
pub struct Table {
    pub words: Vec<Text>,
    pub first: usize,
    pub cells: Cells,
}
