//! For the benchmark: what the engine does between a keystroke and its diff. Each round opens the
//! bundle with new unsaved text on a warm worker, and runs one file. Prints the rounds' milliseconds as JSON.
//!
//! Usage: `edit_to_diff BUNDLE INPUT`

use std::{path::PathBuf, time::Instant};

use mstudio_engine::{BundleRequest, Cancel, Detail, Engine, RunOptions, Status, store};

#[global_allocator]
static ALLOCATOR: mstudio_engine::worker::Allocator = mstudio_engine::worker::Allocator;

const ROUNDS: usize = 11;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    mstudio_engine::worker::serve_if_asked();
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (path, inputs) = paths.split_first().ok_or("name a bundle and an input")?;
    let (engine, cancel, mut request) = (Engine::new(None), Cancel::default(), BundleRequest::new(path));
    request.repeatable = true;
    let saved = engine.open(&request, &cancel)?;
    let script = saved.about.scripts.first().ok_or("the bundle has no script")?;
    let documents: Vec<_> = store::discover(inputs, saved.dialect)?.documents(saved.dialect).collect();
    // As the window's first pass. The checks that run a script again follow once the diff is shown.
    let mut options = RunOptions::new(Detail::Changes);
    options.rerun = Some(false);
    let mut millis = Vec::new();
    for round in 0..ROUNDS {
        request.unsaved.insert(script.clone(), format!("{}\n// edit {round}\n", saved.text(script)?));
        let start = Instant::now();
        let bundle = engine.open(&request, &cancel)?;
        engine.run(&bundle, documents.clone(), &options, &cancel, |outcome| {
            assert_eq!(outcome.report.status, Status::Changed);
            Ok(())
        })?;
        millis.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    println!("{millis:?}");
    Ok(())
}
