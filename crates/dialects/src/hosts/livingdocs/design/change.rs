//! One change between two designs, and what it asks of a script.

use super::DirectiveKind;

/// What a script must do. Components and directives go by their old names.
pub enum Break {
    Component { name: String, fate: NameFate },
    Directive { component: String, name: String, kind: DirectiveKind, fate: NameFate },
    Metadata { content_type: String, name: String, fate: NameFate },
}

/// What the new design did with a name of the old one.
#[derive(Clone)]
pub enum NameFate {
    Removed,
    /// A design does not record renames, so this is a guess, and a weak one where the names are not alike.
    Renamed {
        to: String,
        names_agree: bool,
    },
    Retyped {
        from: String,
        to: String,
    },
}

pub struct DesignChange {
    /// "removed the directive 'x' of 'y'".
    pub what: String,
    pub reason: &'static str,
    /// A pointer into the new design.
    pub at: String,
    pub breaks: Option<Break>,
}

impl DesignChange {
    pub fn harmless(what: String, reason: &'static str, at: &str) -> Self {
        Self { what, reason, at: at.to_owned(), breaks: None }
    }

    pub fn breaking(subject: &str, fate: &NameFate, at: &str, breaks: Break) -> Self {
        let (what, reason) = match fate {
            NameFate::Removed => {
                (format!("removed {subject}"), "Documents still hold it, and it has no place any more.")
            }
            NameFate::Renamed { to, names_agree: true } => {
                (format!("renamed {subject} to '{to}'"), "Documents hold it under the old name.")
            }
            NameFate::Renamed { to, .. } => {
                (format!("removed {subject}, or renamed it to '{to}'"), "Documents hold it under the old name.")
            }
            NameFate::Retyped { from, to } => (
                format!("changed the type of {subject} from {from} to {to}"),
                "Documents hold a value of the old type.",
            ),
        };
        Self { what, reason, at: at.to_owned(), breaks: Some(breaks) }
    }
}
