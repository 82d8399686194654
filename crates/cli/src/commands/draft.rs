use mstudio_engine::{Cancel, Error, QUESTION};

use crate::{Exit, arguments::BundleArgs, output};

/// Print a first migration script, from the schemas of two versions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio draft my_bundle --from my_bundle-1.0
  mstudio draft my_bundle --from my_bundle-1.0 --write")]
pub struct Draft {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Save it in the bundle instead; nothing that you wrote is replaced
    #[arg(long)]
    write: bool,
}

impl Draft {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        let draft = engine.draft(&bundle, &Cancel::default())?;
        let place = if self.write {
            format!("Wrote {}.", bundle.save_draft(&draft)?.display())
        } else {
            output::print(&draft.text)?;
            format!("This is {} of the bundle; --write saves it there.", draft.path)
        };
        output::notice(&match draft.text.matches(QUESTION).count() {
            0 => place,
            1 => format!("{place} It leaves one decision to you, in a `{QUESTION}` comment."),
            count => format!("{place} It leaves {count} decisions to you, each in a `{QUESTION}` comment."),
        });
        Ok(Exit::Success)
    }
}
