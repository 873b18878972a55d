//! Treebanks: a grammar for unseen text, its trees in the treebank's labels, and their score.

mod classes;
mod grammar;
mod labels;
mod lexicon;
mod score;

pub use grammar::TreebankOptions;
pub use score::Score;

use crate::budget::{Budget, Limits};
use crate::error::{Error, Place};
use crate::format::treebank_entries;
use crate::model::{Text, Tree};

/// A list of trees, read from the brackets of the Penn Treebank.
///
/// ```
/// use stringsum::{Engine, Limits, Model, Semiring, Treebank, TreebankOptions};
///
/// let limits = Limits::default();
/// let text = "(S (NP (N owls)) (VP (V hunt))) (S (NP (N mice)) (VP (V hunt)))";
/// let grammar = Treebank::read(text, limits)?.to_grammar(&TreebankOptions::new())?;
/// let engine = Engine::new(&Model::Grammar(grammar), Semiring::Viterbi, limits)?;
///
/// let words = ["foxes", "hunt"];
/// let (_, best) = engine.derivations(&words)?.next().unwrap()?;
/// let tree = best.to_plain_tree(&words).unwrap().to_string();
/// assert_eq!(tree, "(S (NP (N foxes)) (VP (V hunt)))");
///
/// let gold = Treebank::read("(S (NP (N foxes)) (VP (V hunt)))", limits)?;
/// assert_eq!(gold.score(&Treebank::read(&tree, limits)?)?.f1(), 1.0);
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Treebank {
    /// Each tree with the place where it starts. A failed parse has no tree.
    entries: Vec<(Option<Tree>, Place)>,
    limits: Limits,
}

impl Treebank {
    /// Reads the trees of a text. As when a treebank is read as a model, function tags, indices and traces are left
    /// out. An empty tree such as `(())` stands for a failed parse. `limits` also hold for making a grammar.
    pub fn read(text: &str, limits: Limits) -> Result<Self, Error> {
        Ok(Self { entries: treebank_entries(text, &Budget::new(limits))?, limits })
    }

    /// The trees in their order, with `None` for a failed parse.
    pub fn trees(&self) -> impl ExactSizeIterator<Item = Option<crate::data::Tree>> {
        self.entries.iter().map(|(tree, _)| tree.clone().map(crate::data::Tree::new))
    }
}

fn words(tree: &Tree) -> impl Iterator<Item = &Text> {
    tree.nodes.iter().filter_map(|node| node.name.word())
}

/// The word under a node, if the node is a part-of-speech tag: one whose only child is a word.
fn tagged_word(tree: &Tree, node: usize) -> Option<&Text> {
    (tree.nodes[node].end == node + 2).then(|| tree.nodes[node + 1].name.word())?
}
