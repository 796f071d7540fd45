//! Runs `xtask` without loading the main workspace.

fn main() -> std::process::ExitCode {
    xtask::main()
}
