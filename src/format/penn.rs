//! The relative-frequency PCFG of a treebank in the Penn Treebank's brackets.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::Draft;
use super::line::{fields, has_arrow, is_whole, trimmed};
use super::reading::Read;
use super::scanner::{Scanner, too_deep};
use super::text::is_space;
use super::unread;
use crate::budget::{Budget, grouped};
use crate::error::{Diagnostic, Place, Result, cite};
use crate::model::{Symbol, Written};
use crate::semiring::Number;

const DEEPEST: usize = 100_000;
/// The label of an outer bracket that has none, and the start symbol over trees whose roots differ.
pub(crate) const ROOT: &str = "ROOT";
/// The labels that tools give to the bracket round a whole tree.
pub(crate) const WRAPPERS: [&str; 4] = [ROOT, "TOP", "VROOT", "S1"];
const SHAPE: &str =
    "write a tree as `(S (NP (PRP we)) (VP (VBD left)))`, with `-LRB-` and `-RRB-` for brackets in the text";

/// Whether a line between trees is a comment. The Penn Treebank's own files start with a box of `*x*`.
pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("*x*")
}

/// Skips what stands between trees: comments, and markup such as the Chinese Treebank's `<S ID=1>`.
fn skip_margin(scanner: &mut Scanner) {
    loop {
        scanner.skip_space();
        let rest = scanner.rest;
        let block = [("/*", "*/"), ("/~*", "*~/"), ("<!--", "-->")]
            .into_iter()
            .find(|block| rest.starts_with(block.0));
        let length = match block {
            Some((_, closing)) => rest.find(closing).map(|at| at + closing.len()),
            None if is_comment(rest)
                || rest.starts_with([';', '%']) && !is_directive(rest)
                || rest.starts_with("//") =>
            {
                Some(rest.find(['\n', '\r']).unwrap_or(rest.len()))
            }
            None => markup_length(rest).or_else(|| sentence_number_length(rest)),
        };
        let Some(length) = length else { return };
        scanner.take(length);
    }
}

