//! A schema read as a description: the properties, types and defaults at each place in an item.

use mstudio_document::Value;

/// Schemas may refer to themselves, so walks stop at this depth.
const MOST_DEPTH: usize = 8;

#[derive(Clone, Copy)]
pub struct SchemaShape<'s> {
    root: &'s Value,
    depth: usize,
    pub json: &'s Value,
}

impl<'s> SchemaShape<'s> {
    pub fn root(json: &'s Value) -> Self {
        Self { root: json, depth: 0, json }.part(json)
    }

    /// A schema within this one, with its `$ref` followed.
    pub fn part(self, mut json: &'s Value) -> Self {
        for _ in 0..MOST_DEPTH {
            let target = json["$ref"].as_str().and_then(|reference| self.root.at(reference.strip_prefix('#')?));
            json = target.unwrap_or(json);
        }
        Self { json, depth: self.depth + 1, ..self }
    }

    /// As [`Self::part`], for a schema that describes the same value as this one.
    pub fn beside(self, json: &'s Value) -> Self {
        Self { depth: self.depth, ..self.part(json) }
    }

    pub fn is_too_deep(self) -> bool {
        self.depth > MOST_DEPTH
    }

    /// This schema, and those of its `oneOf`, `anyOf` and `allOf`.
    fn alternatives(self) -> impl Iterator<Item = Self> {
        let parts = ["oneOf", "anyOf", "allOf"].into_iter().flat_map(move |key| self.json[key].items());
        std::iter::once(self).chain(parts.map(move |part| self.beside(part)))
    }

    pub fn properties(self) -> Vec<(&'s str, Self)> {
        let mut properties: Vec<(&str, Self)> = Vec::new();
        let shapes = self.alternatives().filter(|_| self.depth <= MOST_DEPTH);
        for (name, json) in shapes.flat_map(|shape| shape.json["properties"].members()) {
            if properties.iter().all(|(known, _)| *known != name.as_str()) {
                properties.push((name, self.part(json)));
            }
        }
        properties
    }

    pub fn property(self, name: &str) -> Option<Self> {
        self.properties().into_iter().find(|(known, _)| *known == name).map(|(_, shape)| shape)
    }

    pub fn items(self) -> Option<Self> {
        let items = self.alternatives().map(|shape| &shape.json["items"]).find(|items| items.as_object().is_some());
        items.filter(|_| self.depth <= MOST_DEPTH).map(|items| self.part(items))
    }

    /// Whether a property belongs to the object itself, and not to one of its alternatives alone.
    pub fn always_allows(self, name: &str) -> bool {
        let parts = self.json["allOf"].items().iter().map(|part| self.part(part));
        parts.chain([self]).any(|shape| shape.json["properties"].get(name).is_some())
    }

    pub fn requires(self, name: &str) -> bool {
        self.json["required"].items().iter().any(|required| required.as_str() == Some(name))
    }

    /// Sorted, with `integer` as `number`. Empty where the schema allows any.
    pub fn types(self) -> Vec<&'s str> {
        let named =
            self.alternatives().flat_map(|shape| shape.json["type"].items().iter().chain([&shape.json["type"]]));
        let mut types: Vec<_> =
            named.filter_map(Value::as_str).map(|kind| if kind == "integer" { "number" } else { kind }).collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    /// The only type apart from null, where there is just one.
    pub fn kind(self) -> Option<&'s str> {
        let mut types = self.types().into_iter().filter(|kind| *kind != "null");
        types.next().filter(|_| types.next().is_none())
    }

    pub fn choices(self) -> Vec<&'s Value> {
        self.alternatives().flat_map(|shape| shape.json["enum"].items()).collect()
    }

    pub fn default(self) -> Option<&'s Value> {
        self.json.get("default")
    }

    /// The plainest value of this shape.
    pub fn example(self) -> Value {
        if let Some(value) = self.default().or(self.choices().first().copied()) {
            return value.clone();
        }
        match self.types().into_iter().find(|kind| *kind != "null") {
            Some("string") => "".into(),
            Some("number") => self.json.get("minimum").cloned().unwrap_or(0.into()),
            Some("boolean") => false.into(),
            Some("array") => Vec::new().into(),
            Some("object") => {
                let required = self.properties().into_iter().filter(|(name, _)| self.requires(name));
                Value::object(required.map(|(name, shape)| (name, shape.example())))
            }
            _ => Value::Null,
        }
    }

    /// The properties at every depth, each with its path of names. A list adds no name to a path.
    pub fn descendants(self) -> Vec<(Vec<&'s str>, Self)> {
        let mut found = Vec::new();
        self.descend(&[], &mut vec![self.json], &mut found);
        found
    }

    fn descend(self, path: &[&'s str], open: &mut Vec<&'s Value>, found: &mut Vec<(Vec<&'s str>, Self)>) {
        let named = self.properties().into_iter().map(|(name, shape)| (Some(name), shape));
        for (name, shape) in named.chain(self.items().map(|items| (None, items))) {
            let path = [path, name.as_slice()].concat();
            found.extend(name.map(|_| (path.clone(), shape)));
            if !open.iter().any(|outer| std::ptr::eq(*outer, shape.json)) {
                open.push(shape.json);
                shape.descend(&path, open, found);
                open.pop();
            }
        }
    }
}
