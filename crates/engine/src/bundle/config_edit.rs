//! Writes what a request overrides into `studio.toml`, so that a run with no options does the same.

use std::path::{Component, Path, PathBuf};

use toml_edit::{Array, DocumentMut, value};

use super::{BundleRequest, Config};
use crate::{Error, ShownPath, release::Declaration};

/// `path` as seen from `folder`, with forward slashes, so that it holds in another checkout. Both are whole paths.
fn relative(path: &Path, folder: &Path) -> String {
    let shared = path.components().zip(folder.components()).take_while(|(ours, theirs)| ours == theirs).count();
    if shared == 0 {
        return path.shown().into_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    let names: Vec<_> = way.iter().map(|name| name.to_string_lossy()).collect();
    if names.is_empty() { ".".to_owned() } else { names.join("/") }
}

impl Config {
    /// The text of a `studio.toml` in `folder`, which may be empty, with the settings of `request`. Comments and all
    /// other settings stay.
    pub fn text_with(text: &str, request: &BundleRequest, folder: &Path) -> Result<String, Error> {
        let mut config = Self::editable(text)?;
        let mut set = |key: &str, new: Option<toml_edit::Value>| {
            // The key may be spelled either way.
            let key = Some(key.replace('-', "_")).filter(|other| config.contains_key(other)).unwrap_or(key.to_owned());
            match (new, config.get_mut(&key).and_then(|item| item.as_value_mut())) {
                (Some(mut new), Some(old)) => {
                    *new.decor_mut() = old.decor().clone();
                    *old = new;
                }
                (Some(new), None) => config[&key] = value(new),
                (None, _) => drop(config.remove(&key)),
            }
        };
        // A request that names either of these two overrides both.
        if request.from.is_some() || request.from_version.is_some() {
            set("from", request.from.as_ref().map(|path| relative(path, folder).into()));
            set("from-version", request.from_version.as_ref().map(Into::into));
        }
        if let Some(dialect) = &request.dialect {
            set("dialect", Some(dialect.into()));
        }
        if let Some(limit) = request.time_limit {
            set("time-limit", Some(i64::try_from(limit.as_millis()).unwrap_or(i64::MAX).into()));
        }
        if let Some(runtime) = request.runtime {
            set("runtime", Some(runtime.name().into()));
        }
        if !request.with.is_empty() {
            let added: Vec<_> = request.with.iter().map(|path| relative(path, folder)).collect();
            let listed = config.get("with").and_then(|item| item.as_array()).into_iter().flatten();
            let others = listed.filter_map(|path| path.as_str()).filter(|path| !added.iter().any(|new| new == path));
            config["with"] = value(added.iter().map(String::as_str).chain(others).collect::<Array>());
        }
        for (name, chosen) in &request.options {
            let options = config.entry("options").or_insert_with(toml_edit::table).as_table_like_mut();
            let refusal = || Error::Refused(format!("Mend {} first: `options` is not a table.", Self::FILE));
            options.ok_or_else(refusal)?.insert(name, value(chosen));
        }
        Ok(config.to_string())
    }

    /// The text of a `studio.toml`, which may be empty, that says why a problem of the release gate is meant.
    pub fn text_declaring(text: &str, Declaration { table, key }: &Declaration, reason: &str) -> Result<String, Error> {
        if reason.trim().is_empty() {
            return Err(Error::Refused("Say why it is meant.".to_owned()));
        }
        let mut config = Self::editable(text)?;
        let entries = config.entry(table).or_insert_with(toml_edit::table).as_table_like_mut();
        let refusal = || Error::Refused(format!("Mend {} first: `{table}` is not a table.", Self::FILE));
        entries.ok_or_else(refusal)?.insert(key, value(reason.trim()));
        Ok(config.to_string())
    }

    fn editable(text: &str) -> Result<DocumentMut, Error> {
        let unreadable =
            |error: toml_edit::TomlError| Error::Refused(format!("Mend {} first: {}", Self::FILE, error.message()));
        let mut config: DocumentMut = text.parse().map_err(unreadable)?;
        if text.trim().is_empty() {
            config["format"] = value(i64::from(Self::FORMAT));
        }
        Ok(config)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn edited(text: &str, choose: impl FnOnce(&mut BundleRequest)) -> String {
        let mut request = BundleRequest::new("/tiles/new");
        choose(&mut request);
        Config::text_with(text, &request, Path::new("/tiles/new")).unwrap()
    }

    #[test]
    fn a_version_replaces_the_old_bundle_and_comments_stay() {
        let text = "format = 1\nfrom = '../old'\n# Ours.\nsilence = ['x']\n";
        let chosen = edited(text, |request| request.from_version = Some("2.0".into()));
        assert_eq!(chosen, "format = 1\n# Ours.\nsilence = ['x']\nfrom-version = \"2.0\"\n");
    }

    #[test]
    fn paths_count_from_the_bundle_and_keys_stand_above_tables() {
        let chosen = edited("time_limit = 5 # ms\nwith = ['../a']\n[options]\nx = 'y'\n", |request| {
            (request.from, request.with) = (Some("/tiles/old".into()), vec!["/lib/b".into(), "/tiles/a".into()]);
            (request.time_limit, request.options) = (Some(Duration::from_millis(9)), [("z".into(), "1".into())].into());
        });
        let expected = "time_limit = 9 # ms\nwith = [\"../../lib/b\", \"../a\"]\nfrom = \"../old\"\n\
                        [options]\nx = 'y'\nz = \"1\"\n";
        assert_eq!(chosen, expected);
    }

    #[test]
    fn a_new_file_states_its_format() {
        assert_eq!(edited("", |request| request.dialect = Some("q".into())), "format = 1\ndialect = \"q\"\n");
    }
}
