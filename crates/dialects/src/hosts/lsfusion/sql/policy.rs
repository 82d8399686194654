//! The platform's three ways from a canonical name to the name of a column or a table.

use crate::{
    OptionSpec,
    hosts::lsfusion::{
        model::{Element, Model},
        name::{self, NameKind, is_letter},
    },
};

/// PostgreSQL's limit, at which the platform cuts.
const LONGEST_IDENTIFIER: usize = 63;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    Full,
    Namespace,
    Short,
}

impl Policy {
    pub const OPTION: OptionSpec = OptionSpec {
        name: "naming-policy",
        value_name: Some("POLICY"),
        choices: &["full", "namespace", "short"],
        help: "How the lsFusion server names columns and tables (default: as the project or the database says, or full)",
    };

    pub fn named(word: &str) -> Option<Self> {
        [Self::Full, Self::Namespace, Self::Short].into_iter().find(|policy| policy.word() == word)
    }

    pub fn word(self) -> &'static str {
        Self::OPTION.choices[self as usize]
    }

    pub fn column(self, property: &str) -> String {
        let (path, signature) = name::split(property);
        let spelled = match self {
            Self::Short => return cut(name::local(property).to_owned()),
            Self::Namespace => path.to_owned(),
            Self::Full => {
                let pieces = signature.split_inclusive(|character| !is_letter(character));
                let without_namespaces: String = pieces.filter(|piece| !piece.ends_with('.')).collect();
                [path, &without_namespaces.replace('?', "null")].concat()
            }
        };
        cut(spelled.replace(|character| !is_letter(character), "_").trim_end_matches('_').to_owned())
    }

    /// The one that the user chose, or else the one that a database or a project's settings show.
    pub fn of(chosen: Option<Self>, old: &Model, new: Option<&Model>) -> Self {
        chosen.or(old.provenance.policy).or(new.and_then(|new| new.provenance.policy)).unwrap_or(Self::Full)
    }

    /// The name that a stored property or a table has in the database.
    pub fn name_of(self, element: &Element) -> String {
        let by_policy =
            || if element.kind == NameKind::Table { self.table(&element.name) } else { self.column(&element.name) };
        element.details.db_name.clone().unwrap_or_else(by_policy)
    }

    /// Where the platform puts the column of a property that is gone.
    pub fn deleted_column_of(self, property: &Element) -> String {
        cut(format!("_DELETED_{}", self.name_of(property)))
    }

    pub fn table(self, table: &str) -> String {
        cut(if self == Self::Short { name::local(table).to_owned() } else { table.replace('.', "_") })
    }
}

fn cut(mut name: String) -> String {
    name.truncate(LONGEST_IDENTIFIER);
    name
}
