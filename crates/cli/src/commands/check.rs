use mstudio_engine::{Cancel, Error, report::Occasion};

use crate::{
    Exit,
    arguments::{BundleArgs, ReportArgs},
    output::Report,
};

/// Report the findings that need no document
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio check my_bundle
  mstudio check my_bundle --from my_bundle-1.0 --strict")]
pub struct CheckBundle {
    #[command(flatten)]
    bundle: BundleArgs,
    #[command(flatten)]
    report: ReportArgs,
}

impl CheckBundle {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        let findings = engine.check(&bundle, &Cancel::default())?;
        Ok(Report::begin(&bundle, &findings, &self.report, Occasion::Check, false)?.end(Ok(())))
    }
}
