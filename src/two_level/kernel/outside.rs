//! Outside weights: the chart's own steps, run backwards (Eisner 2016). They take as much memory again.

use super::constants::ONE;
use super::inside::{Chart, clear, first_of, grow};
use super::matrices::{Area, Matrix, add_multiple, add_products, all_fit, dot, pass_on};
use super::numbers::{Carried, Tables, declined};
use super::shaped::{ShapedGrammar, Symbol};
use super::splits::{Lengths, all_lengths};
use crate::budget::Budget;
use crate::error::Result;

pub(super) struct Outside<W> {
    /// The outside weight of each item, at the position of its inside weight. Room for one step's own follows.
    pub weights: Vec<W>,
    /// For each constant but one itself, the outside weight of its uses in rules. It is empty unless it was asked for.
    pub constants: Vec<W>,
}

fn require(fits: bool) -> Result<()> {
    if fits { Ok(()) } else { Err(declined()) }
}

impl<W: Carried> Chart<W> {
    /// The outside weights in the derivations of `goal` over the whole input.
    pub fn outside(
        &self,
        (grammar, tables): (&ShapedGrammar, &Tables<W>),
        goal: Symbol,
        wants_constants: bool,
        budget: &Budget,
    ) -> Result<Outside<W>> {
        let (room, mut weights, mut inner) = (self.words * self.words, Vec::new(), Vec::new());
        grow(&mut weights, self.weights.len() + room, budget).and(grow(&mut inner, room, budget))?;
        let mut outside = Outside { weights, constants: Vec::new() };
        grow(&mut outside.constants, if wants_constants { tables.constants.len() } else { 0 }, budget)?;
        let whole = self.matrix(goal, [self.words, 0]);
        if whole.area.is_empty() {
            return Ok(outside);
        }
        outside.weights[whole.at as usize] = W::one();
        let unaries = self.selection.unaries(grammar, &grammar.unaries);
        for lengths in all_lengths(self.words).rev() {
            let (kind, first) = (usize::from(lengths[1] > 0), first_of(lengths));
            let both = |symbols: [Symbol; 2]| {
                let [x, y] = symbols.map(|symbol| self.matrix(symbol, lengths));
                Some((x.area.overlap(y.area), [x, y])).filter(|(area, _)| !area.is_empty())
            };
            budget.work(self.closure[kind].len())?;
            for rule in self.closure[kind].iter().rev() {
                if let Some((area, matrices)) = both([rule.tail, rule.head]) {
                    require(add_multiple(
                        &mut outside.weights,
                        matrices.map(Matrix::view),
                        &rule.weight,
                        area,
                        first,
                    ))?;
                }
            }
            for rule in unaries[kind].iter().filter(|rule| wants_constants && rule.weight != ONE) {
                if let Some((area, [head, tail])) = both([rule.head, rule.tail]) {
                    outside.count(rule.weight, head, (&self.weights, tail), area, first)?;
                }
            }
            self.undo_steps(tables, lengths, &mut outside, &mut inner, budget)?;
        }
        Ok(outside)
    }

    /// Passes the outside weights of the items of these lengths on to the operands of their steps.
    fn undo_steps(
        &self,
        tables: &Tables<W>,
        lengths: Lengths,
        outside: &mut Outside<W>,
        inner: &mut [W],
        budget: &Budget,
    ) -> Result<()> {
        let (whole, first) = (Area::whole(lengths, self.words), first_of(lengths));
        let (own, products) =
            (Matrix { at: self.weights.len() as u32, area: whole }.view(), Matrix { at: 0, area: whole });
        for step in &self.selection.steps[usize::from(lengths[1] > 0)] {
            let heads = || {
                let all = step.heads.iter().map(|&(head, weight)| (self.matrix(head, lengths), weight));
                all.filter(|(head, _)| !head.area.is_empty())
            };
            let mut wanted = Area::NONE;
            for (head, weight) in heads() {
                let weight = &tables.constants[weight as usize];
                require(add_multiple(&mut outside.weights, [own, head.view()], weight, head.area, first))?;
                wanted = wanted.hull(head.area);
            }
            if wanted.is_empty() {
                continue;
            }
            let (weights, above) = outside.weights.split_at_mut(self.weights.len());
            let (view, mut made) = (products.view(), Area::NONE);
            require(all_fit(above, view, wanted, first))?;
            let is_counted = !outside.constants.is_empty() && heads().any(|head| head.1 != ONE);
            self.splits(step, (lengths, wanted), budget, |[x, y], area| {
                pass_on((weights, &self.weights), [x, y], (above, view), area, first);
                if is_counted {
                    made = made.hull(area);
                    add_products((inner, view), (&self.weights, [x, y]), area, first);
                }
            })?;
            clear(above, view, wanted);
            for (head, weight) in heads().filter(|_| is_counted) {
                outside.count(weight, head, (inner, products), head.area.overlap(made), first)?;
            }
            clear(inner, view, made);
        }
        Ok(())
    }
}

impl<W: Carried> Outside<W> {
    /// Counts the uses of a constant in a rule, from its head's outside weights and its body's inside weights.
    fn count(
        &mut self,
        constant: u32,
        head: Matrix,
        (inside, body): (&[W], Matrix),
        area: Area,
        first: usize,
    ) -> Result<()> {
        if area.is_empty() {
            return Ok(());
        }
        let view = head.view();
        require(all_fit(&self.weights, view, area, first))?;
        let sum = &mut self.constants[constant as usize];
        *sum = sum.plus(&dot([(&self.weights, view), (inside, body.view())], area, first));
        Ok(())
    }
}
