//! The studio with real workers, driven by the JSON that the window sends.

/// Lists a module's tests. libtest-mimic has no `#[test]`, and a function that is not listed fails as dead code.
macro_rules! tests {
    ($($test:ident),+ $(,)?) => {
        pub const TESTS: &[(&str, fn())] = &[$((concat!(module_path!(), "::", stringify!($test)), $test)),+];
    };
}

mod author;
mod database;
mod debugging;
mod editor;
mod migrating;
mod migration_races;
mod pause;
mod persistence;
mod preview;
mod samples;
mod secrets;
mod seeded;
mod truth;
mod window;

use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Trial};

const IS_PREPARED: &str = "MSTUDIO_TEST_IS_PREPARED";

fn main() -> ExitCode {
    mstudio_engine::worker::serve_if_asked();
    // The journal's folder comes from the environment, which safe code can set only for a new process.
    if std::env::var_os(IS_PREPARED).is_none() {
        let (home, mut again) = (tempfile::tempdir().unwrap(), Command::new(std::env::current_exe().unwrap()));
        again.args(std::env::args_os().skip(1)).env(IS_PREPARED, "1").env("MSTUDIO_HOME", home.path());
        return if again.status().unwrap().success() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    let modules = [
        debugging::TESTS,
        editor::TESTS,
        migrating::TESTS,
        migration_races::TESTS,
        persistence::TESTS,
        preview::TESTS,
        samples::TESTS,
        secrets::TESTS,
        seeded::TESTS,
        truth::TESTS,
    ];
    let trials = modules.into_iter().flatten().map(|&(name, test)| {
        Trial::test(name.trim_start_matches("windowless::"), move || {
            test();
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}
