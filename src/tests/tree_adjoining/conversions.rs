//! Conversions between the formalisms, against the definitions.

use proptest::prelude::*;
use proptest::sample::select;

use super::random::model;
use super::{COMPUTED, agree, heavy, naive, parser, ranking_of, sorted};
use crate::budget::Budget;
use crate::intersect::Input;
use crate::model::{Form, Text};
use crate::tests::naive::is_close;
use crate::tests::random::{seeded, words};
use crate::two_level::{Partner, Program, SpineDerivation, Store, TwoLevelChart, anchored_trees};
use crate::{Formalism, Limits, Semiring, TreeAdjoining};

/// The converted model, as it reads back from its text.
fn converted(model: &TreeAdjoining, to: Formalism) -> Result<TreeAdjoining, TestCaseError> {
    let text = model.convert(to, Limits::default())?.to_string();
    text.parse().map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))
}

/// The derivations of `words`, or of any string, best first.
fn best(program: &Program, words: Option<&[Text]>, count: usize) -> Vec<SpineDerivation> {
    let (budget, index) = (Budget::default(), &program.index);
    let input = words.map_or_else(|| Input::anything(index), |words| Input::string(index, words));
    let chart = TwoLevelChart::new(program, input, Store::Sums, &budget).unwrap();
    let mut ranking = ranking_of(&chart, &budget).unwrap();
    let labels = (0..count).map_while(|rank| ranking.as_mut()?.get(&chart.forest, rank, &budget).unwrap());
    labels.map(|labels| SpineDerivation::new(program, &chart.input, None, &labels)).collect()
}

fn weight(program: &Program, spined: &SpineDerivation) -> f64 {
    let controls =
        spined.spines.iter().flat_map(|spine| &spine.control).map(|&id| &program.controller.rule(id).weight);
    let rules = spined.nodes.iter().map(|node| &program.skeleton().rule(node.rule).weight);
    controls.chain(rules).flatten().map(|weight| weight.number.to_f64()).product()
}

fn spelled(program: &Program, spined: &SpineDerivation) -> Vec<Text> {
    spined.words(program).filter_map(|word| program.skeleton().name(word).word().cloned()).collect()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_conversion_has_the_derivations_of_the_definition(model in model()) {
        let expected = sorted(naive::derivations(&model).into_iter().map(|(words, weight)| (words.join(" "), weight)));
        for &to in Formalism::ALL {
            let other = converted(&model, to)?;
            prop_assert_eq!(other.formalism(), to);
            prop_assert_eq!(&heavy(&parser(&other, Semiring::Real), None), &expected, "{}", other);
        }
    }

    #[test]
    fn a_conversion_keeps_every_sum(model in model(), words in words(), semiring in select(COMPUTED)) {
        let own = parser(&model, semiring);
        for &to in Formalism::ALL {
            let other = parser(&converted(&model, to)?, semiring);
            prop_assert!(agree(own.stringsum(&words.join(" ")), other.stringsum(&words.join(" "))), "{to}");
            prop_assert!(agree(own.allsum(), other.allsum()), "{to}");
        }
    }

    #[test]
    fn a_derivations_partner_has_its_string_and_weight(model in model(), rank in 0..30usize) {
        let budget = Budget::default();
        let program = Program::new(&model, Semiring::Real, &budget)?;
        // The final states' weights are in no derivation's rules.
        prop_assume!(program.machine().is_none_or(|machine| machine.finals.len() == 1));
        let Some(spined) = best(&program, None, rank).pop() else { return Ok(()) };
        let words = spelled(&program, &spined);
        for &to in Formalism::ALL {
            let Partner { program: other, spined: found, .. } = Partner::new((&program, &spined), Some(to), &words, &budget)?.unwrap();
            prop_assert_eq!(&spelled(&other, &found), &words);
            prop_assert_eq!(weight(&other, &found), weight(&program, &spined), "{}", to);
        }
    }
}

#[test]
fn distinct_derivations_have_distinct_partners() {
    let (budget, words) = (Budget::default(), vec![Text::from("a"); 4]);
    let model: TreeAdjoining =
        "%tag\ninitial (S a)\nauxiliary (S a (S S*))\nauxiliary (S (S S*) a)".parse().unwrap();
    let program = Program::new(&model, Semiring::Real, &budget).unwrap();
    let all = best(&program, Some(&words), 100);
    assert_eq!(all.len(), 40);
    for &to in Formalism::ALL {
        let partner = |own| Partner::new((&program, own), Some(to), &words, &budget).unwrap().unwrap().spined;
        let partners: Vec<_> = all.iter().map(partner).collect();
        assert!((0..partners.len()).all(|at| !partners[..at].contains(&partners[at])), "{to}");
    }
}

#[test]
fn each_occurrence_of_a_word_has_its_own_trees() {
    let text = "%tag\ninitial root: (S a)\nauxiliary left: (S@NA a S*) [3]\nauxiliary right: (S@NA S* a)\nauxiliary far: (S@NA S* a b)";
    let budget = Budget::default();
    let program = Program::new(&text.parse().unwrap(), Semiring::Real, &budget).unwrap();
    let Form::Tag(tag) = &*program.source.form else { unreachable!() };
    for (position, expected) in
        [[("left", 0.75), ("root", 0.25)], [("root", 0.75), ("right", 0.25)]].into_iter().enumerate()
    {
        let found = anchored_trees(&program, &["a".into(), "a".into()], position, &budget).unwrap();
        assert_eq!((found.len(), found[2].1), (4, 0.0));
        for ((tree, posterior), (name, share)) in found.into_iter().zip(expected) {
            assert!(
                &*tag.trees[tree].name == name && is_close(posterior, share),
                "{position}: {tree} {posterior}"
            );
        }
    }
}
