//! What is too costly to keep for every document, and so is made when a pane asks for it.

use std::sync::{Arc, Mutex};

use mstudio_document::parse;
use mstudio_engine::{Cancel, Detail, DocumentReport, Engine, Inspected, Inspection};

use crate::{
    Error, Result,
    background::{cancel_soon, lock},
    preview::{PassDepth, Results, SampleReport},
    rows::{Selection, marks::ScriptLine, noise::Noise, overview::Overview, sides::Sides},
};

/// The last value that was made, with the key that it was made for.
struct Memo<K, V>(Mutex<Option<(K, Arc<V>)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let mut last = lock(&self.0);
        match &*last {
            Some((known, value)) if *known == key => Ok(value.clone()),
            _ => Ok(last.insert((key, make()?.into())).1.clone()),
        }
    }
}

/// Holds for the run `pass` only.
#[derive(Default)]
pub struct DetailCache {
    pass: u32,
    cancel: Cancel,
    /// These two are for a sample's report from the run that the number names.
    values: Memo<(String, Option<u32>), Option<DocumentReport>>,
    sides: Memo<(Selection, Option<u32>, Vec<String>), Sides>,
    inspected: Memo<(usize, Inspection), Option<Inspected>>,
    overview: Memo<(u32, Vec<String>, Option<ScriptLine>), Overview>,
}

impl DetailCache {
    pub fn follow(cache: &mut Arc<Self>, pass: u32) {
        if cache.pass != pass {
            cancel_soon(&cache.cancel);
            *cache = Arc::new(Self { pass, ..Self::default() });
        }
    }

    pub fn overview(&self, results: &Results, hidden: Vec<String>, line: Option<ScriptLine>) -> Result<Arc<Overview>> {
        let noise = Noise::new(&hidden);
        self.overview
            .get((results.revision, hidden, line.clone()), || Ok(Overview::new(results, &noise, line.as_ref())))
    }

    /// Runs one document again, for its whole text before and after each step.
    fn values(&self, engine: &Engine, results: &Results, at: usize) -> Result<Arc<Option<DocumentReport>>> {
        let (sample, reported) = (&results.samples.list[at], results.reports[at].as_deref());
        self.values.get((sample.key.to_string(), reported.map(|reported| reported.pass)), || {
            let Some(SampleReport { bundle, report: shown, .. }) = reported else { return Ok(None) };
            let mut options = PassDepth::Quick.options();
            options.detail = Detail::Values;
            let run = |documents| -> Result<_> {
                let mut report = None;
                engine.run(bundle, documents, &options, &self.cancel, |outcome| {
                    report = Some(outcome.report);
                    Ok(())
                })?;
                Ok(report)
            };
            match run(vec![sample.document.clone()])? {
                Some(alone) if alone.patch != shown.patch => run(results.documents_up_to(at, bundle)),
                alone => Ok(alone),
            }
        })
    }

    /// Runs one document again, with a debugger's probes.
    pub fn inspect(
        &self,
        engine: &Engine,
        results: &Results,
        at: usize,
        inspection: Inspection,
    ) -> Result<Arc<Option<Inspected>>> {
        let Some(SampleReport { bundle, report, .. }) = results.reports[at].as_deref() else { return Ok(None.into()) };
        self.inspected.get((at, inspection.clone()), || {
            Ok(engine.inspect(bundle, results.documents_up_to(at, bundle), report, inspection, &self.cancel)?)
        })
    }

    pub fn sides(
        &self,
        engine: &Engine,
        results: &Results,
        selection: Selection,
        hidden: Vec<String>,
    ) -> Result<Arc<Sides>> {
        let (found, noise) = (results.find(&selection).filter(|_| !results.is_withdrawn), Noise::new(&hidden));
        let Some((at, step)) = found else { return Ok(Sides::new("", "").into()) };
        self.sides.get((selection, results.reports[at].as_ref().map(|reported| reported.pass), hidden), || {
            let report = self.values(engine, results, at)?;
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
