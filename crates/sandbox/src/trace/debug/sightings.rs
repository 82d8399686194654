//! The values that a debugging run is asked for, and what it saw of them.

use std::collections::BTreeMap;

use mstudio_document::Position;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::Debugger;
use crate::ValueTree;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub target: Target,
    /// Only what this step does counts. A module's top level always counts.
    pub step: Option<u32>,
    /// The pass to show of each loop or function, by [`Repeat::line`]. Otherwise a place shows the first pass that
    /// reaches it.
    pub passes: BTreeMap<u32, u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Target {
    /// The variable or the property at a place.
    Name { file: String, line: u32, column: u32 },
    /// Each expression of a file that `//?` follows.
    Pins { file: String },
    /// No place: only the variables at a throw are wanted.
    Throws,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Sighting {
    /// The line of the name, or of the `//?`.
    pub line: u32,
    /// Empty for a `//?` that follows no expression.
    pub expression: String,
    /// Absent at the top level.
    pub repeat: Option<Repeat>,
    /// Absent where the script did not get there.
    pub value: Option<ValueTree>,
}

/// The innermost loop or function around a place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Repeat {
    /// Where it begins.
    pub line: u32,
    pub is_loop: bool,
    /// The pass that the value is from, counted from 1.
    pub pass: u32,
    pub passes: u32,
}

/// A loop or a function, with the number of times that it has begun.
pub(super) struct Repetition {
    pub start: Position,
    pub is_loop: bool,
    pub count: u32,
}

pub(super) struct Watched {
    pub line: u32,
    pub expression: String,
    pub repetition: Option<usize>,
    /// With its pass.
    pub seen: Option<(u32, ValueTree)>,
}

impl Debugger {
    fn is_in_wanted_step(&self) -> bool {
        self.inspection.as_ref().is_some_and(|inspection| inspection.step.is_none_or(|step| step == self.present_step))
    }

    fn chosen_pass(&self, repetition: usize) -> Option<u32> {
        self.inspection.as_ref()?.passes.get(&self.repetitions[repetition].start.line).copied()
    }

    /// Begins a pass, and gives its number. One outside the wanted step has the number 0.
    pub(super) fn repeat(&mut self, id: usize) -> u32 {
        let is_counted = self.is_in_wanted_step();
        self.repetitions.get_mut(id).filter(|_| is_counted).map_or(0, |repetition| {
            repetition.count = repetition.count.saturating_add(1);
            repetition.count
        })
    }

    pub(super) fn wants(&self, id: usize, pass: u32) -> bool {
        let Some(Watched { repetition, seen, .. }) = self.watched.get(id) else { return false };
        let Some(repetition) = *repetition else { return true };
        pass > 0 && seen.is_none() && self.chosen_pass(repetition).is_none_or(|chosen| chosen == pass)
    }

    pub(super) fn saw(&mut self, id: usize, pass: u32, tree: &str) {
        if let Some(watched) = self.watched.get_mut(id) {
            watched.seen = serde_json::from_str(tree).ok().map(|tree| (pass, tree));
        }
    }

    /// A value of the top level stays, since the host may not load the module again.
    pub(super) fn take_sightings(&mut self) -> Vec<Sighting> {
        let sighting = |Watched { line, expression, repetition, seen }: &Watched| {
            let repeat = repetition.map(|id| {
                let Repetition { start, is_loop, count } = self.repetitions[id];
                let pass = seen.as_ref().map(|(pass, _)| *pass).or(self.chosen_pass(id)).unwrap_or(1);
                Repeat { line: start.line, is_loop, pass, passes: count }
            });
            let value = seen.as_ref().map(|(_, value)| value.clone());
            Sighting { line: *line, expression: expression.clone(), repeat, value }
        };
        let sightings = self.watched.iter().map(sighting).collect();
        self.watched.iter_mut().filter(|watched| watched.repetition.is_some()).for_each(|watched| watched.seen = None);
        self.repetitions.iter_mut().for_each(|repetition| repetition.count = 0);
        self.present_step = 0;
        sightings
    }
}
