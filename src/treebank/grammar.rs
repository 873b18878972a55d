//! A treebank's grammar for unseen text.

use indexmap::IndexMap;

use super::labels::{phrase_marks, plain};
use super::lexicon::{Lexicon, Tags};
use super::{Treebank, tagged_word};
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Place, Result, cite};
use crate::format::TREEBANK_ROOT;
use crate::model::{Builder, Grammar, Name, Node, Tree};
use crate::semiring::{Number, Real};

/// The helper that derives any row of phrases and words, for a sentence that has no other derivation.
const FRAGMENTS: &str = "@@fragments";
/// How many trees that helper counts as. It is so few that any ordinary derivation is likely to be better.
const FRAGMENTS_COUNT: f64 = 1e-9;

/// How [`Treebank::to_grammar`] generalizes from its trees.
#[derive(Clone, Debug)]
#[must_use]
pub struct TreebankOptions {
    rare: u64,
    parents: usize,
    siblings: usize,
    marks: bool,
}

impl Default for TreebankOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl TreebankOptions {
    /// The options with marks, and with 1 for each number.
    pub fn new() -> Self {
        Self { rare: 1, parents: 1, siblings: 1, marks: true }
    }

    /// Pools the words that occur at most this often into classes. With 0 the grammar has no classes.
    pub fn rare(self, rare: u64) -> Self {
        Self { rare, ..self }
    }

    /// Annotates each label with this many of its ancestors, as in `NP^S`.
    pub fn parents(self, parents: usize) -> Self {
        Self { parents, ..self }
    }

    /// Lets each child depend on this many of the siblings before it. This is the order of horizontal Markovization.
    pub fn siblings(self, siblings: usize) -> Self {
        Self { siblings, ..self }
    }

    /// Whether a phrase's label also says that it has only one child, that all its children are tags, or for a `VP`,
    /// which tag it starts with.
    pub fn marks(self, marks: bool) -> Self {
        Self { marks, ..self }
    }
}

/// The count of each right side, for each head.
struct Rules<'a> {
    counts: IndexMap<Name, IndexMap<Vec<Name>, f64>>,
    budget: &'a Budget<'a>,
}

fn named(text: impl AsRef<str>) -> Name {
    Name::Plain(text.as_ref().into())
}

impl Rules<'_> {
    fn add(&mut self, head: &Name, body: Vec<Name>, count: f64) -> Result<()> {
        let bytes: usize = body.iter().map(|name| 100 + name.to_string().len()).sum();
        self.budget.work(bytes)?;
        let own = self.counts.entry(head.clone()).or_default().entry(body).or_default();
        self.budget.hold(if *own == 0.0 { bytes as u64 } else { 0 })?;
        *own += count;
        Ok(())
    }

    /// Adds a node's children one at a time. Each helper remembers the labels of the last few.
    fn add_chain(&mut self, head: &Name, children: &[(Name, &Name)], siblings: usize) -> Result<()> {
        let mut left = head.clone();
        for (at, (child, _)) in children.iter().enumerate() {
            let rest = (at + 1 < children.len()).then(|| {
                let seen = &children[(at + 1).saturating_sub(siblings)..at + 1];
                named(format!(
                    "@{head}:{}",
                    Vec::from_iter(seen.iter().map(|each| each.1.to_string())).join(":")
                ))
            });
            self.add(&left, [child.clone()].into_iter().chain(rest.clone()).collect(), 1.0)?;
            left = rest.unwrap_or(left);
        }
        Ok(())
    }

    /// The grammar of the relative frequencies, with each head's commonest rules first.
    fn finish(&self, start: &Name) -> Result<Grammar> {
        let mut builder = Builder::new(start, Name::clone, self.budget);
        for (head, bodies) in &self.counts {
            let (total, mut bodies) = (bodies.values().sum::<f64>(), Vec::from_iter(bodies));
            bodies.sort_by(|a, b| b.1.total_cmp(a.1));
            for (body, count) in bodies {
                builder.add(head, body, Some(Number::from_real(Real::new(count / total)).into()), None)?;
            }
        }
        Ok(builder.finish(None))
    }
}

/// Each node's label with its ancestors and marks, or its terminal. `top` is above the root, unless it is the root.
fn annotated(
    tree: &Tree,
    top: &Name,
    options: &TreebankOptions,
    lexicon: &Lexicon,
    budget: &Budget,
) -> Result<Vec<Name>> {
    let mut above = Vec::from_iter((tree.nodes[0].name != *top).then_some((top, tree.nodes.len())));
    let name = |(index, node): (usize, &Node)| {
        while above.pop_if(|(_, end)| *end <= index).is_some() {}
        if let Some(word) = node.name.word() {
            return Ok(Name::Word(lexicon.terminal(word)));
        }
        let mut marks: String =
            above.iter().rev().take(options.parents).map(|(name, _)| format!("^{name}")).collect();
        if options.marks && !above.is_empty() {
            marks += &phrase_marks(tree, index);
        }
        above.push((&tree.nodes[index].name, node.end));
        budget.hold(marks.len() as u64).map(|()| named(format!("{}{marks}", node.name)))
    };
    tree.nodes.iter().enumerate().map(name).collect()
}

