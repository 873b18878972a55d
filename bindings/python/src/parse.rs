//! Derivations, trees and figures.

use pyo3::prelude::*;
use serde_json::json;
use stringsum::{self as library, Derivation, Error, Limits, Symbol, Tree};

use crate::failure::Outcome;

/// A tree's nodes in preorder, each as its label and its number of children. A word has [`WORD`] for that number, and a
/// node that derives nothing has no children, so there is no leaf ε.
pub type Nodes = Vec<(String, isize)>;

const WORD: isize = -1;

pub fn nodes(tree: &Tree) -> Nodes {
    let own = tree.nodes().filter(|node| !node.is_epsilon()).map(|node| {
        let children = node.children().filter(|child| !child.is_epsilon()).count();
        (node.label(), if node.word().is_some() { WORD } else { children as isize })
    });
    own.collect()
}

fn tree(nodes: Nodes) -> Result<Tree, Error> {
    Tree::from_preorder(nodes.into_iter().flat_map(|(label, children)| {
        let own = match children {
            WORD => (Some(Symbol::terminal(&label)), 0),
            _ => (Some(Symbol::nonterminal(&label)), children.unsigned_abs().max(1)),
        };
        std::iter::once(own).chain((children == 0).then_some((None, 0)))
    }))
}

#[pyfunction]
pub fn tree_text(nodes: Nodes) -> Outcome<String> {
    Ok(tree(nodes)?.to_string())
}

#[pyfunction]
pub fn draw_tree(nodes: Nodes) -> Outcome<Picture> {
    Ok(Picture(tree(nodes)?.draw(Limits::default())?))
}

/// An automaton's moves as a tree. Each state has the word that is read from it, and then the next state.
fn chain<'a>(first: &'a str, moves: impl Iterator<Item = (Option<&'a str>, &'a str)>) -> Nodes {
    let (mut nodes, mut state) = (Vec::new(), first);
    for (word, next) in moves {
        nodes.push((std::mem::replace(&mut state, next).into(), 1 + isize::from(word.is_some())));
        nodes.extend(word.map(|word| (word.into(), WORD)));
    }
    nodes.push((state.into(), 0));
    nodes
}

enum Found {
    Parse(Box<library::Parse>),
    Derivation(Derivation),
    /// A tree in a treebank's labels.
    Plain(Tree),
}

/// A derivation of any kind of model.
#[pyclass(frozen, module = "stringsum._core")]
pub struct Parse(Found, Limits);

impl Parse {
    pub fn new(parse: library::Parse, limits: Limits) -> Self {
        Self(Found::Parse(parse.into()), limits)
    }

    /// The parse of `words` in a treebank's labels, if it has a tree.
    pub fn plain(parse: library::Parse, words: &[String], limits: Limits) -> Self {
        parse
            .to_plain_tree(words)
            .map_or_else(|| Self::new(parse, limits), |tree| Self(Found::Plain(tree), limits))
    }

    pub fn of_derivation(derivation: Derivation, limits: Limits) -> Self {
        Self(Found::Derivation(derivation), limits)
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        match &self.0 {
            Found::Parse(parse) => parse.derivation.as_ref(),
            Found::Derivation(derivation) => Some(derivation),
            Found::Plain(_) => None,
        }
    }

    fn tree(&self) -> Option<Tree> {
        match &self.0 {
            Found::Parse(parse) => parse.to_tree(),
            Found::Derivation(derivation) => Some(derivation.to_tree()),
            Found::Plain(tree) => Some(tree.clone()),
        }
    }

    fn moves(&self) -> Option<Nodes> {
        let Found::Parse(parse) = &self.0 else { return None };
        if let Some(run) = parse.to_run() {
            let moves =
                run.transitions().filter_map(|each| Some((each.words().pop(), each.source_and_target()?.1)));
            return Some(chain(run.initial_state(), moves));
        }
        let path = parse.to_path()?;
        Some(chain(path.initial_state(), path.arcs().map(|arc| (arc.output(), arc.target()))))
    }
}

#[pymethods]
impl Parse {
    fn nodes(&self) -> Nodes {
        self.tree().as_ref().map(nodes).or_else(|| self.moves()).unwrap_or_default()
    }

    /// What the derivation has besides its tree, as JSON.
    fn details(&self) -> String {
        let mut details = match &self.0 {
            Found::Parse(own) => {
                let spines: Vec<_> = own.spines.iter().map(|spine| (&spine.labels, &spine.control)).collect();
                let text = own.tree.is_none().then(|| own.to_string());
                json!({
                    "text": text, "string": own.string, "path": own.path, "run": own.run,
                    "derivation_tree": own.derivation_tree, "spines": spines,
                })
            }
            _ => json!({}),
        };
        let indices = |tree: Tree| Vec::from_iter(tree.nodes().filter_map(|node| Some(node.rule()?.index())));
        details["rules"] = json!(self.derivation().map(|own| indices(own.to_tree())));
        details.to_string()
    }

    fn draw(&self) -> Outcome<Picture> {
        Ok(Picture(match &self.0 {
            Found::Parse(parse) => parse.draw(self.1),
            Found::Derivation(derivation) => derivation.to_tree().draw(self.1),
            Found::Plain(tree) => tree.draw(self.1),
        }?))
    }
}

#[pyclass(frozen, module = "stringsum._core")]
pub struct Picture(pub library::Picture);

#[pymethods]
impl Picture {
    fn formats(&self) -> Vec<&'static str> {
        self.0.formats().into_iter().map(|format| format.name()).collect()
    }

    fn export(&self, format: &str) -> Outcome<String> {
        Ok(self.0.export(format.parse()?)?)
    }
}
