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
    /// A field of the element that the code at the cursor is for.
    own: bool,
}

impl Samples {
    /// `within` has the names around the cursor that may say which element the code is for.
    pub fn offers(&self, bundle: &OpenBundle, owner: Option<&str>, within: &[String]) -> Vec<Offer> {
        let (reported, members) = (&bundle.about.completions, self.keys(bundle));
        let is_within = |element: &String| within.iter().any(|name| name.rsplit('.').next() == Some(element));
        let mut own: Vec<_> = reported.iter().filter(|offer| offer.elements.iter().any(is_within)).collect();
        let known = owner.and_then(|owner| members.get(owner));
        // The samples may show that what stands before the dot holds something else.
        if owner.is_none() || known.is_some_and(|known| own.iter().all(|offer| !known.contains_key(&offer.label))) {
            own.clear();
        }
        let likely = known.into_iter().flatten();
        // A variable may hold any part of a document.
        let others = members.values().filter(|_| owner.is_some()).flatten();
        let all = (own.iter().map(|offer| (&offer.label, offer.detail.as_str(), true)))
            .chain(likely.map(|(key, kind)| (key, *kind, true)))
            .chain(reported.iter().map(|offer| (&offer.label, offer.detail.as_str(), false)))
            .chain(others.map(|(key, kind)| (key, *kind, false)));
        let mut seen = HashSet::new();
        let distinct = all.filter(|(label, ..)| seen.insert(*label)).take(MOST_OFFERS.max(reported.len()));
        let offer = |(at, (label, detail, likely)): (usize, (&String, &str, bool))| Offer {
            label: label.clone(),
            detail: detail.into(),
            likely,
            own: at < own.len(),
        };
        distinct.enumerate().map(offer).collect()
    }
}
