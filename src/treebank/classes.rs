//! Chooses the classes of unknown words, from the shapes and endings that rare words often have.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::model::{WordClass, shape_of};

const LONGEST_ENDING: usize = 3;
/// The fewest rare words that earn a class with an ending, and a class without one.
const FEWEST_WITH_ENDING: usize = 20;
const FEWEST_WITH_SHAPE: usize = 5;

/// The last `length` characters of a word, if it has them and they are letters but not capitals.
fn ending(word: &str, length: usize) -> Option<&str> {
    let starts = word.char_indices().rev().take_while(|(_, c)| c.is_alphabetic() && !c.is_uppercase());
    [word.len()].into_iter().chain(starts.map(|(at, _)| at)).nth(length).map(|start| &word[start..])
}

fn class(shape: u8, ending: &str) -> WordClass {
    let class = WordClass { word: "".into(), shape, ending: ending.into() };
    let tests: String = class.tests().map(|test| format!("-{test}")).collect();
    let colon = if ending.is_empty() { "" } else { ":" };
    WordClass { word: format!("<unk{tests}{colon}{ending}>").into(), ..class }
}

/// The classes for these rare words, from the narrowest to one that takes any word.
pub(super) fn choose(mut rare: Vec<&str>) -> Vec<WordClass> {
    let mut classes = Vec::new();
    for length in (0..=LONGEST_ENDING).rev() {
        let mut groups: BTreeMap<_, Vec<&str>> = BTreeMap::new();
        for word in std::mem::take(&mut rare) {
            groups.entry((shape_of(word), ending(word, length))).or_default().push(word);
        }
        for (key, words) in groups {
            match key {
                (0, Some("")) => {}
                (shape, Some("")) if words.len() >= FEWEST_WITH_SHAPE => classes.push(class(shape, "")),
                (shape, Some(ending)) if words.len() >= FEWEST_WITH_ENDING => {
                    classes.push(class(shape, ending))
                }
                _ => rare.extend(words),
            }
        }
    }
    classes.sort_by_key(|class| Reverse(class.shape.count_ones()));
    classes.push(class(0, ""));
    classes
}
