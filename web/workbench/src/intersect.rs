//! The Intersect view.

use std::rc::Rc;
use std::sync::Arc;

use stringsum::internals::format::plain_or_quoted;
use stringsum::internals::intersect::Step;
use stringsum::{Automaton, Engine, Model};

use super::derivations::{self, Parse, brackets, count_text};
use super::memo::{Memo, Shared};
use super::models::{EngineKey, GrammarKey, Models};
use super::session::Job;
use super::unfolded::{Unfolded, rules, unfold};
use super::{
    Card, CardContent, Entry, Label, List, LostPairs, Notice, Outcome, Pane, Reply, Run, Sum, Target,
    TextStyle, Walk, Why, epsilon_removal, pair, sketch, why,
};

#[derive(Default)]
pub(super) struct State {
    pub sketch: sketch::State,
    /// The key has the automaton's text and the string.
    lost: Memo<(GrammarKey, [Arc<str>; 2]), Outcome<LostPairs>>,
    /// The key's `bool` says whether useless rules are kept.
    unfolded: Shared<(EngineKey, bool), Unfolded>,
    /// The allsum by the construction that the user did not choose.
    other_allsum: Memo<EngineKey, Outcome<Sum>>,
    removal: Memo<EngineKey, Outcome<CardContent>>,
}

impl State {
    /// Sends the allsums by the construction that handles ε-arcs and by the original construction. `allsum` is that
    /// of the construction that the user chose.
    pub fn show_loss(&self, job: &Job, models: &Models, allsum: Outcome<Sum>) {
        let original = job.request.original;
        let both = || {
            let agree = "The automaton has no ε-arc, so the two constructions agree.";
            let automaton = with_empty_arc(models).ok_or_else(|| Notice::Nothing(agree.into()))?;
            let other = self.other_allsum.get(models.engine_key.clone(), || {
                let engine = models.without_automaton.intersected_as_written(automaton, !original)?;
                derivations::sum(job, &Ok(Rc::new(engine.parsed(None, &job.budget())?)))
            });
            Ok(if original { [other?, allsum?] } else { [allsum?, other?] })
        };
        job.send(Reply::Loss(both()));
    }

    /// Sends the comparison with an intersection after removing the ε-arcs.
    pub fn show_removal(&self, job: &Job, models: &Models, automaton: &Automaton) {
        let compared =
            self.removal.get(models.engine_key.clone(), || epsilon_removal::compare(job, models, automaton));
        job.send(Reply::Card(Card::EpsilonRemoval, compared));
    }

    fn unfolded(&self, job: &Job, models: &Models, automaton: &Automaton) -> Outcome<Rc<Unfolded>> {
        self.unfolded.share((models.engine_key.clone(), job.request.raw), || unfold(job, models, automaton))
    }

    pub fn show(&self, job: &Job, models: &Models, automaton: &Automaton, parse: &Parse) {
        let (request, chosen) = (job.request, parse.pair(job));
        let count = chosen.as_ref().map_or(0, |pair| pair.path.arcs.len());
        let position = request.walk.filter(|&position| position < count);
        let path = chosen.as_ref().ok().map(|pair| models.engine.path_as_written(&pair.path));
        self.sketch.show(job, &sketch::Marks { path, current: position, ..Default::default() });

        let unfolded = self.unfolded(job, models, automaton);
        let number = |step: &Step| unfolded.as_ref().ok()?.numbers.get(step).copied();
        let figures =
            chosen.and_then(|chosen| pair::draw(&chosen, automaton, request.original, number, position));
        for (index, pane) in [Pane::Intersection, Pane::Projection, Pane::Path].into_iter().enumerate() {
            job.send(Reply::Figure(
                pane,
                figures.as_ref().map(|(all, _)| all[index].clone()).map_err(Clone::clone),
            ));
        }
        job.send(Reply::Walk(figures.map(|(_, text)| Walk { position, count, text }).unwrap_or_default()));
        job.send(Reply::Listing(
            List::Intersection,
            unfolded.map(|unfolded| rules(job, &unfolded, automaton)),
        ));
    }

    /// Explains a sum by the rules of the intersection grammar, as for any other grammar.
    fn explain(
        &self,
        job: &Job,
        models: &Models,
        automaton: &Automaton,
        parse: &Parse,
        target: &Target,
    ) -> Outcome<Why> {
        let grammar = self.unfolded(job, models, automaton)?.grammar.clone();
        let engine = Engine::new(&Model::Grammar(grammar), models.grammar_key.1, job.limits())?;
        let parsed = |words| Ok(Rc::new(engine.parsed(words, &job.budget())?));
        why::explain(
            job,
            engine.compiled_grammar().unwrap_or(&models.index),
            &parse.words,
            || parsed(Some(&parse.words)),
            || parsed(None),
            target,
        )
    }

    pub fn show_details(&self, job: &Job, models: &Models, automaton: &Automaton, parse: &Parse) {
        if let Some(target) = job.request.why.last() {
            job.send(Reply::Why(self.explain(job, models, automaton, parse, target)));
        }
        let key = (models.grammar_key.clone(), [job.request.automaton.clone(), job.request.string.clone()]);
        job.send(Reply::LostPairs(self.lost.get(key, || lost(job, models, automaton, parse))));
    }
}

/// The user's automaton, if it has an ε-arc.
fn with_empty_arc(models: &Models) -> Option<&Automaton> {
    let has_empty_arc = models.engine.automaton()?.arc_table().iter().any(|arc| arc.input.is_none());
    models.automaton.as_deref().filter(|_| has_empty_arc)
}

/// Finds the pairs that the original construction loses. Their weight is summed, not found by subtraction, so it is
/// right in every semiring.
fn lost(job: &Job, models: &Models, automaton: &Automaton, parse: &Parse) -> Outcome<LostPairs> {
    const MOST_LOST: usize = 8;
    const LONGEST: usize = 300;
    let none = || Notice::Nothing("Nothing: no pair here has an ε-arc on its path.".into());
    let engine =
        models.without_automaton.intersected_as_written(with_empty_arc(models).ok_or_else(none)?, false)?;
    let parsed = engine.parsed_through_empty_arcs(parse.has_string.then_some(&parse.words), &job.budget())?;
    let total = Some(parsed.sum(&job.budget())?).filter(|total| !total.is_zero()).ok_or_else(none)?;
    let run = |text: &str| Run(text.chars().take(LONGEST).collect(), TextStyle::Plain);
    let entries =
        (0..MOST_LOST).map_while(|rank| parsed.derivation(rank, &job.budget()).ok()?).map(|pair| Entry {
            label: Label(vec![run(&automaton.path_text(&pair.path)), run(brackets(&pair))]),
            weight: Sum::from(&pair.weight),
            share: derivations::share(&pair.weight, &total),
            chosen: false,
            target: None,
        });
    let count = count_text(parsed.count(&job.budget()).ok().as_ref());
    Ok(LostPairs { count, weight: Sum::from(&total), entries: entries.collect() })
}

/// The text of an example automaton that reads `words`, with one ε-arc to show what ε-arcs do.
pub fn automaton_for(words: &[String]) -> String {
    let last = words.len();
    let arcs =
        words.iter().enumerate().map(|(at, word)| format!("{at} -{}-> {}\n", plain_or_quoted(word), at + 1));
    format!("%initial 0\n%final {last}\n{}{at} -ε-> {at} [1/2]\n", arcs.collect::<String>(), at = last / 2)
}
