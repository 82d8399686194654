//! A value may have parts, such as a password beside a name, and a script may lose one of them alone.

use mstudio_dialects::schemas::{Field, Role, Setting};
use mstudio_document::{Value, pointer};

use super::{rounds::with_role, views};

/// Of one field. A longer list is tried at its start and its end.
const MOST_PARTS: usize = 16;

/// Gives each field whose values have parts a setting for each: the first value, with that part from the second.
pub fn add_to(fields: &mut [Field]) {
    for field in fields.iter_mut().filter(|field| !field.is_choice) {
        let values: Vec<_> = with_role(field, Role::Value).take(2).filter_map(Setting::value).collect();
        let [first, second] = &values[..] else { continue };
        let mut places = views::only_in(first, second);
        if places.len() > MOST_PARTS {
            places.drain(MOST_PARTS / 2..places.len() - MOST_PARTS / 2);
        }
        // With one part that differs, the second value shows all that there is.
        let parts = places.iter().filter(|_| places.len() > 1).filter_map(|at| {
            let mut value = first.clone();
            *value.at_mut(at)? = second.at(at)?.clone();
            Some(Setting::with_other(&name_of(first, at), value))
        });
        field.settings.extend(parts);
    }
}

/// "password", or "entry 2" for all within a list's second entry.
fn name_of(whole: &Value, at: &str) -> String {
    let index = pointer::segments(at).next().and_then(|index| index.parse::<usize>().ok());
    index
        .filter(|_| whole.as_array().is_some())
        .map_or_else(|| pointer::readable(at), |index| format!("entry {}", index + 1))
}
