use std::path::PathBuf;

use mstudio_engine::{Error, journal};

use crate::{Exit, output, signals};

/// Restore the exact bytes from before a run
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio undo
  mstudio undo 5f3a91c2 --out originals/
  mstudio undo 5f3a91c2 --database http://admin@localhost:5984/items

A document that was edited after the run is named and left alone; the others are restored.")]
pub struct Undo {
    /// An id from `mstudio history`, or its beginning [default: the newest run that is not undone]
    run: Option<String>,
    /// The URL of a database that the run wrote to, with its password, which the journal does not keep
    #[arg(long, value_name = "URL")]
    database: Vec<String>,
    /// Change nothing, and copy the originals that are not restored yet to this new folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    format: super::history::FormatArg,
}

impl Undo {
    pub fn run(self) -> Result<Exit, Error> {
        if let Some(folder) = &self.out {
            let copied = journal::salvage(self.run.as_deref(), folder)?;
            return match self.format.is_json() {
                true => output::journal::json("copied", &copied),
                false => output::journal::salvaged(copied, folder),
            };
        }
        let undone = journal::undo(self.run.as_deref(), &self.database, &signals::cancel_on_interrupt(), |_, _| {})?;
        let printed = match self.format.is_json() {
            true => output::journal::json("undo", &undone),
            false => output::journal::undone(&undone),
        };
        if let Some(cause) = &undone.stopped {
            output::error(&Error::Refused(format!("The undo broke off: {cause}. The same command goes on from here.")));
        }
        let printed = printed.inspect_err(output::error);
        Ok(Exit::success_if(undone.is_whole() && printed.is_ok()))
    }
}
