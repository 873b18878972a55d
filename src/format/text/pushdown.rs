//! Reads and writes a pushdown automaton as text.

use std::fmt::{self, Display, Formatter};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::arc_line::{self, DASHES};
use super::automaton::{listed_state, position};
use super::cursor::{Cursor, lines};
use super::write::{end_line, layout_line, semiring_line};
use super::{Format, directive, is_empty_word, plain_or_quoted, two_level};
use crate::error::{Diagnostic, Place, Result, cite};
use crate::format::report::Report;
use crate::model::{Configuration, Marking, Pushdown, Stack, Text, Transition};
use crate::semiring::Semiring;

const SHAPE: &str = "write a transition as `p, X -a-> q, Y Z [0.5]`: a state, what it pops, a word, a state and \
    what it pushes, with `ε` for nothing";

#[derive(Default)]
pub(super) struct Reader {
    states: IndexSet<Text, FxBuildHasher>,
    symbols: IndexSet<Text, FxBuildHasher>,
    layout: IndexMap<u32, [i32; 2], FxBuildHasher>,
    /// The stacks that each state is final or initial with, keyed by (is final, state). `None` is any stack.
    ends: FxHashMap<(bool, u32), FxHashSet<Option<Stack>>>,
    machine: Pushdown,
    /// The stretches of the line last read, each with its CSS class, for highlighting.
    pub colours: Vec<(Place, &'static str)>,
    /// In a controllee, where the last stack that was read has its `^`.
    distinguished: Option<usize>,
    /// In a controllee, the label and the distinguished symbol of each transition.
    markings: Vec<Marking>,
}

pub(super) fn read(text: &str) -> Result<Pushdown> {
    let mut report = Report::default();
    let (machine, _) = read_lines(lines(text), None, Place::new(1, 0, 1), &mut report, |_| ());
    Ok(Pushdown { notes: report.finish()?, ..machine })
}

/// Reads an automaton that is still being drawn, and so may have no initial state.
#[cfg(feature = "workbench")]
pub fn read_draft(text: &str) -> Result<Pushdown> {
    let mut reader = Reader::default();
    for mut line in lines(text) {
        (!line.is_finished()).then(|| reader.line(&mut line)).transpose()?;
    }
    let mut machine = reader.finish();
    let (own, mut report) = (machine.semiring, Report::default());
    machine.transitions.retain(|each| report.is_present(&each.weight, own));
    Ok(machine)
}

/// Reads a pushdown automaton from lines. Lines with `ends_at_caret` set belong to a controllee, and also give
/// markings. `scanned` is called with each transition's word.
pub(super) fn read_lines(
    lines: impl Iterator<Item = Cursor>,
    semiring: Option<Semiring>,
    heading: Place,
    report: &mut Report,
    mut scanned: impl FnMut((&Text, Place)),
) -> (Pushdown, Vec<Marking>) {
    let (mut reader, mut first_line) = (Reader::default(), None);
    reader.machine.semiring = semiring;
    for mut line in lines {
        if !line.is_finished() {
            first_line.get_or_insert(line.rest());
            let count = reader.machine.transitions.len();
            report.check(reader.line(&mut line));
            let word = reader.machine.transitions.get(count).and_then(|each| each.word.as_ref());
            let place = reader.colours.iter().find(|colour| colour.1 == "terminal").map(|colour| colour.0);
            word.zip(place).into_iter().for_each(&mut scanned);
            word.zip(place).and_then(list_doubt).into_iter().for_each(|doubt| report.add(doubt));
        }
    }
    let (Reader { states, symbols, layout, mut machine, mut markings, .. }, start) =
        (reader, first_line.unwrap_or(heading));
    if machine.initials.is_empty() && !report.has_errors() {
        let error = Diagnostic::error("the automaton has no initial state").at(start);
        report.add(error.help("add a line such as `%initial p, S`, with the state and the stack"));
    }
    if machine.finals.is_empty() {
        let warning =
            Diagnostic::warning("the automaton has no final state, so it accepts nothing").at(start);
        report.add(warning.help("add `%final q` to accept with an empty stack, or `%final q, *` with any"));
    }
    machine.layout = layout.into_iter().collect();
    let own = machine.semiring;
    let present: Vec<bool> =
        machine.transitions.iter().map(|each| report.is_present(&each.weight, own)).collect();
    let (mut kept, mut marked) = (present.iter(), present.iter());
    machine.transitions.retain(|_| kept.next() == Some(&true));
    markings.retain(|_| marked.next() == Some(&true));
    [&mut machine.initials, &mut machine.finals]
        .into_iter()
        .for_each(|ends| ends.retain(|end| report.is_present(&end.weight, own)));
    let stacks = machine
        .transitions
        .iter()
        .map(|each| &each.push)
        .chain(machine.initials.iter().flat_map(|end| &end.stack));
    let pushed: IndexSet<u32, FxBuildHasher> = stacks.flatten().copied().collect();
    let popped = machine.transitions.iter().map(|each| (&each.pop, each.place));
    for (stack, place) in
        popped.chain(machine.finals.iter().filter_map(|end| Some((end.stack.as_ref()?, end.place))))
    {
        if let Some(&symbol) = stack.iter().find(|&symbol| !pushed.contains(symbol)) {
            let warning = Diagnostic::warning(format!(
                "{} is never on the stack, so this line never applies",
                cite(&symbols[symbol as usize])
            ));
            report.add(
                warning
                    .at(place)
                    .help("check its spelling, put spaces between stack symbols, and give one state a line"),
            );
        }
    }
    (
        Pushdown { states: states.into_iter().collect(), symbols: symbols.into_iter().collect(), ..machine },
        markings,
    )
}

/// A warning for a word such as `a,b` that has no quotes, since a finite automaton could take it for a list.
fn list_doubt((word, place): (&Text, Place)) -> Option<Diagnostic> {
    let is_bare = word.chars().count() == (place.end_column - place.column) as usize;
    (is_bare && word.contains(',') && word.split(',').all(|item| !item.is_empty())).then(|| {
        Diagnostic::warning(format!("{} is read as one word, not as a list with commas", cite(word)))
            .at(place)
            .help("write a transition for each word, or put quotes round this one")
    })
}

pub(super) fn sees_arrow(line: &Cursor) -> bool {
    DASHES.iter().any(|dash| line.sees(dash)) && {
        let mut line = line.clone();
        line.eat(&DASHES) && arc_line::label(&mut line).is_ok()
    }
}

impl Reader {
    pub fn line(&mut self, line: &mut Cursor) -> Result<(), Diagnostic> {
        self.colours.clear();
        let Some((name, place)) = directive::name(line) else { return self.transition(line) };
        self.colours.push((place, "directive"));
        match &*name {
            "pda" => line.finish("this directive stands alone"),
            "semiring" => directive::semiring(line, place, &mut self.machine.semiring),
            "initial" | "final" => self.end(line, place, name == "final"),
            "layout" => {
                while let Some((name, _)) = listed_state(line)? {
                    let state = self.states.insert_full(name.into()).0 as u32;
                    self.layout.insert(state, position(line)?);
                }
                Ok(())
            }
            _ => Err(directive::refuse(&name, place, Format::Pushdown)),
        }
    }

