//! The names that the editor offers: those that the dialect reports, and the keys that the samples really hold.

use std::collections::BTreeMap;

use mstudio_document::{Value, parse};
use mstudio_engine::{Completion, OpenBundle};
use serde::Serialize;
use ts_rs::TS;

use crate::samples::Samples;

/// Names repeat from sample to sample, so this much text has them all.
const BYTES_READ: usize = 4 << 20;
const MOST_OFFERS: usize = 1500;
const LONGEST_KEY: usize = 120;

/// For each key, the keys of its value, with the kind of what each holds. Lists are looked through.
#[derive(Default)]
pub struct Members(BTreeMap<String, BTreeMap<String, &'static str>>);

#[derive(Debug, Serialize, TS)]
pub struct Offer {
    label: String,
    detail: String,
    /// Seen in the samples as a member of the name before the dot.
    likely: bool,
}

impl Members {
    /// Leaves out each key for which `is_secret` holds.
    fn learn(&mut self, owner: &str, value: &Value, is_secret: &impl Fn(&str) -> bool) {
        value.items().iter().for_each(|item| self.learn(owner, item, is_secret));
        for (key, member) in value.members().iter().filter(|(key, _)| key.as_str().len() <= LONGEST_KEY) {
            if !is_secret(key) {
                self.0.entry(owner.to_owned()).or_default().insert(key.to_string(), member.kind());
            }
            self.learn(key.as_str(), member, is_secret);
        }
    }
}

impl Samples {
    fn read_members(&self, bundle: &OpenBundle) -> Members {
        let (mut members, mut bytes) = (Members::default(), 0);
        for text in self.list.iter().filter_map(|sample| sample.document.text.as_ref().ok()) {
            if let Ok(value) = parse(text) {
                let mask = bundle.dialect.evident_credentials(&value);
                members.learn("", &value, &|key| mask.hides_part_of(key));
            }
            bytes += text.len();
            if bytes > BYTES_READ {
                break;
            }
        }
        members
    }

    pub fn offers(&self, bundle: &OpenBundle, owner: Option<&str>) -> Vec<Offer> {
        let reported: &[Completion] = &bundle.about.completions;
        let members = &self.members.get_or_init(|| self.read_members(bundle)).0;
        let likely = owner.and_then(|owner| members.get(owner)).into_iter().flatten();
        // A variable may hold any part of a document.
        let others = members.values().filter(|_| owner.is_some()).flatten();
        let all = likely
            .map(|(key, kind)| (key, *kind, true))
            .chain(reported.iter().map(|offer| (&offer.label, offer.detail.as_str(), false)))
            .chain(others.map(|(key, kind)| (key, *kind, false)));
        let mut seen = std::collections::HashSet::new();
        let offer = |(label, detail, likely): (&String, &str, bool)| Offer {
            label: label.clone(),
            detail: detail.into(),
            likely,
        };
        all.filter(|(label, ..)| seen.insert(*label)).take(MOST_OFFERS.max(reported.len())).map(offer).collect()
    }
}
