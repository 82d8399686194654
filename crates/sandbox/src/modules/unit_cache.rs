//! Prepared modules outlive their bundle in a worker, so that an edit of one file parses and compiles only that file.

use std::{cell::RefCell, rc::Rc};

use foldhash::HashMap;
use oxc::span::SourceType;

use super::unit::Unit;
use crate::Failure;

/// In bytes of code. Past this, all is dropped.
const MOST_BYTES: usize = 32 << 20;

/// Equal to another only if both have the same text and format, whichever bundle they were loaded for.
#[derive(Clone)]
pub struct PreparedModule(pub(super) Rc<Unit>);

impl PartialEq for PreparedModule {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Default)]
struct UnitCache {
    by_path: HashMap<String, Rc<Unit>>,
    bytes: usize,
}

thread_local! {
    static CACHE: RefCell<UnitCache> = RefCell::default();
}

fn known(path: &str) -> Option<Rc<Unit>> {
    CACHE.with_borrow(|cache| cache.by_path.get(path).cloned())
}

fn keep(path: &str, unit: Unit) -> Rc<Unit> {
    CACHE.with_borrow_mut(|cache| {
        if cache.bytes > MOST_BYTES {
            *cache = UnitCache::default();
        }
        let unit = Rc::new(unit);
        cache.bytes += unit.code.len();
        cache.bytes -= cache.by_path.insert(path.to_owned(), unit.clone()).map_or(0, |old| old.code.len());
        unit
    })
}

pub(super) fn builtin(path: &str, source: &str) -> Rc<Unit> {
    known(path).filter(|unit| unit.is_builtin_of(source)).unwrap_or_else(|| keep(path, Unit::builtin(source)))
}

pub(super) fn script(path: &str, text: String, kind: SourceType) -> Result<Rc<Unit>, Failure> {
    match known(path).filter(|unit| unit.is_made_of(&text, kind)) {
        Some(unit) => Ok(unit),
        None => Ok(keep(path, Unit::script(path, text, kind)?)),
    }
}
