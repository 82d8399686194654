//! A pipe may bring results of a run that began after this one, or that is still going. So the journal is read again
//! before such documents are looked up.

use std::{
    fs::File,
    io::{self, Read, Seek},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::SystemTime,
};

use super::lock;

/// A flag that is set when the journal may have gained records of documents that were already read from the pipe.
#[derive(Clone, Default)]
pub(crate) struct News(Arc<AtomicBool>);

impl News {
    pub fn take(&self) -> bool {
        self.0.swap(false, Ordering::SeqCst)
    }
}

pub(crate) struct Piped<R> {
    pipe: R,
    /// The rest of the pipe, once it has been read to its end.
    rest: Option<File>,
    /// The id of the run that reads it.
    run: String,
    locks_changed: Option<SystemTime>,
    news: News,
}

impl<R> Piped<R> {
    pub fn new(pipe: R, run: &str, news: &News) -> Self {
        Self { pipe, rest: None, run: run.to_owned(), locks_changed: None, news: news.clone() }
    }
}

impl<R: Read> Read for Piped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(rest) = &mut self.rest {
            return rest.read(buffer);
        }
        let length = self.pipe.read(buffer)?;
        // If that run feeds this pipe, it has recorded all its results by the time the pipe ends.
        if lock::is_another_run_streaming(&self.run) {
            let mut rest = tempfile::tempfile()?;
            io::copy(&mut self.pipe, &mut rest)?;
            rest.rewind()?;
            self.rest = Some(rest);
        }
        let before = std::mem::replace(&mut self.locks_changed, lock::last_change());
        if self.rest.is_some() || before != self.locks_changed {
            self.news.0.store(true, Ordering::SeqCst);
        }
        Ok(length)
    }
}
