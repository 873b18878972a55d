//! Reads a finite automaton or transducer from text.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::arc_doubts::ArcDoubts;
use super::arc_line::{self, ArcLine, List};
use super::cursor::{Cursor, lines};
use super::{Format, directive, is_empty_word, plain_or_quoted, pushdown, regex};
use crate::budget::grouped;
use crate::error::{Diagnostic, Fix, Place, Result, cite};
use crate::format::report::Report;
use crate::model::{Arc, Automaton, Edits, Endpoint, State, Text, Written};
use crate::semiring::Semiring;

/// The largest coordinate in a `%layout` line.
pub(crate) const FARTHEST: u32 = 100_000;

const LONGEST_CHANNEL: usize = 100_000;

/// The states that `%initial` or `%final` lines name.
#[derive(Default)]
struct Ends {
    line: Option<Place>,
    states: IndexMap<State, (Option<Written>, Place), FxBuildHasher>,
}

enum Pattern {
    Regex(Automaton),
    Channel(Vec<Text>),
}

#[derive(Default)]
struct Reader {
    states: IndexSet<Text, FxBuildHasher>,
    arcs: Vec<Arc>,
    /// The labels that may be lists, each with its place, keyed by the index of its arc.
    lists: IndexMap<usize, (List, Place), FxBuildHasher>,
    doubts: ArcDoubts,
    initials: Ends,
    finals: Ends,
    layout: IndexMap<State, [i32; 2], FxBuildHasher>,
    /// The `%regex` or `%channel` line, if there is one. It defines the whole automaton.
    pattern: Option<(Pattern, Place)>,
    edits: Edits,
    /// The place of the last `%insert`, `%delete` or `%replace` line.
    edit_line: Option<Place>,
    semiring: Option<Semiring>,
}

pub(super) fn read(text: &str) -> Result<Automaton> {
    read_lines(text, false)
}

/// Reads an automaton that is still being drawn, and so may have no initial state.
#[cfg(feature = "workbench")]
pub fn read_draft(text: &str) -> Result<Automaton> {
    read_lines(text, true)
}

fn read_lines(text: &str, is_draft: bool) -> Result<Automaton> {
    let (mut reader, mut report) = (Reader::default(), Report::default());
    let mut first_line = None;
    for mut line in lines(text) {
        if line.is_finished() {
            continue;
        }
        first_line.get_or_insert(line.rest());
        let Some((name, place)) = directive::name(&mut line) else {
            let whole = line.clone();
            let misread = |error: Diagnostic| match pushdown::Reader::default().line(&mut whole.clone()) {
                Ok(()) => error.help("for a pushdown automaton, start with the line `%pda`"),
                Err(_) => error,
            };
            report.check(arc_line::arc(&mut line).map(|arc| reader.arc(arc)).map_err(misread));
            continue;
        };
        report.check(reader.directive(&name, place, &mut line));
        if directive::starts_kind(&name) {
            break;
        }
    }
    if let Some(place) =
        reader.edit_line.filter(|_| !matches!(reader.pattern, Some((Pattern::Channel(_), _))))
    {
        report.add(
            Diagnostic::error("this weight is for a noisy channel")
                .at(place)
                .help("add a line such as `%channel the dog barks`"),
        );
    }
    if let Some((pattern, place)) = reader.pattern {
        if !reader.states.is_empty() {
            report.add(
                Diagnostic::error("this line makes the whole automaton")
                    .at(place)
                    .help("remove it, or the other states and arcs"),
            );
        }
        let made = match pattern {
            Pattern::Regex(automaton) => automaton,
            Pattern::Channel(words) => reader.edits.channel(&words, reader.semiring, Some(place)),
        };
        return Ok(Automaton { semiring: reader.semiring, notes: report.finish()?, ..made });
    }
    if !is_draft && reader.initials.line.is_none() && !report.has_errors() {
        let error = Diagnostic::error("the automaton has no initial state")
            .at(first_line.unwrap_or(Place::new(1, 0, 1)));
        report.add(error.help("add a line such as `%initial q0`"));
    }
    reader.expand_lists(&mut report);
    let Reader { states, mut arcs, doubts, initials, finals, layout, semiring, .. } = reader;
    doubts.warn(&mut report);
    arcs.retain(|arc| report.is_present(&arc.weight, semiring));
    let mut on_arc = vec![arcs.is_empty(); states.len()];
    arcs.iter().flat_map(|arc| [arc.from, arc.to]).for_each(|state| on_arc[state as usize] = true);
    let [initials, finals] = [(initials, "initial"), (finals, "final")].map(|(ends, role)| {
        let mut present = Vec::new();
        for (state, (weight, place)) in ends.states {
            if !on_arc[state as usize] {
                let warning = Diagnostic::warning(format!(
                    "no arc touches the {role} state {}",
                    cite(&states[state as usize])
                ));
                report.add(warning.at(place).help("check its spelling"));
            }
            present.extend(report.is_present(&weight, semiring).then_some(Endpoint { state, weight }));
        }
        if present.is_empty() {
            let warning =
                Diagnostic::warning(format!("the automaton has no {role} state, so it accepts nothing"));
            report.add(warning.at(ends.line.or(first_line)).help(format!("name one, as in `%{role} q0`")));
        }
        present
    });
    Ok(Automaton {
        states: states.into_iter().collect(),
        arcs,
        initials,
        finals,
        layout: layout.into_iter().collect(),
        semiring,
        notes: report.finish()?,
    })
}

