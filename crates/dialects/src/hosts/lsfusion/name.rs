//! The kinds of element, and the parts of their canonical names.

use std::borrow::Cow;

/// Begins the name of each automatic table.
pub const AUTOMATIC: &str = "_auto";

/// In the order in which a block reads best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NameKind {
    Class,
    Object,
    Table,
    Stored,
    Property,
    Action,
    Form,
    Navigator,
}

impl NameKind {
    pub const ALL: [Self; 8] = [
        Self::Class,
        Self::Object,
        Self::Table,
        Self::Stored,
        Self::Property,
        Self::Action,
        Self::Form,
        Self::Navigator,
    ];

    /// As a model spells it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Object => "object",
            Self::Table => "table",
            Self::Stored => "stored property",
            Self::Property => "property",
            Self::Action => "action",
            Self::Form => "form property",
            Self::Navigator => "navigator",
        }
    }

    /// As it stands in a sentence.
    pub fn noun(self) -> &'static str {
        if self == Self::Navigator { "navigator element" } else { self.word() }
    }

    /// As a script spells it.
    pub fn keyword(self) -> String {
        self.word().to_uppercase()
    }

    pub fn named(word: &str) -> Option<Self> {
        let word = word.trim().to_lowercase().replace(['_', '-'], " ");
        Self::ALL.into_iter().find(|kind| kind.word() == word || kind.noun() == word)
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Class => "Shop.Order",
            Self::Object => "Shop.Status.paid",
            Self::Table | Self::Navigator => "Shop.orders",
            Self::Stored | Self::Property | Self::Action => "Shop.total[Shop.Order]",
            Self::Form => "Shop.orders.total(o)",
        }
    }

    pub fn has_signature(self) -> bool {
        matches!(self, Self::Stored | Self::Property | Self::Action)
    }

    /// Whether an element of this kind can hold data of its own, and not only settings.
    pub fn holds_data(self) -> bool {
        matches!(self, Self::Stored | Self::Class | Self::Object)
    }

    /// How many identifiers a name has.
    pub fn parts(self) -> usize {
        if matches!(self, Self::Object | Self::Form) { 3 } else { 2 }
    }

    /// What the platform compares. It joins a class to its namespace by `_`, so `A_B.C` and `A.B_C` are one class.
    pub fn key(self, name: &str) -> Cow<'_, str> {
        if matches!(self, Self::Class | Self::Object) { name.replacen('.', "_", 1).into() } else { name.into() }
    }

    /// Whether a model may hold this name. A signature may have types that a script cannot spell.
    pub fn allows(self, name: &str) -> bool {
        let (path, tail) = split(name);
        let has_its_tail = match self {
            _ if self.has_signature() => tail.starts_with('[') && tail.ends_with(']'),
            Self::Form if !tail.is_empty() => true,
            _ => tail.is_empty(),
        };
        has_its_tail
            && path.split('.').count() == self.parts()
            && path.split('.').all(is_identifier)
            && tail.chars().all(|character| character.is_ascii_graphic())
    }

    /// The classes that a name depends on: those of a signature, or a static object's own.
    pub fn classes_in(self, name: &str) -> Vec<&str> {
        match self {
            Self::Object => vec![owner(name)],
            _ if self.has_signature() => {
                split(name).1.split(|character| !is_in_path(character)).filter(|word| word.contains('.')).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name with each of [`Self::classes_in`] replaced where `renamed` gives another.
    pub fn with_classes<'a>(self, name: &str, renamed: impl Fn(&str) -> Option<&'a str>) -> String {
        if self == Self::Object {
            return renamed(owner(name)).map_or_else(|| name.to_owned(), |class| format!("{class}.{}", local(name)));
        }
        let (path, tail) = split(name);
        let mut result = path.to_owned();
        for piece in tail.split_inclusive(|character| !is_in_path(character)) {
            let word = piece.trim_end_matches(|character| !is_in_path(character));
            result.extend([renamed(word).unwrap_or(word), &piece[word.len()..]]);
        }
        result
    }
}

/// Whether an identifier may hold this character.
pub fn is_letter(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub fn is_identifier(part: &str) -> bool {
    part.starts_with(|first: char| !first.is_ascii_digit()) && part.chars().all(is_letter)
}

/// Whether a model may name a table so: by its canonical name, or by the one that it has in the database.
pub fn is_table(name: &str) -> bool {
    NameKind::Table.allows(name) || is_identifier(name)
}

/// Whether the platform made this table by itself, for classes that no declared table fits.
pub fn is_automatic(table: &str) -> bool {
    table.starts_with(AUTOMATIC)
}

pub fn namespace(name: &str) -> &str {
    name.split_once('.').map_or("", |(namespace, _)| namespace)
}

fn is_in_path(character: char) -> bool {
    is_letter(character) || character == '.'
}

/// The dotted identifiers, and the signature or the objects that follow them.
pub fn split(name: &str) -> (&str, &str) {
    name.split_at(name.find(['[', '(']).unwrap_or(name.len()))
}

/// The last identifier.
pub fn local(name: &str) -> &str {
    split(name).0.rsplit('.').next().unwrap_or_default()
}

/// All identifiers but the last: a namespace, a class or a form.
pub fn owner(name: &str) -> &str {
    split(name).0.rsplit_once('.').map_or("", |(owner, _)| owner)
}

/// The change as a script spells it, with no second signature where the first will do.
pub fn line(kind: NameKind, from: &str, to: &str) -> String {
    let to = if kind.has_signature() && split(from).1 == split(to).1 { split(to).0 } else { to };
    format!("{} {from} -> {to}", kind.keyword())
}
