use std::path::PathBuf;

use mstudio_engine::{Cancel, Detail, Error, store};

use crate::{
    Exit,
    arguments::{BundleArgs, ReportArgs},
    output::{Report, Verb},
};

/// Migrate documents and write the results
#[derive(clap::Args)]
#[command(after_help = "Example:
  mstudio migrate my_bundle exports/ --out migrated/")]
pub struct Migrate {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files or folders
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// The folder for the results; file names, and paths below an input folder, are kept
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    report: ReportArgs,
}

impl Migrate {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, cancel) = (self.bundle.engine(), Cancel::default());
        let bundle = engine.open(&self.bundle.request(), &cancel)?;
        let inputs = store::discover(&self.input, bundle.dialect)?;
        let mut report = Report::begin(&bundle, &bundle.findings, &self.report, Verb::Migrate)?;
        report.expect(&inputs);
        let options = self.report.run_options(Detail::Outcome);
        let result =
            engine.migrate_to_folder(&bundle, &inputs, &self.out, &options, &cancel, |own| report.document(&own));
        Ok(report.end(result))
    }
}
