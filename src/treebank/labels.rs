//! The labels of a trained grammar, and the way back from them to the treebank's.
//!
//! A grammar is saved as text, so its names are all that says where they came from. `NP^S` is an `NP` under an `S`.
//! A name that starts with `@` is a helper, which is no node of the treebank.

use super::tagged_word;
use crate::data;
use crate::engine::Parse;
use crate::model::{Name, Tree};

/// The treebank's label for a name, or `None` for a helper.
pub(super) fn plain(name: &str) -> Option<&str> {
    let end = name.char_indices().skip(1).find(|&(_, c)| c == '^').map_or(name.len(), |(at, _)| at);
    (name.len() == 1 || !name.starts_with('@')).then(|| &name[..end])
}

/// What the label of a phrase says of its children. A tag has no marks.
pub(super) fn phrase_marks(tree: &Tree, node: usize) -> String {
    if tree.is_leaf(node) || tagged_word(tree, node).is_some() {
        return String::new();
    }
    let is_tag = |child| tagged_word(tree, child).is_some();
    let (label, first) = (tree.nodes[node].name.to_string(), tree.nodes[node + 1].name.to_string());
    let verb = if ["VBD", "VBP", "VBZ", "MD"].contains(&&*first) { "finite" } else { &first };
    let marks = [
        (tree.children(node).count() == 1, "unary"),
        (tree.children(node).all(is_tag), "base"),
        (label == "VP" && is_tag(node + 1), verb),
    ];
    marks.iter().filter(|mark| mark.0).flat_map(|mark| ["^", mark.1]).collect()
}

/// A word as a treebank spells it.
fn spelled(word: &str) -> Name {
    Name::Word(word.replace('(', "-LRB-").replace(')', "-RRB-").replace(char::is_whitespace, "_").into())
}

impl Parse {
    /// The [tree](Self::to_tree) as a treebank would have it, for a grammar from
    /// [`Treebank::to_grammar`](crate::Treebank::to_grammar).
    ///
    /// A node whose label starts with `@` gives way to its children, and other labels are cut at `^`. `words` are those
    /// that were parsed, and take the places of their classes. In a word, round brackets become `-LRB-` and `-RRB-`,
    /// and a space becomes `_`.
    pub fn to_plain_tree(&self, words: &[impl AsRef<str>]) -> Option<data::Tree> {
        let tree = self.shape()?;
        let classes = self.derivation.as_ref().map_or(&[][..], |derivation| &derivation.grammar.classes);
        let has_words = tree.nodes[0].words.len() == words.len();
        let mut kept: Vec<(Name, usize)> = Vec::new();
        // The kept nodes above the present one, each with the end of its subtree.
        let mut above: Vec<(usize, usize)> = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            while above.pop_if(|(_, end)| *end <= index).is_some() {}
            let name = match &node.name {
                Name::Word(word) if has_words && classes.iter().any(|class| class.word == *word) => {
                    spelled(words[node.words.start].as_ref())
                }
                Name::Word(word) => spelled(word),
                Name::Plain(name) => match plain(name) {
                    Some(label) => Name::Plain(label.into()),
                    None if index == 0 => node.name.clone(),
                    None => continue,
                },
                other => other.clone(),
            };
            above.last().into_iter().for_each(|&(parent, _)| kept[parent].1 += 1);
            above.push((kept.len(), node.end));
            kept.push((name, 0));
        }
        Some(data::Tree::new(Tree::from_preorder(kept)))
    }
}
