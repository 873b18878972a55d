//! Writes a grammar as a textbook would, with the alternatives of each head on one line and few quotes.

use super::write::{can_stand_bare, symbol_texts};
use crate::model::{Grammar, Rule, RuleId};

impl Grammar {
    /// The rules grouped by head, the start symbol's first, and otherwise in the order of the text.
    pub fn rules_by_head(&self) -> Vec<Vec<RuleId>> {
        let by_head = self.by_head(0..self.rules.len() as RuleId);
        let mut groups: Vec<Vec<RuleId>> =
            self.symbols().map(|head| by_head.of(head.0).to_vec()).filter(|ids| !ids.is_empty()).collect();
        groups.sort_by_key(|ids| (self.rule(ids[0]).head != self.start, ids[0]));
        groups
    }

    /// The grammar's text, as short as still reads back to the same rules.
    pub fn to_textbook(&self) -> String {
        let groups = self.rules_by_head();
        let rules: Vec<Rule> = groups.iter().flatten().map(|&id| self.rule(id).clone()).collect();
        let full = Self { rules: rules.into(), ..self.clone() }.to_string();
        let write = |is_bare: bool| {
            let mut texts = symbol_texts(self);
            for (symbol, word) in self.terminals().filter(|(_, word)| is_bare && can_stand_bare(word)) {
                texts[symbol.index()] = word.to_string();
            }
            let alternative = |&id: &RuleId| {
                let rule = self.rule(id);
                let body: Vec<&str> = rule.body.iter().map(|symbol| &*texts[symbol.index()]).collect();
                let weight = rule.weight.as_ref().map(|weight| format!(" [{}]", weight.number));
                format!(
                    "{}{}",
                    if body.is_empty() { "ε".into() } else { body.join(" ") },
                    weight.unwrap_or_default()
                )
            };
            let line = |ids: &Vec<RuleId>| {
                let alternatives: Vec<String> = ids.iter().map(alternative).collect();
                format!("{} -> {}\n", texts[self.rule(ids[0]).head.index()], alternatives.join(" | "))
            };
            let semiring = self.semiring.map(|semiring| format!("%semiring {semiring}\n"));
            semiring.into_iter().chain(groups.iter().map(line)).collect::<String>()
        };
        let reads_back = |text: &String| {
            text.parse::<Self>().is_ok_and(|read| read.notes.is_empty() && read.to_string() == full)
        };
        [true, false].into_iter().map(write).find(reads_back).unwrap_or(full)
    }
}