    /// The automaton of the lines read so far.
    #[cfg(feature = "workbench")]
    pub fn finish(self) -> Pushdown {
        let (states, symbols) = (self.states.into_iter().collect(), self.symbols.into_iter().collect());
        Pushdown { states, symbols, layout: self.layout.into_iter().collect(), ..self.machine }
    }

    fn state(&mut self, line: &mut Cursor) -> Result<u32, Diagnostic> {
        line.skip_space();
        let (name, place) =
            arc_line::state(line, |line| line.sees(",")).map_err(|error| error.help(SHAPE))?;
        self.colours.push((place, "argument"));
        line.skip_space();
        Ok(self.states.insert_full(name.into()).0 as u32)
    }

    fn stack(&mut self, line: &mut Cursor) -> Result<Stack, Diagnostic> {
        let mut stack = Vec::new();
        self.distinguished = None;
        while !line.is_finished() && !line.sees_weight() && !sees_arrow(line) {
            let start = line.at;
            let is_marked = line.ends_at_caret && line.eat(&["^"]);
            let ends = |line: &Cursor| {
                line.sees_weight() || sees_arrow(line) || line.ends_at_caret && line.sees("^")
            };
            let bare = |line: &mut Cursor| Some(line.bare(ends)).filter(|name| !is_empty_word(name));
            let (quoted, place) = (line.quoted()?, line.rest());
            if quoted.is_none() && line.clone().bare(ends).contains(',') {
                return Err(Diagnostic::error("stack symbols have spaces between them, not commas")
                    .at(place)
                    .help(SHAPE));
            }
            let name = quoted.or_else(|| bare(line)).filter(|name| !name.is_empty());
            if is_marked && name.is_none() {
                return Err(two_level::lone_caret(line.since(start)));
            } else if is_marked && self.distinguished.replace(stack.len()).is_some() {
                return Err(two_level::second_distinguished(line.since(start)));
            }
            self.colours.push((line.since(start), if name.is_some() { "nonterminal" } else { "empty" }));
            stack.extend(name.map(|name| self.symbols.insert_full(name.into()).0 as u32));
        }
        Ok(stack)
    }

