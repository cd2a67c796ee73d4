//! Standard error: messages, and a progress bar on a terminal once work has gone on for a while.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};

use super::stop;
use crate::failure::printable;

/// How long work goes on before the bar appears.
const DELAY: Duration = Duration::from_millis(500);
const STEPS: u64 = 10_000;

struct Progress {
    /// Since when the terminal has shown nothing new.
    since: Instant,
    bar: Option<ProgressBar>,
    /// Whether the job counts its objects, which then take the place of single calls.
    has_objects: bool,
}

static PROGRESS: LazyLock<Option<Mutex<Progress>>> = LazyLock::new(|| {
    let progress = Progress { since: Instant::now(), bar: None, has_objects: false };
    io::stderr().is_terminal().then(|| Mutex::new(progress))
});

fn progress() -> Option<MutexGuard<'static, Progress>> {
    PROGRESS.as_ref().map(|progress| progress.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Progress {
    fn show(&mut self, fraction: Option<f64>, message: String) {
        if self.since.elapsed() < DELAY {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let template = match fraction {
                Some(_) => "{elapsed_precise} [{wide_bar}] {percent:>3}% {msg}",
                None => "{elapsed_precise} {msg}",
            };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::new(STEPS)
                .with_style(style.progress_chars("=> "))
                .with_elapsed(self.since.elapsed())
        });
        bar.set_position((fraction.unwrap_or(0.0) * STEPS as f64) as u64);
        bar.set_message(message);
    }

    fn remove_bar(&mut self) {
        self.bar.take().inspect(|bar| bar.finish_and_clear());
    }
}

/// The library's callback, for one long call.
pub(crate) fn of_call(fraction: f64) -> ControlFlow<()> {
    match progress() {
        Some(progress) if progress.has_objects => progress.bar.iter().for_each(ProgressBar::tick),
        Some(mut progress) => progress.show(Some(fraction), String::new()),
        None => {}
    }
    if stop::received().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// Tells how many objects are done, and what part of the job that is, if it is known.
pub(crate) fn of_objects(done: u64, fraction: Option<f64>) {
    // After one object it is not yet known whether there are more.
    let Some(mut progress) = progress().filter(|_| done > 1) else { return };
    if !std::mem::replace(&mut progress.has_objects, true) {
        progress.remove_bar();
    }
    progress.show(fraction, format!("{} objects", HumanCount(done)));
}

/// Writes one line to standard error, which may be closed.
pub(crate) fn say(message: impl Display) {
    clear();
    let line = format!("treerank: {}\n", printable(&message.to_string()));
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Removes the bar, so that other text can be written.
pub(crate) fn clear() {
    if let Some(mut progress) = progress() {
        progress.remove_bar();
        progress.since = Instant::now();
    }
}
