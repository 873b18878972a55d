//! Predictions: the possible next words, and each word's surprisal.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use stringsum::Engine;
use stringsum::internals::engine::{Predictions, Typing};
use stringsum::internals::model::Text;
use stringsum::internals::semiring::{Real, Weight};

use super::derivations::Parse;
use super::drawing::drawing;
use super::memo::Memo;
use super::models::{EngineKey, Models, counted};
use super::session::Job;
use super::{Drawing, Notice, Outcome, Pane, Reply};
use crate::figure::prediction;

const MOST_NEXT: usize = 8;
const LONGEST: usize = 100;

/// The plot of the next words, and that of surprisal.
type Plots = [Outcome<Drawing>; 2];

#[derive(Default)]
pub(super) struct State {
    plots: Memo<(EngineKey, Arc<[Text]>), Plots>,
    typing: Memo<EngineKey, Rc<RefCell<Typing>>>,
}

impl State {
    pub fn show(&self, job: &Job, models: &Models, parse: &Parse) {
        let both = || {
            let typing = self.typing.get(models.engine_key.clone(), Rc::default);
            let plots = plots(job, &models.engine, parse, &mut typing.borrow_mut());
            plots.unwrap_or_else(|notice| [Err(notice.clone()), Err(notice)])
        };
        let [next, surprisal] = self.plots.get((models.engine_key.clone(), parse.words.clone()), both);
        job.send(Reply::Figure(Pane::Next, next));
        job.send(Reply::Figure(Pane::Surprisal, surprisal));
    }
}

fn plots(job: &Job, engine: &Engine, parse: &Parse, typing: &mut Typing) -> Outcome<Plots> {
    let (words, parsed) = (&parse.words, parse.parsed.clone()?);
    if words.len() > LONGEST {
        return Err(Notice::Nothing(format!("The page predicts for strings of up to {LONGEST} words.")));
    }
    let Predictions { prefix: here, next, end, surprisals } =
        engine.predictions(words, typing, &parsed, || job.side_budget())?;
    let named = next.iter().take(MOST_NEXT).map(|(word, weight)| (Some(word.clone()), *weight));
    let mut options: Vec<(Option<Text>, Real)> =
        named.chain((!end.is_zero()).then_some((None, end))).collect();
    options.sort_by(|a, b| b.1.ln().total_cmp(&a.1.ln()));
    let next_plot = if here.is_zero() {
        Err(Notice::Nothing("No string starts with these words.".into()))
    } else if here.is_top() {
        let some: Vec<String> = options
            .iter()
            .map(|(word, _)| word.as_ref().map_or("the end".into(), |word| format!("`{word}`")))
            .collect();
        let more = if next.len() > MOST_NEXT {
            format!(" and {}", counted(next.len() - MOST_NEXT, "other"))
        } else {
            String::new()
        };
        Err(Notice::Nothing(format!(
            "What can come next: {}{more}. Their weights are infinite, so they have no shares.",
            some.join(", ")
        )))
    } else {
        let shares: Vec<_> =
            options.into_iter().map(|(word, weight)| (word, weight.over(here.to_real()))).collect();
        let remark = if next.len() > MOST_NEXT {
            format!("the likeliest of {}", counted(next.len(), "word"))
        } else {
            "after this string".into()
        };
        Ok(drawing(prediction::next_words(&shares), remark))
    };
    let surprisal_plot = match surprisals {
        Ok(bits) => {
            Ok(drawing(prediction::surprisals(words, &bits), "in bits, given the words before".into()))
        }
        Err(_) => Err(Notice::Nothing("Surprisal needs weights whose allsum is finite and not zero.".into())),
    };
    Ok([next_plot, surprisal_plot])
}
