//! Text that the studio writes for the author: a drafted script, and run options and declarations in `studio.toml`.

use mstudio_engine::{Cancel, Config, TextFile, release::Declaration};
use serde::Serialize;
use ts_rs::TS;

use super::{Project, Studio};
use crate::{Error, Result, editor::hash_of};

/// A drafted script that is not in the editor yet.
#[derive(Serialize, TS)]
pub struct Proposal {
    path: String,
    text: String,
    /// Stands for the text that the file had when the draft was made.
    basis: String,
    /// Whether any of that text would be gone. The user must then be asked.
    replaces: bool,
    /// The other files that the draft adds to, such as a route.
    others: Vec<Proposal>,
}

/// Whether `new` has all of `old`, with text added in one place and at the end.
fn continues(new: &str, old: &str) -> bool {
    let shared = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count());
    new[shared..].contains(old[shared..].trim_end())
}

impl Studio {
    /// Opens the bundle anew, since the preview's may be of an older text.
    pub(super) fn proposal(&self) -> Result<Proposal> {
        let input = self.update_project(|project| {
            self.follow_disk(project);
            Ok(project.run_input(false))
        })?;
        let (engine, cancel) = (&self.0.engine, Cancel::default());
        let bundle = engine.open(&input.request, &cancel)?;
        let (draft, continued) = (engine.continued_draft(&bundle, &cancel)?, engine.files_continued(&bundle, &cancel)?);
        let proposal = |file: &TextFile| {
            let [old, text] =
                [&bundle.text(&file.path).unwrap_or_default(), &file.text].map(|text| text.replace("\r\n", "\n"));
            let replaces = !continued.contains(file) && !continues(&text, &old);
            Proposal { basis: hash_of(old.as_bytes()), replaces, path: file.path.clone(), text, others: Vec::new() }
        };
        Ok(Proposal {
            others: continued.iter().filter(|file| file.path != draft.path).map(proposal).collect(),
            ..proposal(&draft)
        })
    }
}

impl Project {
    pub fn take_proposal(&mut self, name: &str, text: &str, basis: &str) -> Result<()> {
        if hash_of(self.editing().text_in_run(name)?.as_bytes()) != basis {
            return Err(Error::new(format!("{name} has changed since the draft was made. Draft it again.")));
        }
        self.editing().propose(name, text)
    }

    /// The text of `studio.toml` with the run options that it can hold. `None` where the user has chosen none.
    pub fn settings_with_choices(&mut self) -> Result<Option<String>> {
        let choices = self.preview.choices();
        let folder = self.preview.folder().filter(|_| *choices != choices.without_settings());
        let Some((folder, request)) = folder.map(|folder| (folder.to_owned(), choices.request(&self.path))) else {
            return Ok(None);
        };
        Ok(Some(Config::text_with(self.editing().text_in_run(Config::FILE)?, &request, &folder)?))
    }

    pub fn save_settings(&mut self, text: &str) -> Result<()> {
        self.write_settings(text, |project| project.preview.choose(project.preview.choices().without_settings()))
    }

    pub fn declare(&mut self, declaration: &Declaration, reason: &str) -> Result<()> {
        let text = Config::text_declaring(self.editing().text_in_run(Config::FILE)?, declaration, reason)?;
        self.write_settings(&text, |_| ())
    }

    /// Text that the user had left unsaved there is theirs to save. `then` runs once the editor has the new text.
    fn write_settings(&mut self, text: &str, then: impl FnOnce(&mut Self)) -> Result<()> {
        let was_unsaved = self.editor.unsaved().contains_key(Config::FILE);
        self.editing().propose(Config::FILE, text)?;
        then(self);
        if was_unsaved { Ok(()) } else { self.editing().buffer(Config::FILE)?.save() }
    }
}

#[cfg(test)]
mod tests {
    use super::continues;

    #[test]
    fn only_added_text_continues_a_script() {
        assert!(continues("export default { é, a }\nmore", "export default { a }\n"));
        assert!(continues("anything", ""));
        assert!(!continues("export default { é }", "export default { è }"));
    }
}
