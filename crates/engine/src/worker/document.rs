//! One document's whole way through a worker: read, migrate, compare, write.

use std::time::Instant;

use mstudio_dialects::{Detail, Finding, Identity, Run, Severity, Status, Variant, checks::Migration, codes};
use mstudio_document::{ReadError, Value};
use mstudio_sandbox::{chance, process::watchdog};

use super::{
    WorkerBundle,
    protocol::{Migrated, Task, Worked},
    result,
};
use crate::{Document, DocumentReport, RunOptions, Runtime, Tracing, store};

impl WorkerBundle {
    pub(super) fn read<'d>(&self, document: &'d Document) -> Result<(&'d str, Value), Finding> {
        let text = document.text.as_ref().map_err(|error| Finding::unreadable(&document.source, error))?;
        let value = self.bundle.read(&document.source, text).map_err(|error| {
            let position = document.part.map_or(error.position, |part| error.position.after(part.start));
            Finding::unreadable(&document.source, &ReadError { position, ..error })
        })?;
        Ok((text, value))
    }

    /// Each variant's label and text. A sample that cannot be read has no variants.
    pub(super) fn variants(&self, sample: &Document) -> Vec<(String, String)> {
        let Ok((text, value)) = self.read(sample) else { return Vec::new() };
        let written = |variant: Variant| {
            Some((variant.label, self.bundle.write(&sample.source, text, &value, &variant.document).ok()?))
        };
        self.bundle.variants(&value).into_iter().filter_map(written).collect()
    }

    pub(super) fn migrate_one(&mut self, task: &Task, options: &RunOptions, stuck: &[u32]) -> Migrated {
        let Task { document, orders } = task;
        let start = Instant::now();
        watchdog::begin_document();
        let (text, before) = match self.read(document) {
            Ok(read) => read,
            Err(finding) => return DocumentReport::failed(document, finding).into(),
        };
        let Identity { id, title } = self.bundle.identify(&before);
        let is_unlisted = orders.needs_listed_id && id.as_ref().is_none_or(|id| !options.only_ids.contains(id));
        let holdings = if options.takes_inventory { self.bundle.holdings(&before) } else { Vec::new() };
        if document.is_passed_over || is_unlisted {
            return DocumentReport { id, title, holdings, ..DocumentReport::bare(document, Status::Unchanged) }.into();
        }
        let comparison = orders.comparison.as_deref();
        match comparison.and_then(|comparison| comparison.moment) {
            Some(moment) => chance::begin_moment(moment),
            None if self.load.repeatable => chance::begin_document(&before, false),
            None => {}
        }
        let is_second_opinion = self.load.runtime == Runtime::Both && mstudio_sandbox::runs_scripts_in_node();
        // The checks of a strict run read the changes.
        let detail = if options.strict { options.detail.max(Detail::Changes) } else { options.detail };
        let reveal = self.load.reveal && !options.conceal;
        let mut run = Run::new(detail, stuck, reveal).strict(options.strict).having(orders.had.as_deref());
        run = run.reusing_steps(options.reuses_steps && comparison.is_none()).as_second_opinion(is_second_opinion);
        let after = self.bundle.migrate(&before, &mut run).map_err(|finding| run.report(finding)).ok();
        if is_second_opinion {
            return second_opinion(document, after, run);
        }
        let opinion = comparison.and_then(|comparison| comparison.opinion.as_ref());
        let same_in_node =
            opinion.map(|opinion| opinion.compare(after.as_ref().filter(|_| !run.has_failed()), &mut run));
        if let Some(after) = after.as_ref().filter(|_| store::is_url(&document.source)) {
            store::database::touched_reserved(&before, after).into_iter().for_each(|finding| run.report(finding));
        }
        let mut after = after.filter(|_| !run.has_failed());
        let (mut output, wants_output) = (None, options.output || orders.wants_output);
        let mut worked = Worked { scripts: std::mem::take(&mut run.scripts), ..Worked::default() };
        if let Some(changed) = after.as_ref().filter(|after| !after.eq_in_order(&before)) {
            worked.is_changed = true;
            match result::write(&*self.bundle, document, text, &before, changed) {
                Ok(written) if wants_output => {
                    worked.hashes = Some(result::hashes(&*self.bundle, (text, &before), (&written, changed)));
                    output = Some(written);
                }
                Ok(_) => {}
                // A preview writes nothing, but must show what is past a limit.
                Err(finding) if !wants_output && !finding.is(&codes::LIMIT) => {}
                Err(finding) => {
                    run.report(finding);
                    after = None;
                }
            }
        }
        let shown = after.as_ref().unwrap_or(&before);
        let patch = if options.skips_patch { Vec::new() } else { run.patch(&before, shown) };
        let (values, script_micros) = (run.values(&before, shown), run.script_micros());
        let micros = start.elapsed().as_micros() as u64;

        let migration = after.as_ref().map(|after| Migration { bundle: &*self.bundle, before: &before, after });
        let may_rerun = options.rerun.unwrap_or(options.strict || self.load.repeatable);
        let varying = self.checks.of_document(migration, &mut run, may_rerun);
        let wanted = migration.filter(|_| options.finds_conversions);
        let conversions = wanted.map(|migration| self.checks.conversions(migration, &run)).unwrap_or_default();
        let stamping = if options.takes_inventory { std::mem::take(&mut run.stamping) } else { Default::default() };
        let (effect, functions) = (run.effect(), std::mem::take(&mut run.functions));
        let masked = run.has_masked();
        let mask = (masked && options.conceal).then(|| run.mask().clone().into());
        let digests = std::mem::take(&mut run.digests);
        let (steps, mut findings) = run.finish();
        self.diagnose(&before, orders, &mut findings, options);
        let mut report = DocumentReport {
            id,
            title,
            masked,
            micros,
            script_micros,
            findings,
            steps,
            patch,
            values,
            varying,
            effect,
            same_in_node,
            holdings,
            stamping,
            conversions,
            ..DocumentReport::bare(document, Status::of(&before, after.as_ref()))
        };
        drop(after);
        let wants_lines =
            options.strict && report.has_warnings() || self.checks.wants_lines(&report.findings, &functions);
        let tracing = if wants_lines && options.tracing == Tracing::Off { Tracing::Lines } else { options.tracing };
        self.trace(&before, orders, &mut report, &digests, options, tracing);
        report.place_differences();
        self.checks.settle(&mut report.findings, &mut report.effect, &functions);
        if options.strict {
            report.hold_to_strict(options.detail);
            output.take_if(|_| report.status == Status::Failed);
        }
        Migrated { report, output, mask, worked }
    }
}

