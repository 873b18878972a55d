//! The results that depend on a tree-adjoining model alone: its analysis, and its equivalent forms.

use std::sync::Arc;

use stringsum::TreeAdjoining;
use stringsum::internals::error::Result;
use stringsum::internals::model::Form;
use stringsum::internals::two_level::{Program, is_normal, normal_form};

use crate::memo::Memo;
use crate::models::GrammarKey;
use crate::session::Job;
use crate::{Equivalent, Finding, Findings, Outcome, Reply};

const MOST_NAMED: usize = 6;
/// The most rules in a normal form that the page shows. The text of a larger one would be megabytes.
const MOST_RULES: u64 = 50_000;

#[derive(Default)]
pub(crate) struct State {
    findings: Memo<GrammarKey, Outcome<Findings>>,
    equivalent: Memo<(GrammarKey, Equivalent), Outcome<Arc<str>>>,
}

impl State {
    pub fn show(&self, job: &Job, grammar_key: &GrammarKey, program: &Program) {
        job.send(Reply::Findings(self.findings.get(grammar_key.clone(), || Ok(findings(job, program)?))));
        let Some(wanted) = job.request.equivalent else { return };
        job.send(Reply::Equivalent(self.equivalent.get((grammar_key.clone(), wanted), || {
            let model = match wanted {
                Equivalent::TwoLevel => TreeAdjoining::of(program.model.clone(), program.source.semiring()),
                Equivalent::In(formalism) => program.source.converted(formalism, &job.side_budget())?,
                Equivalent::Normal => TreeAdjoining::of(
                    normal_form(program, &job.side_budget().with_rules(MOST_RULES))?,
                    Some(grammar_key.1),
                ),
            };
            Ok(model.to_string().into())
        })));
    }
}

fn findings(job: &Job, program: &Program) -> Result<Findings> {
    let levels =
        [&program.model.controller, &program.model.controllee].map(|level| level.kind().to_uppercase());
    let equal = match [&*levels[0], &*levels[1]] {
        ["CFG", "CFG"] => "a tree-adjoining grammar",
        ["PDA", "CFG"] => "a linear indexed grammar",
        ["CFG", _] => "a pushdown-adjoining automaton",
        _ => "an embedded pushdown automaton",
    };
    let is_two_level = matches!(*program.source.form(), Form::TwoLevel(_));
    let formalism = match is_two_level {
        true => format!("A {} controls a {}, which equals {equal}", levels[0], levels[1]),
        false => format!("Parsed as a {} that controls a {}", levels[0], levels[1]),
    };
    let rules = program.own_rules().into_iter().zip(program.usefulness(&job.side_budget())?);
    let mut useless: Vec<String> =
        rules.filter(|rule| !rule.1).map(|rule| rule.0.text.replace("->", "→")).collect();
    if useless.len() > MOST_NAMED {
        useless.splice(MOST_NAMED.., [format!("and {} more", useless.len() - MOST_NAMED)]);
    }
    let normal = if !is_two_level {
        ""
    } else if is_normal(&program.model) {
        "Yes"
    } else {
        "No, and it need not be"
    };
    let facts = [("Formalism", formalism), ("Useless", useless.join("; ")), ("Normal form", normal.into())];
    let facts = facts
        .into_iter()
        .filter(|fact| !fact.1.is_empty())
        .map(|(name, text)| Finding { name: name.into(), text });
    Ok(Findings { facts: facts.collect(), ambiguous: None })
}