impl Reader {
    fn state(&mut self, name: &str) -> State {
        self.states.get_index_of(name).unwrap_or_else(|| self.states.insert_full(name.into()).0) as State
    }

    fn arc(&mut self, line: ArcLine) {
        let is_doubtful = self.doubts.check(&line);
        let ArcLine { from, to, input, output, wildcard, list, label, weight, place } = line;
        self.lists.extend(list.filter(|_| !is_doubtful).map(|list| (self.arcs.len(), (list, label))));
        let (from, to) = (self.state(&from.0), self.state(&to.0));
        self.arcs.push(Arc {
            from,
            to,
            input: input.map(Text::from),
            output: output.map(Text::from),
            wildcard,
            weight,
            place: Some(place),
        });
    }

    /// Gives each item of a list its arc. A label such as `0,1` is a list if its items are all words of other
    /// arcs, or if every word is one character. Otherwise it stays one word, with a warning.
    fn expand_lists(&mut self, report: &mut Report) {
        if self.lists.is_empty() {
            return;
        }
        let (arcs, lists) = (std::mem::take(&mut self.arcs), &self.lists);
        let plain =
            arcs.iter().enumerate().filter(|(at, arc)| !lists.contains_key(at) && arc.wildcard.is_none());
        let mut words: FxHashSet<&str> = plain.filter_map(|(_, arc)| arc.input.as_deref()).collect();
        let certain = lists.values().filter(|(list, _)| !list.is_doubtful).flat_map(|(list, _)| &list.items);
        words.extend(certain.filter_map(|item| item[0].as_deref()));
        let is_letter = |word: &str| word.chars().count() == 1;
        let (has_letters, mut is_noted) = (words.iter().all(|word| is_letter(word)), false);
        for (at, arc) in arcs.iter().enumerate() {
            let Some((List { items, is_doubtful }, place)) = lists.get(&at) else {
                self.arcs.push(arc.clone());
                continue;
            };
            let mut inputs = items.iter().filter_map(|item| item[0].as_deref());
            let whole = cite(arc.input.as_deref().unwrap_or_default());
            if *is_doubtful && !inputs.all(|word| words.contains(word) || has_letters && is_letter(word)) {
                let spaced =
                    items.iter().map(|item| item[0].as_deref().map_or_else(|| "ε".into(), plain_or_quoted));
                let fix = Fix::new("Make it a list", [(*place, spaced.collect::<Vec<_>>().join(", "))]);
                let warning =
                    Diagnostic::warning(format!("{whole} is read as one word, though it could be a list"));
                let help = "for a list, put a space after each comma; for one word, put it in quotes";
                report.add(warning.at(*place).help(help).fix(fix));
                self.arcs.push(arc.clone());
                continue;
            } else if *is_doubtful && !std::mem::replace(&mut is_noted, true) {
                let note = Diagnostic::note(format!("{whole} is read as a list, with an arc for each word"));
                report.add(note.at(*place).help("for one word, put it in quotes"));
            }
            let items = items.iter().map(|item| item.clone().map(|word| word.map(Text::from)));
            self.arcs.extend(items.map(|[input, output]| Arc { input, output, ..arc.clone() }));
        }
    }

