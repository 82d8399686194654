//! From what the interpreter says of an error to a place in the user's source.

use std::rc::Rc;

use super::{ModuleFormat, Scripts, paths::is_package, unit::Unit};
use crate::{Frame, Location};

impl Scripts {
    /// The innermost frame of a stack trace that is the bundle's own, or else a package's.
    pub(crate) fn locate(&self, stack: &str) -> Option<Location> {
        let frames = || stack.lines().filter_map(|frame| self.frame(frame));
        frames().find(|frame| !is_package(&frame.file)).or_else(|| frames().next())
    }

    /// The frames of a stack trace that are in a file. `place` is where a file that did not load is at fault.
    pub(crate) fn frames(&self, stack: &str, place: Option<&Location>) -> Vec<Frame> {
        let frame = |location: Location| {
            let function = self.function_at(&location).unwrap_or_else(|| Frame::TOP_LEVEL.to_owned());
            Frame { location, function }
        };
        let mut places: Vec<_> = stack.lines().filter_map(|line| self.frame(line)).collect();
        if let Some(place) =
            place.filter(|place| !places.iter().any(|at| (&at.file, at.line) == (&place.file, place.line)))
        {
            places.insert(0, place.clone());
        }
        places.into_iter().map(frame).collect()
    }

    /// The interpreter has no name for `exports.migrate = function () {}`, so names come from the text.
    fn function_at(&self, at: &Location) -> Option<String> {
        let position = self.mode.tracer.as_ref().map_or(at.position(), |tracer| tracer.with_probes(at));
        self.prepared(&at.file)?.function_at(&at.file, position)
    }

    /// Whether the innermost frame that is not the sandbox's is a package's.
    pub(crate) fn is_in_package(&self, stack: &str) -> bool {
        stack.lines().find_map(|frame| self.frame(frame)).is_some_and(|frame| is_package(&frame.file))
    }

    /// Reads `at name (file:line:column)` or `at file:line:column`. Both names may hold brackets.
    fn frame(&self, frame: &str) -> Option<Location> {
        let mut parts = frame.trim().strip_prefix("at ")?.trim_end_matches(')').rsplitn(3, ':');
        let (column, line, head) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?, parts.next()?);
        let mut files = head.match_indices(" (").map(|(at, _)| &head[at + 2..]).chain([head]);
        files.find_map(|file| self.place(file, line, column))
    }

    /// Turns a position that the interpreter gave into one in the user's source.
    pub(crate) fn place(&self, file: &str, line: u32, column: u32) -> Option<Location> {
        let position = self.prepared(file)?.original_position(line, column)?;
        let position = self.mode.tracer.as_ref().map_or(position, |tracer| tracer.without_probes(file, position));
        Some(Location::new(file, position))
    }

    /// The loop to blame for a timeout with this stack trace.
    pub(crate) fn locate_loop(&self, stack: &str) -> Option<Location> {
        let frames = stack.lines().filter_map(|frame| self.frame(frame)).enumerate();
        let suspects = frames.filter(|(_, at)| !is_package(&at.file)).filter_map(|(depth, at)| {
            let (suspicion, position) = self.prepared(&at.file)?.suspect_loop(&at.file, at.position(), depth == 0)?;
            Some((suspicion, Location::new(at.file, position)))
        });
        suspects.min_by_key(|(suspicion, _)| std::cmp::Reverse(*suspicion)).map(|(_, location)| location)
    }

    /// The import that a linking error is about. Such an error has no stack.
    pub(crate) fn locate_import(&self, message: &str) -> Option<Location> {
        let (name, module) = message.split_once("Could not find export '")?.1.split_once("' in module '")?;
        let units: Vec<_> = self.units.borrow().keys().cloned().collect();
        let importers = units.iter().filter_map(|file| {
            // The interpreter cuts a long path short.
            let is_module = |specifier: &str| {
                self.resolve(specifier, file, ModuleFormat::Module)
                    .is_ok_and(|path| path.starts_with(module.trim_end_matches('\'')))
            };
            let unit = self.prepared(file)?;
            let mut of_name = unit.imports.iter().filter(|import| import.name.as_deref() == Some(name));
            Some(Location::new(file, of_name.find(|import| is_module(&import.specifier))?.position))
        });
        importers.min_by(|left, right| left.file.cmp(&right.file))
    }

    fn prepared(&self, file: &str) -> Option<Rc<Unit>> {
        self.units.borrow().get(file)?.clone().ok()
    }
}
