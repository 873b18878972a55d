//! Making a report from a table, within a budget.

use rustc_hash::FxHashSet;

use super::{
    Act, Conflict, Contents, Input, Label, Loser, NumberedRule, Outcome, RowCell, RowItem, RowName,
    Spellings, Step, TableReport, TableRow, Traced, TwoTrees,
};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::model::{Name, RuleId, Symbol, Text};
use crate::tables::explain::USUAL_EFFORT;
use crate::tables::items::{Cause, DottedRule};
use crate::tables::sets::Lookahead;
use crate::tables::table::{Action, CellId, Row, Table};
use crate::tables::trace::Ending;

/// A brief report lists only this many conflicts, and any report explains only this many.
const MOST_EXPLAINED: usize = 50;
/// The steps after which no further ambiguity is looked for, and those after which no further input is.
const TOTAL_EFFORT: [u64; 2] = [20 * USUAL_EFFORT, 30 * USUAL_EFFORT];
/// An automaton with more states is listed by its kernels alone.
const MOST_STATES_WITH_CLOSURES: usize = 200;

struct Reporter<'a> {
    table: &'a Table,
    labels: Vec<Label>,
    end: Label,
    /// The head of the added rule.
    root: String,
    budget: &'a Budget<'a>,
}

fn label(name: &str, is_quoted: bool) -> Label {
    let is_odd = name.contains(|c: char| c.is_whitespace() || c.is_control());
    let is_quoted = is_quoted || is_odd || matches!(name, "" | "$" | "ε" | "•" | "->");
    Label(
        Spellings {
            plain: Some(name.into()),
            shown: if is_quoted { format!("{name:?}") } else { name.into() },
        }
        .into(),
    )
}

/// An explanation that passes a limit is left out, since the table is worth having without it.
fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit { .. }) => Ok(None),
        result => result.map(Some),
    }
}

impl TableReport {
    /// The report on `table`, with the trace of a string under some choices if there is one.
    pub(crate) fn new(
        table: &Table,
        is_brief: bool,
        string: Option<(&[Text], &[usize])>,
        budget: &Budget,
    ) -> Result<Self> {
        let reporter = Reporter::new(table, budget);
        let listed = table.conflicts().iter().take(if is_brief { MOST_EXPLAINED } else { usize::MAX });
        let mut report = Self {
            verdict: table.verdict(),
            method: table.method(),
            member: table.conflicts().is_empty(),
            states: table.states(),
            conflicts: table.conflicts().len(),
            resolved: table.resolved().len(),
            contents: (!is_brief).then(|| reporter.contents()).transpose()?,
            conflict_cells: listed.map(|&id| reporter.conflict(id)).collect::<Result<_>>()?,
            trace: string.map(|(words, choices)| reporter.trace(words, choices)).transpose()?,
        };
        let before = budget.steps();
        for (conflict, &id) in report.conflict_cells.iter_mut().zip(table.conflicts()).take(MOST_EXPLAINED) {
            let [may_search, may_explain] = TOTAL_EFFORT.map(|most| budget.steps() - before < most);
            if !may_explain || optional(reporter.explain(id, conflict, may_search))?.is_none() {
                break;
            }
        }
        Ok(report)
    }
}

impl<'a> Reporter<'a> {
    fn new(table: &'a Table, budget: &'a Budget) -> Self {
        let grammar = table.grammar();
        let heads: FxHashSet<String> =
            grammar.nonterminals().map(|head| grammar.name(head).to_string()).collect();
        let of_name =
            |name: &Name| label(&name.to_string(), name.word().is_some_and(|word| heads.contains(&**word)));
        let mut root = format!("{}'", grammar.name(grammar.start));
        while heads.contains(&root) {
            root.push('\'');
        }
        let end = Label(Spellings { plain: None, shown: "$".into() }.into());
        Self { table, labels: grammar.names.iter().map(of_name).collect(), end, root, budget }
    }

    /// Counts a part of the report, with the time and the copies that it takes to print.
    fn charge(&self, bytes: usize) -> Result<()> {
        self.budget.hold(2 * bytes as u64).and(self.budget.work(4 * bytes))
    }

    fn label(&self, lookahead: Lookahead) -> Label {
        lookahead.map_or(&self.end, |symbol| &self.labels[symbol.index()]).clone()
    }

