//! The identifiers of the panels. A link's field `embed` uses them to show some panels without the rest of the page.

use stringsum_workbench::{Method, Request, View};

/// Identifies a panel of a view. Panels that only make sense together share an identifier.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PanelId {
    Chart,
    Derivation,
    Derivations,
    Cell,
    Why,
    Semirings,
    Lengths,
    Convergence,
    Next,
    Surprisal,
    Counts,
    Machine,
    Run,
    After,
    Before,
    Speculation,
    Grammar,
    Choices,
    Graph,
    Stack,
    TopDown,
    Sizes,
    Intersection,
    Automaton,
    Projection,
    Path,
    LostPairs,
    Derived,
    Control,
    Walkthrough,
    Elementary,
    Anchored,
    Pops,
    Deduction,
    Equivalents,
    Forms,
    Stages,
    Training,
    Live,
    Working,
    EpsilonRemoval,
    Classes,
    Ambiguity,
    Trace,
    Tree,
    Restored,
    Sets,
    Earley,
    Strategies,
}

impl PanelId {
    /// The panel's name in links and in the attribute `data-panel`. Links rely on it, so it never changes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Chart => "chart",
            Self::Derivation => "derivation",
            Self::Derivations => "derivations",
            Self::Cell => "cell",
            Self::Why => "why",
            Self::Semirings => "semirings",
            Self::Lengths => "lengths",
            Self::Convergence => "convergence",
            Self::Next => "next",
            Self::Surprisal => "surprisal",
            Self::Counts => "counts",
            Self::Machine => "machine",
            Self::Run => "run",
            Self::After => "after",
            Self::Before => "before",
            Self::Speculation => "speculation",
            Self::Grammar => "grammar",
            Self::Choices => "choices",
            Self::Graph => "graph",
            Self::Stack => "stack",
            Self::TopDown => "top-down",
            Self::Sizes => "sizes",
            Self::Intersection => "intersection",
            Self::Automaton => "automaton",
            Self::Projection => "projection",
            Self::Path => "path",
            Self::LostPairs => "lost",
            Self::Derived => "derived",
            Self::Control => "control",
            Self::Walkthrough => "story",
            Self::Elementary => "elementary",
            Self::Anchored => "anchored",
            Self::Pops => "pops",
            Self::Deduction => "deduction",
            Self::Equivalents => "equivalents",
            Self::Forms => "forms",
            Self::Stages => "stages",
            Self::Training => "training",
            Self::Live => "live",
            Self::Working => "table",
            Self::EpsilonRemoval => "removal",
            Self::Classes => "classes",
            Self::Ambiguity => "ambiguity",
            Self::Trace => "trace",
            Self::Tree => "tree",
            Self::Restored => "restored",
            Self::Sets => "sets",
            Self::Earley => "earley",
            Self::Strategies => "strategies",
        }
    }
}

/// A view's panels, each with its label in the Share menu. The first is the view's main figure.
pub fn panels(view: View) -> &'static [(PanelId, &'static str)] {
    use PanelId::*;
    match view {
        View::Chart => &[
            (Chart, "Chart"),
            (Derivation, "Derivation"),
            (Derivations, "Derivations"),
            (Cell, "Cell"),
            (Why, "Why this number"),
            (Semirings, "All semirings"),
            (Lengths, "Weight by length"),
            (Convergence, "Iteration and Newton’s method"),
            (Next, "Next word"),
            (Surprisal, "Surprisal"),
            (Counts, "Expected rule counts"),
            (Machine, "Pushdown automaton"),
            (Run, "Run"),
            (Forms, "Sentential forms"),
            (Stages, "Stages of the transform"),
            (Training, "Training"),
        ],
        View::LeftCorner => &[
            (After, "After"),
            (Before, "Before"),
            (Speculation, "Speculation"),
            (Grammar, "New grammar"),
            (Choices, "Recognition rules"),
            (Graph, "Left recursion"),
            (Stack, "Stack depth"),
            (TopDown, "Top-down parser"),
            (Sizes, "Sizes"),
        ],
        View::Tables => &[
            (Working, "Parse table"),
            (Classes, "Classes"),
            (Why, "Why"),
            (Ambiguity, "Two trees"),
            (Trace, "Trace"),
            (Tree, "The parser’s tree"),
            (Restored, "Your tree"),
            (Sets, "FIRST and FOLLOW"),
            (Grammar, "Rules"),
            (Automaton, "Item automaton"),
            (Earley, "Earley’s item sets"),
            (Strategies, "Three parsers"),
        ],
        View::Automaton => &[
            (Automaton, "Automaton"),
            (Live, "Live states"),
            (Run, "Run"),
            (Before, "Before"),
            (After, "After"),
            (Working, "Table"),
            (Training, "Training"),
        ],
        View::Intersect => &[
            (Intersection, "Intersection tree"),
            (Automaton, "Automaton"),
            (Projection, "Its derivation"),
            (Path, "Its path"),
            (LostPairs, "What the original loses"),
            (EpsilonRemoval, "Removing the ε-arcs first"),
            (Grammar, "Intersection grammar"),
        ],
        View::TreeAdjoining => &[
            (Derived, "Derived tree"),
            (Control, "Controller"),
            (Walkthrough, "Rewriting"),
            (Elementary, "Elementary trees"),
            (Anchored, "Trees of a word"),
            (Machine, "Automaton"),
            (Run, "Run"),
            (Pops, "Pop computations"),
            (Deduction, "Deduction"),
            (Equivalents, "Equivalent models"),
            (Training, "Training"),
        ],
    }
}

/// The names of the panels to show, or `None` for the whole page. An embedded exercise on a grammar needs no panel.
pub fn shown(request: &Request) -> Option<Vec<String>> {
    Some(match &request.frame.embed {
        _ if request.is_automaton_task() => vec!["automaton".into()],
        Some(names) if names.is_empty() && request.view == View::Automaton => {
            let names: &[&str] =
                if request.construction.is_some() { &["before", "after"] } else { &["automaton"] };
            names.iter().map(|&name| name.into()).collect()
        }
        Some(names) if names.is_empty() && request.reference.is_none() => {
            let main = match (request.view, request.tables.method) {
                (View::Tables, Method::Earley) => PanelId::Earley,
                (View::Tables, Method::Strategies) => PanelId::Strategies,
                (view, _) => panels(view)[0].0,
            };
            vec![main.name().into()]
        }
        names => names.clone()?,
    })
}
