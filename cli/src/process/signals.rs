//! Ctrl-C, a closed terminal, and a scheduler's request to end.
//!
//! Most jobs end at once, and only remove the file that they were writing. A listing is asked to
//! stop, so that it can end on a whole object.
//!
//! A shell stops a loop at Ctrl-C only if the program died of the signal, so after cleaning up the
//! process raises the signal again. The exceptions are `SIGINT` and `SIGTERM` from another program,
//! for which it exits with 128 plus the signal's number.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use super::stop::received;
use super::{draft, progress, stop};

/// Whether the process is to die of the signal. The thread that takes signals decides.
static IS_FATAL: OnceLock<bool> = OnceLock::new();

static IS_LISTING: AtomicBool = AtomicBool::new(false);

#[cfg(unix)]
pub(crate) fn watch(is_listing: bool) {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
    };
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithRawSiginfo;

    /// `timeout` and some shells send a signal twice. A later one is a user who will not wait.
    const REPEAT_TIME: Duration = Duration::from_secs(1);

    IS_LISTING.store(is_listing, Ordering::Relaxed);
    let mut caught = vec![SIGINT, SIGTERM];
    // Where that cannot be found out, SIGHUP is left alone, so that `nohup` works.
    if let Some(ignored) = ignored_signals() {
        caught.extend([SIGHUP, SIGQUIT, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2]);
        caught.retain(|signal| ignored >> (signal - 1) & 1 == 0);
    }
    let Ok(mut signals) = SignalsInfo::<WithRawSiginfo>::new([0; 0]) else { return };
    let handle = signals.handle();
    let watcher = move || {
        let mut first = None;
        for info in signals.forever() {
            let signal = info.si_signo;
            // On Linux, a positive code means that the kernel sent it, as it does for a terminal.
            let is_from_terminal = cfg!(target_os = "linux") && info.si_code > 0;
            IS_FATAL.get_or_init(|| is_from_terminal || !matches!(signal, SIGINT | SIGTERM));
            stop::SIGNAL.store(signal as usize, Ordering::Relaxed);
            if !is_listing
                || signal == SIGQUIT
                || first.get_or_insert_with(Instant::now).elapsed() > REPEAT_TIME
            {
                exit(signal as u8);
            }
        }
    };
    // If the thread cannot be started, signals keep their default actions.
    if std::thread::Builder::new().stack_size(128 << 10).spawn(watcher).is_ok() {
        for signal in caught {
            if handle.add_signal(signal).is_ok() {
                let _ = signal_hook::flag::register_usize(
                    signal,
                    stop::SIGNAL.clone(),
                    signal as usize,
                );
            }
        }
    }
    // With SIGXFSZ caught, a file that passes its size limit is a failed write like any other.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::new(AtomicBool::new(false)));
}

#[cfg(not(unix))]
pub(crate) fn watch(_is_listing: bool) {}

/// The signals that the parent process set to be ignored, with bit 0 for signal 1. Asking
/// `sigaction` would need unsafe code.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read("/proc/self/status").ok()?;
    let status = String::from_utf8_lossy(&status);
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Ends an interrupted job that is not a listing. Ctrl-C also stops the program that feeds it, so
/// such a job could otherwise take the end of its input for success.
pub(super) fn exit_if_interrupted() {
    if let Some(signal) = received().filter(|_| !IS_LISTING.load(Ordering::Relaxed)) {
        exit(signal);
    }
}

/// Dies of the signal that stopped the job, if one did and it calls for that.
pub(crate) fn die_if_fatal() {
    #[cfg(unix)]
    if let Some(signal) = received().filter(|_| *IS_FATAL.wait()) {
        let _ = signal_hook::low_level::emulate_default_handler(signal.into());
    }
}

fn exit(signal: u8) -> ! {
    // The lock is held to the end, so that no new draft appears.
    let mut draft = draft::lock();
    draft.take();
    progress::clear();
    die_if_fatal();
    // This does not flush standard output, which could wait for a reader that has stalled.
    #[cfg(unix)]
    signal_hook::low_level::exit(128 + i32::from(signal));
    #[cfg(not(unix))]
    std::process::exit(128 + i32::from(signal))
}
