//! A report as text for a terminal.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::{Act, Conflict, Contents, Label, Outcome, RowName, TableReport, TableRow, Traced};
use crate::budget::grouped;
use crate::tables::Table;

/// A trace shows only this many entries from the top of the stack, and this many words of the input.
const MOST_SHOWN: usize = 12;
/// A longer entry does not widen its column, but pushes the rest of its own line along.
const WIDEST: usize = 80;

fn joined(parts: impl IntoIterator<Item = impl Display>, between: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(between)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// Writes a title and indented lines with aligned columns. The lines are made twice, so that they need not be stored.
fn section(f: &mut Formatter, title: &str, lines: impl Iterator<Item = Vec<String>> + Clone) -> fmt::Result {
    let mut widths = Vec::new();
    for line in lines.clone() {
        widths.resize(widths.len().max(line.len()), 0);
        for (width, entry) in widths.iter_mut().zip(&line).filter(|(_, entry)| entry.width() <= WIDEST) {
            *width = entry.width().max(*width);
        }
    }
    writeln!(f, "\n{title}")?;
    for line in lines {
        let mut text = String::new();
        for (entry, width) in line.iter().zip(&widths) {
            text.extend(["  ", entry]);
            text.extend(std::iter::repeat_n(' ', width.saturating_sub(entry.width())));
        }
        writeln!(f, "{}", text.trim_end())?;
    }
    Ok(())
}

impl Table {
    /// One line that says whether the grammar is in the method's class, with the numbers of states and conflicts.
    pub fn verdict(&self) -> String {
        let (conflicts, resolved) = (self.conflicts().len(), self.resolved().len());
        let answer = match (conflicts, resolved) {
            (0, 0) => "yes",
            (0, _) => "only with precedence",
            _ => "no",
        };
        let facts = [
            self.states().map(|states| counted(states, "state")),
            Some(counted(conflicts, "conflict")),
            (resolved > 0).then(|| format!("{} resolved", grouped(resolved as u64))),
        ];
        format!("{}: {answer} ({})", self.method().title(), joined(facts.iter().flatten(), ", "))
    }
}

impl Display for TableReport {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{}", self.verdict)?;
        self.contents.iter().try_for_each(|contents| contents.write(f, self.states.is_some()))?;
        self.conflict_cells.iter().try_for_each(|conflict| conflict.write(f))?;
        let unexplained = self.conflicts - self.conflict_cells.iter().filter(|cell| cell.explained).count();
        if unexplained > 0 {
            writeln!(f, "\nNot explained: {}.", counted(unexplained, "conflict"))?;
        }
        self.trace.iter().try_for_each(|trace| trace.write(f))
    }
}

impl Display for RowName {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::State(state) => state.fmt(f),
            Self::Nonterminal(head) => head.fmt(f),
        }
    }
}

impl Act {
    /// The action as a cell has it: `s4`, `r2` or `acc`, or the bare number of a rule to expand.
    fn short(&self) -> String {
        match *self {
            Self("expand", Some(number)) => number.to_string(),
            Self(verb, Some(number)) => format!("{}{number}", &verb[..1]),
            Self(verb, None) => verb[..3].into(),
        }
    }
}

impl Contents {
    fn write(&self, f: &mut Formatter, is_bottom_up: bool) -> fmt::Result {
        section(f, "Rules", self.rules.iter().map(|rule| vec![rule.number.to_string(), rule.rule.clone()]))?;
        let nullable: rustc_hash::FxHashSet<&Label> = self.nullable.iter().collect();
        let sets = self.first.iter().zip(&self.follow).map(|((head, first), (_, follow))| {
            let is_nullable = if nullable.contains(head) { "yes" } else { "no" };
            vec![head.to_string(), is_nullable.into(), joined(first, " "), joined(follow, " ")]
        });
        let heading = ["", "nullable", "FIRST", "FOLLOW"].map(String::from).to_vec();
        section(f, "Sets", [heading].into_iter().chain(sets))?;
        self.table.iter().filter(|_| is_bottom_up).try_for_each(|row| row.write_items(f))?;

        let heads = self.first.iter().map(|(head, _)| head).filter(|_| is_bottom_up);
        let columns: Vec<&Label> = self.columns.iter().chain(heads).collect();
        let places: FxHashMap<&Label, usize> = columns.iter().copied().zip(1..).collect();
        let heading: Vec<String> =
            [String::new()].into_iter().chain(columns.iter().map(ToString::to_string)).collect();
        let rows = self.table.iter().map(|row| {
            let mut line = vec![String::new(); 1 + columns.len()];
            line[0] = row.row.to_string();
            for cell in &row.cells {
                line[places[&cell.word]] = joined(cell.actions.iter().map(Act::short), "/");
            }
            row.goto.iter().for_each(|(head, target)| line[places[head]] = target.to_string());
            line
        });
        section(f, "Table", [heading].into_iter().chain(rows))?;

        let resolved = self.resolved_cells.iter().map(|cell| {
            let mut reasons: Vec<&str> = cell.overruled.iter().map(|loser| &*loser.reason).collect();
            reasons.dedup();
            let winner = cell.actions.first().map_or("error".into(), Act::to_string);
            let losers = joined(cell.overruled.iter().map(|loser| loser.action), " or ");
            vec![
                format!("state {} on {}", cell.row, cell.word),
                format!("{winner}, not {losers}"),
                reasons.join("; "),
            ]
        });
        if self.resolved_cells.is_empty() { Ok(()) } else { section(f, "Resolved by precedence", resolved) }
    }
}