fn is_directive(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// The length of a tag, with any text up to the next tag on its line, as in `<DATE>1997</DATE>`.
fn markup_length(text: &str) -> Option<usize> {
    let stop = |from: usize, signs: &[char]| text[from..].find(signs).map(|at| from + at);
    let end =
        text.starts_with('<').then(|| stop(0, &['>', '\n']))?.filter(|&at| text[at..].starts_with('>'))? + 1;
    if text[end..].trim_start_matches(is_space).starts_with('(') {
        return Some(end);
    }
    let next = stop(end, &['<', '\n']).unwrap_or(text.len());
    (trimmed(&text[end..next]).is_empty() || text[next..].starts_with("</")).then_some(next)
}

/// The length of a sentence's number, ID or score, if one stands in front of a tree, as in `12 (S (NP …`.
fn sentence_number_length(text: &str) -> Option<usize> {
    let number = &text[..text.find(|c| is_space(c) || c == '(')?];
    let tree = text[number.len()..].trim_start_matches(is_space).strip_prefix('(')?;
    let after_label = tree.trim_start_matches(|c| !is_space(c) && c != '(' && c != ')');
    let is_nested = after_label.trim_start_matches(is_space).starts_with('(');
    let is_number =
        number.contains(|c: char| c.is_ascii_digit()) && !has_arrow(number) && !number.contains(['=', ')']);
    (is_nested && is_number && text[number.len()..].starts_with(is_space)).then_some(number.len())
}

/// Whether a text starts with a tree, and not with a numbered rule, a comment of EBNF, or a rule or an arc
/// from a state such as `(p,q)`.
pub(super) fn fits(start: &str) -> bool {
    let mut scanner = Scanner::new(start);
    skip_margin(&mut scanner);
    let first = scanner.until(|c, _| c == '\n' || c == '\r');
    let mut fields = fields(first);
    let (head, next) = (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
    let Some(inside) = head.strip_prefix('(') else { return false };
    let is_numbering = inside.find(['(', ')']).is_some_and(|at| at > 0 && inside[at..].starts_with(')'));
    let is_remark =
        inside.starts_with('*') && start.contains("*)") && (has_arrow(start) || start.contains('='));
    let is_rule = has_arrow(head) || has_arrow(first) && next.starts_with(['-', '–', '—', '→', ':']);
    !(is_numbering || is_remark || is_rule)
}

/// The length of what a parser prints when it fails, such as `(())` or `(ROOT ())`, if that comes next.
fn failure_length(text: &str) -> Option<usize> {
    let after = |text, sign| str::trim_start_matches(text, is_space).strip_prefix(sign);
    let inside = after(text, '(')?;
    let unwrapped = WRAPPERS.iter().find_map(|label| inside.strip_prefix(label)).unwrap_or(inside);
    let rest = after(unwrapped, ')').or_else(|| {
        let unlabelled = inside.trim_start_matches(is_space).trim_start_matches(char::is_alphanumeric);
        after(after(after(unlabelled, '(')?, ')')?, ')')
    })?;
    Some(text.len() - rest.len())
}

/// Whether a leaf is one of the Penn treebanks' names for what is not spoken, such as `*pro*` or `*T*-1`.
fn is_trace(word: &str) -> bool {
    const KINDS: [&str; 15] =
        ["T", "ICH", "pro", "PRO", "con", "exp", "EXP", "arb", "U", "RNR", "PPA", "OP", "NOT", "CL", "?"];
    let Some(rest) = word.strip_prefix('*') else { return false };
    let indexed = rest.rsplit_once('-').filter(|(_, index)| is_whole(index)).map(|(kind, _)| kind);
    indexed == Some("") || indexed.unwrap_or(rest).strip_suffix('*').is_some_and(|kind| KINDS.contains(&kind))
}

/// Whether a leaf under `label` is a trace, in a treebank without `-NONE-`. `*` and `0` could be words, so
/// they need a label that no word has, or a treebank that `is_historical`, as its IDs or other traces show.
fn is_bare_trace(label: &str, word: &str, is_only_child: bool, is_historical: bool) -> bool {
    match word {
        "*" => {
            let may_be_empty = label.starts_with(['N', 'V', 'B', 'M', 'H', 'D', 'T', 'A']) && label != "NFP";
            is_only_child && (category(label) == "NP" || is_historical && may_be_empty)
        }
        "0" => {
            let may_be_empty = label == "C" || label.starts_with('W');
            category(label) == "SBAR"
                || is_only_child && (label.starts_with("WH") || is_historical && may_be_empty)
        }
        _ => is_trace(word),
    }
}

/// The length of the text through the bracket that closes one opened just before it.
fn length_to_close(text: &str) -> Option<usize> {
    let mut depth = 1;
    let closing = text.find(|c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        depth == 0
    });
    closing.map(|at| at + 1)
}

/// Whether what follows the label `ID` is a sentence's ID, such as `LAKE,1.1`, and the last child of its node.
fn is_last_id(text: &str) -> bool {
    let Some((id, after)) = text.split_once(')') else { return false };
    let has_parts = id.contains([',', ';', '.']) || trimmed(id).starts_with(|c: char| c.is_ascii_digit());
    has_parts
        && id.contains(|c: char| c.is_ascii_digit())
        && after.trim_start_matches(is_space).starts_with(')')
}

/// Refuses disco-dop's trees, whose leaves are positions, as in `(V 0=wake)`. The first tree decides.
fn check_continuous(mut scanner: Scanner) -> Result<(), Diagnostic> {
    skip_margin(&mut scanner);
    let place = scanner.here();
    let Some(length) = scanner.rest.strip_prefix('(').and_then(length_to_close) else { return Ok(()) };
    let (tree, after) = (scanner.take(length + 1), scanner.line());
    let leaves = fields(tree).filter(|field| !field.starts_with('(')).map(|leaf| leaf.trim_end_matches(')'));
    // In the older form the leaves are bare positions, and the words follow the tree after a tab.
    let has_sentence =
        after.strip_prefix('\t').is_some_and(|words| !words.is_empty() && !words.starts_with('('));
    let mut positions = leaves
        .filter(|leaf| !leaf.is_empty())
        .map(|leaf| leaf.split_once('=').map(|parts| parts.0).or(has_sentence.then_some(leaf)));
    if (positions.clone().nth(1).is_some() || positions.clone().eq([Some("0")]))
        && positions.all(|position| position.is_some_and(is_whole))
    {
        return Err(unread::discontinuous("the discbracket format", place));
    }
    Ok(())
}

/// A node whose closing bracket has not been read yet.
struct Open<'a> {
    label: &'a str,
    place: Place,
    children: Vec<Symbol>,
    /// Whether the node has a child in the file. `is_kept` says whether one remains once traces are dropped.
    had_child: bool,
    is_kept: bool,
}

