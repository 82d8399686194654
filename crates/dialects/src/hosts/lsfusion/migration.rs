//! One model on its way through the blocks above its version.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
};

use mstudio_document::Value;

use super::{
    fold::{Conflict, RenameFold},
    model::{Element, Model},
    name::{self, NameKind},
    script::{Block, RenameLine, RenameScript},
    sql::Policy,
    version::DbVersion,
};

/// An element after the blocks so far.
pub struct ElementState<'a> {
    pub element: Element,
    /// The last change that gave the element a name.
    pub by: Option<&'a RenameLine>,
    /// The last `CLASS` change that took this static object along, with no `OBJECT` line.
    pub carried_by: Option<&'a RenameLine>,
}

/// What one block did to one element.
pub struct Touch<'a> {
    pub at: usize,
    pub before: Element,
    pub name_by: Option<&'a RenameLine>,
    pub table_by: Option<&'a RenameLine>,
}

pub struct ModelMigration<'a> {
    pub script: &'a RenameScript,
    pub model: &'a Model,
    pub start: DbVersion,
    pub version: DbVersion,
    pub fold: RenameFold<'a>,
    /// A state for each of the model's elements, in their order.
    pub states: Vec<ElementState<'a>>,
    /// Changes that found a static object only because its class had taken it along.
    pub found_carried: Vec<&'a RenameLine>,
    /// The elements that the script mentions by their first name, and under [`NameKind::Table`] also by their first table.
    by_key: HashMap<(NameKind, String), Vec<usize>>,
}

impl<'a> ModelMigration<'a> {
    pub fn new(script: &'a RenameScript, model: &'a Model, start: DbVersion) -> Self {
        let mut by_key = HashMap::<_, Vec<_>>::new();
        let renamed =
            script.above(&start).iter().flat_map(|block| &block.renames).map(|rename| rename.from.key.as_str());
        let dropped = script.dropped().flat_map(|name| [name.into(), NameKind::Class.key(name)]);
        let mentioned: HashSet<_> = renamed.map(Cow::from).chain(dropped).collect();
        for (at, Element { kind, name, table, .. }) in model.elements.iter().enumerate() {
            if *kind == NameKind::Table || mentioned.contains(&kind.key(name)) {
                let key = if *kind == NameKind::Table { table_key(name) } else { kind.key(name).into_owned() };
                by_key.entry((*kind, key)).or_default().push(at);
            }
            if let Some(table) = table.as_ref().filter(|_| *kind != NameKind::Table) {
                by_key.entry((NameKind::Table, table_key(table))).or_default().push(at);
            }
        }
        let state = |element: &Element| ElementState { element: element.clone(), by: None, carried_by: None };
        let states = model.elements.iter().map(state).collect();
        let fold = RenameFold::default();
        Self { script, model, version: start.clone(), start, fold, states, found_carried: Vec::new(), by_key }
    }

