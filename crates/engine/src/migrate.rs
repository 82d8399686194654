//! Runs that write.

use std::path::Path;

use mstudio_dialects::Status;
use mstudio_sandbox::process::Cancel;

use crate::{DocumentReport, Engine, Error, OpenBundle, RunOptions, store::Inputs};

impl Engine {
    /// Writes each input below `out`. An unchanged file is copied, and a failed one is not written.
    pub fn migrate_to_folder(
        &self,
        bundle: &OpenBundle,
        inputs: &Inputs,
        out: &Path,
        options: &RunOptions,
        cancel: &Cancel,
        mut report: impl FnMut(DocumentReport) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let options = RunOptions { output: true, ..options.clone() };
        let mut targets = inputs.list.iter().map(|input| out.join(&input.relative));
        self.run(bundle, inputs.documents(bundle.dialect), &options, cancel, |outcome| {
            if let (Some(target), Ok(original)) = (targets.next(), &outcome.document.text)
                && outcome.report.status != Status::Failed
            {
                let bytes = outcome.document.encoding.encode(outcome.output.as_deref().unwrap_or(original));
                let folder = target.parent().unwrap_or(out);
                std::fs::create_dir_all(folder)
                    .and_then(|()| std::fs::write(&target, bytes))
                    .map_err(Error::at(&target))?;
            }
            report(outcome.report)
        })
    }
}
