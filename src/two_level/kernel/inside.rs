//! The kernel's chart, filled shortest items first.
//!
//! For each symbol and pair of lengths it stores only the rectangle that holds the items which exist. So a tree is
//! kept, and joined, only over the spans that have its anchor.

use super::matrices::{Area, Matrix, View, add_multiple, add_products, rows};
use super::numbers::{Carried, Tables, declined};
use super::selection::{Selection, Sentence, Step};
use super::shaped::{ShapedGrammar, Symbol, UNIT, Unary};
use super::splits::{Lengths, all_lengths};
use crate::budget::{Budget, Limit};
use crate::error::Result;

const ABSENT: u32 = u32::MAX;

/// The length of the first stretch if there are two, and otherwise zero.
pub(super) fn first_of([left, right]: Lengths) -> usize {
    if right == 0 { 0 } else { left }
}

pub(super) struct Chart<W> {
    pub words: usize,
    pub selection: Selection,
    /// The selected part of the closure, for symbols of one stretch and of two.
    pub closure: [Vec<Unary<W>>; 2],
    /// For each symbol, the position of its first matrix. It is absent until the symbol has an item.
    firsts: Vec<u32>,
    matrices: Vec<Matrix>,
    pub weights: Vec<W>,
}

/// The matrices of the lengths that are being filled. Each has room for the whole area, and holds only zeros outside
/// the part that has been added to.
struct Drafts<W> {
    whole: Area,
    /// For each symbol, its position in `open`.
    slots: Vec<u32>,
    /// The symbols that have a draft, each with the part that has been added to. The first draft is a step's own.
    open: Vec<(Symbol, Area)>,
    weights: Vec<W>,
}

impl<W: Carried> Drafts<W> {
    fn view(&self, slot: usize) -> View {
        Matrix { at: (slot * self.whole.size()) as u32, area: self.whole }.view()
    }

    /// The draft of a symbol, which may now hold weights in `area`.
    #[inline]
    fn touch(&mut self, symbol: Symbol, area: Area, budget: &Budget) -> Result<View> {
        if self.slots[symbol as usize] == ABSENT {
            self.slots[symbol as usize] = self.open.len() as u32;
            self.open.push((symbol, Area::NONE));
            let more = (self.open.len() * self.whole.size()).saturating_sub(self.weights.len());
            grow(&mut self.weights, more, budget)?;
        }
        let slot = self.slots[symbol as usize] as usize;
        self.open[slot].1 = self.open[slot].1.hull(area);
        Ok(self.view(slot))
    }

    /// Adds the draft in a slot, times `factor`, to that of `head`.
    #[inline]
    fn add(&mut self, head: Symbol, slot: usize, factor: &W, first: usize, budget: &Budget) -> Result<()> {
        let area = self.open[slot].1;
        let views = [self.touch(head, area, budget)?, self.view(slot)];
        budget.work(2 + area.size() / 2)?;
        if add_multiple(&mut self.weights, views, factor, area, first) { Ok(()) } else { Err(declined()) }
    }
}

/// Adds zeros to a vector whose positions must fit in 32 bits.
pub(super) fn grow<W: Carried>(weights: &mut Vec<W>, more: usize, budget: &Budget) -> Result<()> {
    if weights.len().saturating_add(more) >= i32::MAX as usize {
        return Err(declined());
    }
    budget.reserve(weights, more)?;
    weights.resize(weights.len() + more, W::zero());
    Ok(())
}

/// Sets the weights of an area to zero.
pub(super) fn clear<W: Carried>(weights: &mut [W], view: View, area: Area) {
    rows(area, 0)
        .for_each(|(row, columns)| weights[view.at(row, columns.start)..][..columns.len()].fill(W::zero()));
}

