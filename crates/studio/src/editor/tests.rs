use tempfile::TempDir;

use super::*;

const FILE: &str = "index.mjs";
static NO_SAMPLES: BTreeSet<PathBuf> = BTreeSet::new();

struct EditorOnDisk {
    folder: TempDir,
    editor: Editor,
}

impl EditorOnDisk {
    /// With one file open, whose text is "saved".
    fn new() -> Self {
        let mut opened = Self { folder: tempfile::tempdir().unwrap(), editor: Editor::default() };
        opened.write_outside("saved");
        opened.buffer();
        opened
    }

    fn editing(&mut self) -> Editing<'_> {
        self.editor.within(Some(self.folder.path()), &NO_SAMPLES)
    }

    fn buffer(&mut self) -> &mut Buffer {
        self.editing().buffer(FILE).unwrap();
        self.editor.buffers.get_mut(FILE).unwrap()
    }

    fn write_outside(&self, text: &str) {
        fs::write(self.folder.path().join(FILE), text).unwrap();
    }

    fn on_disk(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// The text, its version, and whether it is in conflict.
    fn shown(&mut self) -> (String, u32, bool) {
        let FileText { text, version, .. } = self.editing().text(FILE).unwrap().unwrap();
        (text, version, serde_json::to_value(self.buffer().state(FILE)).unwrap()["conflict"] == true)
    }
}

#[test]
fn a_change_on_disk_replaces_text_that_is_saved() {
    let mut opened = EditorOnDisk::new();
    opened.write_outside("theirs");
    assert!(!opened.editor.reload().is_empty());
    assert_eq!(opened.shown(), ("theirs".into(), 1, false));
}

#[test]
fn a_change_on_disk_leaves_unsaved_text_in_conflict() {
    let mut opened = EditorOnDisk::new();
    opened.buffer().edit("mine".into(), 0);
    opened.write_outside("theirs");
    assert!(!opened.editor.reload().is_empty());
    opened.buffer().edit("mine, and more".into(), 0);
    assert_eq!(opened.shown(), ("mine, and more".into(), 0, true));
    opened.buffer().revert();
    assert_eq!(opened.shown(), ("theirs".into(), 1, false));
}

#[test]
fn a_second_change_on_disk_is_a_conflict_again() {
    let mut opened = EditorOnDisk::new();
    opened.buffer().edit("mine".into(), 0);
    opened.write_outside("theirs");
    opened.editor.reload();
    opened.buffer().keep_draft();
    opened.write_outside("theirs again");
    assert!(opened.buffer().save().is_err());
    assert_eq!(opened.on_disk(FILE), "theirs again");
}

#[test]
fn an_edit_that_a_newer_one_overtook_is_dropped() {
    let mut opened = EditorOnDisk::new();
    opened.write_outside("theirs");
    opened.editor.reload();
    opened.buffer().edit("theirs and mine".into(), 1);
    opened.buffer().edit("saved and mine".into(), 0);
    opened.buffer().save().unwrap();
    assert_eq!(opened.on_disk(FILE), "theirs and mine");
}

#[test]
fn a_keystroke_that_crosses_a_proposal_is_not_lost() {
    let mut opened = EditorOnDisk::new();
    opened.editing().propose(FILE, "proposed").unwrap();
    opened.editing().propose(FILE, "proposed again").unwrap();
    opened.buffer().edit("typed".into(), 0);
    assert_eq!(opened.shown(), ("typed".into(), 2, false));
}

#[test]
fn a_version_from_a_deleted_file_does_not_block_later_typing() {
    let mut opened = EditorOnDisk::new();
    opened.buffer().edit("late".into(), 7);
    opened.buffer().edit("typed".into(), 0);
    assert_eq!(opened.shown(), ("typed".into(), 0, true));
}

#[test]
fn restored_text_is_in_conflict_only_if_its_file_changed_meanwhile() {
    for (on_disk, is_conflict) in [("saved", false), ("theirs", true)] {
        let mut opened = EditorOnDisk::new();
        opened.buffer().edit("mine".into(), 0);
        let stored = serde_json::to_string(&opened.editor.unsaved()).unwrap();
        opened.write_outside(on_disk);
        opened.editor = Editor::restore(serde_json::from_str(&stored).unwrap());
        assert_eq!(opened.shown(), ("mine".into(), 0, is_conflict));
    }
}

#[test]
fn unsaved_text_follows_a_rename() {
    let mut opened = EditorOnDisk::new();
    opened.buffer().edit("mine".into(), 0);
    opened.editing().rename(FILE, "lib/new.mjs").unwrap();
    opened.editing().buffer("lib/new.mjs").unwrap().save().unwrap();
    assert_eq!(opened.on_disk("lib/new.mjs"), "mine");
    assert!(!opened.folder.path().join(FILE).exists());
}

#[test]
fn only_the_bundles_files_and_the_samples_can_be_changed() {
    let opened = EditorOnDisk::new();
    let (bundle, outside) = (opened.folder.path().join("bundle"), opened.folder.path().join(FILE));
    let mut editor = Editor::default();
    for name in [format!("../{FILE}"), files::shown(&outside)] {
        let mut editing = editor.within(Some(&bundle), &NO_SAMPLES);
        assert!(editing.propose(&name, "mine").is_err() && editing.delete(&name).is_err(), "{name}");
        assert!(editing.text(&name).unwrap().is_none(), "{name}");
    }
    let samples = BTreeSet::from([outside.clone()]);
    assert_eq!(editor.within(Some(&bundle), &samples).text(&files::shown(&outside)).unwrap().unwrap().text, "saved");
}
