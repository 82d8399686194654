//! The built-in classes, and how the platform spells each in a signature and in the name of an automatic table.

const STRINGS: [&str; 9] =
    ["STRING", "ISTRING", "BPSTRING", "BPISTRING", "VARSTRING", "VARISTRING", "TEXT", "RICHTEXT", "HTMLTEXT"];

/// Each is a class with `FILE` after it, and another with `LINK`.
const CONTENTS: [&str; 13] =
    ["RAW", "WORD", "IMAGE", "PDF", "VIDEO", "DBF", "EXCEL", "TEXT", "CSV", "HTML", "JSON", "XML", "TABLE"];

/// Those that have no size, and whose name in a table's is the one in a signature.
const PLAIN: [&str; 9] = ["INTEGER", "LONG", "DOUBLE", "BOOLEAN", "DATE", "TIME", "DATETIME", "YEAR", "COLOR"];

#[rustfmt::skip]
const OTHERS: [&str; 12] = [
    "NUMERIC", "TBOOLEAN", "ZDATETIME", "FILE", "NAMEDFILE", "LINK", "JSON", "JSONTEXT", "XML", "HTML", "TSVECTOR", "TSQUERY",
];

fn split(written: &str) -> (&str, &str) {
    written.trim_end_matches(']').split_once('[').unwrap_or((written, ""))
}

/// A signature has no sizes, and one name for all strings, one for all files of a fixed kind and one for such links.
/// `None` for what is no built-in class.
pub fn in_signature(written: &str) -> Option<String> {
    let (name, size) = split(written);
    let is_of = |ending| name.strip_suffix(ending).is_some_and(|content| CONTENTS.contains(&content));
    match name {
        "INTERVAL" => Some(format!("{size}INTERVAL")),
        _ if STRINGS.contains(&name) => Some("STRING".to_owned()),
        _ if is_of("FILE") => Some("RAWFILE".to_owned()),
        _ if is_of("LINK") => Some("RAWLINK".to_owned()),
        _ => (PLAIN.contains(&name) || OTHERS.contains(&name)).then(|| name.to_owned()),
    }
}

/// `None` where the studio does not know the spelling.
pub fn in_table_name(written: &str) -> Option<String> {
    match split(written) {
        (name, "") => PLAIN.contains(&name).then(|| name.to_owned()),
        (name @ ("STRING" | "NUMERIC"), size) => Some(format!("{name}_{}", size.replace(',', "_"))),
        _ => None,
    }
}
