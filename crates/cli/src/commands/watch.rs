//! `preview --watch`: runs again whenever the bundle or an input changes.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::mpsc,
    time::SystemTime,
};

use mstudio_engine::{Cancel, Error, OpenBundle, Watch, store::Origin};

use crate::{
    Exit,
    arguments::{BundleArgs, inputs_or_samples},
    output,
};

/// Enough of each input file to tell that it was saved again.
type Stamps = Vec<(PathBuf, Option<(u64, SystemTime)>)>;

/// Ends only with the process, or with an error in the first round. Later ones are shown, since the next save may mend them.
pub fn repeat(
    arguments: &BundleArgs,
    inputs: &[PathBuf],
    preview: impl Fn(&mstudio_engine::Engine, &OpenBundle) -> Result<Exit, Error>,
) -> Result<Exit, Error> {
    if inputs.iter().any(|path| path == Path::new("-")) {
        return Err(Error::Refused("Standard input can be read only once, so --watch needs files or folders.".into()));
    }
    let (engine, mut request) = (arguments.engine(), arguments.request());
    request.repeatable = true;
    let (sender, changes) = mpsc::channel();
    let (mut targets, mut watch) = (BTreeSet::new(), None);
    loop {
        let opened = engine.open(&request, &Cancel::default());
        let seen = opened.as_ref().ok().map(|bundle| stamps(bundle, inputs));
        if watch.is_some() {
            output::clear_screen();
        }
        let bundle = match opened.and_then(|bundle| preview(&engine, &bundle).map(|_| bundle)) {
            Ok(bundle) => Some(bundle),
            Err(error) if watch.is_none() || output::is_closed_pipe(&error) => return Err(error),
            Err(error) => {
                output::error(&error);
                None
            }
        };
        // A run may have read a dependency that was not known before it.
        if let Some(bundle) = &bundle {
            let paths = bundle.roots().into_iter().chain(inputs.iter().chain(&bundle.config.samples).cloned());
            targets = paths.filter_map(|path| path.canonicalize().ok()).collect();
        }
        let sender = sender.clone();
        watch = Some(Watch::new(targets.clone(), move |_| _ = sender.send(()))?);
        output::notice("Watching for changes. Ctrl+C ends it.");
        // Comparing first catches a save during the run, and ignores files that nothing reads, such as a log of this output.
        match &bundle {
            Some(bundle) => {
                while !bundle.is_stale() && seen.as_ref() == Some(&stamps(bundle, inputs)) {
                    _ = changes.recv();
                }
            }
            None => _ = changes.recv(),
        }
        changes.try_iter().for_each(drop);
    }
}

fn stamps(bundle: &OpenBundle, paths: &[PathBuf]) -> Stamps {
    let inputs = inputs_or_samples(bundle, paths).map(|inputs| inputs.list).unwrap_or_default();
    let stamp = |path: &Path| path.metadata().and_then(|metadata| Ok((metadata.len(), metadata.modified()?))).ok();
    let files =
        inputs.into_iter().filter_map(|input| if let Origin::File(path) = input.origin { Some(path) } else { None });
    files.map(|path| (path.clone(), stamp(&path))).collect()
}
