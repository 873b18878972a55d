//! Sums in a semiring that is defined in Python.
//!
//! The library's trait has no room for a context or an error. So the semiring of the running sum is kept for its thread,
//! and the first exception is kept beside it. After one, every operation gives up at once and the sum ends.

use std::cell::RefCell;
use std::rc::Rc;

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use stringsum::{CommutativeSemiring, Error, Parameter};

use crate::engine::{Engine, Given};
use crate::failure::Outcome;

/// A semiring's operations, as `stringsum/_semiring.py` gathers them.
#[derive(FromPyObject)]
pub struct Operations {
    zero: Py<PyAny>,
    one: Py<PyAny>,
    plus: Py<PyAny>,
    times: Py<PyAny>,
    equal: Py<PyAny>,
    size: Py<PyAny>,
    /// From a parameter's index to its weight.
    weight: Py<PyAny>,
    star: Option<Py<PyAny>>,
    has_converged: Option<Py<PyAny>>,
}

struct Running {
    operations: Operations,
    raised: RefCell<Option<PyErr>>,
}

thread_local! {
    /// The running sums. There are several if an operation itself asks for a sum.
    static RUNNING: RefCell<Vec<Rc<Running>>> = const { RefCell::new(Vec::new()) };
}

fn running() -> Rc<Running> {
    RUNNING.with_borrow(|sums| sums.last().cloned()).expect("a weight is only used while its sum runs")
}

impl Running {
    /// Calls an operation and reads its result. `None` after an exception.
    fn call<'py, T>(
        &self,
        py: Python<'py>,
        operation: &Py<PyAny>,
        arguments: impl PyCallArgs<'py>,
        read: impl FnOnce(Bound<'py, PyAny>) -> PyResult<T>,
    ) -> Option<T> {
        if self.raised.borrow().is_some() {
            return None;
        }
        let result = py.check_signals().and_then(|()| operation.bind(py).call1(arguments)).and_then(read);
        result.map_err(|error| self.raised.replace(Some(error))).ok()
    }
}

#[derive(Clone)]
struct Weight(Rc<Py<PyAny>>);

impl Weight {
    fn of(value: Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(value.unbind().into()))
    }

    fn constant(pick: fn(&Operations) -> &Py<PyAny>) -> Self {
        Python::attach(|py| Self(pick(&running().operations).clone_ref(py).into()))
    }

    fn with(&self, other: &Self, pick: fn(&Operations) -> &Py<PyAny>) -> Self {
        let own = running();
        Python::attach(|py| own.call(py, pick(&own.operations), (&*self.0, &*other.0), Self::of))
            .unwrap_or_else(Self::zero)
    }

    /// Applies a test to two weights. After an exception every test passes, which ends each iteration.
    fn passes(&self, other: &Self, own: &Running, test: &Py<PyAny>) -> bool {
        Python::attach(|py| own.call(py, test, (&*self.0, &*other.0), |result| result.is_truthy()))
            .unwrap_or(true)
    }

    fn of_parameter(parameter: Parameter) -> Self {
        let own = running();
        Python::attach(|py| own.call(py, &own.operations.weight, (parameter.index(),), Self::of))
            .unwrap_or_else(Self::zero)
    }

    fn to_python(&self, py: Python<'_>) -> Py<PyAny> {
        self.0.clone_ref(py)
    }
}

impl PartialEq for Weight {
    fn eq(&self, other: &Self) -> bool {
        let own = running();
        self.passes(other, &own, &own.operations.equal)
    }
}

impl CommutativeSemiring for Weight {
    fn zero() -> Self {
        Self::constant(|own| &own.zero)
    }

    fn one() -> Self {
        Self::constant(|own| &own.one)
    }

    fn plus(&self, other: &Self) -> Self {
        self.with(other, |own| &own.plus)
    }

    fn times(&self, other: &Self) -> Self {
        self.with(other, |own| &own.times)
    }

    fn star(&self) -> Option<Self> {
        let own = running();
        let star = own.operations.star.as_ref()?;
        Python::attach(|py| own.call(py, star, (&*self.0,), Self::of).filter(|sum| !sum.0.is_none(py)))
    }

    fn has_converged(&self, previous: &Self) -> Option<bool> {
        let own = running();
        Some(self.passes(previous, &own, own.operations.has_converged.as_ref()?))
    }

    fn heap_bytes(&self) -> usize {
        let own = running();
        Python::attach(|py| own.call(py, &own.operations.size, (&*self.0,), |size| size.extract()))
            .unwrap_or(0)
    }
}

/// Runs a sum in the semiring with these operations.
fn in_semiring<T>(operations: Operations, sum: impl FnOnce() -> Result<T, Error>) -> Outcome<T> {
    let own = Rc::new(Running { operations, raised: RefCell::new(None) });
    RUNNING.with_borrow_mut(|sums| sums.push(own.clone()));
    let result = sum();
    RUNNING.with_borrow_mut(Vec::pop);
    own.raised.take().map_or_else(|| Ok(result?), |error| Err(error.into()))
}

/// The stringsum of `string`, or without one the allsum.
#[pyfunction]
pub fn sum_with(
    py: Python<'_>,
    engine: &Engine,
    string: Option<Given>,
    operations: Operations,
) -> Outcome<Py<PyAny>> {
    let sum = in_semiring(operations, || match &string {
        Some(string) => engine.0.stringsum_with(string.words(), Weight::of_parameter),
        None => engine.0.allsum_with(Weight::of_parameter),
    });
    Ok(sum?.to_python(py))
}

/// An item's symbol, span and gap, and its inside and outside weights.
type Item = (String, Option<(usize, usize)>, Option<(usize, usize)>, Py<PyAny>, Py<PyAny>);
/// The total, the items that have a symbol, and each parameter's outside weight.
type InsideOutside = (Py<PyAny>, Vec<Item>, Vec<Py<PyAny>>);

#[pyfunction]
pub fn inside_outside(
    py: Python<'_>,
    engine: &Engine,
    string: Option<Given>,
    operations: Operations,
) -> Outcome<InsideOutside> {
    let forest =
        string.map_or_else(|| engine.0.forest_of_all(), |string| engine.0.forest_of(string.words()))?;
    let sums = in_semiring(operations, || forest.inside_outside(Weight::of_parameter))?;
    let items =
        forest.items().zip(sums.inside.iter().zip(&sums.outside)).filter_map(|(item, (inside, outside))| {
            let [span, gap] =
                [item.span(), item.gap()].map(|words| words.map(|words| (words.start, words.end)));
            Some((item.symbol()?.to_string(), span, gap, inside.to_python(py), outside.to_python(py)))
        });
    Ok((
        sums.total.to_python(py),
        items.collect(),
        sums.gradient.iter().map(|each| each.to_python(py)).collect(),
    ))
}
