//! Intersecting a model with an automaton, and writing the result out as a model.

use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::Engine;
use super::backend::{ContextFree, Origin};
use super::definition::{Definition, Source};
use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error, Result};
use crate::format::Alphabet;
use crate::intersect::{Index, Input};
use crate::model::{ArcId, Automaton, Builder, Grammar, Model, Name, Reconciled, Text};
use crate::semiring::Semiring;
use crate::transform::{Folding, binarize};

/// How to intersect a model with an automaton, in [`Engine::intersection`] or an
/// [`Intersection`](crate::Intersection).
#[derive(Clone, Debug)]
#[must_use]
pub struct IntersectionOptions {
    semiring: Semiring,
    original: bool,
    binarize: bool,
    limits: Limits,
}

impl IntersectionOptions {
    /// The construction with ε-arcs, in `semiring`.
    pub fn new(semiring: Semiring) -> Self {
        Self { semiring, original: false, binarize: false, limits: Limits::default() }
    }

    /// Whether to use the construction of 1961, which loses every path that has an ε-arc.
    pub fn original(self, original: bool) -> Self {
        Self { original, ..self }
    }

    /// Whether to binarize the grammar first. The intersection grammar then has at most n³ copies of a
    /// rule for n states, however long the rule.
    pub fn binarize(self, binarize: bool) -> Self {
        Self { binarize, ..self }
    }

    /// Sets the limits that each question is held to.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub(super) fn in_semiring(self, semiring: Semiring) -> Self {
        Self { semiring, ..self }
    }

    pub(super) fn is_original(&self) -> bool {
        self.original
    }
}

/// The automaton that an engine's model is intersected with.
#[derive(Debug)]
pub(super) struct Filter {
    /// The automaton, with each wildcard written out as one arc for each word.
    pub automaton: Arc<Automaton>,
    /// For each of its arcs, the number of the user's arc that it came from.
    pub origins: Vec<ArcId>,
    /// The automaton's input side, in the model's terminals.
    pub input: Input,
    /// The words that the automaton writes.
    pub alphabet: Alphabet,
    /// Whether the construction is that of 1961.
    pub original: bool,
    notes: Vec<Diagnostic>,
    /// An engine of the intersection written out as a model, made when a question first needs it.
    unfolded: OnceLock<Result<Engine>>,
    /// Whether the automaton is the user's model itself, and the backend only a grammar of all strings.
    pub is_model: bool,
}

impl Engine {
    /// An engine of the pairs of a derivation and a path of `automaton` that read the same string. A pair weighs
    /// the product of the two. With a transducer, a pair derives the path's output.
    ///
    /// If one of the two has costs and the other has probabilities, they are first made alike as by
    /// [`Model::reconcile`], with a [note](Self::automaton_notes). Otherwise a grammar is not compiled again, so
    /// one engine can serve many automata.
    pub fn intersected(&self, automaton: &Automaton) -> Result<Self, Error> {
        self.intersected_as(automaton, &IntersectionOptions::new(self.semiring()).limits(self.limits))
    }

    /// [`Self::intersected`] with a choice of construction. `options` must have this engine's semiring.
    pub(super) fn intersected_as(
        &self,
        automaton: &Automaton,
        options: &IntersectionOptions,
    ) -> Result<Self> {
        let plain =
            if self.filter.as_ref().is_some_and(|filter| !filter.is_model) { self.plain()? } else { self };
        let engine = match reconciled(&plain.source, automaton, options.semiring)? {
            Some(both) => Self::of_reconciled(both, options)?,
            None => plain.as_operand()?.filtered(automaton, None, options, false)?,
        };
        Ok(engine.defined_as(self.definition.clone(), automaton, options))
    }

    /// Records that the engine is the intersection of `base` and `automaton`.
    fn defined_as(self, base: Arc<Definition>, automaton: &Automaton, options: &IntersectionOptions) -> Self {
        Self { definition: Definition::new(Source::Intersection(base, automaton.clone()), options), ..self }
    }

    /// [`Self::new`] and [`Self::intersected`] in one step, with a choice of construction. The options `original`
    /// and `binarize` need a context-free model.
    pub fn intersection(
        model: &Model,
        automaton: &Automaton,
        options: &IntersectionOptions,
    ) -> Result<Self, Error> {
        let engine = match reconciled(model, automaton, options.semiring)? {
            Some(both) => Self::of_reconciled(both, options)?,
            None => Self::new(model, options.semiring, options.limits)?
                .as_operand()?
                .filtered(automaton, None, options, false)?,
        };
        Ok(engine.defined_as(Definition::of_model(model.clone().into()), automaton, options))
    }

    fn of_reconciled(
        (model, automaton, note): (Model, Automaton, Diagnostic),
        options: &IntersectionOptions,
    ) -> Result<Self> {
        let engine = Self::new(&model, options.semiring, options.limits)?;
        engine.as_operand()?.filtered(&automaton, Some(note), options, false)
    }

