use std::time::Duration;

use mstudio_engine::{Error, journal};

use crate::{Exit, output};

/// List the runs that wrote something, newest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio history
  mstudio history --prune 30")]
pub struct History {
    /// Remove the originals of the runs that are at least this many days old; they can then not be undone
    #[arg(long, value_name = "DAYS")]
    prune: Option<u32>,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Args)]
pub struct FormatArg {
    /// Text is for reading, and JSON for programs
    #[arg(long, value_parser = ["text", "json"], default_value = "text")]
    format: String,
}

impl FormatArg {
    pub fn is_json(&self) -> bool {
        self.format == "json"
    }
}

impl History {
    pub fn run(self) -> Result<Exit, Error> {
        let pruned = self.prune.map(|days| journal::prune(Duration::from_hours(u64::from(days) * 24))).transpose()?;
        match (pruned, self.format.is_json()) {
            (Some(pruned), true) => output::journal::json("pruned", &pruned),
            (Some(pruned), false) => output::journal::pruned(&pruned),
            (None, true) => output::journal::json("runs", &journal::history_entries()?),
            (None, false) => output::journal::history(&journal::history_entries()?),
        }
    }
}
