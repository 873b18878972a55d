//! Work on threads of its own, so that the GIL is free and the waiting thread can hear Ctrl-C.
//!
//! After Ctrl-C a batch starts no more strings. The library cannot be stopped within a question, so each thread
//! finishes the one that it has, or reaches a limit, and its answer is dropped.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::pool;

/// How often the waiting thread looks for Ctrl-C.
const PAUSE: Duration = Duration::from_millis(50);

/// The next value, or `None` when no more will come. `looked` is when Ctrl-C was last looked for.
fn receive<T>(from: &Receiver<T>, looked: &mut Instant) -> PyResult<Option<T>> {
    loop {
        if looked.elapsed() >= PAUSE {
            Python::attach(|py| py.check_signals())?;
            *looked = Instant::now();
        }
        match from.recv_timeout(PAUSE) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok(received.ok()),
        }
    }
}

/// Runs `work` on each job, and gives the results to `take` in the order of the jobs. Without a number of `threads` it
/// uses all cores.
pub fn for_each<J: Send + 'static, R: Send + 'static>(
    py: Python<'_>,
    jobs: Vec<J>,
    threads: Option<usize>,
    work: impl Fn(J) -> Outcome<R> + Send + Sync + 'static,
    mut take: impl FnMut(R) + Send,
) -> Outcome<()> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads = if jobs.len() < 2 { 1 } else { threads.unwrap_or_else(cores).clamp(1, jobs.len()) };
    py.detach(|| {
        let results = pool::map(threads, jobs.into_iter(), work).map_err(PyErr::from)?;
        let mut looked = Instant::now();
        while let Some(result) = receive(&results, &mut looked)? {
            take(receive(&result, &mut looked)?.ok_or_else(no_answer)??);
        }
        Ok(())
    })
}

fn no_answer() -> PyErr {
    PyRuntimeError::new_err("a thread ended without its answer, which is a bug in Stringsum")
}

/// Runs one piece of work.
pub fn run<R: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> Outcome<R> + Send + 'static,
) -> Outcome<R> {
    let mut found = None;
    for_each(py, vec![work], None, |work| work(), |result| found = Some(result))?;
    Ok(found.ok_or_else(no_answer)?)
}

/// The value behind a lock. A panic that poisoned it has been reported already.
pub fn locked<T>(lock: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    lock.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
