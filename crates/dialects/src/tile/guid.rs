//! Version 4 GUIDs, at random or from a name.

use std::hash::{BuildHasher, RandomState};

/// The same for the same name, on every machine.
pub fn derived(name: &str) -> String {
    let mut bytes = *blake3::hash(name.as_bytes()).as_bytes();
    bytes[6] = bytes[6] & 0x0F | 0x40;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    let hex = blake3::Hash::from_bytes(bytes).to_hex();
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..32]].join("-")
}

pub fn random() -> String {
    // The standard hasher is keyed from the system's randomness, and anew for each state.
    let state = RandomState::new();
    derived(&format!("{} {}", state.hash_one(0), state.hash_one(1)))
}
