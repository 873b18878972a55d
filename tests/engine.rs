//! Every question of the engine, on one weighted language written as every kind of model.
//!
//! The language gives aⁿ b the weight (1/3)ⁿ · 2/3, by one derivation, so each answer has a closed form.

use std::panic::{RefUnwindSafe, UnwindSafe};

use stringsum::{
    Automaton, Derivations, Engine, Error, FigureFormat, Intersection, IntersectionOptions, Limit, Limits,
    Model, Pairs, Parser, RepairOptions, Samples, Semiring, Severity, TreeAdjoiningDerivations,
    TreeAdjoiningParser, Value,
};

type Outcome = Result<(), Error>;

/// Each kind of model, with how it shows the derivation of `a b`.
const MODELS: [(&str, &str, &str); 7] = [
    ("cfg", "S -> a S [1/3] | b [2/3]", "(S a (S b))"),
    ("fsa", "%initial p\n%final q\np -a-> p [1/3]\np -b-> q [2/3]", "p -a-> p -b-> q"),
    (
        "pda",
        "%pda\n%initial p, S\n%final p, ε\np, S -a-> p, S [1/3]\np, S -b-> p, ε [2/3]",
        "(p, S) -a-> (p, S) -b-> (p, ε)",
    ),
    ("tag", "%tag\ninitial e: (S b) [2/3]\nauxiliary x: (S@NA a (S S*)) [1/3]", "(S a (S (S b)))"),
    ("lig", "%lig\nS[..] -> a S[..] [1/3]\nS[] -> b [2/3]", "(S[] a (S[] b))"),
    (
        "epda",
        "%epda\n%initial p, S\n%final p\np, (S ..) -a-> p, (S ..) [1/3]\np, (S) -b-> p, ε [2/3]",
        "(p, (S)) -a-> (p, (S)) -b-> (p, ε)",
    ),
    (
        "two-level",
        "%controller cfg\nC -> more C [1/3] | stop [2/3]\n%controllee cfg\nmore: X -> a ^X\nstop: X -> b",
        "(X a (X b))",
    ),
];

fn engine(text: &str, semiring: Semiring) -> Result<Engine, Error> {
    Engine::new(&text.parse()?, semiring, Limits::default())
}

/// Runs `test` on each model alone, and on its intersection with an automaton that changes nothing.
fn each_engine(semiring: Semiring, test: impl Fn(&Engine) -> Outcome) -> Outcome {
    MODELS.iter().try_for_each(|(kind, text, _)| {
        let alone = engine(text, semiring)?;
        println!("{kind}");
        test(&alone)?;
        println!("{kind} with an automaton");
        test(&alone.intersected(&Automaton::from_regex(".*")?)?)
    })
}

fn listed(list: &[(Value, String)]) -> Vec<String> {
    list.iter().map(|(weight, text)| format!("{weight} {text}")).collect()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-12, "{found} is not {expected}");
}

#[test]
fn sums_are_right_in_every_semiring() -> Outcome {
    let expected = [
        (Semiring::Real, 2.0 / 27.0, 1.0),
        (Semiring::Rational, 2.0 / 27.0, 1.0),
        (Semiring::Log, (2.0f64 / 27.0).ln(), 0.0),
        (Semiring::Viterbi, 2.0 / 27.0, 2.0 / 3.0),
        (Semiring::Tropical, 4.0 / 3.0, 2.0 / 3.0),
        (Semiring::Boolean, 1.0, 1.0),
        (Semiring::Counting, 1.0, f64::INFINITY),
    ];
    expected.into_iter().try_for_each(|(semiring, stringsum, allsum)| {
        each_engine(semiring, |engine| {
            assert_eq!(engine.semiring(), semiring);
            assert_close(engine.stringsum("a a b")?.to_f64(), stringsum);
            assert_close(engine.allsum()?.to_f64().min(1e9), allsum.min(1e9));
            assert!(engine.stringsum("b a")?.is_zero());
            Ok(())
        })
    })
}

