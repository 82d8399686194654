//! One model on its way through the blocks above its version.

use std::collections::HashMap;

use mstudio_document::Value;

use super::{
    fold::{Conflict, Fold},
    model::{Element, Model},
    name::{self, Kind},
    script::{Block, Rename, Script},
    version::Version,
};

/// An element after the blocks so far.
pub struct State<'a> {
    pub element: Element,
    /// The last change that gave it a name.
    pub by: Option<&'a Rename>,
    /// The last `CLASS` change that took this static object along, with no `OBJECT` line.
    pub carried_by: Option<&'a Rename>,
}

/// What one block did to one element.
pub struct Touch<'a> {
    pub at: usize,
    pub before: Element,
    pub name_by: Option<&'a Rename>,
    pub table_by: Option<&'a Rename>,
}

pub struct Migration<'a> {
    pub script: &'a Script,
    pub model: &'a Model,
    pub start: Version,
    pub version: Version,
    pub fold: Fold<'a>,
    /// One for each of the model's elements.
    pub states: Vec<State<'a>>,
    /// Changes that found a static object only because its class had taken it along.
    pub found_carried: Vec<&'a Rename>,
    /// The elements by their first name, and under [`Kind::Table`] also by their first table.
    by_key: HashMap<(Kind, String), Vec<usize>>,
}

impl<'a> Migration<'a> {
    pub fn new(script: &'a Script, model: &'a Model, start: Version) -> Self {
        let mut by_key = HashMap::<_, Vec<_>>::new();
        for (at, Element { kind, name, table }) in model.elements.iter().enumerate() {
            by_key.entry((*kind, kind.key(name).into_owned())).or_default().push(at);
            if let Some(table) = table.as_ref().filter(|_| *kind != Kind::Table) {
                by_key.entry((Kind::Table, table.clone())).or_default().push(at);
            }
        }
        let state = |element: &Element| State { element: element.clone(), by: None, carried_by: None };
        let states = model.elements.iter().map(state).collect();
        Self {
            script,
            model,
            version: start.clone(),
            start,
            fold: Fold::default(),
            states,
            found_carried: Vec::new(),
            by_key,
        }
    }

    pub fn blocks(&self) -> &'a [Block] {
        self.script.above(&self.start)
    }

    pub fn renames(&self, kind: Kind) -> impl DoubleEndedIterator<Item = &'a Rename> {
        self.blocks().iter().flat_map(|block| &block.renames).filter(move |rename| rename.kind == kind)
    }

    /// Whether the model had an element under this key.
    pub fn had(&self, kind: Kind, key: &str) -> bool {
        self.by_key.contains_key(&(kind, key.to_owned()))
    }

    pub fn finish(mut self) -> Result<Self, Conflict<'a>> {
        self.blocks().iter().try_for_each(|block| self.apply(block).map(drop))?;
        Ok(self)
    }

    /// Applies the next of [`Self::blocks`]. The touches are in the order of the script's lines.
    pub fn apply(&mut self, block: &'a Block) -> Result<Vec<Touch<'a>>, Conflict<'a>> {
        let mut touches = HashMap::new();
        for (kind, chain) in self.fold.add(block)? {
            for &at in self.by_key.get(&(kind, chain.first.from.key.clone())).into_iter().flatten() {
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
                Some(by) if by.kind == Kind::Class && state.element.kind == Kind::Object => {
                    state.element.name = format!("{}.{}", by.to.name, name::local(&state.element.name));
                    state.carried_by = Some(by);
                }
                Some(by) => (state.element.name, state.by) = (by.to.name.clone(), Some(by)),
                None => {}
            }
            if let Some(by) = touch.table_by {
                state.element.table = Some(by.to.name.clone());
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
        let (classes, objects) = (by_source(Kind::Class), by_source(Kind::Object));
        if classes.is_empty() && objects.is_empty() {
            return;
        }
        for (at, State { element, carried_by, .. }) in self.states.iter().enumerate() {
            if element.kind != Kind::Object || touches.contains_key(&at) {
                continue;
            }
            let own = carried_by.and_then(|_| objects.get(&*Kind::Object.key(&element.name)));
            self.found_carried.extend(own);
            if let Some(by) = own.or_else(|| classes.get(&*Kind::Class.key(name::owner(&element.name)))) {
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
        for (item, (old, State { element: new, .. })) in items.zip(self.model.elements.iter().zip(&self.states)) {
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
