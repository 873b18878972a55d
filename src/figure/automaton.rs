//! An automaton, laid out from left to right by dagre unless the user has placed its states.
//!
//! Loops are drawn here, above their states.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

#[cfg(feature = "workbench")]
use super::Shape;
use super::content::{Content, Machine};
use super::diagram::{self, Disc, PILL_HEIGHT, STATE_HEIGHT};
use super::routes::{LOOP_HEIGHT, fanned_route, loop_route, route};
use super::{Figure, Key, Links, Mark, Point};
use crate::graph::Lists;
use crate::model::{Arc, ArcId, Automaton, Endpoint, Path, State};

/// Past these sizes the layout is slow and the picture unreadable.
pub const MOST_STATES: usize = 120;
pub const MOST_ARCS: usize = 300;

/// The positions of an automaton's states and arcs. They do not depend on the path that is marked.
pub struct Layout {
    discs: Vec<Disc>,
    /// For each arc, its curve and the centre of its label.
    arcs: Vec<(Vec<Point>, Point)>,
}

fn endpoint(ends: &[Endpoint], state: State) -> Option<&Endpoint> {
    ends.iter().find(|end| end.state == state)
}

impl Layout {
    pub fn new(automaton: &Automaton) -> Self {
        if automaton.layout.is_empty() && !automaton.states.is_empty() {
            Self::automatic(automaton)
        } else {
            Self::placed(automaton)
        }
    }

    /// The layout from the user's positions. States without a position go in a row underneath.
    fn placed(automaton: &Automaton) -> Self {
        let mut spare = Point::new(
            0.0,
            automaton.layout.iter().map(|(_, [_, y])| f64::from(*y)).fold(0.0, f64::max) + 100.0,
        );
        let disc = |state: State| {
            let place = automaton
                .layout
                .iter()
                .find(|(placed, _)| *placed == state)
                .map(|(_, [x, y])| Point::new((*x).into(), (*y).into()));
            spare.x += if place.is_none() { 150.0 } else { 0.0 };
            Disc { centre: place.unwrap_or(spare), ..Disc::of(automaton, state) }
        };
        let discs: Vec<Disc> = (0..automaton.states.len() as State).map(disc).collect();
        let ends = |arc: &Arc| [arc.from.min(arc.to), arc.from.max(arc.to)];
        let routes = automaton.arcs.iter().enumerate().map(|(id, arc)| {
            let count = |arcs: &[Arc]| arcs.iter().filter(|other| ends(other) == ends(arc)).count();
            let (index, [from, to]) =
                (count(&automaton.arcs[..id]), [arc.from, arc.to].map(|state| discs[state as usize]));
            let alike = automaton.arcs.iter().zip(0..).filter(|(other, _)| ends(other) == ends(arc));
            let widest = alike.map(|(_, id)| diagram::pill_width(automaton, id)).fold(0.0, f64::max);
            let side = (index as f64 - (count(&automaton.arcs) - 1) as f64 / 2.0)
                * if arc.from < arc.to { 1.0 } else { -1.0 };
            if arc.from == arc.to {
                loop_route(from, index)
            } else {
                fanned_route(from, to, side, widest, &discs)
            }
        });
        Self { arcs: routes.collect(), discs }
    }

    fn automatic(automaton: &Automaton) -> Self {
        let arcs = || automaton.arcs.iter().zip(0..);
        let loops = arcs().filter(|(arc, _)| arc.from == arc.to).map(|(arc, id)| (arc.from, id));
        let loops: Lists<ArcId> = Lists::collect(automaton.states.len(), loops);
        let mut discs: Vec<Disc> =
            (0..automaton.states.len()).map(|q| Disc::of(automaton, q as State)).collect();

        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
        // Cycles are broken by a search in the order of insertion, so initial states go first.
        let mut states: Vec<State> = (0..discs.len() as State).collect();
        states.sort_by_key(|&state| endpoint(&automaton.initials, state).is_none());
        for state in states {
            let entry = endpoint(&automaton.initials, state).map_or(0.0, diagram::entry_length);
            let exit = endpoint(&automaton.finals, state).map_or(0.0, diagram::exit_length);
            let pills = loops.of(state).iter().map(|&id| diagram::pill_width(automaton, id));
            let stack = pills.len() as f64 * PILL_HEIGHT + if pills.len() > 0 { LOOP_HEIGHT } else { 0.0 };
            let width = pills.fold(discs[state as usize].width + entry.max(exit) * 2.0, f64::max);
            let node = NodeLabel { width, height: STATE_HEIGHT + 2.0 * stack, ..NodeLabel::default() };
            graph.set_node(state.to_string(), Some(node));
        }
        for (arc, id) in arcs().filter(|(arc, _)| arc.from != arc.to) {
            let (width, height) = (diagram::pill_width(automaton, id), PILL_HEIGHT);
            let edge = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
            graph.set_edge(arc.from.to_string(), arc.to.to_string(), Some(edge), Some(&id.to_string()));
        }
        let options = LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 22.0,
            edgesep: 16.0,
            ranksep: 48.0,
            ..LayoutOptions::default()
        };
        dagre::layout(&mut graph, Some(options));