#[test]
fn a_text_is_split_and_a_list_is_taken_word_for_word() -> Outcome {
    each_engine(Semiring::Rational, |engine| {
        assert_eq!(engine.stringsum("aab")?.to_string(), "2/27");
        assert_eq!(engine.stringsum(&engine.split("aab"))?.to_string(), "2/27");
        assert!(engine.stringsum(&["aab"])?.is_zero());
        assert_eq!(engine.check(&["aab"]).unwrap().severity, Severity::Warning);
        assert_eq!(engine.check(&["a", "b"]), None);
        assert_eq!(engine.check("aa b").unwrap().severity, Severity::Note);
        Ok(())
    })?;
    assert!(!engine("S -> é", Semiring::Real)?.stringsum(&["e\u{301}"])?.is_zero());
    Ok(())
}

#[test]
fn prefixes_next_words_and_surprisal() -> Outcome {
    each_engine(Semiring::Rational, |engine| {
        assert_eq!(engine.prefix_weight("a a")?.to_string(), "1/9");
        assert_eq!(engine.infix_weight("a b")?.to_string(), "1/3");
        let next = engine.next_words("a")?;
        assert_eq!(listed(&next.words), ["2/9 b", "1/9 a"]);
        assert!(next.end.is_zero());
        assert_eq!(engine.next_words("b")?.end.to_string(), "2/3");

        let (words, bits): (Vec<_>, Vec<_>) = engine.surprisals("a b")?.into_iter().unzip();
        assert_eq!(words, ["a", "b", ""]);
        bits.into_iter()
            .zip([3f64.log2(), 1.5f64.log2(), 0.0])
            .for_each(|(found, own)| assert_close(found, own));
        assert_eq!(engine.surprisals("b a b")?[1..], [("a".into(), f64::INFINITY)]);
        assert_eq!(engine.surprisals("a")?[1..], [(String::new(), f64::INFINITY)]);
        Ok(())
    })?;
    each_engine(Semiring::Counting, |engine| {
        assert!(matches!(engine.surprisals("b"), Err(Error::NoAnswer(_))));
        Ok(())
    })
}

#[test]
fn each_kind_shows_a_derivation_in_its_own_terms() -> Outcome {
    MODELS.iter().try_for_each(|&(kind, text, shown)| {
        assert_eq!(text.parse::<Model>()?.kind(), kind);
        let all: Vec<_> = engine(text, Semiring::Rational)?.derivations("ab")?.collect::<Result<_, _>>()?;
        let [(weight, parse)] = &all[..] else { panic!("{kind} has {} derivations", all.len()) };
        assert_eq!(format!("{weight} {} {parse}", parse.string), format!("2/9 a b {shown}"));
        assert_eq!(parse.derivation.is_some(), kind == "cfg");
        assert_eq!(parse.path.is_some(), kind == "fsa");
        assert_eq!(parse.run.is_some(), kind == "pda" || kind == "epda");
        assert_eq!(parse.derivation_tree.is_some(), kind == "tag");
        assert_eq!(parse.spines.len(), usize::from(kind == "two-level"));
        Ok(())
    })
}

#[test]
fn the_best_derivations_strings_and_repairs() -> Outcome {
    each_engine(Semiring::Rational, |engine| {
        let best = ["2/3 b", "2/9 a b", "2/27 a a b"];
        let derivations = engine
            .all_derivations()?
            .take(3)
            .map(|found| found.map(|(weight, parse)| (weight, parse.string)));
        assert_eq!(listed(&derivations.collect::<Result<Vec<_>, _>>()?), best);
        let strings = engine.best_strings(3)?;
        assert_eq!((listed(&strings.strings), strings.is_certain), (best.map(String::from).into(), true));

        let repairs = engine.repairs("a a", &RepairOptions::default().insert("1/2")?, 1)?;
        assert_eq!(repairs[0].1, "a a b");
        assert_close(repairs[0].0.to_f64(), 1.0 / 27.0);
        assert!(engine.draw_derivation("a b")?.export(FigureFormat::Svg)?.starts_with("<svg"));
        assert!(matches!(engine.draw_derivation("a"), Err(Error::NoAnswer(_))));
        Ok(())
    })
}

