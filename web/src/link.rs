//! The user's work as the named fields of a link. `docs/links.md` lists them.
//!
//! This is a stored form: every field keeps its name and meaning in all later releases.

use stringsum::{Condition, Formalism, Format, Semiring, Transform};
use stringsum_workbench::{
    Construction, Equivalent, Hoisting, LONGEST_COMPARED, Method, Order, Preset, Question, Request, Source,
    Target, Test, View,
};

use crate::{embed, fragment, gallery};

/// The version of the link format. A link without the field `v` has this first version.
const VERSION: u32 = 1;

const VIEWS: [(&str, View); 6] = [
    ("chart", View::Chart),
    ("left-corner", View::LeftCorner),
    ("tables", View::Tables),
    ("automaton", View::Automaton),
    ("intersect", View::Intersect),
    ("tree-adjoining", View::TreeAdjoining),
];
const PRESETS: [(&str, Preset); 3] =
    [("recipe", Preset::Recipe), ("slct", Preset::Slct), ("lct", Preset::Lct)];
const HOISTINGS: [(&str, Hoisting); 4] = [
    ("glct", Hoisting::Glct),
    ("speculation", Hoisting::Speculation),
    ("both", Hoisting::Both),
    ("right-corner", Hoisting::RightCorner),
];
const CONSTRUCTIONS: [(&str, bool); 2] = [("epsilon", false), ("original", true)];
const FORMS: [(&str, Equivalent); 9] = {
    let (mut forms, mut at) = ([("two-level", Equivalent::TwoLevel); 9], 0);
    forms[1] = ("normal", Equivalent::Normal);
    while at < Formalism::ALL.len() {
        forms[at + 2] = (Formalism::ALL[at].name(), Equivalent::In(Formalism::ALL[at]));
        at += 1;
    }
    forms
};
const ANSWERS: [(&str, bool); 2] = [("no", false), ("yes", true)];
const LESSONS: &str = "lessons";
const EXPECTATIONS: [(&str, Option<bool>); 3] =
    [("test", None), ("accept", Some(true)), ("reject", Some(false))];
const ORDERS: [(&str, Order); 2] = [("leftmost", Order::Leftmost), ("rightmost", Order::Rightmost)];
const QUESTIONS: [(&str, Question); 4] = [
    ("cell", Question::Cell),
    ("first", Question::First),
    ("follow", Question::Follow),
    ("nullable", Question::Nullable),
];
const LAYOUTS: [(&str, bool); 2] = [("pyramid", false), ("table", true)];
const RULE_SETS: [(&str, bool); 2] = [("trimmed", false), ("raw", true)];

/// A link's fields, as names and values in order. A name may repeat.
pub type Fields = Vec<(String, String)>;

fn name<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0)
}

