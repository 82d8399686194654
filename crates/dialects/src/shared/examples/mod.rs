//! Believable values for generated documents. No two are alike, and none is its field's default.

mod pattern;

use std::collections::HashSet;

use mstudio_document::Value;
pub use pattern::matching;

use crate::schemas::{Declared, Field, Role, Setting};

const SUBJECTS: [&str; 7] = [
    "The harbour bridge",
    "The town library",
    "The night train",
    "The old market",
    "The river path",
    "The north pier",
    "The science museum",
];
const NEWS: [&str; 6] = [
    "reopens in May",
    "draws more visitors",
    "needs repairs",
    "turns a hundred",
    "gets longer hours",
    "closes for the winter",
];
const PLACES: [&str; 7] = ["North", "Upper", "Old", "East", "Lake", "Main", "West"];
const THINGS: [&str; 6] = ["gate", "shelf", "town", "wing", "line", "yard"];
const COLOURS: [&str; 6] = ["#1f6f8b", "#c8553d", "#588b3f", "#7b4fa3", "#d99a1e", "#3d405b"];
/// Where the rules leave no unused value within this many tries, a used one must do.
const MOST_TRIES: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct NumberRules {
    pub default: Option<f64>,
    pub least: Option<f64>,
    pub most: Option<f64>,
    /// Each value is a multiple of this: 1 for an integer.
    pub step: Option<f64>,
}

impl NumberRules {
    pub fn allows(&self, number: f64) -> bool {
        self.least.is_none_or(|least| number >= least) && self.most.is_none_or(|most| number <= most)
    }

    /// Near the default where there is one, since that shows the scale.
    fn nth(&self, nth: usize) -> f64 {
        let (turn, base) = (nth as f64, self.default.filter(|default| *default != 0.0));
        let usual = match (base, self.step) {
            (Some(base), Some(step)) => (base * 1.5 / step).ceil() * step + turn * step * (base / step / 4.0).ceil(),
            (Some(base), None) => base * (1.5 + turn * 0.35),
            (None, Some(step)) => step * (1.0 + turn),
            (None, None) => 2.5 + turn * 1.25,
        };
        // The fractions of the golden ratio spread evenly, however many are taken.
        let share = ((turn + 1.0) * 0.618_034).fract();
        let number = match (self.least, self.most) {
            _ if self.allows(usual) => usual,
            (Some(least), Some(most)) => least + (most - least) * share,
            (Some(least), None) => least + least.abs().max(4.0) * (0.5 + turn * 0.25),
            (None, most) => most.unwrap_or_default() - 2.0 - turn,
        };
        let rounded = self.step.map_or(number, |step| (number / step).round() * step);
        // Four digits, as a person would type them.
        format!("{rounded:.*e}", if self.step.is_some() { 14 } else { 3 }).parse().unwrap_or(rounded)
    }
}

/// The values that one document's fields have been given.
#[derive(Default)]
pub struct Examples {
    used: HashSet<String>,
    texts: usize,
    numbers: usize,
}

impl Examples {
    /// Begins further on, for a second entry beside a first.
    pub fn after(skipped: usize) -> Self {
        Self { texts: skipped, numbers: skipped % 5, ..Self::default() }
    }

    /// Two of `candidates` that differ, and that no other field has if there are enough.
    fn two(&mut self, candidates: impl Iterator<Item = Value>) -> Vec<Value> {
        let (mut fresh, mut used) = (Vec::new(), Vec::new());
        for candidate in candidates.take(MOST_TRIES) {
            if self.used.insert(candidate.to_json()) {
                fresh.push(candidate);
            } else if used.len() < 2 && !used.contains(&candidate) && !fresh.contains(&candidate) {
                used.push(candidate);
            }
            if fresh.len() == 2 {
                break;
            }
        }
        fresh.into_iter().chain(used).take(2).collect()
    }

    /// `is_allowed` holds the rules that [`NumberRules`] cannot say.
    pub fn numbers(&mut self, rules: NumberRules, is_allowed: impl Fn(f64) -> bool) -> Vec<Value> {
        let spread = (self.numbers..self.numbers + MOST_TRIES / 2).map(|nth| rules.nth(nth));
        let candidates = spread.chain((0..32).map(|power| f64::from(1u32 << power)));
        let allowed = candidates.filter(|number| rules.allows(*number) && is_allowed(*number));
        let mut numbers = self.two(allowed.filter(|number| Some(*number) != rules.default).map(Value::from));
        numbers.extend(rules.default.filter(|_| numbers.len() < 2).map(Value::from));
        numbers
    }