impl TableRow {
    fn write_items(&self, f: &mut Formatter) -> fmt::Result {
        let lines = self.items.iter().map(|item| {
            let lookaheads =
                item.lookaheads.iter().map(|lookaheads| format!("[{}]", joined(lookaheads, " ")));
            let text = format!("{}{}", if item.kernel { "" } else { "  " }, item.item);
            [text].into_iter().chain(lookaheads).collect()
        });
        section(f, &format!("State {}", self.row), lines)
    }
}

impl Conflict {
    fn write(&self, f: &mut Formatter) -> fmt::Result {
        let mut lines = Vec::new();
        let mut add = |key: &dyn Display, text: String| lines.push(vec![key.to_string(), text]);
        for (action, causes) in self.actions.iter().zip(&self.causes) {
            for (at, cause) in causes.iter().enumerate() {
                add(if at == 0 { action } else { &"" }, cause.clone());
            }
        }
        self.overruled.iter().for_each(|loser| add(&loser.action, format!("overruled: {}", loser.reason)));
        let dotted = |before: &[Label], after: &[Label]| {
            format!("{} • {}", joined(before, " "), joined(after, " ")).trim().to_string()
        };
        match &self.example {
            Some(example) => {
                add(&"input", dotted(&example.words, std::slice::from_ref(&self.word)));
                let idle: Vec<_> =
                    self.actions.iter().filter(|action| !example.viable.contains(action)).collect();
                if !idle.is_empty() {
                    add(&"", format!("here {} cannot come after {}", self.word, joined(idle, " or ")));
                }
                if example.choices.is_none() {
                    add(&"", "precedence stops the parser from reading it this way".into());
                }
            }
            None if self.explained => add(&"input", "none, since only useless rules lead here".into()),
            None => {}
        }
        match &self.ambiguity {
            Some(found) => {
                let (before, after) = found.words.split_at(found.position);
                add(&"ambiguous", dotted(before, after));
                found.actions.iter().zip(&found.trees).for_each(|(action, tree)| add(action, tree.clone()));
            }
            None if self.is_searched => add(&"ambiguous", "no such string was found".into()),
            None => {}
        }
        let place = if matches!(self.row, RowName::State(_)) { "in state" } else { "for" };
        section(f, &format!("Conflict {place} {} on {}", self.row, self.word), lines.into_iter())
    }
}

impl Traced {
    fn write(&self, f: &mut Formatter) -> fmt::Result {
        let lines = self.steps.iter().zip(1..).map(|(step, number): (_, usize)| {
            let hidden = step.stack.len().saturating_sub(MOST_SHOWN);
            let mut stack = vec![match (hidden, step.states.first()) {
                (1.., _) => "…".into(),
                (_, Some(state)) => state.to_string(),
                (_, None) => "$".into(),
            }];
            for (at, symbol) in step.stack.iter().enumerate().skip(hidden) {
                stack.push(symbol.to_string());
                stack.extend(step.states.get(at + 1).map(u32::to_string));
            }
            let rest = &self.words[step.position..];
            let end = if rest.len() > MOST_SHOWN { "…" } else { "$" };
            let input = joined(rest.iter().take(MOST_SHOWN).map(Label::to_string).chain([end.into()]), " ");
            let mut action = step.action.map_or("stop".into(), |action| action.to_string());
            action.extend(step.rule.iter().flat_map(|rule| [": ", rule]));
            if step.action.is_some() && !step.alternatives.is_empty() {
                let others = step.alternatives.iter().filter(|&&other| Some(other) != step.action);
                action += &format!(" (or {})", joined(others, ", "));
            }
            vec![number.to_string(), stack.join(" "), input, action]
        });
        let heading = ["", "stack", "input", "action"].map(String::from).to_vec();
        section(f, "Trace", [heading].into_iter().chain(lines))?;
        match &self.outcome {
            Outcome::Accepted { tree } => writeln!(f, "Accepted: {tree}"),
            Outcome::Rejected { expected } if expected.is_empty() => {
                writeln!(f, "Rejected: nothing can come here")
            }
            Outcome::Rejected { expected } => writeln!(f, "Rejected: expected {}", joined(expected, " or ")),
            Outcome::Looping { from } => {
                writeln!(f, "Looping: the steps from {} on repeat, and read no word", from + 1)
            }
        }
    }
}
