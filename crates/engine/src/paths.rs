//! How a path is shown, and which names Windows has no room for.

use std::{borrow::Cow, path::Path};

/// Whether this system's usual disks take two names that differ only by case for one.
pub(crate) const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

pub trait ShownPath {
    /// For a user to read, and still a path to the same file. It has `/` between its parts on every system.
    fn shown(&self) -> Cow<'_, str>;
}

impl ShownPath for Path {
    fn shown(&self) -> Cow<'_, str> {
        let text = self.to_string_lossy();
        if cfg!(windows) { without_windows_marks(&text).into() } else { text }
    }
}

/// A resolved path begins with `\\?\`, or on a network share with `\\?\UNC\`.
fn without_windows_marks(path: &str) -> String {
    let plain = match path.strip_prefix(r"\\?\") {
        Some(rest) if let Some(share) = rest.strip_prefix(r"UNC\") => format!(r"\\{share}"),
        Some(rest) if rest.get(1..2) == Some(":") => rest.to_owned(),
        _ => path.to_owned(),
    };
    plain.replace('\\', "/")
}

/// Why a file or a folder on Windows cannot have this name, as a clause.
pub(crate) fn unfit_for_windows(name: &str) -> Option<String> {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = |kind| {
        stem.strip_prefix(kind).is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
    };
    if let Some(sign) = name.chars().find(|sign| sign.is_ascii_control() || r#"<>:"|?*"#.contains(*sign)) {
        Some(format!("Windows allows no {} in a name", sign.escape_debug()))
    } else if ["CON", "PRN", "AUX", "NUL"].contains(&&*stem) || is_port("COM") || is_port("LPT") {
        Some(format!("Windows keeps the name {stem} for a device"))
    } else {
        name.ends_with(['.', ' ']).then(|| "Windows allows no dot or space at the end of a name".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resolved_path_is_shown_as_a_user_would_write_it() {
        let paths = [r"\\?\C:\Data\a.json", r"\\?\UNC\files\support\a.json", r"samples/old\a.json"];
        assert_eq!(
            paths.map(without_windows_marks),
            ["C:/Data/a.json", "//files/support/a.json", "samples/old/a.json"]
        );
    }

    #[test]
    fn devices_and_signs_are_unfit_and_names_that_look_like_them_are_not() {
        for name in ["con", "Aux.task", "NUL .tar.gz", "com1.json", "12:30.json", "what?", "end.", "end "] {
            assert!(unfit_for_windows(name).is_some(), "{name}");
        }
        for name in ["console.json", "com.json", "com10.json", "a.con", ".hidden", "Prüfung 1.task"] {
            assert_eq!(unfit_for_windows(name), None);
        }
    }
}
