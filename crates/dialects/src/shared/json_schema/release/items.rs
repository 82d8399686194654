//! Makes items that fit a JSON Schema and have the settings that were picked.

use mstudio_document::{Value, pointer};

use super::{fields::Step, form::Form};
use crate::{
    schemas::{Generated, Pick, Role},
    shared::examples::Examples,
    shared::json_schema::{Schema, SchemaShape},
};

/// Where no pick says which alternative is meant, this many are tried.
const FORM_TRIES: usize = 4;
const MOST_ENTRIES: usize = 256;
/// How far into a list's further entry the optional properties are filled in.
const FILLED_DEPTH: usize = 3;

/// A pick with its index, and the steps that are left to its field.
type Wanted<'p> = (usize, &'p [Step]);

/// A schema may forbid a setting beside another, so where all of them do not fit, they are added one by one.
pub fn valid(schema: &Schema, root: SchemaShape<'_>, picks: &[Pick]) -> Option<Generated> {
    let paths: Vec<Vec<Step>> = picks.iter().map(|pick| serde_json::from_str(&pick.key).unwrap_or_default()).collect();
    let fitting = |wanted: &[Wanted]| {
        (0..FORM_TRIES).find_map(|usual_form| {
            let mut builder = ItemBuilder { picks, places: vec![None; picks.len()], usual_form, nth: 0 };
            let document = builder.value(root, "", "", wanted, 0).filter(|item| schema.fits(item))?;
            Some(Generated { document, places: builder.places })
        })
    };
    let all: Vec<_> = paths.iter().map(Vec::as_slice).enumerate().collect();
    fitting(&all).or_else(|| {
        let (mut taken, mut best) = (Vec::new(), fitting(&[]));
        for wanted in all {
            taken.push(wanted);
            match fitting(&taken) {
                Some(generated) => best = Some(generated),
                None => drop(taken.pop()),
            }
        }
        best
    })
}

struct ItemBuilder<'p> {
    picks: &'p [Pick],
    places: Vec<Option<String>>,
    usual_form: usize,
    /// Which entry of a list is being filled up, so that entries differ.
    nth: usize,
}

impl ItemBuilder<'_> {
    /// `None` for an absent value. Optional properties are given a value to the depth `filled`.
    fn value(
        &mut self,
        shape: SchemaShape<'_>,
        name: &str,
        at: &str,
        wanted: &[Wanted],
        filled: usize,
    ) -> Option<Value> {
        let is_shape = |index: usize| self.picks[index].setting.role == Role::Shape;
        if let Some(&(index, [])) = wanted.first().filter(|(index, _)| !is_shape(*index)) {
            self.places[index] = Some(at.to_owned());
            return self.picks[index].setting.value();
        }
        let length = wanted.iter().find(|(index, steps)| steps.is_empty() && is_shape(*index));
        let forms = Form::all_of(shape);
        let is_usable =
            |at: &usize| forms[*at].types() != ["null"] && (length.is_none() || forms[*at].items().is_some());
        let usable: Vec<_> = (0..forms.len()).filter(is_usable).collect();
        let chosen = wanted.iter().find_map(|(_, steps)| steps.first()?.form);
        let chosen = chosen.or_else(|| usable.get(self.usual_form % usable.len().max(1)).copied()).unwrap_or(0);
        let form = forms.get(chosen)?;
        let within = |property: Option<&str>| -> Vec<Wanted> {
            let leads_there =
                |step: &Step| step.form.is_none_or(|form| form == chosen) && step.property.as_deref() == property;
            wanted
                .iter()
                .filter(|(_, steps)| steps.first().is_some_and(leads_there))
                .map(|(index, steps)| (*index, &steps[1..]))
                .collect()
        };

        let plain = || {
            let values = form.values(name, &mut Examples::after(name.len() + 7 * self.nth));
            let mut values = values.iter().filter(|setting| setting.role == Role::Value).cycle();
            values.nth(self.nth)?.value()
        };
        if let Some(value) = wanted.is_empty().then(plain).flatten() {
            Some(value)
        } else if let Some(items) = form.items() {
            let (inner, is_long) = (within(None), length.is_some());
            let least = form.number("minItems").map_or(0, |least| least as usize).min(MOST_ENTRIES);
            let asked = length.map(|(index, _)| self.picks[*index].setting.size.min(MOST_ENTRIES));
            let count = least.max(asked.unwrap_or(usize::from(!inner.is_empty() || filled > 0)));
            length.into_iter().for_each(|(index, _)| self.places[*index] = Some(at.to_owned()));
            // The picks go into the last entry, which a script that stops early would miss.
            let entry = |index: usize| {
                let (is_last, outer) = (index + 1 == count, self.nth);
                self.nth += if is_last { 0 } else { index + 1 };
                let filled = if is_long && !is_last { FILLED_DEPTH } else { filled.saturating_sub(1) };
                let entry =
                    self.value(items, name, &pointer::join(at, index), if is_last { &inner } else { &[] }, filled);
                self.nth = outer;
                entry.unwrap_or_default()
            };
            Some((0..count).map(entry).collect())
        } else if form.is("object") || at.is_empty() {
            let member = |(property, shape): (&str, SchemaShape)| {
                let inner = within(Some(property));
                let is_there = !inner.is_empty() || form.requires(property) || filled > 0;
                let value = is_there.then(|| {
                    self.value(shape, property, &pointer::join(at, property), &inner, filled.saturating_sub(1))
                });
                Some((property.to_owned(), value??))
            };
            let mut object = Value::object(form.properties().into_iter().filter_map(member));
            // A schema may require a property that it does not describe.
            let required = form.0.iter().flat_map(|shape| shape.json["required"].items()).filter_map(Value::as_str);
            let declared = form.properties();
            for name in required.filter(|name| declared.iter().all(|(known, _)| known != name)) {
                object.set(name, name);
            }
            Some(object)
        } else {
            Some(
                form.get("default")
                    .cloned()
                    .unwrap_or_else(|| if form.is("array") { Vec::new().into() } else { Value::Null }),
            )
        }
    }
}
