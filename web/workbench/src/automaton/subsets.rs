//! The working of the constructions whose result is deterministic.

use rustc_hash::{FxHashMap, FxHashSet};
use stringsum::internals::error::cite;
use stringsum::internals::model::Text;
use stringsum::internals::regular::Subset;
use stringsum::{Automaton, Semiring};

use super::construction::{Given, namesakes};
use super::worked::{RESULT, Step, Worked};
use crate::Outcome;
use crate::card::listed;
use crate::sketch::is_drawable;

/// The most characters in the name of a state that lists its members.
const LONGEST_NAME: usize = 11;

/// `A` to `Z`, and then `A1`, `B1` and so on.
fn letter(number: usize) -> Text {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }.into()
}

/// The automaton with letters for the names of its first `count` states.
fn lettered(automaton: &Automaton, count: usize) -> Automaton {
    let names = automaton.state_names().iter().enumerate();
    automaton.renamed(names.map(|(at, name)| if at < count { letter(at) } else { name.clone() }).collect())
}

/// A deterministic `result` with a dead state, if the user wants one.
fn completed(Given { job, automaton, semiring }: Given, result: Automaton) -> Outcome<Automaton> {
    let words: Vec<&str> = automaton.arc_table().iter().filter_map(|arc| arc.input.as_deref()).collect();
    Ok(if job.request.operands.has_dead_state {
        result.complete(&words, semiring, job.limits())?
    } else {
        result
    })
}

/// The working of a result whose states are `subsets`, and then perhaps a dead state.
fn of_subsets(automaton: &Automaton, result: Automaton, subsets: &[Subset], about: &str) -> Worked {
    let is_long =
        result.state_names().iter().any(|name| name.chars().count() > LONGEST_NAME || name.ends_with('′'));
    let is_new = !automaton.info().deterministic;
    let result = if is_long && is_new { lettered(&result, subsets.len()) } else { result };
    let numbers: FxHashMap<&Text, usize> = automaton.state_names().iter().zip(0..).collect();
    let members =
        |subset: &Subset| subset.iter().filter_map(|(name, _)| Some((0, *numbers.get(name)?))).collect();
    let mut origins: Vec<_> = subsets.iter().map(members).collect();
    origins.resize(result.state_names().len(), Vec::new());
    let worked = Worked {
        operands: vec![automaton.clone()],
        result,
        origins,
        about: about.into(),
        ..Worked::default()
    };
    worked.tabulated("Subset", |worked, state| {
        let name = cite(worked.name((RESULT, state)));
        let Some(subset) = subsets.get(state) else {
            return [
                "{ }".into(),
                format!("{name} is the dead state, which takes every word that another state lacks."),
            ];
        };
        let member = |(name, residual): &(Text, Option<String>)| {
            residual.as_ref().map_or(name.to_string(), |owed| format!("{name} / {owed}"))
        };
        let members = listed(subset.iter().map(|member| &member.0));
        let caption = format!(
            "{name} stands for {members}. For each word, gather the states that an arc leads to from there."
        );
        [format!("{{{}}}", subset.iter().map(member).collect::<Vec<_>>().join(", ")), caption]
    })
}

pub(super) fn determinize(given @ Given { job, automaton, semiring }: Given) -> Outcome<Worked> {
    let (result, subsets) = automaton.subsets(semiring, &job.budget())?;
    let about = match semiring {
        _ if automaton.info().deterministic => "This automaton is deterministic already.",
        Semiring::Boolean => {
            "Each new state is a set of states that can be live together, with all that their ε-arcs reach. It is final if one of them is."
        }
        _ => {
            "Each new state is a set of states that can be live together. Each of them has a residual: the weight that its arcs have not yet paid."
        }
    };
    Ok(of_subsets(automaton, completed(given, result)?, &subsets, about))
}

pub(super) fn complement(Given { job, automaton, .. }: Given) -> Outcome<Worked> {
    let more = job.request.operands.alphabet.split(|c: char| c == ',' || c.is_whitespace());
    let result =
        automaton.complement(&more.filter(|word| !word.is_empty()).collect::<Vec<_>>(), job.limits())?;
    let about = "Determinize, and add a dead state so that every string has a path. Then the final states and the others change places.";
    Ok(of_subsets(automaton, result, &automaton.subsets(Semiring::Boolean, &job.budget())?.1, about))
}

