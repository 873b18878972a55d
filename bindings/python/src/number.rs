//! Sums as Python's own numbers.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use stringsum::{Semiring, Value};

/// A value with the semiring that it is in, which chooses its type in Python.
pub struct Number(pub Value, pub Semiring);

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let Self(value, semiring) = self;
        let decimal = |digits: &str| py.import("decimal")?.call_method1("Decimal", (digits,));
        // Python refuses to read a long `int` from its digits, but takes any `Decimal`.
        let integer = |digits: &str| decimal(digits)?.call_method0("__int__");
        let float = value.to_f64();
        match (semiring, value.to_fraction::<String>()) {
            (Semiring::Boolean, _) => (!value.is_zero()).into_bound_py_any(py),
            (Semiring::Counting, Some((count, _))) => integer(&count),
            (Semiring::Rational, Some((above, below))) => {
                py.import("fractions")?.call_method1("Fraction", (integer(&above)?, integer(&below)?))
            }
            _ if float.is_normal() => float.into_bound_py_any(py),
            _ => match value.to_string().as_str() {
                "0" | "inf" | "-inf" => float.into_bound_py_any(py),
                // A float would silently be zero or infinite.
                digits => {
                    let warning =
                        "a sum is out of a float's range, so it is a Decimal; the semiring `log` avoids that";
                    py.import("stringsum._errors")?.call_method1("warn", (warning,))?;
                    decimal(digits)
                }
            },
        }
    }
}
