//! What a model may know of an element beside its name.

use std::rc::Rc;

use mstudio_document::{Position, Value};
use mstudio_sandbox::Location;

#[derive(Clone, Default)]
pub struct Details {
    /// Of a stored property whose values are computed, so that its column holds nothing of its own.
    pub is_materialized: bool,
    /// Of a class that has no objects of its own.
    pub is_abstract: bool,
    /// Whether the project's top module does not require the element's, so that its server does not load it.
    pub is_left_out: bool,
    /// The name of the column or the table, where the naming policy does not give it.
    pub db_name: Option<String>,
    pub module: Option<Rc<str>>,
    pub caption: Option<String>,
    /// The class of a property's values.
    pub value: Option<String>,
    /// Of a class from modules, if all of them are known.
    pub parents: Option<Vec<String>>,
    /// The file and the position of its declaration. It is not written out, since it changes with every edit.
    pub place: Option<(Rc<str>, Position)>,
}

impl Details {
    /// A key with a value of another type is the author's own, and is passed over.
    pub fn read(element: &Value) -> Self {
        let text = |key: &str| element[key].as_str().map(str::to_owned);
        let is = |key: &str| element[key].as_bool() == Some(true);
        Self {
            is_materialized: is("materialized"),
            is_abstract: is("abstract"),
            is_left_out: is("leftOut"),
            db_name: text("dbName").filter(|name| super::name::is_identifier(name)),
            module: element["module"].as_str().map(Into::into),
            caption: text("caption"),
            value: text("valueClass"),
            parents: element["parents"]
                .as_array()
                .and_then(|all| all.iter().map(|parent| Some(parent.as_str()?.to_owned())).collect()),
            place: None,
        }
    }

    pub fn location(&self) -> Option<Location> {
        self.place.as_ref().map(|(file, position)| Location::new(&**file, *position))
    }

    pub fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let flags =
            [("materialized", self.is_materialized), ("abstract", self.is_abstract), ("leftOut", self.is_left_out)];
        let texts = [
            ("dbName", self.db_name.as_deref()),
            ("module", self.module.as_deref()),
            ("caption", self.caption.as_deref()),
            ("valueClass", self.value.as_deref()),
        ];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(key, _)| (key, true.into()));
        let texts = texts.into_iter().filter_map(|(key, text)| Some((key, text?.into())));
        let parents = self
            .parents
            .as_ref()
            .map(|all| ("parents", all.iter().map(|parent| Value::from(parent.as_str())).collect()));
        flags.chain(texts).chain(parents)
    }
}
