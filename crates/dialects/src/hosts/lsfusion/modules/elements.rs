//! Gives each declaration its canonical name, or says why it has none.

use std::{collections::HashMap, rc::Rc};

use fixedbitset::FixedBitSet;
use mstudio_document::Position;

use super::{
    classes::{Class, Classes},
    declarations::{Declaration, Declared, Property, Storage},
    module::Module,
    scope::{Names, Scopes},
    tables::Tables,
};
use crate::hosts::lsfusion::{
    model::{Details, Element, Subject, Unresolved},
    name::{self, NameKind},
};

/// A declaration in its module. What metacode declares stands at the call.
pub struct Placed {
    pub module: usize,
    pub position: Position,
    pub declaration: Declaration,
}

pub struct Namer<'m> {
    modules: &'m [Module<'m>],
    /// Of the modules, for their elements to share.
    names_and_paths: Vec<(Rc<str>, Rc<str>)>,
    scopes: &'m Scopes<'m>,
    classes: &'m Classes<'m>,
    /// The modules that the project's top module does not require.
    left_out: &'m FixedBitSet,
    tables: Tables<'m>,
    /// The namespace of each table, and of each form.
    table_names: Names<'m, &'m str>,
    form_names: Names<'m, &'m str>,
}

const INFERRED: &str = "only the platform can infer the classes of its parameters";

