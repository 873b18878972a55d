//! `train`, `score` and `parse --plain`, as a script would use them.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

/// Saves a text under a name that no other test uses.
fn file(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("training-{name}"));
    std::fs::write(&path, text).unwrap();
    path.display().to_string()
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stringsum"));
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The standard output and standard error of a command that must end with `status`.
fn run(arguments: &[&str], status: i32) -> [String; 2] {
    let output = command(arguments).output().unwrap();
    let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{}", texts[1]);
    texts
}

const AMBIGUOUS: &str = "S -> S S | S A | A S | a | b\nA -> A A | S S | a | b";

fn strings() -> String {
    (1..60u32).map(|number| format!("{number:b}\n").replace('0', "a ").replace('1', "b ")).collect()
}

#[test]
fn the_result_depends_on_the_seed_and_not_on_the_threads() {
    let (model, corpus) = (file("threads.cfg", AMBIGUOUS), file("threads.txt", &strings()));
    let train = |seed, threads| {
        run(
            &["train", &model, "--input", &corpus, "--iterations", "3", "--seed", seed, "--threads", threads],
            0,
        )
    };
    assert_eq!(train("1", "1"), train("1", "5"));
    assert_ne!(train("1", "1")[0], train("2", "1")[0]);
}

#[test]
fn several_starts_give_the_result_of_the_likeliest() {
    let (model, corpus) = (file("starts.cfg", AMBIGUOUS), file("starts.txt", &strings()));
    let train = |more: &[&str]| -> Value {
        serde_json::from_str(&run(&[&["train", &model, "--input", &corpus, "--json"], more].concat(), 0)[0])
            .unwrap()
    };
    let after_two =
        |seed: &&str| train(&["--seed", seed, "--iterations", "3"])["log_likelihoods"][2].as_f64().unwrap();
    let best = ["4", "5", "6"].into_iter().max_by(|a, b| after_two(a).total_cmp(&after_two(b))).unwrap();
    assert_eq!(
        train(&["--seed", "4", "--starts", "3", "--iterations", "2"]),
        train(&["--seed", best, "--iterations", "2"])
    );
}

#[test]
fn training_converges_and_reports_the_strings_of_weight_zero() {
    let (model, corpus) = (file("zeros.cfg", "S -> a S | b"), file("zeros.txt", "a b\nb a\na b\nc\n"));
    let [out, err] = run(&["train", &model, "--input", &corpus], 0);
    assert_eq!(out, "%start S\nS -> 'a' S [0.5]\nS -> 'b' [0.5]\n");
    for part in [
        "2 of 4 strings weigh zero",
        "lines 2, 4",
        "lacks the word `c`",
        "round 2: log-likelihood -2.772589",
        "converged",
    ] {
        assert!(err.contains(part), "{err}");
    }
    assert!(run(&["train", &model, "--input", &file("none.txt", "a\n")], 3)[1].contains("every string"));
    assert!(run(&["train", &model], 2)[1].contains("--input"));
}

#[test]
fn brackets_choose_among_derivations_and_must_be_balanced() {
    let model = file("brackets.cfg", "S -> L '(' | 'a' R\nL -> 'a' 'b'\nR -> 'b' '('");
    let train =
        |text, status| run(&["train", &model, "--brackets", "--input", &file("brackets.txt", text)], status);
    assert!(train("(a b) '('\n", 0)[0].contains("S -> L '(' [1]\nL"));
    assert!(train("a b '('\na (b '('\n", 2)[1].contains("brackets.txt:2:3: this bracket is not closed"));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_prints_its_last_round() {
    use std::io::{BufRead, BufReader, Read};

    let (model, corpus) = (file("stop.cfg", AMBIGUOUS), file("stop.txt", &strings()));
    let arguments = ["train", &model, "--input", &corpus, "--iterations"];
    let mut child = command(&arguments).arg("100000").spawn().unwrap();
    let (mut err, mut told) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    err.read_line(&mut told).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    err.read_to_string(&mut told).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130), "{told}");
    let rounds = told.trim_end().rsplit_once("after round ").unwrap().1;
    assert_eq!(String::from_utf8(output.stdout).unwrap(), run(&[&arguments[..], &[rounds]].concat(), 0)[0]);
}

#[test]
fn a_treebank_trains_a_grammar_whose_plain_parses_are_scored() {
    let tree = |noun| format!("(ROOT (S (NP (N {noun})) (VP (V hunt))))\n");
    let grammar =
        file("trees.cfg", &run(&["train", &file("trees.ptb", &(tree("owls") + &tree("cats")))], 0)[0]);
    let [parses, err] = run(&["parse", &grammar, "--plain", "foxes hunt", ""], 0);
    assert_eq!(parses, tree("foxes") + "(())\n");
    assert!(err.contains("`foxes` as `<unk>`"), "{err}");
    let [out, _] = run(
        &["score", &file("gold.ptb", &tree("foxes").repeat(2)), &file("parses.ptb", &parses), "--json"],
        0,
    );
    let score: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(
        [&score["precision"], &score["recall"], &score["failed"]].map(Value::as_f64),
        [100.0, 50.0, 1.0].map(Some)
    );
    assert!(run(&["convert", &grammar, "--to", "pda"], 0)[1].contains("%unknown"));
}

#[test]
fn prefixes_and_infixes_in_an_intersection_read_unknown_words_as_their_classes() {
    let grammar = file("classes.cfg", "%unknown '<other>'\nS -> we V\nV -> sing [0.75] | '<other>' [0.25]");
    for (measure, string) in [("--prefix", "we dance"), ("--infix", "dance")] {
        let [out, err] = run(&["weigh", &grammar, string, measure, "--regex", "we ."], 0);
        assert!(out == "0.25\n" && err.contains("`dance` as `<other>`"), "{measure}: {out}{err}");
    }
    // A word that the grammar has is not unknown, even if the intersection lacks it.
    assert_eq!(run(&["weigh", &grammar, "we sing", "--prefix", "--regex", "we dance"], 0)[0], "0\n");
}