    fn labels(&self, symbols: impl IntoIterator<Item = impl Into<Lookahead>>) -> Result<Vec<Label>> {
        let labels: Vec<Label> = symbols.into_iter().map(|symbol| self.label(symbol.into())).collect();
        self.charge(labels.iter().map(|label| 8 + label.0.shown.len()).sum()).map(|()| labels)
    }

    fn act(&self, action: Action) -> Act {
        let number = |id: RuleId| Some(self.table.grammar().rule(id).position);
        match action {
            Action::Shift(state) => Act("shift", Some(state)),
            Action::Reduce(id) => Act("reduce", number(id)),
            Action::Expand(id) => Act("expand", number(id)),
            Action::Accept => Act("accept", None),
            Action::Match => Act("match", None),
        }
    }

    fn acts(&self, actions: &[Action]) -> Result<Vec<Act>> {
        self.charge(40 + 20 * actions.len())?;
        Ok(actions.iter().map(|&action| self.act(action)).collect())
    }

    fn rule(&self, rule: Option<RuleId>, dot: Option<usize>) -> Result<String> {
        let (grammar, shown) =
            (self.table.grammar(), |symbol: &Symbol| &*self.labels[symbol.index()].0.shown);
        let (head, mut body) = match rule.map(|id| grammar.rule(id)) {
            Some(rule) => (shown(&rule.head), rule.body.iter().map(shown).collect()),
            None => (&*self.root, vec![shown(&grammar.start)]),
        };
        match dot {
            Some(dot) => body.insert(dot, "•"),
            None => body.extend(body.is_empty().then_some("ε")),
        }
        let text = format!("{head} -> {}", body.join(" "));
        self.charge(40 + text.len()).map(|()| text)
    }

    fn item(&self, DottedRule { rule, dot }: DottedRule) -> Result<String> {
        self.rule(rule, Some(dot))
    }

    fn row_name(&self, row: Row) -> RowName {
        match row {
            Row::State(state) => RowName::State(state),
            Row::Nonterminal(head) => RowName::Nonterminal(self.label(Some(head))),
        }
    }

    fn contents(&self) -> Result<Contents> {
        let (table, sets) = (self.table, &self.table.sets);
        let (heads, rows) = (sets.nonterminals().iter().copied(), table.rows());
        // The text has a place for every cell, even an empty one.
        let width: usize = self.labels.iter().map(|label| 2 + label.0.shown.len()).sum();
        self.budget.work(rows.len().saturating_mul(width).saturating_mul(4))?;
        let numbered = |(id, rule): (RuleId, &crate::model::Rule)| {
            Ok(NumberedRule { number: rule.position, rule: self.rule(Some(id), None)? })
        };
        let first = |head| Ok((self.label(Some(head)), self.labels(sets.first(head))?));
        let follow = |head| Ok((self.label(Some(head)), self.labels(sets.follow(head))?));
        Ok(Contents {
            rules: table.grammar().numbered_rules().map(numbered).collect::<Result<_>>()?,
            nullable: self.labels(heads.clone().filter(|&head| sets.is_nullable(head)))?,
            first: heads.clone().map(first).collect::<Result<_>>()?,
            follow: heads.map(follow).collect::<Result<_>>()?,
            columns: self.labels(sets.lookaheads())?,
            table: rows.into_iter().map(|row| self.row(row)).collect::<Result<_>>()?,
            resolved_cells: table.resolved().iter().map(|&id| self.conflict(id)).collect::<Result<_>>()?,
        })
    }

    fn row(&self, row: Row) -> Result<TableRow> {
        let table = self.table;
        let mut own =
            TableRow { row: self.row_name(row), items: Vec::new(), cells: Vec::new(), goto: Vec::new() };
        for lookahead in table.filled(row) {
            self.budget.work(table.cell_cost(row))?;
            let actions = self.acts(&table.cell(CellId { row, lookahead }).actions)?;
            own.cells.extend((!actions.is_empty()).then(|| RowCell { word: self.label(lookahead), actions }));
        }
        if let Row::State(state) = row {
            for item in table.items(state, table.states() <= Some(MOST_STATES_WITH_CLOSURES)) {
                let lookaheads = item.lookaheads.map(|lookaheads| self.labels(lookaheads)).transpose()?;
                own.items.push(RowItem { item: self.item(item.item)?, kernel: item.is_kernel, lookaheads });
            }
            let gotos =
                table.transitions(state).into_iter().filter(|&(symbol, _)| !table.sets.is_word(symbol));
            own.goto.extend(gotos.map(|(symbol, target)| (self.label(Some(symbol)), target)));
            self.charge(100 + 20 * own.goto.len())?;
        }
        Ok(own)
    }

