//! The weights of a string's prefixes and of the words that can follow it, all at once or word by word.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::compiled::{CompiledGrammar, PREPARATION};
use super::continuations::Continuations;
use super::earley::EarleyChart;
use super::fill::{Filler, Task, out_of_range};
use super::forward::Forward;
use super::inside::{Problem, lift};
use super::lattice::Lattice;
use super::summed::Summed;
use super::sums::{Kernel, Tables, unless_outgrown};
use crate::budget::Budget;
use crate::error::Result;
use crate::intersect::{Context, Input, Keep};
use crate::language::{PrefixWeights, sort_next_words};
use crate::model::{State, Symbol, Text};
use crate::semiring::{Real, Value, Weight};

/// The forward pass, with the weights that have been read from it.
struct Reader<W> {
    forward: Forward<W>,
    /// The weight of the empty string.
    empty: W,
    /// The weight of each prefix, from the empty one on.
    prefixes: Vec<Value>,
}

fn value<W: Summed>(weight: &W, lift: Real, grammar: &CompiledGrammar, budget: &Budget) -> Result<Value> {
    weight.audit(budget)?;
    weight.to_value(lift, &grammar.weights).ok_or_else(out_of_range)
}

impl<W: Summed> Reader<W> {
    fn new(grammar: &CompiledGrammar, task: Task, tables: &Tables<W>) -> Option<Self> {
        let (shape, sums) = grammar.sums(task.budget)?;
        let aside = task.budget.aside(PREPARATION);
        let make = || Continuations::new(shape, task.index, &tables.labels, &grammar.weights, &aside);
        let continuations = tables.continuations.get_or_init(|| make().map(Arc::new)).clone()?;
        let null = sums.solved.nulls.iter().find(|(symbol, _)| *symbol == grammar.grammar.start);
        let empty = null.map_or(Some(W::zero()), |(_, null)| W::of_value(null))?;
        let allsum = continuations.allsum.plus(&empty).to_value(Real::one(), &grammar.weights)?;
        Some(Self { forward: Forward::new(task, continuations), empty, prefixes: vec![allsum] })
    }

    /// Weighs the prefix that `word` ends, which comes after `state`. `lift` is that of the words before it.
    fn read_word(
        &mut self,
        (grammar, task): (&CompiledGrammar, Task),
        chart: &EarleyChart<W>,
        (state, lift): (usize, Real),
        word: Option<Symbol>,
    ) -> Result<()> {
        self.forward.advance(task, chart, state, &task.rules.before_known(task.index, word))?;
        let weight = word.map_or_else(W::zero, |word| self.forward.of_word(word));
        self.prefixes.truncate(state + 1);
        self.prefixes.push(value(&weight, lift, grammar, task.budget)?);
        Ok(())
    }

    /// The weight of ending after the chart's last column, and with `wants_next` the words that can follow it.
    fn read_last(
        &mut self,
        (grammar, task): (&CompiledGrammar, Task),
        chart: &EarleyChart<W>,
        lift: Real,
        wants_next: bool,
    ) -> Result<(Value, Vec<(Symbol, Value)>)> {
        let (state, mut next) = (chart.states() - 1, Vec::new());
        if wants_next {
            self.forward.advance(task, chart, state, &task.rules.anything)?;
            for (word, _) in grammar.grammar.terminals() {
                let weight = self.forward.of_word(word);
                if !weight.is_zero() {
                    next.push((word, value(&weight, lift, grammar, task.budget)?));
                }
            }
            sort_next_words(&mut next);
        }
        let whole = chart.row(grammar.grammar.start, state).get(&chart.store, 0).cloned();
        let end = if state == 0 { self.empty.clone() } else { whole.unwrap_or_else(W::zero) };
        Ok((value(&end, lift, grammar, task.budget)?, next))
    }
}

/// The kernel for all the prefixes of one string. It lists the next words if the lattice is open.
struct AllAtOnce<'a>(&'a CompiledGrammar, &'a Problem<'a>);

