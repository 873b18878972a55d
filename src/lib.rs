//! Weighted grammars and automata: context-free, finite-state, pushdown and tree-adjoining.
//!
//! Read or build a [`Model`], compile it into an [`Engine`], and ask the engine questions.
//!
//! ```
//! use stringsum::{Engine, Limits, Model, Semiring};
//!
//! let model: Model = "S -> S S [1/2] | a [1/2]".parse()?;
//! let engine = Engine::new(&model, Semiring::Rational, Limits::default())?;
//! assert_eq!(engine.stringsum("a a a")?.to_string(), "1/16");
//! assert_eq!(engine.allsum()?.to_string(), "1");
//! # Ok::<(), stringsum::Error>(())
//! ```
//!
//! Grammars are taken as written, with their long rules, ε-rules and unary cycles. The library touches no files, no
//! clock and no browser.
//!
//! # Where to start
//!
//! | To | Use |
//! | --- | --- |
//! | Read a model from text, or from another tool's file | [`str::parse`], [`Importer`], [`decode`] |
//! | Build a model in code | [`GrammarBuilder`], [`AutomatonBuilder`] |
//! | List its rules or arcs | [`Grammar::rules`], [`Automaton::arcs`], [`Model::parameters`] |
//! | Sum over derivations, or list them best first | [`Engine::stringsum`], [`Engine::allsum`], [`Engine::derivations`] |
//! | Weigh prefixes, predict words, or repair a string | [`Engine::prefix_weight`], [`Engine::next_words`], [`Engine::repairs`] |
//! | Get posteriors, expected counts or entropy | [`Engine::constituents`], [`Engine::expectations`] |
//! | Learn weights from strings, or a grammar from trees | [`Trainer`], [`Treebank`] |
//! | Generate strings | [`Engine::best_strings`], [`Engine::samples`] |
//! | Intersect with an automaton that may have ε-arcs | [`Engine::intersected`] |
//! | Sum in a semiring of your own | [`CommutativeSemiring`], [`Engine::stringsum_with`], [`Engine::inside_outside`] |
//! | Change the weights without compiling again | [`Engine::reweighted`] |
//! | Walk a tree, a path or a forest | [`Tree`], [`AutomatonPath`], [`Forest`] |
//! | Find useless symbols, cycles or ambiguity | [`Grammar::info`], [`Engine::analysis`], [`Engine::ambiguous_string`] |
//! | Remove left recursion, or reach a normal form | [`Grammar::transform`] |
//! | Choose a left-corner transformation, and map trees both ways | [`LeftCorner`] |
//! | Determinize, minimize or combine finite automata | [`Automaton::minimize`] and the methods beside it |
//! | Mark an answer to an exercise | [`Exercise`] |
//! | Build an LL or LR table, and explain its conflicts | [`Grammar::parse_table`], [`Grammar::is_in_class`] |
//! | Write another tool's format, or draw a figure | [`Model::export`], [`Engine::draw`] |
//!
//! [`Parser`], [`Intersection`] and [`TreeAdjoiningParser`] are engines for one kind of model each, whose answers
//! have that kind's own types.
//!
//! # Glossary
//!
//! | Term | Meaning |
//! | --- | --- |
//! | Model | A context-free grammar, a finite automaton, a pushdown automaton or a tree-adjoining model |
//! | Word, terminal | A symbol of a string. A *nonterminal* is a symbol that rules rewrite |
//! | Head, body | The left side and the right side of a rule |
//! | ε-rule, unary rule | A rule whose body is empty, and one whose body is a single nonterminal |
//! | Arc, path | A transition of a finite automaton, and a sequence of them. An *ε-arc* reads no word |
//! | Parameter | A part of a model that has a weight: a rule, a tree, an arc, or an initial or final state |
//! | Derivation | One way in which a model makes a string. Its weight is the product of its parameters' weights |
//! | Semiring | What "plus" and "times" mean. Under `real` they are the usual ones, and under `viterbi` plus is the maximum |
//! | Stringsum | The total weight of the derivations of one string |
//! | Allsum | The total weight of all derivations of all strings, also known as the partition function |
//! | Prefix weight | The total weight of the strings that start with some given words |
//! | Surprisal | −log₂ of a word's probability, given the words before it |
//! | Span | A stretch of a string, between two positions that are counted from 0 |
//! | Forest | Many derivations packed into one hypergraph. An *item* stands for a symbol over a span, and each *edge* is one way to build an item from others |
//! | Chart | A table of each symbol's weight over each span, without the edges |
//! | Inside weight | The total weight of the derivations of one item |
//! | Outside weight | The total weight of the ways to complete an item into a whole derivation |
//! | Posterior | An item's inside weight times its outside weight, divided by the stringsum |
//! | Proper, consistent | The rules of each head weigh 1 together; and the allsum is 1 |
//! | Intersection | The pairs of a derivation and a path that read the same string, as a model |
//! | GLCT | The generalized left-corner transformation, which can remove left recursion and keeps every derivation |
//! | Spine | Under GLCT, the left edge of a tree. In a tree-adjoining model, a path of nodes along which one stack is passed |
//! | Two-level model | A *controllee* that makes the string, and a *controller* that says which rules may follow each other on a spine |
//! | TAG, LIG, EPDA | Tree-adjoining grammar, linear indexed grammar and embedded pushdown automaton. Each equals a two-level model |
//! | Diagnostic | A note, warning or error about an input, with its place and perhaps a [`Fix`] |

