//! The results that depend on the grammar alone: its analysis, its weight by length and its sizes.

use std::rc::Rc;
use std::sync::Arc;

use stringsum::Grammar;
use stringsum::LeftCorner;
use stringsum::internals::IS_STARTER;
use stringsum::internals::engine::{Parsed, analyse};
use stringsum::internals::error::Result;
use stringsum::internals::intersect::{Index, PackedForest};
use stringsum::internals::language::{Equations, weight_by_length};
use stringsum::internals::semiring::{Arithmetic, Real};
use stringsum::internals::transform::{Folding, binarize, remove_nullary};
use stringsum::internals::transform::{Variant, raw_size};
use stringsum::{Semiring, Value};

use super::drawing::drawing;
use super::memo::Memo;
use super::models::{GrammarKey, Models, counted};
use super::session::Job;
use super::{Drawing, Finding, Findings, Notice, Outcome, Pane, Preset, Reply, Sizes, View};
use crate::figure::plot;

const LONGEST_PLOTTED: u32 = 20;
/// The table of sizes builds no grammar with more rules than this.
const MOST_MEASURED: u64 = 250_000;
const PRESETS: [(&str, Preset); 3] =
    [("GLCT recipe", Preset::Recipe), ("SLCT", Preset::Slct), ("LCT", Preset::Lct)];

#[derive(Default)]
pub(super) struct GrammarAnalysis {
    findings: Memo<GrammarKey, Outcome<Findings>>,
    lengths: Memo<GrammarKey, Outcome<Drawing>>,
    convergence: Memo<GrammarKey, Outcome<Drawing>>,
    sizes: [Memo<Arc<str>, Sizes>; 3],
}

impl GrammarAnalysis {
    /// Sends the results. `all` is the parse of all strings.
    pub fn show(&self, job: &Job, models: &Models, all: &Outcome<Rc<Parsed>>) {
        let (key, index) = (|| models.grammar_key.clone(), &models.index);
        let whole =
            || -> Outcome<&PackedForest> { Ok(all.as_ref().map_err(Clone::clone)?.packed(&job.budget())?) };
        job.send(Reply::Findings(self.findings.get(key(), || Ok(findings(job, index, whole()?)?))));
        if IS_STARTER || job.request.view == View::Chart {
            let plot = self.convergence.get(key(), || convergence(job, index, whole()?));
            job.send(Reply::Figure(Pane::Convergence, plot));
            return job.send(Reply::Figure(
                Pane::Lengths,
                self.lengths.get(key(), || lengths(job, index, whole()?)),
            ));
        }
        if job.request.view == View::Tables {
            return;
        }
        let grammar = &index.grammar;
        let mut rows = vec![Sizes { name: "Original".into(), cells: vec![Some(measure(grammar))] }];
        for (memo, (name, preset)) in self.sizes.iter().zip(PRESETS) {
            rows.push(memo.get(key().0, || Sizes { name: name.into(), cells: sizes(job, grammar, preset) }));
            // The last row can take far longer than the others, which need not wait for it.
            if preset != Preset::Recipe && (grammar.rule_table().len() > 500 || preset == Preset::Lct) {
                job.send(Reply::Sizes(Ok(rows.clone())));
            }
        }
    }
}

fn measure(grammar: &Grammar) -> [u64; 2] {
    [grammar.size() as u64, grammar.rule_table().len() as u64]
}

/// The sizes of the transformed grammar: raw, trimmed, and then without ε-rules. These are the steps of Table 1 in
/// Opedal and others (2023).
fn sizes(job: &Job, grammar: &Grammar, preset: Preset) -> Vec<Option<[u64; 2]>> {
    let (choice, budget) =
        (preset.choice(grammar, preset.rules(grammar)), job.side_budget().with_rules(MOST_MEASURED));
    let raw = raw_size(grammar, &choice);
    let trimmed = LeftCorner::build(grammar, choice, Variant::default(), false, &budget).ok();
    let without_nullary = trimmed.as_ref().and_then(|glct| {
        let binary = binarize(glct.grammar(), Folding::Separate, |_| true, &budget).ok()?;
        remove_nullary(&binary, &Arithmetic::new(Semiring::Boolean, &[], &budget)).ok()
    });
    vec![Some(raw), trimmed.map(|glct| measure(glct.grammar())), without_nullary.as_ref().map(measure)]
}

