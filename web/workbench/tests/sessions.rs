use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use stringsum::{Limits, Parser, Semiring, Transform, TreeAdjoiningParser};
use stringsum_workbench::{
    CardContent, Construction, Equivalent, Hoisting, Method, Notice, Operands, Question, Reply, Request,
    Session, Sum, TableChoice, Target, View, Why, WorkerRole,
};

use crate::random::{automaton_text, grammar_text, seeded, words};
use crate::random_tree_adjoining::model_text;

const ROLES: [WorkerRole; 3] = [WorkerRole::Figures, WorkerRole::Details, WorkerRole::Analysis];

fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * a.abs().min(b.abs())
}

fn replies(session: &Session, request: &Request) -> Vec<Reply> {
    let replies = std::sync::Mutex::new(Vec::new());
    session.answer(request, &|reply| replies.lock().unwrap().push(reply));
    replies
        .into_inner()
        .unwrap()
        .into_iter()
        .filter(|reply| !matches!(reply, Reply::Palette(_) | Reply::Progress(_)))
        .collect()
}

fn request() -> impl Strategy<Value = Request> {
    let view = select(&[View::Chart, View::LeftCorner, View::Intersect][..]);
    let hoisting =
        select(&[Hoisting::Glct, Hoisting::Speculation, Hoisting::Both, Hoisting::RightCorner][..]);
    let steps =
        subsequence(vec![Transform::Binarize, Transform::RemoveNullary, Transform::RemoveUnary], 0..3);
    let texts = (grammar_text(), automaton_text(), words());
    let cell = prop::option::of((0..3usize, 0..4usize));
    (view, texts, select(Semiring::ALL), 0..12usize, hoisting, steps, cell, any::<[bool; 5]>()).prop_map(
        |(
            view,
            (grammar, automaton, words),
            semiring,
            rank,
            hoisting,
            steps,
            cell,
            [original, raw, morph, compare, is_filling],
        )| Request {
            view,
            grammar: grammar.into(),
            automaton: automaton.into(),
            string: words.join(" ").into(),
            semiring: Some(semiring),
            cell: cell.map(|(start, end)| start..end),
            rank,
            hoisting,
            steps,
            original,
            raw,
            morph,
            compare,
            is_filling,
            ..Request::default()
        },
    )
}

fn why(request: &Request, target: Target) -> Why {
    let request = Request { role: WorkerRole::Details, why: vec![target], ..request.clone() };
    let found = replies(&Session::default(), &request)
        .into_iter()
        .find_map(|reply| if let Reply::Why(why) = reply { Some(why) } else { None });
    found.unwrap().unwrap()
}

fn tables_request() -> impl Strategy<Value = Request> {
    let question = prop::option::of(select(
        &[Question::Cell, Question::First, Question::Follow, Question::Nullable][..],
    ));
    let asked = (question, select(&["S", "A", "0", "2", "99"][..]), select(&["a", "b", ""][..]));
    let place = || prop::option::of(0..12usize);
    (
        grammar_text(),
        words(),
        select(Method::all()),
        any::<bool>(),
        asked,
        prop::collection::vec(0..3usize, 0..4),
        place(),
        place(),
    )
        .prop_map(
            |(grammar, words, (_, method), is_factored, (question, row, word), choices, state, step)| {
                Request {
                    view: View::Tables,
                    grammar: grammar.into(),
                    string: words.join(" ").into(),
                    tables: TableChoice {
                        method,
                        is_factored,
                        question,
                        row: row.into(),
                        word: word.into(),
                        choices,
                        state,
                    },
                    step,
                    ..Request::default()
                }
            },
        )
}

