//! Starts the packages that are workspaces of their own, which keeps their dependencies out of ours.

use std::{env, ffi::OsString, path::Path, process::Command};

use isotailor_codegen::{Error, Problem};

/// The command that builds `package` into `target/<package>`, and runs it with `options`.
pub(crate) fn cargo_run(package: &str, profile: &str, options: &[OsString]) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["run", "--profile", profile]);
    cargo.arg("--manifest-path").arg(Path::new(package).join("Cargo.toml"));
    cargo.arg("--target-dir").arg(Path::new("target").join(package));
    cargo.arg("--").args(options);
    cargo
}

/// Runs `command` to its end.
pub(crate) fn succeeds(command: &mut Command) -> Result<bool, Error> {
    let status =
        command.status().map_err(|error| Problem::of_file(command.get_program(), error))?;
    Ok(status.success())
}
