use std::path::PathBuf;

use mstudio_engine::{
    Cancel, Coverage, Detail, Engine, Error, OpenBundle, Remedy, Runtime, Tracing, migrate::Destination,
    report::Occasion,
};

use crate::{
    Exit,
    arguments::{BundleArgs, PastArgs, ReportArgs, inputs_or_samples},
    attachments::AttachmentArgs,
    output::Report,
};

/// Show diffs, findings and timing; writes nothing
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio preview my_bundle --watch
  mstudio preview my_bundle --coverage
  mstudio preview my_bundle exports/ --from-version 1.0 --format json")]
pub struct Preview {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files, folders, archives, CouchDB URLs, or - for JSON Lines on standard input [default: the bundle's samples]
    input: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
    /// Preview again whenever the bundle or an input is saved
    #[arg(long, short)]
    watch: bool,
    /// List the branches that no document reaches; in JSON, also what each assignment did
    #[arg(long)]
    coverage: bool,
    /// Do not find the line behind each change, which takes a second run
    #[arg(long, conflicts_with = "coverage")]
    no_lines: bool,
    #[command(flatten)]
    past: PastArgs,
    #[command(flatten)]
    attachments: AttachmentArgs,
}

impl Preview {
    pub fn run(mut self) -> Result<Exit, Error> {
        self.bundle.may_be_incomplete = true;
        if self.watch {
            return super::watch::repeat(&self.bundle, &self.input, |engine, bundle| self.show(engine, bundle));
        }
        let (engine, bundle) = self.bundle.open_repeatable()?;
        self.show(&engine, &bundle)
    }

    fn show(&self, engine: &Engine, bundle: &OpenBundle) -> Result<Exit, Error> {
        if self.coverage && bundle.runtime() == Runtime::Node {
            let message = "Only QuickJS measures coverage.".to_owned();
            return Err(Error::Remediable { message, remedies: vec![Remedy::CompareWithNode, Remedy::RunInQuickJs] });
        }
        let inputs = inputs_or_samples(bundle, &self.input)?;
        let mut attachments =
            self.attachments.begin((engine, bundle, &inputs), Occasion::Preview, None, self.report.strict)?;
        let mut report = Report::begin(bundle, &bundle.findings, &self.report, Occasion::Preview, false)?;
        report.expect(&inputs, None);
        let (mut plan, mut coverage) = (self.past.plan(Destination::InPlace), Coverage::default());
        plan.options = self.report.run_options(Detail::Changes);
        // An author knows what the samples hold.
        plan.options.takes_inventory = !self.input.is_empty() || bundle.bundles().len() > 1;
        self.attachments.extend(&mut plan.options);
        if plan.options.takes_inventory && plan.only.is_empty() {
            report.open_with_inventory(engine, &inputs, &Cancel::default());
        }
        plan.options.tracing = match (self.coverage, self.no_lines) {
            (true, _) => Tracing::Everything,
            (_, true) => Tracing::Off,
            _ => Tracing::Lines,
        };
        let result = engine.review_plan(bundle, &inputs, &plan, &Cancel::default(), |outcome, _| {
            coverage.add(&outcome.report);
            attachments.document(&outcome.report);
            report.document(&outcome.report)
        });
        let is_attached = result.as_ref().is_ok_and(|reviewed| attachments.write(&reviewed.findings));
        let result = result.map(|reviewed| report.closing.extend(reviewed.findings));
        let result = result.and_then(|()| if self.coverage { report.coverage(&coverage) } else { Ok(()) });
        Ok(Exit::success_if(report.end(result) == Exit::Success && is_attached))
    }
}