fn lengths(job: &Job, index: &Index, whole: &PackedForest) -> Outcome<Drawing> {
    let totals = weight_by_length(index, whole, LONGEST_PLOTTED, &job.side_budget())?;
    if totals.iter().all(Value::is_zero) {
        return Err(Notice::Nothing(format!(
            "The grammar derives no string of up to {LONGEST_PLOTTED} words."
        )));
    }
    let is_cost = index.weights.semiring == Semiring::Tropical;
    let (figure, is_linear) = plot::lengths(&totals, is_cost);
    let scale = match (is_cost, is_linear) {
        (true, _) => "cheaper is taller",
        (_, true) => "of all strings",
        _ => "on a logarithmic scale",
    };
    Ok(drawing(figure, scale.into()))
}

fn convergence(job: &Job, index: &Index, whole: &PackedForest) -> Outcome<Drawing> {
    const ROUNDS: usize = 20;
    if index.grammar.nonterminals().count() > 300 {
        return Err(Notice::Nothing("The page plots this for up to 300 nonterminals.".into()));
    }
    let (weights, budget) = (index.weights.as_probabilities()?, &job.side_budget());
    let (equations, allsum) = (Equations::new(&index.grammar, &weights), whole.sum_in(&weights, budget)?);
    if allsum.is_zero() || allsum.is_top() {
        let cause = if allsum.is_zero() { "is zero" } else { "diverges" };
        return Err(Notice::Nothing(format!(
            "The sum of the weights {cause}, so there is nothing to close in on."
        )));
    }
    let errors = |values: Vec<Real>| {
        values.iter().map(|value| (1.0 - value.over(allsum.to_real()).to_f64()).abs()).collect()
    };
    let series = [
        ("before", "iteration", errors(equations.run(ROUNDS, |point| equations.iterate(point, budget))?)),
        ("after", "Newton", errors(equations.run(ROUNDS, |point| equations.newton(point, budget))?)),
    ];
    Ok(drawing(plot::errors(&series), "relative error".into()))
}

fn findings(job: &Job, index: &Index, whole: &PackedForest) -> Result<Findings> {
    const MOST_NAMED: usize = 8;
    let (info, analysis) = (index.grammar.info(), analyse(index, whole, &job.side_budget())?);
    let some = |parts: &[String], between: &str| {
        let more = (parts.len() > MOST_NAMED).then(|| format!("and {} more", parts.len() - MOST_NAMED));
        parts.iter().take(MOST_NAMED).cloned().chain(more).collect::<Vec<_>>().join(between)
    };
    let groups = |groups: &[Vec<String>]| {
        some(&groups.iter().map(|group| format!("{{{}}}", some(group, ", "))).collect::<Vec<_>>(), " ")
    };
    let weights = match (analysis.proper, analysis.consistent) {
        _ if index.grammar.rule_table().iter().all(|rule| rule.weight.is_none()) => "None are given".into(),
        (true, Some(true)) => "Proper and consistent".into(),
        (true, Some(false)) => {
            "Proper, but not consistent: some weight goes to derivations that never end".into()
        }
        (true, None) => "Proper".into(),
        (false, consistent) => format!(
            "Not proper: the rules of {} do not sum to 1. {}",
            some(&analysis.improper, ", "),
            consistent.map_or("", |holds| if holds { "Consistent" } else { "Not consistent" })
        ),
    };
    let recursion = match info.left_recursion_depth {
        Some(depth) => format!("None; the depth is {depth}"),
        None => groups(&info.left_recursive_components),
    };
    let ambiguity = match (&analysis.ambiguous, analysis.unambiguous_below) {
        (Some(_), _) => String::new(),
        (None, 0) => "Too large to search".into(),
        (None, below) => format!("None in strings of up to {}", counted(below - 1, "word")),
    };
    let facts = [
        ("Undefined", some(&info.undefined, ", ")),
        ("Useless", some(&info.useless, ", ")),
        ("Nullable", some(&info.nullable, ", ")),
        ("Unary cycles", groups(&info.unary_cycles)),
        ("Left recursion", recursion),
        ("Weights", weights),
        ("Ambiguity", ambiguity),
    ];
    let facts = facts
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| Finding { name: name.into(), text });
    Ok(Findings {
        facts: facts.collect(),
        ambiguous: analysis.ambiguous.map(|found| (found.string, found.trees.map(|tree| tree.to_string()))),
    })
}
