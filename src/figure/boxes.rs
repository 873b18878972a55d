//! A graph whose nodes are boxes with lines of text, such as the item automaton of an LR parser.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::content::{BoxGraph, Content};
use super::diagram::{Disc, PILL_HEIGHT, STATE_HEIGHT, arrow};
use super::routes::{LOOP_HEIGHT, loop_route};
use super::{Anchor, Figure, Label, Links, Mark, Point, Shape, TextStyle};

const TEXT: f64 = 13.0;
const LEADING: f64 = 18.0;
const PADDING: f64 = 9.0;

pub struct TextBox {
    /// The first line, which names the box.
    pub name: String,
    pub roles: Vec<&'static str>,
    pub links: Links,
    /// The other lines, each with whether it is set faintly, and its links.
    pub lines: Vec<(Label, bool, Links)>,
}

fn plain(label: &Label) -> String {
    label.0.iter().map(|run| &*run.0).collect()
}

/// A smooth curve through the points.
fn through(points: &[Point]) -> Vec<Point> {
    let at = |index: usize| points[index.min(points.len() - 1)];
    let piece = |to: usize| {
        let reach = (at(to) - at(to - 1)).x.hypot((at(to) - at(to - 1)).y) / 3.0;
        let [leaving, arriving] =
            [at(to) - at(to.saturating_sub(2)), at(to + 1) - at(to - 1)].map(|way| way.unit() * reach);
        [at(to - 1) + leaving, at(to) - arriving, at(to)]
    };
    points.first().copied().into_iter().chain((1..points.len()).flat_map(piece)).collect()
}

/// Lays the boxes out from left to right. Each arrow has its two boxes and its label, and a box has at most one loop.
/// The arrows in `undrawn` would clutter the picture, and are only for a tool with a layout of its own.
pub fn draw(boxes: Vec<TextBox>, arrows: &[([usize; 2], Label)], undrawn: &[([usize; 2], Label)]) -> Figure {
    let size = |own: &TextBox| {
        let name = Label::new(&own.name, TextStyle::Plain).width(TEXT);
        let width = own.lines.iter().map(|line| line.0.width(TEXT)).fold(name, f64::max);
        Point::new(width + 2.0 * PADDING, (own.lines.len() + 1) as f64 * LEADING + PADDING)
    };
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: false, compound: false });
    for (at, own) in boxes.iter().enumerate() {
        let Point { x: width, y: height } = size(own);
        graph.set_node(at.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    let pill = |label: &Label| Point::new(label.width(TEXT) + 10.0, PILL_HEIGHT - 4.0);
    for ([from, to], label) in arrows.iter().filter(|([from, to], _)| from != to) {
        let Point { x: width, y: height } = pill(label);
        let edge = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(from.to_string(), to.to_string(), Some(edge), None);
    }
    let has_loops = arrows.iter().any(|([from, to], _)| from == to);
    let nodesep = 14.0 + if has_loops { LOOP_HEIGHT + PILL_HEIGHT - 8.0 } else { 0.0 };
    let options = LayoutOptions {
        rankdir: RankDir::LR,
        nodesep,
        edgesep: 8.0,
        ranksep: 44.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let point = |x: Option<f64>, y: Option<f64>| Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0));
    let centre =
        |at: usize| graph.node(&at.to_string()).map(|node| point(node.x, node.y)).unwrap_or_default();
    let mut marks = Vec::new();
    for ([from, to], label) in arrows {
        let (curve, at) = match graph.edge(&from.to_string(), &to.to_string(), None) {
            Some(edge) => (
                through(&Vec::from_iter(edge.points.iter().map(|own| Point::new(own.x, own.y)))),
                point(edge.x, edge.y),
            ),
            None => {
                let top = centre(*from) - Point::new(0.0, (size(&boxes[*from]).y - STATE_HEIGHT) / 2.0 + 1.5);
                loop_route(Disc { centre: top, width: STATE_HEIGHT }, 0)
            }
        };
        let title = format!("From {} to {} on {}", boxes[*from].name, boxes[*to].name, plain(label));
        let mark = arrow(Mark::new("arc"), curve).titled(title, Links::default());
        marks.push(
            mark.with("box", Shape::Box { centre: at, size: pill(label), radius: 6.0 })
                .with("label", Shape::text(at, label.clone(), TEXT)),
        );
    }
    let texts: Vec<Vec<String>> = boxes
        .iter()
        .map(|own| {
            [own.name.clone()].into_iter().chain(own.lines.iter().map(|line| plain(&line.0))).collect()
        })
        .collect();
    for ((at, own), text) in boxes.into_iter().enumerate().zip(&texts) {
        let (centre, size) = (centre(at), size(&own));
        let line = |index: usize, label| {
            let at =
                centre - size * 0.5 + Point::new(PADDING, (PADDING + LEADING) / 2.0 + index as f64 * LEADING);
            Shape::Text { at, label, size: TEXT, anchor: Anchor::Start }
        };
        let mark = Mark::new("state").role("boxed").titled(text.join("; "), own.links);
        let mut mark = mark
            .with("disc", Shape::Box { centre, size, radius: 8.0 })
            .with("tag", line(0, Label::new(&own.name, TextStyle::Plain)));
        mark.roles.extend(own.roles);
        marks.push(mark);
        for (index, (label, is_faint, links)) in own.lines.into_iter().enumerate() {
            marks.push(Mark {
                links,
                ..Mark::new("item").role_if(is_faint, "faint").with("label", line(index + 1, label))
            });
        }
    }
    let description = texts.iter().map(|text| text.join("; ")).collect::<Vec<_>>().join("\n");
    let arrows = arrows.iter().chain(undrawn).map(|(ends, label)| (*ends, plain(label))).collect();
    Figure { description, marks, content: Content::Boxes(BoxGraph { boxes: texts, arrows }) }
}
