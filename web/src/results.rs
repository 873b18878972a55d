//! The latest reply for each part of the page.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use stringsum::{Diagnostic, Format, Semiring};
use stringsum_workbench::{
    Answer, Card, CardContent, Cell, CheckResult, ControlWord, Derivations, Drawing, Findings, List, Listing,
    LostPairs, Outcome, Outside, Palette, Pane, Parts, Reading, Reply, Sizes, StringsumCheck, Sum, Tested,
    Trace, Verdict, Walk, Walkthrough, Why, Word,
};

use crate::worker_queue::{Activity, WorkerStatus};

/// The result for one part of the page. It stays when a later request brings none, and is then out of date.
pub struct Slot<T: 'static> {
    pub value: RwSignal<Option<T>>,
    /// The number of the request that the value answers.
    answers: RwSignal<u32>,
    /// The statuses of the workers that may fill this slot. They share one numbering of requests.
    statuses: [WorkerStatus; 2],
}

impl<T> Clone for Slot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slot<T> {}

impl<T: PartialEq + Send + Sync> Slot<T> {
    fn new(statuses: [WorkerStatus; 2]) -> Self {
        let value = RwSignal::new(None);
        let slot = Self { value, answers: RwSignal::new(0), statuses };
        SLOTS
            .with_borrow_mut(|slots| slots.push((slot.answers, statuses, Box::new(move || value.set(None)))));
        slot
    }

    /// Stores the answer to request `number`, unless a later request is already answered. An equal value leaves the
    /// page alone, with its focus, scrolling and zoom.
    fn fill(self, number: u32, value: T) {
        if number < self.answers.get_untracked() {
            return;
        }
        self.answers.set(number);
        if self.value.with_untracked(|old| old.as_ref() != Some(&value)) {
            self.value.set(Some(value));
        }
    }

    /// The value for `data-state`: `fresh`, `pending` while a newer result is on its way, or `stale` if none is.
    pub fn state(self) -> &'static str {
        state(self.answers, self.statuses)
    }
}

fn state(answers: RwSignal<u32>, statuses: [WorkerStatus; 2]) -> &'static str {
    let is_working = |status: &WorkerStatus| matches!(status.activity.get(), Activity::Working(_));
    match answers.get() == statuses[0].latest.get() {
        true => "fresh",
        false if statuses.iter().any(is_working) => "pending",
        false => "stale",
    }
}

/// A slot of any type: the number that it answers, its workers' statuses, and a function that empties it.
type AnySlot = (RwSignal<u32>, [WorkerStatus; 2], Box<dyn Fn()>);

thread_local! {
    static SLOTS: RefCell<Vec<AnySlot>> = RefCell::default();
}

/// Empties each slot that is still waiting for a newer result after `pause`.
pub fn forget_after(pause: Duration) {
    let before: Vec<u32> =
        SLOTS.with_borrow(|slots| slots.iter().map(|slot| slot.0.get_untracked()).collect());
    let forget = move |slots: &Vec<AnySlot>| {
        for ((answers, statuses, empty), &before) in slots.iter().zip(&before) {
            if answers.get_untracked() == before && untrack(|| state(*answers, *statuses)) == "pending" {
                empty();
            }
        }
    };
    set_timeout(move || SLOTS.with_borrow(forget), pause);
}

/// Empties every slot at once, for a model that has no results yet.
pub fn forget_all() {
    SLOTS.with_borrow(|slots| slots.iter().for_each(|(.., empty)| empty()));
}

type Compared = Vec<(Semiring, Outcome<Sum>)>;

#[derive(Clone, Copy)]
pub struct Results {
    /// The statuses of the workers for figures, analysis, details and file tasks, in that order.
    pub statuses: [WorkerStatus; 4],
    pub palette: RwSignal<Palette>,
    pub is_unweighted: RwSignal<bool>,
    pub answer: Slot<Outcome<Answer>>,
    pub tests: Slot<Vec<Tested>>,
    /// The content of each card, indexed by `Card`.
    pub cards: [Slot<Outcome<CardContent>>; Card::COUNT],
    pub semiring: Slot<Semiring>,
    /// The messages and facts for each editor, indexed by `Source`.
    pub readings: [Slot<Reading>; 2],
    pub words: Slot<(Vec<Word>, Option<Diagnostic>)>,
    pub stringsum: Slot<Outcome<Sum>>,
    pub allsum: Slot<Outcome<Sum>>,
    pub suggestion: Slot<Option<String>>,
    pub loss: Slot<Outcome<[Sum; 2]>>,
    pub derivations: Slot<Outcome<Derivations>>,
    /// The figure for each pane, indexed by `Pane`.
    pub figures: [Slot<Outcome<Drawing>>; Pane::COUNT],
    pub cell: Slot<Outcome<Cell>>,
    pub outsides: Slot<Outcome<Vec<Outside>>>,
    pub why: Slot<Outcome<Why>>,
    pub semirings: Slot<Outcome<Compared>>,
    pub findings: Slot<Outcome<Findings>>,
    pub sizes: Slot<Outcome<Vec<Sizes>>>,
    pub check: Slot<Outcome<StringsumCheck>>,
    pub repairs: Slot<Vec<String>>,
    pub format: Slot<Format>,
    pub parts: Slot<Parts>,
    pub verdict: Slot<Option<Verdict>>,
    pub control_word: Slot<Outcome<ControlWord>>,
    pub walkthrough: Slot<Outcome<Walkthrough>>,
    pub equivalent: Slot<Outcome<Arc<str>>>,
    pub traces: Slot<Outcome<[Trace; 2]>>,
    pub marks: Slot<Outcome<CheckResult>>,
    pub walk: Slot<Walk>,
    pub lost: Slot<Outcome<LostPairs>>,
    /// The current page of each list, indexed by `List`.
    pub listings: [Slot<Outcome<Listing>>; List::COUNT],
}

