//! What a document is made of, by the version that each part states. An inventory adds these up.

use serde::{Deserialize, Serialize};

/// The parts of one document that have one bundle and one version. For most hosts, the only part is the document.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Holding {
    /// `None` where the parts name no bundle, and no bundle of the run knows them.
    pub bundle: Option<String>,
    /// `None` where they state none.
    pub version: Option<String>,
    pub count: u32,
}

impl Holding {
    /// For a host whose documents are of one piece.
    pub fn whole(bundle: &str, version: Option<String>) -> Vec<Self> {
        vec![Self { bundle: Some(bundle.to_owned()), version, count: 1 }]
    }

    /// Counts one more part.
    pub fn add_to(holdings: &mut Vec<Self>, bundle: Option<&str>, version: Option<&str>) {
        match holdings.iter_mut().find(|held| (held.bundle.as_deref(), held.version.as_deref()) == (bundle, version)) {
            Some(held) => held.count += 1,
            None => {
                holdings.push(Self { bundle: bundle.map(str::to_owned), version: version.map(str::to_owned), count: 1 })
            }
        }
    }
}

/// What brought parts up to date, where a host stamps them whether a script changed them or not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamping {
    pub converted: Vec<Holding>,
    /// A script was called, and changed nothing.
    pub passed_over: Vec<Holding>,
    pub without_script: Vec<Holding>,
}
