//! Two versions' schemas in terms that hold for every host: the fields that a user can set, and documents made of them.

use mstudio_document::{Value, parse};
use mstudio_sandbox::Location;
use serde::{Deserialize, Serialize};

/// The schemas of an old version and of the bundle.
pub trait Schemas {
    fn outline(&self) -> Outline;

    /// The smallest valid document of the old version that has these settings. A pick that cannot stand beside an
    /// earlier one is left out. `None` where no valid document can be made.
    fn generate(&self, picks: &[Pick]) -> Option<Generated>;

    /// What the new version reads of a result, each value at its own pointer. Stamps and ids are left out.
    fn kept(&self, result: &Value) -> Kept;

    /// The name of the field at a pointer, as [`Declared::name`] spells it.
    fn name_at(&self, document: &Value, pointer: &str) -> Option<String>;

    /// Whether the old version could have stored a sample.
    fn claim(&self, sample: &Value) -> Claim;
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Claim {
    No,
    /// It states no version, and has the shape of this one.
    Maybe,
    Yes,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outline {
    /// Of the old version, each after the one that holds it. Alternatives may share a name.
    pub old: Vec<Field>,
    pub new: Vec<Declared>,
    /// What of either schema is not known. Each follows "Not checked:".
    pub gaps: Vec<String>,
    /// The host's own warnings that fail an upgrade.
    pub fault_codes: Vec<String>,
    /// The warnings that say that a value is lost, and that a declared removal therefore answers.
    pub loss_codes: Vec<String>,
    /// Whether the host drops an undeclared value by itself, so that one left in a result does no harm.
    pub drops_undeclared: bool,
    /// Whether the host runs the scripts on documents of the new version too.
    pub runs_on_new_documents: bool,
}

/// What a schema says about one field.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Declared {
    /// The name of a field within another begins with that one's, and then a dot or `[]`.
    pub name: String,
    /// The type and its rules, in words. Two versions differ where these do.
    pub words: String,
    pub unit: Option<String>,
    pub least: Option<f64>,
    pub most: Option<f64>,
    /// Of a text or a list.
    pub longest: Option<usize>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Field {
    pub declared: Declared,
    /// Tells [`Schemas::generate`] which field is meant.
    pub key: String,
    /// The kind of element that it belongs to, which a sample can be asked for by. Empty where a host has none.
    pub part: String,
    /// The most usual one first.
    pub settings: Vec<Setting>,
    /// Whether its values are all that it can have, so that each must stay apart from the others.
    pub is_choice: bool,
    /// Where the bundle's script itself declares its removal.
    pub removed_because: Option<String>,
    /// Where a script would have to convert it.
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Role {
    /// An ordinary value. Results must differ where two of these do.
    Value,
    /// The first value with one part of it changed. Its result must differ from the first value's, and counts for
    /// nothing else.
    Part,
    /// Stands in place of a value, and leads to one. Results must differ where two of these do.
    Reference,
    /// The element is there, and holds no value of its own. Its result must differ from one without it.
    Presence,
    /// A value that a careless guard takes for none.
    Zero,
    /// A value at the end of what is allowed.
    Edge,
    Unset,
    /// The value that the old version assumes where there is none.
    Assumed,
    /// An arrangement of other fields, such as a second entry in a list.
    Shape,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Setting {
    pub role: Role,
    /// `None` for an absent value, and for a shape that has none.
    pub json: Option<String>,
    /// Follows the field's name: "is 0".
    pub label: String,
    /// How many entries or levels a shape has, where a field has several shapes.
    pub size: usize,
}

/// Begins the label of a [`Role::Part`].
const OTHER_PART: &str = "has another ";

impl Setting {
    pub fn of(role: Role, value: impl Into<Value>) -> Self {
        let value = value.into();
        Self::labelled(role, Some(value.clone()), format!("is {}", value.to_brief()))
    }

    pub fn labelled(role: Role, value: Option<Value>, label: impl Into<String>) -> Self {
        Self { role, json: value.map(|value| value.to_json()), label: label.into(), size: 0 }
    }

    pub fn shape(size: usize, label: impl Into<String>) -> Self {
        Self { size, ..Self::labelled(Role::Shape, None, label) }
    }

    /// `part` names what `value` has changed, such as "password".
    pub fn with_other(part: &str, value: impl Into<Value>) -> Self {
        Self::labelled(Role::Part, Some(value.into()), [OTHER_PART, part].concat())
    }

    pub fn other_part(&self) -> Option<&str> {
        self.label.strip_prefix(OTHER_PART).filter(|_| self.role == Role::Part)
    }

    pub fn value(&self) -> Option<Value> {
        parse(self.json.as_deref()?).ok()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pick {
    pub key: String,
    pub setting: Setting,
}

pub struct Generated {
    pub document: Value,
    /// For each pick, the pointer of its value, or `None` where it was left out.
    pub places: Vec<Option<String>>,
}

#[derive(Default)]
pub struct Kept {
    pub value: Value,
    /// The pointers of values that are the new schema's default, or that it demands.
    pub given: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ReleasedScripts {
    pub edits: Vec<ScriptEdit>,
    /// The [`crate::Bundle::journaled_scripts`] that the host does not run again for a document of the old version.
    pub had: Option<Vec<u32>>,
    /// Of what the old scripts do. Only a host whose scripts never see a version number gives it, since there two
    /// versions with one checksum and one schema upgrade alike.
    pub checksum: Option<String>,
}

/// A script or block of the old version that this one has in another form.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ScriptEdit {
    pub name: String,
    pub kind: EditKind,
    pub location: Option<Location>,
    /// Of its present form, so that accepting one edit accepts no later one.
    pub checksum: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum EditKind {
    Edited,
    /// It is new, and stands among those that the old version counts as done.
    Inserted,
    /// A file that grows from release to release has lost statements. Only a run can tell whether that matters.
    Rewritten,
    /// It has a new name, under which those who already ran it will run it again.
    Renamed,
    Removed,
}
