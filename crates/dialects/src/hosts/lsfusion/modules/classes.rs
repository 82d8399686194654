//! The classes of all modules: what a written class stands for, and which class inherits from which.

use std::collections::{HashMap, HashSet};

use super::{
    declarations::Declared,
    elements::Placed,
    module::Module,
    scope::{Miss, Names, Scopes},
};
use crate::hosts::lsfusion::built_in;

const ROOT: &str = "System.Object";

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Class {
    /// As it is written, with its size.
    BuiltIn(String),
    /// By its canonical name.
    Custom(String),
    /// Of a parameter that is given none.
    Any,
}

impl Class {
    /// As it stands in a signature.
    pub fn spelled(&self) -> String {
        match self {
            Self::BuiltIn(written) => built_in::in_signature(written).unwrap_or_default(),
            Self::Custom(name) => name.clone(),
            Self::Any => "?".to_owned(),
        }
    }
}

pub struct Classes<'m> {
    scopes: &'m Scopes<'m>,
    /// Each name's namespace.
    namespaces: Names<'m, &'m str>,
    /// `None` for a class with a parent that cannot be resolved.
    parents: HashMap<String, Option<Vec<String>>>,
}

impl<'m> Classes<'m> {
    pub fn new(modules: &'m [Module], scopes: &'m Scopes<'m>, declarations: &'m [Placed]) -> Self {
        let mut classes = Self { scopes, namespaces: Names::default(), parents: HashMap::new() };
        for Placed { module, declaration, .. } in declarations {
            if let Declared::Class { .. } = declaration.declares {
                let namespace = &modules[*module].namespace;
                classes.namespaces.add(namespace, &declaration.name, *module, namespace);
                classes.parents.insert(format!("{namespace}.{}", declaration.name), Some(Vec::new()));
            }
        }
        for Placed { module, declaration, .. } in declarations {
            if let Declared::Parents(written) = &declaration.declares
                && let Ok(child) = classes.custom(*module, &declaration.name)
            {
                let added: Option<Vec<_>> = written.iter().map(|parent| classes.custom(*module, parent).ok()).collect();
                if let Some(parents) = classes.parents.get_mut(&child) {
                    *parents = parents.take().zip(added).map(|(known, added)| [known, added].concat());
                }
            }
        }
        classes
    }

    /// A name that is written with its namespace is known, even if its class is not.
    pub fn custom(&self, module: usize, written: &str) -> Result<String, Miss> {
        match written.contains('.') {
            true => Ok(written.to_owned()),
            false => {
                self.namespaces.find(self.scopes, module, written, |_| true).map(|found| format!("{found}.{written}"))
            }
        }
    }

    /// The error is the cause, as a clause.
    pub fn resolve(&self, module: usize, written: &str) -> Result<Class, String> {
        match written {
            "?" => Ok(Class::Any),
            _ if built_in::in_signature(written).is_some() => Ok(Class::BuiltIn(written.to_owned())),
            _ => self.custom(module, written).map(Class::Custom).map_err(|miss| miss.cause("class", written)),
        }
    }

    pub fn resolve_all(&self, module: usize, written: &[String]) -> Result<Vec<Class>, String> {
        written.iter().map(|class| self.resolve(module, class)).collect()
    }

    pub fn parents_of(&self, class: &str) -> Option<Vec<String>> {
        self.parents.get(class)?.clone()
    }

    /// The class itself and all that it inherits from, as signatures spell them. `None` if one of them is not known.
    pub fn ancestors(&self, class: &Class) -> Option<HashSet<String>> {
        let Class::Custom(name) = class else {
            return (*class != Class::Any).then(|| [class.spelled()].into());
        };
        let (mut all, mut waiting) = (HashSet::from([ROOT.to_owned()]), vec![name]);
        while let Some(name) = waiting.pop() {
            if all.insert(name.clone()) {
                waiting.extend(self.parents.get(name)?.as_ref()?);
            }
        }
        Some(all)
    }
}