    fn conflict(&self, id: CellId) -> Result<Conflict> {
        self.charge(size_of::<Conflict>()).and(self.budget.work(self.table.cell_cost(id.row)))?;
        let (cell, word, grammar) = (self.table.cell(id), self.label(id.lookahead), self.table.grammar());
        let cause = |&action: &Action| match (self.table.cause(id, action), action) {
            (Cause::Items(items), _) => items.into_iter().map(|item| self.item(item)).collect(),
            (Cause::First { .. }, Action::Expand(rule)) => {
                Ok(vec![format!("{}, which can begin with {word}", self.rule(Some(rule), None)?)])
            }
            (Cause::Follow, Action::Expand(rule)) => {
                let (text, head) = (self.rule(Some(rule), None)?, self.label(Some(grammar.rule(rule).head)));
                Ok(vec![format!("{text}, which is nullable, and {word} can follow {head}")])
            }
            _ => Ok(Vec::new()),
        };
        let losers = cell.overruled.iter();
        Ok(Conflict {
            row: self.row_name(id.row),
            actions: self.acts(&cell.actions)?,
            causes: cell.actions.iter().map(cause).collect::<Result<_>>()?,
            overruled: losers
                .map(|loser| Loser {
                    action: self.act(loser.action),
                    reason: loser.reason(grammar, &word.0.shown),
                })
                .collect(),
            word,
            explained: false,
            example: None,
            ambiguity: None,
            is_searched: false,
        })
    }

    fn explain(&self, id: CellId, conflict: &mut Conflict, may_search: bool) -> Result<()> {
        if let Some(found) = self.table.example(id, self.budget)? {
            let (words, stack) = (self.labels(found.words)?, self.labels(found.stack)?);
            conflict.example =
                Some(Input { words, stack, viable: self.acts(&found.viable)?, choices: found.choices });
        }
        conflict.explained = true;
        if may_search && conflict.example.is_some() {
            if let Some(found) = self.table.ambiguity(id, USUAL_EFFORT, self.budget)? {
                conflict.ambiguity = Some(TwoTrees {
                    words: self.labels(found.words)?,
                    position: found.position,
                    actions: found.actions.map(|action| self.act(action)),
                    trees: found.derivations.map(|derivation| derivation.to_string()),
                    choices: found.choices,
                });
            }
            conflict.is_searched = true;
        }
        Ok(())
    }

    fn trace(&self, words: &[Text], choices: &[usize]) -> Result<Traced> {
        let (trace, mut steps) = (self.table.trace(words, choices, self.budget)?, Vec::new());
        for (at, step) in trace.steps.iter().enumerate() {
            self.charge(size_of::<Step>() + 4 * step.depth())?;
            let stack = trace.stack(at);
            let states = self
                .table
                .states()
                .map(|_| 0)
                .into_iter()
                .chain(stack.iter().filter_map(|entry| entry.state));
            steps.push(Step {
                stack: self.labels(stack.iter().map(|entry| entry.symbol))?,
                states: states.collect(),
                position: step.position,
                action: step.action.map(|action| self.act(action)),
                rule: match step.action {
                    Some(Action::Reduce(id) | Action::Expand(id)) => Some(self.rule(Some(id), None)?),
                    _ => None,
                },
                alternatives: self.acts(&step.alternatives)?,
            });
        }
        let outcome = match trace.ending {
            Ending::Accepted(derivation) => Outcome::Accepted { tree: derivation.to_string() },
            Ending::Rejected { expected } => Outcome::Rejected { expected: self.labels(expected)? },
            Ending::Loops { from } => Outcome::Looping { from },
        };
        Ok(Traced { words: words.iter().map(|word| label(word, false)).collect(), steps, outcome })
    }
}
