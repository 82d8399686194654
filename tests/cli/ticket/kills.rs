//! Kills a run that writes a zip before each of its steps on the disk.

use super::*;
use crate::paused::Paused;

#[test]
fn no_kill_leaves_half_an_archive() {
    let (scratch, line) = (counter(), "migrate t t.zip --out out/back.zip --jobs 1");
    let noise = |id: u64| fastrand::Rng::with_seed(id).choose_multiple(0..1_000_000, 40_000);
    // Large enough that the zip reaches the disk long before its end.
    let text = |id, n| json!({ "_id": id, "n": n, "noise": noise(id) }).to_string();
    let all =
        |n| [("a.json", text(1, n)), ("b.json", text(2, n)), ("c/d.json", text(3, n)), ("notes.txt", String::new())];
    scratch.write("t.zip", zip_of(&all(0))).write("out/kept", "");
    let mut points = 0;
    while let Some(paused) = Paused::if_reached(&(points + 1).to_string(), &scratch, line) {
        points += 1;
        paused.kill();
        for name in files_in(&scratch, "out").keys().filter(|name| *name != "kept") {
            assert!(unzipped(&scratch, &format!("out/{name}")) == files(&all(1)), "{name} is torn at point {points}");
        }
        scratch.run(line).exits(0);
        assert!(unzipped(&scratch, "out/back.zip") == files(&all(1)), "the second run differs after point {points}");
        scratch.run("undo").exits(0);
        assert_eq!(files_in(&scratch, "out").len(), 1, "something is left after point {points}");
    }
    assert!(points >= 8, "{points}");
}

#[cfg(unix)]
#[test]
fn a_run_that_is_stopped_writes_no_zip_and_says_so() {
    let (scratch, names) = (counter(), Vec::from_iter((0..3000).map(|id| format!("{id}.json"))));
    scratch.write("t.zip", zip_of(&Vec::from_iter(names.iter().map(|name| (name.as_str(), item(name, 0))))));
    let mut paused = Paused::at("entry:2", &scratch, "migrate t t.zip --out back.zip --jobs 1");
    std::process::Command::new("kill").args(["-INT", &paused.child.id().to_string()]).status().unwrap();
    paused.await_line("Stopping");
    paused.finish().exits(1).says("were not written, since the run broke off");
    assert_eq!((files_in(&scratch, ".").len(), runs(&scratch).len()), (2, 0));
}
