//! The insides of the library that this project's page draws, such as charts, forests and figures.
//!
//! This module exists only with the feature `workbench`, and any release may change it. Other programs ask an
//! [`Engine`](crate::Engine).

mod fields;

/// Whether this build reads only grammars in our own format, and has no chart.
pub const IS_STARTER: bool = crate::IS_STARTER;

pub mod budget {
    pub use crate::budget::{Budget, grouped};
}

pub mod chart {
    pub use crate::chart::{CompiledGrammar, Parsing};
}

pub mod engine {
    pub use crate::engine::{Parsed, Predictions, RankedDerivation, Typing, analyse, posterior};
}

pub mod error {
    pub use crate::error::{Result, cite};
}

pub mod figure {
    pub use crate::figure::{
        Anchor, Figure, Key, Label, Links, Mark, Motion, Point, Run, Shape, Source, TextStyle, automaton,
        boxes, chart, diagram, hue, model, path, pushdown, routes, side_by_side, stacks, table_csv,
        table_latex, tree,
    };
}

pub mod forest {
    pub use crate::forest::{Divergence, Expectations, Item, Label, Term, Terms, Weights};
}

pub mod format {
    pub use crate::format::Alphabet;
    pub use crate::format::text::edit::{Edit, Sketch, SketchArc};
    pub use crate::format::text::highlight::Palette;
    pub use crate::format::text::thompson::{Fragment, read_in_fragments};
    pub use crate::format::text::{
        check_size, plain_or_quoted, read_draft, read_pushdown_draft, symbol_texts,
    };
}

pub mod intersect {
    pub use crate::intersect::{Index, Input, Keep, PackedForest, Step, Unfolder, join, split, tree};
}

pub mod language {
    pub use crate::language::{
        Action, Equations, Outcome, ParserStep, ViablePrefix, top_down, viable_prefix, weight_by_length,
    };
}

pub mod model {
    pub use crate::model::{
        Adjunction, Edits, Elementary, Form, Name, Node, Path, Role, RuleId, Symbol, Tag, Text, Tree,
    };
}

pub mod query {
    pub use crate::query::{Change, Preset};
}

pub mod regular {
    pub use crate::pushdown::Live;
    pub use crate::regular::{Elimination, Subset};
}

pub mod semiring {
    pub use crate::semiring::{Arithmetic, Number, Real, Weight};
}

pub mod tables {
    pub use crate::tables::{
        Action, Ambiguity, Cause, Cell, CellId, DottedRule, EarleyChart, EarleyItem, EarleyOperation, Ending,
        Example, Factored, Held, Lookahead, Operation, Overruled, Reason, Resolution, Row, Sets, StackEntry,
        StateId, StateItem, Strategy, StrategyStep, StrategyTrace, Table, Tables, Trace, TraceStep,
        USUAL_EFFORT,
    };
}

pub mod transform {
    pub use crate::transform::left_corner::{Choice, Origin, Variant, raw_size};
    pub use crate::transform::{Folding, Stage, binarize, remove_nullary};
}

pub mod two_level {
    pub use crate::two_level::{
        Child, CompiledModel, Derived, Event, Instances, Kind, PartialDerivation, Partner, Piece, Point,
        Program, Rewriting, SpineDerivation, Store, TwoLevelChart, anchored_trees, is_normal, normal_form,
        partial_derivation,
    };
}
