//! The best score of each node over each span of a string, when words may be inserted, deleted and replaced.
//!
//! With edits nearly everything derives every span, so this chart is dense, and is filled by width as in CKY. A
//! node's scores over the spans of one width lie side by side, and take vector instructions. An empty span is filled
//! by insertions alone, so it has the same *null score* everywhere. A deletion belongs to the next word that is kept
//! or replaced, or to the end of the string.

use wide::f32x8;

use super::edit_rules::EditRules;
use super::rules::Node;
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::intersect::Index;
use crate::model::Symbol;

const LANES: usize = 8;
const NOTHING: f32 = f32::NEG_INFINITY;

/// The scores of the three edits. None is above zero.
#[derive(Clone, Copy)]
pub(super) struct EditScores {
    pub insert: f64,
    pub delete: f64,
    pub replace: f64,
}

impl EditScores {
    /// The score of deleting `count` words.
    pub fn deleting(self, count: usize) -> f64 {
        if count == 0 { 0.0 } else { self.delete * count as f64 }
    }
}

pub(super) struct EditChart {
    /// For each node, where its table starts in `scores`. The words that the string lacks share the first table.
    tables: Vec<usize>,
    /// For each width from one on, where its spans start in a table. The vectors of one width run on into the next,
    /// which is written later.
    widths: Vec<usize>,
    scores: Vec<f32>,
    nulls: Vec<f64>,
}

/// A step of the chart: `head` gains the score of `first` followed by `last`.
#[derive(Clone, Copy)]
struct Pair {
    head: usize,
    first: usize,
    last: usize,
    null_first: f32,
    null_last: f32,
}

impl EditChart {
    /// `None` if rounding keeps a cycle from settling.
    pub fn new(
        index: &Index,
        grammar: &EditRules,
        words: &[Option<Symbol>],
        edits: EditScores,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let (rules, length) = (&grammar.rules, words.len());
        let size = length * (length + 1) / 2 + LANES;
        let mut known: Vec<Symbol> = words.iter().flatten().copied().collect();
        known.sort_unstable();
        known.dedup();
        let (mut tables, mut count) = (vec![0; rules.nodes], 1usize);
        for node in 0..rules.nodes as Node {
            let has_table = match index.symbol(node) {
                Some(symbol) => !index.grammar.is_terminal(symbol) || known.binary_search(&symbol).is_ok(),
                None => {
                    node >= rules.endings.0 || rules.grows.of(node).len() + rules.finishes.of(node).len() > 0
                }
            };
            if has_table {
                (tables[node as usize], count) = (count.wrapping_mul(size), count + 1);
            }
        }
        budget
            .hold((count as u64).saturating_mul(4 * size as u64).saturating_add(100 * rules.nodes as u64))?;
        budget.work(count.saturating_mul(size).saturating_mul(1 + length / (2 * LANES)))?;
        let Some(nulls) = null_scores(index, grammar, edits.insert, budget)? else { return Ok(None) };
        let widths =
            (0..=length).map(|width| width.saturating_sub(1) * (2 * length + 2 - width) / 2).collect();
        let mut chart = Self { tables, widths, scores: vec![0.0; count * size], nulls };
        Ok(chart.fill(index, grammar, (words, &known), edits, budget)?.then_some(chart))
    }

    #[inline]
    pub fn score(&self, node: Node, start: usize, end: usize) -> f64 {
        match end - start {
            0 => self.nulls[node as usize],
            width => self.scores[self.tables[node as usize] + self.widths[width] + start].into(),
        }
    }

