//! The Q tool `b`, and what its author does to it.

use fastrand::Rng;

use super::super::q_script;
use crate::harness::Scratch;

/// A message names up to so many scripts.
const MOST_SCRIPTS: usize = 4;

#[derive(Default)]
struct Script {
    renames: u32,
    mends: u32,
}

pub struct Tool {
    scripts: Vec<Script>,
    version: u32,
}

impl Tool {
    pub fn new(scratch: &Scratch) -> Self {
        let mut tool = Self { scripts: Vec::new(), version: 0 };
        tool.raise_version(scratch);
        tool.add(scratch);
        tool
    }

    pub fn scripts(&self) -> impl Iterator<Item = u32> + use<> {
        0..self.scripts.len() as u32
    }

    fn name(&self, script: u32) -> String {
        format!("to-v{}.{}.0.js", script + 1, self.scripts[script as usize].renames)
    }

    pub fn named_in<'a>(&'a self, message: &'a str) -> impl Iterator<Item = u32> {
        self.scripts().filter(|script| message.contains(&self.name(*script)))
    }

    /// Every other script has its constant in a file that it imports.
    fn write(&self, scratch: &Scratch, script: u32) {
        let mends = self.scripts[script as usize].mends;
        let form =
            if script.is_multiple_of(2) { mends.to_string() } else { format!("require('../form-{script}.json')") };
        let body = format!(
            "item.counts ??= {{}}; item.counts.s{script} = (item.counts.s{script} ?? 0) + 1; item.form{script} = {form}"
        );
        scratch.write(&format!("b/form-{script}.json"), mends.to_string());
        scratch.write(&format!("b/migration-scripts/{}", self.name(script)), q_script(&body));
    }

    pub fn add(&mut self, scratch: &Scratch) -> String {
        if self.scripts.len() < MOST_SCRIPTS {
            self.scripts.push(Script::default());
            self.write(scratch, self.scripts.len() as u32 - 1);
        }
        format!("have {} scripts", self.scripts.len())
    }

    pub fn mend(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let script = random.choice(self.scripts().collect::<Vec<_>>()).unwrap();
        self.scripts[script as usize].mends += 1;
        self.write(scratch, script);
        format!("mend {}", self.name(script))
    }

    pub fn rename(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let script = random.choice(self.scripts().collect::<Vec<_>>()).unwrap();
        std::fs::remove_file(scratch.path(&format!("b/migration-scripts/{}", self.name(script)))).unwrap();
        self.scripts[script as usize].renames += 1;
        self.write(scratch, script);
        format!("rename to {}", self.name(script))
    }

    pub fn raise_version(&mut self, scratch: &Scratch) -> String {
        self.version += 1;
        scratch.write("b/package.json", format!(r#"{{"name":"tool","version":"9.0.{}"}}"#, self.version));
        "raise the version".to_owned()
    }
}