#[test]
fn samples_and_expectations_follow_the_distribution() -> Outcome {
    each_engine(Semiring::Real, |engine| {
        let draw =
            || engine.samples(7)?.take(600).map(|parse| Ok(parse?.string)).collect::<Result<Vec<_>, Error>>();
        let strings = draw()?;
        assert_eq!(strings, draw()?);
        assert!(strings.iter().all(|string| string.trim_start_matches("a ") == "b"));
        assert!((350..450).contains(&strings.iter().filter(|string| *string == "b").count()));

        // Each of the 3/2 choices that a derivation makes on average has the entropy of a coin with odds of 1 to 2.
        let all = engine.expectations()?;
        assert_close(all.entropy.to_f64(), 1.5 * (3f64.log2() - 2.0 / 3.0));
        assert!(all.rules.iter().any(|rule| (rule.count.to_f64() - 0.5).abs() < 1e-12));
        let given = engine.expectations_given("a a a b")?;
        assert!(given.entropy.is_zero());
        assert!(given.rules.iter().any(|rule| (rule.count.to_f64() - 3.0).abs() < 1e-12));
        Ok(())
    })
}

#[test]
fn comparison_and_ambiguity() -> Outcome {
    let same = engine(MODELS[0].1, Semiring::Rational)?;
    let other = engine("S -> b [2/3] | a b [2/9] | a a b [1/27]", Semiring::Rational)?;
    let twice = "%initial 0\n%final 0 2\n0 -a-> 0\n0 -b-> 0\n0 -a-> 1\n1 -b-> 2".parse()?;
    each_engine(Semiring::Rational, |engine| {
        assert_eq!(engine.compare(&same, 4)?.agree_below, 5);
        assert_eq!(engine.compare(&other, 4)?.difference.unwrap().string, "a a b");
        assert_eq!(engine.ambiguous_string(4)?, None);
        assert_eq!(engine.intersected(&twice)?.ambiguous_string(4)?.as_deref(), Some("a b"));
        Ok(())
    })?;
    assert!(matches!(same.compare(&engine(MODELS[0].1, Semiring::Real)?, 2), Err(Error::Input(_))));
    Ok(())
}

#[test]
fn only_a_context_free_model_has_a_grammar_and_a_chart() -> Outcome {
    each_engine(Semiring::Rational, |engine| {
        if !engine.is_context_free() {
            let (grammar, chart) = (engine.to_grammar().err(), engine.draw_chart("b").err());
            let refusals = [grammar, chart, engine.analysis().err(), engine.constituents("b").err()];
            assert!(refusals.iter().all(|refusal| matches!(refusal, Some(Error::Input(_)))));
            return Ok(());
        }
        assert_eq!(engine.count_rules()?, engine.to_grammar()?.info().rules as u64);
        assert_eq!(engine.analysis()?.consistent, Some(true));
        let widest = &engine.constituents("a b")?[0];
        assert_eq!((widest.words.clone(), widest.posterior), (0..2, Some(1.0)));
        assert!(engine.draw_chart("a b")?.export(FigureFormat::Csv)?.contains("2/9"));
        Ok(())
    })
}

#[test]
fn a_transducer_weighs_and_rewrites_every_kind() -> Outcome {
    let transducer: Automaton = "%initial 0\n%final 1\n0 -a:x-> 0 [1/2]\n0 -b:y-> 1".parse()?;
    each_engine(Semiring::Rational, |engine| {
        let both = engine.intersected(&transducer)?;
        for engine in [&both, &both.unfolded()?] {
            assert_eq!(engine.allsum()?.to_string(), "4/5");
            assert_eq!(engine.stringsum("x y")?.to_string(), "1/9");
            assert_eq!(engine.prefix_weight("x")?.to_string(), "2/15");
        }
        let (_, parse) = both.derivations("x y")?.next().unwrap()?;
        assert_eq!((&*parse.string, parse.path.as_deref()), ("x y", Some("0 -a:x-> 0 -b:y-> 1")));
        Ok(())
    })
}