impl Results {
    pub fn new() -> Self {
        let (figures, analysis) = (WorkerStatus::default(), WorkerStatus::default());
        let details = WorkerStatus { activity: RwSignal::default(), ..figures };
        let (statuses, main, analysis) =
            ([figures, analysis, details, WorkerStatus::default()], [figures, details], [analysis; 2]);
        Self {
            statuses,
            palette: RwSignal::default(),
            is_unweighted: RwSignal::new(false),
            answer: Slot::new(main),
            tests: Slot::new(analysis),
            cards: std::array::from_fn(|card| {
                Slot::new(if Card::is_analysis(card) { analysis } else { main })
            }),
            semiring: Slot::new(main),
            readings: std::array::from_fn(|_| Slot::new(main)),
            words: Slot::new(main),
            stringsum: Slot::new(main),
            allsum: Slot::new(analysis),
            suggestion: Slot::new(main),
            loss: Slot::new(analysis),
            derivations: Slot::new(main),
            figures: std::array::from_fn(|pane| {
                Slot::new(if Pane::is_analysis(pane) { analysis } else { main })
            }),
            outsides: Slot::new(main),
            why: Slot::new(main),
            semirings: Slot::new(main),
            findings: Slot::new(analysis),
            sizes: Slot::new(analysis),
            check: Slot::new(main),
            repairs: Slot::new(main),
            format: Slot::new(main),
            parts: Slot::new(main),
            verdict: Slot::new(main),
            control_word: Slot::new(main),
            walkthrough: Slot::new(main),
            equivalent: Slot::new(analysis),
            traces: Slot::new(main),
            marks: Slot::new(analysis),
            walk: Slot::new(main),
            lost: Slot::new(main),
            cell: Slot::new(main),
            listings: std::array::from_fn(|_| Slot::new(main)),
        }
    }

    pub fn deliver(self, number: u32, reply: Reply) {
        match reply {
            Reply::Palette(palette) => self.palette.set(palette),
            Reply::Unweighted(is_so) => {
                _ = self.is_unweighted.try_maybe_update(|own| (std::mem::replace(own, is_so) != is_so, ()))
            }
            Reply::Answer(answer) => self.answer.fill(number, answer),
            Reply::Tests(results) => self.tests.fill(number, results),
            Reply::Card(card, content) => self.cards[card as usize].fill(number, content),
            Reply::Semiring(semiring) => self.semiring.fill(number, semiring),
            Reply::Reading(source, reading) => self.readings[source as usize].fill(number, reading),
            Reply::Words(words, warning) => self.words.fill(number, (words, warning)),
            Reply::Stringsum(sum) => self.stringsum.fill(number, sum),
            Reply::Allsum(sum) => self.allsum.fill(number, sum),
            Reply::Suggestion(string) => self.suggestion.fill(number, string),
            Reply::Loss(sums) => self.loss.fill(number, sums),
            Reply::Derivations(derivations) => self.derivations.fill(number, derivations),
            Reply::Figure(pane, drawing) => self.figures[pane as usize].fill(number, drawing),
            Reply::Cell(cell) => self.cell.fill(number, cell),
            Reply::Outsides(outsides) => self.outsides.fill(number, outsides),
            Reply::Why(why) => self.why.fill(number, why),
            Reply::Semirings(sums) => self.semirings.fill(number, sums),
            Reply::Findings(findings) => self.findings.fill(number, findings),
            Reply::Sizes(sizes) => self.sizes.fill(number, sizes),
            Reply::Check(check) => self.check.fill(number, check),
            Reply::Repairs(strings) => self.repairs.fill(number, strings),
            Reply::Format(format) => self.format.fill(number, format),
            Reply::Parts(parts) => self.parts.fill(number, parts),
            Reply::Verdict(verdict) => self.verdict.fill(number, verdict),
            Reply::ControlWord(word) => self.control_word.fill(number, word),
            Reply::Walkthrough(walkthrough) => self.walkthrough.fill(number, walkthrough),
            Reply::Equivalent(text) => self.equivalent.fill(number, text),
            Reply::Traces(traces) => self.traces.fill(number, traces),
            Reply::CheckResult(marks) => self.marks.fill(number, marks),
            Reply::Walk(walk) => self.walk.fill(number, walk),
            Reply::LostPairs(lost) => self.lost.fill(number, lost),
            Reply::Listing(list, listing) => self.listings[list as usize].fill(number, listing),
            Reply::FileResult(_) | Reply::Progress(_) | Reply::Declined | Reply::Done => {}
        }
    }
}
