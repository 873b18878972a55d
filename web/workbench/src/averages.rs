//! What the Chart view adds once its figures are drawn: outside weights, expected rule counts, and the other semirings.

use std::ops::Range;
use std::sync::Arc;

use stringsum::Grammar;
use stringsum::internals::engine::posterior;
use stringsum::internals::error::Result;
use stringsum::internals::forest::Expectations;
use stringsum::internals::intersect::Index;
use stringsum::internals::model::{RuleId, Text};
use stringsum::internals::semiring::Real;
use stringsum::{Engine, Model, Semiring, Value};

use super::derivations::Parse;
use super::listing::{self, rule_row};
use super::memo::{Memo, Shared};
use super::models::{GrammarKey, Models};
use super::session::Job;
use super::{Links, List, Listing, Notice, Outcome, Outside, Reply, Row, Source, Sum};

type StringKey = (GrammarKey, Arc<[Text]>);
type Compared = Vec<(Semiring, Outcome<Sum>)>;

#[derive(Default)]
pub(super) struct State {
    outsides: Memo<(StringKey, Range<usize>), Outcome<Vec<Outside>>>,
    expectations: Shared<StringKey, Expectations>,
    semirings: Memo<(Arc<str>, Arc<[Text]>), Compared>,
}

impl State {
    /// Sends the outside weights of the symbols in `cell`, the other semirings' sums if asked, and the counts.
    pub fn show(&self, job: &Job, models: &Models, parse: &Parse, cell: &Range<usize>) {
        let key = (models.grammar_key.clone(), parse.words.clone());
        let outsides = || outsides(job, &models.index, parse, cell);
        job.send(Reply::Outsides(self.outsides.get((key.clone(), cell.clone()), outsides)));
        if job.request.compare {
            self.compare(job, models, parse);
        }
        let found = match parse.chosen(job) {
            Err(notice @ Notice::Nothing(_)) => Err(notice),
            _ => parse.parsed.clone().and_then(|parsed| {
                self.expectations.share(key, || parsed.parsing()?.expectations(&job.side_budget()))
            }),
        };
        job.send(Reply::Listing(List::Counts, found.map(|found| counts(job, &models.index.grammar, &found))));
    }

    fn compare(&self, job: &Job, models: &Models, parse: &Parse) {
        let sum = |semiring| -> Result<Sum> {
            let engine = Engine::new(&Model::Grammar(models.index.grammar.clone()), semiring, job.limits())?;
            let budget = job.side_budget();
            Ok(Sum::from(&engine.parsed(Some(&parse.words), &budget)?.sum(&budget)?))
        };
        let all =
            || Semiring::ALL.iter().map(|&semiring| (semiring, sum(semiring).map_err(Into::into))).collect();
        job.send(Reply::Semirings(Ok(self
            .semirings
            .get((models.grammar_key.0.clone(), parse.words.clone()), all))));
    }
}

/// The outside weights of the symbols in `cell`. A last entry without a name gives zero for all other symbols.
fn outsides(job: &Job, index: &Index, parse: &Parse, cell: &Range<usize>) -> Outcome<Vec<Outside>> {
    let (total, used) = parse.parsed.clone()?.parsing()?.constituents(Some(cell), &job.side_budget())?;
    let outside = |(_, symbol, sums): &(_, _, [Value; 2])| Outside {
        name: Some(index.grammar.name(*symbol).to_string()),
        weight: Sum::from(&sums[1]),
        posterior: posterior(sums, &total),
    };
    let posterior = (!total.is_zero()).then_some(0.0);
    Ok(used
        .iter()
        .map(outside)
        .chain([Outside { name: None, weight: Sum::from(&index.weights.zero()), posterior }])
        .collect())
}

/// Lists the rules with their expected counts, the most used rule first.
fn counts(job: &Job, grammar: &Grammar, Expectations { counts, entropy, .. }: &Expectations) -> Listing {
    let mut ids: Vec<RuleId> = counts.keys().copied().collect();
    // Counts that differ only by rounding keep the grammar's order.
    ids.sort_by_cached_key(|id| ((-counts[id].ln() * 1e9).round() as i64, *id));
    let rounded = |real: Real| format!("{:.3}", Value::of_real(real));
    let row = |id: RuleId| Row {
        amount: rounded(counts[&id]),
        links: Links::default().at(Source::Grammar, grammar.rule(id).place),
        ..rule_row(grammar, id)
    };
    let remark =
        format!("entropy {} bits", rounded(*entropy)).replace(" 1 bits", " 1 bit").replace("inf", "∞");
    listing::page(job, List::Counts, ids.into_iter(), |id| grammar.rule_text(id), row, remark)
}
