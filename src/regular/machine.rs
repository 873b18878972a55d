//! An automaton with its words numbered, its arcs grouped by state, and its weights read in one semiring.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::budget::{Budget, Limit};
use crate::error::{Diagnostic, Result};
use crate::forest::Weights;
use crate::graph::{self, Lists};
use crate::model::{self, Automaton, Endpoint, State, Text};
use crate::semiring::{Arithmetic, Number, Semiring};

/// A weight. `None` is the semiring's one.
pub(super) type Factor = Option<Number>;

/// What an arc reads and writes, as its position in [`Machine::labels`].
pub(super) type Label = u32;
/// The label that neither reads nor writes.
pub(super) const EMPTY: Label = 0;

#[derive(Clone)]
pub(super) struct Arc {
    pub from: State,
    pub label: Label,
    pub to: State,
    pub weight: Factor,
}

#[derive(Clone)]
pub(crate) struct Machine {
    pub(super) semiring: Semiring,
    pub(super) names: Vec<Text>,
    /// Each label's input and output, in alphabetical order.
    pub(super) labels: Vec<[Option<Text>; 2]>,
    pub(super) arcs: Vec<Arc>,
    pub(super) initials: Vec<(State, Factor)>,
    pub(super) finals: Vec<(State, Factor)>,
}

/// Makes each of `names` differ from those before it, by adding primes or a number.
pub(super) fn distinct(names: impl Iterator<Item = Text>) -> Vec<Text> {
    let mut taken = FxHashSet::default();
    let own = |(at, name): (usize, Text)| {
        let others = (1..3).map(|primes| format!("{name}{}", "′".repeat(primes)));
        let others = others.chain((at..).map(|number| format!("{name}_{number}"))).map(Text::from);
        std::iter::once(name.clone())
            .chain(others)
            .find(|name| taken.insert(name.clone()))
            .unwrap_or_default()
    };
    names.enumerate().map(own).collect()
}

pub(super) fn numbered(count: usize) -> Vec<Text> {
    (0..count).map(|state| state.to_string().into()).collect()
}

pub(crate) fn require_no_wildcard(automaton: &Automaton) -> Result<()> {
    if let Some(arc) = automaton.arcs.iter().find(|arc| arc.wildcard.is_some()) {
        let error = Diagnostic::error("this arc has a wildcard, which means nothing without a grammar");
        return Err(error.at(arc.place).help("write an arc for each word that it stands for").into());
    }
    Ok(())
}

impl Machine {
    /// `more` are words that the machine has a label for, though no arc may read them.
    pub fn new(automaton: &Automaton, semiring: Semiring, more: &[Text], budget: &Budget) -> Result<Self> {
        require_no_wildcard(automaton)?;
        budget.hold(100 * (automaton.arcs.len() + automaton.states.len()) as u64)?;
        let own = automaton.arcs.iter().map(|arc| [arc.input.as_ref(), arc.output.as_ref()]);
        let mut labels: IndexSet<_, FxBuildHasher> = [[None; 2]]
            .into_iter()
            .chain(own.clone())
            .chain(more.iter().map(|word| [Some(word); 2]))
            .collect();
        labels.sort_unstable();
        let present = |number: Factor| match number {
            Some(number) if semiring.is_zero(&number) => None,
            _ if semiring == Semiring::Boolean => Some(None),
            number => Some(number),
        };
        let mut weights = automaton.numbers(semiring)?.into_iter().map(present);
        let arc = |((arc, label), weight): ((&model::Arc, [Option<&Text>; 2]), Option<Factor>)| {
            Some(Arc {
                from: arc.from,
                label: labels.get_index_of(&label)? as Label,
                to: arc.to,
                weight: weight?,
            })
        };
        let arcs = automaton.arcs.iter().zip(own).zip(weights.by_ref()).filter_map(arc).collect();
        let [initials, finals] = [&automaton.initials, &automaton.finals].map(|ends| {
            ends.iter().zip(weights.by_ref()).filter_map(|(end, weight)| Some((end.state, weight?))).collect()
        });
        let labels = labels.iter().map(|label| label.map(Option::<&Text>::cloned)).collect();
        Ok(Self { semiring, names: automaton.states.clone(), labels, arcs, initials, finals })
    }

    pub fn into_automaton(self) -> Automaton {
        let arc = |Arc { from, label, to, weight }: Arc| {
            let ([input, output], weight) = (self.labels[label as usize].clone(), weight.map(Into::into));
            model::Arc { from, to, input, output, wildcard: None, weight, place: None }
        };
        let [initials, finals] = [self.initials, self.finals].map(|ends| {
            ends.into_iter()
                .map(|(state, weight)| Endpoint { state, weight: weight.map(Into::into) })
                .collect()
        });
        let arcs = self.arcs.into_iter().map(arc).collect();
        Automaton {
            states: self.names,
            arcs,
            initials,
            finals,
            semiring: Some(self.semiring),
            ..Automaton::default()
        }
    }

