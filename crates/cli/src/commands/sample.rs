use mstudio_engine::{Cancel, Error, Location, ShownPath, document::Position};

use crate::{
    Exit,
    arguments::BundleArgs,
    output::{self, counted},
};

/// Print a valid document of the old version, made from its schema
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio sample my_bundle --write
  mstudio sample my_bundle grasp --from git:v1.0
  mstudio sample my_bundle --reach migrations/index.mjs:12")]
pub struct Sample {
    #[command(flatten)]
    bundle: BundleArgs,
    /// The one App, Group, component or content type to hold; for other hosts, only the file's name
    name: Option<String>,
    /// Look for the smallest document that reaches the branch on this line of a script
    #[arg(long, value_name = "FILE:LINE", value_parser = place, conflicts_with = "name")]
    reach: Option<Location>,
    /// Save it among the bundle's samples instead
    #[arg(long)]
    write: bool,
}

/// A column may follow the line, as coverage prints it.
fn place(text: &str) -> Result<Location, String> {
    let split =
        |text: &str| text.rsplit_once(':').and_then(|(head, last)| Some((head.to_owned(), last.parse::<u32>().ok()?)));
    let (head, last) = split(text).ok_or("give a script and a line, as in migrations/index.mjs:12")?;
    let (file, line, column) = split(&head).map_or((head, last, 1), |(file, line)| (file, line, last));
    Ok(Location::new(&file, Position { line, column }))
}

impl Sample {
    pub fn run(self) -> Result<Exit, Error> {
        let ((engine, bundle), cancel) = (self.bundle.open_repeatable()?, Cancel::default());
        let sample = match &self.reach {
            None => engine.new_sample(&bundle, self.name.as_deref(), &cancel)?,
            Some(at) => {
                let samples: Vec<_> = bundle.samples()?.documents(bundle.dialect).collect();
                let (reached, nouns) = (engine.reach(&bundle, &samples, at, &cancel)?, bundle.dialect.nouns());
                let Some(sample) = reached.sample else {
                    let tried = counted(reached.tried, nouns.document, nouns.documents);
                    output::notice(&format!(
                        "None of {tried} reaches that branch. It may need a sample written by hand."
                    ));
                    return Ok(Exit::success_if(false));
                };
                output::notice(&format!("It is reached where {}.", sample.label));
                sample
            }
        };
        if !bundle.has_old_version() {
            output::notice(
                "No old version is named, so this follows what the bundle itself shows. Name one with --from.",
            );
        }
        if self.write {
            output::notice(&format!("Wrote {}.", bundle.keep_sample(&sample.label, &sample.document)?.shown()));
            return Ok(Exit::Success);
        }
        output::print(sample.document.text.as_deref().unwrap_or_default())
    }
}
