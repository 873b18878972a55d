//! The offer to replace a treebank's own grammar with one that is made for unseen text.

use std::sync::Arc;

use leptos::prelude::*;
use stringsum_workbench::{FileTask, Request, Source, View};

use crate::state::State;

/// The treebank that the grammar's editor holds, as it is or as the grammar that opening it made.
fn source(state: State) -> Option<Arc<str>> {
    let request = state.request.read();
    let reading = state.results.readings[Source::Grammar as usize].value.read();
    match state.treebank.get() {
        _ if request.view == View::Automaton => None,
        _ if reading.as_ref().is_some_and(|reading| reading.is_treebank) => Some(request.grammar.clone()),
        opened => opened.filter(|[_, grammar]| *grammar == request.grammar).map(|[trees, _]| trees),
    }
}

/// The offer, if the model came from a treebank and the string has a word that it lacks.
pub fn offer(state: State) -> Option<impl IntoView> {
    let lacks_word =
        state.results.words.value.with(|words| Some(words.as_ref()?.0.iter().any(|word| !word.known)))?;
    let trees = lacks_word.then(|| source(state))??;
    let train = move |_| state.file_task.set(Some(FileTask::Generalize(trees.clone())));
    Some(view! {
        <p class="offer">
            "A treebank’s own grammar has only its words and rules. "
            <button class="small-button" on:click=train>"Make a grammar for unseen text"</button>
        </p>
    })
}

/// Puts the grammar that the worker has made into the editor.
pub fn take(state: State, grammar: Arc<str>) {
    let new = Request { grammar, rank: 0, cell: None, why: Vec::new(), ..state.request.get_untracked() };
    state.replace(new, "The grammar for unseen text is in the editor.".into());
}
