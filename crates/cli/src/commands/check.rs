use mstudio_engine::{Cancel, Error};

use crate::{
    Exit,
    arguments::{BundleArgs, ReportArgs},
    output::{Report, Verb},
};

/// Report the findings that need no document
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio check my_bundle
  mstudio check my_bundle --from my_bundle-1.0 --strict")]
pub struct Check {
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    report: ReportArgs,
}

impl Check {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        let findings = engine.check(&bundle, &Cancel::default())?;
        Ok(Report::begin(&bundle, &findings, &self.report, Verb::Check)?.end(Ok(())))
    }
}