/// The fields that restore `request`, leaving out those at their defaults.
pub fn fields(request: &Request) -> Fields {
    let mut fields = Fields::new();
    let mut add =
        |wanted: bool, name: &str, value: &str| fields.extend(wanted.then(|| (name.into(), value.into())));
    add(true, "v", &VERSION.to_string());
    add(true, "view", name(&VIEWS, request.view));
    request.frame.lesson.iter().for_each(|lesson| add(true, "lesson", lesson));
    add(true, "model", &request.grammar);
    add(!request.automaton.is_empty(), "automaton", &request.automaton);
    add(!request.string.is_empty(), "string", &request.string);
    request.tests.iter().for_each(|test| add(true, name(&EXPECTATIONS, test.expected), &test.string));
    let training = request.training;
    add(training.is_open, "train", "yes");
    add(training.smoothing > 0.0, "smoothing", &training.smoothing.to_string());
    for (name, number) in [("seed", training.seed), ("round", training.round)] {
        number.iter().for_each(|number| add(true, name, &number.to_string()));
    }
    request.transform.iter().for_each(|step| add(true, "transform", step.name()));
    request.construction.iter().for_each(|&own| add(true, "transform", Construction::ALL[own as usize].1));
    let operands = &request.operands;
    for (name, text) in
        [("with", &operands.with), ("regex", &operands.regex), ("alphabet", &operands.alphabet)]
    {
        add(!text.is_empty(), name, text);
    }
    add(operands.has_dead_state, "dead-state", "yes");
    let tables = &request.tables;
    add(tables.method != Method::default(), "method", name(&Method::all(), tables.method));
    add(tables.is_factored, "factored", "yes");
    if let Some(question) = tables.question {
        add(true, "ask", name(&QUESTIONS, question));
        add(true, "row", &tables.row);
        add(true, "word", &tables.word);
    }
    add(
        !tables.choices.is_empty(),
        "choices",
        &tables.choices.iter().map(usize::to_string).collect::<Vec<_>>().join(","),
    );
    tables.state.iter().for_each(|state| add(true, "state", &state.to_string()));
    request.forms.iter().for_each(|&order| add(true, "forms", name(&ORDERS, order)));
    add(request.is_table, "layout", name(&LAYOUTS, true));
    add(request.semiring.is_some(), "semiring", request.semiring.unwrap_or_default().name());
    add(request.rank > 0, "derivation", &request.rank.saturating_add(1).to_string());
    add(request.choice.preset != Preset::Recipe, "preset", name(&PRESETS, request.choice.preset));
    request
        .choice
        .rules
        .iter()
        .for_each(|(rule, &on)| add(true, if on { "with-rule" } else { "without-rule" }, rule));
    request
        .choice
        .corners
        .iter()
        .for_each(|(symbol, &on)| add(true, if on { "with-corner" } else { "without-corner" }, symbol));
    add(request.hoisting != Hoisting::Glct, "transformation", name(&HOISTINGS, request.hoisting));
    request.steps.iter().for_each(|step| add(true, "then", step.name()));
    add(request.original, "construction", name(&CONSTRUCTIONS, true));
    add(request.raw, "rules", name(&RULE_SETS, true));
    request.cell.iter().for_each(|cell| add(true, "cell", &format!("{}-{}", cell.start, cell.end)));
    add(request.is_filling, "filling", "yes");
    add(request.window > 0, "window", &request.window.to_string());
    add(request.compare, "all-semirings", "yes");
    request.why.iter().map_while(question).for_each(|question| add(true, "why", &question));
    for (name, position) in [("arc", request.walk), ("spine", request.spine), ("step", request.step)] {
        position.iter().for_each(|position| add(true, name, &position.to_string()));
    }
    request.equivalent.iter().for_each(|&form| add(true, "form", name(&FORMS, form)));
    if let Some(reference) = &request.reference {
        reference.task.iter().for_each(|task| add(true, "task", task));
        add(true, "reference", &reference.text);
        add(true, "length", &reference.length.to_string());
        reference.conditions.iter().for_each(|&condition| add(true, "require", condition.name()));
    }
    request.frame.embed.iter().for_each(|panels| add(true, "embed", &panels.join(",")));
    add(request.frame.has_editors, "edit", "yes");
    fields
}

/// The value of the field `why` for `target`. It is `None` for a pop computation, which has no stable name.
fn question(target: &Target) -> Option<String> {
    Some(match target {
        Target::Stringsum => "stringsum".into(),
        Target::Allsum => "allsum".into(),
        Target::Symbol(name, Some(span)) => format!("{}-{}:{name}", span.start, span.end),
        Target::Symbol(name, None) => format!("all:{name}"),
        Target::Pop(..) => return None,
    })
}

fn number(value: &str) -> Result<usize, String> {
    value
        .trim()
        .parse::<u32>()
        .ok()
        .filter(|&number| number < 1 << 30)
        .map(|number| number as usize)
        .ok_or("it needs a whole number".into())
}

fn span(value: &str) -> Result<std::ops::Range<usize>, String> {
    let (start, end) = value.split_once('-').ok_or("a span is written as in 0-3")?;
    Ok(number(start)?..number(end)?)
}

/// A copy of `fields` in which the compressed field `z` is replaced by the fields inside it.
fn inflated(fields: &Fields, problems: &mut Vec<String>) -> Fields {
    let Some(at) = fields.iter().position(|field| field.0 == "z") else { return fields.clone() };
    let inside = fragment::inflate(&fields[at].1)
        .map_err(|cause| problems.push(format!("The link was not opened: {cause}.")));
    [&fields[..at], &inside.unwrap_or_default(), &fields[at + 1..]].concat()
}

