use std::path::PathBuf;

use mstudio_engine::Error;

use crate::Exit;

/// Write a man page for each command
#[derive(clap::Args)]
#[command(after_help = "Example:
  mstudio man ~/.local/share/man/man1")]
pub struct Man {
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Man {
    pub fn run(self) -> Result<Exit, Error> {
        let written = std::fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(super::definition(), &self.folder));
        written.map(|()| Exit::Success).map_err(|source| Error::File { path: self.folder, source })
    }
}
