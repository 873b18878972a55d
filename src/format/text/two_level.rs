//! Reads and writes a two-level model as text. Each section is read as a grammar or a pushdown automaton.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, lines};
use super::grammar::{resolve, syntax};
use super::rule_line::Quoting;
use super::write::write_rules;
use super::{Format, directive, is_empty_word, pushdown};
use crate::error::{Diagnostic, Place, Result, cite, nearest};
use crate::format::report::Report;
use crate::model::{Grammar, Level, Marking, Text, TreeAdjoining, TwoLevel};
use crate::semiring::Semiring;

const SECTIONS: [&str; 2] = ["controller", "controllee"];

struct Section {
    heading: Place,
    is_pushdown: bool,
    lines: Vec<Cursor>,
}

/// Reads the label of a controllee's rule, and its colon.
pub(super) fn label(line: &mut Cursor, example: &str) -> Result<(String, Place), Diagnostic> {
    let (start, whole) = (line.at, line.rest());
    let label = line.quoted()?.unwrap_or_else(|| line.bare(|line| line.sees(":")));
    let place = line.since(start);
    line.skip_space();
    if label.is_empty() || line.sees("::=") || !line.eat(&[":"]) {
        let error =
            Diagnostic::error("this rule has no label, so the controller cannot call for it").at(whole);
        return Err(error.help(format!("start it with a label and a colon, as in `{example}`")));
    }
    line.skip_space();
    Ok((label, place))
}

pub(super) fn lone_caret(place: Place) -> Diagnostic {
    Diagnostic::error("`^` must touch the nonterminal that it distinguishes")
        .at(place)
        .help("write `^X`, or to mean the sign as a word, quote it: '^'")
}

pub(super) fn second_distinguished(place: Place) -> Diagnostic {
    Diagnostic::error("this rule has two distinguished symbols, and a spine cannot fork")
        .at(place)
        .help("keep one `^`; every other nonterminal starts a spine of its own")
}

pub(super) fn distinguished_terminal(word: &str, place: Place) -> Diagnostic {
    Diagnostic::error(format!(
        "{} is distinguished but is not a nonterminal, so no spine can go on through it",
        cite(word)
    ))
    .at(place)
    .help("move the `^` to a nonterminal, or remove it to end the spine at this rule")
}

fn sections(text: &str, semiring: &mut Option<Semiring>, report: &mut Report) -> [Option<Section>; 2] {
    let (mut sections, mut open) = ([None, None], None);
    for mut line in lines(text) {
        if line.is_finished() {
            continue;
        }
        let whole = line.clone();
        let name = directive::name(&mut line);
        let which = name.as_ref().and_then(|(name, _)| SECTIONS.iter().position(|section| section == name));
        match (name, which, open.and_then(|open: usize| sections[open].as_mut())) {
            (Some((name, place)), ..) if name == "semiring" => {
                report.check(directive::semiring(&mut line, place, semiring))
            }
            (Some((name, heading)), Some(which), _) => {
                let kind = directive::argument(&mut line, heading, &format!("%{name} cfg")).and_then(
                    |(kind, place)| match &*kind.to_lowercase() {
                        kind @ ("cfg" | "pda") => Ok(kind == "pda"),
                        _ => Err(Diagnostic::error(format!("a {name} cannot be {}", cite(&kind)))
                            .at(place)
                            .help("write `cfg` or `pda`")),
                    },
                );
                if sections[which].is_some() {
                    report.add(
                        Diagnostic::error(format!("there is a {name} already"))
                            .at(heading)
                            .help("a model has one controller and one controllee"),
                    );
                }
                sections[which] = Some(Section { heading, is_pushdown: kind == Ok(true), lines: Vec::new() });
                open = Some(which);
                report.check(kind.map(drop));
            }
            (_, _, Some(Section { lines, .. })) => lines.push(whole),
            (Some((name, place)), ..) if !["start", "initial", "final"].contains(&&*name) => {
                report.add(directive::refuse(&name, place, Format::TwoLevel))
            }
            _ => report.add(
                Diagnostic::error("this line is in neither the controller nor the controllee")
                    .at(whole.rest())
                    .help("put it under a line such as `%controller cfg` or `%controllee cfg`"),
            ),
        }
    }
    sections
}

/// Reads the controller, and returns it with each use of a label.
fn controller(
    section: Section,
    semiring: Option<Semiring>,
    report: &mut Report,
) -> (Level, Vec<(Text, Place)>) {
    let mut uses = Vec::new();
    if section.is_pushdown {
        let scanned = |(label, place): (&Text, Place)| uses.push((label.clone(), place));
        let (machine, _) =
            pushdown::read_lines(section.lines.into_iter(), semiring, section.heading, report, scanned);
        return (Level::Pushdown(machine), uses);
    }
    let syntax = syntax::read(section.lines.into_iter(), false, false, report);
    refuse_classes(&syntax, report);
    let syntax = syntax::Syntax { semiring, characters: syntax.characters.or(Some(false)), ..syntax };
    let resolve::Resolved { grammar, distinguished: _, .. } = resolve::resolve(&syntax, report);
    for rule in grammar.rules.iter() {
        let alternative = &syntax.alternatives[rule.position as usize - 1];
        for label in rule.body.iter().filter_map(|&symbol| grammar.name(symbol).word()) {
            let spelling = alternative
                .body
                .iter()
                .take(100)
                .find(|each| each.text == **label && each.quoting != Quoting::Nonterminal);
            uses.push((label.clone(), spelling.map_or(alternative.place, |spelling| spelling.place)));
        }
    }
    (Level::Grammar(grammar), uses)
}

