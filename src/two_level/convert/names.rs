//! Names for the symbols of a TAG, LIG or EPDA, in which a symbol is known only by its text.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::text::is_empty_word;
use crate::model::Text;

/// Gives each key a name of its own that needs no quotes.
pub(super) struct Names<K> {
    given: FxHashMap<K, Text>,
    taken: FxHashSet<Text>,
    /// For each stem, the last suffix that was tried.
    suffixes: FxHashMap<String, usize>,
}

impl<K: Eq + Hash> Names<K> {
    pub fn new() -> Self {
        Self { given: FxHashMap::default(), taken: FxHashSet::default(), suffixes: FxHashMap::default() }
    }

    /// The name of `key`, which is as near to `hint` as it can be.
    pub fn of(&mut self, key: K, hint: impl FnOnce() -> String) -> Text {
        let name = || {
            let hint = hint();
            let words: Vec<&str> =
                hint.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
            let mut stem = words.join("_");
            if !stem.starts_with(char::is_alphabetic) || is_empty_word(&stem) {
                stem.insert(0, 'N');
            }
            let suffix = self.suffixes.entry(stem.clone()).or_insert(0);
            loop {
                *suffix += 1;
                let name = Text::from(if *suffix == 1 { stem.clone() } else { format!("{stem}_{suffix}") });
                if self.taken.insert(name.clone()) {
                    return name;
                }
            }
        };
        self.given.entry(key).or_insert_with(name).clone()
    }
}
