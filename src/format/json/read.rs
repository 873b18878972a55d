//! Translates JSON to the text format, whose reader then checks the model as it does any other.

use serde_json::Value;

use super::VERSION;
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Place, Result, cite};
use crate::format::reading::Read;
use crate::format::text::{check_size, quoted};
use crate::model::{Associativity, Model, SHAPE_TESTS};
use crate::semiring::{Number, Semiring};

const HELP: &str = "`convert --to json` shows the fields of each kind of model";

/// A JSON value and its path, such as `rules[3].head`.
struct At<'a>(&'a Value, String);

impl<'a> At<'a> {
    fn refuse<T>(&self, cause: &str) -> Result<T> {
        let subject =
            if self.1.is_empty() { "the JSON".into() } else { cite(self.1.trim_start_matches('.')) };
        Err(Diagnostic::error(format!("{subject} {cause}")).help(HELP).into())
    }

    /// The named members, of which a missing one is null. Any other member is refused.
    fn fields<const N: usize>(&self, names: [&str; N]) -> Result<[At<'a>; N]> {
        self.check(&names)?;
        Ok(names.map(|name| At(&self.0[name], format!("{}.{name}", self.1))))
    }

    fn check(&self, names: &[&str]) -> Result<()> {
        let Some(object) = self.0.as_object() else { return self.refuse("should be an object") };
        let unknown = object.keys().find(|key| !names.contains(&key.as_str()));
        unknown.map_or(Ok(()), |key| self.refuse(&format!("has the unknown field {}", cite(key))))
    }

    /// The texts that `each` makes of a list's items, joined.
    fn each(&self, each: &dyn Fn(At) -> Result<String>) -> Result<String> {
        let Some(items) = self.0.as_array() else { return self.refuse("should be a list") };
        items.iter().enumerate().map(|(index, item)| each(At(item, format!("{}[{index}]", self.1)))).collect()
    }

    fn name(&self) -> Result<String> {
        self.0
            .as_str()
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.refuse("should be a name"), |name| Ok(quoted(name)))
    }

    fn word(&self) -> Result<String> {
        if self.0.is_null() { Ok("ε".into()) } else { self.name() }
    }

    fn stack(&self) -> Result<String> {
        self.each(&|symbol| Ok(symbol.name()? + " "))
    }

    /// The weight in the text format, followed by a line end.
    fn weight(&self) -> Result<String> {
        match self.0 {
            Value::Null => Ok("\n".into()),
            Value::String(text) => Number::parse(text)
                .map_or_else(|cause| self.refuse(cause), |number| Ok(format!(" [{number}]\n"))),
            _ => self.refuse("should be a string such as \"0.5\" or \"1/3\", so that no digit is lost"),
        }
    }
}

pub(in crate::format) fn read(text: &str, budget: &Budget) -> Result<Read> {
    const VALUE_BYTES: u64 = 200;
    budget.hold(VALUE_BYTES * text.bytes().filter(|byte| b",{[".contains(byte)).count() as u64)?;
    let value: Value = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
        let (cause, line) =
            (error.to_string(), text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default());
        let column = line.char_indices().take_while(|&(at, _)| at + 1 < error.column()).count();
        let cause = match cause.split(" at line ").next().unwrap_or_default() {
            "recursion limit exceeded" => "its brackets nest at least 128 deep, and the limit is 127",
            cause => cause,
        };
        Diagnostic::error(format!("this JSON cannot be read: {cause}")).at(Place::new(
            error.line().max(1) as u32,
            column,
            column + 1,
        ))
    })?;
    let lines = lines(&At(&value, String::new()))?;
    check_size(&lines, budget)?;
    // Places in those lines would mean nothing to the author of the JSON, so a message shows its line.
    let relocate = |mut diagnostic: Diagnostic| {
        let line = diagnostic.place.take().and_then(|place| lines.split('\n').nth(place.line as usize - 1));
        diagnostic.message.extend(line.map(|line| format!(", in {}", cite(line))));
        Diagnostic { fix: None, ..diagnostic }
    };
    let mut model: Model = lines.parse().map_err(|error| match error {
        Error::Input(errors) => Error::Input(errors.into_iter().map(relocate).collect()),
        other => other,
    })?;
    model.set_notes(model.notes().iter().cloned().map(relocate).collect());
    Ok(Read::new(model, "Stringsum's JSON"))
}

