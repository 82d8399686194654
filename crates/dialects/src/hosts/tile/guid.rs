//! Version 4 GUIDs, at random or from a name.

/// The same for the same name, on every machine.
pub fn derived(name: &str) -> String {
    spelled(*blake3::hash(name.as_bytes()).as_bytes())
}

pub fn random() -> std::io::Result<String> {
    let mut bytes = [0; 32];
    mstudio_sandbox::chance::fill(&mut bytes, false).map(|()| spelled(bytes))
}

fn spelled(mut bytes: [u8; 32]) -> String {
    bytes[6] = bytes[6] & 0x0F | 0x40;
    bytes[8] = bytes[8] & 0x3F | 0x80;
    let hex = blake3::Hash::from_bytes(bytes).to_hex();
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..32]].join("-")
}
