//! Writes a profile for other tools and for people. An export lists what its language cannot
//! state, so nothing is dropped in silence.

mod definitions;
mod prose;
mod xsd;

pub use xsd::{XsdFile, xsd};
