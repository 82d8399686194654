//! A worker's only link to the world: the pipe to its parent, which also serves the bundle's files.

use std::{
    collections::HashMap,
    io,
    sync::{Mutex, PoisonError},
};

use mstudio_sandbox::{Entry, Mount, Source, process};
use serde::de::DeserializeOwned;

use super::protocol::Reply;

pub(super) fn send(reply: &Reply) -> io::Result<()> {
    process::send(&mut io::stdout().lock(), reply)
}

pub(super) fn receive<T: DeserializeOwned>() -> io::Result<T> {
    process::receive(&mut io::stdin().lock())
}

#[derive(Default)]
pub(super) struct ParentFiles {
    entries: Mutex<HashMap<(Mount, String), Entry>>,
    link_targets: Mutex<HashMap<(Mount, String), Option<String>>>,
}

impl Source for ParentFiles {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        let mut known = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let ask = || {
            let entry = send(&Reply::Need(mount.clone(), path.to_owned())).and_then(|()| receive());
            entry.unwrap_or_else(|error| Entry::Unreadable(error.to_string()))
        };
        known.entry((mount.clone(), path.to_owned())).or_insert_with(ask).clone()
    }

    fn link_target(&self, mount: &Mount, path: &str) -> Option<String> {
        let mut known = self.link_targets.lock().unwrap_or_else(PoisonError::into_inner);
        let ask = || send(&Reply::NeedLinkTarget(mount.clone(), path.to_owned())).and_then(|()| receive()).ok()?;
        known.entry((mount.clone(), path.to_owned())).or_insert_with(ask).clone()
    }
}