    fn directive(&mut self, name: &str, place: Place, line: &mut Cursor) -> Result<(), Diagnostic> {
        match name {
            "fsa" | "fst" => line.finish("this directive stands alone"),
            "semiring" => directive::semiring(line, place, &mut self.semiring),
            "states" => {
                while let Some((name, _)) = listed_state(line)? {
                    self.state(&name);
                }
                Ok(())
            }
            "initial" | "final" => self.ends(name, place, line),
            "layout" => {
                while let Some((name, _)) = listed_state(line)? {
                    let state = self.state(&name);
                    self.layout.insert(state, position(line)?);
                }
                Ok(())
            }
            "regex" | "channel" if self.pattern.is_some() => {
                Err(Diagnostic::error("an earlier line makes the automaton")
                    .at(place)
                    .help("remove one of the two"))
            }
            "regex" => {
                regex::read(line, place).map(|made| self.pattern = Some((Pattern::Regex(made), place)))
            }
            "channel" => {
                let mut words = Vec::new();
                while !line.is_finished() {
                    let word = line
                        .quoted()?
                        .or_else(|| Some(line.bare(|_| false)).filter(|bare| !is_empty_word(bare)));
                    words.extend(word.filter(|word| !word.is_empty()).map(Text::from));
                }
                if words.len() > LONGEST_CHANNEL {
                    let [need, most] = [words.len(), LONGEST_CHANNEL].map(|count| grouped(count as u64));
                    return Err(Diagnostic::error(format!(
                        "this channel has {need} words, and the limit is {most}"
                    ))
                    .at(place));
                }
                self.pattern = Some((Pattern::Channel(words), place));
                Ok(())
            }
            "insert" | "delete" | "replace" => {
                let Edits { insert, delete, replace } = &mut self.edits;
                let edit = if name == "insert" {
                    insert
                } else if name == "delete" {
                    delete
                } else {
                    replace
                };
                let help = format!("write it as in `%{name} [0.01]`");
                line.skip_space();
                *edit = Some(line.weight()?.ok_or_else(|| {
                    Diagnostic::error("this directive needs a weight").at(place).help(&help)
                })?);
                self.edit_line = Some(place);
                line.finish(&help)
            }
            _ => Err(directive::refuse(name, place, Format::Automaton)),
        }
    }

    fn ends(&mut self, role: &str, place: Place, line: &mut Cursor) -> Result<(), Diagnostic> {
        fn of<'a>(reader: &'a mut Reader, role: &str) -> &'a mut Ends {
            if role == "initial" { &mut reader.initials } else { &mut reader.finals }
        }
        of(self, role).line.get_or_insert(place);
        while let Some((name, place)) = listed_state(line)? {
            line.skip_space();
            let (state, weight) = (self.state(&name), line.weight()?);
            let weighted = weight.is_some();
            if of(self, role)
                .states
                .insert(state, (weight, place))
                .is_some_and(|(earlier, _)| weighted || earlier.is_some())
            {
                return Err(Diagnostic::error(format!("{} is already {role}", cite(&name)))
                    .at(place)
                    .help("give it one weight"));
            }
        }
        Ok(())
    }
}

/// Reads the next state of a list. Commas separate states, except inside brackets as in `(p,q)`.
pub(super) fn listed_state(line: &mut Cursor) -> Result<Option<(String, Place)>, Diagnostic> {
    while !line.is_finished() && line.eat(&[","]) {}
    if line.is_finished() {
        return Ok(None);
    }
    let bracketed = matches!(line.peek(), Some('(' | '{' | '<' | '⟨' | '['));
    let ends_word = |line: &Cursor| line.ahead().get(1).is_none_or(|&c| super::is_space(c));
    arc_line::state(line, |line| line.sees(",") && (!bracketed || ends_word(line))).map(Some)
}

/// Reads the two coordinates after a state in a `%layout` line.
pub(super) fn position(line: &mut Cursor) -> Result<[i32; 2], Diagnostic> {
    let mut coordinate = || {
        line.skip_space();
        let start = line.at;
        let number =
            line.bare(|line| line.sees(",")).parse().ok().filter(|x: &i32| x.unsigned_abs() <= FARTHEST);
        number.ok_or_else(|| {
            let error = Diagnostic::error(format!("a whole number of at most {FARTHEST} should come here"))
                .at(line.since(start));
            error.help("write it as in `%layout p 0 0, q 120 0`")
        })
    };
    Ok([coordinate()?, coordinate()?])
}
