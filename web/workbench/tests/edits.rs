use stringsum_workbench::{Edit, Sketch, SketchArc};

const TEXT: &str = "# Two words\n%initial p [1/2] q  # both\n%final q\np -a-> q [2]  # first\nq -b-> q\n";

/// Changes the first arc of `TEXT`.
fn relabel(label: String, weight: String) -> Edit {
    Edit::Label(SketchArc { line: 4, label, weight, ..SketchArc::default() })
}

fn edited(edits: &[Edit]) -> String {
    edits.iter().fold(TEXT.into(), |text, edit| edit.apply(&text).unwrap())
}

#[test]
fn each_edit_changes_its_own_lines_and_keeps_every_comment() {
    let name = String::from;
    for (edit, expected) in [
        (
            Edit::Rename(name("q"), name("the end")),
            "# Two words\n%initial p [1/2] 'the end'  # both\n%final 'the end'\np -a-> 'the end' [2]  # first\n'the end' -b-> 'the end'\n",
        ),
        (Edit::DeleteState(name("p")), "# Two words\n%initial q  # both\n%final q\n# first\nq -b-> q\n"),
        (
            Edit::End("final", name("p"), Some(name("3"))),
            "# Two words\n%initial p [1/2] q  # both\n%final q\n%final p [3]\np -a-> q [2]  # first\nq -b-> q\n",
        ),
        (
            Edit::End("initial", name("q"), None),
            "# Two words\n%initial p [1/2]  # both\n%final q\np -a-> q [2]  # first\nq -b-> q\n",
        ),
        (
            relabel(name("New York"), name("")),
            "# Two words\n%initial p [1/2] q  # both\n%final q\np -'New York'-> q  # first\nq -b-> q\n",
        ),
        (Edit::DeleteArc(4), "# Two words\n%initial p [1/2] q  # both\n%final q\n# first\nq -b-> q\n"),
    ] {
        assert_eq!(edited(&[edit]), expected);
    }
}

#[test]
fn positions_live_in_one_line_and_tidying_keeps_lone_states() {
    let place = |x| Edit::Place(vec![("p".into(), [x, 0]), ("lone".into(), [5, -5])]);
    let drawn = [place(1), Edit::Connect("q".into(), "p".into()), place(2)];
    assert_eq!(edited(&drawn), format!("{TEXT}q -ε-> p\n%layout p 2 0, lone 5 -5\n"));
    assert_eq!(edited(&[place(1), Edit::Place(Vec::new())]), format!("{TEXT}%states lone\n"));
    assert_eq!(
        place(3).apply("%layout p 0 0  # by hand\n").unwrap(),
        "%layout p 3 0, lone 5 -5  # by hand\n"
    );
}

#[test]
fn an_edit_that_would_not_read_is_refused() {
    for edit in [
        Edit::Rename("p".into(), "q".into()),
        Edit::Rename("p".into(), " ".into()),
        relabel("a".into(), "1/0".into()),
        relabel("a".into(), "heavy".into()),
        relabel("a".into(), "0".into()),
        relabel("'a".into(), String::new()),
    ] {
        assert!(edit.apply(TEXT).is_err(), "{edit:?}");
    }
}

#[test]
fn a_regular_expression_can_be_written_out() {
    assert!(Sketch::of("%regex a .").unwrap().is_generated);
    let text = Edit::WriteOut.apply("%regex a .").unwrap();
    assert_eq!(text, "# %regex a .\n%fsa\n%initial 0\n%final 2\n0 -a-> 1\n1 -%other-> 2\n");
}

#[test]
fn a_pushdown_automaton_is_drawn_from_nothing() {
    let name = String::from;
    let arc = SketchArc {
        line: 4,
        label: name("a"),
        stacks: Some([name("Z"), name("A Z")]),
        ..SketchArc::default()
    };
    let edits = [
        Edit::Place(vec![(name("p"), [0, 0]), (name("q"), [100, 0])]),
        Edit::End("initial", name("p"), Some(String::new())),
        Edit::End("final", name("q"), Some(String::new())),
        Edit::Connect(name("p"), name("q")),
        Edit::Label(arc),
        Edit::Rename(name("q"), name("the end")),
    ];
    let text = edits.iter().fold(name("%pda\n"), |text, edit| edit.apply(&text).unwrap());
    assert_eq!(
        text,
        "%pda\n%initial p, Z\n%final 'the end', *\np, Z -a-> 'the end', A Z\n%layout p 0 0, 'the end' 100 0\n"
    );
    let sketch = Sketch::of(&text).unwrap();
    assert_eq!(sketch.states[1], (name("the end"), [None, Some(name("*"))]));
    assert_eq!(sketch.arcs[0].stacks, Some([name("Z"), name("A Z")]));
}

#[test]
fn a_pushdown_automaton_keeps_its_comments_and_its_lone_states() {
    let text = "%pda\n%initial p, Z [2]  # start\np, Z -a-> q, ε [3]  # pop\n%layout p 0 0, q 9 9, r 5 5\n";
    let after = |edit: Edit| edit.apply(text);
    assert_eq!(
        after(Edit::DeleteState("q".into())).unwrap(),
        "%pda\n%initial p, Z [2]  # start\n# pop\n%layout p 0 0, r 5 5\n"
    );
    assert_eq!(
        after(Edit::Rename("p".into(), "s".into())).unwrap(),
        text.replace("p,", "s,").replace("p 0", "s 0")
    );
    assert!(after(Edit::Place(Vec::new())).is_err() && after(Edit::Rename("p".into(), "q".into())).is_err());
    assert!(after(Edit::Label(SketchArc { line: 3, weight: "0".into(), ..SketchArc::default() })).is_err());
}