#[test]
fn costs_meet_probabilities_in_every_kind() -> Outcome {
    let lattice: Automaton = "%semiring tropical\n%initial 0\n%final 1\n0 -b-> 1 [-1]".parse()?;
    MODELS.iter().try_for_each(|(_, text, _)| {
        let model: Model = format!("%semiring real\n{text}").parse()?;
        let both = Engine::new(&model, Semiring::Real, Limits::default())?.intersected(&lattice)?;
        assert_close(both.allsum()?.to_f64(), 2.0 / 3.0 * 1f64.exp());
        assert!(both.automaton_notes()[0].message.contains("each cost c is read as"));
        let costs = Engine::intersection(&model, &lattice, &IntersectionOptions::new(Semiring::Tropical))?;
        assert_close(costs.allsum()?.to_f64(), 1.5f64.ln() - 1.0);
        Ok(())
    })
}

#[test]
fn every_kind_is_held_to_its_limits() -> Outcome {
    let mut limits = Limits::default();
    limits.digits = 20;
    MODELS.iter().try_for_each(|(kind, text, _)| {
        let sum = Engine::new(&text.parse()?, Semiring::Rational, limits)?
            .stringsum(&format!("{}b", "a".repeat(50)));
        assert!(matches!(sum, Err(Error::Limit { limit: Limit::Digits, .. })), "{kind}: {sum:?}");
        Ok(())
    })
}

/// Programs rely on these traits, and a trait object inside a type can take them away unnoticed.
const _: () = {
    const fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    const fn sent<T: Send + Unpin>() {}
    shared::<(Engine, Parser, Intersection, TreeAdjoiningParser, Samples)>();
    sent::<(Derivations, Pairs, TreeAdjoiningDerivations)>();
};

#[test]
fn a_predictor_follows_its_prefix() -> Outcome {
    fn is_shareable<T: Send + Sync + UnwindSafe + RefUnwindSafe>(_: &T) {}
    each_engine(Semiring::Rational, |engine| {
        let mut predictor = engine.predictor()?;
        is_shareable(&predictor);
        assert_eq!((predictor.pop(), predictor.prefix_weight()?.to_string()), (None, "1".into()));
        predictor.push("a");
        assert_eq!(listed(&predictor.next_words()?.words), ["2/9 b", "1/9 a"]);
        predictor.push("unknown");
        assert!(predictor.prefix_weight()?.is_zero() && predictor.next_words()?.words.is_empty());
        assert_eq!(predictor.pop().as_deref(), Some("unknown"));
        predictor.push("b");
        assert_eq!(predictor.next_words()?.end.to_string(), "2/9");
        assert!(predictor.words().eq(["a", "b"]));
        Ok(())
    })
}

/// The weights leave the range of machine numbers on the way up.
#[test]
fn a_predictor_goes_far_and_back() -> Outcome {
    let engine = engine(MODELS[0].1, Semiring::Log)?;
    let (mut predictor, third) = (engine.predictor()?, (1f64 / 3.0).ln());
    for length in (1..3000).chain((1..2999).rev()) {
        if predictor.words().len() < length {
            predictor.push("a")
        } else {
            drop(predictor.pop())
        }
        let next = predictor.next_words()?;
        assert_close(predictor.prefix_weight()?.to_f64() / length as f64, third);
        assert_close(next.words[1].0.to_f64() / (length + 1) as f64, third);
    }
    Ok(())
}

#[test]
fn the_fiftieth_string_of_a_critical_grammar_has_its_own_stringsum() -> Outcome {
    let engine = engine("S -> S S [1/2] | a [1/2]", Semiring::Rational)?;
    let (weight, string) = &engine.best_strings(50)?.strings[49];
    assert_eq!((weight, string.len()), (&engine.stringsum(string)?, 99));
    Ok(())
}
