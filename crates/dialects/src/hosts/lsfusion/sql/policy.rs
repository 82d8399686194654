//! The platform's three ways from a canonical name to the name of a column or a table.

use crate::{
    OptionSpec,
    hosts::lsfusion::name::{self, is_letter},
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
        help: "How the lsFusion server names columns and tables (default: full)",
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

    /// Where the platform puts the column of a property that is gone.
    pub fn deleted_column(self, property: &str) -> String {
        cut(format!("_DELETED_{}", self.column(property)))
    }

    pub fn table(self, table: &str) -> String {
        cut(if self == Self::Short { name::local(table).to_owned() } else { table.replace('.', "_") })
    }
}

fn cut(mut name: String) -> String {
    name.truncate(LONGEST_IDENTIFIER);
    name
}
