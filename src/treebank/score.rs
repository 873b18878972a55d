//! Labelled precision and recall of parses, against gold trees.

use rustc_hash::FxHashMap;

use super::{Treebank, tagged_word, words};
use crate::error::{Diagnostic, Error, Place, cite};
use crate::format::TREEBANK_WRAPPERS;
use crate::model::{Name, Node, Text, Tree};

/// How well some parses agree with the gold trees of the same sentences.
///
/// A *bracket* is a node's label with the words that it covers. Punctuation counts as words. The root and the
/// part-of-speech tags are not brackets.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The number of sentences that are scored, including those whose parse failed.
    pub sentences: usize,
    /// The number of failed parses. Their gold brackets all count as missed.
    pub failed: usize,
    /// The number of parses that have just the brackets of their gold trees.
    pub exact: usize,
    /// The number of brackets in the gold trees.
    pub gold_brackets: usize,
    /// The number of brackets in the parses.
    pub parsed_brackets: usize,
    /// The number of brackets that are in both.
    pub matched_brackets: usize,
    /// A warning for each sentence that is not scored, because its gold tree is empty or has other words. The places
    /// are in the text of the parses.
    pub skipped: Vec<Diagnostic>,
}

impl Score {
    /// `part / whole`. Of no brackets, none is wrong, unless the other side has some.
    fn share(&self, part: usize, whole: usize) -> f64 {
        let is_flawless = self.sentences > 0 && self.exact == self.sentences;
        if whole > 0 { part as f64 / whole as f64 } else { f64::from(u8::from(is_flawless)) }
    }

    /// The share of the parses' brackets that are right, from 0 to 1.
    pub fn precision(&self) -> f64 {
        self.share(self.matched_brackets, self.parsed_brackets)
    }

    /// The share of the gold brackets that are found, from 0 to 1.
    pub fn recall(&self) -> f64 {
        self.share(self.matched_brackets, self.gold_brackets)
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(&self) -> f64 {
        self.share(2 * self.matched_brackets, self.parsed_brackets + self.gold_brackets)
    }

    fn add(&mut self, gold: &Tree, parse: Option<&Tree>) {
        self.sentences += 1;
        let Some(parse) = parse else {
            self.failed += 1;
            self.gold_brackets += brackets(gold, false).count();
            return;
        };
        // If only one of the two is wrapped in a node such as `ROOT`, the other's top node is a bracket.
        let has_top = |own, other| !is_wrapped(own) && is_wrapped(other);
        let (mut unmatched, mut wanted, mut found, mut matched) = (FxHashMap::default(), 0, 0, 0);
        for node in brackets(gold, has_top(gold, parse)) {
            *unmatched.entry((&node.name, &node.words)).or_insert(0) += 1;
            wanted += 1;
        }
        for node in brackets(parse, has_top(parse, gold)) {
            found += 1;
            if let Some(left @ 1..) = unmatched.get_mut(&(&node.name, &node.words)) {
                *left -= 1;
                matched += 1;
            }
        }
        self.exact += usize::from(matched == wanted && matched == found);
        self.gold_brackets += wanted;
        self.parsed_brackets += found;
        self.matched_brackets += matched;
    }
}

fn is_wrapped(tree: &Tree) -> bool {
    matches!(&tree.nodes[0].name, Name::Plain(label) if TREEBANK_WRAPPERS.contains(&&**label))
}

fn brackets(tree: &Tree, has_top: bool) -> impl Iterator<Item = &Node> {
    let is_bracket = |&node: &usize| !tree.is_leaf(node) && tagged_word(tree, node).is_none();
    (usize::from(!has_top)..tree.nodes.len()).filter(is_bracket).map(|node| &tree.nodes[node])
}

/// Says where the words of a parse first differ from those of its gold tree, if they do.
fn difference(gold: &Tree, parse: &Tree, gold_place: Place) -> Option<String> {
    let same = words(gold).zip(words(parse)).take_while(|(a, b)| a == b).count();
    let [wanted, found] = [gold, parse].map(|tree| words(tree).nth(same));
    let shown = |word: Option<&Text>| word.map_or("missing".into(), |word| cite(word));
    (wanted != found).then(|| {
        let (number, line) = (same + 1, gold_place.line);
        format!(
            "its word {number} is {} here, and {} in the gold tree on line {line}",
            shown(found),
            shown(wanted)
        )
    })
}

impl Treebank {
    /// Scores `parses` against these gold trees, pair by pair. Fails if their numbers differ.
    pub fn score(&self, parses: &Treebank) -> Result<Score, Error> {
        let (wanted, found) = (self.entries.len(), parses.entries.len());
        if wanted != found {
            let cause = format!("the number of parses is {found}, and the number of gold trees is {wanted}");
            let help = "give one tree for each sentence, and `(())` where the parser failed";
            return Err(Diagnostic::error(cause).help(help).into());
        }
        let mut score = Score::default();
        for (((gold, gold_place), (parse, place)), number) in
            self.entries.iter().zip(&parses.entries).zip(1..)
        {
            let cause = match (gold, parse) {
                (None, _) => Some(format!("its gold tree, on line {}, is empty", gold_place.line)),
                (Some(gold), Some(parse)) => difference(gold, parse, *gold_place),
                (Some(_), None) => None,
            };
            if let Some(cause) = cause {
                score
                    .skipped
                    .push(Diagnostic::warning(format!("sentence {number} is skipped: {cause}")).at(*place));
            } else if let Some(gold) = gold {
                score.add(gold, parse.as_ref());
            }
        }
        Ok(score)
    }
}