    /// An automaton alone, as its intersection with a grammar that gives every string weight one.
    pub(crate) fn of_automaton(automaton: &Automaton, options: &IntersectionOptions) -> Result<Self> {
        if let Some(arc) = automaton.arcs.iter().find(|arc| arc.wildcard.is_some()) {
            let error = Diagnostic::error("this stands for any word of a grammar, and there is no grammar");
            return Err(error.at(arc.place).help("give a grammar, with this as its automaton").into());
        }
        let budget = Budget::new(options.limits);
        let name =
            |word: Option<&Text>| word.map_or(Name::Plain("S".into()), |word| Name::Word(word.clone()));
        let mut all = Builder::new(None, name, &budget);
        all.add(None, [], None, None)?;
        let words: IndexSet<&Text> = automaton.arcs.iter().filter_map(|arc| arc.input.as_ref()).collect();
        words.into_iter().try_for_each(|word| all.add(None, [None, Some(word)], None, None))?;
        let source = Arc::new(Model::Automaton(automaton.clone()));
        let engine = Self {
            definition: Definition::new(Source::Model(source.clone()), options),
            source,
            backend: Arc::new(ContextFree::new(&all.finish(None), options.semiring, Origin::Automaton)?),
            filter: None,
            limits: options.limits,
        };
        engine.filtered(automaton, None, options, true)
    }

    /// The engine in a form that an automaton can be added to. A model that is a finite automaton already fills
    /// that place, so it becomes a grammar.
    fn as_operand(&self) -> Result<Self> {
        if self.filter.is_none() {
            return Ok(self.clone());
        }
        let backend = ContextFree::new(&self.to_grammar()?, self.semiring(), Origin::Automaton)?;
        Ok(Self { backend: Arc::new(backend), filter: None, ..self.clone() })
    }

    /// Adds an automaton to an engine that has none. `note` says how their weights were made alike.
    fn filtered(
        mut self,
        automaton: &Automaton,
        note: Option<Diagnostic>,
        options: &IntersectionOptions,
        is_model: bool,
    ) -> Result<Self> {
        let (grammar, budget) = (self.index().grammar.clone(), self.budget());
        if options.original || options.binarize {
            let is_automaton = matches!(self.context_free()?.origin, Origin::Automaton);
            if options.binarize {
                let origin = if is_automaton { Origin::Automaton } else { Origin::Grammar };
                let binary = binarize(&grammar, Folding::Shared, |_| true, &budget)?;
                self.backend = Arc::new(ContextFree::new(&binary, options.semiring, origin)?);
            }
        }
        automaton.numbers(options.semiring)?;
        let notes = note.into_iter().chain(check_alphabets(self.index(), automaton)).collect();
        let (automaton, origins) = automaton.over(&grammar, &budget)?;
        let filter = Filter {
            input: Input::automaton(self.index(), &automaton, options.original)?,
            alphabet: output_alphabet(&automaton).with_classes_of(&self.index().alphabet),
            automaton: automaton.into(),
            origins,
            original: options.original,
            notes,
            unfolded: OnceLock::new(),
            is_model,
        };
        Ok(Self { filter: Some(filter.into()), ..self })
    }

    /// Whether its derivations have paths, because the model is a finite automaton or is intersected with one.
    pub fn has_automaton(&self) -> bool {
        self.filter.is_some()
    }

    /// Warnings about the model and the automaton together, with places in the automaton's text.
    pub fn automaton_notes(&self) -> &[Diagnostic] {
        self.filter.as_ref().map_or(&[], |filter| &filter.notes)
    }

    /// The model. If there [is an automaton](Self::has_automaton), it is the intersection's useful rules, as a
    /// grammar or a two-level model with one derivation for each pair.
    pub fn to_model(&self) -> Result<Model, Error> {
        match &self.filter {
            Some(filter) => self.backend.intersection(filter, &self.budget()),
            None => Ok((*self.source).clone()),
        }
    }

    /// An engine of [`Self::to_model`], which has no automaton. Prefixes, predictions, repairs and the questions
    /// about a grammar's nonterminals are answered by it. It is made once, when it is first needed.
    pub fn unfolded(&self) -> Result<Self, Error> {
        self.plain().cloned()
    }

    /// [`Self::unfolded`], borrowed.
    pub(super) fn plain(&self) -> Result<&Self> {
        let Some(filter) = &self.filter else { return Ok(self) };
        let unfold = || {
            let written = filter.automaton.arcs.iter().filter_map(|arc| arc.output.as_ref());
            let model = match self.to_model()? {
                Model::Grammar(own) => Model::Grammar(own.with_classes_of(&self.index().grammar, written)),
                other => other,
            };
            Self::new(&model, self.semiring(), self.limits)
        };
        filter.unfolded.get_or_init(unfold).as_ref().map_err(Clone::clone)
    }

