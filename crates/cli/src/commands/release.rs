use std::num::NonZero;

use clap::ArgAction;
use mstudio_engine::{Cancel, Error, release::Problem};

use crate::{
    Exit,
    arguments::{BundleArgs, is_kept},
    output::{self, release::ReleaseFormat},
};

/// Say whether every old version comes through this release
#[derive(clap::Args)]
#[command(
    mut_arg("from", |from| from.action(ArgAction::Append).help(
        "An old version: a path, or git:REF; can be given more than once [default: studio.toml's, or else each earlier tag]"
    )),
    mut_arg("from_version", |version| version.hide(true)),
    mut_arg("reveal", |reveal| reveal.hide(true)),
    after_help = "Examples:
  mstudio release my_bundle
  mstudio release my_bundle --from git:v1.0 --from git:v1.1
  mstudio release my_bundle --format github        in a GitHub workflow
  mstudio release my_bundle --keep 1               make the first problem's document a sample"
)]
pub struct Release {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Text is for reading, JSON for programs, Markdown for a pull request, and GitHub for annotations
    #[arg(long, value_enum, default_value = "text")]
    format: ReleaseFormat,
    /// Fail also where something could not be tested
    #[arg(long)]
    strict: bool,
    /// Save the document that shows the problem with this number as a sample, or those of all
    #[arg(long, value_name = "N", num_args = 0..=1)]
    keep: Option<Option<NonZero<usize>>>,
}

impl Release {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, mut request, cancel) = (self.bundle.engine(), self.bundle.request(), Cancel::default());
        if !request.also.is_empty() {
            return Err(Error::Refused("A release is of one bundle. Leave out --also.".to_owned()));
        } else if request.from_version.is_some() {
            let message =
                "A release is compared with whole old versions, and not with a number. Name each with --from.";
            return Err(Error::Refused(message.to_owned()));
        }
        // The accepted results were made with the old version that studio.toml names.
        request.from = None;
        let bundle = engine.open_for_release(&request, &self.bundle.from, &cancel)?;
        let report = engine.release(&bundle, &self.bundle.from, &cancel)?;
        let has_document = |number: &NonZero<usize>| {
            report.problems.get(number.get() - 1).is_some_and(|problem| problem.witness.is_some())
        };
        if let Some(number) = self.keep.flatten().filter(|number| !has_document(number)) {
            return Err(Error::Refused(format!("There is no problem {number} with a document to keep.")));
        }
        let keep = |(index, problem): (usize, &Problem)| {
            let sample = problem.witness.as_ref().filter(|_| is_kept(self.keep, index)).map(|witness| &witness.sample);
            sample.map(|sample| bundle.keep_sample(&sample.label, &sample.document)).transpose()
        };
        let kept = report.problems.iter().enumerate().map(keep).collect::<Result<Vec<_>, _>>()?;
        output::release::print(&bundle, &report, &kept, self.format)?;
        Ok(Exit::success_if(if self.strict { report.is_proved() } else { report.has_passed() }))
    }
}
