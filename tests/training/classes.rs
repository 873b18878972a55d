//! The `%unknown` lines of a grammar.

use stringsum::{
    Automaton, FileFormat, Grammar, Importer, Limits, Model, Semiring, Severity, TableMethod, Transform,
};

use crate::{engine, is_close};

const TEXT: &str = "%unknown '<Name>' capital
%unknown '<verb>' lower 'ing'
%unknown '<other>'
S -> S W [1/2] | W [1/2]
W -> 'sing' [1/2] | '<Name>' [1/4] | '<verb>' [1/8] | '<other>' [1/16]
";

fn assert_has_classes(model: &Model) {
    for (string, weight) in
        [("sing", 0.25), ("Ring", 0.125), ("ring", 0.0625), ("7", 0.03125), ("Al sings", 0.25 / 64.0)]
    {
        assert!(is_close(engine(model).stringsum(string).unwrap().to_f64(), weight), "{string} in {model}");
    }
}

#[test]
fn an_unknown_word_is_read_as_the_first_class_that_fits() {
    let model = TEXT.parse().unwrap();
    assert_has_classes(&model);
    let note = engine(&model).check("sing ring").unwrap();
    assert!(note.severity == Severity::Note && note.message.ends_with("`ring` as `<verb>`"), "{note:?}");
    assert_eq!(engine(&model).check("sing"), None);
    assert_eq!(engine(&model).surprisals("ring").unwrap()[0].0, "ring");
}

#[test]
fn a_word_of_no_class_still_weighs_zero() {
    let own = engine(&"%unknown '<n>' digit\nS -> '<n>'".parse().unwrap());
    assert!(own.stringsum("x").unwrap().is_zero() && !own.stringsum("x1").unwrap().is_zero());
    assert_eq!(own.check("x").unwrap().severity, Severity::Warning);
}

#[test]
fn classes_outlast_transforms_and_json_and_other_exports_warn() {
    let grammar: Grammar = TEXT.parse().unwrap();
    for step in Transform::all().filter(|&step| step != Transform::Normalize) {
        let text = grammar.transform(step, Semiring::Real, Limits::default()).unwrap().to_string();
        assert_has_classes(&text.parse().unwrap());
    }
    assert!(
        grammar
            .transform(Transform::Normalize, Semiring::Real, Limits::default())
            .unwrap()
            .has_word_classes()
    );
    let model = Model::Grammar(grammar);
    for format in model.formats() {
        let Ok(exported) = model.export(format, None) else { continue };
        if matches!(format, FileFormat::Stringsum | FileFormat::Json) {
            assert_has_classes(&Importer::new().read(&exported.text).unwrap());
        } else {
            assert!(exported.warnings.iter().any(|each| each.message.contains("%unknown")), "{format:?}");
        }
    }
}

#[test]
fn automata_derivatives_and_tables_read_unknown_words_as_their_classes() {
    let grammar: Grammar = TEXT.parse().unwrap();
    let own = engine(&Model::Grammar(grammar.clone()));
    let within = |expression| own.intersected(&Automaton::from_regex(expression).unwrap()).unwrap();
    assert!(is_close(within("ring").allsum().unwrap().to_f64(), 0.0625));
    assert!(is_close(within(".*").stringsum("ring").unwrap().to_f64(), 0.0625));
    assert!(within("'<verb>'").stringsum("sing").unwrap().is_zero());
    let rest = engine(&Model::Grammar(grammar.derivative("ring", Limits::default()).unwrap()));
    assert!(is_close(rest.stringsum("").unwrap().to_f64(), 0.0625));
    let table = grammar.parse_table(TableMethod::Lalr1, Limits::default()).unwrap();
    assert_eq!(table.parse(&["ring"]).unwrap().unwrap().to_string(), "(S (W <verb>))");
}

#[test]
fn bad_lines_are_refused_and_comments_stay_comments() {
    for line in ["%unknown", "%unknown x", "%unknown 'x' tall", "%unknown 'x' 'a' 'b'"] {
        assert!(format!("{line}\nS -> 'x'").parse::<Model>().is_err(), "{line}");
    }
    assert!("%controller cfg\nS -> l\n%controllee cfg\n%unknown 'a'\nl: X -> a".parse::<Model>().is_err());
    assert!(!"% unknown 'x'\nS -> 'x'".parse::<Grammar>().unwrap().has_word_classes());
    assert!("%unknown 'y'\nS -> 'x'".parse::<Grammar>().unwrap().notes()[0].message.contains("not used"));
}
