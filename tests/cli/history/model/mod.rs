//! Seeded sequences of ordinary work, with scripts that count their applications in each document. After each
//! command, a document has had each script once, or is untouched and named. `MSTUDIO_SEED` plays one sequence.

mod files;
mod tool;

use std::collections::BTreeMap;

use fastrand::Rng;
use files::Files;
use serde_json::Value;
use tool::Tool;

use super::{MIGRATE, advice};
use crate::{harness::Scratch, paused::Paused};

const SEQUENCES: u64 = 1000;
const STEPS: usize = 9;

type Documents = BTreeMap<String, Vec<Value>>;

struct Play {
    scratch: Scratch,
    random: Rng,
    tool: Tool,
    files: Files,
    /// Something has happened that may justly raise a doubt, since a run last ended without one.
    may_doubt: bool,
    story: Vec<String>,
    seen: BTreeMap<&'static str, usize>,
}

impl Drop for Play {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.story.join("\n"));
        }
    }
}

fn has_had(document: &Value, script: u32) -> bool {
    document["counts"][format!("s{script}")] == 1
}

impl Play {
    fn new(seed: u64) -> Self {
        let (scratch, mut random) = (Scratch::new(), Rng::with_seed(seed));
        let (tool, files) = (Tool::new(&scratch), Files::new(&scratch, &mut random));
        let story = vec![format!("MSTUDIO_SEED={seed}")];
        Self { scratch, random, tool, files, may_doubt: false, story, seen: BTreeMap::new() }
    }

    fn step(&mut self) {
        let Self { scratch, random, tool, files, .. } = self;
        let (what, may_doubt) = match random.usize(..20) {
            0..=1 => (tool.add(scratch), false),
            2 => (tool.mend(scratch, random), true),
            3 => (tool.rename(scratch, random), false),
            4 => (tool.raise_version(scratch), false),
            5..=6 => (files.edit(scratch, random), true),
            7 => (files.relocate(scratch, random), false),
            8 => (files.join(scratch, random), files.lack_ids),
            9 => (files.reorder(scratch, random), files.lack_ids),
            10 => (files.reformat(scratch, random), files.lack_ids),
            11 => (files.export_again(scratch, random), files.is_edited),
            12 => (files.change_customer(scratch, random), true),
            13 => return self.kill(),
            14 => return self.undo(),
            15 => return self.migrate_into_folder(),
            _ => return self.migrate(),
        };
        self.story.push(what);
        self.may_doubt |= may_doubt;
    }

    fn count(&mut self, event: &'static str) {
        *self.seen.entry(event).or_default() += 1;
    }

    fn run(&mut self, line: &str) -> crate::harness::Ran {
        let ran = self.scratch.run(line);
        self.story.push(format!("mstudio {line}: exit {}", ran.code));
        self.assert_never_twice();
        ran
    }

    fn assert_never_twice(&self) {
        for (path, documents) in [files::read(&self.scratch, "in"), files::read(&self.scratch, "out")].iter().flatten()
        {
            let counts = documents.iter().filter_map(|document| document["counts"].as_object()).flatten();
            counts.for_each(|(script, count)| assert_eq!(count, 1, "{path} has had {script} twice"));
        }
    }

    /// Runs a migration of `in`, whose results go to `folder`, and gives each conflict with its document.
    fn checked(&mut self, line: &str, folder: &str) -> Vec<(String, Value)> {
        let before = files::read(&self.scratch, "in");
        let mut ran = self.run(&format!("{line} --jobs 1 --format json"));
        if ran.code == 2 {
            assert!(
                ran.stderr.contains("the bundle has changed since") && files::read(&self.scratch, "in") == before,
                "{}",
                ran.stderr
            );
            self.count("asked before a resume");
            let way = if self.random.bool() { "--redo" } else { "--resume" };
            self.may_doubt = true;
            ran = self.run(&format!("{line} --jobs 1 --format json {way}"));
        }
        let (report, after) = (ran.json(), files::read(&self.scratch, folder));
        let mut conflicts = Vec::new();
        let reported = report["documents"].as_array().unwrap();
        for entry in reported {
            let (name, index) =
                (entry["source"].as_str().unwrap()[3..].to_owned(), entry["index"].as_u64().unwrap_or(0) as usize);
            let (old, new) = (&before[&name][index], after.get(&name).map(|documents| &documents[index]));
            if entry["status"] == "conflict" {
                assert!(new.is_none_or(|new| new == old), "{entry}");
                conflicts.push((entry["findings"][0]["message"].as_str().unwrap().to_owned(), old.clone()));
                continue;
            }
            let new = new.unwrap();
            assert!(self.tool.scripts().all(|script| has_had(new, script)), "{new} lacks a script: {entry}");
            assert_eq!((&new["serial"], &new["note"]), (&old["serial"], &old["note"]), "{entry}");
            if entry["findings"].as_array().unwrap().iter().any(|finding| finding["code"] == "redone") {
                self.count("redone");
            }
        }
        assert_eq!(ran.code, i32::from(!conflicts.is_empty()), "{}", ran.stderr);
        match line.contains("--only") {
            true => assert_eq!((reported.len(), differing(&before, &after) <= 1), (1, true)),
            false => assert_eq!(reported.len(), before.values().flatten().count()),
        }
        conflicts
    }

