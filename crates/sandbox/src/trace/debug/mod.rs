//! Debugging runs: the expression at fault and the variables at a throw, and the values at chosen places.
//!
//! [`instrument`] puts calls to `js/trace/debug.js` into the bundle's scripts. A probe may read a property a second
//! time, so such a run counts only where it ends as the plain run did.

mod diagnosis;
mod instrument;
mod placing;
mod scopes;
mod sightings;
mod suspects;
mod targets;

use std::{cell::RefCell, rc::Rc};

use rquickjs::{Function, Object, Result, function::Func};
pub use sightings::{Inspection, Repeat, Sighting, Target};
use sightings::{Repetition, Watched};
use suspects::Suspect;

use super::Tracer;

/// How many parts of a value are kept, where every failed document of a run gets its variables.
const PARTS_IN_BULK: u32 = 24;
/// The same for one document that the user inspects.
const PARTS_INSPECTED: u32 = 4000;

#[derive(Default)]
pub(super) struct Debugger {
    inspection: Option<Inspection>,
    pub present_step: u32,
    /// Each of these is by the id that its probes have.
    suspects: Vec<Suspect>,
    /// The variables that can be seen from a block, innermost first.
    scopes: Vec<Vec<String>>,
    repetitions: Vec<Repetition>,
    watched: Vec<Watched>,
}

impl Tracer {
    /// A tracer that follows no write and no branch. Its failures have all of [`crate::Thrown`].
    pub fn debugging(inspection: Option<Inspection>) -> Self {
        Self { debugger: Some(RefCell::new(Debugger { inspection, ..Debugger::default() })), ..Self::default() }
    }

    fn debug<T: Default>(&self, work: impl FnOnce(&mut Debugger) -> T) -> T {
        self.debugger.as_ref().map(|debugger| work(&mut debugger.borrow_mut())).unwrap_or_default()
    }

    /// The values at the inspected places, since this was last called. Their texts are neither masked nor cut short.
    pub fn take_sightings(&self) -> Vec<Sighting> {
        self.debug(Debugger::take_sightings)
    }

    pub(super) fn install_debugger(self: &Rc<Self>, host: &Object<'_>) -> Result<()> {
        let is_inspecting = self.debug(|debugger| debugger.inspection.is_some());
        host.set("mostParts", if is_inspecting { PARTS_INSPECTED } else { PARTS_IN_BULK })?;
        host.set("isProxy", Func::from(|value: rquickjs::Value<'_>| value.is_proxy()))?;
        let tracer = self.clone();
        host.set("stepCount", Func::from(move || tracer.steps.get()))?;
        let tracer = self.clone();
        let names = move |scope: usize| tracer.debug(|debugger| debugger.scopes.get(scope).cloned());
        host.set("namesIn", Func::from(names))?;
        let tracer = self.clone();
        host.set("repeat", Func::from(move |id: usize| tracer.debug(|debugger| debugger.repeat(id))))?;
        let tracer = self.clone();
        host.set("wants", Func::from(move |id: usize, pass: u32| tracer.debug(|debugger| debugger.wants(id, pass))))?;
        let tracer = self.clone();
        let saw = move |id: usize, pass: u32, tree: String| tracer.debug(|debugger| debugger.saw(id, pass, &tree));
        host.set("saw", Func::from(saw))?;
        host.get::<_, Function>("load")?.call(("studio:debug",))
    }
}