/// Refuses a label that could not be told from a name that the grammar makes.
fn check_labels(tree: &Tree, place: Place) -> Result<()> {
    let is_reserved = |name: &&Name| matches!(name, Name::Plain(label) if plain(label) != Some(label));
    let Some(label) = tree.nodes.iter().map(|node| &node.name).find(is_reserved) else { return Ok(()) };
    let cause =
        format!("this tree has the label {}, which would be cut or dropped", cite(&label.to_string()));
    let help = "rename it: a trained grammar has its own use for `^` in a label, and for `@` at its start";
    Err(Diagnostic::error(cause).at(place).help(help).into())
}

impl Treebank {
    /// A probabilistic grammar that is made to parse sentences which the treebank lacks.
    ///
    /// Rare words are pooled into classes by their shapes and endings, and the grammar reads any word that it lacks as
    /// its class. Labels are annotated with their ancestors, and rules are Markovized. A sentence that the rules do
    /// not cover is derived as a row of fragments, with a very small probability.
    /// [`Parse::to_plain_tree`](crate::Parse::to_plain_tree) gives a tree in the treebank's own labels.
    ///
    /// Fails if no tree has a word, or if a label has a `^` in it or starts with `@`.
    pub fn to_grammar(&self, options: &TreebankOptions) -> Result<Grammar, Error> {
        let mut trees = Vec::new();
        for (tree, place) in self.entries.iter().filter_map(|(tree, place)| Some((tree.as_ref()?, *place))) {
            check_labels(tree, place)?;
            trees.push(tree);
        }
        if trees.iter().all(|tree| tree.nodes[0].words.is_empty()) {
            return Err(Diagnostic::error("there is no tree with a word in it").into());
        }
        let root = &trees[0].nodes[0].name;
        let is_shared = trees.iter().all(|tree| tree.nodes[0].name == *root);
        let start = if is_shared { root.clone() } else { named(TREEBANK_ROOT) };
        let (budget, lexicon) = (Budget::new(self.limits), Lexicon::new(&trees, options.rare));
        let mut rules = Rules { counts: IndexMap::from([(start.clone(), IndexMap::new())]), budget: &budget };
        // The words of each annotated tag, and how often each symbol is a child.
        let mut tags: IndexMap<(Name, &Name), IndexMap<Name, f64>> = IndexMap::new();
        let mut fragments: IndexMap<Name, f64> = IndexMap::new();
        for tree in &trees {
            let names = budget.scratch(|| annotated(tree, &start, options, &lexicon, &budget))?;
            if names[0] != start {
                rules.add(&start, vec![names[0].clone()], 1.0)?;
            }
            for (node, name) in names.iter().enumerate().filter(|(_, name)| name.word().is_none()) {
                if tagged_word(tree, node).is_some() {
                    let words = tags.entry((name.clone(), &tree.nodes[node].name)).or_default();
                    *words.entry(names[node + 1].clone()).or_default() += 1.0;
                    continue;
                }
                let children = tree.children(node).map(|at| (names[at].clone(), &tree.nodes[at].name));
                let children: Vec<_> = children.collect();
                children.iter().for_each(|(child, _)| *fragments.entry(child.clone()).or_default() += 1.0);
                match children[..] {
                    [] => rules.add(name, Vec::new(), 1.0)?,
                    _ => rules.add_chain(name, &children, options.siblings)?,
                }
            }
        }
        add_words(&mut rules, tags, &lexicon.tags(&trees), options.parents > 0)?;
        fragments.shift_remove(&start);
        for (fragment, count) in &fragments {
            rules.add(&named(FRAGMENTS), vec![named(FRAGMENTS), fragment.clone()], *count)?;
            rules.add(&named(FRAGMENTS), vec![fragment.clone()], *count)?;
        }
        if !fragments.is_empty() {
            rules.add(&start, vec![named(FRAGMENTS)], FRAGMENTS_COUNT)?;
        }
        Ok(Grammar { classes: lexicon.classes.into(), ..rules.finish(&start)? })
    }
}

/// Adds the rules that derive words. With annotation, a tag such as `N^NP` has the words that it was seen with, and
/// backs off to the helper `@N`, which has all the words of the tag. As in Witten-Bell smoothing, the more different
/// words it was seen with, the more often it backs off.
fn add_words(
    rules: &mut Rules,
    annotated: IndexMap<(Name, &Name), IndexMap<Name, f64>>,
    smoothed: &Tags,
    is_annotated: bool,
) -> Result<()> {
    for ((name, tag), words) in annotated.into_iter().filter(|_| is_annotated) {
        rules.add(&name, vec![named(format!("@{tag}"))], words.len() as f64)?;
        words.into_iter().try_for_each(|(word, count)| rules.add(&name, vec![word], count))?;
    }
    for (word, tag, count) in
        smoothed.iter().flat_map(|(word, tags)| tags.iter().map(move |(tag, count)| (word, tag, count)))
    {
        let head = if is_annotated { named(format!("@{tag}")) } else { named(tag) };
        rules.add(&head, vec![Name::Word(word.clone())], *count)?;
    }
    Ok(())
}
