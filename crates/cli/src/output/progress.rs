//! A progress bar, which appears only in a terminal and only once a run has proved long.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PROGRESS_BAR_DELAY: Duration = Duration::from_millis(400);

pub struct DelayedProgress {
    start: Instant,
    noun: &'static str,
    /// Unknown once a file turns out to hold many documents.
    pub total: Option<u64>,
    bar: Option<ProgressBar>,
}

impl DelayedProgress {
    pub fn new(noun: &'static str) -> Self {
        Self { start: Instant::now(), noun, total: None, bar: None }
    }

    pub fn micros(&self) -> u64 {
        self.start.elapsed().as_micros() as u64
    }

    pub fn reach(&mut self, done: u64) {
        self.total.take_if(|total| done > *total);
        if self.bar.is_none() && self.start.elapsed() > PROGRESS_BAR_DELAY {
            let template = match self.total {
                Some(_) => "{bar:32.cyan/blue} {human_pos} of {human_len} {msg}, {eta} left",
                None => "{spinner:.cyan} {human_pos} {msg}, {elapsed}",
            };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = self.total.map_or_else(ProgressBar::no_length, ProgressBar::new);
            self.bar = Some(bar.with_style(style.progress_chars("━╸─")).with_message(self.noun));
        }
        if let Some(bar) = &self.bar {
            bar.set_position(done.max(bar.position()));
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) if !bar.is_hidden() => bar.suspend(print),
            _ => print(),
        }
    }

    pub fn finish(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
