//! The Tables view: which classes a grammar is in, a method's table with its reasons, and the string's way through it.

mod choice;
mod classes;
mod earley;
mod grid;
mod item_automaton;
mod sets;
mod strategies;
mod trace;
mod why;
mod words;

use std::cell::OnceCell;
use std::rc::Rc;

use stringsum::internals::tables::{Factored, Table, Tables};
use stringsum::{Grammar, Semiring, TableMethod};

pub use self::choice::{Method, Question, TableChoice};
use super::derivations::Parse;
use super::memo::Memo;
use super::models::{GrammarKey, Models};
use super::session::Job;
use super::{Card, CardContent, Drawing, Notice, Outcome, Pane, Reply};

/// The step limit of the tables of the grammar as written, except canonical LR(1). It lets in grammars the size of ATIS.
const OWN_TABLE_STEPS: u64 = 1_500_000_000;

/// A grammar with its tables, each built when it is first needed.
struct Built {
    /// How the grammar was made, unless it is the user's own.
    factored: Option<Factored>,
    shared: Tables,
    tables: [OnceCell<Outcome<Table>>; 5],
}

impl Built {
    fn grammar(&self) -> &Grammar {
        self.shared.sets().grammar()
    }

    fn table(&self, job: &Job, method: TableMethod) -> Outcome<&Table> {
        let build = || {
            // Every LR method has at least the states of LR(0), so there is no point in passing the limit again.
            if !matches!(method, TableMethod::Ll1 | TableMethod::Lr0) {
                self.table(job, TableMethod::Lr0)?;
            }
            let is_own = self.factored.is_none() && method != TableMethod::Lr1;
            let mut limits = job.side_limits();
            if is_own {
                limits.steps = OWN_TABLE_STEPS;
            }
            let budget = job.budget_within(limits);
            Ok(self.shared.build(method, &budget)?)
        };
        self.tables[method as usize].get_or_init(build).as_ref().map_err(Clone::clone)
    }
}

/// An explanation, and the two trees of an ambiguous string if it has found one.
type Explained = (Outcome<CardContent>, Option<Drawing>);

/// A grammar, and whether it has no weights.
type BuiltKey = (GrammarKey, bool);

#[derive(Default)]
pub(super) struct State {
    /// The grammar as written, and after it is factored.
    built: [Memo<BuiltKey, Outcome<Rc<Built>>>; 2],
    explained: Memo<(GrammarKey, TableChoice), Explained>,
}

impl State {
    fn built(&self, job: &Job, models: &Models, is_factored: bool) -> Outcome<Rc<Built>> {
        self.built[usize::from(is_factored)].get((models.grammar_key.clone(), models.is_unweighted), || {
            let own = models
                .grammar
                .as_ref()
                .ok_or_else(|| Notice::Nothing("Tables need a context-free grammar.".into()))?;
            let semiring = if models.is_unweighted { Semiring::Boolean } else { models.grammar_key.1 };
            let factored =
                is_factored.then(|| Factored::new(own, semiring, &job.side_budget())).transpose()?;
            let shared = Tables::new(factored.as_ref().map_or(own, Factored::grammar), &job.side_budget())?;
            Ok(Rc::new(Built { factored, shared, tables: Default::default() }))
        })
    }

    pub fn show(&self, job: &Job, models: &Models, parse: &Parse) {
        let choice = &job.request.tables;
        let built = self.built(job, models, choice.is_factored);
        let built = built.as_deref().map_err(Clone::clone);
        match choice.method {
            Method::Earley => earley::show(job, models, parse),
            Method::Strategies => strategies::show(job, parse),
            Method::Table(method) => {
                let table = built.clone().and_then(|built| built.table(job, method));
                let current = trace::show(
                    job,
                    built.clone().ok().and_then(|own| own.factored.as_ref()),
                    table.clone(),
                    parse,
                );
                job.send(Reply::Card(
                    Card::ParseTable,
                    table.clone().map(|table| grid::card(choice, table, current)),
                ));
                job.send(Reply::Card(
                    Card::Sets,
                    built.clone().map(|built| sets::card(choice, built.shared.sets())),
                ));
                job.send(Reply::Card(
                    Card::Rules,
                    built.map(|built| sets::rules(models, built.grammar(), choice.is_factored)),
                ));
                job.send(Reply::Figure(
                    Pane::Items,
                    table.and_then(|table| item_automaton::draw(choice, table, current)),
                ));
            }
        }
        classes::show(job, |is_factored| self.built(job, models, is_factored));
    }

    /// Sends the answer to the user's question, or else the explanation of the first conflict.
    pub fn show_details(&self, job: &Job, models: &Models) {
        let choice = &job.request.tables;
        let Method::Table(method) = choice.method else { return };
        let key = TableChoice { choices: Vec::new(), state: None, ..choice.clone() };
        let (card, trees) = self.explained.get((models.grammar_key.clone(), key), || {
            let built = self.built(job, models, choice.is_factored);
            match built
                .and_then(|built| why::explain(job, models, built.shared.sets(), built.table(job, method)))
            {
                Ok((card, trees)) => (Ok(card), trees),
                Err(notice) => (Err(notice), None),
            }
        });
        job.send(Reply::Card(Card::Reasons, card));
        job.send(Reply::Figure(Pane::Ambiguity, trees.ok_or(Notice::Nothing(String::new()))));
    }

    /// The whole table or the whole trace as rows of text, of which the page may show only a part.
    pub fn export(&self, job: &Job, models: &Models, card: Card) -> Outcome<Vec<Vec<String>>> {
        let choice = &job.request.tables;
        let Method::Table(method) = choice.method else { return Ok(Vec::new()) };
        let built = self.built(job, models, choice.is_factored)?;
        let table = built.table(job, method)?;
        match card {
            Card::ParseTable => grid::rows(job, table),
            _ => trace::rows(job, table, &models.engine.alphabet().split(&job.request.string)),
        }
    }
}
