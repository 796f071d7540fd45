//! `isotailor guideline-schema`.

use std::io::{self, Write};

use crate::exit::{Failure, Status};

pub(super) fn run() -> Result<Status, Failure> {
    io::stdout().write_all(include_bytes!("../../guideline.schema.json"))?;
    Ok(Status::Done)
}