    fn state_and_stack(&mut self, line: &mut Cursor) -> Result<(u32, Stack), Diagnostic> {
        let state = self.state(line)?;
        if !line.eat(&[","]) {
            return Err(Diagnostic::error("a comma should follow the state").at(line.rest()).help(SHAPE));
        }
        Ok((state, self.stack(line)?))
    }

    fn transition(&mut self, line: &mut Cursor) -> Result<(), Diagnostic> {
        let whole = line.rest();
        let label =
            line.ends_at_caret.then(|| two_level::label(line, "l1: p, X -a-> q, Y ^Z")).transpose()?;
        let start = line.at;
        let (from, pop) = self.state_and_stack(line)?;
        if label.is_some()
            && (pop.len() != 1 || self.distinguished.is_some())
            && DASHES.iter().any(|dash| line.sees(dash))
        {
            let error = Diagnostic::error(
                "a controllee pops exactly one symbol, since each symbol has a spine of its own",
            );
            return Err(error
                .at(line.since(start))
                .help("pop one symbol, and put `^` only on a symbol that is pushed"));
        }
        if !line.eat(&DASHES) {
            return Err(Diagnostic::error("this line has no arrow with a word on it").at(whole).help(SHAPE));
        }
        line.skip_space();
        if line.sees("%any") || line.sees("%other") {
            return Err(Diagnostic::error("only a finite automaton has wildcards")
                .at(line.rest())
                .help("write a transition for each word"));
        }
        let is_marked = line.ends_at_caret && line.sees("^");
        let (word, output, place) = arc_line::label(line)?;
        if let (true, Some(word)) = (is_marked, word.as_deref().filter(|word| *word != "^")) {
            return Err(two_level::distinguished_terminal(&word[1..], place));
        }
        if word != output {
            return Err(Diagnostic::error("a pushdown automaton writes no output")
                .at(place)
                .help("put quotes round a word with a colon"));
        }
        self.colours.push((place, if word.is_some() { "terminal" } else { "empty" }));
        let (to, push) = self.state_and_stack(line)?;
        let weight = line.weight()?;
        self.colours.extend(weight.as_ref().and_then(|weight| Some((weight.place?, "weight"))));
        self.markings.extend(
            label.map(|(label, _)| Marking { label: label.into(), distinguished: self.distinguished }),
        );
        self.machine.transitions.push(Transition {
            from,
            pop,
            word: word.map(Text::from),
            to,
            push,
            weight,
            place: Some(whole),
        });
        line.finish(SHAPE)
    }