/// All that the other runtime needs for its comparison.
fn second_opinion(document: &Document, after: Option<Value>, run: Run<'_>) -> Migrated {
    let (output, mask) = (after.filter(|_| !run.has_failed()).map(|after| after.to_json()), run.mask().clone());
    let report = DocumentReport { findings: run.finish().1, ..DocumentReport::bare(document, Status::Unchanged) };
    Migrated { report, output, mask: Some(mask.into()), worked: Worked::default() }
}

impl DocumentReport {
    /// A difference between the runtimes that no trace has placed stands where the only warning of one does.
    fn place_differences(&mut self) {
        let differences = self.findings.iter_mut().filter(|finding| finding.is(&codes::ENGINE_DIFFERENCE));
        let (errors, warnings): (Vec<_>, Vec<_>) = differences.partition(|finding| finding.is_error());
        if let [only] = &warnings[..] {
            errors.into_iter().for_each(|error| error.location = error.location.take().or(only.location.clone()));
        }
    }

    fn has_warnings(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity == Severity::Warning)
    }

    /// Drops the result. The steps still show what the scripts did.
    pub(crate) fn drop_result(&mut self, status: Status) {
        (self.status, self.patch, self.varying) = (status, Vec::new(), Vec::new());
        self.values.iter_mut().for_each(|values| values.after.clone_from(&values.before));
    }

    /// A warning fails the document. `detail` is what was asked for.
    fn hold_to_strict(&mut self, detail: Detail) {
        if self.has_warnings() {
            self.drop_result(Status::Failed);
        }
        if detail < Detail::Changes {
            (self.steps, self.patch) = Default::default();
        }
    }
}