        let point = |x: Option<f64>, y: Option<f64>| Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0));
        for (state, disc) in discs.iter_mut().enumerate() {
            disc.centre = graph.node(&state.to_string()).map_or(disc.centre, |node| point(node.x, node.y));
        }
        let routes = arcs().map(|(arc, id)| {
            let (from, to) = (discs[arc.from as usize], discs[arc.to as usize]);
            match graph.edge(&arc.from.to_string(), &arc.to.to_string(), Some(&id.to_string())) {
                Some(edge) => {
                    let inner = edge.points.iter().skip(1).take(edge.points.len().saturating_sub(2));
                    let inner: Vec<Point> = inner.map(|p| Point::new(p.x, p.y)).collect();
                    let label = point(edge.x, edge.y);
                    (route(from, &inner, to, label, diagram::pill_width(automaton, id)), label)
                }
                None => {
                    loop_route(from, loops.of(arc.from).iter().position(|&other| other == id).unwrap_or(0))
                }
            }
        });
        Self { arcs: routes.collect(), discs }
    }

    /// Draws the automaton that was laid out. The states and arcs of `path` are marked, and the arc at position
    /// `current` of the path is marked as the current one.
    pub fn draw(&self, automaton: &Automaton, path: Option<&Path>, current: Option<usize>) -> Figure {
        let steps = path.iter().flat_map(|path| path.arcs.iter().copied().zip(0..));
        let positions: Lists<usize> = Lists::collect(automaton.arcs.len(), steps);
        let centres = self.discs.iter().map(|disc| disc.centre).collect();
        let machine = Machine { centres, routes: self.arcs.clone(), ..unplaced(automaton, path) };
        let arcs = self.arcs.iter().zip(0..).map(|((curve, label), id)| {
            let links =
                positions.of(id).iter().fold(Links::default(), |links, &at| links.shares(Key::arc(at)));
            let edit = automaton.arc(id).place.map(|place| format!("arc {}", place.line)).unwrap_or_default();
            diagram::arc(automaton, id, curve.clone(), *label, Links { edit, ..links })
                .role_if(!positions.of(id).is_empty(), "taken")
                .role_if(current.is_some_and(|at| positions.of(id).contains(&at)), "current")
        });
        let states = self.discs.iter().zip(0..).map(|(&disc, state)| {
            let (initial, last) = (endpoint(&automaton.initials, state), endpoint(&automaton.finals, state));
            let edit = format!(
                "state {:.0} {:.0} {}",
                disc.centre.x, disc.centre.y, automaton.states[state as usize]
            );
            let mark = diagram::state(automaton, state, disc, initial, last)
                .role_if(machine.visited[state as usize], "taken");
            Mark { links: Links { edit, ..Links::default() }, ..mark }
        });
        let marks = arcs.chain(states).collect();
        Figure { description: automaton.to_string(), marks, content: Content::Machine(machine.into()) }
    }
}

fn unplaced(automaton: &Automaton, path: Option<&Path>) -> Machine {
    let (mut visited, mut taken) = (vec![false; automaton.states.len()], vec![false; automaton.arcs.len()]);
    if let Some(path) = path {
        visited[automaton.initials[path.initial as usize].state as usize] = true;
        for &id in &path.arcs {
            (taken[id as usize], visited[automaton.arc(id).to as usize]) = (true, true);
        }
    }
    Machine { automaton: automaton.clone(), centres: Vec::new(), routes: Vec::new(), visited, taken }
}

/// Draws an automaton of any size. One that is too large to lay out gets no marks, but can still be written as DOT.
pub(crate) fn draw_any(automaton: &Automaton, path: Option<&Path>) -> Figure {
    if automaton.states.len() <= MOST_STATES && automaton.arcs.len() <= MOST_ARCS {
        return Layout::new(automaton).draw(automaton, path, None);
    }
    Figure {
        content: Content::Machine(unplaced(automaton, path).into()),
        ..Figure::new(String::new(), Vec::new())
    }
}

/// Makes a figure ready to be drawn on: each state gets a handle to pull arcs from, and the frame stops
/// following the states, so that nothing jumps when one is added. The frame reaches at least to the point `least`.
#[cfg(feature = "workbench")]
pub fn as_canvas(mut figure: Figure, least: Point) -> Figure {
    for mark in figure.marks.iter_mut().filter(|mark| mark.roles.contains(&"state")) {
        if let Some(&(_, Shape::Box { centre, size, .. })) = mark.shapes.first() {
            let centre = centre + Point::new(size.x / 2.0 - 1.0, size.y / 2.0 - 1.0);
            mark.shapes.push(("handle", Shape::Box { centre, size: Point::new(18.0, 18.0), radius: 9.0 }));
            let arrow = [(-4.0, 0.0), (4.0, 0.0), (1.0, -3.0), (4.0, 0.0), (1.0, 3.0)]
                .map(|(x, y)| centre + Point::new(x, y));
            mark.shapes.push(("handle-sign", Shape::Line(arrow.into())));
        }
    }
    let (corner, size) = figure.frame();
    let low = Point::new(corner.x.min(-40.0), corner.y.min(-50.0));
    let high = Point::new((corner.x + size.x).max(least.x), (corner.y + size.y).max(least.y));
    figure.marks.insert(
        0,
        Mark::new("canvas")
            .with("sheet", Shape::Box { centre: (low + high) * 0.5, size: high - low, radius: 8.0 }),
    );
    figure
}
