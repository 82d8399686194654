//! Random days of an author: typing key by key, saves, outside edits, a replaced folder and restarts. After each step:
//!
//! 1. The diff is the result of the text on screen, as Node runs it, or is marked stale.
//! 2. While that text fails, the last diff in which it worked stays, with the error beside it.
//! 3. No text that was typed, here or outside, is gone without a question.

use std::{
    fs,
    process::Command,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::{
    author::{SCRIPT, sample},
    window::{HANG_TIMEOUT, Window},
};

tests![the_panes_are_true_and_no_text_is_lost];

const STEPS: usize = 90;
const STORED_FORCE: u32 = 3;
const SAMPLE: &str = "q/samples/a.json";
const RETURN: &str = "  return { isChanged: true, item };\n};\n";
/// The topics of the diff pane.
const CHANGES: u32 = 1;
const SUBJECT: u32 = 2;

fn script(factor: u32) -> String {
    format!("exports.migrate = (item) => {{\n  item.force *= {factor};\n{RETURN}")
}

/// The sample's new force, or `None` where the script fails.
fn force_under_node(text: &str) -> Option<String> {
    let program = format!(
        "const made = {{}}; new Function('exports', process.argv[1])(made);
        console.log(JSON.stringify(made.migrate({{ force: {STORED_FORCE} }}).item.force))"
    );
    let node = Command::new("node").args(["-e", &program, text]).output().unwrap();
    node.status.success().then(|| String::from_utf8(node.stdout).unwrap().trim().to_owned())
}

/// What the author knows to be so.
struct Day {
    window: Window,
    random: fastrand::Rng,
    on_disk: String,
    /// With the text on disk that it began from.
    unsaved: Option<(String, String)>,
    /// The rest of the line that is being typed, last key first.
    keys: Vec<char>,
    is_live: bool,
    last_working: Option<String>,
    factor: u32,
    story: Vec<String>,
}

impl Day {
    fn new(seed: u64) -> Self {
        let on_disk = script(10);
        let window = Window::with_files(&[(&format!("q/{SCRIPT}"), &on_disk), (SAMPLE, &sample(STORED_FORCE))]);
        window.open("q");
        let (unsaved, keys, last_working, story) = Default::default();
        let random = fastrand::Rng::with_seed(seed);
        let day = Self { window, random, on_disk, unsaved, keys, is_live: true, last_working, factor: 10, story };
        day.follow_the_diff();
        day
    }

    fn follow_the_diff(&self) {
        let selection = json!({ "document": self.window.key(SAMPLE), "step": null });
        let changes =
            json!({ "kind": "changes", "selection": selection, "hidden": [], "view": { "offset": 0, "limit": 9 } });
        for (topic, query) in [(CHANGES, changes), (SUBJECT, json!({ "kind": "subject", "selection": selection }))] {
            self.window.query(json!({ "kind": "follow", "topic": topic, "query": query }));
        }
    }

    fn on_screen(&self) -> &str {
        self.unsaved.as_ref().map_or(&self.on_disk, |(text, _)| text)
    }

    fn is_in_conflict(&self) -> bool {
        self.unsaved.as_ref().is_some_and(|(_, base)| *base != self.on_disk)
    }

    fn on_file(&self, kind: &str) -> Result<(), Value> {
        self.window.in_bundle(json!({ "kind": kind, "path": SCRIPT }))
    }

    /// Each line is typed above the last two of the script.
    fn press_key(&mut self) {
        if self.keys.is_empty() {
            let lines = ["var n = 2;\n", "item.force += 7;\n", "item.force *= item._id ? 2 : 2;\n"];
            self.keys = lines[self.random.usize(..3)].chars().rev().collect();
        }
        let key = self.keys.pop().unwrap();
        let text = self.on_screen().replace(RETURN, &format!("{key}{RETURN}"));
        self.window.type_into(SCRIPT, &text);
        let base = self.unsaved.take().map_or_else(|| self.on_disk.clone(), |(_, base)| base);
        self.unsaved = Some((text, base));
    }

    fn save(&mut self) {
        assert_eq!(self.on_file("save").is_err(), self.is_in_conflict(), "{:#?}", self.story);
        if !self.is_in_conflict() {
            self.on_disk = self.on_screen().to_owned();
            self.unsaved = None;
        }
    }

    /// The refused save makes sure that the question is about the newest text on disk.
    fn answer_the_question(&mut self) {
        self.save();
        if self.random.bool() {
            self.on_file("keepUnsaved").unwrap();
            self.unsaved = Some((self.on_screen().to_owned(), self.on_disk.clone()));
        } else {
            self.on_file("revert").unwrap();
            (self.unsaved, self.keys) = (None, Vec::new());
        }
    }

    fn edit_outside(&mut self) {
        self.factor += 1;
        self.on_disk = script(self.factor);
        // As most editors do, so that no run sees half of it.
        self.window.write("next.js", &self.on_disk);
        fs::rename(self.window.path("next.js"), self.window.path(&format!("q/{SCRIPT}"))).unwrap();
        if self.unsaved.is_none() {
            self.keys.clear();
        }
    }

    fn replace_folder(&mut self) {
        self.window.write(&format!("new/{SCRIPT}"), &self.on_disk);
        self.window.write("new/samples/a.json", &sample(STORED_FORCE));
        fs::remove_dir_all(self.window.path("q")).unwrap();
        std::thread::sleep(Duration::from_millis(self.random.u64(..3) * 150));
        fs::rename(self.window.path("new"), self.window.path("q")).unwrap();
        // A run may have seen the bundle without its sample, and then no diff is left to keep.
        self.last_working = None;
    }

    fn restart(&mut self) {
        self.window.quit();
        self.window = self.window.start_another();
        self.window.wait_for("run", |run| run["phase"] == "done" || run["phase"] == "blocked");
        self.is_live = self.window.project()["live"] == true;
        self.last_working = None;
        self.follow_the_diff();
    }

    fn step(&mut self) {
        let (name, step): (_, fn(&mut Self)) = match self.random.u8(..40) {
            0..4 => ("save", Self::save),
            4..7 => ("outside edit", Self::edit_outside),
            7..9 => ("replaced folder", Self::replace_folder),
            9 => ("restart", Self::restart),
            10..16 if self.is_in_conflict() => ("answer", Self::answer_the_question),
            roll if roll == 16 || roll > 30 && !self.is_live => ("live", |day| {
                day.is_live = !day.is_live;
                day.window.act(json!({ "kind": "setLive", "live": day.is_live })).unwrap();
            }),
            _ => ("key", Self::press_key),
        };
        self.story.push(name.to_owned());
        step(self);
    }

    /// The first of the three rules that does not hold. `expected` is the result of the text on screen.
    fn broken_rule(&self, expected: Option<&str>) -> Option<String> {
        let (run, subject) = (self.window.run_state(), self.window.followed(SUBJECT));
        let changes = self.window.followed(CHANGES);
        let mut rows = changes["rows"].as_array().into_iter().flatten();
        let shown = rows.find(|row| row["change"]["key"] == "force").and_then(|row| row["change"]["after"].as_str());
        let is_stale = run["stale"] == true || subject["isLastWorking"] == true;
        let has_error = run["blocker"].is_object() || subject["failure"].is_object() || run["errors"] != 0;
        let file = json!({ "kind": "file", "path": SCRIPT });
        if self.window.refuses(file.clone()) {
            return Some("the script is in the editor".to_owned());
        }
        let (text, buffer) = (self.window.query(file)["text"].take(), self.window.project()["buffers"][0].take());
        let rules = [
            ("the run ends", ["done", "blocked", "waiting"].iter().any(|phase| run["phase"] == *phase)),
            ("the editor keeps its text", text == self.on_screen()),
            ("the disk keeps its text", self.window.read(&format!("q/{SCRIPT}")) == self.on_disk),
            ("two texts are a question", buffer["conflict"] == self.is_in_conflict()),
            ("the diff is true or stale", shown == expected || is_stale),
            ("a live diff catches up", !self.is_live || expected.is_none() || shown == expected && !is_stale),
            ("an error is shown", !self.is_live || has_error == expected.is_none()),
            (
                "the last working diff stays",
                !self.is_live || self.last_working.is_none() || shown == self.last_working.as_deref(),
            ),
        ];
        let (rule, _) = rules.into_iter().find(|(_, holds)| !holds)?;
        Some(format!("{rule}: {shown:?} for {expected:?}\n{}\n{run}\n{subject}\n{buffer}", self.on_screen()))
    }

    /// A change on disk takes a moment to be noticed, so a rule must come to hold, and need not hold at once.
    fn check(&mut self, seed: u64) {
        let expected = force_under_node(self.on_screen());
        if self.is_live && expected.is_some() {
            self.last_working.clone_from(&expected);
        }
        let start = Instant::now();
        while let Some(rule) = self.broken_rule(expected.as_deref()) {
            assert!(start.elapsed() < HANG_TIMEOUT / 4, "seed {seed}, after {:?}, not so: {rule}", self.story);
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

/// `STUDIO_SEEDS` sets the number of days.
fn the_panes_are_true_and_no_text_is_lost() {
    for seed in 1..=std::env::var("STUDIO_SEEDS").map_or(4, |seeds| seeds.parse().unwrap()) {
        let mut day = Day::new(seed);
        day.check(seed);
        for _ in 0..STEPS {
            day.step();
            day.check(seed);
        }
    }
}