impl<W: Carried> Chart<W> {
    pub fn fill(
        grammar: &ShapedGrammar,
        tables: &Tables<W>,
        selection: Selection,
        sentence: Sentence,
        budget: &Budget,
    ) -> Result<Self> {
        let (symbols, words) = (grammar.is_pair.len(), sentence.len());
        if words > Area::MOST_WORDS {
            return Err(declined());
        }
        let mut chart = Self {
            words,
            closure: selection.unaries(grammar, &tables.closure),
            selection,
            firsts: vec![ABSENT; symbols],
            matrices: vec![Matrix { at: 0, area: Area::cell([0, 0]) }],
            weights: vec![W::one()],
        };
        chart.firsts[UNIT as usize] = 0;
        let mut drafts =
            Drafts { whole: Area::NONE, slots: vec![ABSENT; symbols], open: Vec::new(), weights: Vec::new() };
        let steps_before = budget.steps();
        for lengths in all_lengths(words) {
            let (kind, first) = (usize::from(lengths[1] > 0), first_of(lengths));
            drafts.whole = Area::whole(lengths, words);
            drafts.touch(UNIT, Area::NONE, budget)?;
            for &(symbol, word, is_last) in grammar.words.iter().filter(|_| lengths == [1, 0]) {
                for at in
                    sentence.positions(word, is_last).filter(|_| chart.selection.symbols[symbol as usize])
                {
                    let view = drafts.touch(symbol, Area::cell([0, at]), budget)?;
                    drafts.weights[view.at(0, at as isize)] = W::one();
                }
            }
            for step in &chart.selection.steps[kind] {
                let own = drafts.view(0);
                let area = chart.multiply(step, lengths, (&mut drafts.weights, own), budget)?;
                if !area.is_empty() {
                    drafts.open[0].1 = area;
                    for &(head, weight) in &step.heads {
                        drafts.add(head, 0, &tables.constants[weight as usize], first, budget)?;
                    }
                    clear(&mut drafts.weights, own, area);
                }
            }
            budget.work(chart.closure[kind].len() / 4)?;
            for rule in &chart.closure[kind] {
                let slot = drafts.slots[rule.tail as usize];
                if slot != ABSENT {
                    drafts.add(rule.head, slot as usize, &rule.weight, first, budget)?;
                }
            }
            chart.keep(&mut drafts, lengths, budget)?;
            if kind == 0 {
                chart.look_ahead(lengths[0], budget.steps() - steps_before, budget)?;
            }
        }
        Ok(chart)
    }

    /// Gives up if the items of up to `done` words, which took `steps`, show that the rest would pass a limit.
    fn look_ahead(&self, done: usize, steps: u64, budget: &Budget) -> Result<()> {
        /// Short items take more steps for each product, so they overstate what the long ones cost.
        const OVERSTATED: f64 = 9.0;
        /// A vector needs room for its old and its new buffer while it grows.
        const GROWING: f64 = 1.5;
        let growth = |power: i32| {
            let at = |size: usize| (size as f64).powi(power) * ((self.words + 1 - size) as f64).powi(2);
            (1..=self.words).map(at).sum::<f64>() / (1..=done).map(at).sum::<f64>()
        };
        let (bytes, steps) = (size_of_val(&self.weights[..]) as f64 * GROWING, steps as f64 / OVERSTATED);
        let is_hopeless = done >= 8
            && (bytes * growth(1) > budget.limit(Limit::Memory) as f64
                || steps * growth(3) > budget.limit(Limit::Steps) as f64);
        if is_hopeless { Err(declined()) } else { Ok(()) }
    }

    #[inline(always)]
    fn offset(&self, [left, right]: Lengths) -> usize {
        // The pairs of each total length come after the shorter ones.
        if right == 0 { left } else { (left + right - 1) * (left + right - 2) / 2 + left - 1 }
    }

    #[inline(always)]
    pub fn matrix(&self, symbol: Symbol, lengths: Lengths) -> Matrix {
        match self.firsts[symbol as usize] {
            ABSENT => Matrix::ZERO,
            first => self.matrices[first as usize + self.offset(lengths)],
        }
    }

    pub fn has_items(&self, symbol: Symbol) -> bool {
        self.firsts[symbol as usize] != ABSENT
    }

    /// The weight of one item, unless it is zero.
    pub fn get(&self, symbol: Symbol, lengths: Lengths, cell: [usize; 2]) -> Option<&W> {
        self.matrix(symbol, lengths).get(&self.weights, cell).filter(|weight| !weight.is_zero())
    }

