//! Paths that the user has hidden, written as `parameter.poses.*.updated`.
//!
//! A pattern matches a run of keys anywhere in a path, so it holds for an element at any depth.

use mstudio_document::{Text, Value, pointer};

pub struct Noise(Vec<Vec<String>>);

/// A pattern is split at dots, so a key that holds dots must be split in the same way to match.
fn parts(text: &str) -> impl Iterator<Item = String> {
    text.split(['.', '[', ']', '/']).filter(|part| !part.is_empty()).map(str::to_owned)
}

impl Noise {
    pub fn new(patterns: &[String]) -> Self {
        let patterns = patterns.iter().map(|pattern| parts(pattern).collect::<Vec<_>>());
        Self(patterns.filter(|keys| !keys.is_empty()).collect())
    }

    pub fn hides(&self, path: &str) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let keys: Vec<_> = pointer::segments(path).flat_map(|key| parts(&key).collect::<Vec<_>>()).collect();
        let fits = |run: &[String], pattern: &[String]| {
            run.iter().zip(pattern).all(|(key, wanted)| wanted == "*" || wanted == key)
        };
        self.0.iter().any(|pattern| keys.windows(pattern.len()).any(|run| fits(run, pattern)))
    }

    /// `value`, which stands at `path`, without what is hidden.
    pub fn prune(&self, value: &Value, path: &str) -> Value {
        let kept = |value: &Value, path: String| (!self.hides(&path)).then(|| self.prune(value, &path));
        match value {
            _ if self.0.is_empty() => value.clone(),
            Value::Array(items) => {
                items.iter().enumerate().filter_map(|(at, item)| kept(item, pointer::join(path, at))).collect()
            }
            Value::Object(members) => {
                let kept = |key: &Text, member| Some((key.clone(), kept(member, pointer::join(path, key))?));
                Value::object(members.iter().filter_map(|(key, member)| kept(key, member)))
            }
            _ => value.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use mstudio_engine::report::grouping::pattern_of;

    use super::*;

    #[test]
    fn a_pattern_hides_what_is_at_or_below_it_at_any_depth() {
        let noise = Noise::new(&["poses.*.updated".into(), String::new()]);
        assert!(noise.hides("/elements/3/poses/0/updated"));
        assert!(noise.hides("/poses/12/updated/by"));
        assert!(!noise.hides("/poses/0/updated_at"));
        assert!(!noise.hides("/poses/0"));
    }

    #[test]
    fn a_path_is_hidden_by_its_own_pattern() {
        for path in ["/a/0/b", "/properties/.web.port/value", "/a~1b"] {
            assert!(Noise::new(&[pattern_of(path)]).hides(path), "{path}");
        }
    }

    #[test]
    fn pruning_takes_out_only_the_hidden() {
        let value = mstudio_document::parse(r#"{"a":[{"b":1,"c":2}]}"#).unwrap();
        assert_eq!(Noise::new(&["a.*.b".into()]).prune(&value, "").to_json(), r#"{"a":[{"c":2}]}"#);
    }
}