/// The work that `fields` describe, and a sentence about each field that could not be followed.
pub fn request(fields: &Fields) -> (Request, Vec<String>) {
    let mut problems = Vec::new();
    let fields = inflated(fields, &mut problems);
    let last = |name: &str| fields.iter().rev().find(|field| field.0 == name).map(|field| field.1.as_str());
    let view = last("view").and_then(|value| choose(&VIEWS, value).ok());
    let is_adjoining = last("model").is_some_and(|model| Format::of(model).is_tree_adjoining());
    let view = view.unwrap_or(if is_adjoining { View::TreeAdjoining } else { View::Chart });
    // Without a model of its own, a link adjusts the view's example.
    let automaton = last("automaton").filter(|_| view == View::Automaton);
    let mut request = if last("model").or(last("task")).or(automaton).is_some() {
        Request { view, ..Request::default() }
    } else {
        gallery::first(view)
    };
    problems.extend(fields.iter().filter_map(|(name, value)| {
        let cause = apply(&mut request, name, value).err()?;
        let [name, value] = [name, value].map(|text| text.chars().take(40).collect::<String>());
        Some(format!("The link’s “{name}={value}” was left out: {cause}."))
    }));
    if is_adjoining && request.frame.embed.is_some() && !request.has_automaton() {
        request.view = View::TreeAdjoining;
    }
    if request.subject() == Source::Automaton && request.view != View::Automaton {
        request.view = View::Intersect;
    }
    open_embedded(&mut request);
    problems.truncate(3);
    if fields.iter().any(|(_, value)| value.contains(char::REPLACEMENT_CHARACTER)) {
        problems.push("Some of the link is not UTF-8, and shows as �.".into());
    }
    (request, problems)
}

/// Turns on whatever an embedded panel needs before there is anything in it.
fn open_embedded(request: &mut Request) {
    for panel in request.frame.embed.clone().unwrap_or_default() {
        match (request.view, &*panel) {
            (_, "semirings") => request.compare = true,
            (_, "forms") => _ = request.forms.get_or_insert(Order::Leftmost),
            (_, "stages") => _ = request.transform.get_or_insert(Transform::Cnf),
            (_, "training") => request.training.is_open = true,
            (_, "restored") => request.tables.is_factored = true,
            (_, "earley" | "strategies") => _ = apply(request, "method", &panel),
            (View::Tables, "automaton") if request.tables.method == Method::default() => {
                _ = apply(request, "method", "lalr1")
            }
            (View::Automaton, "before" | "after" | "table") => {
                _ = request.construction.get_or_insert(Construction::Determinize)
            }
            _ => {}
        }
    }
}

fn choose<T: Copy>(table: &[(&str, T)], value: &str) -> Result<T, String> {
    let found = table.iter().find(|entry| entry.0.eq_ignore_ascii_case(value.trim())).map(|entry| entry.1);
    found.ok_or_else(|| {
        format!("the choices are {}", table.iter().map(|entry| entry.0).collect::<Vec<_>>().join(", "))
    })
}

