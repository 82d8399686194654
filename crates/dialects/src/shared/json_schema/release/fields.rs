//! The fields of a JSON Schema, each with the settings that an item could have there.

use mstudio_document::Value;
use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::{
    schemas::{Declared, Field, Role, Setting},
    shared::examples::{self, Examples},
    shared::json_schema::SchemaShape,
};

/// Scripts that cut a list short mostly do so at ten entries or fewer.
const MANY_ENTRIES: usize = 11;

/// From a value to one within it. A field's key is the list of these, as JSON.
#[derive(Clone, Serialize, Deserialize)]
pub struct Step {
    /// Which of the value's forms has it. `None` where all do.
    pub form: Option<usize>,
    /// `None` for an entry of a list.
    pub property: Option<String>,
}

pub fn name_within(outer: &str, property: &str) -> String {
    if outer.is_empty() { property.to_owned() } else { format!("{outer}.{property}") }
}

/// Also gives the first field whose inside was not followed.
pub fn of(root: SchemaShape<'_>, samples: &[Value]) -> (Vec<Field>, Option<String>) {
    let mut search = FieldSearch::default();
    search.within(root, "", &Vec::from_iter(samples));
    (search.fields, search.too_deep)
}

#[derive(Default)]
struct FieldSearch<'s> {
    path: Vec<Step>,
    /// The schemas around the present one, so that one which holds itself ends.
    open: Vec<&'s Value>,
    examples: Examples,
    fields: Vec<Field>,
    too_deep: Option<String>,
}

impl<'s> FieldSearch<'s> {
    /// `seen` are the values that samples have at this place.
    fn within(&mut self, shape: SchemaShape<'s>, name: &str, seen: &[&Value]) {
        if self.open.iter().any(|outer| std::ptr::eq(*outer, shape.json)) {
            return;
        }
        self.open.push(shape.json);
        let forms = Form::all_of(shape);
        for (index, form) in forms.iter().enumerate() {
            if shape.is_too_deep() && (form.get("properties").is_some() || form.get("items").is_some()) {
                self.too_deep.get_or_insert_with(|| name.to_owned());
            }
            for (property, inner) in form.properties() {
                let has_it =
                    |other: &Form| other.properties().iter().any(|(_, same)| std::ptr::eq(same.json, inner.json));
                let is_shared = forms.len() == 1 || forms.iter().all(has_it);
                if index == 0 || !is_shared {
                    let step = Step { form: (!is_shared).then_some(index), property: Some(property.to_owned()) };
                    let seen: Vec<_> = seen.iter().filter_map(|value| value.get(property)).collect();
                    self.field(step, inner, name_within(name, property), form.requires(property), &seen);
                }
            }
            if let Some(items) = form.items() {
                let seen: Vec<_> = seen.iter().flat_map(|value| value.items()).collect();
                self.field(Step { form: Some(index), property: None }, items, format!("{name}[]"), true, &seen);
            }
        }
        self.open.pop();
    }

    fn field(&mut self, step: Step, shape: SchemaShape<'s>, name: String, is_required: bool, seen: &[&Value]) {
        let (forms, is_entry) = (Form::all_of(shape), step.property.is_none());
        self.path.push(step);
        let hint = self.path.iter().rev().find_map(|step| step.property.clone()).unwrap_or_default();
        let mut settings: Vec<_> = forms.iter().flat_map(|form| form.values(&hint, &mut self.examples)).collect();
        let has_inside = forms.iter().any(|form| !form.properties().is_empty() || form.items().is_some());
        if settings.is_empty() && !has_inside {
            settings = examples::borrowed(seen.iter().copied());
        }
        if settings.is_empty() && !has_inside && shape.json.get("$ref").is_none() {
            settings = examples::values(self.examples.texts(&hint).into_iter().map(|text| anything(&forms[0], text)));
        }
        let any = |kind| forms.iter().any(|form| form.is(kind));
        if let Some(list) = forms.iter().find(|form| form.items().is_some()) {
            let many = list.number("maxItems").map_or(MANY_ENTRIES, |most| MANY_ENTRIES.min(most as usize));
            settings.extend([2].into_iter().chain((many > 2).then_some(many)).map(examples::entries));
        }
        let empties =
            [("array", Value::from(Vec::new())), ("object", Value::object::<&str>([])), ("string", "".into())];
        let is_free = |form: &Form| form.choices().is_empty();
        for (_, empty) in empties.into_iter().filter(|(kind, _)| any(kind) && forms.iter().any(is_free)) {
            settings.push(Setting::labelled(Role::Edge, Some(empty), "is empty"));
        }
        let is_nullable = any("null") || forms.iter().any(|form| form.choices().contains(&Value::Null));
        settings.extend((!is_required).then(|| Setting::labelled(Role::Unset, None, "is absent")));
        settings.extend(is_nullable.then(|| Setting::of(Role::Unset, Value::Null)));
        let assumed = shape.default().cloned().or(any("boolean").then(|| false.into()));
        settings.extend(assumed.filter(|_| !is_required || is_nullable).map(|value| Setting::of(Role::Assumed, value)));

        let is_choice = |form: &Form| {
            !form.choices().is_empty() || form.types().iter().all(|kind| ["boolean", "null"].contains(kind))
        };
        self.fields.push(Field {
            declared: declared(name.clone(), &forms, is_required && !is_entry),
            key: serde_json::to_string(&self.path).unwrap_or_default(),
            is_choice: forms.iter().all(|form| is_choice(form) && !(form.types().is_empty() && is_free(form))),
            settings,
            ..Field::default()
        });
        self.within(shape, &name, seen);
        self.path.pop();
    }
}

/// For a schema that says at most that it is an object or a list.
fn anything(form: &Form<'_>, text: Value) -> Value {
    match () {
        () if form.is("object") => Value::object([("example", text)]),
        () if form.is("array") => vec![text].into(),
        () => text,
    }
}

fn declared(name: String, forms: &[Form<'_>], is_required: bool) -> Declared {
    const RULES: [&str; 8] =
        ["multipleOf", "minLength", "maxLength", "pattern", "format", "minItems", "maxItems", "uniqueItems"];
    let words = |form: &Form| {
        let choices: Vec<_> = form.choices().iter().map(Value::to_json).collect();
        let kind = match (&choices[..], form.types()) {
            ([], types) if types.is_empty() => "any value".to_owned(),
            ([], types) => types.join(" or "),
            (choices, _) => format!("one of {}", choices.join(", ")),
        };
        let rules = RULES.iter().filter_map(|rule| Some(format!(", {rule} {}", form.get(rule)?.to_json())));
        let bounds = form.number_rules();
        examples::with_bounds(&kind, bounds.least, bounds.most) + &rules.collect::<String>()
    };
    let mut words: Vec<_> = forms.iter().map(words).collect();
    words.dedup();
    let bounds = forms[0].number_rules();
    Declared {
        name,
        words: words.join(" or ") + if is_required { ", required" } else { "" },
        least: bounds.least,
        most: bounds.most,
        longest: forms[0].number("maxLength").or(forms[0].number("maxItems")).map(|longest| longest as usize),
        unit: None,
    }
}