    /// Fills the chart, and returns whether every cycle has settled. `known` has each of the words once.
    fn fill(
        &mut self,
        index: &Index,
        grammar: &EditRules,
        (words, known): (&[Option<Symbol>], &[Symbol]),
        edits: EditScores,
        budget: &Budget,
    ) -> Result<bool> {
        let (rules, table) = (&grammar.rules, |node: Node| self.tables[node as usize]);
        let pair = |head: Node, first: Node, last: Symbol| {
            let [null_first, null_last] = [first, last.0].map(|node| self.nulls[node as usize] as f32);
            Pair { head: table(head), first: table(first), last: table(last.0), null_first, null_last }
        };
        let step =
            |head: Node, from: usize, rule: u32| (table(head), from, grammar.scores[rule as usize] as f32);
        let (mut grows, mut finishes, mut completions, mut lexical) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for prefix in 0..rules.endings.0 {
            grows.extend(rules.grows.of(prefix).iter().map(|&(last, longer)| pair(longer, prefix, last)));
            finishes.extend(
                rules.finishes.of(prefix).iter().map(|each| step(each.ending, table(prefix), each.rule)),
            );
        }
        for head in index.grammar.nonterminals().map(|head| head.0) {
            completions.extend(
                grammar.reversed.endings.of(head).iter().map(|&(ending, last)| pair(head, ending, last)),
            );
            lexical.extend(grammar.lexical.of(head).first().map(|&rule| step(head, 0, rule)));
        }
        for word in known {
            let own = index.completions.of(word.0).iter();
            lexical.extend(own.map(|&rule| step(index.grammar.rule(rule).head.0, table(word.0), rule)));
        }
        let fresh =
            index.grammar.nonterminals().map(|head| head.0).chain(rules.endings.0..rules.nodes as Node);
        let fresh: Vec<usize> = fresh.map(table).collect();
        let leaves: Vec<_> =
            known.iter().map(|&word| (Some(word), table(word.0))).chain([(None, 0)]).collect();
        let chains = self.chains(index, grammar);

        for width in 1..=words.len() {
            let (at, spans) = (self.widths[width], words.len() + 1 - width);
            let mut row = Width { scores: &mut self.scores, widths: &self.widths[..=width], at, spans };
            for &(leaf, table) in &leaves {
                for (score, &last) in row.scores[table + at..].iter_mut().zip(&words[width - 1..]) {
                    let own = if leaf.is_some() && leaf == last { 0.0 } else { edits.replace };
                    *score = (edits.deleting(width - 1) + own) as f32;
                }
            }
            fresh.iter().for_each(|&table| row.clear(table));
            lexical.iter().for_each(|&(head, word, score)| _ = row.raise(head, word, score));
            // A first round leaves out what has a nonterminal over the whole span, which `chains` then add.
            for pair in &grows {
                row.clear(pair.head);
                row.join(pair, true);
            }
            finishes.iter().for_each(|&(ending, prefix, score)| _ = row.raise(ending, prefix, score));
            completions.iter().for_each(|pair| row.join(pair, true));
            for (members, is_cyclic) in &grammar.components {
                let mut sweep = || {
                    let (mut has_changed, mut steps) = (false, 0);
                    for member in members {
                        for &(below, score) in chains.of(member.0) {
                            has_changed |= row.raise(self.tables[member.index()], below, score);
                        }
                        steps += chains.of(member.0).len() * spans.div_ceil(LANES);
                    }
                    budget.work(steps).map(|()| has_changed && *is_cyclic)
                };
                if !settles(members.len(), &mut sweep)? {
                    return Ok(false);
                }
            }
            grows.iter().for_each(|pair| row.join(pair, false));
            finishes.iter().for_each(|&(ending, prefix, score)| _ = row.raise(ending, prefix, score));
        }
        Ok(true)
    }

