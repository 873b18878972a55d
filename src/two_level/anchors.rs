//! Which elementary trees a word of a string belongs to.

use rustc_hash::FxHashSet;

use super::{CompiledModel, Program, TwoLevelParsing};
use crate::budget::Budget;
use crate::error::Result;
use crate::intersect::Input;
use crate::model::{Form, Name, Tag, Text, TreeAdjoining};

/// Each tree of a TAG that has the word at `position`, with the probability that this occurrence of the word comes from
/// it, likeliest first.
///
/// That occurrence is replaced by a new word, and each tree gets a copy that has the new word. The copy's expected
/// count is then the probability.
pub fn anchored_trees(
    program: &Program,
    words: &[Text],
    position: usize,
    budget: &Budget,
) -> Result<Vec<(usize, f64)>> {
    let Form::Tag(tag) = &*program.source.form else { return Ok(Vec::new()) };
    // No word of a model has a line break at its start.
    let (word, marked) = (&words[position], Text::from(format!("\n{}", words[position])));
    let present: FxHashSet<&Text> = words.iter().collect();
    let (mut trees, mut origins, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for (id, tree) in tag.trees.iter().enumerate() {
        let leaves =
            || tree.tree.nodes.iter().enumerate().filter_map(|(at, node)| Some((at, node.name.word()?)));
        found.extend(leaves().any(|leaf| leaf.1 == word).then_some((id, 0.0)));
        if leaves().all(|leaf| present.contains(leaf.1)) {
            trees.push(tree.clone());
            origins.push(None);
            for (at, _) in leaves().filter(|leaf| leaf.1 == word) {
                let mut copy = tree.clone();
                copy.tree.nodes[at].name = Name::Word(marked.clone());
                trees.push(copy);
                origins.push(Some(found.len() - 1));
            }
        }
    }
    let form = Form::Tag(Tag { start: tag.start.clone(), trees }).into();
    let own = Program::new(
        &TreeAdjoining { form, ..program.source.clone() },
        program.index.weights.semiring,
        budget,
    )?;
    let (model, mut words) = (std::sync::Arc::new(CompiledModel::new(own)), words.to_vec());
    words[position] = marked;
    let counts = TwoLevelParsing::new(&model, Input::string(&model.program.index, &words))
        .expectations(budget)?
        .counts;
    for (rule, origin) in model.program.own_rules().iter().zip(origins) {
        if let (Some(origin), Some(count)) = (origin, counts.get(&rule.labels[0])) {
            found[origin].1 += count.to_f64();
        }
    }
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(found)
}
