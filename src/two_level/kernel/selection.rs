//! The part of the grammar that one input can use: the symbols that derive something made of its words, and that the
//! goal reaches through such symbols. In a lexicalized grammar that is a small part.

use fixedbitset::FixedBitSet;

use super::constants::Constant;
use super::shaped::{Product, ShapedGrammar, Symbol, UNIT, Unary};
use crate::graph::{self, Lists};
use crate::model::Symbol as Word;

/// A string, or a prefix.
#[derive(Clone, Copy)]
pub(super) struct Sentence<'a> {
    /// The words that are matched exactly.
    pub words: &'a [Word],
    /// The last word of a prefix, which follows `words`.
    pub last: Option<Last>,
}

#[derive(Clone, Copy)]
pub(super) enum Last {
    Word(Word),
    Any,
}

impl Sentence<'_> {
    pub fn len(&self) -> usize {
        self.words.len() + usize::from(self.last.is_some())
    }

    /// The positions at which a word's symbol has an item.
    pub fn positions(&self, word: Word, is_last: bool) -> impl Iterator<Item = usize> {
        let ends = self.last.is_some_and(|last| is_last && !matches!(last, Last::Word(own) if own != word));
        let exact = self.words.iter().enumerate().filter(move |&(_, &own)| !is_last && own == word);
        exact.map(|(at, _)| at).chain(ends.then_some(self.words.len()))
    }
}

/// The grammar as a graph of its symbols and then its steps.
pub(super) struct Dependencies {
    /// For each symbol, the steps that it is an operand of, each with the other operand.
    operands: Lists<(u32, Symbol)>,
    /// For each symbol, the heads of the unary rules that copy it.
    copies: Lists<Symbol>,
    /// For each symbol, its steps and the symbols that it copies.
    sources: Lists<u32>,
}

impl Dependencies {
    pub fn new(grammar: &ShapedGrammar) -> Self {
        let (symbols, steps) = (grammar.is_pair.len(), 0..grammar.heads.keys() as u32);
        let operands = steps.clone().flat_map(|step| {
            let both = move |&Product { operands: [x, y], .. }: &Product| [(x, (step, y)), (y, (step, x))];
            grammar.products.of(step).iter().flat_map(both)
        });
        let fed = steps
            .flat_map(|step| grammar.heads.of(step).iter().map(move |head| (head.0, symbols as u32 + step)));
        Self {
            operands: Lists::collect(symbols, operands),
            copies: Lists::collect(symbols, grammar.unaries.iter().map(|rule| (rule.tail, rule.head))),
            sources: Lists::collect(
                symbols,
                fed.chain(grammar.unaries.iter().map(|rule| (rule.head, rule.tail))),
            ),
        }
    }
}

pub(super) struct Step {
    pub products: Vec<Product>,
    pub heads: Vec<(Symbol, Constant)>,
}

pub(super) struct Selection {
    pub symbols: FixedBitSet,
    /// The steps that make one stretch, and those that make two.
    pub steps: [Vec<Step>; 2],
}

impl Selection {
    pub fn new(grammar: &ShapedGrammar, graph: &Dependencies, sentence: Sentence) -> Self {
        let (symbols, steps) = (grammar.is_pair.len(), grammar.heads.keys());
        let mut derives = FixedBitSet::with_capacity(symbols + steps);
        let read = grammar
            .words
            .iter()
            .filter(|&&(_, word, is_last)| sentence.positions(word, is_last).next().is_some());
        let mut todo: Vec<Symbol> = read.map(|word| word.0).chain([UNIT]).collect();
        while let Some(symbol) = todo.pop() {
            if derives.put(symbol as usize) {
                continue;
            }
            todo.extend(graph.copies.of(symbol));
            for &(step, other) in graph.operands.of(symbol) {
                if derives[other as usize] && !derives.put(symbols + step as usize) {
                    todo.extend(grammar.heads.of(step).iter().map(|head| head.0));
                }
            }
        }
        let products = |step: u32| {
            let all = grammar.products.of(step).iter().copied();
            all.filter(|product| product.operands.iter().all(|&operand| derives[operand as usize]))
        };
        let used = graph::reachable(symbols + steps, grammar.goal.into_iter().chain([UNIT]), |node| {
            let step = node.checked_sub(symbols as u32);
            let sources = if step.is_none() { graph.sources.of(node) } else { &[] };
            let operands = step.into_iter().flat_map(products).flat_map(|product| product.operands);
            sources.iter().copied().filter(|&source| derives[source as usize]).chain(operands)
        });
        let mut selected = [Vec::new(), Vec::new()];
        for step in used.ones().filter_map(|node| (node as u32).checked_sub(symbols as u32)) {
            let heads: Vec<_> =
                grammar.heads.of(step).iter().copied().filter(|head| used[head.0 as usize]).collect();
            let is_pair = grammar.is_pair[heads[0].0 as usize];
            selected[usize::from(is_pair)].push(Step { products: products(step).collect(), heads });
        }
        Self { symbols: used, steps: selected }
    }

    /// The selected `rules` among symbols of one stretch, and those among symbols of two, in their order.
    pub fn unaries<W: Clone>(&self, grammar: &ShapedGrammar, rules: &[Unary<W>]) -> [Vec<Unary<W>>; 2] {
        let kept = || {
            rules.iter().filter(|rule| self.symbols[rule.head as usize] && self.symbols[rule.tail as usize])
        };
        [false, true].map(|is_pair| {
            kept().filter(|rule| grammar.is_pair[rule.head as usize] == is_pair).cloned().collect()
        })
    }
}
