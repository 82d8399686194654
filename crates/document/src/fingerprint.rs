//! A hash that equal values share.
//!
//! It seeds a preview's random numbers, and those end up in users' accepted results. So it is the same on
//! every machine, and must stay the same in every release.

use xxhash_rust::xxh3::xxh3_64;

use crate::{MAX_DEPTH, Value};

impl Value {
    pub fn fingerprint(&self) -> u64 {
        self.outline(MAX_DEPTH)
    }

    /// The fingerprint of the first `levels` of nesting alone.
    pub(crate) fn outline(&self, levels: usize) -> u64 {
        match self {
            Self::Null => mix(0, 0),
            Self::Bool(flag) => mix(1, u64::from(*flag)),
            Self::Number(number) if number.is_rounded() => mix(2, xxh3_64(number.to_string().as_bytes())),
            // Adding zero turns -0 into 0, which it equals.
            Self::Number(number) => mix(2, (number.as_f64() + 0.0).to_bits()),
            Self::String(text) => mix(3, xxh3_64(text.as_bytes())),
            _ if levels == 0 => 4,
            Self::Array(array) => array.iter().fold(5, |sum, item| mix(sum, item.outline(levels - 1))),
            Self::Object(object) => object
                .iter()
                .fold(6, |sum, (key, value)| sum.wrapping_add(mix(xxh3_64(key.as_bytes()), value.outline(levels - 1)))),
        }
    }
}

/// Multiplies by 2^64 over the golden ratio, and folds the product's halves together.
fn mix(state: u64, next: u64) -> u64 {
    let fold = |word: u64| {
        let product = u128::from(word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(!state) ^ next)
}
