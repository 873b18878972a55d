//! Links are a stored form. The ones written out here must open the same work in every release.

use stringsum::{Semiring, Transform};
use stringsum_web::fragment::{compressed, parse, plain};
use stringsum_web::link::{fields, request};
use stringsum_workbench::{Hoisting, LeftCornerChoice, Preset, Request, Training, View};
use wasm_bindgen_test::wasm_bindgen_test;

#[wasm_bindgen_test]
fn a_link_of_version_1_holds_all_of_the_work() {
    let link = "#v=1&view=left-corner&model=S%20-%3E%20S%20%2B%20%CE%B5%0A&automaton=%25initial%200&string=a%26b\
        &semiring=log&derivation=3&preset=slct&with-rule=A%20-%3E%20B&without-rule=B%20-%3E%20A\
        &with-corner=A&without-corner=B&transformation=both&then=trim&then=cnf&construction=original&rules=raw";
    let ticks = |on: &str, off: &str| [(on.into(), true), (off.into(), false)].into();
    let work = Request {
        view: View::LeftCorner,
        grammar: "S -> S + ε\n".into(),
        automaton: "%initial 0".into(),
        string: "a&b".into(),
        semiring: Some(Semiring::Log),
        rank: 2,
        choice: LeftCornerChoice {
            preset: Preset::Slct,
            rules: ticks("A -> B", "B -> A"),
            corners: ticks("A", "B"),
        },
        hoisting: Hoisting::Both,
        steps: vec![Transform::Trim, Transform::Cnf],
        original: true,
        raw: true,
        ..Request::default()
    };
    assert_eq!(request(&parse(link)), (work.clone(), Vec::new()));
    assert_eq!(plain(&fields(&work)), link);
    assert_eq!(request(&parse(&compressed(&fields(&work)))), (work, Vec::new()));
}

#[wasm_bindgen_test]
fn a_plus_is_a_space_only_where_a_form_encoder_wrote_it() {
    for link in ["model=E+-%3E+E+%2B+E", "model=E%20-%3E%20E%20+%20E"] {
        assert_eq!(&*request(&parse(link)).0.grammar, "E -> E + E");
    }
    assert_eq!(&*request(&parse("model=E-%3EE+E|n&string=n+n")).0.string, "n+n");
}

#[wasm_bindgen_test]
fn a_field_that_cannot_be_followed_is_named_and_the_rest_is_kept() {
    for bad in [
        "semiring=reel",
        "view=graph",
        "derivation=0",
        "colour=red",
        "smoothing=-1",
        "smoothing=inf",
        "seed=x",
        "v=2",
    ] {
        let (work, problems) = request(&parse(&format!("{bad}&model=S-%3Ea")));
        assert_eq!(&*work.grammar, "S->a");
        assert!(problems.len() == 1 && problems[0].contains(bad), "{problems:?}");
    }
}

#[wasm_bindgen_test]
fn a_link_of_version_1_holds_the_view_and_an_exercise() {
    let link = "#v=1&view=chart&lesson=chart&model=S-%3Ea&cell=1-3&filling=yes&window=4&all-semirings=yes&why=allsum\
        &why=0-2%3ANP&why=all%3AS&arc=0&spine=1&step=2&form=normal&task=Do%20it&reference=S-%3Eb&length=5\
        &require=cnf&require=proper&embed=chart%2Cwhy&edit=yes";
    let (work, problems) = request(&parse(link));
    assert_eq!((plain(&fields(&work)), problems), (link.into(), Vec::new()));
    assert_eq!((work.cell, work.walk, work.reference.unwrap().length), (Some(1..3), Some(0), 5));
}

#[wasm_bindgen_test]
fn a_link_of_version_1_holds_the_training() {
    let link = "#v=1&view=chart&model=S-%3Ea&test=a&test=a&train=yes&smoothing=0%2E5&seed=3&round=2";
    let (work, problems) = request(&parse(link));
    assert_eq!((plain(&fields(&work)), problems), (link.into(), Vec::new()));
    assert_eq!(work.training, Training { is_open: true, seed: Some(3), smoothing: 0.5, round: Some(2) });
}

#[wasm_bindgen_test]
fn a_compressed_link_of_version_1_opens() {
    let (work, problems) = request(&parse(
        "#v=1&z=eJzLzU9JzbFVNTItLkksKlEI5gpW0LVTSFRQNTJT0FY4t1UtJbUosyyxJDM_z9YIAD-0Dko&embed",
    ));
    assert_eq!(
        (&*work.grammar, work.rank, work.frame.embed, problems),
        ("%start S\nS -> a & + ε", 1, Some(Vec::new()), Vec::new())
    );
}
