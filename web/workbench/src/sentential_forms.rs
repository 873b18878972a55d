//! A derivation as its sequence of sentential forms.

use maud::html;
use stringsum::Derivation;
use stringsum::internals::figure::Key;

use super::card::{self, CardContent};
use super::models::counted;
use super::{Links, Order, Source};

const MOST_FORMS: usize = 300;
/// How many symbols are shown on each side of the one that is rewritten next.
const REACH: usize = 40;

pub(super) fn forms(derivation: &Derivation, order: Order) -> CardContent {
    let (grammar, children) = (derivation.grammar(), derivation.children());
    // Each nonterminal of a form has the step of the derivation that rewrites it.
    let mut form = vec![(derivation.rule(0).head, Some(0))];
    let (mut rows, mut last) = (Vec::new(), None);
    while rows.len() <= MOST_FORMS {
        let mut open = form.iter().enumerate().filter_map(|(at, piece)| Some((at, piece.1?)));
        let next = if order == Order::Leftmost { open.next() } else { open.next_back() };
        let focus = next.map_or(0, |(at, _)| at);
        let shown = focus.saturating_sub(REACH)..form.len().min(focus + 2 * REACH);
        let rule = last.map(|step| derivation.rule(step));
        let links = last.map(|step| Links::default().shares(Key::Step(step))).unwrap_or_default();
        let links = links.at(Source::Grammar, rule.and_then(|rule| rule.place));
        rows.push(html! {
            li data-is=(links.is) data-lights=(links.lights) data-place=(links.place) {
                span.arrow { @if last.is_some() { "⇒" } }
                span.form {
                    @if shown.start > 0 { "… " }
                    @if form.is_empty() { (card::symbols(grammar, &[])) }
                    @for at in shown.clone() {
                        @let symbol = card::symbols(grammar, &[form[at].0]);
                        @if at > shown.start { " " }
                        @if next.is_some_and(|next| next.0 == at) { u { (symbol) } } @else { (symbol) }
                    }
                    @if shown.end < form.len() { " …" }
                }
                span.by { @if let Some(rule) = rule { (card::rule(grammar, rule.head, &rule.body)) } }
            }
        });
        let Some((at, step)) = next else { break };
        let mut steps = children(step).into_iter();
        let body = derivation.rule(step).body.iter();
        form.splice(
            at..=at,
            body.map(|&symbol| (symbol, if grammar.is_terminal(symbol) { None } else { steps.next() })),
        );
        last = Some(step);
    }
    let steps = derivation.rule_ids().len();
    let markup = html! {
        ol.sentential tabindex="0" { @for row in &rows { (row) } }
        p.foot { @if steps > MOST_FORMS { "These are the first " (MOST_FORMS) " steps. " } "The underlined symbol is rewritten next." }
    };
    CardContent { remark: counted(steps, "step"), ..markup.into() }
}
