//! The `stringsum` command, as a script would use it.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stringsum"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/gallery"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    // A command that is refused may end before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn answer(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let Run { status, out, err } = run(arguments, input);
    assert_eq!(status, 0, "{err}");
    out
}

#[test]
fn weigh_prints_a_line_for_each_string() {
    assert_eq!(answer(&["weigh", "critical.cfg", "a", "a a a", ""], ""), "1/2\n1/16\n0\n");
    assert_eq!(
        answer(&["weigh", "balanced.cfg", "--semiring", "rational", "--input", "-"], "\r\nab\r\n"),
        "2/3\n4/27\n"
    );
}

#[test]
fn an_unknown_word_weighs_zero_and_is_named() {
    let Run { status, out, err } = run(&["weigh", "attachment.cfg", "we saw the telescop"], "");
    assert_eq!((status, &*out), (0, "0\n"));
    assert!(err.contains("`telescop`") && err.contains("did you mean `telescope`?"), "{err}");
}

#[test]
fn parse_lists_trees_best_first() {
    let out = answer(&["parse", "-", "a", "-k", "5"], "S -> A [0.25] | B C [0.5]\nA -> a\nB -> a\nC -> ε");
    assert_eq!(out, "0.5\t(S (B a) (C ε))\n0.25\t(S (A a))\n");
}

#[test]
fn json_is_one_object_a_line() {
    let json = |arguments: &[&str]| {
        serde_json::from_str::<serde_json::Value>(&answer(arguments, "S -> S a | ε")).unwrap()
    };
    let info = json(&["info", "-", "--json"]);
    assert_eq!(
        (&info["kind"], &info["size"], &info["left_recursive"]),
        (&"cfg".into(), &4.into(), &true.into())
    );
    assert_eq!(json(&["allsum", "-", "--json"])["allsum"], "inf");
    assert_eq!(json(&["parse", "-", "a", "--json"])["derivations"][0]["rules"], serde_json::json!([1, 2]));
}

