//! The engine's messages name the command line's flags. These are the window's words for them.

use mstudio_engine::Error;

const FLAGS: &[(&str, &str)] = &[
    ("use --overwrite", "tick “Replace files that are in the way”"),
    ("use --in-place", "choose “In place”"),
    ("with --in-place", "in place"),
    ("Use --out", "Choose “Into a folder”"),
    ("--out names a folder", "Name a folder"),
    ("Name one with --", "Name one in the bundle’s options, as its "),
    ("Give --from or --from-version", "Choose the starting version, beside the bundle’s name"),
    ("with --from-version", "beside the bundle’s name"),
    ("give --from-version", "choose the starting version"),
    ("with --from", "as the starting version"),
    ("the --from ", "the starting "),
    ("use --applied-through TIMESTAMP", "set “Applied through” in the bundle’s options"),
    ("with --version-bump", "with “Version bump” in the bundle’s options"),
    ("The same command finds", "Another try finds"),
];

pub fn without_flags(message: &str) -> String {
    FLAGS.iter().fold(message.to_owned(), |message, (flag, words)| message.replace(flag, words))
}

/// As whole sentences.
pub fn worded(error: &Error) -> String {
    match error {
        Error::Cancelled => "It was cancelled.".to_owned(),
        Error::NeedsPassword(database) => format!("The database {database} needs a user name and a password."),
        // The dialog that asks for a database shows its box when it sees these words.
        Error::NoView { database, view } => {
            format!("The database {database} lacks the index {view}. Tick “Add the missing index” when you add it.")
        }
        error => format!("{}.", without_flags(&error.to_string()).trim_end_matches('.')),
    }
}
