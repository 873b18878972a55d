//! Exercise files, and `stringsum mark` on a folder of answers.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use stringsum::{Condition, Error, Exercise, Limits, Semiring};

const BALANCED: &str = "%exercise 1\nlength: 6\nrequire: no-unary-rules\n--- task\nBalance them.\n--- reference\nS -> a S b S | ε\n";
const EVEN: &str = "%initial e\n%final e\ne -a-> o\no -a-> e\n";

/// A fresh folder with these files.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    for (name, bytes) in files {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), bytes).unwrap();
    }
    folder
}

fn mark(folder: &PathBuf, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_stringsum"))
        .arg("mark")
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code(), out.replace('\\', "/"), err)
}

#[test]
fn a_folder_is_marked_to_its_end_whatever_is_in_it() {
    let jflap = "<structure><type>grammar</type><production><left>S</left><right>aSb</right></production><production><left>S</left><right/></production></structure>";
    let files: &[(&str, &[u8])] = &[
        ("in/exercise.txt", BALANCED.as_bytes()),
        ("in/ambiguous.txt", b"S -> aSb | SS | eps"),
        ("in/binary.pdf", &[0x25, 0x50, 0, 0xff, 0, 1, 2]),
        ("in/broken.txt", b"S -> a [1/0]"),
        ("in/late/nested.jff", jflap.as_bytes()),
        ("in/unary.txt", b"S -> T\nT -> a T b T | eps"),
        ("in/.DS_Store", b"\0"),
    ];
    let folder = folder("marks", files);
    let (status, out, err) = mark(&folder, &["in/exercise.txt", "in", "absent.txt"]);
    assert_eq!((status, &*err), (Some(0), ""));
    let rows: Vec<Vec<&str>> = out.lines().map(|line| line.split('\t').take(3).collect()).collect();
    let expected = [
        ["file", "verdict", "counterexample"],
        ["in/ambiguous.txt", "pass", ""],
        ["in/binary.pdf", "error", ""],
        ["in/broken.txt", "error", ""],
        ["in/late/nested.jff", "fail", "a b a b"],
        ["in/unary.txt", "fail", ""],
        ["absent.txt", "error", ""],
    ];
    assert_eq!(rows, expected, "{out}");
    assert!(out.contains("Not `no-unary-rules`: See `S -> T`."), "{out}");

    let (_, out, _) =
        mark(&folder, &["in/exercise.txt", "in/ambiguous.txt", "--semiring", "counting", "--json"]);
    let found: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((&found["verdict"], &found["difference"]["string"]), (&"fail".into(), &"".into()));
    assert_eq!(found["difference"]["weights"], serde_json::json!(["inf", "1"]));
}

#[test]
fn automata_are_marked_at_any_length_and_may_be_expressions() {
    let long = "(aa)* + aaaaaaaaaaaaa";
    let folder =
        folder("automata", &[("even.fsa", EVEN.as_bytes()), ("right", b"(aa)*"), ("long", long.as_bytes())]);
    let (_, out, err) = mark(&folder, &["even.fsa", "right", "long", "--json"]);
    let found: Vec<Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((&found[0]["passes"], &found[0]["equal"]), (&true.into(), &true.into()), "{out}{err}");
    assert_eq!(found[1]["difference"]["string"], ["a"; 13].join(" "));
}

#[test]
fn the_conditions_on_automata_allow_one_dead_state_and_nothing_more() {
    let mut exercise = Exercise::new(EVEN);
    exercise.conditions = vec![Condition::NoEpsilonArcs, Condition::Deterministic, Condition::Minimal];
    for (more, expected) in [
        ("", [true, true, true]),
        ("e -b-> dead\ndead -a-> dead", [true, true, true]),
        ("e -b-> dead\ndead -a-> deader", [true, true, false]),
        ("lost -a-> e", [true, true, false]),
        ("e -a-> p\np -a-> e", [true, false, false]),
        ("e -ε-> e", [false, false, false]),
    ] {
        let marks = exercise.mark(&format!("{EVEN}{more}").parse().unwrap(), Limits::default()).unwrap();
        assert_eq!(
            marks.conditions.iter().map(|own| own.1.is_none()).collect::<Vec<_>>(),
            expected,
            "{more}"
        );
        assert_eq!((marks.difference, marks.agree_below), (None, None));
    }
    assert!(!exercise.mark(&"S -> a a S | ε".parse().unwrap(), Limits::default()).unwrap().passes());
}

#[test]
fn a_class_is_met_only_without_the_help_of_precedence() {
    let mut exercise = Exercise::new("E -> E + n | n");
    exercise.conditions =
        vec![Condition::Ll1, Condition::Lr0, Condition::Slr1, Condition::Lalr1, Condition::Lr1];
    for (answer, expected) in [
        ("E -> E + n | n", [false, true, true, true, true]),
        ("E -> n M\nM -> + n M | ε", [true, false, true, true, true]),
        ("%left +\nE -> E + E | n", [false; 5]),
    ] {
        let marks = exercise.mark(&answer.parse().unwrap(), Limits::default()).unwrap();
        assert_eq!(
            marks.conditions.iter().map(|own| own.1.is_none()).collect::<Vec<_>>(),
            expected,
            "{answer}"
        );
    }
}

#[test]
fn an_exercise_reads_back_from_its_file() {
    let mut exercise = Exercise::new("S -> a [1/2]\n");
    (exercise.task, exercise.start) = ("One\n--- reference\n\\--- start\n\n".into(), "S -> ".into());
    (exercise.semiring, exercise.conditions) = (Some(Semiring::Rational), Condition::all().collect());
    assert_eq!(exercise.to_string().parse(), Ok(exercise));
    assert_eq!(BALANCED.replace('\n', "\r\n").parse::<Exercise>(), BALANCED.parse());
}

#[test]
fn a_mistake_in_an_exercise_has_its_line() {
    for (text, line) in [
        ("%exercise 2\n--- reference\nS -> a", 1),
        ("%exercise 1\nlength: many\n--- reference\nS -> a", 2),
        ("%exercise 1\n\nrequire: beauty\n--- reference\nS -> a", 3),
        ("%exercise 1\n--- task\nNo answer", 1),
        ("%exercise 1\n--- reference\nS -> a\n--- reference", 4),
        ("%exercise 1\n--- task\nA\n--- reference\nS -> a\nS -> b [1/0]", 6),
    ] {
        let Err(Error::Input(errors)) = text.parse::<Exercise>() else { panic!("{text}") };
        assert_eq!(errors[0].place.unwrap().line, line, "{text}");
    }
    let folder = folder("bad-exercise", &[("exercise.txt", b"%exercise 1\nlength: many"), ("a", b"S -> a")]);
    let (status, out, err) = mark(&folder, &["exercise.txt", "a"]);
    assert!(status == Some(2) && out.is_empty() && err.contains("exercise.txt:2"), "{err}");
}

#[test]
fn an_empty_reference_is_refused_and_does_not_fail_every_answer() {
    for text in ["", "# To do\n", "%exercise 1\n--- reference\n"] {
        let folder = folder("empty-exercise", &[("exercise.txt", text.as_bytes()), ("a", b"S -> a")]);
        let (status, out, err) = mark(&folder, &["exercise.txt", "a"]);
        assert!(
            status == Some(2) && out.is_empty() && err.contains("exercise.txt is empty"),
            "{text}: {err}"
        );
    }
    let folder = folder("no-strings", &[("exercise.txt", b"S -> S"), ("a", b"S -> a S")]);
    let (_, out, err) = mark(&folder, &["exercise.txt", "a"]);
    assert!(out.contains("a\tpass"), "{out}{err}");
}
