//! A worker's state, and the dispatch of a request to the code that answers it.

use stringsum::internals::IS_STARTER;
use stringsum::internals::budget::Budget;
use stringsum::internals::two_level::CompiledModel;
use stringsum::{Automaton, Importer, Limits};

use super::analysis::GrammarAnalysis;
use super::answer::Tests;
use super::derivations::{self, Parse, Parses};
use super::models::{Models, Reader};
use super::{
    Card, Notice, Outcome, Reply, Request, Target, View, WorkerRole, adjoining, automaton, averages, chart,
    comparison, files, intersect, left_corner, predictions, repairs, stages, tables, training, why,
};

/// The memory limit of one task, in bytes. A browser gives a worker at most 4 GB, and a session keeps several results
/// at once.
const MEMORY: u64 = 1_000_000_000;
/// The step limit of [`Job::side_limits`], which is a few seconds' work.
const SIDE_STEPS: u64 = 400_000_000;

/// A request that is being answered, with the callbacks for its replies and its progress.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub request: &'a Request,
    send: &'a (dyn Fn(Reply) + Sync),
    progress: &'a (dyn Fn(u64) + Sync),
}

impl Job<'_> {
    pub fn send(&self, reply: Reply) {
        (self.send)(reply)
    }

    /// A copy of this job that drops its replies.
    pub fn quiet(&self) -> Self {
        Self { send: &|_| (), ..*self }
    }

    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.memory = MEMORY;
        limits
    }

    /// A fresh budget. Each task has one of its own.
    pub fn budget(&self) -> Budget<'_> {
        self.budget_within(self.limits())
    }

    /// Limits with fewer steps, for work that the user may not be waiting for.
    pub fn side_limits(&self) -> Limits {
        let mut limits = self.limits();
        limits.steps = SIDE_STEPS;
        limits
    }

    pub fn side_budget(&self) -> Budget<'_> {
        self.budget_within(self.side_limits())
    }

    pub fn budget_within(&self, limits: Limits) -> Budget<'_> {
        Budget::reporting(limits, self.progress)
    }
}

