//! The examples. Their texts are the files in `gallery/`.

use stringsum::TableMethod;
use stringsum_workbench::{Method, Request, TableChoice, View};

pub struct Example {
    pub view: View,
    pub name: &'static str,
    pub about: &'static str,
    grammar: &'static str,
    automaton: &'static str,
    string: &'static str,
    /// The table to open, in the Tables view.
    method: TableMethod,
}

macro_rules! example {
    ($name:literal, $about:literal, $automaton:literal, $string:literal) => {
        Example {
            view: View::Automaton,
            name: $name,
            about: $about,
            grammar: "",
            automaton: include_str!(concat!("../../gallery/", $automaton)),
            string: $string,
            method: TableMethod::Ll1,
        }
    };
    ($view:ident, $name:literal, $about:literal, $grammar:literal $(& $automaton:literal)?, $string:literal) => {
        Example {
            view: View::$view,
            name: $name,
            about: $about,
            grammar: include_str!(concat!("../../gallery/", $grammar)),
            automaton: concat!("" $(, include_str!(concat!("../../gallery/", $automaton)))?),
            string: $string,
            method: TableMethod::Ll1,
        }
    };
}

/// All examples. Each view opens on its first example.
pub const EXAMPLES: &[Example] = &[
    example!(
        Chart,
        "The telescope",
        "Two readings, whose weights add up in one cell",
        "attachment.cfg",
        "we saw the owl with a telescope"
    ),
    example!(
        Chart,
        "Bracketings",
        "The count soars with each operator that you add",
        "arithmetic.cfg",
        "1 + 2 * 3 + 4"
    ),
    example!(
        Chart,
        "On the brink",
        "Raise either weight, and the allsum is infinite",
        "critical.cfg",
        "a a a a a a"
    ),
    example!(
        Chart,
        "Balanced letters",
        "The ε-rule gives the chart a row of empty spans",
        "balanced.cfg",
        "aabbab"
    ),
    example!(
        Chart,
        "Palindromes",
        "The stack grows to the middle, then shrinks",
        "palindromes.pda",
        "a b b b b a"
    ),
    example!(
        Chart,
        "The dangling else",
        "The else can belong to either if",
        "dangling-else.cfg",
        "if p then if q then go else stop"
    ),
    example!(Chart, "Dyck words", "Matched brackets, and just one derivation", "dyck.cfg", "( [ ] ( ) ) [ ]"),
    example!(
        Chart,
        "An RNA hairpin",
        "Each derivation is a fold; the best has the longest stem",
        "hairpin.cfg",
        "g g c a a a g c c"
    ),
    example!(
        Chart,
        "A garden path",
        "Surprisal peaks at “flew”, where the likely reading fails",
        "garden-path.cfg",
        "the owl watched from the barn flew away"
    ),
    example!(
        LeftCorner,
        "Possessives",
        "The lowest NP is hoisted out of a cycle of two symbols",
        "possessives.cfg",
        "Ada 's cat 's bell rang"
    ),
    example!(
        LeftCorner,
        "Precedence",
        "E and T each have a spine, and each turns right",
        "precedence.cfg",
        "x + y * z"
    ),
    example!(
        LeftCorner,
        "A long list",
        "The parser’s stack is deep before, and shallow after",
        "list.cfg",
        "tea , jam , figs , tea , jam"
    ),
    example!(
        LeftCorner,
        "Taking turns",
        "A spine can end in either symbol, so both are corners",
        "turns.cfg",
        "b x y x"
    ),
    example!(
        LeftCorner,
        "Two spines",
        "Each reading has its own spine, and keeps its weight",
        "attachment.cfg",
        "we saw the owl with a telescope"
    ),
    Example {
        method: TableMethod::Ll1,
        ..example!(
            Tables,
            "Expressions",
            "Not LL(1) as written, and LL(1) once it is turned round",
            "expressions.cfg",
            "n + n * n"
        )
    },
    Example {
        method: TableMethod::Lalr1,
        ..example!(
            Tables,
            "Whose else?",
            "A conflict that is a real ambiguity",
            "if-else.cfg",
            "if c if c go else go"
        )
    },
    Example {
        method: TableMethod::Lalr1,
        ..example!(
            Tables,
            "Operators",
            "Precedence resolves every conflict, as in yacc",
            "operators.cfg",
            "n + n * n"
        )
    },
    Example {
        method: TableMethod::Lr0,
        ..example!(
            Tables,
            "Nested lists",
            "LR(0): it needs no lookahead at all",
            "lists.cfg",
            "( x , ( x ) )"
        )
    },
    Example {
        method: TableMethod::Slr1,
        ..example!(Tables, "Pointers", "LALR(1), but not SLR(1)", "pointers.cfg", "* x = x")
    },
    Example {
        method: TableMethod::Lalr1,
        ..example!(Tables, "Crossed lookaheads", "LR(1), but not LALR(1)", "crossed.cfg", "a c b")
    },
    Example {
        method: TableMethod::Slr1,
        ..example!(Tables, "Two empties", "LL(1), but not SLR(1)", "two-empties.cfg", "b a")
    },
    example!("Ends in 01", "A guess keeps two states live at once", "ends-in-01.fsa", "00101"),
    example!("Three blocks", "Its ε-arcs make every state live at the start", "blocks.fsa", "aabcc"),
    example!("Odd ones", "Minimize finds that two states are enough", "odd-ones.fsa", "10110"),
    example!("Fares", "Determinize keeps the cheaper way, and what is owed", "fares.fsa", "bus tram walk"),
    example!("Matched letters", "A stack counts what no finite automaton can", "matched.pda", "aaabbb"),
    example!(
        Intersect,
        "Ice cream",
        "Each pause hangs on the next word, or on the end",
        "dessert.cfg" & "dessert.fsa",
        "we like ice cream"
    ),
    example!(
        Intersect,
        "Endless pauses",
        "An ε-loop gives endless paths, and a finite sum",
        "nested.cfg" & "pauses.fsa",
        ""
    ),
    example!(
        Intersect,
        "Into French",
        "The grammar reads English, and the result derives French",
        "dessert.cfg" & "french.fst",
        "nous aimons la glace"
    ),
    example!(
        Intersect,
        "Owls only",
        "The allsum weighs the sentences that match a pattern",
        "attachment.cfg" & "owls.fsa",
        ""
    ),
    example!(
        Intersect,
        "Misheard",
        "The best path puts back the missing word",
        "attachment.cfg" & "misheard.fsa",
        ""
    ),
    example!(
        Intersect,
        "A nice beach",
        "The grammar overrules the words that sound best",
        "speech.cfg" & "speech.fsa",
        ""
    ),
    example!(
        Intersect,
        "The many cyclists",
        "Every path has an ε-arc, so Original loses them all",
        "cyclists.cfg" & "cyclists.fsa",
        "The many cyclists"
    ),
    example!(
        TreeAdjoining,
        "Four counts",
        "aⁿbⁿcⁿdⁿ: the controller pairs each “out” with an “in”",
        "four-counts.2l",
        "a a b b c c d d"
    ),
    example!(
        TreeAdjoining,
        "Counted on a stack",
        "The same, with the count on the controller’s stack",
        "four-counts-pda-cfg.2l",
        "a a b b c c d d"
    ),
    example!(
        TreeAdjoining,
        "Read from a stack",
        "The same, with each c and d on a spine of its own",
        "four-counts-cfg-pda.2l",
        "a a b b c c d d"
    ),
    example!(
        TreeAdjoining,
        "Two stacks",
        "The same, with a pushdown automaton at both levels",
        "four-counts-pda-pda.2l",
        "a a b b c c d d"
    ),
    example!(
        TreeAdjoining,
        "A stack of stacks",
        "The same, as an EPDA: each c and d waits in its own stack",
        "four-counts.epda",
        "a a b b c c d d"
    ),
    example!(
        TreeAdjoining,
        "Say it twice",
        "A LIG’s stack holds the first half, to write it again",
        "copy.lig",
        "a b b a b b"
    ),
    example!(
        TreeAdjoining,
        "Crossing verbs",
        "In this Dutch TAG, each name shares a tree with its verb",
        "cross-serial.tag",
        "dat Jan Piet Marie zag helpen zwemmen"
    ),
    example!(
        TreeAdjoining,
        "Who, and when",
        "In this TAG, “today” can adjoin to either verb",
        "question.tag",
        "who did Ada say Ben saw today"
    ),
];

impl Example {
    pub fn request(&self) -> Request {
        let (grammar, automaton, string) = (self.grammar.into(), self.automaton.into(), self.string.into());
        let tables = TableChoice { method: Method::Table(self.method), ..TableChoice::default() };
        Request { view: self.view, grammar, automaton, string, tables, ..Request::default() }
    }
}

pub fn first(view: View) -> Request {
    EXAMPLES.iter().find(|example| example.view == view).map(Example::request).unwrap_or_default()
}

/// Whether `request` has the texts of an example, untouched.
pub fn has(request: &Request) -> bool {
    EXAMPLES.iter().any(|example| example.request().has_texts_of(request))
}

/// Whether this is the grammar of an example, untouched.
pub fn has_grammar(text: &str) -> bool {
    EXAMPLES.iter().any(|example| example.grammar == text)
}