fn refuse_classes(syntax: &syntax::Syntax, report: &mut Report) {
    for (_, place) in &syntax.classes {
        report.add(Diagnostic::error("only a context-free grammar has classes of unknown words").at(*place));
    }
}

fn controllee(
    mut section: Section,
    semiring: Option<Semiring>,
    report: &mut Report,
) -> (Level, Vec<Marking>) {
    section.lines.iter_mut().for_each(|line| line.ends_at_caret = true);
    if section.is_pushdown {
        let (machine, markings) =
            pushdown::read_lines(section.lines.into_iter(), semiring, section.heading, report, |_| ());
        return (Level::Pushdown(machine), markings);
    }
    let syntax = syntax::Syntax { semiring, ..syntax::read(section.lines.into_iter(), false, true, report) };
    refuse_classes(&syntax, report);
    let resolve::Resolved { grammar, distinguished, .. } = resolve::resolve(&syntax, report);
    let markings = grammar.rules.iter().zip(distinguished).map(|(rule, distinguished)| {
        let head = syntax.alternatives[rule.position as usize - 1].head;
        Marking { label: syntax.labels[head].0.as_str().into(), distinguished }
    });
    let markings = markings.collect();
    (Level::Grammar(grammar), markings)
}

/// The labels in the controllee's text, including those of rules of weight zero.
fn declared(section: &Section) -> Vec<(String, Place)> {
    let rules = section.lines.iter().filter(|line| !line.sees("%") && !line.sees("|"));
    rules.filter_map(|line| label(&mut line.clone(), "").ok()).collect()
}

fn check_labels(
    declared: &[(String, Place)],
    uses: &[(Text, Place)],
    controller: &Level,
    report: &mut Report,
) {
    let mut known: FxHashSet<&str> = declared.iter().map(|(label, _)| &**label).collect();
    for (label, place) in uses.iter().filter(|(label, _)| known.insert(label)).take(20) {
        let help = match nearest(label, declared.iter().map(|(label, _)| &**label)) {
            Some(near) => format!("did you mean {}?", cite(near)),
            None => format!(
                "give the controllee a rule that starts {}, or if it is a nonterminal, give it a rule here",
                cite(&format!("{label}:"))
            ),
        };
        report.add(
            Diagnostic::error(format!("no rule of the controllee has the label {}", cite(label)))
                .at(*place)
                .help(help),
        );
    }
    let mut used: FxHashSet<&str> = uses.iter().map(|(label, _)| &**label).collect();
    for (label, place) in declared.iter().filter(|(label, _)| used.insert(label)).take(20) {
        let is_symbol = matches!(controller, Level::Grammar(grammar) if grammar.names.iter().any(|name| name.to_string() == *label));
        let help = match is_symbol || is_empty_word(label) {
            true => "in the controller this name means something else unless it is in quotes",
            false => "use the label in the controller, or remove the rule",
        };
        let message = format!("the controller never calls for {}, so this rule never applies", cite(label));
        report.add(Diagnostic::warning(message).at(*place).help(help));
    }
}

impl TwoLevel {
    /// Removes the controller's rules that call for a label which no rule of the controllee has.
    pub(crate) fn without_dead_calls(mut self) -> Self {
        let labels: FxHashSet<&Text> = self.markings.iter().map(|marking| &marking.label).collect();
        let exists = |label: Option<&Text>| label.is_none_or(|label| labels.contains(label));
        match &mut self.controller {
            Level::Pushdown(machine) => machine.transitions.retain(|each| exists(each.word.as_ref())),
            Level::Grammar(grammar) => {
                let live = grammar
                    .rules
                    .iter()
                    .filter(|rule| rule.body.iter().all(|&symbol| exists(grammar.name(symbol).word())));
                *grammar = Grammar { rules: Vec::from_iter(live.cloned()).into(), ..grammar.clone() };
            }
        }
        self
    }
}

pub(super) fn read(text: &str) -> Result<TreeAdjoining> {
    let (mut report, mut semiring) = (Report::default(), None);
    let (upper, lower) = match sections(text, &mut semiring, &mut report) {
        [Some(upper), Some(lower)] if !report.has_errors() => (upper, lower),
        found => {
            let place = found.iter().flatten().next().map_or(Place::new(1, 0, 1), |section| section.heading);
            for (name, _) in SECTIONS.iter().zip(&found).filter(|(_, section)| section.is_none()) {
                let error = Diagnostic::error(format!("the model has no {name}")).at(place);
                report.add(
                    error.help(format!("add a line `%{name} cfg` or `%{name} pda`, with its rules under it")),
                );
            }
            return Err(report.into_error());
        }
    };
    let declared = declared(&lower);
    let (controller, uses) = controller(upper, semiring, &mut report);
    let (controllee, markings) = controllee(lower, semiring, &mut report);
    if !report.has_errors() {
        check_labels(&declared, &uses, &controller, &mut report);
    }
    let model = TwoLevel { controller, controllee, markings }.without_dead_calls();
    Ok(TreeAdjoining { notes: report.finish()?.into(), ..TreeAdjoining::of(model, semiring) })
}

impl Display for TwoLevel {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let levels = [(&self.controller, None), (&self.controllee, Some(&self.markings[..]))];
        for (name, (level, markings)) in SECTIONS.iter().zip(levels) {
            writeln!(f, "%{name} {}", level.kind())?;
            match level {
                Level::Grammar(grammar) => write_rules(f, grammar, markings)?,
                Level::Pushdown(machine) => pushdown::write_lines(f, machine, markings.unwrap_or_default())?,
            }
        }
        Ok(())
    }
}