/// Sets one field. An error is a phrase that gives the cause.
pub fn apply(request: &mut Request, name: &str, value: &str) -> Result<(), String> {
    // The editor has one kind of line end, and places in a text count its lines.
    let text = || value.replace("\r\n", "\n").replace('\r', "\n").into();
    let optional = || (!value.is_empty()).then(|| number(value)).transpose();
    match name {
        "model" => request.grammar = text(),
        "automaton" => request.automaton = text(),
        "string" => request.string = text(),
        "test" | "accept" | "reject" => {
            request.tests.push(Test { string: text(), expected: choose(&EXPECTATIONS, name)? })
        }
        "train" => request.training.is_open = choose(&ANSWERS, value)?,
        "seed" => request.training.seed = optional()?,
        "smoothing" => {
            let amount = value.trim().parse().ok().filter(|amount| (0.0..f64::INFINITY).contains(amount));
            request.training.smoothing = amount.ok_or("it needs a number from 0 up")?;
        }
        "round" => request.training.round = optional()?,
        "transform" => {
            let steps = Transform::all().map(|step| (step.name(), Ok(step)));
            match choose(
                &steps.chain(Construction::ALL.map(|(own, name, _)| (name, Err(own)))).collect::<Vec<_>>(),
                value,
            )? {
                Ok(step) => request.transform = Some(step),
                Err(construction) => request.construction = Some(construction),
            }
        }
        "with" => request.operands.with = text(),
        "regex" => request.operands.regex = text(),
        "alphabet" => request.operands.alphabet = text(),
        "dead-state" => request.operands.has_dead_state = choose(&ANSWERS, value)?,
        "method" => request.tables.method = choose(&Method::all(), value)?,
        "factored" => request.tables.is_factored = choose(&ANSWERS, value)?,
        "ask" => {
            request.tables.question = (!value.is_empty()).then(|| choose(&QUESTIONS, value)).transpose()?
        }
        "row" => request.tables.row = value.into(),
        "word" => request.tables.word = value.into(),
        "choices" => {
            request.tables.choices =
                value.split(',').filter(|own| !own.is_empty()).map(number).collect::<Result<_, _>>()?
        }
        "state" => request.tables.state = optional()?,
        "forms" => request.forms = Some(choose(&ORDERS, value)?),
        "layout" => request.is_table = choose(&LAYOUTS, value)?,
        "view" | "semiring" if value.is_empty() => {}
        "v" if value.parse() == Ok(VERSION) => {}
        "v" => return Err("it may be from a newer release, so some of the work may be missing".into()),
        "view" if value == LESSONS => _ = request.frame.lesson.get_or_insert_default(),
        "view" => request.view = choose(&VIEWS, value)?,
        "semiring" => {
            let table: Vec<_> = Semiring::ALL.iter().map(|&semiring| (semiring.name(), semiring)).collect();
            request.semiring = Some(choose(&table, value)?);
        }
        "derivation" => {
            let rank = value.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            request.rank = rank.ok_or("derivations are numbered from 1")?;
        }
        "preset" => request.choice.preset = choose(&PRESETS, value)?,
        "with-rule" | "without-rule" => _ = request.choice.rules.insert(value.into(), name == "with-rule"),
        "with-corner" | "without-corner" => {
            _ = request.choice.corners.insert(value.into(), name == "with-corner")
        }
        "transformation" => request.hoisting = choose(&HOISTINGS, value)?,
        "then" => request
            .steps
            .push(choose(&Transform::all().map(|step| (step.name(), step)).collect::<Vec<_>>(), value)?),
        "construction" => request.original = choose(&CONSTRUCTIONS, value)?,
        "rules" => request.raw = choose(&RULE_SETS, value)?,
        "cell" => request.cell = Some(span(value)?),
        "filling" => request.is_filling = choose(&ANSWERS, value)?,
        "window" => request.window = number(value)?,
        "all-semirings" => request.compare = choose(&ANSWERS, value)?,
        "why" => request.why.push(match value.split_once(':') {
            Some(("all", name)) => Target::Symbol(name.into(), None),
            Some((words, name)) => Target::Symbol(name.into(), Some(span(words)?)),
            None => [Target::Stringsum, Target::Allsum][choose(&[("stringsum", 0), ("allsum", 1)], value)?]
                .clone(),
        }),
        "arc" => request.walk = Some(number(value)?),
        "spine" => request.spine = Some(number(value)?),
        "step" => request.step = optional()?,
        "form" => request.equivalent = Some(choose(&FORMS, value)?),
        "task" => request.reference.get_or_insert_default().task = Some(value.into()),
        "reference" => request.reference.get_or_insert_default().text = text(),
        "length" if number(value)? > LONGEST_COMPARED => {
            return Err(format!("the most is {LONGEST_COMPARED}"));
        }
        "length" => request.reference.get_or_insert_default().length = number(value)?,
        "require" => {
            let condition =
                choose(&Condition::all().map(|own| (own.name(), own)).collect::<Vec<_>>(), value)?;
            request.reference.get_or_insert_default().conditions.push(condition);
        }
        "lesson" => request.frame.lesson = Some(value.into()),
        "embed" => {
            request.frame.embed = Some(Vec::new());
            let names = value.split(',').filter(|name| !matches!(name.trim(), "" | "1" | "true" | "yes"));
            let panels: Vec<_> =
                embed::panels(request.view).iter().map(|&(id, _)| (id.name(), id.name())).collect();
            request.frame.embed =
                Some(names.map(|name| choose(&panels, name).map(String::from)).collect::<Result<_, _>>()?);
        }
        "edit" => request.frame.has_editors = choose(&ANSWERS, value)?,
        _ => return Err("there is no such field; in a text, write & as %26".into()),
    }
    Ok(())
}
