//! The words of a trained grammar: which are pooled, and which tags each may have.

use std::collections::BTreeMap;

use super::{classes, tagged_word, words};
use crate::model::{Text, Tree, WordClass};

/// A word that is seen at most this often may also have the tags of its class.
const UNCERTAIN: u64 = 10;
/// How many sightings the tags of its class are worth to such a word.
const BORROWED: f64 = 0.5;
/// A tag with less than this share of a class is not lent.
const LEAST_SHARE: f64 = 0.02;

/// For each word, how often it has each tag.
pub(super) type Tags = BTreeMap<Text, BTreeMap<String, f64>>;

pub(super) struct Lexicon<'a> {
    frequencies: BTreeMap<&'a Text, u64>,
    rare: u64,
    pub classes: Vec<WordClass>,
}

impl<'a> Lexicon<'a> {
    /// Pools the words that `trees` have at most `rare` times.
    pub fn new(trees: &[&'a Tree], rare: u64) -> Self {
        let mut frequencies = BTreeMap::new();
        trees.iter().flat_map(|tree| words(tree)).for_each(|word| *frequencies.entry(word).or_default() += 1);
        let pooled = frequencies.iter().filter(|(_, count)| **count <= rare).map(|(word, _)| &***word);
        let classes = if rare == 0 { Vec::new() } else { classes::choose(pooled.collect()) };
        Self { frequencies, rare, classes }
    }

    /// The terminal that a word of the treebank is counted as.
    pub fn terminal(&self, word: &Text) -> Text {
        let class = (self.frequencies[word] <= self.rare).then(|| WordClass::of(&self.classes, word));
        class.flatten().map_or(word, |class| &class.word).clone()
    }

    /// The smoothed counts of each terminal's tags.
    pub fn tags(&self, trees: &[&Tree]) -> Tags {
        let mut tags = Tags::new();
        for (tree, node) in trees.iter().flat_map(|tree| (0..tree.nodes.len()).map(move |node| (tree, node)))
        {
            if let Some(word) = tagged_word(tree, node) {
                let own = tags.entry(self.terminal(word)).or_default();
                *own.entry(tree.nodes[node].name.to_string()).or_default() += 1.0;
            }
        }
        let Some(last) = self.classes.last() else { return tags };
        // Few words, or none, are left for the last class. It borrows from the classes, or else from all words.
        let pooled: Vec<_> = self.classes.iter().filter_map(|class| tags.get(&class.word)).collect();
        let mut all = BTreeMap::new();
        let lenders = if pooled.is_empty() { tags.values().collect() } else { pooled };
        lenders.into_iter().flatten().for_each(|(tag, count)| *all.entry(tag.clone()).or_default() += count);
        lend(&all, tags.entry(last.word.clone()).or_default());

        for (&word, _) in
            self.frequencies.iter().filter(|(_, count)| self.rare < **count && **count <= UNCERTAIN)
        {
            let lender = WordClass::of(&self.classes, word).and_then(|class| tags.get(&class.word)).cloned();
            lend(&lender.unwrap_or_default(), tags.entry(word.clone()).or_default());
        }
        tags
    }
}

fn lend(from: &BTreeMap<String, f64>, to: &mut BTreeMap<String, f64>) {
    let (total, most) = (from.values().sum::<f64>(), from.values().copied().fold(0.0, f64::max));
    for (tag, count) in from.iter().filter(|(_, count)| **count >= most.min(LEAST_SHARE * total)) {
        *to.entry(tag.clone()).or_default() += BORROWED * count / total;
    }
}
