//! The keys that the samples hold, for the editor's completions.

use std::collections::BTreeMap;

use mstudio_document::{Value, parse};
use mstudio_engine::OpenBundle;

use super::Samples;

/// Names repeat from sample to sample, so this much text has them all.
const BYTES_READ: usize = 4 << 20;
const LONGEST_KEY: usize = 120;

/// For each key, the keys of its value, with the kind of what each holds. Lists are looked through.
pub type SampleKeys = BTreeMap<String, BTreeMap<String, &'static str>>;

/// Leaves out each key for which `is_secret` holds.
fn add_keys(keys: &mut SampleKeys, owner: &str, value: &Value, is_secret: &impl Fn(&str) -> bool) {
    value.items().iter().for_each(|item| add_keys(keys, owner, item, is_secret));
    for (key, member) in value.members().iter().filter(|(key, _)| key.len() <= LONGEST_KEY) {
        if !is_secret(key) {
            keys.entry(owner.to_owned()).or_default().insert(key.to_string(), member.kind());
        }
        add_keys(keys, key, member, is_secret);
    }
}

impl Samples {
    pub fn keys(&self, bundle: &OpenBundle) -> &SampleKeys {
        self.keys.get_or_init(|| {
            let (mut keys, mut bytes) = (SampleKeys::new(), 0);
            for text in self.list.iter().filter_map(|sample| sample.document.text.as_ref().ok()) {
                if let Ok(value) = parse(text) {
                    let mask = bundle.dialect.evident_credentials(&value);
                    add_keys(&mut keys, "", &value, &|key| mask.hides_part_of(key));
                }
                bytes += text.len();
                if bytes > BYTES_READ {
                    break;
                }
            }
            keys
        })
    }
}
