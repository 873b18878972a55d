//! Tests of requests and replies, which are copied here in the same way as between the page and a worker.

use std::sync::Mutex;

use stringsum_web::{link, worker};
use stringsum_workbench::{List, Notice, Pane, Reply, Request, Session, Source, View};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::wasm_bindgen_test;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = structuredClone)]
    fn copy(value: JsValue) -> JsValue;
}

fn ask(request: &Request) -> Vec<Reply> {
    let replies = Mutex::new(Vec::new());
    let post = |message| replies.lock().unwrap().push(worker::decode(copy(message)).unwrap());
    worker::answer(&Session::default(), copy(worker::encode(request)), &post);
    replies.into_inner().unwrap()
}

fn example(fragment: &str) -> Request {
    link::request(&stringsum_web::fragment::parse(fragment)).0
}

fn drawn(replies: &[Reply]) -> Vec<Pane> {
    replies
        .iter()
        .filter_map(|reply| if let Reply::Figure(pane, Ok(_)) = reply { Some(*pane) } else { None })
        .collect()
}

#[wasm_bindgen_test]
fn each_view_gets_its_figures_and_then_done() {
    for (view, panes) in [
        ("view=chart", &[Pane::Derivation, Pane::Chart][..]),
        ("view=left-corner", &[Pane::Before, Pane::After, Pane::Stack]),
        ("view=intersect", &[Pane::Automaton, Pane::Intersection, Pane::Projection, Pane::Path]),
    ] {
        let replies = ask(&example(view));
        assert_eq!(drawn(&replies), panes);
        assert_eq!(replies.last(), Some(&Reply::Done));
    }
}

#[wasm_bindgen_test]
fn copying_changes_no_reply() {
    let mut request = example("view=left-corner&with-rule=S -> NP VP&semiring=rational&rules=raw");
    request.browse[List::Transformed as usize].filter = "6d".into();
    let direct = Mutex::new(Vec::new());
    Session::default().answer(&request, &|reply| direct.lock().unwrap().push(reply));
    assert_eq!(ask(&request), direct.into_inner().unwrap());
}

#[wasm_bindgen_test]
fn the_allsum_has_its_own_request() {
    let replies = ask(&example("view=intersect&semiring=counting").for_analysis());
    assert!(
        replies.iter().any(|reply| matches!(reply, Reply::Allsum(Ok(sum)) if sum.exact == "6")),
        "{replies:?}"
    );
    assert!(drawn(&replies).is_empty());
}

#[wasm_bindgen_test]
fn a_mistake_gets_its_place_and_no_figure() {
    let replies =
        ask(&Request { view: View::Chart, grammar: "S -> a\nS -> '😀 b".into(), ..Request::default() });
    let [Reply::Reading(Source::Grammar, reading), Reply::Done] = &replies[..] else { panic!("{replies:?}") };
    assert_eq!(reading.diagnostics[0].place.map(|place| (place.line, place.column)), Some((2, 6)));
}

#[wasm_bindgen_test]
fn a_sum_without_an_answer_says_so() {
    let replies = ask(&example("model=S -> S S [1/4] | a [1/2]&semiring=rational").for_analysis());
    assert!(
        replies.iter().any(|reply| matches!(reply, Reply::Allsum(Err(Notice::Trouble(_))))),
        "{replies:?}"
    );
}

#[wasm_bindgen_test]
fn a_tree_10_000_deep_is_laid_out_before_and_after() {
    let request = example(&format!("view=left-corner&model=S -> S a | b&string=b{}", " a".repeat(10_000)));
    let replies = ask(&request);
    let nodes = |wanted| {
        let svg = replies.iter().find_map(|reply| match reply {
            Reply::Figure(pane, Ok(drawing)) if *pane == wanted => Some(&drawing.svg),
            _ => None,
        });
        svg.unwrap().matches(r#"<g class="node"#).count()
    };
    assert_eq!([nodes(Pane::Before), nodes(Pane::After)], [20_002, 20_005]);
}