    fn migrate(&mut self) {
        let conflicts = self.checked(MIGRATE, "in");
        assert!(self.may_doubt || conflicts.is_empty(), "a needless doubt: {conflicts:?}");
        let mut is_settled = true;
        for (message, document) in &conflicts {
            self.count("conflict");
            let way = self.true_advice(message, document).filter(|_| self.random.usize(..4) > 0);
            is_settled &=
                way.is_some_and(|way| self.checked(&format!("{MIGRATE} {}", advice(message, way)), "in").is_empty());
        }
        if is_settled && !conflicts.is_empty() {
            self.count("settled");
            assert_eq!(self.checked(MIGRATE, "in"), [], "a doubt came back");
        }
        self.may_doubt = !is_settled;
    }

    /// The advice whose condition holds, as a user who knows the document would choose it.
    fn true_advice(&mut self, message: &str, document: &Value) -> Option<&'static [&'static str]> {
        if message.contains("cannot be redone") {
            return None;
        } else if message.starts_with("The bundle has changed") {
            let is_right = self.tool.scripts().all(|script| has_had(document, script));
            return Some(if is_right && self.random.bool() { &["--mark-migrated"] } else { &["--redo"] });
        }
        let named: Vec<_> = self.tool.named_in(message).map(|script| has_had(document, script)).collect();
        match (named.contains(&true), named.contains(&false)) {
            (true, false) => Some(&["--mark-migrated"]),
            (false, true) => Some(&["--again", "--as-new"]),
            _ => None,
        }
    }

    /// The results then take the place of the inputs.
    fn migrate_into_folder(&mut self) {
        let conflicts = self.checked("migrate b in --out out", "out");
        assert!(self.may_doubt || conflicts.is_empty(), "a needless doubt: {conflicts:?}");
        for name in files::read(&self.scratch, "out").keys() {
            std::fs::rename(self.scratch.path(&format!("out/{name}")), self.scratch.path(&format!("in/{name}")))
                .unwrap();
        }
    }

    fn kill(&mut self) {
        let step = format!(
            "{}:{}",
            self.random.choice(["temporary", "rename", "rename", "log"]).unwrap(),
            self.random.usize(1..4)
        );
        if let Some(paused) = Paused::if_reached(&step, &self.scratch, &format!("{MIGRATE} --jobs 1")) {
            paused.kill();
            self.count("killed");
        }
        self.story.push(format!("kill at {step}"));
        self.assert_never_twice();
    }

    fn undo(&mut self) {
        let history = self.scratch.report("history");
        let runs = history["runs"].as_array().unwrap().iter().filter(|run| run["state"] != "undone");
        if let Some(run) = self.random.choice(runs.take(2).collect::<Vec<_>>()) {
            assert!(self.run(&format!("undo {}", run["id"].as_str().unwrap())).code < 2);
            self.count("undone");
            // It may bring back what was in doubt.
            self.may_doubt = true;
        }
    }
}

fn differing(before: &Documents, after: &Documents) -> usize {
    before.values().flatten().zip(after.values().flatten()).filter(|(old, new)| old != new).count()
}

fn play(seeds: impl Iterator<Item = u64>) -> BTreeMap<&'static str, usize> {
    let mut seen = BTreeMap::new();
    for seed in seeds {
        let mut play = Play::new(seed);
        play.migrate();
        (0..STEPS).for_each(|_| play.step());
        play.migrate();
        play.seen.iter().for_each(|(event, count)| *seen.entry(*event).or_default() += count);
    }
    seen
}

fn play_half(half: u64) {
    if let Ok(seed) = std::env::var("MSTUDIO_SEED") {
        return drop(play(seed.parse().into_iter()));
    }
    let seen = play((half..SEQUENCES).step_by(2));
    for event in ["conflict", "settled", "redone", "killed", "undone", "asked before a resume"] {
        assert!(seen.contains_key(event), "no sequence has '{event}': {seen:?}");
    }
}

#[test]
fn even_seeds() {
    play_half(0);
}

#[test]
fn odd_seeds() {
    play_half(1);
}