// The feature `workbench` opens items that are not part of the public interface.
#![cfg_attr(not(feature = "workbench"), warn(missing_docs, unnameable_types))]

// Each module uses only those listed before it.
mod budget;
mod error;
mod graph;
mod limits;

mod semiring;

mod model;

mod format;

mod data;

mod forest;

mod transform;

mod pushdown;

mod regular;

mod intersect;

mod chart;

mod language;

mod tables;

mod two_level;

mod figure;

mod engine;

mod training;

mod treebank;

mod query;

#[cfg(feature = "workbench")]
#[doc(hidden)]
pub mod internals;

#[cfg(test)]
mod tests;

/// The pages of the manual whose Rust examples run as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/library.md")]
    struct Library;
    #[doc = include_str!("../docs/models-in-code.md")]
    struct ModelsInCode;
    #[doc = include_str!("../docs/own-semirings.md")]
    struct OwnSemirings;
}

pub use budget::{Limit, Limits};
pub use data::{
    AutomatonArc, AutomatonBuilder, AutomatonPath, GrammarBuilder, Owner, Parameter, ParameterKind, Rule,
    Symbol, Tree, TreeNode, Weight,
};
pub use engine::{
    Ambiguity, Analysis, BestStrings, Comparison, Constituent, ControlledSpine, Difference, Engine,
    Expectations, Forest, ForestEdge, ForestItem, InsideOutside, IntersectionOptions, NextWords, Parse,
    Parses, Picture, Predictor, RandomParses, RepairOptions, RuleCount, Words,
};
pub use error::{CycleError, Diagnostic, Error, Fix, Place, Replacement, Severity};
pub use figure::FigureFormat;
pub use format::{
    Decoded, Exported, FileFormat, Format, Imported, Importer, Reading, decode, is_symbol_table,
};
pub use model::{Automaton, Derivation, Formalism, Grammar, Model, Pushdown, Reconciled, Run, TreeAdjoining};
pub use pushdown::PushdownGrammar;
pub use query::{
    AutomatonInfo, Condition, Derivations, Exercise, GrammarInfo, Intersection, LeftCornerOptions, Marks,
    ModelInfo, Pair, Pairs, Parser, PushdownInfo, Samples, TracedGrammar, Transform, TreeAdjoiningDerivation,
    TreeAdjoiningDerivations, TreeAdjoiningInfo, TreeAdjoiningParser,
};
pub use query::{ParseTable, TableReportOptions};
pub use semiring::{CommutativeSemiring, Semiring, Value};
pub use tables::{TableMethod, TableReport};
pub use training::{Counts, Trainer};
pub use transform::left_corner::LeftCorner;
pub use treebank::{Score, Treebank, TreebankOptions};

/// Whether this build is the page's *starter*, which is kept small for the sake of the first figure. It reads only
/// grammars in our own format, and has no chart. Testing this constant lets the linker drop the other code.
const IS_STARTER: bool = cfg!(all(feature = "starter", target_arch = "wasm32"));
