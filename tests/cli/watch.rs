//! `preview --watch` shows each save.

use std::{
    io::{BufRead, BufReader},
    process::Child,
    sync::mpsc,
    time::Duration,
};

use serde_json::json;

use crate::checks::tool;

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn it_follows_scripts_samples_and_settings_and_outlives_a_mistake() {
    let scratch = tool("", "item.size = 111", &[json!({})]);
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = scratch.command(&["preview", "t", "--watch"]);
    let _running = Running(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let shows = |text: &str| {
        for text in [text, "Watching for changes"] {
            while !lines.recv_timeout(Duration::from_secs(60)).expect(text).contains(text) {}
        }
    };
    shows("size  111");
    let (path, script) = ("t/migration-scripts/to-v2.0.0.js", scratch.read("t/migration-scripts/to-v2.0.0.js"));
    scratch.write(path, "exports.migrate = (");
    shows("script-error");
    scratch.write("t/.saving", script.replace("111", "222"));
    std::fs::rename(scratch.path("t/.saving"), scratch.path(path)).unwrap();
    shows("size  222");
    scratch.write("t/studio.toml", "format = ");
    shows("studio.toml");
    scratch.write("t/studio.toml", "format = 1").write("t/samples/added.json", r#"{"size":5}"#);
    shows("5 → 222");
}

#[test]
fn it_refuses_what_it_cannot_watch() {
    let scratch = tool("", "", &[]);
    scratch.run("preview t - --watch").exits(2).says("Standard input");
    scratch.run("preview missing --watch").exits(2);
}