#[derive(Default)]
struct Counts {
    /// How often each rule is used, and where first.
    rules: IndexMap<(Symbol, Vec<Symbol>), (u64, Place), FxBuildHasher>,
    roots: IndexMap<Symbol, (u64, Place), FxBuildHasher>,
    tagged: u64,
    traces: u64,
    bare_traces: u64,
    annotations: u64,
    failures: u64,
}

/// What the reader has just passed.
pub(super) enum Event<'a> {
    /// The closing bracket of a node that is kept, with its label and its children.
    Node(Symbol, &'a [Symbol]),
    /// The end of the tree that starts at this place. It may have had no nodes.
    End(Place),
}

type Listener<'a> = &'a mut dyn FnMut(Event, &Draft) -> Result<()>;

/// Reads a treebank for the sake of its events.
pub(super) fn walk(text: &str, draft: &mut Draft, budget: &Budget, listen: Listener) -> Result<()> {
    count(text, draft, budget, listen).map(drop)
}

pub(super) fn read(text: &str, budget: &Budget) -> Result<Read> {
    let mut draft = Draft::new(budget);
    let Counts { mut rules, roots, tagged, traces, bare_traces, annotations, failures } =
        count(text, &mut draft, budget, &mut |_, _| Ok(()))?;
    let trees: u64 = roots.values().map(|root| root.0).sum();
    let start = match roots.first() {
        None => {
            return Err(Diagnostic::error("there is no tree with a word in it")
                .at(Place::new(1, 0, 1))
                .help(SHAPE)
                .into());
        }
        Some((&only, _)) if roots.len() == 1 => only,
        Some(_) => draft.named(ROOT, false, None)?,
    };
    for (root, (count, place)) in roots.into_iter().filter(|&(root, _)| root != start) {
        rules.entry((start, vec![root])).or_insert((0, place)).0 += count;
    }
    let mut totals: FxHashMap<Symbol, u64> = FxHashMap::default();
    rules.iter().for_each(|((head, _), (count, _))| *totals.entry(*head).or_default() += count);
    let mut rules: Vec<_> = rules.into_iter().collect();
    rules.sort_by_key(|&((head, _), (count, _))| (head != start, head, std::cmp::Reverse(count)));
    for ((head, body), (count, place)) in rules {
        let weight = Number::parse(&format!("{count}/{}", totals[&head])).ok().map(Written::from);
        draft.rule(head, body, weight, Some(place))?;
    }
    for (count, what) in [
        (tagged, "labels lose their function tags and indices, as `NP-SBJ-1` becomes `NP`"),
        (traces, "`-NONE-` leaves are left out, with the nodes that hold nothing else"),
        (
            bare_traces,
            "traces such as `*pro*` and `*T*-1` are left out, with the nodes that hold nothing else",
        ),
        (annotations, "`ID`, `CODE` and `METADATA` nodes are left out"),
        (failures, "empty trees such as `(())`, which a parser prints when it fails, are left out"),
    ] {
        if count > 0 {
            draft.report.add(Diagnostic::note(format!("{what} ({} in all)", grouped(count))));
        }
    }
    let trees = if trees == 1 { "one tree".into() } else { format!("{} trees", grouped(trees)) };
    Ok(Read::new(
        draft.finish(Some(start))?,
        format!("a treebank of {trees}, with each rule weighed by its relative frequency"),
    ))
}