    /// `hint` is a format or a type where the schema names one, and else the field's name.
    pub fn texts(&mut self, hint: &str) -> Vec<Value> {
        let (hint, start) = (hint.to_lowercase(), self.texts);
        self.texts += 2;
        self.two((start..).map(|nth| text(&hint, nth).into()))
    }
}

fn text(hint: &str, nth: usize) -> String {
    let has = |words: &[&str]| words.iter().any(|word| hint.contains(word));
    // The two lists have lengths with no common factor, so each pair comes once before any comes again.
    let from = |first: &[&str], second: &[&str]| {
        let round = Some(nth / (first.len() * second.len())).filter(|round| *round > 0);
        let number = round.map(|round| format!(" {}", round + 1)).unwrap_or_default();
        format!("{} {}{number}", first[nth % first.len()], second[nth % second.len()])
    };
    let (word, host) = (from(&PLACES, &THINGS).to_lowercase().replace(' ', "-"), nth % 250 + 2);
    let date = format!("20{}-{:02}-{:02}", 20 + nth / 12 % 10, nth % 12 + 1, nth * 7 % 28 + 1);
    match () {
        () if has(&["color", "colour"]) => {
            COLOURS.get(nth).map_or(format!("#{:06x}", nth * 0x1f37b % 0xffffff), |known| (*known).into())
        }
        () if has(&["date-time", "datetime", "timestamp"]) => format!("{date}T09:30:00Z"),
        () if hint.starts_with("date") || hint.ends_with("date") => date,
        () if hint == "time" => format!("{:02}:30:00Z", nth % 24),
        () if has(&["mail"]) => format!("{word}@example.com"),
        () if has(&["ldap"]) => format!("ldaps://{word}.example.com"),
        () if has(&["url", "link", "href"]) || hint.starts_with("uri") => format!("https://example.com/{word}"),
        () if has(&["wildcard"]) => format!("*.{word}.example.com"),
        () if has(&["domain", "host"]) => format!("{word}.example.com"),
        () if has(&["ip_ranges"]) => format!("10.0.{host}.10-10.0.{host}.20"),
        () if has(&["cidr"]) => format!("10.0.{host}.0/24"),
        () if has(&["address_list"]) => format!("10.0.{host}.10,10.0.{host}.11"),
        () if has(&["ip_address", "network_address", "ipv4"]) => format!("10.0.{host}.10"),
        () if has(&["string_list"]) => format!("{word},{word}-spare"),
        () if has(&["uuid", "guid"]) => format!("5f0c1e2a-7b3d-4c8e-9a41-{:012x}", 0x2d6b_0000 + nth),
        () if has(&["cert", "_pem"]) => format!("-----BEGIN EXAMPLE-----\n{word}\n-----END EXAMPLE-----"),
        () if has(&["secret", "password", "token", "salt"]) => format!("example-{word}"),
        () if has(&["title", "headline", "text", "caption", "note", "description", "teaser", "question"]) => {
            from(&SUBJECTS, &NEWS)
        }
        () if has(&["_", "key", "bucket", "identity", "handle", "slug"]) || hint == "id" => word,
        () => from(&PLACES, &THINGS),
    }
}

/// The first of `values`, and the first that differs from it.
pub fn first_two(mut values: impl Iterator<Item = Value>) -> Vec<Value> {
    let first = values.next();
    let second = values.find(|value| Some(value) != first.as_ref());
    first.into_iter().chain(second).collect()
}

/// The default last, so that a sample has another.
pub fn choices(all: impl IntoIterator<Item = Value>, default: Option<&Value>) -> Vec<Setting> {
    let mut settings = values(all);
    settings.sort_by_key(|setting| setting.value().as_ref() == default);
    settings
}

pub fn booleans(default: Option<&Value>) -> Vec<Setting> {
    choices([true.into(), false.into()], default)
}

pub fn values(all: impl IntoIterator<Item = Value>) -> Vec<Setting> {
    all.into_iter().map(|value| Setting::of(Role::Value, value)).collect()
}

/// The shape of a list with this many entries.
pub fn entries(count: usize) -> Setting {
    Setting::shape(count, format!("has {count} entries"))
}

/// For a field whose schema does not describe it: the first value that a sample has there, and one like it.
pub fn borrowed<'a>(mut seen: impl Iterator<Item = &'a Value>) -> Vec<Setting> {
    let first = seen.find(|value| altered(value) != **value);
    values(first.into_iter().flat_map(|first| [first.clone(), altered(first)]))
}

