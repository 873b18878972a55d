//! Why a string has no derivation.

use stringsum::Error;
use stringsum::internals::error::Result;
use stringsum::internals::language::ViablePrefix;
use stringsum::internals::model::{Form, RuleId, Text};
use stringsum::internals::two_level::{PartialDerivation, partial_derivation};

use super::{Query, Verdict};

/// What is known about a string that the model does not derive.
pub(super) struct Failure {
    /// The partial derivation that gets furthest, if one was found. None is sought for a TAG.
    pub partial: Option<PartialDerivation>,
    /// The longest viable prefix: `None` if the model derives nothing, and an error if finding it was too much work.
    pub viable_prefix: Result<Option<ViablePrefix>>,
}

/// The words of the string that the model lacks, each once and between backticks.
fn unknown_words(Query { program, words, .. }: Query) -> Vec<String> {
    let unknown = words.iter().filter(|word| program.index.alphabet.number(word).is_none());
    unknown.collect::<indexmap::IndexSet<_>>().iter().map(|word| format!("`{word}`")).collect()
}

fn quote(words: &[Text]) -> String {
    match words {
        [] => "nothing".into(),
        [first, second, _, _, _, _, .., last] => format!("`{first} {second} … {last}`"),
        _ => format!("`{}`", words.join(" ")),
    }
}

/// Says why the rule `id` cannot derive the remaining words, `left`.
fn misfit(query: Query, id: RuleId, left: &[Text]) -> String {
    let skeleton = query.program.skeleton();
    let words: Vec<Option<&Text>> =
        skeleton.rule(id).body.iter().map(|&symbol| skeleton.name(symbol).word()).collect();
    let reason = match (words.first().copied().flatten(), words.last().copied().flatten()) {
        (Some(first), _) if left.first() != Some(first) => format!("needs `{first}` first"),
        (_, Some(last)) if left.last() != Some(last) => format!("needs `{last}` last"),
        _ if words.iter().flatten().count() > left.len() => "needs more words".into(),
        _ if words.iter().all(Option::is_some) && words.len() < left.len() => "would leave words over".into(),
        _ => "cannot finish from there".into(),
    };
    format!("`{}` {reason}", query.program.rule_text(id).replace("->", "→"))
}

impl Failure {
    pub fn new(query: Query) -> Result<Self> {
        if query.is_large() && !unknown_words(query).is_empty() {
            return Ok(Self::unexplained());
        }
        let is_tag = matches!(*query.program.source.form(), Form::Tag(_));
        let partial = (!is_tag)
            .then(|| partial_derivation(query.program, query.words, &query.job.side_budget()).ok())
            .flatten()
            .flatten();
        Ok(Self { partial, viable_prefix: query.model.viable_prefix(query.words, &query.job.side_budget()) })
    }

    /// A failure whose reason has not been looked for.
    pub fn unexplained() -> Self {
        Self { partial: None, viable_prefix: Err(Error::NoAnswer(String::new())) }
    }

    fn by_partial_derivation(
        query: Query,
        PartialDerivation { spined, spine, symbol, gap, wanted }: &PartialDerivation,
    ) -> Option<String> {
        let (program, left) = (query.program, &query.words[gap.clone()]);
        let rules = program.skeleton().numbered_rules().zip(&program.model.markings);
        let rules =
            rules.filter(|((_, rule), marking)| rule.head == *symbol && wanted.contains(&marking.label));
        let reasons: Vec<String> = rules.take(3).map(|((id, _), _)| misfit(query, id, left)).collect();
        let (Form::TwoLevel(_), name) = (program.source.form(), program.skeleton().name(*symbol)) else {
            return None;
        };
        let after = spine
            .map_or("At the start".into(), |spine| format!("After {}", query.control_word(spined, spine)));
        let calls = wanted.iter().take(3).map(|label| format!("`{label}`")).collect::<Vec<_>>().join(" or ");
        let next = match reasons.is_empty() {
            true => format!("No label that the controller allows next has a rule for `{name}`."),
            false => format!(
                "The controller allows only {calls}{} next, and {}.",
                if wanted.len() > 3 { " and others" } else { "" },
                reasons.join(", while ")
            ),
        };
        Some(format!("{after}, `{name}` is left with {}. {next}", quote(left)))
    }

    fn by_prefix(&self, query @ Query { words, program, .. }: Query) -> String {
        let Ok(viable_prefix) = &self.viable_prefix else {
            return match &unknown_words(query)[..] {
                [] => String::new(),
                [only] => format!("The model has no word {only}."),
                [first, second] => format!("The model has neither {first} nor {second}."),
                [first, second, more @ ..] => {
                    format!("The model lacks {first}, {second} and {} more of these words.", more.len())
                }
            };
        };
        let Some(ViablePrefix { length: good, expected, could_end }) = viable_prefix else {
            return "The model derives no string at all.".into();
        };
        let next = expected.iter().take(5).map(|&word| format!("`{}`", program.skeleton().name(word)));
        let next: Vec<String> = next
            .chain((expected.len() > 5).then(|| "another word".into()))
            .chain(could_end.then(|| "the end".into()))
            .collect();
        let found = words.get(*good).map_or("the end".into(), |word| format!("`{word}`"));
        let after =
            if *good == 0 { "At the start".into() } else { format!("After {}", quote(&words[..*good])) };
        format!("{after}, only {} can come, not {found}.", next.join(" or "))
    }

    pub fn verdict(&self, query: Query) -> Verdict {
        let text = self.partial.as_ref().and_then(|partial| Self::by_partial_derivation(query, partial));
        Verdict { is_derived: false, text: text.unwrap_or_else(|| self.by_prefix(query)) }
    }
}