    /// For each nonterminal, the tables of those that can have all of its span, each with the best score for that.
    fn chains(&self, index: &Index, grammar: &EditRules) -> Lists<(usize, f32)> {
        let (mut chains, mut own, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for head in index.grammar.nonterminals() {
            for &id in grammar.phrasal.of(head.0) {
                let (body, mut before) = (&index.grammar.rule(id).body, grammar.scores[id as usize]);
                after.push(0.0);
                for symbol in body.iter().skip(1).rev() {
                    after.push(after[after.len() - 1] + self.nulls[symbol.index()]);
                }
                for (&symbol, after) in body.iter().zip(after.drain(..).rev()) {
                    if !index.grammar.is_terminal(symbol) && symbol != head {
                        own.push((self.tables[symbol.index()], (before + after) as f32));
                    }
                    before += self.nulls[symbol.index()];
                }
            }
            own.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
            own.dedup_by_key(|chain| chain.0);
            chains.extend(own.drain(..).filter(|chain| chain.1 > NOTHING).map(|chain| (head.0, chain)));
        }
        Lists::new(index.grammar.names.len(), &chains)
    }
}

/// Calls `sweep` until it changes nothing, and returns whether that takes no more calls than `members` variables
/// without an improving cycle can need.
fn settles(members: usize, sweep: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
    for _ in 0..members + 2 {
        if !sweep()? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Each node's best score over an empty span. `None` if a cycle does not settle.
fn null_scores(index: &Index, grammar: &EditRules, insert: f64, budget: &Budget) -> Result<Option<Vec<f64>>> {
    let (rules, mut nulls) = (&grammar.rules, vec![f64::NEG_INFINITY; grammar.rules.nodes]);
    index.grammar.terminals().for_each(|(word, _)| nulls[word.index()] = insert);
    for (members, is_cyclic) in &grammar.components {
        let mut sweep = || {
            let mut has_changed = false;
            for head in members {
                for &id in grammar.lexical.of(head.0).iter().take(1).chain(grammar.phrasal.of(head.0)) {
                    let body = index.grammar.rule(id).body.iter().map(|symbol| nulls[symbol.index()]);
                    let score = body.fold(grammar.scores[id as usize], |sum, null| sum + null);
                    if score > nulls[head.index()] {
                        (nulls[head.index()], has_changed) = (score, true);
                    }
                }
                budget.work(1 + 4 * grammar.phrasal.of(head.0).len())?;
            }
            Ok(has_changed && *is_cyclic)
        };
        if !settles(members.len(), &mut sweep)? {
            return Ok(None);
        }
    }
    for prefix in 0..rules.endings.0 {
        let own = nulls[prefix as usize];
        for &(last, longer) in rules.grows.of(prefix) {
            nulls[longer as usize] = own + nulls[last.index()];
        }
        for finish in rules.finishes.of(prefix) {
            let ending = &mut nulls[finish.ending as usize];
            *ending = ending.max(own + grammar.scores[finish.rule as usize]);
        }
    }
    // A null score may be the sum of exponentially many scores.
    Ok(nulls.iter().all(|null| null.is_infinite() || null.abs() < 1e20).then_some(nulls))
}

/// The spans of one width, in every table.
struct Width<'a> {
    scores: &'a mut [f32],
    /// [`EditChart::widths`], up to this width.
    widths: &'a [usize],
    at: usize,
    spans: usize,
}

impl Width<'_> {
    #[inline(always)]
    fn load(&self, at: usize) -> f32x8 {
        f32x8::new(self.scores[at..at + LANES].try_into().unwrap_or_default())
    }

    #[inline(always)]
    fn store(&mut self, at: usize, scores: f32x8) {
        self.scores[at..at + LANES].copy_from_slice(scores.as_array_ref());
    }

    #[inline(always)]
    fn clear(&mut self, table: usize) {
        (0..self.spans)
            .step_by(LANES)
            .for_each(|start| self.store(table + self.at + start, f32x8::splat(NOTHING)));
    }

    /// Raises the scores in the table `head` to those in `from` plus `score`. Returns whether any has changed.
    #[inline(always)]
    fn raise(&mut self, head: usize, from: usize, score: f32) -> bool {
        let mut has_changed = false;
        for at in (self.at..self.at + self.spans).step_by(LANES) {
            let old = self.load(head + at);
            let new = old.fast_max(self.load(from + at) + f32x8::splat(score));
            has_changed |= wide::CmpGt::cmp_gt(new, old).any();
            self.store(head + at, new);
        }
        has_changed
    }

    /// Takes a step where one of its parts is empty, and with `splits` also where neither is.
    #[inline(always)]
    fn join(&mut self, &Pair { head, first, last, null_first, null_last }: &Pair, splits: bool) {
        let narrower = if splits { &self.widths[1..self.widths.len() - 1] } else { &[] };
        for start in (0..self.spans).step_by(LANES) {
            let [head, first, last] = [head + start, first + start, last + start];
            let whole = |table: usize, null: f32| self.load(table + self.at) + f32x8::splat(null);
            let mut best =
                self.load(head + self.at).fast_max(whole(first, null_last).fast_max(whole(last, null_first)));
            for ((left, right), width) in narrower.iter().zip(narrower.iter().rev()).zip(1..) {
                best = best.fast_max(self.load(first + left) + self.load(last + right + width));
            }
            self.store(head + self.at, best);
        }
    }
}
