//! Ctrl-C while a file is being replaced: the temporary file goes first, and then the process.

use std::{
    ffi::c_int,
    io,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
};

use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag, low_level,
};

#[derive(Default)]
struct Flags {
    /// While it is set, a signal ends the process at once.
    is_idle: Arc<AtomicBool>,
    stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

/// A handler cannot be taken back, so they are installed once.
static FLAGS: LazyLock<io::Result<Flags>> = LazyLock::new(|| {
    let flags = Flags { is_idle: Arc::new(true.into()), ..Flags::default() };
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, flags.is_idle.clone())?;
        flag::register_usize(signal, flags.signal.clone(), signal as usize)?;
        flag::register(signal, flags.stop.clone())?;
    }
    Ok(flags)
});

/// Runs `job`, which must return soon after its flag is set. A signal that has set it then ends
/// the process as it would have, so that a shell's loop ends too.
pub fn deferred<T>(job: impl FnOnce(&AtomicBool) -> T) -> T {
    // Where the system has no handlers to give, the job is still worth doing.
    let Ok(flags) = &*FLAGS else { return job(&AtomicBool::new(false)) };
    flags.is_idle.store(false, SeqCst);
    let result = job(&flags.stop);
    flags.is_idle.store(true, SeqCst);
    if flags.stop.load(SeqCst) {
        // It fails only for a signal that it does not know.
        _ = low_level::emulate_default_handler(flags.signal.load(SeqCst) as c_int);
    }
    result
}
