//! Many files on several threads, with their results in order and in bounded memory.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

/// A larger file keeps the threads busy by itself, and is the only one in memory while it does.
const SMALL: u64 = 4 << 20;
/// How many results of each thread may wait for an earlier one. One file can take as long as dozens.
const AHEAD: usize = 32;
/// Rules may recurse deeply, so each thread gets what the main one has.
const STACK: usize = 8 << 20;

/// Calls `work` with each path and the number of threads that it may use, and `deliver` with the
/// results, in the order of the paths and up to its first error.
pub fn each<R: Send, E: Send>(
    paths: &[PathBuf],
    threads: usize,
    work: impl Fn(&Path, usize) -> R + Sync,
    mut deliver: impl FnMut(&Path, R) -> Result<(), E> + Send,
) -> Result<(), E> {
    let files = Vec::from_iter(paths.iter().map(|path| (&**path, threads > 1 && is_small(path))));
    files.chunk_by(|(_, first), (_, second)| *first && *second).try_for_each(|run| {
        let side_by_side = threads.min(run.len());
        let work = |position: usize| work(run[position].0, threads / side_by_side);
        let mut deliver = |position: usize, result| deliver(run[position].0, result);
        in_order(run.len(), side_by_side, &work, &mut deliver)
    })
}

/// Standard input and pipes may bring any amount.
fn is_small(path: &Path) -> bool {
    match path.metadata() {
        _ if path.as_os_str() == "-" => false,
        Ok(file) => file.is_file() && file.len() <= SMALL,
        Err(_) => true,
    }
}

/// No thread only waits for results, as waking it for each would take a good part of the time.
/// Whichever finds the next one ready delivers it.
fn in_order<R: Send, E: Send>(
    count: usize,
    threads: usize,
    work: &(dyn Fn(usize) -> R + Sync),
    deliver: &mut (dyn FnMut(usize, R) -> Result<(), E> + Send),
) -> Result<(), E> {
    let queue = Queue { started: 0, delivered: 0, ready: BTreeMap::new(), has_stopped: false };
    let (shared, deliver) = ((Mutex::new(queue), Condvar::new()), Mutex::new(deliver));
    let take_part = || {
        let (queue, changed) = &shared;
        let _leaving = Leaving(queue, changed);
        let mut state = lock(queue);
        loop {
            let (due, next) = (state.delivered, state.started);
            if let Some(result) = state.ready.remove(&due) {
                drop(state);
                lock(&deliver)(due, result)?;
                state = lock(queue);
                state.delivered += 1;
                changed.notify_all();
            } else if state.has_stopped || next == count {
                return Ok(());
            } else if next < due + AHEAD * threads {
                state.started += 1;
                drop(state);
                let result = work(next);
                state = lock(queue);
                state.ready.insert(next, result);
            } else {
                state = changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    };
    thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let spawn =
            |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, take_part).ok();
        let others: Vec<_> = (1..threads).map_while(spawn).collect();
        others.into_iter().fold(take_part(), |result, other| {
            result.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}

struct Queue<R> {
    started: usize,
    delivered: usize,
    ready: BTreeMap<usize, R>,
    has_stopped: bool,
}

/// A thread leaves when all is started, or with an error or a panic. None may then wait for it.
struct Leaving<'q, R>(&'q Mutex<Queue<R>>, &'q Condvar);

impl<R> Drop for Leaving<'_, R> {
    fn drop(&mut self) {
        lock(self.0).has_stopped = true;
        self.1.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn work_runs_ahead_of_a_slow_file_but_only_so_far() {
        let (started, mut order) = (AtomicUsize::new(0), Vec::new());
        let work = |position| {
            started.fetch_add(1, SeqCst);
            while position == 0 && started.load(SeqCst) < 3 * AHEAD {
                thread::yield_now();
            }
            position
        };
        let result = in_order(200, 3, &work, &mut |position, result| {
            order.push(result);
            if started.load(SeqCst) <= position + 3 * AHEAD { Ok(()) } else { Err(position) }
        });
        assert_eq!((result, order), (Ok(()), Vec::from_iter(0..200)));
    }

    #[test]
    fn nothing_is_delivered_after_an_error() {
        let mut last = 0;
        let result = in_order(200, 3, &|_| (), &mut |position, ()| {
            last = position;
            if position < 50 { Ok(()) } else { Err(position) }
        });
        assert_eq!((result, last), (Err(50), 50));
    }

    #[test]
    #[should_panic = "the tenth"]
    fn a_panic_leaves_no_thread_waiting() {
        let work = |position| assert_ne!(position, 9, "the tenth");
        _ = in_order(200, 3, &work, &mut |_, ()| Ok::<(), ()>(()));
    }
}