    pub fn blocks(&self) -> &'a [Block] {
        self.script.above(&self.start)
    }

    pub fn renames(&self, kind: NameKind) -> impl DoubleEndedIterator<Item = &'a RenameLine> {
        self.blocks().iter().flat_map(|block| &block.renames).filter(move |rename| rename.kind == kind)
    }

    /// Whether the model had an element under this key, which the script mentions.
    pub fn had(&self, kind: NameKind, key: &str) -> bool {
        self.under(kind, key).next().is_some()
    }

    /// The indices of the elements that a change of this old name reaches.
    fn under(&self, kind: NameKind, key: &str) -> impl Iterator<Item = usize> {
        let in_database = [Policy::Full, Policy::Short].into_iter().filter(move |_| kind == NameKind::Table);
        let keys = [key.to_owned()].into_iter().chain(in_database.map(move |policy| policy.table(key).to_lowercase()));
        keys.filter_map(move |key| self.by_key.get(&(kind, key))).flatten().copied()
    }

    pub fn finish(mut self) -> Result<Self, Conflict<'a>> {
        self.blocks().iter().try_for_each(|block| self.apply(block).map(drop))?;
        Ok(self)
    }

    /// Applies the next of [`Self::blocks`]. The touches are in the order of the script's lines.
    pub fn apply(&mut self, block: &'a Block) -> Result<Vec<Touch<'a>>, Conflict<'a>> {
        let mut touches = HashMap::new();
        for (kind, chain) in self.fold.add(block)? {
            for at in self.under(kind, &chain.first.from.key) {
                let touch = touches.entry(at).or_insert_with(|| self.touch(at));
                *if touch.before.kind == kind { &mut touch.name_by } else { &mut touch.table_by } = Some(chain.last);
            }
        }
        self.carry_objects(block, &mut touches);
        let mut touches: Vec<_> = touches.into_values().collect();
        touches.sort_by_key(|touch| {
            (touch.name_by.or(touch.table_by).map(|by| by.position), touch.name_by.is_none(), touch.at)
        });
        for touch in &touches {
            let state = &mut self.states[touch.at];
            match touch.name_by {
                Some(by) if by.kind == NameKind::Class && state.element.kind == NameKind::Object => {
                    state.element.name = format!("{}.{}", by.to.name, name::local(&state.element.name));
                    state.carried_by = Some(by);
                }
                Some(by) if by.kind == NameKind::Table => {
                    (state.element.name, state.by) = (spelled_like(&state.element.name, by), Some(by));
                }
                Some(by) => (state.element.name, state.by) = (by.to.name.clone(), Some(by)),
                None => {}
            }
            if let Some(by) = touch.table_by {
                state.element.table = state.element.table.as_ref().map(|table| spelled_like(table, by));
            }
        }
        self.version = block.version.clone();
        Ok(touches)
    }

    fn touch(&self, at: usize) -> Touch<'a> {
        Touch { at, before: self.states[at].element.clone(), name_by: None, table_by: None }
    }

    /// The manual promises that static objects follow their class, and later lines then find them there.
    fn carry_objects(&mut self, block: &'a Block, touches: &mut HashMap<usize, Touch<'a>>) {
        let by_source =
            |kind| block.of(kind).map(|rename| (rename.from.key.as_str(), rename)).collect::<HashMap<_, _>>();
        let (classes, objects) = (by_source(NameKind::Class), by_source(NameKind::Object));
        if classes.is_empty() && objects.is_empty() {
            return;
        }
        for (at, ElementState { element, carried_by, .. }) in self.states.iter().enumerate() {
            if element.kind != NameKind::Object || touches.contains_key(&at) {
                continue;
            }
            let object_line = carried_by.and_then(|_| objects.get(&*NameKind::Object.key(&element.name)));
            self.found_carried.extend(object_line);
            if let Some(by) = object_line.or_else(|| classes.get(&*NameKind::Class.key(name::owner(&element.name)))) {
                touches.insert(at, Touch { name_by: Some(by), ..self.touch(at) });
            }
        }
    }

    /// The name under which the platform's own code looks for the element, which carries no object along.
    pub fn folded_name(&self, at: usize) -> &'a str {
        let Element { kind, name, .. } = &self.model.elements[at];
        self.fold.new_name(*kind, name).unwrap_or(name)
    }

    /// The document that the model was read from, with the new names and version and all else kept.
    pub fn result(&self, document: &Value) -> Value {
        let mut result = document.clone();
        if self.version != self.start {
            result.set("version", self.version.to_string());
        }
        let items = result.get_mut("elements").and_then(Value::as_array_mut).into_iter().flatten();
        for (item, (old, ElementState { element: new, .. })) in items.zip(self.model.elements.iter().zip(&self.states))
        {
            if old.name != new.name {
                item.set("name", new.name.as_str());
            }
            if let Some(table) = new.table.as_deref().filter(|_| old.table != new.table) {
                item.set("table", table);
            }
        }
        result
    }
}

/// A model may give a table's name as the database has it, where the case of letters does not count.
fn table_key(table: &str) -> String {
    if table.contains('.') { table.to_owned() } else { table.to_lowercase() }
}

/// The table's new name, in the form in which the model gave its old one.
fn spelled_like(old: &str, by: &RenameLine) -> String {
    match old {
        _ if old.contains('.') => by.to.name.clone(),
        _ if old.eq_ignore_ascii_case(&Policy::Short.table(&by.from.name)) => Policy::Short.table(&by.to.name),
        _ => Policy::Full.table(&by.to.name),
    }
}
