//! `q/count/studio.toml` has every key that b973b51 knew. Its window added `silence`.

use std::path::PathBuf;

use mstudio_engine::{BundleRequest, Cancel, Engine};

use crate::{
    harness::{Scratch, codes},
    store,
};

const FILE: &str = "q/count/studio.toml";

#[track_caller]
fn assert_every_key_is_read(scratch: &Scratch) {
    let engine = Engine::with_program(env!("CARGO_BIN_EXE_mstudio").into(), None);
    let bundle = engine.open(&BundleRequest::new(scratch.path("q/count")), &Cancel::default()).unwrap();
    let config = &bundle.config;
    assert_eq!((config.format, config.dialect.as_deref()), (Some(1), Some("q")));
    let real = |path: &PathBuf| path.canonicalize().unwrap();
    let paths: Vec<_> = config.from.iter().chain(&config.with).chain(&config.samples).map(real).collect();
    assert_eq!(paths, ["q/poll-1.4.0", "q/ids", "items"].map(|path| real(&scratch.path(path))));
    assert_eq!(bundle.about.from_version.as_deref(), Some("1.5.0"));
    assert_eq!(bundle.time_limit().as_millis(), 4000);
    assert_eq!(bundle.options()["tool"], "counter");
    assert_eq!(config.silence, ["not-idempotent"]);
}

#[test]
fn every_key_is_read_in_both_spellings() {
    let scratch = store();
    assert_every_key_is_read(&scratch);
    scratch.replace(FILE, "from-version", "from_version").replace(FILE, "time-limit", "time_limit");
    assert_every_key_is_read(&scratch);
}

#[test]
fn a_silenced_code_stays_silent() {
    let scratch = store();
    assert!(!codes(&scratch.report("preview q/count")).contains(&"not-idempotent"));
    scratch.replace(FILE, r#""not-idempotent""#, "");
    assert!(codes(&scratch.report("preview q/count")).contains(&"not-idempotent"));
}