/// The panels that a request has besides the sums and derivations, which every view shows.
#[derive(Clone, Copy)]
enum Panels<'a> {
    Chart,
    LeftCorner,
    Tables,
    /// The Intersect view of a grammar, with the automaton's wildcards written out.
    Intersect(&'a Automaton),
    /// A tree-adjoining model has the same panels in every view.
    TreeAdjoining(&'a CompiledModel),
}

impl<'a> Panels<'a> {
    #[inline(always)]
    fn of(view: View, Models { engine, .. }: &'a Models) -> Self {
        match (engine.compiled_model(), engine.automaton(), view) {
            _ if IS_STARTER => Self::Chart,
            (Some(model), ..) => Self::TreeAdjoining(model),
            (None, Some(automaton), _) => Self::Intersect(automaton),
            (None, None, View::LeftCorner) => Self::LeftCorner,
            (None, None, View::Tables) => Self::Tables,
            (None, None, _) => Self::Chart,
        }
    }
}

/// A worker's state. It answers requests, and caches the results that the next request may need again.
#[derive(Default)]
pub struct Session {
    reader: Reader,
    parses: Parses,
    repairs: repairs::State,
    analysis: GrammarAnalysis,
    chart: chart::State,
    averages: averages::State,
    predictions: predictions::State,
    left_corner: left_corner::State,
    intersect: intersect::State,
    adjoining: adjoining::State,
    tests: Tests,
    stages: stages::State,
    training: training::State,
    tables: tables::State,
    automaton_reader: automaton::Reader,
    automaton: automaton::State,
}

impl Session {
    /// Sends the replies to `request` as they are found. The last is [`Reply::Done`], or from the page's starter
    /// [`Reply::Declined`].
    pub fn answer(&self, request: &Request, send: &(dyn Fn(Reply) + Sync)) {
        let job = &Job { request, send, progress: &|steps| send(Reply::Progress(steps)) };
        if IS_STARTER {
            return send(if self.answer_simply(job) { Reply::Done } else { Reply::Declined });
        }
        match &request.role {
            WorkerRole::File(task) => send(Reply::FileResult(files::run(self, job, task))),
            _ if request.view == View::Automaton => self.show_automaton(job),
            WorkerRole::Figures => match self.reader.read(job) {
                Some(models) => self.show_figures(job, &models),
                None if request.view == View::Intersect => {
                    self.intersect.sketch.show(job, &Default::default())
                }
                None => {}
            },
            WorkerRole::Details => {
                self.reader.read(job).iter().for_each(|models| self.show_details(job, models))
            }
            WorkerRole::Analysis => {
                let models = self.reader.read(job);
                comparison::show(job);
                models.iter().for_each(|models| self.show_analysis(job, models));
            }
        }
        send(Reply::Done);
    }

    /// Answers the request if it is for the Chart view, with a grammar in our own format, and too small to need the
    /// chart's kernels. Returns whether it is. The replies are those that any other build would send.
    fn answer_simply(&self, job: &Job) -> bool {
        let request = job.request;
        let is_simple = request.view == View::Chart && !request.has_cards() && request.reference.is_none();
        if !is_simple
            || matches!(request.role, WorkerRole::File(_))
            || !Importer::new().is_own_grammar(&request.grammar)
        {
            return false;
        }
        let Some(models) = &self.reader.read(job) else { return true };
        let mut strings = request.tests.iter().map(|test| &test.string).chain([&request.string]);
        if strings.any(|string| models.index.wants_chart(models.index.alphabet.split(string).len() + 1)) {
            return false;
        }
        match request.role {
            WorkerRole::Figures => self.show_figures(job, models),
            WorkerRole::Details => {
                self.show_details(job, models);
                // Only the engine repairs a string.
                return !self.parses.parse(&job.quiet(), models).is_rejected(job, models);
            }
            _ => self.show_analysis(job, models),
        }
        true
    }

    /// Answers a request of the Automaton view, which has no grammar.
    fn show_automaton(&self, job: &Job) {
        let models = self.automaton_reader.read(job);
        match (&job.request.role, models.as_deref()) {
            (WorkerRole::Figures, Some(models)) => {
                let parse = &self.parses.parse(job, models);
                parse.show(job);
                self.automaton.show(job, Some((models, parse)));
                job.send(Reply::Suggestion(None));
            }
            (WorkerRole::Figures, None) => self.automaton.show(job, None),
            (WorkerRole::Analysis, models) => {
                comparison::show(job);
                if let Some(models) = models {
                    self.tests.show(job, models);
                    job.send(Reply::Allsum(derivations::sum(job, &self.parses.all(job, models))));
                    self.training.show(job);
                }
            }
            _ => {}
        }
    }

    fn show_figures(&self, job: &Job, models: &Models) {
        let parse = &self.parses.parse(job, models);
        parse.show(job);
        match Panels::of(job.request.view, models) {
            Panels::Chart => self.chart.show(job, models, parse),
            Panels::Tables => self.tables.show(job, models, parse),
            Panels::LeftCorner => self.left_corner.show(job, models, parse),
            Panels::Intersect(automaton) => self.intersect.show(job, models, automaton, parse),
            Panels::TreeAdjoining(model) => self.adjoining.show(job, models, model, parse),
        }
        self.parses.suggest(job, models, parse);
    }

    fn show_details(&self, job: &Job, models: &Models) {
        let (parse, all) = (&self.parses.parse(&job.quiet(), models), || self.parses.all(job, models));
        let asked = job.request.why.last().cloned().map(Ok);
        match Panels::of(job.request.view, models) {
            Panels::Chart => {
                let (cell, target) = self.chart.selection(job, models, parse);
                self.explain(job, models, parse, asked.unwrap_or(target));
                self.averages.show(job, models, parse, &cell);
                self.predictions.show(job, models, parse);
            }
            Panels::LeftCorner => {
                asked.into_iter().for_each(|target| self.explain(job, models, parse, target));
                self.left_corner.show_details(job, models, parse);
            }
            Panels::Tables => {
                asked.into_iter().for_each(|target| self.explain(job, models, parse, target));
                self.tables.show_details(job, models);
            }
            Panels::Intersect(automaton) => self.intersect.show_details(job, models, automaton, parse),
            Panels::TreeAdjoining(model) => self.adjoining.show_details(job, models, model, parse, all),
        }
        self.repairs.show(job, models, parse);
    }

    fn show_analysis(&self, job: &Job, models: &Models) {
        self.tests.show(job, models);
        if !IS_STARTER {
            self.stages.show(job, models);
        }
        let all = self.parses.all(job, models);
        let allsum = derivations::sum(job, &all);
        job.send(Reply::Allsum(allsum.clone()));
        match Panels::of(job.request.view, models) {
            Panels::Chart | Panels::LeftCorner | Panels::Tables => self.analysis.show(job, models, &all),
            Panels::Intersect(automaton) => {
                self.intersect.show_loss(job, models, allsum);
                self.intersect.show_removal(job, models, automaton);
            }
            Panels::TreeAdjoining(model) => {
                self.adjoining.analysis.show(job, &models.grammar_key, &model.program)
            }
        }
        if !IS_STARTER {
            self.training.show(job);
        }
    }

    /// The whole of a card of the Tables view, as rows of text.
    pub(super) fn table_rows(&self, job: &Job, card: Card) -> Outcome<Vec<Vec<String>>> {
        let broken = || Notice::Trouble("The grammar has a mistake, so its table cannot be exported.".into());
        self.tables.export(job, &self.reader.read(&job.quiet()).ok_or_else(broken)?, card)
    }

    /// Sends the explanation of one of a grammar's numbers.
    fn explain(&self, job: &Job, models: &Models, parse: &Parse, target: Outcome<Target>) {
        let (parsed, all) = (|| parse.parsed.clone(), || self.parses.all(job, models));
        let explain = |target| why::explain(job, &models.index, &parse.words, parsed, all, &target);
        job.send(Reply::Why(target.and_then(explain)));
    }
}