    fn end(&mut self, line: &mut Cursor, place: Place, is_final: bool) -> Result<(), Diagnostic> {
        const HELP: &str = "give one state a line, as in `%initial p, S`, `%final q` or `%final q, *`";
        let state = self.state(line)?;
        let has_stack = line.eat(&[","]);
        line.skip_space();
        let is_any =
            has_stack && is_final && line.clone().bare(Cursor::sees_weight) == "*" && line.eat(&["*"]);
        let stack = if is_any { None } else { Some(if has_stack { self.stack(line)? } else { Vec::new() }) };
        if line.ends_at_caret && is_final && stack != Some(Vec::new()) {
            let error =
                Diagnostic::error("a controllee ends with an empty stack, since every spine must end");
            return Err(error.at(place).help("name only the state, as in `%final q`"));
        } else if has_stack && self.distinguished.is_some() {
            let error = Diagnostic::error(
                "each symbol of the initial stack starts a spine, so none is distinguished",
            );
            return Err(error.at(place).help("remove the `^`"));
        }
        line.skip_space();
        let end = Configuration { state, stack, weight: line.weight()?, place: Some(place) };
        let ends = if is_final { &mut self.machine.finals } else { &mut self.machine.initials };
        let earlier = self.ends.entry((is_final, state)).or_default();
        if is_any && !earlier.is_empty() || earlier.contains(&None) || !earlier.insert(end.stack.clone()) {
            return Err(Diagnostic::error("an earlier line covers this state and stack")
                .at(place)
                .help("remove one of the two"));
        }
        ends.push(end);
        line.finish(HELP)
    }
}

impl Display for Pushdown {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "%pda")?;
        semiring_line(f, self.semiring)?;
        write_lines(f, self, &[])
    }
}

/// A stack as it is written, with `^` before the symbol at `marked`.
pub(super) fn stack_text(machine: &Pushdown, stack: &Stack, marked: Option<usize>) -> String {
    let symbols = stack.iter().enumerate().map(|(at, &symbol)| {
        format!(
            "{}{}",
            if marked == Some(at) { "^" } else { "" },
            plain_or_quoted(&machine.symbols[symbol as usize])
        )
    });
    if stack.is_empty() { "ε".into() } else { symbols.collect::<Vec<_>>().join(" ") }
}

/// Writes the lines of a pushdown automaton. `markings` has one entry per transition for a controllee, and is otherwise
/// empty.
pub(super) fn write_lines(f: &mut Formatter, machine: &Pushdown, markings: &[Marking]) -> fmt::Result {
    let state = |state: u32| plain_or_quoted(&machine.states[state as usize]);
    let stack = |stack: &Stack, marked| stack_text(machine, stack, marked);
    if machine.initials.is_empty() {
        // The reader requires an initial state, so write one of weight zero, which it drops again.
        writeln!(
            f,
            "%initial q [{}]",
            if machine.semiring == Some(Semiring::Tropical) { "inf" } else { "0" }
        )?;
    }
    for (role, ends) in [("initial", &machine.initials), ("final", &machine.finals)] {
        for end in ends {
            write!(f, "%{role} {}", state(end.state))?;
            match &end.stack {
                None => f.write_str(", *")?,
                Some(symbols) if symbols.is_empty() => {}
                Some(symbols) => write!(f, ", {}", stack(symbols, None))?,
            }
            end_line(f, &end.weight)?;
        }
    }
    for (id, Transition { from, pop, word, to, push, weight, .. }) in machine.transitions.iter().enumerate() {
        let (word, marking) = (word.as_deref().map_or_else(|| "ε".into(), plain_or_quoted), markings.get(id));
        marking.iter().try_for_each(|marking| write!(f, "{}: ", plain_or_quoted(&marking.label)))?;
        let push = stack(push, marking.and_then(|marking| marking.distinguished));
        write!(f, "{}, {} -{word}-> {}, {push}", state(*from), stack(pop, None), state(*to))?;
        end_line(f, weight)?;
    }
    layout_line(f, &machine.states, &machine.layout)
}
