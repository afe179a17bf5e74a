//! The navscope window and command line.

mod app;
mod builtin;
mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
