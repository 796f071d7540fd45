//! How a command ends.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use isotailor_codegen::{Error, Problem};

/// The worse of two is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Done = 0,
    Findings = 1,
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// What stops a command.
pub(crate) enum Failure {
    Input(Error),
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    pub(crate) fn report(self) -> Status {
        let error = match self {
            Self::Input(error) => error,
            // Whoever closed the pipe has read enough. The rest is unchecked, so this is no success.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Failed;
            }
            Self::Output(error) => Problem::new(format!("cannot write the output: {error}")).into(),
        };
        // With standard error gone too, the status is all that is left.
        let _ = writeln!(anstream::stderr(), "{}", error.render(true));
        Status::Failed
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Input(problem.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
