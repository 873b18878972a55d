//! The tree of a derivation, as a program walks it.

use std::fmt;
use std::ops::Range;

use super::{Rule, Symbol};
use crate::error::{Diagnostic, Error};
use crate::model::{self, Derivation, Grammar, Name, RuleId};

/// A tree whose leaves are words or ε. It displays in brackets, as in `(S (A a) (B ε))`.
///
/// It is stored flat, so a tree of any depth can be cloned and dropped, and [`nodes`](Self::nodes) visits it without
/// recursion.
///
/// ```
/// use stringsum::{Parser, Semiring};
///
/// let parser = Parser::new(&"S -> NP runs\nNP -> the dog".parse()?, Semiring::Real)?;
/// let (_, best) = parser.best("the dog runs")?.unwrap();
/// let tree = best.to_tree();
/// let subject = tree.root().children().next().unwrap();
/// assert_eq!((subject.label(), subject.span()), ("NP".into(), 0..2));
/// assert_eq!(subject.rule().unwrap().to_string(), "NP -> the dog");
/// assert_eq!(tree.nodes().filter_map(|node| node.word()).collect::<Vec<_>>(), ["the", "dog", "runs"]);
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    pub(crate) shape: model::Tree,
    /// For a derivation of a context-free grammar: the grammar, and for each node the rule that rewrites it.
    rules: Option<(Grammar, Vec<Option<RuleId>>)>,
}

impl Tree {
    /// A tree whose nodes have no rules.
    pub(crate) fn new(shape: model::Tree) -> Self {
        Self { shape, rules: None }
    }

    /// The tree with these nodes in preorder, each with its number of children. `None` is the leaf ε. Fails unless they
    /// make exactly one tree, in which only nonterminals have children.
    ///
    /// ```
    /// use stringsum::{Symbol, Tree};
    ///
    /// let nodes = [(Symbol::nonterminal("S"), 2), (Symbol::terminal("a"), 0), (Symbol::terminal("b"), 0)];
    /// let tree = Tree::from_preorder(nodes.map(|(symbol, children)| (Some(symbol), children)))?;
    /// assert_eq!(tree.to_string(), "(S a b)");
    /// assert!(Tree::from_preorder([(Some(Symbol::nonterminal("S")), 1)]).is_err());
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn from_preorder(nodes: impl IntoIterator<Item = (Option<Symbol>, usize)>) -> Result<Self, Error> {
        let named =
            |(symbol, children): (Option<Symbol>, _)| (symbol.map_or(Name::Empty, |own| own.name), children);
        let nodes: Vec<(Name, usize)> = nodes.into_iter().map(named).collect();
        let missing = nodes.iter().try_fold(1usize, |missing, (name, children)| {
            let is_leaf = matches!(name, Name::Word(_) | Name::Empty);
            missing.checked_sub(1)?.checked_add(*children).filter(|_| !is_leaf || *children == 0)
        });
        match missing {
            Some(0) => Ok(Self::new(model::Tree::from_preorder(nodes))),
            _ => Err(Diagnostic::error("these nodes do not make one tree whose words are leaves").into()),
        }
    }

    /// The root.
    pub fn root(&self) -> TreeNode<'_> {
        TreeNode { tree: self, index: 0 }
    }

    /// All the nodes in preorder: each before its children, and those from left to right.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = TreeNode<'_>> + DoubleEndedIterator + Clone {
        (0..self.shape.nodes.len()).map(|index| TreeNode { tree: self, index })
    }
}

/// Trees are equal if they have the same shape and labels.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.shape.fmt(f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct TreeNode<'a> {
    tree: &'a Tree,
    index: usize,
}

impl<'a> TreeNode<'a> {
    fn stored(&self) -> &'a model::Node {
        &self.tree.shape.nodes[self.index]
    }

    /// Its index in [`Tree::nodes`], from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its nonterminal, its word, or `ε`.
    pub fn label(&self) -> String {
        self.stored().name.to_string()
    }

    /// Its word, if it is a leaf other than ε.
    pub fn word(&self) -> Option<&'a str> {
        self.stored().name.word().map(|word| &**word)
    }

    /// Whether it is the leaf ε, which is the only child of a node that derives nothing.
    pub fn is_epsilon(&self) -> bool {
        self.stored().name == Name::Empty
    }

    /// The positions of the words under it, counted from 0.
    pub fn span(&self) -> Range<usize> {
        self.stored().words.clone()
    }

    /// Its children, from left to right.
    pub fn children(&self) -> impl Iterator<Item = TreeNode<'a>> + use<'a> {
        let tree = self.tree;
        tree.shape.children(self.index).map(move |index| Self { tree, index })
    }

    /// The rule that rewrites it, if it is an inner node of a context-free grammar's derivation.
    pub fn rule(&self) -> Option<Rule<'a>> {
        let (grammar, rules) = self.tree.rules.as_ref()?;
        Some(Rule::new(grammar, rules[self.index]?))
    }
}

impl fmt::Debug for TreeNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} over {:?}", self.label(), self.span())
    }
}

impl Derivation {
    /// The derivation as a tree to walk, in which each inner node has its rule.
    pub fn to_tree(&self) -> Tree {
        let (shape, mut steps) = (self.tree(), self.rules.iter().copied());
        let rules = (0..shape.nodes.len()).map(|node| if shape.is_leaf(node) { None } else { steps.next() });
        Tree { rules: Some((self.grammar.clone(), rules.collect())), shape }
    }
}