impl Kernel for AllAtOnce<'_> {
    type Answer = PrefixWeights;

    fn run<W: Summed>(&self, tables: &Arc<Tables<W>>) -> Result<Option<PrefixWeights>> {
        let &Self(grammar, problem @ &Problem { task, ref lattice, .. }) = self;
        let Some(mut reader) = Reader::new(grammar, task, tables) else { return Ok(None) };
        let Some(inside) = problem.inside(tables)? else { return Ok(None) };
        let mut read = || {
            for state in 0..lattice.states() - 1 {
                let word = lattice.word(state as State + 1);
                reader.read_word((grammar, task), &inside.chart, (state, inside.lifts[state]), word)?;
            }
            reader.read_last((grammar, task), &inside.chart, inside.whole_lift(), lattice.is_open)
        };
        Ok(unless_outgrown(read())?.map(|(end, next)| PrefixWeights { prefixes: reader.prefixes, next, end }))
    }
}

/// A chart that grows and shrinks at its end.
struct Growing<W> {
    tables: Arc<Tables<W>>,
    filler: Filler<W>,
    reader: Reader<W>,
    /// For each column, the lift of the words before it, and whether it lacks what its next word rules out.
    columns: Vec<(Real, bool)>,
}

/// [`Growing`] in any number type.
trait Follower: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Moves to `words`, whose first `same` are as they were in the last call. Returns the weight of each prefix, and
    /// what [`Reader::read_last`] does.
    fn follow(&mut self, question: Question, same: usize) -> Result<PrefixWeights>;
}

#[derive(Clone, Copy)]
struct Question<'a> {
    grammar: &'a CompiledGrammar,
    task: Task<'a>,
    words: &'a [Option<Symbol>],
    wanted: Wanted,
}

/// What is wanted of a prefix, beside its own weight and that of ending there.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// Whether the weights of the shorter prefixes are wanted.
    pub shorter: bool,
    pub next: bool,
}

impl<W: Summed> Follower for Growing<W> {
    fn follow(
        &mut self,
        Question { grammar, task, words, wanted }: Question,
        same: usize,
    ) -> Result<PrefixWeights> {
        let Self { tables, filler, reader, columns } = self;
        task.budget.hold(filler.chart.bytes() + reader.forward.bytes)?;
        let is_narrow = columns.get(same).is_some_and(|&(_, is_narrow)| is_narrow);
        columns.truncate(same + usize::from(!is_narrow));
        filler.chart.truncate(columns.len());
        let context = |at: usize| -> Context {
            words.get(at).map_or_else(
                || task.rules.anything.clone(),
                |&word| task.rules.before_known(task.index, word),
            )
        };
        for state in columns.len()..=words.len() {
            let (mut arcs, mut lifts) = (Vec::new(), Real::one());
            if let Some(before) = state.checked_sub(1) {
                let (word, earlier) = (words[before], columns[before].0);
                filler.wait(task, &tables.labels, &context(before), before == 0)?;
                reader.read_word((grammar, task), &filler.chart, (before, earlier), word)?;
                let (lifted, real) = lift(word, task.rules, &tables.labels);
                arcs.extend(word.map(|word| (word, before as State, lifted)));
                lifts = earlier.times(&real);
            }
            filler.add_column(task, &tables.labels, &arcs, &context(state))?;
            columns.push((lifts, state < words.len()));
        }
        let (end, next) =
            reader.read_last((grammar, task), &filler.chart, columns[words.len()].0, wanted.next)?;
        let first = if wanted.shorter { 0 } else { words.len() };
        Ok(PrefixWeights { prefixes: reader.prefixes[first..=words.len()].to_vec(), next, end })
    }
}

