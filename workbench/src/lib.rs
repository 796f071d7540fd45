//! Tools that work from a profile.

pub mod diff;
pub mod explain;
pub mod export;
pub mod sample;
pub mod import;
pub mod migrate;
mod outline;
mod html;
