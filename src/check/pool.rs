//! Many theorems side by side, with results in order and a time limit that holds.
//!
//! Tactics poll for the limit, but one long step may not. Its worker is then reported as timed out and left to
//! finish unheard, and another takes its place. A core for which there is no theorem left helps with the goals of others.

use std::collections::{BTreeMap, VecDeque};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use dlproof_parser::limits::STACK_BYTES;
use dlproof_tactics::internal::{Crew, Progress};

use super::Outcome;
use super::prover::Bench;
use super::theorem::Stage;
use crate::{Cancel, StatedTheorem};

/// How long a worker has to notice that it should stop, and to end the solver that it may have started.
const GRACE: Duration = Duration::from_millis(300);
/// How often the workers' clocks are looked at.
const TICK: Duration = Duration::from_millis(25);
/// While more than [`MANY`] theorems are to come, outcomes pile up for this long. Waking for each would interrupt the
/// workers as often.
const NAP: Duration = Duration::from_millis(5);
const MANY: usize = 100;

impl StatedTheorem {
    /// Checks this theorem alone. If it is cancelled, its status is [`Timeout`](crate::Status::Timeout).
    pub fn check(&self, cancel: &Cancel) -> Arc<Outcome> {
        self.check_with_preview(cancel, drop)
    }

    /// The same, where `preview` gets the outcome before any review, which may take long.
    pub(crate) fn check_with_preview(
        &self,
        cancel: &Cancel,
        preview: impl Fn(Arc<Outcome>) + Send + Sync + 'static,
    ) -> Arc<Outcome> {
        let (alone, mut reported) = (std::slice::from_ref(self), None);
        run(
            alone,
            1,
            cancel,
            Box::new(preview),
            only_outcomes(|_, outcome| reported = Some(outcome)),
        );
        reported.unwrap_or_else(|| Arc::new(self.interrupted(self.name_location(), cancel)))
    }
}

/// Checks up to `jobs` theorems at a time, and reports each with its index, in order and as soon as possible.
/// Nothing more is reported once `cancel` is used.
pub fn check_all(
    theorems: &[StatedTheorem],
    jobs: NonZeroUsize,
    cancel: &Cancel,
    report: impl FnMut(usize, Arc<Outcome>),
) {
    watch_all(theorems, jobs, cancel, only_outcomes(report));
}

/// The same, with news of the checks that are under way.
pub(crate) fn watch_all(
    theorems: &[StatedTheorem],
    jobs: NonZeroUsize,
    cancel: &Cancel,
    tell: impl FnMut(News),
) {
    run(theorems, jobs.get(), cancel, Box::new(drop), tell);
}

pub(crate) enum News {
    /// The outcome of the theorem of this index.
    Checked(usize, Arc<Outcome>),
    /// The check that has been running for the longest.
    Busy { index: usize, elapsed: Duration, progress: Progress },
}

fn only_outcomes(mut report: impl FnMut(usize, Arc<Outcome>)) -> impl FnMut(News) {
    move |news| {
        if let News::Checked(index, outcome) = news {
            report(index, outcome);
        }
    }
}

type Preview = Box<dyn Fn(Arc<Outcome>) + Send + Sync>;

fn run(
    theorems: &[StatedTheorem],
    jobs: usize,
    cancel: &Cancel,
    preview: Preview,
    mut tell: impl FnMut(News),
) {
    let (sender, receiver) = channel();
    let crew = Crew::new(STACK_BYTES);
    crew.add(jobs.saturating_sub(theorems.len()));
    let queue = Arc::new(Queue {
        theorems: theorems.to_vec(),
        next: AtomicUsize::new(0),
        cancel: cancel.clone(),
        sender,
        preview,
        crew,
    });
    let mut pool = Pool { queue, receiver, workers: Vec::new(), finished: BTreeMap::new() };
    (0..jobs.min(theorems.len())).for_each(|_| pool.hire());
    for index in 0..theorems.len() {
        let Some(outcome) = pool.wait_for(index, &mut tell) else { return pool.wind_down() };
        tell(News::Checked(index, outcome));
    }
}

struct Queue {
    theorems: Vec<StatedTheorem>,
    next: AtomicUsize,
    cancel: Cancel,
    sender: Sender<(usize, Arc<Outcome>)>,
    preview: Preview,
    crew: Crew,
}

struct Job {
    index: usize,
    start: Instant,
    stage: Option<Stage>,
    progress: Progress,
}

/// What a worker is doing. Whoever takes the job out of it reports the theorem: the worker, or else the pool.
type Desk = Arc<Mutex<Option<Job>>>;

