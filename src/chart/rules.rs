//! A grammar without ε-rules, as steps from one row of the chart to another.
//!
//! A row holds one node's weights over all the spans that end at one state. The nodes are:
//!
//! - the symbols, and the prefixes of right sides that go on for at least one more symbol;
//! - for each symbol on a unary cycle, its *inflow*: what it gains from outside the cycle. The cycle is
//!   summed once, here, so that no unary step of the chart leads in a circle;
//! - *endings*: for a head X and a symbol B, the sum of all that precedes B in the rules `X -> … B`.
//!   Hundreds of rules then meet B as one.

use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::forest::{Edge, Forest, Item, Label};
use crate::graph::{self, Lists};
use crate::intersect::{Context, Index};
use crate::model::{RuleId, Symbol};

pub(super) type Node = u32;

/// The most symbols in a unary cycle that the chart accepts. Summing one costs the fourth power of that number.
const LARGEST_CYCLE: usize = 64;
/// The most bits that the words' contexts may take if all are kept.
const MOST_KEPT: usize = 1 << 30;

/// A rule's last step: the row of its body without the last symbol, times its weight, is added to an ending's row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Finish {
    pub symbol: Symbol,
    pub ending: Node,
    pub rule: RuleId,
}

#[derive(Debug)]
pub(super) struct Rules {
    pub nodes: usize,
    /// For each prefix, the symbols that can follow it, and the nodes that they make.
    pub grows: Lists<(Symbol, Node)>,
    /// For each prefix, the rules that one more symbol would complete.
    pub finishes: Lists<Finish>,
    /// For each symbol or inflow, the nodes that it passes its weight to over the same span. Labels
    /// past the rules are the items of [`Self::cycles`].
    pub unary: Lists<(Node, Label)>,
    /// For each symbol or inflow, its place in an order in which `unary` leads only forwards, and its symbol.
    pub cells: Vec<Option<(u32, Symbol)>>,
    /// The node of the first ending, and for each ending the node that it completes and its last symbol.
    pub endings: (Node, Vec<(Node, Symbol)>),
    /// For each nonterminal, the nonterminals that are the first symbol of one of its rules.
    pub firsts: Lists<u32>,
    /// For each prefix that is not a symbol, the prefix that is one symbol shorter, and the last symbol.
    pub shorter: Vec<(Node, Symbol)>,
    /// For each symbol, its inflow if it has one, or else the symbol itself.
    pub inflows: Vec<Node>,
    /// For each symbol, the unary rules that lead up from it within its cycle, each after its head.
    pub cyclic: Lists<(Symbol, RuleId)>,
    /// An item for each pair of symbols on a unary cycle: the sum over the chains of rules from one to the other.
    pub cycles: Forest,
    /// The context that rules nothing out.
    pub anything: Context,
    contexts: Vec<OnceLock<Context>>,
}

