use std::path::PathBuf;

use mstudio_engine::{Error, ShownPath, dialect_named, starters};

use crate::{Exit, arguments::dialect_names, output};

/// Start a bundle that previews at once, with type declarations for your editor
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio new DIALECT my_bundle && mstudio preview my_bundle --watch
  mstudio new DIALECT tour --sample")]
pub struct New {
    #[arg(value_parser = dialect_names())]
    dialect: String,
    /// A new or empty folder, which gives the bundle its name
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Copy the dialect's sample bundles there instead
    #[arg(long)]
    sample: bool,
}

impl New {
    pub fn run(self) -> Result<Exit, Error> {
        let unknown = || Error::Refused(format!("There is no dialect '{}'.", self.dialect));
        let dialect = dialect_named(&self.dialect).ok_or_else(unknown)?;
        let folder = if self.sample {
            starters::copy_sample(dialect, &self.folder)?
        } else {
            starters::new_bundle(dialect, &self.folder).map(|()| self.folder)?
        };
        let (host, folder) = (dialect.title(), folder.shown());
        output::notice(&format!("Started a bundle for {host} in {folder}. Next: mstudio preview {folder}"));
        Ok(Exit::Success)
    }
}
