use clap_complete::Shell;
use mstudio_engine::Error;

use crate::{Exit, output};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Example:
  mstudio completions bash > ~/.local/share/bash-completion/completions/mstudio")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Exit, Error> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::definition(), "mstudio", &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}
