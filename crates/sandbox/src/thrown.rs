//! What is known of the moment at which a script threw: the stack, the variables, and the expression at fault.

use mstudio_document::Position;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Location, cut};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct Thrown {
    /// Innermost first. Built-in functions have no frame.
    pub stack: Vec<Frame>,
    /// The variables of the innermost function of the bundle's own, and of those around it. Only a run under
    /// [`crate::Tracer::debugging`] has them.
    pub locals: Vec<ValueTree>,
    /// The same holds for this.
    #[ts(skip)]
    pub culprit: Option<Culprit>,
    /// The script worded the error itself, so every engine must give the same message.
    #[ts(skip)]
    pub has_own_words: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct Frame {
    pub location: Location,
    pub function: String,
}

impl Frame {
    pub const ANONYMOUS: &str = "<anonymous>";
    pub const TOP_LEVEL: &str = "<top level>";
}

/// The expression that was `undefined`, `null`, no function or not iterable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Culprit {
    pub start: Location,
    /// The line and the column just past it.
    pub end: (u32, u32),
    /// The interpreter's words, which do not name it.
    pub unnamed: String,
    /// The words to put in their place.
    pub named: String,
}

impl Culprit {
    pub fn holds(&self, at: &Location) -> bool {
        let end = Position { line: self.end.0, column: self.end.1 };
        at.file == self.start.file && (self.start.position()..end).contains(&at.position())
    }
}

/// A script's value as it was at one moment, with as many of its parts as there was room for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ValueTree {
    /// The variable, key or index that holds it.
    pub name: String,
    pub kind: TreeKind,
    /// A plain value as JavaScript writes it, or a container's class. After [`Self::summarise`], a line for reading.
    pub text: String,
    pub members: Vec<ValueTree>,
    /// How many further members there was no room for.
    pub more: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum TreeKind {
    String,
    /// A number, a boolean, `null` or `undefined`.
    Plain,
    List,
    Object,
    /// A function, a getter, a date, or anything else that is only named.
    Other,
}

/// In characters.
const LONGEST_TEXT: usize = 2000;
const LONGEST_SUMMARY: usize = 80;
const LONGEST_IN_SUMMARY: usize = 40;

impl ValueTree {
    /// Calls one function on each name, and the other on each text.
    pub fn each_text(&mut self, on_name: &impl Fn(&mut String), on_text: &impl Fn(&mut String)) {
        on_name(&mut self.name);
        on_text(&mut self.text);
        self.members.iter_mut().for_each(|member| member.each_text(on_name, on_text));
    }

    /// Cuts long texts, and gives each container the first of its members as its text. Mask credentials before this,
    /// since half of one would no longer be found.
    pub fn summarise(&mut self) {
        self.name = cut(&self.name, LONGEST_SUMMARY);
        self.text = self.brackets().map_or_else(|| cut(&self.text, LONGEST_TEXT), |brackets| self.summary(brackets));
        self.members.iter_mut().for_each(Self::summarise);
    }

    fn brackets(&self) -> Option<[char; 2]> {
        match self.kind {
            TreeKind::List => Some(['[', ']']),
            TreeKind::Object => Some(['{', '}']),
            TreeKind::String | TreeKind::Plain | TreeKind::Other => None,
        }
    }

    fn summary(&self, [open, close]: [char; 2]) -> String {
        let (mut parts, mut length) = (Vec::new(), 0);
        for member in &self.members {
            let value = match member.brackets() {
                Some([open, close]) if member.members.is_empty() && member.more == 0 => format!("{open}{close}"),
                Some([open, close]) => format!("{open}…{close}"),
                None => cut(&member.text, LONGEST_IN_SUMMARY),
            };
            let name = cut(&member.name, LONGEST_IN_SUMMARY);
            let part = if self.kind == TreeKind::List { value } else { format!("{name}: {value}") };
            length += part.chars().count() + ", ".len();
            if length > LONGEST_SUMMARY && !parts.is_empty() {
                break;
            }
            parts.push(part);
        }
        parts.extend((parts.len() < self.members.len() + self.more as usize).then(|| "…".to_owned()));
        format!("{} {open}{}{close}", self.text, parts.join(", ")).trim_start().to_owned()
    }
}
