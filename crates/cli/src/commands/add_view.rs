use mstudio_engine::Error;

use crate::{Exit, arguments::BundleArgs, output};

/// Add the view by which the host finds a bundle's documents to a CouchDB database
#[derive(clap::Args)]
#[command(after_help = "Example:
  mstudio add-view my_tool http://admin@localhost:5984/items

Other views stay, and so does a view of the same name.")]
pub struct AddView {
    #[command(flatten)]
    bundle: BundleArgs,
    /// The database; its user must be allowed to write design documents
    url: String,
}

impl AddView {
    pub fn run(self) -> Result<Exit, Error> {
        let (_, bundle) = self.bundle.open_repeatable()?;
        let was_missing = bundle.add_view(&self.url)?;
        output::print(if was_missing { "Added the view.\n" } else { "The database has the view already.\n" })
    }
}
