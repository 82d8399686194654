//! Translates between the window's selection and places in the preview's results.

use crate::{
    preview::Results,
    rows::{Names, Selection, Spot},
};

impl Results {
    /// A step that the document no longer has stands for the whole document.
    pub fn find(&self, selection: &Selection) -> Option<Spot> {
        let at = self.samples.place_of(&selection.document)?;
        Some((at, selection.step.filter(|step| *step < self.steps(at).len())))
    }

    pub fn selection(&self, at: usize, step: Option<usize>) -> Selection {
        Selection { document: self.samples.list[at].key.to_string(), step }
    }

    pub fn names(&self, at: usize, step: Option<usize>) -> Names {
        Names::new(self.title(at), step.and_then(|step| self.steps(at).get(step)).map(|step| step.name.as_str()))
    }
}
