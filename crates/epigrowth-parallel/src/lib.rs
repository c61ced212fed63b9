//! Tasks done on several threads, with their results taken in order.
//!
//! ```
//! let tasks = (1..=4).map(Ok::<u32, ()>);
//! let mut squares = Vec::new();
//! epigrowth_parallel::in_order(None, tasks, || |task| task * task, |square| Ok(squares.push(square)))?;
//! assert_eq!(squares, [1, 4, 9, 16]);
//! # Ok::<(), ()>(())
//! ```

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// How many tasks may wait for each thread. It bounds the memory held in results.
pub const BACKLOG: usize = 4;
const MAX_THREADS: usize = 256;

/// Does each task with a worker from `new_worker`, one to a thread, and gives `take` the results in order.
///
/// # Errors
///
/// The first error from `tasks` or `take` ends the run, once every earlier result is taken.
pub fn in_order<Task: Send, Done: Send, Worker: FnMut(Task) -> Done, E>(
    threads: Option<NonZeroUsize>,
    tasks: impl Iterator<Item = Result<Task, E>>,
    new_worker: impl Fn() -> Worker + Sync,
    take: impl FnMut(Done) -> Result<(), E>,
) -> Result<(), E> {
    let new_worker = || {
        let mut worker = new_worker();
        move |task, give: &mut Give<'_, Done>| _ = give(worker(task))
    };
    in_parts(count(threads), 1, tasks, new_worker, take)
}

/// The result of some `work` on each item, in order.
pub fn map<Item: Send, Done: Send>(
    threads: Option<NonZeroUsize>,
    items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Done + Sync,
) -> Vec<Done> {
    map_with(threads, items, || &work)
}

/// As [`map`], with a worker from `new_worker` for each thread.
pub fn map_with<Item: Send, Done: Send, Worker: FnMut(Item) -> Done>(
    threads: Option<NonZeroUsize>,
    items: impl Iterator<Item = Item>,
    new_worker: impl Fn() -> Worker + Sync,
) -> Vec<Done> {
    let mut all = Vec::new();
    let take = |done| {
        all.push(done);
        Ok::<_, std::convert::Infallible>(())
    };
    let Ok(()) = in_order(threads, items.map(Ok), new_worker, take);
    all
}

/// Hands on one part of a task's result, and says whether more are wanted.
pub type Give<'a, Part> = dyn FnMut(Part) -> bool + 'a;

/// How many threads to use: by default, one for each core.
pub fn count(threads: Option<NonZeroUsize>) -> usize {
    let threads = threads.or_else(|| thread::available_parallelism().ok());
    threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS)
}

/// As [`in_order`], for results that come in parts. A task waits once `ahead` of its parts do.
///
/// # Errors
///
/// As for [`in_order`].
pub fn in_parts<Task: Send, Done: Send, Worker: FnMut(Task, &mut Give<'_, Done>), E>(
    threads: usize,
    ahead: usize,
    mut tasks: impl Iterator<Item = Result<Task, E>>,
    new_worker: impl Fn() -> Worker + Sync,
    mut take: impl FnMut(Done) -> Result<(), E>,
) -> Result<(), E> {
    if threads == 1 {
        let mut worker = new_worker();
        return tasks.try_for_each(|task| {
            let mut outcome = Ok(());
            worker(task?, &mut |part| take(part).map_err(|error| outcome = Err(error)).is_ok());
            outcome
        });
    }

    let (assign, queue) = mpsc::channel::<(Task, SyncSender<Done>)>();
    let queue = Mutex::new(queue);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
    thread::scope(|scope| {
        // Dropping this on the way out ends the workers.
        let assign = assign;
        let mut pending = VecDeque::<Receiver<Done>>::new();
        // A worker that panics sends nothing, and the scope passes its panic on.
        let mut collect = |reply: Receiver<Done>| reply.into_iter().try_for_each(&mut take);
        let mut outcome = Ok(());
        let tasks = tasks.map_while(|task| task.map_err(|error| outcome = Err(error)).ok());
        for (index, task) in tasks.enumerate() {
            if index < threads {
                scope.spawn(|| {
                    let mut worker = new_worker();
                    let mut is_wanted = true;
                    while is_wanted && let Ok((task, reply)) = next() {
                        worker(task, &mut |part| {
                            is_wanted &= reply.send(part).is_ok();
                            is_wanted
                        });
                    }
                });
            }
            let (reply, awaited) = mpsc::sync_channel(ahead);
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