fn with_desk<T>(desk: &Desk, look: impl FnOnce(&mut Option<Job>) -> T) -> T {
    look(&mut desk.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Queue {
    fn take(&self) -> Option<(usize, &StatedTheorem)> {
        let index = self.next.fetch_add(1, Ordering::Relaxed);
        self.theorems
            .get(index)
            .filter(|_| !self.cancel.is_cancelled())
            .map(|theorem| (index, theorem))
    }

    fn work(&self, desk: &Desk) {
        // Freed by the reporting thread, an outcome would contend for this thread's heap.
        let mut sent = VecDeque::new();
        while let Some((index, theorem)) = self.take() {
            let bench = Bench { crew: self.crew.clone(), progress: Progress::default() };
            let (start, progress) = (Instant::now(), bench.progress.clone());
            with_desk(desk, |job| *job = Some(Job { index, start, stage: None, progress }));
            let mut outcome = theorem.reviewed(&self.cancel, &bench, &|stage| {
                if let Stage::Attempted(outcome) = &stage {
                    (self.preview)(outcome.clone());
                }
                with_desk(desk, |job| job.as_mut().map(|job| job.stage = Some(stage)));
            });
            if with_desk(desk, Option::take).is_none() {
                return;
            }
            // It is freed once the outcome is sent, so that the last report need not wait for that.
            let _unwanted_proof = Arc::get_mut(&mut outcome)
                .filter(|_| !theorem.module().options().keeps_proofs)
                .map(|outcome| outcome.proof.take());
            while sent.len() > MANY || sent.front().is_some_and(|old| Arc::strong_count(old) == 1) {
                sent.pop_front();
            }
            sent.push_back(outcome.clone());
            if self.sender.send((index, outcome)).is_err() {
                return;
            }
        }
        self.crew.add(1);
    }
}

struct Pool {
    queue: Arc<Queue>,
    receiver: Receiver<(usize, Arc<Outcome>)>,
    workers: Vec<Desk>,
    /// Outcomes that wait for those before them.
    finished: BTreeMap<usize, Arc<Outcome>>,
}

impl Pool {
    fn hire(&mut self) {
        let (queue, desk) = (self.queue.clone(), Desk::default());
        let own = desk.clone();
        match std::thread::Builder::new()
            .name("dlproof worker".to_owned())
            .stack_size(STACK_BYTES)
            .spawn(move || queue.work(&own))
        {
            Ok(_) => self.workers.push(desk),
            Err(error) => {
                while let Some((index, theorem)) =
                    self.workers.is_empty().then(|| self.queue.take()).flatten()
                {
                    let fault =
                        theorem.internal_fault(&format!("no thread can be started: {error}"));
                    self.finished.insert(index, Arc::new(Outcome::faulty(fault)));
                }
            }
        }
    }

    fn wait_for(&mut self, index: usize, tell: &mut impl FnMut(News)) -> Option<Arc<Outcome>> {
        while !self.queue.cancel.is_cancelled() {
            if let Some(outcome) = self.finished.remove(&index) {
                return Some(outcome);
            }
            if self.queue.theorems.len() - index > MANY {
                std::thread::sleep(NAP);
            }
            self.finished.extend(self.receiver.recv_timeout(TICK));
            self.finished.extend(self.receiver.try_iter());
            self.abandon_overdue();
            self.longest_running().into_iter().for_each(&mut *tell);
        }
        None
    }

    fn longest_running(&self) -> Option<News> {
        let at_hand = |job: &mut Option<Job>| {
            job.as_ref().map(|job| (job.start, job.index, job.progress.clone()))
        };
        let running = self.workers.iter().filter_map(|desk| with_desk(desk, at_hand));
        let (start, index, progress) = running.min_by_key(|(start, ..)| *start)?;
        Some(News::Busy { index, elapsed: start.elapsed(), progress })
    }

    fn abandon_overdue(&mut self) {
        let queue = self.queue.clone();
        let is_overdue = |job: &mut Job| {
            job.start.elapsed()
                > queue.theorems[job.index].module().options().timeout.saturating_add(GRACE)
        };
        for worker in (0..self.workers.len()).rev() {
            let Some(Job { index, start, stage, .. }) =
                with_desk(&self.workers[worker], |job| job.take_if(is_overdue))
            else {
                continue;
            };
            let theorem = &queue.theorems[index];
            let late = || theorem.interrupted(theorem.name_location(), &queue.cancel);
            let outcome = match stage {
                None => late(),
                Some(Stage::Read(prover)) => prover.about_statement(late()),
                Some(Stage::Attempted(outcome)) => Arc::unwrap_or_clone(outcome),
            };
            self.finished.insert(index, Arc::new(Outcome { elapsed: start.elapsed(), ..outcome }));
            self.workers.remove(worker);
            self.hire();
        }
    }

    fn wind_down(&self) {
        let start = Instant::now();
        while start.elapsed() < GRACE
            && self.workers.iter().any(|desk| with_desk(desk, |job| job.is_some()))
        {
            self.receiver.recv_timeout(TICK).ok();
        }
    }
}