    /// Calls `visit` with the operands of each way in which a step makes items of these lengths, and with the part of
    /// `within` that it makes.
    #[inline(always)]
    pub fn splits(
        &self,
        step: &Step,
        (lengths, within): (Lengths, Area),
        budget: &Budget,
        mut visit: impl FnMut([View; 2], Area),
    ) -> Result<()> {
        let mut work = 1;
        for product in &step.products {
            let [x, y] = product.operands.map(|symbol| self.firsts[symbol as usize]);
            if x == ABSENT || y == ABSENT {
                continue;
            }
            product.join.splits(lengths, |[first, second]| {
                work += 1;
                let x = self.matrices[x as usize + self.offset(first.lengths)];
                if x.area.is_empty() {
                    return;
                }
                let (y, mut area) = (self.matrices[y as usize + self.offset(second.lengths)], within);
                if y.area.is_empty() {
                    return;
                }
                let views = [x.view_as(&first, &mut area), y.view_as(&second, &mut area)];
                // Rows and columns that have no cell with the stretches in order are left out.
                let ([rows, columns], apart) = (&mut area.0, first_of(lengths) as i16);
                (rows[1], columns[0]) = (rows[1].min(columns[1] - apart), columns[0].max(rows[0] + apart));
                if !area.is_empty() {
                    work += 2 + area.size() / 4;
                    visit(views, area);
                }
            });
        }
        budget.work(work)
    }

    /// Adds a step's products to `sums`, which has room for all items of these lengths. Returns the area added to.
    pub fn multiply(
        &self,
        step: &Step,
        lengths: Lengths,
        (sums, view): (&mut [W], View),
        budget: &Budget,
    ) -> Result<Area> {
        let mut touched = Area::NONE;
        self.splits(step, (lengths, Area::whole(lengths, self.words)), budget, |operands, area| {
            touched = touched.hull(area);
            add_products((sums, view), (&self.weights, operands), area, first_of(lengths));
        })?;
        Ok(touched)
    }

    /// Moves the drafts into the chart, each cut down to its weights that are not zero.
    fn keep(&mut self, drafts: &mut Drafts<W>, lengths: Lengths, budget: &Budget) -> Result<()> {
        for slot in 0..drafts.open.len() {
            let ((symbol, touched), view, mut area) = (drafts.open[slot], drafts.view(slot), Area::NONE);
            drafts.slots[symbol as usize] = ABSENT;
            for (row, columns) in rows(touched, first_of(lengths)).filter(|_| symbol != UNIT) {
                let mut present = columns.filter(|&column| !drafts.weights[view.at(row, column)].is_zero());
                for column in [present.next(), present.next_back()].into_iter().flatten() {
                    area = area.hull(Area::cell([row as usize, column as usize]));
                }
            }
            if area.is_empty() {
                continue;
            }
            if self.firsts[symbol as usize] == ABSENT {
                let count = if lengths[1] == 0 { self.words + 1 } else { self.words * (self.words - 1) / 2 };
                self.firsts[symbol as usize] = u32::try_from(self.matrices.len()).map_err(|_| declined())?;
                budget.reserve(&mut self.matrices, count)?;
                self.matrices.resize(self.matrices.len() + count, Matrix::ZERO);
            }
            let (matrix, at) = (Matrix { at: self.weights.len() as u32, area }, self.offset(lengths));
            self.matrices[self.firsts[symbol as usize] as usize + at] = matrix;
            grow(&mut self.weights, area.size(), budget)?;
            let kept = &mut self.weights[matrix.at as usize..];
            for (row, own) in area.range(0).zip(kept.chunks_mut(area.range(1).len())) {
                let count = own.len();
                own.swap_with_slice(&mut drafts.weights[view.at(row, area.range(1).start)..][..count]);
            }
            if !kept.iter().fold(true, |fits, weight| fits & weight.fits()) {
                return Err(declined());
            }
            if std::mem::needs_drop::<W>() {
                kept.iter().try_for_each(|weight| budget.hold(weight.audit(budget)?))?;
            }
        }
        drafts.open.clear();
        Ok(())
    }
}
