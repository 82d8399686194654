//! One of the ways in which a value may fit a schema: the schema itself, with one of its alternatives.

use mstudio_document::Value;

use crate::{
    schemas::{Role, Setting},
    shared::examples::{self, Examples, NumberRules},
    shared::json_schema::SchemaShape,
};

/// Alternatives may hold alternatives, to this depth.
const MOST_NESTING: usize = 4;
const MOST_FORMS: usize = 32;

/// Schemas that all hold, the most specific first.
#[derive(Clone)]
pub struct Form<'s>(pub Vec<SchemaShape<'s>>);

/// Schemas say `number` for counts and positions too, so a value is whole wherever the rules leave room for that.
fn whole(rules: NumberRules, name: &str) -> NumberRules {
    const ROOM: f64 = 5.0;
    const USUAL: f64 = 24.0;
    let is_position = ["index", "row", "col", "highlight"].iter().any(|word| name.to_lowercase().contains(word));
    let has_room = rules.least.zip(rules.most).is_none_or(|(least, most)| most - least >= ROOM);
    let step = rules.step.or((has_room && rules.default.is_none_or(|default| default.fract() == 0.0)).then_some(1.0));
    NumberRules {
        step,
        default: rules.default.or((!is_position && has_room && rules.allows(USUAL)).then_some(USUAL)),
        ..rules
    }
}

impl<'s> Form<'s> {
    pub fn all_of(shape: SchemaShape<'s>) -> Vec<Self> {
        Self::nested(shape, MOST_NESTING)
    }

    fn nested(shape: SchemaShape<'s>, depth: usize) -> Vec<Self> {
        let within = |part| Self::nested(shape.beside(part), depth - 1);
        let mut forms = vec![Self(vec![shape])];
        if depth == 0 {
            return forms;
        }
        let alternatives = ["oneOf", "anyOf"].map(|key| shape.json[key].items().iter().flat_map(within).collect());
        for ways in shape.json["allOf"].items().iter().map(within).chain(alternatives).filter(|ways| !ways.is_empty()) {
            let joined =
                |form: &Self| ways.iter().map(|way: &Self| Self([&way.0[..], &form.0].concat())).collect::<Vec<_>>();
            forms = forms.iter().flat_map(joined).take(MOST_FORMS).collect();
        }
        forms
    }

    pub fn get(&self, keyword: &str) -> Option<&'s Value> {
        self.0.iter().find_map(|shape| shape.json.get(keyword))
    }

    pub fn number(&self, keyword: &str) -> Option<f64> {
        self.get(keyword)?.as_f64()
    }

    /// As the schema lists them, or as its other keywords imply.
    pub fn types(&self) -> Vec<&'s str> {
        match self.get("type") {
            Some(named) => named.items().iter().chain([named]).filter_map(Value::as_str).collect(),
            None if self.get("properties").is_some() => vec!["object"],
            None if self.get("items").is_some() => vec!["array"],
            None => Vec::new(),
        }
    }

    pub fn is(&self, kind: &str) -> bool {
        self.types().contains(&kind)
    }

    pub fn choices(&self) -> &'s [Value] {
        self.get("const").map_or_else(|| self.get("enum").map(Value::items).unwrap_or_default(), std::slice::from_ref)
    }

    /// In the order of the schema, each as the most specific part declares it.
    pub fn properties(&self) -> Vec<(&'s str, SchemaShape<'s>)> {
        let mut all = Vec::<(&str, SchemaShape)>::new();
        for shape in self.0.iter().rev().filter(|shape| !shape.is_too_deep()) {
            for (name, json) in shape.json["properties"].members() {
                let says_what = ["type", "enum", "const", "$ref"].iter().any(|keyword| json.get(keyword).is_some());
                match all.iter_mut().find(|(known, _)| *known == name.as_str()) {
                    Some((_, known)) if says_what => *known = shape.part(json),
                    Some(_) => {}
                    None => all.push((name, shape.part(json))),
                }
            }
        }
        all
    }

    pub fn requires(&self, name: &str) -> bool {
        self.0.iter().any(|shape| shape.requires(name))
    }

    /// The schema of a list's entries. Of a tuple, that of the first.
    pub fn items(&self) -> Option<SchemaShape<'s>> {
        self.0.iter().filter(|shape| !shape.is_too_deep()).find_map(|shape| {
            let items = shape.json.get("items")?;
            Some(shape.part(items.items().first().unwrap_or(items))).filter(|items| items.json.as_object().is_some())
        })
    }

    pub fn number_rules(&self) -> NumberRules {
        let step = self.number("multipleOf").filter(|step| *step > 0.0).or((!self.is("number")).then_some(1.0));
        let bound = |inclusive: &str, exclusive: &str, inward: f64| {
            let is_open = self.get(exclusive).is_some_and(|open| *open != false.into());
            let bound = self.number(exclusive).or(self.number(inclusive))?;
            Some(if is_open { bound + inward * step.unwrap_or(0.001) } else { bound })
        };
        let (least, most) = (bound("minimum", "exclusiveMinimum", 1.0), bound("maximum", "exclusiveMaximum", -1.0));
        NumberRules { default: self.number("default"), least, most, step }
    }

    /// The plain values of this form. An object or a list has none.
    pub fn values(&self, name: &str, examples: &mut Examples) -> Vec<Setting> {
        let (default, choices) = (self.get("default"), self.choices());
        if !choices.is_empty() {
            return examples::choices(choices.iter().filter(|choice| !choice.is_null()).cloned(), default);
        }
        let mut settings = Vec::new();
        for kind in self.types() {
            match kind {
                "boolean" => settings.extend(examples::booleans(default)),
                "string" => settings.extend(examples::values(self.texts(name, examples))),
                "number" | "integer" => {
                    let rules = self.number_rules();
                    let numbers = examples.numbers(whole(rules, name), |_| true);
                    let first = numbers.first().and_then(Value::as_f64).filter(|first| first.fract() == 0.0);
                    let fraction =
                        first.map(|first| first + 0.25).filter(|more| rules.step.is_none() && rules.allows(*more));
                    settings.extend(examples::values(numbers));
                    settings.extend(fraction.map(|number| Setting::with_other("fraction", number)));
                    settings.extend(rules.allows(0.0).then(|| Setting::of(Role::Zero, 0)));
                }
                _ => {}
            }
        }
        settings
    }

    fn texts(&self, name: &str, examples: &mut Examples) -> Vec<Value> {
        let hint = ["format", "Q:type"].iter().find_map(|keyword| self.get(keyword)?.as_str()).unwrap_or(name);
        let pattern = self.get("pattern").and_then(Value::as_str);
        let regex = pattern.and_then(|pattern| regex::Regex::new(pattern).ok());
        let shortest = self.number("minLength").unwrap_or(0.0).min(1000.0) as usize;
        let longest = self.number("maxLength").map_or(usize::MAX, |longest| longest as usize);
        let given = self.get("examples").map(Value::items).unwrap_or_default().iter().cloned();
        let usual = given.chain(examples.texts(hint)).filter_map(|text| {
            Some(format!("{:x<shortest$}", text.as_str()?).chars().take(longest).collect::<String>())
        });
        let all = usual.chain(pattern.into_iter().flat_map(examples::matching));
        let allowed = all.filter(|text| regex.as_ref().is_none_or(|regex| regex.is_match(text))).map(Value::from);
        examples::first_two(allowed.filter(|text| Some(text) != self.get("default")))
    }
}