    /// The backend of [`Self::unfolded`], for the questions about a grammar's nonterminals.
    pub(super) fn plain_context_free(&self) -> Result<&ContextFree> {
        self.context_free()?;
        self.plain()?.context_free()
    }

    /// [`Self::to_model`] as a grammar with the same derivations. Fails if the model is tree-adjoining.
    pub fn to_grammar(&self) -> Result<Grammar, Error> {
        let backend = self.context_free()?;
        match &self.filter {
            Some(filter) => backend.intersection_grammar(filter, &self.budget()),
            None => Ok(backend.grammar.grammar.clone()),
        }
    }

    /// As [`Self::to_grammar`], but with every rule of the intersection's definition, for all sequences of states.
    pub fn to_raw_grammar(&self) -> Result<Grammar, Error> {
        let (Some(filter), budget) = (&self.filter, self.budget()) else { return self.to_grammar() };
        let unfolder = self.context_free()?.unfolder(filter, &budget);
        Ok(unfolder.grammar(unfolder.all()?, &filter.input)?.0)
    }

    /// How many rules [`Self::to_grammar`] has, without making them. It stops counting at `u64::MAX`.
    pub fn count_rules(&self) -> Result<u64, Error> {
        let (backend, budget) = (self.context_free()?, self.budget());
        let Some(filter) = &self.filter else { return Ok(backend.grammar.grammar.rules.len() as u64) };
        Ok(backend.unfolder(filter, &budget).count_useful(&backend.pack(filter.input.clone(), &budget)?))
    }
}

/// The words that an automaton writes.
fn output_alphabet(automaton: &Automaton) -> Alphabet {
    let words = automaton.arcs.iter().zip(0..).filter_map(|(arc, id)| Some((arc.output.clone()?, id)));
    Alphabet::new(words).with_recogniser(|| {
        let automaton = automaton.clone();
        move |words: &[Text]| automaton.writes(words)
    })
}

/// A model and an automaton after [`Model::reconcile`], with its note. `None` if it converts neither of them.
fn reconciled(
    model: &Model,
    automaton: &Automaton,
    semiring: Semiring,
) -> Result<Option<(Model, Automaton, Diagnostic)>> {
    if model.has_costs() == (automaton.semiring() == Some(Semiring::Tropical)) {
        return Ok(None);
    }
    let Reconciled { models: [new, filter], notes, .. } =
        model.reconcile(&Model::Automaton(automaton.clone()), Some(semiring))?;
    let is_converted = new.has_costs() == filter.has_costs();
    Ok(match (filter, notes.into_iter().flatten().next()) {
        (Model::Automaton(filter), Some(note)) if is_converted => Some((new, filter, note)),
        _ => None,
    })
}

/// A warning about arcs that read words which the grammar lacks.
fn check_alphabets(index: &Index, automaton: &Automaton) -> Option<Diagnostic> {
    let reading = || {
        automaton
            .arcs
            .iter()
            .filter(|arc| arc.wildcard.is_none() && arc.place.is_some())
            .filter_map(|arc| Some((arc.input.clone()?, arc.place)))
    };
    let words: Vec<_> = reading().map(|(word, _)| word).collect();
    let Some((listed, help)) = index.alphabet.unknown(&words) else {
        return index.alphabet.note_classes(&words);
    };
    let place =
        reading().find(|(word, _)| index.alphabet.number(word).is_none()).and_then(|(_, place)| place);
    let message = match automaton.arcs.iter().any(|arc| arc.wildcard.is_some())
        || words.iter().any(|word| index.alphabet.number(word).is_some())
    {
        true => format!("the grammar lacks {listed}, so no path through here counts"),
        false => format!("the automaton and the grammar share no word: the grammar lacks {listed}"),
    };
    Some(Diagnostic { help, ..Diagnostic::warning(message).at(place) })
}

#[cfg(feature = "workbench")]
impl Engine {
    /// The intersection with an automaton whose weights the caller has already made like the model's. With
    /// `original` it is by the construction of 1961.
    pub fn intersected_as_written(&self, automaton: &Automaton, original: bool) -> Result<Self> {
        let options = IntersectionOptions::new(self.semiring()).limits(self.limits).original(original);
        let engine = self.as_operand()?.filtered(automaton, None, &options, false)?;
        Ok(engine.defined_as(self.definition.clone(), automaton, &options))
    }

    /// A path of [`Self::automaton`], in the arcs that the user wrote, wildcards and all.
    pub fn path_as_written(&self, path: &crate::model::Path) -> crate::model::Path {
        let origin = |&id: &ArcId| self.filter.as_ref().map_or(id, |filter| filter.origins[id as usize]);
        crate::model::Path { arcs: path.arcs.iter().map(origin).collect(), ..path.clone() }
    }
}
