//! The figures that only the page draws. They are built from the library's marks and shapes.

pub mod likelihood;
pub mod morph;
pub mod plot;
pub mod pop;
pub mod prediction;
pub mod recursion;