fn altered(value: &Value) -> Value {
    match value {
        Value::Null => Value::Null,
        Value::Bool(flag) => (!flag).into(),
        Value::Number(number) => (number.as_f64() + 1.0).into(),
        Value::String(text) => format!("{}2", text.as_str()).into(),
        Value::Array(items) => items.iter().map(altered).collect(),
        Value::Object(members) => Value::object(members.iter().map(|(key, member)| (key.clone(), altered(member)))),
    }
}

/// "number, 0 to 100", from a type and its bounds.
pub fn with_bounds(kind: &str, least: Option<f64>, most: Option<f64>) -> String {
    match (least, most) {
        (Some(least), Some(most)) => format!("{kind}, {least} to {most}"),
        (Some(least), None) => format!("{kind}, at least {least}"),
        (None, Some(most)) => format!("{kind}, at most {most}"),
        (None, None) => kind.to_owned(),
    }
}

/// Gives each field whose rules have changed the values that show it: those that only the old rules allow, and those
/// that a conversion to another type would keep apart.
pub fn add_edges(old: &mut [Field], new: &[Declared]) {
    let holds_a_number =
        |now: &Declared| ["int", "float", "number", "port"].iter().any(|kind| now.words.starts_with(kind));
    let is_added = |now: &Declared| old.iter().all(|field| field.declared.name != now.name);
    let has_added_numbers = new.iter().any(|now| holds_a_number(now) && is_added(now));
    for field in old.iter_mut().filter(|field| !field.is_choice) {
        let now = new.iter().find(|now| now.name == field.declared.name);
        let usual = field.settings.iter().find(|setting| setting.role == Role::Value).and_then(Setting::value);
        let Declared { least, most, longest, .. } = field.declared;
        let too_long =
            now.and_then(|now| now.longest).filter(|now| *now < longest.unwrap_or(10_000)).map(|now| now + 1);
        let edges: Vec<Value> = match (usual, now) {
            (_, Some(now)) if now.words == field.declared.words => continue,
            (Some(Value::Number(_)), _) => {
                let beyond = now.map(|now| [now.least.map(|least| least - 1.0), now.most.map(|most| most + 1.0)]);
                let was_whole = field.declared.words.starts_with("int");
                let fraction =
                    now.filter(|now| !was_whole && now.words.starts_with("int")).map(|_| least.unwrap_or(1.0) + 0.5);
                let all = [least, most, fraction].into_iter().chain(beyond.unwrap_or_default()).flatten();
                all.filter(|edge| NumberRules { least, most, ..Default::default() }.allows(*edge))
                    .map(Value::from)
                    .collect()
            }
            (Some(Value::String(_)), _) => {
                // A field that is gone may have become any of those that came.
                let is_numeric = now.map_or(has_added_numbers, holds_a_number);
                let too_long = too_long.map(|length| "x".repeat(length));
                too_long.into_iter().chain(is_numeric.then(|| "12".to_owned())).map(Value::from).collect()
            }
            _ => {
                field
                    .settings
                    .extend(too_long.filter(|_| field.settings.iter().any(|known| known.size > 0)).map(entries));
                continue;
            }
        };
        for edge in edges.into_iter().map(|edge| Setting::of(Role::Edge, edge)) {
            if field.settings.iter().all(|known| known.json != edge.json) {
                field.settings.push(edge);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn numbers_keep_their_rules(least in -500..500i32, span in 2..2000i32, at in 0..2000i32, is_integer: bool) {
            let (least, most) = (f64::from(least), f64::from(least + span));
            let default = Some(least + f64::from(at % span));
            let rules = NumberRules { default, least: Some(least), most: Some(most), step: is_integer.then_some(1.0) };
            let numbers: Vec<_> = Examples::default().numbers(rules, |_| true).iter().filter_map(Value::as_f64).collect();
            prop_assert!(numbers.len() == 2 && numbers[0] != numbers[1] && Some(numbers[0]) != default);
            prop_assert!(numbers.iter().all(|number| (least..=most).contains(number) && (!is_integer || number.fract() == 0.0)));
        }
    }

    #[test]
    fn no_two_fields_share_a_value() {
        let (mut examples, mut seen) = (Examples::default(), HashSet::new());
        for _ in 0..40 {
            let numbers = examples.numbers(NumberRules { default: Some(0.1), ..Default::default() }, |_| true);
            for value in [examples.texts("title"), examples.texts("color"), numbers].concat() {
                assert!(seen.insert(value.to_json()), "{}", value.to_json());
            }
        }
    }
}
