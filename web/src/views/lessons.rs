//! The list of lessons, or one of them. A lesson's figures are this same page, embedded.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, MouseEvent};

use crate::components::tab_id;
use crate::linking::closest;
use crate::reader::Lesson;
use crate::saved;
use crate::state::State;

const ADDRESS: &str = "#view=lessons&lesson=";

fn list(lessons: &[Lesson]) -> impl IntoView + use<> {
    let card = |Lesson { slug, title, summary, exercises, .. }: &Lesson| {
        let (solved, all) = (exercises.iter().filter(|own| saved::is_solved(own)).count(), exercises.len());
        let mark = (solved > 0).then(|| view! { <em class="solved" class:yes=solved == all>{format!("{solved} of {all} solved")}</em> });
        view! { <li><a href=format!("{ADDRESS}{slug}")><b>{title.clone()} " " {mark}</b> " " <span>{summary.clone()}</span></a></li> }
    };
    view! {
        <div class="syllabus">
            <h2>"Lessons"</h2>
            <p>"From a first weighted grammar to languages beyond context-free. You can edit every figure, and the exercises check themselves."</p>
            <ol>{lessons.iter().map(card).collect_view()}</ol>
        </div>
    }
}

fn page(lessons: &[Lesson], at: usize) -> impl IntoView + use<> {
    let turn = |word: &'static str, at: Option<usize>| {
        let Lesson { slug, title, .. } = lessons.get(at?)?;
        Some(
            view! { <a class=word.to_lowercase() href=format!("{ADDRESS}{slug}")><span>{word}</span> " " <b>{title.clone()}</b></a> },
        )
    };
    view! {
        <p class="crumb"><a href=ADDRESS>"Lessons"</a> {format!(" · {} of {}", at + 1, lessons.len())}</p>
        <article inner_html=lessons[at].html.clone() />
        <nav class="turns" aria-label="Other lessons">{turn("Previous", at.checked_sub(1))}{turn("Next", Some(at + 1))}</nav>
    }
}

#[component]
pub fn LessonsView() -> impl IntoView {
    let state = State::get();
    let (reader, slug) = (state.reader, state.part(|request| request.frame.lesson.clone()));
    reader.load();
    let content = move || {
        reader.texts.with(|texts| {
            let (lessons, slug) = (&texts.as_ref()?.lessons, slug.get()?);
            Some(match lessons.iter().position(|lesson| lesson.slug == slug) {
                Some(at) => page(lessons, at).into_any(),
                None => list(lessons).into_any(),
            })
        })
    };
    // The page follows links to lessons itself, since the browser would replace the work behind the lesson.
    let follow = move |event: MouseEvent| {
        let address = closest(&event, "a")
            .filter(|_| !(event.ctrl_key() || event.meta_key()))?
            .get_attribute("href")?;
        let slug = address.strip_prefix(ADDRESS)?;
        event.prevent_default();
        state.open_lesson(slug);
        document().get_element_by_id("lessons")?.unchecked_into::<HtmlElement>().focus().ok()
    };
    view! {
        <div class="lessons" id="lessons" role="tabpanel" tabindex="-1" aria-labelledby=tab_id(None) on:click=move |event| _ = follow(event)>
            {move || reader.notice()}
            {content}
        </div>
    }
}