#[test]
fn a_transformed_grammar_reads_back_without_left_recursion() {
    let sentence = "Ada 's cat 's bell rang";
    for step in ["glct", "slct", "lct"] {
        let grammar = answer(&["transform", "possessives.cfg", step], "");
        assert_eq!(answer(&["weigh", "-", sentence, "--semiring", "rational"], &grammar), "3/250\n");
        assert!(answer(&["info", "-", "--json"], &grammar).contains(r#""left_recursive":false"#));
    }
}

#[test]
fn the_original_intersection_loses_paths_with_empty_arcs() {
    let allsum = |flags: &[&str]| {
        let grammar = answer(
            &[&["intersect", "dessert.cfg", "dessert.fsa", "--semiring", "counting"], flags].concat(),
            "",
        );
        answer(&["allsum", "-"], grammar)
    };
    assert_eq!([allsum(&[]), allsum(&["--raw"]), allsum(&["--original"])], ["6\n", "6\n", "1\n"]);
}

#[test]
fn bad_input_exits_2_with_its_place() {
    let Run { status, out, err } = run(&["allsum", "-"], "S -> a\nS -> b [0.5.1]");
    assert_eq!((status, &*out), (2, ""));
    assert!(err.contains(":2:8") && err.contains("S -> b [0.5.1]"), "{err}");
    for arguments in [
        &["allsum", "no-such-file"][..],
        &["allsum", "owls.fsa"],
        &["transform", "nested.cfg", "glct", "--rules", "9"],
    ] {
        assert_eq!(run(arguments, "").status, 2, "{arguments:?}");
    }
}

#[test]
fn no_answer_exits_3_and_says_what_would_help() {
    let irrational = run(&["allsum", "-", "--semiring", "rational"], "S -> S S [1/4] | a [1/2]");
    assert_eq!((irrational.status, &*irrational.out), (3, ""));
    let limited = run(&["transform", "precedence.cfg", "lct", "--max-rules", "3"], "");
    assert_eq!(limited.status, 3);
    assert!(limited.err.contains("--max-rules"), "{}", limited.err);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["parse", "critical.cfg", &"a ".repeat(14), "-k", "100000"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn steps_are_chained_and_computed_weights_name_their_semiring() {
    let grammar = answer(
        &["transform", "-", "remove-nullary", "remove-unary", "--semiring", "counting"],
        "S -> A A b\nA -> a | ε",
    );
    assert_eq!(grammar, "%semiring counting\n%start S\nS -> A A 'b'\nS -> A 'b' [2]\nS -> 'b'\nA -> 'a'\n");
}

#[test]
fn removing_left_recursion_says_what_else_it_removed() {
    let hidden = run(&["transform", "-", "remove-left-recursion"], "S -> N S a | b\nN -> n | ε");
    assert!(hidden.err.contains("ε-rules were removed first"), "{}", hidden.err);
    let plain = run(&["transform", "-", "remove-left-recursion"], "S -> S a | ε");
    assert_eq!((&*plain.err, plain.out.contains("%semiring")), ("", false));
}

#[test]
fn generate_gives_the_best_strings_or_repeatable_samples() {
    assert_eq!(answer(&["generate", "critical.cfg", "-n", "3"], ""), "1/2\ta\n1/8\ta a\n1/16\ta a a\n");
    assert_eq!(answer(&["generate", "-", "--semiring", "counting"], "S -> a | b c | b c"), "2\tb c\n1\ta\n");
    assert_eq!(
        answer(&["generate", "-"], "S -> a a [1/2] | b [1/4] | b [1/4] | 'x\\ny' [1/8]"),
        "0.5\tb\n0.5\ta a\n0.125\t\"x\\ny\"\n"
    );
    let draw = |seed| answer(&["generate", "attachment.cfg", "--random", "--seed", seed, "-n", "20"], "");
    assert!(draw("1") == draw("1") && draw("1") != draw("2"));
    assert!(draw("1").starts_with("we saw the telescope with the telescope\n"));
    let weights = answer(&["weigh", "attachment.cfg", "--semiring", "boolean", "--input", "-"], draw("3"));
    assert_eq!(weights, "true\n".repeat(20));
    assert_eq!(run(&["generate", "precedence.cfg", "--random"], "").status, 3);
}

#[test]
fn expect_gives_entropy_counts_and_posteriors() {
    let grammar = "S -> A [3] | B [3]\nA -> a\nB -> a";
    assert_eq!(
        answer(&["expect", "-"], grammar),
        "1\tbits of entropy\n0.5\tS -> A\n0.5\tS -> B\n0.5\tA -> a\n0.5\tB -> a\n"
    );
    assert_eq!(
        answer(&["expect", "-", "a", "--spans"], grammar),
        "0\t1\tS\t6\t1\t1\n0\t1\tA\t1\t3\t0.5\n0\t1\tB\t1\t3\t0.5\n"
    );
}

#[test]
fn info_has_the_analyses() {
    let grammar = "S -> N S 'a' [1/2] | A [1/2]\nA -> S [1/2] | 'b' [1/4] | M\nN -> ε\nU -> 'u'";
    let info: serde_json::Value = serde_json::from_str(&answer(&["info", "-", "--json"], grammar)).unwrap();
    let expected = serde_json::json!({
        "useless": ["M", "U"], "nullable": ["N"], "undefined": ["M"], "unary_cycles": [["S", "A"]],
        "left_recursive_components": [["S", "A"]], "left_recursion_depth": null, "improper": ["A"], "consistent": false,
        "ambiguous": { "string": "b", "trees": ["(S (A b))", "(S (A (S (A b))))"] },
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&info[key], value, "{key}"));
}

#[test]
fn an_intersection_is_asked_without_being_printed() {
    let both = |command: &[&str]| {
        answer(
            &[command, &["dessert.cfg", "--automaton", "french.fst", "--semiring", "rational"]].concat(),
            "",
        )
    };
    assert_eq!(both(&["allsum"]), "1\n");
    assert_eq!(both(&["parse"]), "14/25\t(S we (VP like (NP ice cream)))\n");
    assert_eq!(both(&["generate"]), "4/5\tnous aimons la glace\n1/5\tnous crions\n");
    assert!(both(&["generate", "--random", "--seed", "1"]).lines().all(|line| line.starts_with("nous ")));
    assert_eq!(answer(&["allsum", "critical.cfg", "--regex", "a a?"], ""), "5/8\n");
}

#[test]
fn too_many_rules_are_counted_first_and_the_binarized_grammar_is_offered() {
    let (grammar, arguments) =
        ("S -> A A A A A A A A A A A A\nA -> a | b", ["intersect", "-", "--regex", ".* a . . ."]);
    let refused = run(&[&arguments[..], &["--max-rules", "1000"]].concat(), grammar);
    assert!(refused.status == 3 && refused.err.contains("with --binarize it has"), "{}", refused.err);
    let binarized = answer(&[&arguments[..], &["--max-rules", "1000", "--binarize"]].concat(), grammar);
    assert_eq!(answer(&["allsum", "-"], binarized), "2048\n");
}

#[test]
fn an_automaton_alone_has_sums_and_paths() {
    assert_eq!(answer(&["weigh", "pauses.fsa", "a"], ""), "2/3\n");
    assert_eq!(
        answer(&["parse", "pauses.fsa", "a", "-k", "2"], ""),
        "1/2\tp -a-> p -ε-> q\n1/8\tp -a-> p -ε-> q -ε-> q\n"
    );
}

#[test]
fn prefixes_next_words_surprisal_and_repairs() {
    let grammar = "%semiring rational\nS -> a S [1/2] | b [1/4] | ε [1/4]";
    assert_eq!(answer(&["weigh", "-", "a", "--prefix"], grammar), "1/2\n");
    assert_eq!(answer(&["weigh", "-", "b", "--infix"], grammar), "1/2\n");
    assert_eq!(answer(&["next", "-", "a"], grammar), "1/4\ta\n1/8\tb\n1/8\t</s>\n");
    assert_eq!(answer(&["surprisal", "-", "a b a"], grammar), "1\ta\n2\tb\ninf\ta\n");
    assert_eq!(answer(&["repair", "-", "b a", "--replace", "0", "--delete", "0.5"], grammar), "0.125\tb\n");
}

#[test]
fn a_pushdown_automaton_has_runs_a_normal_form_and_a_grammar() {
    assert_eq!(
        answer(&["parse", "palindromes.pda", "aa"], ""),
        "0.125\t(push, ε) -a-> (push, A) -ε-> (pop, A) -a-> (pop, ε)\n"
    );
    let normal = answer(&["transform", "palindromes.pda", "normal-form"], "");
    assert!(answer(&["info", "-", "--json"], &normal).contains(r#""normal_form":true"#));
    let grammar = answer(&["convert", "-", "--to", "cfg"], &normal);
    for model in [answer(&["convert", "-", "--to", "pda"], &grammar), grammar, normal] {
        assert_eq!(answer(&["weigh", "-", "abba", "ab", ""], model), "0.03125\n0\n0.5\n");
    }
}

#[test]
fn a_pushdown_automaton_that_accepts_nothing_says_why() {
    let Run { out, err, .. } = run(&["weigh", "-", "a"], "%pda\n%initial p, Z\n%final q\np, Z -a-> q, Z");
    assert!(out == "0\n" && err.contains("`%final q, *` takes any"), "{err}");
    assert!(run(&["allsum", "-"], "%pda\n%initial p\n%final p, q").err.contains("`q` is never on the stack"));
}

#[test]
fn a_channel_may_hold_unknown_words_and_odd_words_read_back() {
    let Run { out, err, .. } =
        run(&["allsum", "nested.cfg", "--automaton", "-", "--semiring", "boolean"], "%channel a x b");
    assert_eq!((&*out, &*err), ("true\n", ""));
    let grammar = "S -> 'a\\tb' [0.5]";
    assert_eq!(
        answer(&["weigh", "-", answer(&["generate", "-", "--random", "-n", "1"], grammar).trim()], grammar),
        "0.5\n"
    );
}

#[test]
fn tree_adjoining_models_take_the_same_commands() {
    let out = answer(&["parse", "four-counts.2l", "abcd", "--details"], "");
    assert_eq!(out, "0.25\t(X a (X b (X ε) c) d)\n\tspine\tout in stop\t(S (T out (T ε) in) stop)\n");
    assert_eq!(
        answer(&["repair", "four-counts.epda", "aabccdd"], "").split('\t').nth(1),
        Some("a a b b c c d d\n")
    );
    for made in [
        &["convert", "copy.lig", "--to", "two-level"][..],
        &["transform", "copy.lig", "trim", "normal-form"],
        &["intersect", "copy.lig", "--regex", "a .*"],
    ] {
        assert_eq!(
            answer(
                &["weigh", "-", "abab", "abba", "--semiring", "rational"],
                answer(&[made, &["--semiring", "rational"]].concat(), "")
            ),
            "1/27\n0\n"
        );
    }
    let Run { status, err, .. } = run(&["transform", "question.tag", "glct"], "");
    assert!(status == 2 && err.contains("needs a context-free model"), "{err}");
}

#[test]
fn other_formats_serve_as_either_file() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/words.syms");
    let att = answer(&["convert", "dessert.fsa", "--to", "att", "--write-symbols", path], "");
    let count = ["allsum", "dessert.cfg", "--automaton", "-", "--semiring", "counting", "--symbols", path];
    assert_eq!(answer(&count, att), "6\n");
    let Run { status, err, .. } = run(&["allsum", "-"], "0 1 7 2\n1");
    assert!(status == 2 && err.contains("<stdin>:1:7") && err.contains("--reading acceptor"), "{err}");
    assert_eq!(answer(&["allsum", "-", "--reading", "acceptor"], "0 1 7 2\n1"), "2\n");
}

#[test]
fn draw_writes_what_the_extension_says() {
    for (name, rest, sign) in [
        ("tree.tex", &["ab"][..], "\\begin{forest}"),
        ("chart.tex", &["ab", "--chart"], "\\begin{tabular}"),
        ("rules.dot", &[], "digraph"),
        ("tree.SVG", &[""], "<svg"),
    ] {
        let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
        assert_eq!(answer(&[&["draw", "balanced.cfg", "-o", &path], rest].concat(), ""), "");
        assert!(std::fs::read_to_string(path).unwrap().contains(sign));
    }
    assert_eq!(run(&["draw", "balanced.cfg", "-o", "tree.png"], "").status, 2);
    assert_eq!(run(&["draw", "balanced.cfg", "ba"], "").status, 3);
}

#[test]
fn completions_know_the_commands_and_their_values() {
    let script = answer(&["completions", "bash"], "");
    assert!(script.contains("allsum") && script.contains("empty-stack"));
}

#[test]
fn a_batch_keeps_its_order_however_it_is_saved_or_shared() {
    // The long strings take longest, and come first.
    let lengths = || (0..40u32).rev();
    let expected: String = lengths().map(|length| format!("{}\n", 2u64.pow(length))).collect();
    let lines: String = lengths().map(|length| "é ".repeat(length as usize) + "\r").collect();
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/twice.cfg");
    std::fs::write(path, "S -> é S | é S | ε").unwrap();
    let utf16: Vec<u8> = format!("\u{feff}{lines}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (threads, input) in [("1", lines.as_bytes()), ("4", lines.as_bytes()), ("3", &utf16)] {
        assert_eq!(
            answer(&["weigh", path, "--input", "-", "--threads", threads, "--semiring", "counting"], input),
            expected
        );
    }
}

#[test]
fn each_line_of_a_pipe_is_answered_before_the_next_comes() {
    let mut child = command(&["weigh", "critical.cfg", "--input", "-"]).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, answers) = std::sync::mpsc::channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    for (string, sum) in [("a a a", "1/16"), ("a", "1/2"), ("", "0")] {
        writeln!(input, "{string}").unwrap();
        assert_eq!(answers.recv_timeout(std::time::Duration::from_secs(60)).unwrap(), sum);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn compare_gives_a_difference_or_how_far_it_looked() {
    let same = "S -> a T [1/2]\nT -> S b | b";
    assert!(
        answer(&["compare", "nested.cfg", "-", "--length", "6"], same)
            .starts_with("No difference under real up to length 6.")
    );
    let json = answer(&["compare", "nested.cfg", "-", "--json"], "S -> a b [1/2]");
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["difference"], serde_json::json!({ "string": "a a b b", "weights": ["0.25", "0"] }));
    assert_eq!(json["agree_up_to"], 3);
    let Run { status, err, .. } =
        run(&["compare", "nested.cfg", "-", "--length", "5000", "--max-steps", "20000"], same);
    assert!(status == 3 && err.contains("the search ended at length"), "{err}");
}

const COIN: &str = "S -> a S [1/2] | '\"' S [1/4] | ε [1/4]";

/// Runs a command on [`COIN`], with `corpus` as its input.
fn on_corpus(name: &str, more: &[&str], corpus: &str) -> Run {
    let path = format!("{}/coin-{name}.cfg", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, COIN).unwrap();
    let found = run(&[&[name, &path, "--input", "-", "--threads", "3"], more].concat(), corpus);
    assert_eq!(found.status, 0, "{}", found.err);
    found
}

#[test]
fn the_surprisals_of_a_corpus_are_a_table_with_a_row_for_each_word() {
    let rows = [
        "1\t1\ta\t1",
        "1\t2\t\"\"\"\"\t2",
        "1\t3\t</s>\t2",
        "2\t1\t</s>\t2",
        "3\t1\tb\tinf",
        "3\t2\ta\tNaN",
        "3\t3\t</s>\tNaN",
    ];
    let table = format!("sentence\tposition\tword\tsurprisal\n{}\n", rows.join("\n"));
    assert_eq!(on_corpus("surprisal", &[], "a \"\n\nb a\n").out, table);
    assert!(
        on_corpus("surprisal", &["--json"], "a")
            .out
            .starts_with(r#"{"sentence":1,"position":1,"word":"a","surprisal":"1"}"#)
    );
}

#[test]
fn expected_counts_add_up_over_a_corpus_without_its_rejected_lines() {
    let Run { out, err, .. } = on_corpus("expect", &[], "\"\nb\na a\n");
    assert_eq!(out, "0\tbits of entropy\n2\tS -> a S\n1\tS -> \" S\n2\tS -> ε\n");
    assert!(err.contains(":2: it has no derivation"), "{err}");
    let spans = on_corpus("expect", &["--spans"], "b\n\n").out;
    assert_eq!(spans, "sentence\tstart\tend\tsymbol\tinside\toutside\tposterior\n2\t0\t0\tS\t0.25\t1\t1\n");
}

#[test]
fn each_prefix_of_a_corpus_has_a_block_of_next_words() {
    assert_eq!(
        on_corpus("next", &["-n", "1"], "a\nb\n\n").out,
        "0.25\ta\n0.125\t</s>\n\n\n0.5\ta\n0.25\t</s>\n\n"
    );
}

#[test]
fn convert_goes_to_every_tree_adjoining_formalism() {
    for (to, opening) in [
        ("tag", "%tag"),
        ("lig", "%lig"),
        ("epda", "%epda"),
        ("paa", "%controller cfg"),
        ("pda-cfg", "%controller pda"),
    ] {
        for (file, string, weight) in
            [("four-counts.epda", "a a b b c c d d", "1/8\n"), ("critical.cfg", "a a a", "1/16\n")]
        {
            let text = answer(&["convert", file, "--to", to], "");
            assert!(text.lines().any(|line| line == opening), "{text}");
            assert_eq!(answer(&["weigh", "-", string, "--semiring", "rational"], &text), weight, "{text}");
        }
    }
}

#[test]
fn the_derivative_is_a_step() {
    let rest = answer(&["transform", "balanced.cfg", "derivative", "--word", "a", "--word", "a"], "");
    let weigh = |file, string, input| answer(&["weigh", file, string, "--semiring", "rational"], input);
    assert_eq!(weigh("-", "b b", &*rest), weigh("balanced.cfg", "a a b b", ""));
    for arguments in [&["derivative"][..], &["trim", "--word", "a"]] {
        let Run { status, err, .. } = run(&[&["transform", "balanced.cfg"], arguments].concat(), "");
        assert!(status == 2 && err.contains("--word"), "{err}");
    }
}

#[test]
fn parse_shows_a_derivation_after_a_left_corner_step() {
    let (grammar, string) = ("S -> S a [0.5] | b", "b a a");
    let image = answer(&["parse", "-", string], answer(&["transform", "-", "glct"], grammar));
    let expected = format!("0.25\t(S (S (S b) a) a)\n\tafter\t{}", image.split_once('\t').unwrap().1);
    assert_eq!(answer(&["parse", "-", string, "--through", "glct"], grammar), expected);
    assert_eq!(run(&["parse", "four-counts.2l", "", "--through", "glct"], "").status, 2);
}

#[test]
fn unshared_binarization_gives_each_rule_its_own_symbols() {
    let rules = |step| answer(&["transform", "-", step], "S -> a b c | a b d").matches("->").count();
    assert_eq!((rules("binarize"), rules("binarize-unshared")), (3, 4));
}

#[test]
fn an_automaton_without_weights_gets_the_textbook_constructions() {
    let doubled = "%initial p\n%final q\np -a-> p\np -a-> q\nq -a-> q";
    let smallest = answer(&["transform", "-", "minimize"], doubled);
    assert_eq!(smallest, "%fsa\n%semiring boolean\n%initial 0\n%final 1\n0 -a-> 1\n1 -a-> 1\n");
    let others = answer(&["transform", "-", "complement", "--alphabet", "b"], doubled);
    assert_eq!(answer(&["weigh", "-", "", "a", "a b"], others), "true\nfalse\ntrue\n");
    let Run { status, err, .. } = run(&["transform", "-", "determinize", "--semiring", "counting"], doubled);
    assert!(status == 3 && err.contains("`p`, `q`") && err.contains("reading `a`"), "{err}");
    for wrong in [&["-", "union"][..], &["-", "star", "--with", "owls.fsa"], &["critical.cfg", "minimize"]] {
        assert_eq!(run(&[&["transform"], wrong].concat(), doubled).status, 2);
    }
}

#[test]
fn two_automata_are_compared_at_any_length() {
    let twice = answer(&["transform", "dessert.fsa", "union", "--with", "dessert.fsa"], "");
    assert_eq!(
        answer(&["compare", "dessert.fsa", "-", "--semiring", "viterbi"], &twice),
        "No difference under viterbi, at any length.\n"
    );
    let longer =
        answer(&["transform", "-", "union", "--with", "dessert.fsa"], format!("%regex {}", "x ".repeat(12)));
    assert!(answer(&["compare", "dessert.fsa", "-"], &longer).contains(&["x"; 12].join(" ")));
    assert!(answer(&["compare", "dessert.fsa", "-", "--length", "8"], &longer).contains("up to length 8"));
}

#[test]
fn an_infinite_count_from_a_grammar_without_weights_names_boolean() {
    let Run { status, out, err } = run(&["transform", "-", "cnf"], "S -> a S b | S S | ε");
    assert!(status == 0 && out.contains("[inf]") && err.contains("--semiring boolean"), "{err}");
}

#[test]
fn table_gives_each_verdict_even_if_one_table_is_past_the_limits() {
    let grammar = "E -> E + T | T\nT -> T * F | F\nF -> '(' E ')' | id";
    let verdicts = answer(&["table", "-"], grammar);
    assert!(
        verdicts.starts_with("LL(1): no (4 conflicts)\nLR(0): no (12 states, 2 conflicts)\n"),
        "{verdicts}"
    );
    assert!(verdicts.ends_with("LR(1): yes (22 states, 0 conflicts)\n"), "{verdicts}");
    let Run { status, out, err } = run(&["table", "-", "--max-steps", "15000"], grammar);
    assert!(out.ends_with("LALR(1): yes (12 states, 0 conflicts)\nLR(1): past the limits\n"), "{out}");
    assert!(status == 3 && err.contains("--max-steps"), "{err}");
}

#[test]
fn table_explains_a_conflict_with_choices_that_lead_to_each_tree() {
    let table = |more: &[&str]| -> serde_json::Value {
        let arguments = [&["table", "-", "--method", "lalr1", "--json"], more].concat();
        serde_json::from_str(&answer(&arguments, "E -> E - E | - E | n")).unwrap()
    };
    let report = table(&[]);
    assert_eq!(report["follow"]["E"], serde_json::json!(["-", null]));
    assert_eq!(report["conflict_cells"].as_array().unwrap().len(), 2);
    let found = &report["conflict_cells"][0]["ambiguity"];
    assert_eq!(found["words"], serde_json::json!(["-", "n", "-", "n"]));
    for side in 0..2 {
        let traced = table(&["- n - n", "--choices", &found["choices"][side][0].to_string()]);
        assert_eq!(traced["trace"]["tree"], found["trees"][side]);
    }
    assert_eq!(table(&["n -"])["trace"]["expected"], serde_json::json!(["-", "n"]));
}

#[test]
fn table_shows_what_precedence_resolves_and_says_that_no_sum_changes() {
    let Run { status, out, err } =
        run(&["table", "-", "--method", "slr1"], "%left '+'\n%%\ne : e '+' e | 'n' ;");
    assert!(status == 0 && err.contains("changes no sum"), "{err}");
    assert!(out.starts_with("SLR(1): only with precedence (5 states, 0 conflicts, 1 resolved)"), "{out}");
    assert!(out.contains("reduce 1, not shift 3  + and rule 1 are on one %left level"), "{out}");
    assert_eq!(run(&["table", "-", "n"], "E -> n").status, 2);
}
