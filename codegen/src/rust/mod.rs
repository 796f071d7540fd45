//! Rust from profiles: definitions from places, modules from definitions, a crate from modules.

mod definitions;
mod docs;
mod identifiers;
mod items;
mod manifest;
mod modules;
mod names;
mod package;
mod roots;
mod shared;

pub use manifest::RuntimeSource;
pub use names::{RustName, rust_names};
pub use package::Package;
