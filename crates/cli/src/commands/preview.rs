use std::path::PathBuf;

use mstudio_engine::{Cancel, Detail, Error};

use crate::{
    Exit,
    arguments::{BundleArgs, ReportArgs, inputs_or_samples},
    output::{Report, Verb},
};

/// Show diffs, findings and timing; writes nothing
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio preview my_bundle
  mstudio preview my_bundle exports/ --from-version 1.0 --format json")]
pub struct Preview {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files or folders [default: the bundle's samples]
    input: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
}

impl Preview {
    pub fn run(self) -> Result<Exit, Error> {
        let (engine, bundle) = self.bundle.open_repeatable()?;
        let inputs = inputs_or_samples(&bundle, &self.input)?;
        let mut report = Report::begin(&bundle, &bundle.findings, &self.report, Verb::Preview)?;
        report.expect(&inputs);
        let (documents, options) = (inputs.documents(bundle.dialect), self.report.run_options(Detail::Changes));
        let result = engine.run(&bundle, documents, &options, &Cancel::default(), |own| report.document(&own.report));
        Ok(report.end(result))
    }
}
