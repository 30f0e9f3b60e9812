//! Work on several threads, with results in a fixed order.

use std::{
    collections::VecDeque,
    io::Write,
    ops::Range,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
};

use crate::Error;

/// A thread with fewer bytes to write encodes on. Else it would idle behind each large block.
const WORTH_WAITING: usize = 64 << 10;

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

/// Runs `work` on up to `count` threads, of which the calling one is the first.
pub fn run(count: usize, work: impl Fn() + Sync) {
    // With its own type, each job would have the code that starts a thread compiled again.
    let work: &(dyn Fn() + Sync) = &work;
    if count <= 1 {
        return work();
    }
    std::thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn =
            |_| std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..count).map_while(spawn).collect();
        work();
        for other in others {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    })
}

/// The blocks that one thread takes, each with its ticket.
type Share<'a> = dyn Iterator<Item = (usize, Range<usize>)> + 'a;

/// The range `0..length` in blocks, which threads take in turn.
#[derive(Clone, Copy)]
pub struct Blocks {
    pub threads: Threads,
    pub length: usize,
    /// Large enough to outweigh a turn at the queue, and small enough to keep all threads busy.
    pub size: usize,
}

impl Blocks {
    fn count(self) -> usize {
        self.length.div_ceil(self.size)
    }

    fn share(self, work: &(dyn Fn(&mut Share<'_>) + Sync)) {
        let (count, next) = (self.count(), AtomicUsize::new(0));
        run(if count > 1 { self.threads.count().min(count) } else { 1 }, || {
            let tickets = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let block = |ticket: usize| {
                (ticket, ticket * self.size..self.length.min((ticket + 1) * self.size))
            };
            work(&mut tickets.take_while(|&ticket| ticket < count).map(block))
        })
    }

    pub fn map<T: Send>(self, map: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
        let mut results = Vec::with_capacity(self.count());
        self.map_into(map, |result| results.push(result));
        results
    }

    /// Hands each result to `take` as soon as all earlier ones have been, so that few wait in memory.
    pub fn map_into<T: Send>(
        self,
        map: impl Fn(Range<usize>) -> T + Sync,
        take: impl FnMut(T) + Send,
    ) {
        let state = Mutex::new((0, VecDeque::new(), take));
        self.share(&|blocks| {
            for (ticket, block) in blocks {
                let result = map(block);
                let (due, waiting, take) = &mut *lock(&state);
                let place = ticket - *due;
                while waiting.len() <= place {
                    waiting.push_back(None);
                }
                waiting[place] = Some(result);
                while let Some(result) = waiting.front_mut().and_then(Option::take) {
                    waiting.pop_front();
                    take(result);
                    *due += 1;
                }
            }
        });
    }

    /// Encodes the blocks side by side, and writes them in order up to the first failure.
    pub fn write(
        self,
        output: &mut (dyn Write + Send),
        encode: impl Fn(Range<usize>, &mut Vec<u8>) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let turns = Turns::new(Ok(output));
        self.share(&|blocks| {
            let (mut bytes, mut held) = (Vec::new(), Vec::new());
            let mut has_failed = false;
            while !has_failed {
                bytes.clear();
                for (ticket, block) in &mut *blocks {
                    let start = bytes.len();
                    held.push((ticket, encode(block, &mut bytes).map(|()| start..bytes.len())));
                    if bytes.len() >= WORTH_WAITING {
                        break;
                    }
                }
                if held.is_empty() {
                    return;
                }
                for (ticket, encoded) in held.drain(..) {
                    has_failed = turns.take(ticket, |state: &mut Result<_, Error>| {
                        if let Ok(output) = state
                            && let Err(error) =
                                encoded.and_then(|range| Ok(output.write_all(&bytes[range])?))
                        {
                            *state = Err(error);
                        }
                        state.is_err()
                    });
                }
            }
        });
        turns.into_inner().map(drop)
    }
}

/// A panic on another thread reaches the caller when that thread is joined, not here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn into_inner<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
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
        let waiting = self.changed.wait_while(lock(&self.state), |(turn, _)| *turn != ticket);
        let mut state = waiting.unwrap_or_else(PoisonError::into_inner);
        state.0 += 1;
        self.changed.notify_all();
        act(&mut state.1)
    }

    pub fn into_inner(self) -> T {
        into_inner(self.state).1
    }
}
