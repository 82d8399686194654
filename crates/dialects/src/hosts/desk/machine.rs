//! A state machine's parameters: their types and defaults.

use std::{collections::BTreeMap, fmt};

use mstudio_document::{Cause, Rule, Value, pointer};

use super::{access, element::ElementKind};
use crate::Step;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Float,
    Bool,
    String,
    /// An array, with its length where that is fixed.
    Array(Option<usize>, Box<Type>),
    Struct(Vec<(String, Type)>),
    /// A type that the studio does not know.
    Any,
}

impl Type {
    pub fn base(name: &str) -> Self {
        match name {
            "int" => Self::Int,
            "float" => Self::Float,
            "bool" => Self::Bool,
            "string" => Self::String,
            _ => Self::Any,
        }
    }

    /// As far as one stored value shows it.
    pub fn of(value: &Value) -> Self {
        match value {
            _ if access::is_path(value) => Self::Any,
            Value::Null => Self::Any,
            Value::Bool(_) => Self::Bool,
            Value::Number(_) => Self::Float,
            Value::String(_) => Self::String,
            Value::Array(items) => Self::Array(Some(items.len()), items.first().map_or(Self::Any, Self::of).into()),
            Value::Object(members) => {
                Self::Struct(members.iter().map(|(name, member)| (name.to_string(), Self::of(member))).collect())
            }
        }
    }

    /// A struct's fields, and none for anything else.
    pub fn fields(&self) -> &[(String, Type)] {
        if let Self::Struct(fields) = self { fields } else { &[] }
    }

    pub fn field(&self, name: &str) -> Option<&Type> {
        self.fields().iter().find(|(field, _)| field == name).map(|(_, declared)| declared)
    }

    /// The default, with the plainest value of this type wherever it has none.
    pub fn filled(&self, default: &Value) -> Value {
        match self {
            Self::Struct(fields) => {
                Value::object(fields.iter().map(|(name, field)| (name.as_str(), field.filled(&default[name]))))
            }
            _ if !default.is_null() => default.clone(),
            Self::Int | Self::Float => 0.into(),
            Self::Bool => false.into(),
            Self::String => "".into(),
            Self::Array(length, item) => vec![item.filled(&Value::Null); length.unwrap_or(0).min(64)].into(),
            Self::Any => Value::Null,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => out.write_str("int"),
            Self::Float => out.write_str("float"),
            Self::Bool => out.write_str("bool"),
            Self::String => out.write_str("string"),
            Self::Array(Some(length), item) => write!(out, "[{length}]{item}"),
            Self::Array(None, item) => write!(out, "[]{item}"),
            Self::Struct(_) => out.write_str("struct"),
            Self::Any => out.write_str("any"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    pub name: String,
    pub is_group: bool,
    pub parameter: Type,
    /// The defaults may leave out any field.
    pub defaults: Value,
    /// The unit that a parameter's comment names, by the parameter's names with dots between them.
    pub units: BTreeMap<String, String>,
}

impl Machine {
    /// The field of an element that names this state machine.
    pub fn link_field(&self) -> &'static str {
        let kind = if self.is_group { ElementKind::Group } else { ElementKind::App };
        kind.link_field()
    }

    /// The host's pass over the top-level parameters: missing ones get their default, and undeclared ones go.
    pub fn apply_defaults(&self, element: &mut Value, step: &mut Step<'_, '_>) {
        let Type::Struct(fields) = &self.parameter else { return };
        let mut parameter = element["parameter"].clone();
        let mut caused = |name: &str, rule| step.caused(pointer::join("/parameter", name), Cause::Rule(rule));
        let is_whole =
            parameter.members().len() == fields.len() && fields.iter().all(|(name, _)| parameter.get(name).is_some());
        if is_whole || access::is_path(&parameter) {
            return;
        }
        let was_unset = parameter.is_null();
        if was_unset {
            parameter = mstudio_document::Object::default().into();
        }
        let Some(members) = parameter.as_object_mut() else { return };
        members.retain(|name, _| {
            let is_declared = self.parameter.field(name).is_some();
            if !is_declared {
                caused(name, Rule::Undeclared);
            }
            is_declared
        });
        for (name, _) in fields {
            if !members.contains(name) {
                members.insert(name.as_str(), self.defaults[name].clone());
                caused(name, Rule::Default);
            }
        }
        if was_unset {
            step.caused("/parameter", Cause::Rule(Rule::Default));
        }
        element.set("parameter", parameter);
    }
}
