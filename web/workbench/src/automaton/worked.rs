//! A construction with its working, and how that is shown: the automata before and after, and a table to step through.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use maud::html;
use stringsum::Automaton;
use stringsum::internals::figure::automaton::Layout;
use stringsum::internals::figure::{Key, hue};

use crate::card::{self, CardContent, prose};
use crate::drawing::drawing;
use crate::models::counted;
use crate::session::Job;
use crate::sketch::{is_drawable, too_large};
use crate::{Card, Drawing, Links, Notice, Outcome, Pane, Reply, Walk};

/// The number of the result's figure. The operands are 0 and 1.
pub(super) const RESULT: usize = 2;
/// With more words than this, a transition table has one column for all arcs.
const MOST_COLUMNS: usize = 10;

/// A state, by the number of its figure and its own.
pub(super) type Origin = (usize, usize);

/// A row of the table, and what the figures show when the user steps to it.
#[derive(Default)]
pub(super) struct Step {
    pub cells: Vec<String>,
    pub caption: String,
    /// The states that the step is about.
    pub current: Vec<Origin>,
    /// Whether each state and each arc of the result is made by now. `None` stands for all.
    pub made: Option<[Vec<bool>; 2]>,
    /// A group for each state of the first operand, to colour it by.
    pub groups: Vec<Option<usize>>,
    /// An automaton to draw in place of the result.
    pub picture: Option<Automaton>,
}

#[derive(Default)]
pub(super) struct Worked {
    pub operands: Vec<Automaton>,
    pub result: Automaton,
    /// For each state of the result, the states that it stands for.
    pub origins: Vec<Vec<Origin>>,
    /// The idea of the construction, in a sentence or two.
    pub about: String,
    /// A remark on the first operand.
    pub remark: &'static str,
    /// The result, if it is a regular expression.
    pub expression: Option<String>,
    pub columns: Vec<String>,
    pub steps: Vec<Step>,
    pub layouts: [OnceCell<Layout>; 3],
}

impl Worked {
    pub fn name(&self, (figure, state): Origin) -> &str {
        &self.operands.get(figure).unwrap_or(&self.result).state_names()[state]
    }

    /// Adds the result's transition table, with a step for each state. `column` is the heading of a column on where
    /// each state comes from, and `explain` gives a state's cell in it, and its caption.
    pub fn tabulated(mut self, column: &str, explain: impl Fn(&Self, usize) -> [String; 2]) -> Self {
        if !is_drawable(&self.result) {
            return self;
        }
        let (arcs, names) = (self.result.arc_table(), self.result.state_names());
        let mut words: IndexSet<String> = arcs.iter().map(|arc| arc.label_text()).collect();
        words.sort_unstable();
        let is_wide = words.len() > MOST_COLUMNS;
        let weighted = |text: &str, weight: Option<String>| {
            weight.map_or(text.into(), |weight| format!("{text} / {weight}"))
        };
        let mut made = [vec![false; names.len()], vec![false; arcs.len()]];
        let mut steps = Vec::new();
        for (state, name) in names.iter().enumerate() {
            let own = || arcs.iter().enumerate().filter(|(_, arc)| arc.from as usize == state);
            made[0][state] = true;
            own().for_each(|(id, arc)| (made[0][arc.to as usize], made[1][id]) = (true, true));
            let targets = |word: Option<&String>| {
                let reading =
                    own().map(|(_, arc)| arc).filter(|arc| word.is_none_or(|word| *word == arc.label_text()));
                let texts = reading.map(|arc| {
                    let to = weighted(
                        &names[arc.to as usize],
                        arc.weight.as_ref().map(|weight| weight.number.brief()),
                    );
                    if word.is_some() { to } else { format!("{} → {to}", arc.label_text()) }
                });
                Some(texts.collect::<Vec<_>>().join(", "))
                    .filter(|text| !text.is_empty())
                    .unwrap_or("–".into())
            };
            let ([initial, last], [origin, caption]) =
                (self.result.ends_of(state as u32), explain(&self, state));
            let mut cells = vec![
                initial.map_or(name.to_string(), |weight| weighted(&format!("→ {name}"), weight)),
                origin,
            ];
            cells.extend(if is_wide {
                vec![targets(None)]
            } else {
                words.iter().map(Some).map(targets).collect()
            });
            cells.push(last.map_or("–".into(), |weight| weight.unwrap_or("✓".into())));
            let current = self.origins[state].iter().copied().chain([(RESULT, state)]).collect();
            steps.push(Step { cells, caption, current, made: Some(made.clone()), ..Step::default() });
        }
        let words = if is_wide { vec!["Arcs".into()] } else { Vec::from_iter(words) };
        self.columns = [vec!["State".into(), column.into()], words, vec!["Final".into()]].concat();
        Self { steps, ..self }
    }

