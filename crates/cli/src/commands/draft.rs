use mstudio_engine::{Cancel, Error, QUESTION, ShownPath};

use crate::{Exit, arguments::BundleArgs, output};

/// Print a migration script, or its next step, from the schemas of two versions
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
        let (own, others): (Vec<_>, Vec<_>) =
            engine.files_continued(&bundle, &Cancel::default())?.into_iter().partition(|file| file.path == draft.path);
        let place = if self.write {
            let path = if own.is_empty() { bundle.save_draft(&draft)? } else { bundle.save_continued(&draft)? };
            let also =
                others.iter().map(|file| Ok(format!(", and added it to {}", bundle.save_continued(file)?.shown())));
            format!("Wrote {}{}.", path.shown(), also.collect::<Result<String, Error>>()?)
        } else {
            output::print(&draft.text)?;
            let also: String = others.iter().map(|file| format!(", and adds it to {}", file.path)).collect();
            format!("This is {} of the bundle; --write saves it there{also}.", draft.path)
        };
        output::notice(&match draft.text.matches(QUESTION).count() {
            0 => place,
            1 => format!("{place} It leaves one decision to you, in a `{QUESTION}` comment."),
            count => format!("{place} It leaves {count} decisions to you, each in a `{QUESTION}` comment."),
        });
        Ok(Exit::Success)
    }
}
