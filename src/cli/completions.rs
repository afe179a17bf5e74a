//! `navscope completions`.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

#[derive(Args)]
pub struct Completions {
    /// The shell that the script is for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> anyhow::Result<()> {
        // `generate` panics if it cannot write, so it is not given a pipe that may close.
        let mut script = Vec::new();
        let mut command = super::Arguments::command();
        clap_complete::generate(self.shell, &mut command, "navscope", &mut script);
        Ok(std::io::stdout().write_all(&script)?)
    }
}