    fn draw(&self, number: usize, step: Option<&Step>) -> Outcome<Drawing> {
        let none = || Notice::Nothing(String::new());
        let own = if number == RESULT { &self.result } else { self.operands.get(number).ok_or_else(none)? };
        let picture = step.and_then(|step| step.picture.as_ref()).filter(|_| number == RESULT);
        let automaton = picture.unwrap_or(own);
        if !is_drawable(automaton) {
            return Err(too_large());
        }
        let mut figure = match picture {
            Some(picture) => Layout::new(picture).draw(picture, None, None),
            None => self.layouts[number].get_or_init(|| Layout::new(own)).draw(own, None, None),
        };
        let made = step.and_then(|step| step.made.as_ref()).filter(|_| number == RESULT);
        let (arcs, states) = figure.marks.split_at_mut(automaton.arc_table().len());
        for (id, mark) in arcs.iter_mut().enumerate() {
            mark.roles.extend(made.filter(|made| !made[1][id]).map(|_| "later"));
        }
        for (state, mark) in states.iter_mut().enumerate().filter(|_| picture.is_none()) {
            let stands_for = |other: &usize| self.origins[*other].contains(&(number, state));
            let others: Vec<Origin> = match number {
                RESULT => self.origins.get(state).cloned().unwrap_or_default(),
                _ => (0..self.origins.len()).filter(stands_for).map(|other| (RESULT, other)).collect(),
            };
            mark.links = lighting(Links::default().shares(Key::State(number, state)), &others);
            mark.roles.extend(made.filter(|made| !made[0][state]).map(|_| "later"));
            mark.roles.extend(step.filter(|step| step.current.contains(&(number, state))).map(|_| "live"));
            let group = step.filter(|_| number == 0).and_then(|step| *step.groups.get(state)?);
            mark.roles.extend(group.into_iter().flat_map(|group| ["grouped", hue(group)]));
        }
        let size = format!(
            "{}, {}",
            counted(automaton.state_names().len(), "state"),
            counted(automaton.arc_table().len(), "arc")
        );
        Ok(drawing(figure, if number == 0 { format!("{}{size}", self.remark) } else { size }))
    }

    fn table(&self, position: Option<usize>) -> CardContent {
        let rows = html! {
            @for (at, step) in self.steps.iter().enumerate() {
                @let own = step.current.iter().filter(|state| state.0 == RESULT && step.made.is_some());
                @let links = lighting(own.fold(Links::default(), |links, own| links.is(Key::State(own.0, own.1))), &step.current);
                tr.chosen[position == Some(at)].later[position.is_some_and(|position| at > position)] data-is=(links.is) data-lights=(links.lights) {
                    th scope="row" { button.pick data-set={ "step=" (at) } { (step.cells[0]) } }
                    @for cell in &step.cells[1..] { td.wraps[cell.chars().count() > 30] { (cell) } }
                }
            }
        };
        let markup = html! {
            @if let Some(expression) = &self.expression { p.expression { code { (expression) } } }
            @if self.steps.is_empty() { p.foot { (prose("The table is shown only for automata that are small enough to draw.")) } }
            @else { (card::table("The construction’s table", &self.columns, rows)) }
        };
        let offer = self.expression.is_none().then(|| Arc::from(self.result.to_string()));
        CardContent { offer, ..markup.into() }
    }
}

fn lighting(links: Links, states: &[Origin]) -> Links {
    states.iter().fold(links, |links, &(figure, state)| links.lights(Key::State(figure, state)))
}

pub(super) fn show(job: &Job, worked: &Outcome<Rc<Worked>>) {
    let count = worked.as_ref().map_or(0, |worked| worked.steps.len());
    let position = job.request.step.filter(|_| count > 0).map(|step| step.min(count - 1));
    let step = worked.as_ref().ok().zip(position).map(|(worked, at)| &worked.steps[at]);
    for (number, pane) in [Pane::Operand, Pane::SecondOperand, Pane::Constructed].into_iter().enumerate() {
        job.send(Reply::Figure(pane, worked.clone().and_then(|worked| worked.draw(number, step))));
    }
    let text =
        step.map(|step| step.caption.clone()).or(worked.as_ref().ok().map(|worked| worked.about.clone()));
    job.send(Reply::Walk(Walk { position, count, text: text.unwrap_or_default() }));
    job.send(Reply::Card(Card::Working, worked.clone().map(|worked| worked.table(position))));
}