fn lines(file: &At) -> Result<String> {
    let field = |name: &str| At(&file.0[name], name.into());
    let check = |own: &[&str]| file.check(&[&["stringsum", "kind", "semiring"], own].concat());
    match (file.0["stringsum"].as_u64(), file.0["text"].as_str()) {
        (Some(VERSION), None) => {}
        // `--json` prints a model with no version.
        (Some(VERSION) | None, Some(text)) => return check(&["text"]).map(|()| text.into()),
        (Some(version), _) => {
            return file
                .refuse(&format!("is of version {version}, and this Stringsum reads version {VERSION}"));
        }
        (None, None) => return file.refuse("is not Stringsum's: it has no `\"stringsum\": 1`"),
    }
    let semiring = match &file.0["semiring"] {
        Value::Null => String::new(),
        name => format!("%semiring {}\n", Semiring::named(name.as_str().unwrap_or_default())?),
    };
    let states = |declares: bool| {
        field("states").each(&|state| {
            let [name, position] = state.fields(["name", "position"])?;
            let declaration = if declares { format!("%states {}\n", name.name()?) } else { String::new() };
            match position.0.as_array().map(Vec::as_slice) {
                Some([x, y]) if x.is_i64() && y.is_i64() => {
                    Ok(format!("{declaration}%layout {} {x} {y}\n", name.name()?))
                }
                _ if position.0.is_null() => Ok(declaration),
                _ => position.refuse("should be two whole numbers"),
            }
        })
    };
    let ends = |end: &dyn Fn(At) -> Result<String>| {
        ["initial", "final"]
            .iter()
            .map(|role| field(role).each(&|at| Ok(format!("%{role} {}", end(at)?))))
            .collect::<Result<String>>()
    };
    match file.0["kind"].as_str() {
        Some("cfg") => {
            check(&["start", "precedence", "unknown", "rules"])?;
            let levels = if file.0["precedence"].is_null() {
                String::new()
            } else {
                field("precedence").each(&level)?
            };
            let rules = field("rules").each(&|each| rule(each, !levels.is_empty()))?;
            let classes =
                if file.0["unknown"].is_null() { String::new() } else { field("unknown").each(&class)? };
            Ok(format!("%cfg\n{semiring}%start %{}\n{levels}{classes}{rules}", field("start").name()?))
        }
        Some("fsa") => {
            check(&["states", "initial", "final", "arcs"])?;
            let ends = ends(&|end| {
                end.fields(["state", "weight"])
                    .and_then(|[state, weight]| Ok(state.name()? + &weight.weight()?))
            })?;
            Ok(format!("%fsa\n{semiring}{}%initial\n{ends}{}", states(true)?, field("arcs").each(&arc)?))
        }
        Some("pda") => {
            check(&["states", "initial", "final", "transitions"])?;
            // The text format needs an initial state, and leaves out one of weight zero.
            let zero = if semiring.contains("tropical") { "inf" } else { "0" };
            let absent =
                if file.0["initial"][0].is_null() { format!("%initial q [{zero}]\n") } else { String::new() };
            Ok(format!(
                "%pda\n{semiring}{absent}{}{}{}",
                ends(&configuration)?,
                field("transitions").each(&transition)?,
                states(false)?
            ))
        }
        _ => field("kind").refuse("should be \"cfg\", \"fsa\" or \"pda\", unless there is a `text`"),
    }
}

fn level(level: At) -> Result<String> {
    let [associativity, words] = level.fields(["associativity", "words"])?;
    match associativity.0.as_str().and_then(Associativity::named) {
        Some(known) => Ok(format!("%{} {}\n", known.directive(), words.stack()?)),
        None => associativity.refuse("should be left, right, nonassoc or precedence"),
    }
}

fn class(class: At) -> Result<String> {
    let [word, tests, ending] = class.fields(["word", "tests", "ending"])?;
    let tests = tests.each(&|test| match test.0.as_str().filter(|name| SHAPE_TESTS.contains(name)) {
        Some(name) => Ok(format!(" {name}")),
        None => test.refuse(&format!("should be one of {}", SHAPE_TESTS.join(", "))),
    })?;
    let ending = if ending.0.is_null() { String::new() } else { ending.name()? };
    Ok(format!("%unknown {}{tests} {ending}\n", word.name()?))
}

fn rule(rule: At, has_levels: bool) -> Result<String> {
    let [head, body, precedence, weight] = rule.fields(["head", "body", "precedence", "weight"])?;
    let precedence = match precedence.0 {
        Value::Null => String::new(),
        _ if has_levels => format!(" %prec {}", precedence.name()?),
        _ => return precedence.refuse("needs the grammar's `precedence`, which gives the word its level"),
    };
    let body = body.each(&|symbol| match symbol.fields(["terminal", "nonterminal"])? {
        [word, At(Value::Null, _)] => Ok(format!(" {}", word.name()?)),
        [At(Value::Null, _), name] => Ok(format!(" %{}", name.name()?)),
        _ => symbol.refuse("should be a terminal or a nonterminal, not both"),
    })?;
    Ok(format!("%{} ->{body}{precedence}{}", head.name()?, weight.weight()?))
}

fn arc(arc: At) -> Result<String> {
    let [from, input, wildcard, output, to, weight] =
        arc.fields(["from", "input", "wildcard", "output", "to", "weight"])?;
    let input = match (arc.0.get("input"), wildcard.0.as_str()) {
        (Some(_), None) if wildcard.0.is_null() => input.word()?,
        (None, Some(name @ ("any" | "other"))) => format!("%{name}"),
        _ => {
            return arc.refuse(
                "should have an `input`, which is null for ε, or a `wildcard` of \"any\" or \"other\"",
            );
        }
    };
    let output = if arc.0.get("output").is_some() { format!(":{}", output.word()?) } else { String::new() };
    Ok(format!("{} -{input}{output}-> {}{}", from.name()?, to.name()?, weight.weight()?))
}

fn configuration(end: At) -> Result<String> {
    let [state, stack, weight] = end.fields(["state", "stack", "weight"])?;
    let is_any = end.1.starts_with("final") && end.0.get("stack") == Some(&Value::Null);
    Ok(format!("{}, {}{}", state.name()?, if is_any { "*".into() } else { stack.stack()? }, weight.weight()?))
}

fn transition(each: At) -> Result<String> {
    let [from, pop, input, to, push, weight] =
        each.fields(["from", "pop", "input", "to", "push", "weight"])?;
    Ok(format!(
        "{}, {} -{}-> {}, {}{}",
        from.name()?,
        pop.stack()?,
        input.word()?,
        to.name()?,
        push.stack()?,
        weight.weight()?
    ))
}