fn automaton_request() -> impl Strategy<Value = Request> {
    let construction = prop::option::of(select(&Construction::ALL[..]).prop_map(|entry| entry.0));
    let with = prop_oneof![automaton_text(), select(&["", "(a+b)*b", "∅", "a("][..]).prop_map(String::from)];
    let semiring = prop::option::of(select(Semiring::ALL));
    (automaton_text(), with, words(), construction, semiring, prop::option::of(0..5usize), any::<[bool; 2]>())
        .prop_map(|(automaton, with, words, construction, semiring, step, [has_dead_state, is_drawing])| {
            Request {
                view: View::Automaton,
                automaton: automaton.into(),
                string: words.join(" ").into(),
                operands: Operands {
                    with: with.clone().into(),
                    regex: with.into(),
                    alphabet: "c".into(),
                    has_dead_state,
                },
                construction,
                semiring,
                step,
                is_drawing,
                ..Request::default()
            }
        })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_tables_view_answers_any_choice_and_keeps_nothing_stale(first in tables_request(), second in tables_request(), keeps_grammar: bool) {
        let session = Session::default();
        let second = Request { grammar: if keeps_grammar { first.grammar.clone() } else { second.grammar }, ..second };
        for role in [WorkerRole::Figures, WorkerRole::Details] {
            replies(&session, &Request { role: role.clone(), ..first.clone() });
            let request = Request { role, ..second.clone() };
            let found = replies(&session, &request);
            prop_assert_eq!(&found, &replies(&Session::default(), &request));
            for reply in found {
                let markup = match reply {
                    Reply::Card(_, Ok(content)) => content.html,
                    Reply::Figure(_, Ok(drawing)) => drawing.svg,
                    Reply::Card(_, Err(Notice::Trouble(text))) => return Err(TestCaseError::fail(text)),
                    _ => continue,
                };
                prop_assert!(!markup.contains("NaN") && roxmltree::Document::parse(&format!("<div>{markup}</div>")).is_ok(), "{}", markup);
            }
        }
    }

    #[test]
    fn the_automaton_view_offers_an_automaton_and_keeps_nothing_stale(first in automaton_request(), second in automaton_request()) {
        let session = Session::default();
        replies(&session, &first);
        let second = Request { automaton: first.automaton, ..second };
        let found = replies(&session, &second);
        prop_assert_eq!(&found, &replies(&Session::default(), &second));
        let keeps_weights = matches!(second.construction, Some(Construction::RemoveEpsilon | Construction::Determinize | Construction::Minimize | Construction::Push));
        for reply in found {
            let Reply::Card(_, Ok(CardContent { html, offer, .. })) = reply else { continue };
            prop_assert!(roxmltree::Document::parse(&format!("<div>{html}</div>")).is_ok(), "{}", html);
            let Some(offer) = offer else { continue };
            let weigh = |text: &str| {
                let engine = stringsum::Engine::new(&text.parse().unwrap(), second.semiring.unwrap_or_default(), Limits::default());
                engine.unwrap().stringsum(&*second.string).unwrap()
            };
            let (before, after) = (weigh(&second.automaton), weigh(&offer));
            prop_assert!(!keeps_weights || before == after || is_close(before.to_f64(), after.to_f64()), "{} {}\n{}", before, after, offer);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_session_answers_as_a_new_one_would(first in request(), other in request(), changed in 0..11) {
        let mut second = first.clone();
        match changed {
            0 => second.grammar = other.grammar,
            1 => second.automaton = other.automaton,
            2 => second.string = other.string,
            3 => second.semiring = other.semiring,
            4 => second.view = other.view,
            5 => second.rank = other.rank,
            6 => second.original = !first.original,
            7 => second.hoisting = other.hoisting,
            8 => second.steps = other.steps,
            9 => second.cell = other.cell,
            _ => second.raw = !first.raw,
        }
        let session = Session::default();
        for role in ROLES {
            replies(&session, &Request { role: role.clone(), ..first.clone() });
            let second = Request { role, ..second.clone() };
            prop_assert_eq!(replies(&session, &second), replies(&Session::default(), &second));
        }
    }

    #[test]
    fn the_page_gets_the_librarys_digits_and_well_formed_figures(request in request()) {
        let parser = Parser::new(&request.grammar.parse()?, request.semiring.unwrap())?;
        for reply in ROLES.into_iter().flat_map(|role| replies(&Session::default(), &Request { role, ..request.clone() })) {
            match reply {
                Reply::Stringsum(sum) if request.view != View::Intersect => {
                    prop_assert_eq!(sum.ok().map(|sum| sum.exact), parser.stringsum(&request.string).ok().map(|sum| sum.to_string()));
                }
                Reply::Figure(_, Ok(drawing)) => {
                    roxmltree::Document::parse(&drawing.svg)?;
                    prop_assert!(!drawing.svg.contains("NaN"));
                }
                Reply::Check(Ok(check)) => prop_assert!(check.is_equal, "{check:?}"),
                _ => {}
            }
        }
    }

    #[test]
    fn a_number_is_the_sum_of_its_terms_and_so_is_each_factor(grammar in grammar_text(), words in words(), of_all: bool) {
        let request = Request { grammar: grammar.into(), string: words.join(" ").into(), ..Request::default() };
        let number = |sum: &Sum| sum.exact.parse::<f64>().unwrap();
        let answer = why(&request, if of_all { Target::Allsum } else { Target::Stringsum });
        let sum: f64 = answer.terms.iter().map(|term| number(&term.product)).sum();
        prop_assert!(is_close(sum, number(&answer.total)) || !answer.rest.is_empty() && sum < number(&answer.total), "{answer:?}");
        for term in answer.terms.iter().take(2) {
            let product: f64 = term.factors.iter().map(|factor| number(&factor.value)).product();
            prop_assert!(is_close(product * number(&term.weight), number(&term.product)));
            for factor in &term.factors {
                prop_assert!(is_close(number(&why(&request, factor.target.clone()).total), number(&factor.value)));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_tab_answers_for_a_tree_adjoining_model(request in request(), model in model_text(), step in prop::option::of(0..9usize), is_own: bool) {
        let view = if is_own { View::TreeAdjoining } else { request.view };
        let request = Request { grammar: model.into(), view, step, equivalent: Some(Equivalent::Normal), ..request };
        let (session, parser) = (Session::default(), TreeAdjoiningParser::new(&request.grammar.parse()?, request.semiring.unwrap(), Limits::default())?);
        for reply in ROLES.into_iter().flat_map(|role| replies(&session, &Request { role, ..request.clone() })) {
            match reply {
                Reply::Stringsum(sum) if view != View::Intersect => {
                    prop_assert_eq!(sum.ok().map(|sum| sum.exact), parser.stringsum(&request.string).ok().map(|sum| sum.to_string()));
                }
                Reply::Figure(_, Ok(drawing)) => prop_assert!(roxmltree::Document::parse(&drawing.svg).is_ok() && !drawing.svg.contains("NaN")),
                _ => {}
            }
        }
    }

    #[test]
    fn a_pop_computation_is_the_sum_of_its_terms(model in model_text(), words in words(), of_all: bool) {
        let request = Request { grammar: model.into(), string: words.join(" ").into(), ..Request::default() };
        let (number, mut target) = (|sum: &Sum| sum.exact.parse::<f64>().unwrap(), if of_all { Target::Allsum } else { Target::Stringsum });
        for _ in 0..3 {
            let answer = why(&request, target);
            let sum: f64 = answer.terms.iter().map(|term| number(&term.product)).sum();
            prop_assert!(is_close(sum, number(&answer.total)) || !answer.rest.is_empty() && sum <= number(&answer.total), "{answer:?}");
            let Some(factor) = answer.terms.iter().flat_map(|term| &term.factors).last() else { break };
            target = factor.target.clone();
            prop_assert!(is_close(number(&why(&request, target.clone()).total), number(&factor.value)));
        }
    }
}

#[test]
fn an_infinity_names_the_rules_to_blame() {
    for (text, semiring, blamed) in [
        ("S -> A [1/2] | S [1/4]\nA -> A | B\nB -> a", Semiring::Real, &["AA"][..]),
        ("S -> S [1/2] | A [1/2] | a\nA -> S", Semiring::Real, &["AS", "SA", "SS"]),
        ("S -> S [1] | A [-2] | a\nA -> S [1]", Semiring::Tropical, &["AS", "SA"]),
        ("S -> S [1/2] | A [3] | a\nA -> S [1/2]", Semiring::Viterbi, &["AS", "SA"]),
        ("S -> S [1/2] | A\nA -> a [inf]", Semiring::Real, &["Aa"]),
        ("S -> N S | a\nN -> ε", Semiring::Counting, &["SNS"]),
    ] {
        let request = Request {
            grammar: text.into(),
            string: "a".into(),
            semiring: Some(semiring),
            ..Request::default()
        };
        let rows = why(&request, Target::Stringsum).cycle.into_iter();
        let mut rules: Vec<String> = rows
            .map(|row| row.symbols.into_iter().flat_map(|label| label.0).map(|run| run.0).collect())
            .collect();
        rules.sort();
        assert_eq!(rules, blamed, "{text}");
    }
}
