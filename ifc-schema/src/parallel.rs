//! Work on several threads, with results in a fixed order.

use std::{
    ops::Range,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
};

/// How many threads a job may use. 0 is one for each core.
#[derive(Clone, Copy, Debug, Default)]
pub struct Threads(pub usize);

impl Threads {
    pub fn count(self) -> usize {
        match self.0 {
            _ if !cfg!(feature = "threads") => 1,
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            count => count.min(1024),
        }
    }
}

/// Large enough to outweigh a turn at the queue, and small enough to keep all threads busy.
pub const BLOCK: usize = 8192;

/// Runs `work` on up to `count` threads, of which the calling one is the first.
pub fn run<T: Send>(count: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    if count <= 1 {
        return vec![work()];
    }
    std::thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn =
            |_| std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, &work).ok();
        let others: Vec<_> = (1..count).map_while(spawn).collect();
        let mut results = vec![work()];
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    })
}

/// Maps the blocks of `0..length`.
pub fn map_blocks<T: Send>(
    threads: Threads,
    length: usize,
    map: impl Fn(Range<usize>) -> T + Sync,
) -> Vec<T> {
    let (blocks, next) = (length.div_ceil(BLOCK), AtomicUsize::new(0));
    let count = if blocks > 1 { threads.count().min(blocks) } else { 1 };
    let work = || {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let result = |it: usize| (it, map(it * BLOCK..length.min((it + 1) * BLOCK)));
        turns.take_while(|&it| it < blocks).map(result).collect::<Vec<(usize, T)>>()
    };
    let mut results: Vec<(usize, T)> = run(count, work).into_iter().flatten().collect();
    results.sort_unstable_by_key(|it| it.0);
    results.into_iter().map(|it| it.1).collect()
}

/// A panic on another thread reaches the caller when that thread is joined, not here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets threads act on one value in the order of their tickets.
pub struct Turns<T> {
    state: Mutex<(usize, T)>,
    changed: std::sync::Condvar,
}

impl<T> Turns<T> {
    pub fn new(value: T) -> Self {
        Self { state: Mutex::new((0, value)), changed: std::sync::Condvar::new() }
    }

    /// Every ticket from 0 up must be used, once.
    pub fn take<R>(&self, ticket: usize, act: impl FnOnce(&mut T) -> R) -> R {
        let waiting = self.changed.wait_while(lock(&self.state), |it| it.0 != ticket);
        let mut state = waiting.unwrap_or_else(PoisonError::into_inner);
        state.0 += 1;
        self.changed.notify_all();
        act(&mut state.1)
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).1
    }
}
