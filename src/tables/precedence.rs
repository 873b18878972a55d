//! Resolving shift/reduce conflicts by the precedence of words and rules, as yacc and Bison do.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::table::{Action, Cell};
use crate::model::{Associativity, Grammar, Rule, RuleId, Symbol, Text};

/// How precedence decided between shifting a word and reducing a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// The word binds tighter than the rule, so it is shifted.
    WordTighter,
    /// The rule binds tighter than the word, so it is reduced.
    RuleTighter,
    /// Both are on one `%left` level, so the rule is reduced.
    Left,
    /// Both are on one `%right` level, so the word is shifted.
    Right,
    /// Both are on one `%nonassoc` level, so the word is an error here.
    Nonassoc,
}

/// An action that precedence took out of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overruled {
    pub action: Action,
    /// The rule whose level was compared with that of the cell's word.
    pub rule: RuleId,
    pub resolution: Resolution,
}

impl Overruled {
    /// The reason in words, given how to write the cell's word.
    pub fn reason(&self, grammar: &Grammar, word: &str) -> String {
        let rule = grammar.rule(self.rule).position;
        let level = |directive| format!("{word} and rule {rule} are on one %{directive} level");
        match self.resolution {
            Resolution::WordTighter => format!("{word} binds tighter than rule {rule}"),
            Resolution::RuleTighter => format!("rule {rule} binds tighter than {word}"),
            Resolution::Left => level("left"),
            Resolution::Right => level("right"),
            Resolution::Nonassoc => level("nonassoc"),
        }
    }
}

/// The level of each symbol and rule that has one. A higher level binds tighter.
#[derive(Debug)]
pub(super) struct Levels {
    words: Vec<Option<(usize, Associativity)>>,
    rules: Vec<Option<usize>>,
}

impl Levels {
    /// The grammar's levels, if it declares any.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let levels = grammar.precedence.levels.iter().enumerate();
        let declared: FxHashMap<&Text, _> = levels
            .flat_map(|(level, (grouping, words))| words.iter().map(move |word| (word, (level, *grouping))))
            .collect();
        let of_word = |word: &Text| declared.get(word).copied();
        // Without a `%prec`, a rule has the level of its last word, even if that has none and an earlier word has.
        let of_rule = |rule: &Rule| {
            let last = || rule.body.iter().rev().find_map(|&symbol| grammar.name(symbol).word());
            Some(of_word(grammar.precedence.of_rule(rule.position).or_else(last)?)?.0)
        };
        (!declared.is_empty()).then(|| Self {
            words: grammar.names.iter().map(|name| of_word(name.word()?)).collect(),
            rules: grammar.rules.iter().map(of_rule).collect(),
        })
    }

    fn compare(&self, word: Symbol, rule: RuleId) -> Option<Resolution> {
        let (level, grouping) = self.words[word.index()]?;
        match (level.cmp(&self.rules[rule as usize]?), grouping) {
            (Ordering::Greater, _) => Some(Resolution::WordTighter),
            (Ordering::Less, _) => Some(Resolution::RuleTighter),
            (_, Associativity::Left) => Some(Resolution::Left),
            (_, Associativity::Right) => Some(Resolution::Right),
            (_, Associativity::Nonassoc) => Some(Resolution::Nonassoc),
            (_, Associativity::Unspecified) => None,
        }
    }

    /// Compares the shift with each reduction in turn, until it loses. Reductions are not compared with each other.
    pub fn resolve(&self, word: Symbol, cell: &mut Cell) {
        let Some(&shift @ Action::Shift(_)) = cell.actions.first() else { return };
        let (mut kept, mut lost) = (Vec::new(), None);
        for &action in &cell.actions[1..] {
            let verdict = match action {
                Action::Reduce(rule) if lost.is_none() => self.compare(word, rule).map(|how| (rule, how)),
                _ => None,
            };
            match verdict {
                None => kept.push(action),
                Some((rule, resolution)) => {
                    if !matches!(resolution, Resolution::WordTighter | Resolution::Right) {
                        lost = Some(Overruled { action: shift, rule, resolution });
                        cell.overruled.extend(lost);
                    }
                    match resolution {
                        Resolution::RuleTighter | Resolution::Left => kept.push(action),
                        _ => cell.overruled.push(Overruled { action, rule, resolution }),
                    }
                }
            }
        }
        match lost {
            None => kept.insert(0, shift),
            // The error also beats one other reduction. Several others are still in conflict with each other.
            Some(error) if error.resolution == Resolution::Nonassoc && kept.len() == 1 => {
                cell.overruled.extend(kept.drain(..).map(|action| Overruled { action, ..error }));
            }
            Some(_) => {}
        }
        cell.actions = kept;
    }
}
