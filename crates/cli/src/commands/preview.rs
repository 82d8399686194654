use std::path::PathBuf;

use mstudio_engine::{Cancel, Detail, Engine, Error, OpenBundle};

use crate::{
    Exit,
    arguments::{BundleArgs, ReportArgs, inputs_or_samples},
    output::{Report, Verb},
};

/// Show diffs, findings and timing; writes nothing
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio preview my_bundle --watch
  mstudio preview my_bundle exports/ --from-version 1.0 --format json")]
pub struct Preview {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files, folders or CouchDB URLs [default: the bundle's samples]
    input: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
    /// Preview again whenever the bundle or an input is saved
    #[arg(long, short)]
    watch: bool,
}

impl Preview {
    pub fn run(self) -> Result<Exit, Error> {
        if self.watch {
            return super::watch::repeat(&self.bundle, &self.input, |engine, bundle| self.show(engine, bundle));
        }
        let (engine, bundle) = self.bundle.open_repeatable()?;
        self.show(&engine, &bundle)
    }

    fn show(&self, engine: &Engine, bundle: &OpenBundle) -> Result<Exit, Error> {
        let inputs = inputs_or_samples(bundle, &self.input)?;
        let mut report = Report::begin(bundle, &bundle.findings, &self.report, Verb::Preview)?;
        report.expect(&inputs);
        let (documents, options) = (inputs.documents(bundle.dialect), self.report.run_options(Detail::Changes));
        let result = engine.run(bundle, documents, &options, &Cancel::default(), |own| report.document(&own.report));
        Ok(report.end(result))
    }
}
