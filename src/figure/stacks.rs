//! A run as its stacks side by side, wrapped in lines like text.

use super::diagram::arrow;
use super::{Content, Figure, Label, Links, Mark, Point, Shape, TextStyle};

const TEXT: f64 = 13.0;
const CELL: f64 = 22.0;
const LINE_WIDTH: f64 = 900.0;
pub const MOST_STEPS: usize = 400;
/// The most cells that are drawn for a stack. A deeper stack shows its top, and how many more symbols there are.
pub const DEEPEST: usize = 12;

/// The step that leads to a stack.
pub struct Arrow {
    pub label: Label,
    /// A role for its mark, such as `epsilon`.
    pub role: Option<&'static str>,
    pub title: String,
    pub links: Links,
}

pub struct Cell {
    pub label: Label,
    /// Whether the last step put it there.
    pub is_pushed: bool,
    /// The role that gives it a colour of its own.
    pub hue: Option<&'static str>,
}

pub struct Stack {
    pub arrow: Option<Arrow>,
    pub state: String,
    /// The top of the stack, from the bottom up.
    pub cells: Vec<Cell>,
    /// How many more cells lie under those.
    pub hidden: usize,
    pub title: String,
    /// Whether the user has stepped to it.
    pub is_current: bool,
}

impl Arrow {
    /// The arrow of a transition that reads this word, or with `None` no word.
    pub fn reading(word: Option<&str>, title: String, links: Links) -> Self {
        let label =
            word.map_or_else(|| Label::new("ε", TextStyle::Empty), |word| Label::new(word, TextStyle::Word));
        Self { label, role: word.is_none().then_some("epsilon"), title, links }
    }
}

/// How many cells are left out at the bottom of a stack of this depth.
pub fn hidden(depth: usize) -> usize {
    if depth > DEEPEST { depth + 1 - DEEPEST } else { 0 }
}

/// `widest` is the most room for a cell's text. `rows` has each step as text: its word, and what it leads to.
pub fn draw(stacks: Vec<Stack>, widest: f64, rows: Vec<[String; 2]>) -> Figure {
    let (mut marks, mut x, mut lines) = (Vec::new(), 0.0, vec![Vec::new()]);
    for mut stack in stacks {
        let more = Label::new(&format!("+{}", stack.hidden), TextStyle::Plain);
        stack
            .cells
            .splice(0..0, (stack.hidden > 0).then_some(Cell { label: more, is_pushed: false, hue: None }));
        stack
            .cells
            .iter_mut()
            .for_each(|cell| cell.label = std::mem::take(&mut cell.label).fitted(widest, TEXT));
        let name = Label::new(&stack.state, TextStyle::Plain).fitted(90.0, TEXT);
        let labels = stack.cells.iter().map(|cell| &cell.label).chain([&name]);
        let width = labels.map(|label| label.width(TEXT) + 14.0).fold(32.0, f64::max);
        let length = stack.arrow.as_ref().map_or(0.0, |by| by.label.width(TEXT + 1.0).max(22.0) + 22.0);
        if x > 0.0 && x + length + width > LINE_WIDTH {
            lines.push(Vec::new());
            x = 0.0;
        }
        let last = lines.len() - 1;
        lines[last].push((stack, name, [x, length, width]));
        x += length + width;
    }
    let mut y = 0.0;
    for line in lines {
        y += line.iter().map(|(stack, ..)| stack.cells.len()).max().unwrap_or(0).max(1) as f64 * CELL + 50.0;
        for (stack, name, [x, length, width]) in line {
            let at = Point::new(x + length, y);
            marks.extend(stack.arrow.map(|by| {
                let [from, to] = [7.0, length - 7.0].map(|along| Point::new(x + along, y - CELL / 2.0));
                let above = (from + to) * 0.5 - Point::new(0.0, 14.0);
                let mark = Mark::new("arc").role_if(by.role.is_some(), by.role.unwrap_or_default());
                arrow(mark, vec![from, from, from, to])
                    .with(
                        "box",
                        Shape::Box { centre: above, size: Point::new(length - 10.0, 20.0), radius: 6.0 },
                    )
                    .titled(by.title, by.links)
                    .with("label", Shape::text(above, by.label, TEXT + 1.0))
            }));
            let whole = Mark::new("stack")
                .role_if(stack.is_current, "taken")
                .titled(stack.title.clone(), Links::default());
            let (mut whole, mut coloured) =
                (whole.with("floor", Shape::Line(vec![at, at + Point::new(width, 0.0)])), Vec::new());
            for (level, Cell { label, is_pushed, hue }) in stack.cells.into_iter().enumerate() {
                let centre = at + Point::new(width / 2.0, -(level as f64 + 0.5) * CELL - 1.0);
                let (cell, text) = (
                    Shape::Box { centre, size: Point::new(width - 2.0, CELL - 2.0), radius: 4.0 },
                    Shape::text(centre, label, TEXT),
                );
                match hue {
                    None => {
                        whole =
                            whole.with(if is_pushed { "pushed" } else { "kept" }, cell).with("label", text)
                    }
                    Some(hue) => {
                        let own = Mark::new("stacked").role_if(true, hue).role_if(is_pushed, "fresh");
                        coloured.push(
                            own.titled(stack.title.clone(), Links::default())
                                .with("cell", cell)
                                .with("label", text),
                        );
                    }
                }
            }
            marks.push(whole.with("state-name", Shape::text(at + Point::new(width / 2.0, 14.0), name, TEXT)));
            marks.append(&mut coloured);
        }
    }
    let step = |[word, after]: &[String; 2]| {
        if word.is_empty() { format!("({after})") } else { format!("-{word}-> ({after})") }
    };
    Figure {
        description: rows.iter().map(step).collect::<Vec<_>>().join(" "),
        marks,
        content: Content::Steps(rows),
    }
}
