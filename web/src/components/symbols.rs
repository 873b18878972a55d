//! Symbols, rules and messages as HTML text.

use leptos::prelude::*;
use stringsum::Diagnostic;
use stringsum_workbench::{Label, Run};

pub fn label(Label(runs): &Label) -> impl IntoView + use<> {
    let runs = runs.iter().map(|Run(text, style)| view! { <span class=style.class()>{text.clone()}</span> });
    view! { <span class="symbol">{runs.collect_view()}</span> }
}

/// As [`label`], with a chance to break the line before each `^` or `:` of a name such as `NP^S`.
pub fn breakable_label(Label(runs): &Label) -> impl IntoView + use<> {
    let html = |Run(text, style): &Run| {
        let pieces = text.as_bytes().chunk_by(|_, next| !matches!(next, b'^' | b':'));
        let pieces = pieces.map(|piece| (String::from_utf8_lossy(piece).into_owned(), view! { <wbr /> }));
        view! { <span class=style.class()>{pieces.collect_view()}</span> }
    };
    view! { <span class="symbol">{runs.iter().map(html).collect_view()}</span> }
}

/// Shows a rule, given as its head and then its right side, or one symbol alone.
pub fn rule(symbols: &[Label]) -> impl IntoView + use<> {
    let parts = symbols.iter().enumerate().map(|(index, symbol)| {
        ((index == 1).then(|| view! { <span class="arrow">"→ "</span> }), label(symbol), " ")
    });
    parts.collect_view()
}

/// Shows a value as mathematics writes it: with ∞, a true minus sign, and a power of ten for an exponent.
pub fn number(text: &str) -> impl IntoView + use<> {
    let text = text.replace("inf", "∞").replace('-', "−");
    match text.split_once('e').filter(|(_, power)| !power.is_empty()) {
        Some((digits, power)) => {
            (format!("{digits}\u{2009}×\u{2009}10"), Some(view! { <sup>{power.to_string()}</sup> }))
        }
        None => (text, None),
    }
}

/// Shows a message from the library. What the user typed is between backticks there, and is set as code.
pub fn prose(text: &str) -> impl IntoView + use<> {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    let pieces: Vec<&str> = if is_paired { text.split('`').collect() } else { vec![text] };
    let pieces = pieces.into_iter().enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.to_string().into_any(),
        _ => view! { <code>{piece.to_string()}</code> }.into_any(),
    });
    pieces.collect_view()
}

fn in_words(diagnostic: &Diagnostic) -> String {
    let sentence = |text: &String| {
        let mut characters = text.chars();
        let first = characters.next().unwrap_or(' ').to_ascii_uppercase();
        format!("{first}{}{} ", characters.as_str(), if text.ends_with(['?', '.']) { "" } else { "." })
    };
    std::iter::once(&diagnostic.message).chain(&diagnostic.help).map(sentence).collect()
}

/// A diagnostic's cause and help, as sentences.
pub fn sentences(diagnostic: &Diagnostic) -> impl IntoView + use<> {
    prose(&in_words(diagnostic))
}

/// The first few diagnostics as one text, for a message with no editor beside it.
pub fn summary(all: &[Diagnostic]) -> String {
    const MOST: usize = 3;
    let line = |each: &Diagnostic| each.place.map_or(String::new(), |place| format!("Line {}: ", place.line));
    let more = (all.len() > MOST).then(|| format!("And {} more.", all.len() - MOST));
    all.iter().take(MOST).map(|each| line(each) + &in_words(each)).chain(more).collect()
}
