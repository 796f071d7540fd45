//! What DTC answers to instructions on distributions, going by its public user guide.
//!
//! A [`Log`] maps the messages of either release into one model. Replaying it with some [`Facts`]
//! builds a book of events, positions and instructions, and gives a [`Replay`].

mod advices;
mod book;
mod calendar;
mod facts;
mod ledger;
mod log;
mod model;
mod release;
mod replay;
mod request;
mod rules;
mod statement;
mod timeline;

pub use calendar::parse_time;
pub use facts::Facts;
pub use log::Log;
pub use replay::Replay;
