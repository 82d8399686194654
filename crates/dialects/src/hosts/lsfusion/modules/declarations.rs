//! What one statement declares, with its classes as they are written.

use super::{cursor::Cursor, forms, properties};

pub struct Declaration {
    /// Without a namespace, except where the statement extends something.
    pub name: String,
    pub caption: Option<String>,
    pub declares: Declared,
}

pub enum Declared {
    Class {
        is_abstract: bool,
    },
    /// Of the class that the declaration names.
    Parents(Vec<String>),
    Object {
        class: String,
    },
    Table {
        keys: Vec<String>,
        db_name: Option<String>,
        is_default: bool,
    },
    Property(Box<Property>),
    Action {
        parameters: Option<Vec<String>>,
    },
    Form,
    FormProperty {
        form: String,
    },
    Navigator,
}

pub struct Property {
    pub storage: Storage,
    /// `?` stands for a parameter with no class. `None` where only the platform could infer them.
    pub parameters: Option<Vec<String>>,
    /// The class of its values, where the statement gives one.
    pub value: Option<String>,
    pub table: Option<String>,
    pub column: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Data,
    Materialized,
    Computed,
}

impl Declaration {
    pub fn new(name: impl Into<String>, caption: Option<&str>, declares: Declared) -> Self {
        Self { name: name.into(), caption: caption.filter(|caption| !caption.is_empty()).map(Into::into), declares }
    }
}

pub fn read(mut cursor: Cursor) -> Vec<Declaration> {
    let extends = cursor.eat("EXTEND");
    let declarations = match cursor.peek() {
        "CLASS" => class(cursor, extends),
        "FORM" => forms::form(cursor, extends),
        _ if extends => None,
        "TABLE" => table(cursor).map(|table| vec![table]),
        "NAVIGATOR" => Some(forms::navigator(cursor)),
        _ => properties::read(cursor),
    };
    declarations.unwrap_or_default()
}

fn class(mut cursor: Cursor, extends: bool) -> Option<Vec<Declaration>> {
    cursor.advance();
    let is_abstract = cursor.eat("ABSTRACT");
    while cursor.eat_any(&["NATIVE", "COMPLEX"]) {}
    let (name, caption) = (cursor.compound()?, cursor.caption());
    let mut declarations = Vec::new();
    declarations.extend((!extends).then(|| Declaration::new(&name, caption, Declared::Class { is_abstract })));
    cursor.until(|cursor| matches!(cursor.peek(), "{" | ":"));
    for mut object in cursor.group("{").map(Cursor::parts).unwrap_or_default() {
        let declares = Declared::Object { class: name.clone() };
        declarations.extend(object.word().map(|word| Declaration::new(word, object.caption(), declares)));
    }
    if cursor.eat(":") {
        declarations
            .extend(cursor.list(Cursor::class).map(|parents| Declaration::new(name, None, Declared::Parents(parents))));
    }
    Some(declarations)
}

fn table(mut cursor: Cursor) -> Option<Declaration> {
    cursor.advance();
    let (name, db_name) = (cursor.word()?, cursor.caption().map(Into::into));
    let keys = cursor.group("(")?.list(Cursor::class)?;
    Some(Declaration::new(name, None, Declared::Table { keys, db_name, is_default: !cursor.eat("NODEFAULT") }))
}
