//! The folder `in`, and what support staff do to it.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use super::Documents;
use crate::harness::Scratch;

pub struct Files {
    /// Some documents have no id.
    pub lack_ids: bool,
    /// An export may then be one that no run has seen.
    pub is_edited: bool,
    /// By file, its documents as the customer exports them.
    exports: Documents,
    serial: u32,
}

/// By file name, whatever its form. Hidden files are a killed run's.
pub fn read(scratch: &Scratch, folder: &str) -> Documents {
    let names = scratch.path(folder).read_dir().into_iter().flatten().map(|entry| entry.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap()).filter(|name| !name.starts_with('.'));
    let documents = |name: &String| {
        let text = scratch.read(&format!("{folder}/{name}"));
        let values = serde_json::Deserializer::from_str(&text).into_iter::<Value>().map(Result::unwrap);
        values.flat_map(|value| value.as_array().cloned().unwrap_or(vec![value])).collect()
    };
    names.map(|name| (name.clone(), documents(&name))).collect()
}

fn write(scratch: &Scratch, name: &str, documents: &[Value], random: &mut Rng) {
    let text = match documents {
        _ if name.ends_with(".jsonl") => documents.iter().map(|document| format!("{document}\n")).collect(),
        [only] if random.bool() => format!("{only:#}"),
        _ if random.bool() => format!("{:#}", json!(documents)),
        _ => json!(documents).to_string(),
    };
    scratch.write(&format!("in/{name}"), text);
}

fn any(scratch: &Scratch, random: &mut Rng) -> (String, Vec<Value>) {
    random.choice(read(scratch, "in")).unwrap()
}

impl Files {
    pub fn new(scratch: &Scratch, random: &mut Rng) -> Self {
        let mut files =
            Self { lack_ids: random.usize(..3) == 0, is_edited: false, exports: BTreeMap::new(), serial: 0 };
        for first_id in [0, 3] {
            let name = files.new_name(random);
            files.export(scratch, &name, first_id, random);
        }
        files
    }

    fn next(&mut self) -> u32 {
        self.serial += 1;
        self.serial
    }

    fn new_name(&mut self, random: &mut Rng) -> String {
        format!("{}.{}", self.next(), if random.bool() { "json" } else { "jsonl" })
    }

    fn export(&mut self, scratch: &Scratch, name: &str, first_id: u32, random: &mut Rng) {
        let count = random.u32(1..=3);
        let document = |id: u32| match self.lack_ids && random.usize(..4) > 0 {
            true => json!({ "serial": self.next() }),
            false => json!({ "_id": id.to_string(), "serial": self.next() }),
        };
        let documents: Vec<_> = (first_id..first_id + count).map(document).collect();
        write(scratch, name, &documents, random);
        self.exports.insert(name.to_owned(), documents);
    }

    pub fn edit(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let (name, mut documents) = any(scratch, random);
        let at = random.usize(..documents.len());
        self.is_edited = true;
        documents[at]["note"] = self.next().into();
        write(scratch, &name, &documents, random);
        format!("edit {name}#{}", at + 1)
    }

    pub fn relocate(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let (old, _) = any(scratch, random);
        let new = format!("{}.{}", self.next(), old.split_once('.').unwrap().1);
        std::fs::rename(scratch.path(&format!("in/{old}")), scratch.path(&format!("in/{new}"))).unwrap();
        let export = self.exports.remove(&old).unwrap();
        self.exports.insert(new.clone(), export);
        format!("move {old} to {new}")
    }

    pub fn join(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let [(into, first), (from, second)] = [(); 2].map(|()| any(scratch, random));
        if into != from {
            write(scratch, &into, &[first, second].concat(), random);
            std::fs::remove_file(scratch.path(&format!("in/{from}"))).unwrap();
            let export = self.exports.remove(&from).unwrap();
            self.exports.get_mut(&into).unwrap().extend(export);
        }
        format!("join {from} to {into}")
    }

    pub fn reorder(&self, scratch: &Scratch, random: &mut Rng) -> String {
        let (name, mut documents) = any(scratch, random);
        documents.rotate_left(1);
        write(scratch, &name, &documents, random);
        format!("reorder {name}")
    }

    /// As a host exports what it was given: the same values, with their keys in another order.
    pub fn reformat(&self, scratch: &Scratch, random: &mut Rng) -> String {
        let (name, documents) = any(scratch, random);
        let reversed =
            |document: &Value| Value::Object(document.as_object().unwrap().clone().into_iter().rev().collect());
        write(scratch, &name, &documents.iter().map(reversed).collect::<Vec<_>>(), random);
        format!("reformat {name}")
    }

    pub fn export_again(&self, scratch: &Scratch, random: &mut Rng) -> String {
        let (name, _) = any(scratch, random);
        write(scratch, &name, &self.exports[&name], random);
        format!("export {name} again")
    }

    /// With the same ids, at the same path or beside it.
    pub fn change_customer(&mut self, scratch: &Scratch, random: &mut Rng) -> String {
        let name = if random.usize(..3) == 0 { self.new_name(random) } else { any(scratch, random).0 };
        self.export(scratch, &name, random.choice([0, 3]).unwrap(), random);
        format!("another customer in {name}")
    }
}