fn count(text: &str, draft: &mut Draft, budget: &Budget, listen: Listener) -> Result<Counts> {
    unread::check(text)?;
    check_continuous(Scanner::new(text))?;
    let (mut scanner, mut open, mut counts) = (Scanner::new(text), Vec::<Open>::new(), Counts::default());
    let refuse = |cause: &str, place| Err(Diagnostic::error(cause).at(place).help(SHAPE).into());
    let ends_word = |c, _: &str| is_space(c) || c == '(' || c == ')';
    let has_bare_traces = !text.contains("-NONE-");
    let has_ids = text.split("(ID ").skip(1).any(is_last_id);
    let is_historical = has_ids || text.contains('*') && text.split(|c| ends_word(c, "")).any(is_trace);
    loop {
        if open.is_empty() {
            skip_margin(&mut scanner)
        } else {
            scanner.skip_space()
        }
        let place = scanner.here();
        if scanner.rest.is_empty() {
            return open.first().map_or(Ok(counts), |root| refuse("this bracket is not closed", root.place));
        } else if let Some(length) = open.is_empty().then(|| failure_length(scanner.rest)).flatten() {
            scanner.take(length);
            counts.failures += 1;
            listen(Event::End(place), draft)?;
        } else if scanner.eat(&["("]).is_some() {
            scanner.skip_space();
            let label = scanner.until(ends_word);
            let is_outermost =
                matches!(&open[..], [root] if root.label.is_empty() || WRAPPERS.contains(&root.label));
            let is_annotation = match label {
                "ID" if is_outermost => {
                    let after = scanner.rest.split_once(')').map_or("", |parts| parts.1);
                    open[0].had_child || after.trim_start_matches(is_space).starts_with('(')
                }
                "ID" => matches!(&open[..], [root] if root.had_child) && is_last_id(scanner.rest),
                "METADATA" => is_outermost,
                "CODE" => {
                    !open.is_empty()
                        && (is_outermost && has_ids
                            || scanner.rest.starts_with(" <")
                            || scanner.rest.starts_with(" {"))
                }
                _ => false,
            };
            if let Some(parent) = open.last_mut().filter(|_| is_annotation) {
                let Some(length) = length_to_close(scanner.rest) else {
                    return refuse("this bracket is not closed", place);
                };
                scanner.take(length);
                (parent.had_child, counts.annotations) = (true, counts.annotations + 1);
                continue;
            } else if open.len() == DEEPEST {
                return Err(too_deep("brackets", DEEPEST + 1, DEEPEST, place).into());
            } else if label.is_empty() && !open.is_empty() {
                return refuse("this bracket has no label, so the tree before it may not be closed", place);
            }
            open.push(Open {
                label,
                place: scanner.since(place),
                children: Vec::new(),
                had_child: false,
                is_kept: false,
            });
        } else if scanner.eat(&[")"]).is_some() {
            let Some(node) = open.pop() else { return refuse("this bracket closes nothing", place) };
            if !node.had_child {
                return refuse("this node has no children", node.place);
            }
            open.last_mut().into_iter().for_each(|parent| parent.had_child = true);
            if node.is_kept {
                let label = category(node.label);
                counts.tagged += u64::from(label.len() < node.label.len());
                let head = draft.named(label, false, Some(node.place))?;
                listen(Event::Node(head, &node.children), draft)?;
                let known = counts.rules.len();
                counts.rules.entry((head, node.children)).or_insert((0, node.place)).0 += 1;
                budget.hold(100 * (counts.rules.len() - known) as u64)?;
                match open.last_mut() {
                    Some(parent) => {
                        parent.children.push(head);
                        parent.is_kept = true;
                    }
                    None => counts.roots.entry(head).or_insert((0, node.place)).0 += 1,
                }
            }
            if open.is_empty() {
                listen(Event::End(node.place), draft)?;
            }
        } else if let Some(parent) = open.last_mut() {
            let word = scanner.until(ends_word);
            let is_alone = !std::mem::replace(&mut parent.had_child, true)
                && scanner.rest.trim_start_matches(is_space).starts_with(')');
            if parent.label == "-NONE-" {
                counts.traces += 1;
            } else if has_bare_traces && is_bare_trace(parent.label, word, is_alone, is_historical) {
                counts.bare_traces += 1;
            } else {
                // `(A ε)` is how an empty rule is printed.
                parent.children.extend((word != "ε").then(|| draft.named(word, true, None)).transpose()?);
                parent.is_kept = true;
            }
        } else {
            let word = scanner.until(ends_word);
            return refuse(&format!("{} stands outside every tree", cite(word)), scanner.since(place));
        }
    }
}

/// A label without its function tags and indices. `-LRB-` has none.
fn category(label: &str) -> &str {
    match label.find(['-', '=']) {
        _ if label.is_empty() => ROOT,
        Some(end @ 1..) => &label[..end],
        _ => label,
    }
}