/// Why two states that shared a group in `before` do not in `after`.
fn reason(automaton: &Automaton, before: &[usize], after: &[usize]) -> Option<String> {
    let pairs = (0..before.len()).flat_map(|q| (0..q).map(move |p| [p, q]));
    let [p, q] = pairs.into_iter().find(|&[p, q]| before[p] == before[q] && after[p] != after[q])?;
    let arcs = automaton.arc_table();
    let group = |state: usize, word| {
        arcs.iter()
            .find(|arc| arc.from as usize == state && arc.input == word)
            .map(|arc| before[arc.to as usize])
    };
    let [first, second] = [p, q].map(|state| cite(&automaton.state_names()[state]));
    Some(match arcs.iter().find(|arc| group(p, arc.input.clone()) != group(q, arc.input.clone())) {
        Some(arc) => format!(
            "Reading {} takes {first} and {second} to different groups, so they part.",
            cite(&arc.label_text())
        ),
        None => format!(
            "{first} and {second} part, since their arcs weigh differently once the weights are pushed."
        ),
    })
}

pub(super) fn minimize(given @ Given { job, automaton, semiring }: Given) -> Outcome<Worked> {
    let (is_own, useful) = (automaton.info().deterministic, automaton.determinize(semiring, job.limits())?);
    let useful = if is_own { useful } else { lettered(&useful, usize::MAX) };
    let (smallest, before) =
        (useful.minimize(semiring, job.limits())?, if is_own { automaton } else { &useful });
    let about = "States that no string tells apart become one. Start from the final and the other states, and split each group whose states lead to different groups.";
    let remark = if is_own { "" } else { "determinized first: " };
    let mut worked =
        Worked { operands: vec![before.clone()], about: about.into(), remark, ..Worked::default() };
    if !is_drawable(before) {
        return Ok(Worked { result: completed(given, smallest)?, ..worked });
    }
    let (rounds, numbers) = (useful.refinement(semiring, &job.budget())?, namesakes(before, &useful));
    let groups = |round: &[usize]| {
        let mut groups = vec![Vec::new(); round.iter().max().map_or(0, |last| last + 1)];
        round.iter().zip(&numbers).for_each(|(&group, own)| groups[group].extend(*own));
        groups
    };
    let text = |group: &Vec<usize>, comma| {
        format!(
            "{{{}}}",
            group.iter().map(|&own| &*before.state_names()[own]).collect::<Vec<_>>().join(comma)
        )
    };
    for (at, round) in rounds.iter().enumerate() {
        let mut why =
            at.checked_sub(1).and_then(|last| reason(&useful, &rounds[last], round)).unwrap_or_else(|| {
                let dropped = before.state_names().len() > useful.state_names().len();
                format!(
                    "{}The final states form one group, and the others another.",
                    if dropped { "States on no accepting path are left out. " } else { "" }
                )
            });
        why.extend((at + 1 == rounds.len()).then_some(" No group splits again, so each becomes one state."));
        let mut colours = vec![None; before.state_names().len()];
        // There are few colours, so a state that is alone in its group has none.
        let groups = groups(round);
        for (colour, group) in groups.iter().filter(|group| group.len() > 1).enumerate() {
            group.iter().for_each(|&own| colours[own] = Some(colour));
        }
        let listed = groups.iter().map(|group| text(group, ", ")).collect::<Vec<_>>().join("  ");
        let cells = vec![format!("Round {at}"), listed, why.replace('`', "")];
        worked.steps.push(Step { cells, caption: why, groups: colours, ..Step::default() });
    }
    let last = rounds.last().map(|round| groups(round)).unwrap_or_default();
    let name = |(group, first): (&Vec<usize>, &Text)| match text(group, ",") {
        all if group.len() > 1 && all.chars().count() <= LONGEST_NAME => all.into(),
        _ => first.clone(),
    };
    let names: Vec<Text> = last.iter().zip(smallest.state_names()).map(name).collect();
    let are_distinct = names.iter().collect::<FxHashSet<_>>().len() == smallest.state_names().len();
    worked.result = completed(given, if are_distinct { smallest.renamed(names) } else { smallest })?;
    worked.origins = last.iter().map(|group| group.iter().map(|&own| (0, own)).collect()).collect();
    Ok(Worked { columns: ["Round", "Groups", "Why"].map(String::from).into(), ..worked })
}
