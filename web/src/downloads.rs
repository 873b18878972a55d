//! The entries of the download menus for figures, models and tables.

use leptos::prelude::*;
use leptos::task::spawn_local;
use stringsum::{Diagnostic, FileFormat};
use stringsum_workbench::{Card, FileTask, Pane, Source, table_csv, table_latex};
use wasm_bindgen::JsValue;
use web_sys::Element;

use crate::components::{Choice, filled, summary};
use crate::linking::elements;
use crate::shim;
use crate::state::State;

/// A file name made from a title, such as `its-path.svg` from `Its path`.
fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<_> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    format!("{}.{extension}", words.join("-").to_lowercase())
}

pub fn of_figure(state: State, pane: Pane, title: &'static str, svg: Element) -> Vec<Choice> {
    let take = move |extension, picture: Result<JsValue, JsValue>| match picture {
        Ok(picture) => shim::download(&file_name(title, extension), &picture),
        Err(_) => state.warn("The browser could not make this picture."),
    };
    let copy = svg.clone();
    let as_png = move || {
        let svg = copy.clone();
        spawn_local(async move { take("png", shim::to_png(&svg).await) })
    };
    let mut choices: Vec<Choice> = vec![
        ("SVG".into(), Box::new(move || take("svg", shim::to_svg(&svg)))),
        ("PNG".into(), Box::new(as_png)),
    ];
    for format in
        filled(state.results.figures[pane as usize], |drawing| drawing.formats.clone()).unwrap_or_default()
    {
        choices.push(file_task(
            state,
            format.title(),
            FileTask::Figure(pane, format, file_name(title, format.extension())),
        ));
    }
    choices
}

fn file_task(state: State, text: &str, file_task: FileTask) -> Choice {
    (text.into(), Box::new(move || state.file_task.set(Some(file_task.clone()))))
}

/// The downloads of an editor's model: its text as it is, mistakes and comments included, and each format that suits
/// it.
pub fn of_model(state: State, source: Source) -> Vec<Choice> {
    let (text, name) = (state.request.read_untracked().text(source).clone(), file_name(source.name(), "txt"));
    let own: Choice = ("This text".into(), Box::new(move || shim::download(&name, &(*text).into())));
    let formats = state.results.readings[source as usize].value.get_untracked().unwrap_or_default().formats;
    let others = formats.into_iter().filter(|&format| format != FileFormat::Stringsum);
    [own]
        .into_iter()
        .chain(others.map(|format| file_task(state, format.title(), FileTask::Model(source, format))))
        .collect()
}

/// The downloads of a panel's table. A number is exported with all its digits, which its `title` attribute holds.
pub fn of_table(title: &'static str, kind: &'static str) -> Vec<Choice> {
    let text = |cell: Element| {
        let titled = cell.query_selector("button[title]").ok().flatten().unwrap_or(cell.clone());
        let exact = titled.get_attribute("title").filter(|_| cell.tag_name() == "TD");
        exact.or_else(|| cell.text_content()).unwrap_or_default()
    };
    let rows = move || -> Vec<Vec<String>> {
        let rows = elements(document().query_selector_all(&format!(".{kind} tr")));
        rows.iter()
            .map(|row| elements(row.query_selector_all("th, td")).into_iter().map(text).collect())
            .collect()
    };
    vec![
        (
            "LaTeX table".into(),
            Box::new(move || shim::download(&file_name(title, "tex"), &table_latex(&rows()).into())),
        ),
        (
            "CSV".into(),
            Box::new(move || shim::download(&file_name(title, "csv"), &table_csv(&rows()).into())),
        ),
    ]
}

/// The downloads of a parse table or its trace, which a worker writes whole.
pub fn of_card(state: State, title: &'static str, card: Card) -> Vec<Choice> {
    let choice = |(text, extension)| {
        file_task(state, text, FileTask::Rows(card, extension == "csv", file_name(title, extension)))
    };
    [("LaTeX table", "tex"), ("CSV", "csv")].map(choice).into()
}

/// Downloads the files that a worker has exported, and shows any warnings.
pub fn take(state: State, files: Vec<(String, String)>, warnings: &[Diagnostic]) {
    files.into_iter().for_each(|(name, text)| shim::download(&name, &text.into()));
    if !warnings.is_empty() {
        state.warn(format!("Downloaded. {}", summary(warnings)));
    }
}
