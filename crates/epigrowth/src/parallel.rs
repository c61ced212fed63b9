//! Tasks done on several threads, with their results taken in order.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many tasks may wait for each thread. It bounds the memory held in results.
const BACKLOG: usize = 4;
const MOST_THREADS: usize = 256;

/// Does each task with a worker from `hire`, one to a thread, and gives `take` the results in order.
///
/// The first error from `tasks` or `take` ends the run, once every earlier result is taken.
pub(crate) fn in_order<Task: Send, Done: Send, Worker: FnMut(Task) -> Done, E>(
    threads: Option<NonZeroUsize>,
    mut tasks: impl Iterator<Item = Result<Task, E>>,
    hire: impl Fn() -> Worker + Sync,
    mut take: impl FnMut(Done) -> Result<(), E>,
) -> Result<(), E> {
    let threads = threads.or_else(|| thread::available_parallelism().ok());
    let threads = threads.map_or(1, NonZeroUsize::get).min(MOST_THREADS);
    if threads == 1 {
        let mut worker = hire();
        return tasks.try_for_each(|task| take(worker(task?)));
    }

    let (assign, queue) = mpsc::channel::<(Task, SyncSender<Done>)>();
    let queue = Mutex::new(queue);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
    thread::scope(|scope| {
        // Dropping this on the way out sends the workers home.
        let assign = assign;
        let mut pending = VecDeque::<Receiver<Done>>::new();
        // A worker that panics sends nothing, and the scope passes its panic on.
        let mut collect = |reply: Receiver<Done>| reply.recv().map_or(Ok(()), &mut take);
        let mut outcome = Ok(());
        for (index, task) in
            tasks.map_while(|task| task.map_err(|error| outcome = Err(error)).ok()).enumerate()
        {
            if index < threads {
                scope.spawn(|| {
                    let mut worker = hire();
                    while let Ok((task, reply)) = next() {
                        if reply.send(worker(task)).is_err() {
                            break;
                        }
                    }
                });
            }
            let (reply, awaited) = mpsc::sync_channel(1);
            // The queue outlives the scope, so this cannot fail.
            let _ = assign.send((task, reply));
            pending.push_back(awaited);
            if pending.len() > BACKLOG * threads {
                pending.pop_front().map_or(Ok(()), &mut collect)?;
            }
        }
        pending.into_iter().try_for_each(collect).and(outcome)
    })
}

#[test]
fn results_come_in_order_up_to_the_first_error() {
    for threads in [1, 2, 7] {
        let tasks = (0..1000).map(|task| if task == 600 { Err("broken") } else { Ok(task) });
        let mut results = Vec::new();
        let outcome = in_order(
            NonZeroUsize::new(threads),
            tasks,
            || |task| 2 * task,
            |done| {
                results.push(done);
                Ok(())
            },
        );
        assert_eq!(outcome, Err("broken"));
        assert_eq!(results, (0..600).map(|task| 2 * task).collect::<Vec<_>>());
    }
}
