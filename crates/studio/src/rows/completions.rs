//! The names that the editor offers: those that the dialect reports, and the keys that the samples really hold.

use std::collections::HashSet;

use mstudio_engine::OpenBundle;
use serde::Serialize;
use ts_rs::TS;

use crate::samples::Samples;

const MOST_OFFERS: usize = 1500;

#[derive(Debug, Serialize, TS)]
pub struct Offer {
    label: String,
    detail: String,
    /// Seen in the samples as a member of the name before the dot.
    likely: bool,
}

impl Samples {
    pub fn offers(&self, bundle: &OpenBundle, owner: Option<&str>) -> Vec<Offer> {
        let (reported, members) = (&bundle.about.completions, self.keys(bundle));
        let likely = owner.and_then(|owner| members.get(owner)).into_iter().flatten();
        // A variable may hold any part of a document.
        let others = members.values().filter(|_| owner.is_some()).flatten();
        let all = likely
            .map(|(key, kind)| (key, *kind, true))
            .chain(reported.iter().map(|offer| (&offer.label, offer.detail.as_str(), false)))
            .chain(others.map(|(key, kind)| (key, *kind, false)));
        let mut seen = HashSet::new();
        let distinct = all.filter(|(label, ..)| seen.insert(*label)).take(MOST_OFFERS.max(reported.len()));
        distinct.map(|(label, detail, likely)| Offer { label: label.clone(), detail: detail.into(), likely }).collect()
    }
}
