//! The changes between two designs, and what each asks of a script.

use super::DirectiveKind;

pub struct DesignChange {
    /// "removed the directive 'x' of 'y'".
    pub what: String,
    pub reason: &'static str,
    /// A pointer into the new design.
    pub at: String,
    pub breaks: Option<Break>,
}

/// A name that documents store and the new design does not take. Components and directives go by their old names.
pub struct Break {
    pub name: String,
    pub role: NameRole,
    pub fate: NameFate,
}

pub enum NameRole {
    Component,
    Directive { component: String, kind: DirectiveKind },
    Metadata { content_type: String },
}

/// What the new design did with an old name. A design records no renames, so `Renamed` is a guess, and a weak guess
/// where the names do not agree.
#[derive(Clone)]
pub enum NameFate {
    Removed,
    Renamed { to: String, names_agree: bool },
    Retyped { from: String, to: String },
}

#[derive(Default)]
pub struct DesignChanges(pub Vec<DesignChange>);

impl DesignChanges {
    pub fn harmless(&mut self, what: String, reason: &'static str, at: &str) {
        self.0.push(DesignChange { what, reason, at: at.to_owned(), breaks: None });
    }

    pub fn breaking(&mut self, subject: &str, breaks: Break, at: &str) {
        let what = match &breaks.fate {
            NameFate::Removed => format!("removed {subject}"),
            NameFate::Renamed { to, names_agree: true } => format!("renamed {subject} to '{to}'"),
            NameFate::Renamed { to, .. } => format!("removed {subject}, or renamed it to '{to}'"),
            NameFate::Retyped { from, to } => format!("changed the type of {subject} from {from} to {to}"),
        };
        let reason = match breaks.fate {
            NameFate::Removed => "Documents still hold it, and it has no place any more.",
            NameFate::Renamed { .. } => "Documents hold it under the old name.",
            NameFate::Retyped { .. } => "Documents hold a value of the old type.",
        };
        self.0.push(DesignChange { what, reason, at: at.to_owned(), breaks: Some(breaks) });
    }
}