/// The kernel that starts a [`Growing`] chart.
impl Kernel for Question<'_> {
    type Answer = (Box<dyn Follower>, PrefixWeights);

    fn run<W: Summed>(&self, tables: &Arc<Tables<W>>) -> Result<Option<Self::Answer>> {
        let Some(reader) = Reader::new(self.grammar, self.task, tables) else { return Ok(None) };
        let filler = Filler::new(self.task, EarleyChart::default());
        let mut growing = Box::new(Growing { tables: tables.clone(), filler, reader, columns: Vec::new() });
        Ok(unless_outgrown(growing.follow(*self, 0))?.map(|found| (growing as _, found)))
    }
}

/// A prefix that grows and shrinks at its end. Its chart catches up when a weight is wanted.
#[derive(Default)]
pub struct GrowingPrefix {
    /// The words, with `None` for any that the grammar lacks.
    words: Vec<Option<Symbol>>,
    /// How many of the first words the chart has taken.
    same: usize,
    chart: Option<Box<dyn Follower>>,
}

impl GrowingPrefix {
    pub fn push(&mut self, word: Option<Symbol>) {
        self.words.push(word);
    }

    pub fn truncate(&mut self, length: usize) {
        self.words.truncate(length);
        self.same = self.same.min(length);
    }

    /// The prefix's weights, or `None` to leave them to the forest. `grammar` must be the same in each call.
    pub fn weights(
        &mut self,
        grammar: &CompiledGrammar,
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<Option<PrefixWeights>> {
        let Some((shape, sums)) =
            grammar.is_worthwhile(self.words.len() + 1).then(|| grammar.sums(budget)).flatten()
        else {
            return Ok(None);
        };
        let task = shape.task(grammar, Keep::Plausible, false, budget);
        let question = Question { grammar, task, words: &self.words, wanted };
        let same = std::mem::replace(&mut self.same, self.words.len());
        // A chart that fails is dropped, and the next starts afresh, in a wider type if need be.
        let mut found = None;
        if let Some(mut chart) = self.chart.take() {
            found =
                unless_outgrown(budget.scratch(|| chart.follow(question, same)))?.map(|found| (chart, found));
        }
        let found = if found.is_some() { found } else { sums.run(&question, &grammar.weights, budget)? };
        Ok(found.map(|(chart, found)| {
            self.chart = Some(chart);
            found
        }))
    }
}

impl CompiledGrammar {
    /// The longest viable prefix of `words`, or `None` if the grammar derives no string at all.
    #[cfg(feature = "workbench")]
    pub fn viable_prefix(
        self: &Arc<Self>,
        words: &[Text],
        budget: &Budget,
    ) -> Result<Option<crate::language::ViablePrefix>> {
        use crate::language::{ViablePrefix, viable_prefix};
        let truth = self.reweighed(super::Reweighed::Truth)?;
        let Some(all) = truth.prefix_weights(words, false, budget)? else {
            return viable_prefix(self, words, budget);
        };
        let Some(length) = all.prefixes.iter().rposition(|is_viable| !is_viable.is_zero()) else {
            return Ok(None);
        };
        let Some(PrefixWeights { next, end, .. }) = truth.prefix_weights(&words[..length], true, budget)?
        else {
            return viable_prefix(self, &words[..length], budget);
        };
        Ok(Some(ViablePrefix {
            length,
            expected: next.iter().map(|next| next.0).collect(),
            could_end: !end.is_zero(),
        }))
    }

    /// The weights of all the prefixes of `words`, and with `wants_next` of the words that can follow. `None` leaves
    /// them to the forest.
    pub fn prefix_weights(
        &self,
        words: &[Text],
        wants_next: bool,
        budget: &Budget,
    ) -> Result<Option<PrefixWeights>> {
        let Some((shape, sums)) = self.is_worthwhile(words.len() + 1).then(|| self.sums(budget)).flatten()
        else {
            return Ok(None);
        };
        let task = self.task(shape, Keep::Plausible, budget);
        let Some(mut lattice) = Lattice::new(task.index, task.rules, &Input::string(self, words)) else {
            return Ok(None);
        };
        if wants_next {
            lattice.open(task.rules);
        }
        sums.run(&AllAtOnce(self, &Problem { task, lattice, weights: &self.weights }), &self.weights, budget)
    }
}
