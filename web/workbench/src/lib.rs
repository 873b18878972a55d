//! The requests that the Stringsum page makes, and the replies that its workers compute. This is not a stable
//! interface.
//!
//! A [`Request`] holds all that is on screen. A [`Session`] answers with a stream of [`Reply`]s, one for
//! each part of the page, and redoes only the work whose inputs changed.

mod adjoining;
mod analysis;
mod answer;
mod automaton;
mod averages;
mod candidates;
mod card;
mod chart;
mod comparison;
mod costs;
mod derivations;
mod drawing;
mod epsilon_removal;
mod explanation;
pub mod figure;
mod files;
mod intersect;
mod left_corner;
mod listing;
mod memo;
mod models;
mod pair;
mod predictions;
mod repairs;
mod reply;
mod request;
mod sentential_forms;
mod session;
mod sketch;
mod spines;
mod stages;
mod tables;
mod traces;
mod training;
mod unfolded;
mod why;

pub use adjoining::{ControlWord, Form, FormPiece, Parts, Verdict, Walkthrough};
pub use answer::{Answer, Tested};
pub use automaton::{Construction, Operands};
pub use card::{Card, CardContent};
pub use comparison::{CheckResult, LONGEST_COMPARED, ReferenceModel};
pub use explanation::{
    Factor, Finding, Findings, LostPairs, Outside, Sizes, StringsumCheck, Term, Walk, Why,
};
pub use files::{FileResult, FileTask, Opened};
pub use intersect::automaton_for;
pub use reply::{
    Cell, Derivations, Drawing, Entry, Filling, Listing, Notice, Outcome, Pane, Reading, Reply, Row, Sum,
    Word,
};
pub use request::{
    Browse, Equivalent, Frame, Hoisting, LeftCornerChoice, List, Order, Request, Target, Test, View,
    WorkerRole,
};
pub use session::Session;
pub use tables::{Method, Question, TableChoice};
pub use traces::{Trace, TraceStep};
pub use training::Training;

pub use stringsum::internals::budget::grouped;
pub use stringsum::internals::figure::{Label, Links, Run, Source, TextStyle, table_csv, table_latex};
pub use stringsum::internals::format::Palette;
pub use stringsum::internals::format::{Edit, Sketch, SketchArc};
pub use stringsum::internals::query::Preset;
