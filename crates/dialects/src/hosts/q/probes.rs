//! What holds for any script's name.

use super::order::version_of;
use crate::probes::parts;

pub fn versions(bytes: &[u8]) {
    let [name, _, _] = parts(bytes);
    if let Some(numbers) = version_of(&format!("to-v{name}.js")) {
        let spelled: Vec<_> = numbers.iter().map(u64::to_string).collect();
        assert_eq!(version_of(&format!("to-v{}.js", spelled.join("."))), Some(numbers));
    }
}