impl<'m> Namer<'m> {
    pub fn new(
        modules: &'m [Module<'m>],
        scopes: &'m Scopes<'m>,
        classes: &'m Classes<'m>,
        left_out: &'m FixedBitSet,
        declarations: &'m [Placed],
    ) -> Self {
        let (mut tables, mut table_names, mut form_names) = (Tables::new(classes), Names::default(), Names::default());
        for &Placed { module, declaration: Declaration { ref name, ref declares, .. }, .. } in declarations {
            let namespace = modules[module].namespace.as_str();
            match declares {
                Declared::Table { keys, is_default, .. } => {
                    table_names.add(namespace, name, module, namespace);
                    if *is_default {
                        tables.add(format!("{namespace}.{name}"), module, keys, left_out.contains(module));
                    }
                }
                Declared::Form => form_names.add(namespace, name, module, namespace),
                _ => {}
            }
        }
        let names_and_paths = modules.iter().map(|module| (module.name.as_str().into(), module.path.into())).collect();
        Self { modules, names_and_paths, scopes, classes, left_out, tables, table_names, form_names }
    }

    /// A name that several modules declare is listed once, and where possible for a module that is not left out.
    pub fn name_all<'p>(&mut self, declarations: impl Iterator<Item = &'p Placed>) -> (Vec<Element>, Vec<Unresolved>) {
        let (mut elements, mut unresolved) =
            (Vec::<Element>::with_capacity(declarations.size_hint().1.unwrap_or(0)), Vec::new());
        for placed in declarations {
            match self.name(placed) {
                Some(Ok(element)) => {
                    let table = self.automatic_table(&element);
                    elements.extend([element].into_iter().chain(table));
                }
                Some(Err(failure)) => unresolved.push(*failure),
                None => {}
            }
        }
        let mut firsts = HashMap::with_capacity(elements.len());
        for (at, element) in elements.iter().enumerate() {
            let first: &mut usize = firsts.entry((element.kind, element.name.as_str())).or_insert(at);
            if elements[*first].details.is_left_out && !element.details.is_left_out {
                *first = at;
            }
        }
        let mut is_first = vec![false; elements.len()];
        firsts.into_values().for_each(|at| is_first[at] = true);
        let mut is_first = is_first.into_iter();
        elements.retain(|_| is_first.next() == Some(true));
        (elements, unresolved)
    }

    /// The platform keeps a table for the objects of each class that can have any.
    fn automatic_table(&mut self, class: &Element) -> Option<Element> {
        let details = Some(&class.details).filter(|details| class.kind == NameKind::Class && !details.is_abstract)?;
        let name = self.tables.holding(&[Class::Custom(class.name.clone())], details.is_left_out)?;
        let details = Details { caption: None, parents: None, ..Details::clone(details) }.into();
        name::is_automatic(&name).then_some(Element { kind: NameKind::Table, name, table: None, details })
    }

    /// `None` for a declaration that is no element.
    fn name(
        &mut self,
        Placed { module: at, position, declaration }: &Placed,
    ) -> Option<Result<Element, Box<Unresolved>>> {
        let (at, module, local) = (*at, &self.modules[*at], &declaration.name);
        let own = format!("{}.{local}", module.namespace);
        let mut details = Details {
            module: Some(self.names_and_paths[at].0.clone()),
            place: Some((self.names_and_paths[at].1.clone(), *position)),
            caption: declaration.caption.clone(),
            is_left_out: self.left_out.contains(at),
            ..Details::default()
        };
        let (mut table, mut written) = (None, own.clone());
        let mut signed = |parameters: &Option<Vec<String>>| {
            let parameters = parameters.as_ref().ok_or(INFERRED)?;
            written = format!("{own}[{}]", parameters.join(","));
            let classes = self.classes.resolve_all(at, parameters)?;
            let spelled: Vec<_> = classes.iter().map(Class::spelled).collect();
            Ok::<_, String>((format!("{own}[{}]", spelled.join(",")), classes))
        };
        let (kind, name) = match &declaration.declares {
            Declared::Parents(_) | Declared::Form => return None,
            Declared::Class { is_abstract } => {
                (details.is_abstract, details.parents) = (*is_abstract, self.classes.parents_of(&own));
                (NameKind::Class, Ok(own))
            }
            Declared::Table { db_name, .. } => {
                details.db_name = db_name.clone();
                (NameKind::Table, Ok(own))
            }
            Declared::Navigator => (NameKind::Navigator, Ok(own)),
            Declared::Object { class } => {
                written = format!("{class}.{local}");
                let class = self.classes.custom(at, class).map_err(|miss| miss.cause("class", class));
                (NameKind::Object, class.map(|class| format!("{class}.{local}")))
            }
            Declared::FormProperty { form } => {
                written = format!("{form}.{local}");
                (
                    NameKind::Form,
                    self.qualified(&self.form_names, at, "form", form).map(|form| format!("{form}.{local}")),
                )
            }
            Declared::Action { parameters } => (NameKind::Action, signed(parameters).map(|(name, _)| name)),
            Declared::Property(property) => {
                let Property { storage, parameters, value, column, .. } = &**property;
                let signed = signed(parameters);
                let value = value.as_ref().and_then(|value| self.classes.resolve(at, value).ok());
                details.value = value.as_ref().map(Class::spelled);
                (details.is_materialized, details.db_name) = (*storage == Storage::Materialized, column.clone());
                let is_stored = *storage != Storage::Computed;
                table =
                    signed.as_ref().ok().filter(|_| is_stored).and_then(|(_, keys)| self.table_of(at, property, keys));
                (if is_stored { NameKind::Stored } else { NameKind::Property }, signed.map(|(name, _)| name))
            }
        };
        let name =
            name.and_then(|name| kind.allows(&name).then_some(name).ok_or("the platform allows no such name".into()));
        Some(match name {
            Ok(name) => Ok(Element { kind, name, table, details: details.into() }),
            Err(cause) => Err(Box::new(Unresolved {
                subject: if details.is_materialized { Subject::Materialized } else { Subject::Name(kind) },
                written,
                namespace: module.namespace.clone(),
                is_left_out: details.is_left_out,
                cause,
                location: details.location(),
            })),
        })
    }

    fn table_of(&mut self, module: usize, property: &Property, keys: &[Class]) -> Option<String> {
        let table = match &property.table {
            Some(written) => self.qualified(&self.table_names, module, "table", written).ok(),
            None => self.tables.holding(keys, self.left_out.contains(module)),
        };
        table.filter(|table| name::is_table(table))
    }

    fn qualified(&self, names: &Names<&str>, module: usize, noun: &str, written: &str) -> Result<String, String> {
        if written.contains('.') {
            return Ok(written.to_owned());
        }
        let namespace = names.find(self.scopes, module, written, |_| true).map_err(|miss| miss.cause(noun, written))?;
        Ok(format!("{namespace}.{written}"))
    }
}
