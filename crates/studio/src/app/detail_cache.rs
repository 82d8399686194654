//! What is too costly to keep for every document, and so is made when a pane asks for it.

use std::sync::{Arc, Mutex};

use mstudio_document::parse;
use mstudio_engine::{Cancel, Detail, DocumentReport, Engine};

use crate::{
    Error, Result,
    app::lock,
    preview::results::Results,
    preview::run::cancel_soon,
    preview::sample_report::PassDepth,
    rows::{Selection, marks::ScriptLine, noise::Noise, overview::Overview, sides::Sides},
};

/// The last thing made, with what it was made for.
pub struct Memo<Key, Made>(Mutex<Option<(Key, Arc<Made>)>>);

impl<Key, Made> Default for Memo<Key, Made> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: PartialEq, Made> Memo<Key, Made> {
    pub fn get(&self, key: Key, make: impl FnOnce() -> Result<Made>) -> Result<Arc<Made>> {
        let mut last = lock(&self.0);
        match &*last {
            Some((known, made)) if *known == key => Ok(made.clone()),
            _ => Ok(last.insert((key, make()?.into())).1.clone()),
        }
    }
}

/// Of one run.
#[derive(Default)]
pub struct Closeups {
    cancel: Cancel,
    values: Memo<String, Option<DocumentReport>>,
    sides: Memo<(Selection, Vec<String>), Sides>,
    pub overview: Memo<(u32, Vec<String>, Option<ScriptLine>), Overview>,
}

impl Closeups {
    /// Ends the work for this run, and starts afresh for the next.
    pub fn successor(&self) -> Self {
        cancel_soon(&self.cancel);
        Self::default()
    }
}

impl Results {
    /// Runs one document again, for its whole text before and after each step.
    fn values(&self, engine: &Engine, at: usize) -> Result<Arc<Option<DocumentReport>>> {
        let sample = &self.samples.list[at];
        self.closeups.values.get(sample.key.to_string(), || {
            let Some(bundle) = &self.bundle else { return Ok(None) };
            let (mut report, mut options) = (None, PassDepth::Quick.options());
            options.detail = Detail::Values;
            engine.run(bundle, [sample.document.clone()], &options, &self.closeups.cancel, |own| {
                report = Some(own.report);
                Ok(())
            })?;
            Ok(report)
        })
    }

    pub fn sides(&self, engine: &Engine, selection: Selection, hidden: Vec<String>) -> Result<Arc<Sides>> {
        let (found, noise) = (self.find(&selection), Noise::new(&hidden));
        self.closeups.sides.get((selection, hidden), || {
            let Some((at, step)) = found else { return Ok(Sides::new("", "")) };
            let report = self.values(engine, at)?;
            let report = report.as_ref().as_ref();
            let step = step.and_then(|step| report?.steps.get(step));
            let values = step.map_or_else(|| report?.values.as_ref(), |step| step.values.as_ref());
            let Some(values) = values else { return Ok(Sides::new("", "")) };
            let base = step.map_or("", |step| &step.pointer);
            let pretty = |json| parse(json).map(|value| noise.prune(&value, base).to_pretty_json()).map_err(Error::new);
            Ok(Sides::new(&pretty(&values.before)?, &pretty(&values.after)?))
        })
    }
}