    /// A machine with the same labels and no states.
    pub(super) fn blank(&self) -> Self {
        let (names, arcs, initials, finals) = Default::default();
        Self { semiring: self.semiring, labels: self.labels.clone(), names, arcs, initials, finals }
    }

    /// Adds an arc, unless that passes a limit.
    pub(super) fn add(&mut self, arc: Arc, budget: &Budget) -> Result<()> {
        budget.allow(Limit::Rules, self.arcs.len() as u64)?;
        budget.hold(200 + arc.weight.as_ref().map_or(0, |weight| 100 + weight.length() as u64 / 2))?;
        self.arcs.push(arc);
        Ok(())
    }

    /// For each state, the positions of the arcs that leave it.
    pub(super) fn leaving(&self) -> Lists<u32> {
        Lists::grouped(self.names.len(), self.arcs.iter().enumerate().map(|(id, arc)| (arc.from, id as u32)))
    }

    /// Refuses a transducer for a construction that needs one word on each arc.
    pub(super) fn require_acceptor(&self) -> Result<()> {
        match self.labels.iter().all(|[input, output]| input == output) {
            true => Ok(()),
            false => {
                Err(Diagnostic::error("this needs an automaton that writes what it reads, not a transducer")
                    .into())
            }
        }
    }

    /// The weights of the arcs, then the initial states, then the final ones.
    fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.arcs
            .iter()
            .map(|arc| &arc.weight)
            .chain(self.initials.iter().chain(&self.finals).map(|end| &end.1))
    }

    /// The weights as the labels of a forest, in the order of [`Self::factors`].
    pub(super) fn weights(&self) -> Weights {
        Weights::new(self.semiring, self.factors().cloned().collect())
    }

    pub(super) fn arithmetic<'a>(&self, budget: &'a Budget) -> Arithmetic<'a> {
        Arithmetic::new(
            self.semiring,
            &self.factors().filter(|weight| weight.is_some()).cloned().collect::<Vec<_>>(),
            budget,
        )
    }

    pub(super) fn is_cyclic(&self) -> bool {
        Lists::grouped(self.names.len(), self.arcs.iter().map(|arc| (arc.from, arc.to)))
            .cycles()
            .iter()
            .any(Option::is_some)
    }

    /// Runs a construction that may round long weights. A cycle can magnify rounding, so a machine that has one gets
    /// exact weights if those are short.
    pub(super) fn rounding(
        &self,
        budget: &Budget,
        step: impl Fn(&Arithmetic) -> Result<Self>,
    ) -> Result<Self> {
        const SHORT_DIGITS: u64 = 400;
        let arithmetic = self.arithmetic(budget);
        let result = step(&arithmetic)?;
        if !arithmetic.has_rounded() || !self.is_cyclic() {
            return Ok(result);
        }
        Ok(budget.within(Limit::Digits, SHORT_DIGITS, || step(&arithmetic.exact()))?.unwrap_or(result))
    }

    /// Runs an exact construction, and then rounds its long weights if the semiring allows that and no cycle could
    /// magnify it.
    pub fn tidily(self, budget: &Budget, step: fn(Self, &Budget) -> Result<Self>) -> Result<Self> {
        let (arithmetic, mut out) = (self.arithmetic(budget), step(self, budget)?);
        if arithmetic.is_rounded() && !out.is_cyclic() {
            let ends = out.initials.iter_mut().chain(&mut out.finals).map(|end| &mut end.1);
            let weights = out.arcs.iter_mut().map(|arc| &mut arc.weight).chain(ends);
            weights.for_each(|weight| *weight = weight.take().and_then(|number| arithmetic.tidy(number)));
        }
        Ok(out)
    }

    /// The machine with only the states that are on a path from an initial state to a final one. If there is no such
    /// path, one initial state is left.
    pub fn trimmed(mut self) -> Self {
        let reached = |ends: &[(State, Factor)], arc: fn(&Arc) -> (State, State)| -> FixedBitSet {
            let next = Lists::grouped(self.names.len(), self.arcs.iter().map(arc));
            graph::reachable(self.names.len(), ends.iter().map(|end| end.0), |state| {
                next.of(state).iter().copied()
            })
        };
        let useful = &reached(&self.initials, |arc| (arc.from, arc.to))
            & &reached(&self.finals, |arc| (arc.to, arc.from));
        if useful.is_clear() {
            let name = self.initials.first().map_or("0".into(), |end| self.names[end.0 as usize].clone());
            return Self { names: vec![name], initials: vec![(0, None)], ..self.blank() };
        }
        let mut numbers = vec![None; self.names.len()];
        useful.ones().zip(0..).for_each(|(state, number)| numbers[state] = Some(number));
        let renumber = |state: &mut State| numbers[*state as usize].map(|number| *state = number).is_some();
        self.arcs.retain_mut(|arc| renumber(&mut arc.from) && renumber(&mut arc.to));
        [&mut self.initials, &mut self.finals]
            .into_iter()
            .for_each(|ends| ends.retain_mut(|end| renumber(&mut end.0)));
        self.names =
            self.names.into_iter().zip(numbers).filter_map(|(name, number)| number.map(|_| name)).collect();
        self
    }
}
