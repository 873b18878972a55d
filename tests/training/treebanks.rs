//! Grammars from treebanks, and scores.

use stringsum::{Engine, Limits, Model, Score, Treebank, TreebankOptions};

use crate::{engine, is_close};

const TREES: &str = "
(ROOT (S (NP-SBJ (D the) (N owl)) (VP (V sees) (NP (D the) (A small) (A grey) (N mouse))) (. .)))
(ROOT (S (NP (D the) (N fox)) (VP (V sees) (NP (-NONE- *)) (NP (D the) (N owl))) (. .)))
(ROOT (S (NP (D the) (N owl)) (VP (V sleeps)) (. .)))";

fn read(text: &str) -> Treebank {
    Treebank::read(text, Limits::default()).unwrap()
}

/// The engine of the grammar after it has been written and read again.
fn trained(text: &str, options: &TreebankOptions) -> Engine {
    let model: Model = read(text).to_grammar(options).unwrap().to_string().parse().unwrap();
    assert_eq!(model.notes(), []);
    engine(&model)
}

fn best(engine: &Engine, string: &str) -> String {
    let (_, parse) = engine.derivations(string).unwrap().next().unwrap().unwrap();
    parse.to_plain_tree(&engine.split(string)).unwrap().to_string()
}

#[test]
fn every_choice_of_options_gives_probabilities_and_the_treebanks_labels() {
    for (parents, siblings) in [(0, 0), (0, 1), (1, 1), (2, 2), (9, 9)] {
        let own =
            trained(TREES, &TreebankOptions::new().parents(parents).siblings(siblings).marks(siblings > 0));
        assert!((own.allsum().unwrap().to_f64() - 1.0).abs() < 1e-6);
        assert_eq!(
            best(&own, "the f(x) sees the owl ."),
            "(ROOT (S (NP (D the) (N f-LRB-x-RRB-)) (VP (V sees) (NP (D the) (N owl))) (. .)))"
        );
    }
}

#[test]
fn markovized_rules_cover_longer_phrases_and_fragments_cover_the_rest() {
    let (string, options) = ("the owl sees the grey grey grey mouse .", TreebankOptions::new().rare(0));
    let weight = |options: &TreebankOptions| trained(TREES, options).stringsum(string).unwrap().to_f64();
    assert!(weight(&options) > 1e6 * weight(&options.clone().siblings(9)));
    assert_eq!(best(&trained(TREES, &options), ". sees"), "(ROOT (. .) (V sees))");
    assert!(trained(TREES, &options).stringsum("the cat sleeps .").unwrap().is_zero());
}

#[test]
fn an_ending_that_many_rare_words_have_earns_a_class() {
    let letters = ('a'..='z').map(|letter| format!("(S (V {letter}ing)) (S (N {letter}{letter}s))"));
    let own = trained(&letters.collect::<String>(), &TreebankOptions::new());
    assert_eq!([best(&own, "walking"), best(&own, "walks")], ["(S (V walking))", "(S (N walks))"]);
}

#[test]
fn odd_treebanks_train_or_are_refused() {
    for (text, string) in [("(N a) (V b)", "c"), ("(N a)", "c"), ("(S a (S ε) b) (S a (S ε) b)", "a b")] {
        assert!(!trained(text, &TreebankOptions::new()).stringsum(string).unwrap().is_zero(), "{text}");
    }
    for text in ["", "(())", "(S ε)", "(S (A^B a))", "(S (@A a))"] {
        assert!(read(text).to_grammar(&TreebankOptions::new()).is_err(), "{text}");
    }
}

fn score(gold: &str, parses: &str) -> Score {
    read(gold).score(&read(parses)).unwrap()
}

#[test]
fn brackets_are_matched_once_each_without_the_root_or_the_tags() {
    let gold = "(ROOT (S (NP-SBJ (NP (N a))) (VP (V b) (NP (N c))) (. .)))";
    let found = score(gold, "(ROOT (S (NP (X a)) (VP (V b) (NP (N c)) (. .))))");
    assert_eq!((found.gold_brackets, found.parsed_brackets, found.matched_brackets), (5, 4, 3));
    assert!(found.precision() == 0.75 && found.recall() == 0.6 && is_close(found.f1(), 2.0 / 3.0));
    assert_eq!((score(gold, gold).f1(), score(gold, gold).exact), (1.0, 1));
    assert_eq!(score("(S (NP (N a)) (V b))", "(ROOT (S (NP (N a)) (V b)))").matched_brackets, 2);
}

#[test]
fn a_failed_parse_costs_recall_and_another_sentence_is_skipped() {
    let tree = "(S (NP (N a)) (V b))\n";
    let found = score(&tree.repeat(3), &format!("{tree}(())\n(S (NP (N a)) (V c))"));
    assert_eq!((found.sentences, found.failed, found.precision(), found.recall()), (2, 1, 1.0, 0.5));
    assert_eq!(found.skipped[0].place.unwrap().line, 3);
    assert!(found.skipped[0].message.contains("word 2 is `c` here, and `b`"));
    assert!(read(tree).score(&read(&tree.repeat(2))).is_err());
}