impl Rules {
    /// Compiles the rules of `index`, ignoring its ε-rules. `None` if a unary cycle is too large.
    pub fn new(index: &Index) -> Option<Self> {
        let (grammar, prefixes) = (&index.grammar, index.extensions.keys() as Node);
        let symbols = grammar.names.len();
        let heads = |below: u32| index.completions.of(below).iter().map(|&id| (grammar.rule(id).head.0, id));
        let mut components = Vec::new();
        let mut cells = vec![None; prefixes as usize];
        let mut rank = u32::MAX;
        graph::components(
            symbols,
            0..symbols as u32,
            |below| heads(below).map(|(head, _)| head),
            |members, cyclic| {
                // Ranks go down by two, which leaves the rank just below for the component's inflows.
                members.iter().for_each(|&member| cells[member as usize] = Some((rank, Symbol(member))));
                components.extend(cyclic.then(|| members.to_vec()));
                rank -= 2;
            },
        );

        let mut inflows: Vec<Node> = (0..symbols as Node).collect();
        let (mut unary, mut equations, mut sums) = (Vec::new(), Vec::new(), 0);
        for members in &components {
            if members.len() > LARGEST_CYCLE {
                return None;
            }
            for (source, &entry) in members.iter().enumerate() {
                inflows[entry as usize] = cells.len() as Node;
                cells.push(cells[entry as usize].map(|(rank, symbol)| (rank - 1, symbol)));
                let sum = |at: usize| sums + at as Item;
                equations.push((sum(source), Edge::new(None, &[])));
                for (at, &below) in members.iter().enumerate() {
                    unary.push((
                        inflows[entry as usize],
                        (below, index.weights.label_count() as Label + sum(at)),
                    ));
                    equations.extend(heads(below).filter_map(|(head, id)| {
                        let above = members.iter().position(|&member| member == head)?;
                        Some((sum(above), Edge::new(Some(id), &[sum(at)])))
                    }));
                }
                sums += members.len() as Item;
            }
        }
        let rank = |symbol: u32| cells[symbol as usize].map(|(rank, _)| rank);
        let mut cyclic = Vec::new();
        for below in 0..symbols as u32 {
            let staying = heads(below).filter(|&(head, _)| rank(head) == rank(below));
            cyclic.extend(staying.map(|(head, id)| (below, (Symbol(head), id))));
            let leaving = heads(below).filter(|&(head, _)| rank(head) != rank(below));
            unary.extend(leaving.map(|(head, id)| (below, (inflows[head as usize], id))));
        }

        let first_ending = cells.len() as Node;
        let mut endings: IndexSet<(Node, Symbol), FxBuildHasher> = IndexSet::default();
        let (mut grows, mut finishes) = (Vec::new(), Vec::new());
        let mut shorter = vec![(0, Symbol(0)); prefixes as usize];
        for prefix in 0..prefixes {
            for &(symbol, longer) in index.extensions.of(prefix) {
                shorter[longer as usize] = (prefix, symbol);
                grows.extend((!index.extensions.of(longer).is_empty()).then_some((prefix, (symbol, longer))));
                finishes.extend(heads(longer).map(|(head, rule)| {
                    let ending =
                        first_ending + endings.insert_full((inflows[head as usize], symbol)).0 as Node;
                    (prefix, Finish { symbol, ending, rule })
                }));
            }
        }
        let firsts = grammar.rules.iter().filter_map(|rule| Some((rule.head.0, rule.body.first()?.0)));
        let firsts: IndexSet<_, FxBuildHasher> =
            firsts.filter(|&(_, first)| !grammar.is_terminal(Symbol(first))).collect();
        let nodes = cells.len() + endings.len();
        let kept = if symbols.saturating_mul(2 * symbols) <= MOST_KEPT { symbols } else { 0 };
        Some(Self {
            nodes,
            grows: Lists::new(nodes, &grows),
            finishes: Lists::new(nodes, &finishes),
            unary: Lists::new(cells.len(), &unary),
            cells,
            endings: (first_ending, endings.into_iter().collect()),
            firsts: Lists::collect(symbols, firsts),
            shorter,
            inflows,
            cyclic: Lists::new(symbols, &cyclic),
            anything: Context::anything(symbols),
            cycles: Forest::new(sums as usize, &equations),
            contexts: std::iter::repeat_with(OnceLock::new).take(kept).collect(),
        })
    }

    /// The symbols that can start and end just before `word`.
    pub fn before(&self, index: &Index, word: Symbol) -> Context {
        let find = || index.rightwards.context([word], false);
        self.contexts.get(word.index()).map_or_else(find, |kept| kept.get_or_init(find).clone())
    }

    /// [`Self::before`] for any word. `None` is a word that the grammar lacks.
    pub fn before_known(&self, index: &Index, word: Option<Symbol>) -> Context {
        word.map_or_else(|| index.rightwards.context([], false), |word| self.before(index, word))
    }
}

/// The steps of [`Rules`], read from the head down.
#[derive(Debug)]
pub(super) struct Reversed {
    /// For each nonterminal, its unary rules whose body is a nonterminal, as (body symbol, rule).
    pub unary: Lists<(Symbol, RuleId)>,
    /// For each nonterminal, the endings of its rules, each paired with its last symbol.
    pub endings: Lists<(Node, Symbol)>,
    /// For each ending, the rules that share it, as (the prefix before the last symbol, rule).
    pub finishes: Lists<(Node, RuleId)>,
}

impl Reversed {
    pub fn new(index: &Index, rules: &Rules) -> Self {
        let (grammar, symbols) = (&index.grammar, index.grammar.names.len());
        let unary = grammar.nonterminals().flat_map(|below| {
            index.completions.of(below.0).iter().map(move |&id| (grammar.rule(id).head.0, (below, id)))
        });
        let endings = rules.endings.1.iter().zip(rules.endings.0..);
        let endings = endings
            .filter_map(|(&(head, last), ending)| Some((rules.cells[head as usize]?.1.0, (ending, last))));
        let finishes = (0..rules.endings.0).flat_map(|prefix| {
            rules.finishes.of(prefix).iter().map(move |finish| (finish.ending, (prefix, finish.rule)))
        });
        Self {
            unary: Lists::collect(symbols, unary),
            endings: Lists::collect(symbols, endings),
            finishes: Lists::collect(rules.nodes, finishes),
        }
    }
}
