//! The rounds of EM over a corpus, on all cores and until Ctrl-C.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use annotate_snippets::Level;
use signal_hook::consts::SIGINT;
use stringsum::{Counts, Error, Trainer};

use crate::corpus::{Corpus, Sentence};
use crate::failure::{Failure, Outcome, message, say, warn};
use crate::pool;
use crate::strings::progress_bar;

/// How many sentences go to a thread together. It fixes the order of the sums, so it is the same for any number of
/// threads.
const BUNDLE: usize = 4;

pub struct Rounds {
    pub corpus: Arc<Corpus>,
    pub threads: usize,
    pub iterations: Option<u64>,
    pub tolerance: f64,
    pub smoothing: f64,
    pub is_interrupted: Arc<AtomicBool>,
}

/// Where training from one start has got to.
pub struct Trained {
    pub trainer: Trainer,
    pub has_converged: bool,
    /// The log-likelihood that each finished round started from.
    pub log_likelihoods: Vec<f64>,
    /// The lines of the strings of weight zero.
    pub zeros: Vec<usize>,
}

/// A flag that Ctrl-C sets. A second Ctrl-C ends the program at once.
pub fn watch_for_interrupt() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, flag.clone())?;
    signal_hook::flag::register(SIGINT, flag.clone())?;
    Ok(flag)
}

/// The counts of some sentences and the lines of those of weight zero, or a line with its error.
type Part = Result<(Counts, Vec<usize>), (usize, Error)>;

fn count(trainer: &Trainer, corpus: &Corpus, first: usize) -> Part {
    let (mut sum, mut zeros) = (Counts::default(), Vec::new());
    for (Sentence { words, brackets, .. }, line) in
        corpus.sentences[first..].iter().take(BUNDLE).zip(first + 1..)
    {
        let counts = trainer.bracketed_counts(words, brackets).map_err(|error| (line, error))?;
        zeros.extend((counts.zeros > 0).then_some(line));
        sum += counts;
    }
    Ok((sum, zeros))
}

impl Rounds {
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    /// Trains from one start. `is_first` says that the corpus has not been reported on yet.
    pub fn run(&self, trainer: Trainer, is_first: bool) -> Outcome<Trained> {
        let mut own =
            Trained { trainer, has_converged: false, log_likelihoods: Vec::new(), zeros: Vec::new() };
        for round in 1..=self.iterations.unwrap_or(u64::MAX) {
            let Some((counts, zeros)) = self.counts(&own.trainer)? else { break };
            if is_first && round == 1 || round > 1 && zeros != own.zeros {
                self.report(&own.trainer, &zeros);
            }
            if counts.zeros == counts.strings {
                let cause = "every string weighs zero, so there is nothing to learn from";
                return Err(Failure::NoAnswer(message(Level::ERROR, cause, None)));
            }
            let now = counts.log_likelihood;
            say(&format!("round {round}: log-likelihood {now:.6}"));
            own.has_converged = own
                .log_likelihoods
                .last()
                .is_some_and(|last| (now - last).abs() <= self.tolerance * now.abs().max(1.0));
            own.trainer = own.trainer.reestimated(&counts, self.smoothing)?;
            own.log_likelihoods.push(now);
            own.zeros = zeros;
            if own.has_converged && self.iterations.is_none() {
                say(&format!("converged after {round} rounds"));
                break;
            }
        }
        Ok(own)
    }

    /// The counts of the corpus and the lines of its strings of weight zero, or `None` after Ctrl-C.
    pub fn counts(&self, trainer: &Trainer) -> Outcome<Option<(Counts, Vec<usize>)>> {
        let (trainer, corpus, length) = (trainer.clone(), self.corpus.clone(), self.corpus.sentences.len());
        let (threads, firsts) = (self.threads.min(length.div_ceil(BUNDLE)), (0..length).step_by(BUNDLE));
        let parts = pool::map(threads, firsts, move |first| count(&trainer, &corpus, first))?;
        let (mut sum, mut zeros, bar) = (Counts::default(), Vec::new(), progress_bar(Some(length as u64)));
        while sum.strings < length {
            let Some(part) = self.receive(&parts)? else { return Ok(None) };
            let Some(part) = self.receive(&part)? else { return Ok(None) };
            let (counts, lines) =
                part.map_err(|(line, error)| Failure::of(&error, &format!("{}:{line}: ", self.corpus.name)))?;
            sum += counts;
            zeros.extend(lines);
            bar.set_position(sum.strings as u64);
            bar.set_message(sum.strings.to_string());
        }
        Ok(Some((sum, zeros)))
    }

    /// The next value, or `None` after Ctrl-C.
    fn receive<T>(&self, from: &Receiver<T>) -> io::Result<Option<T>> {
        while !self.is_interrupted() {
            match from.recv_timeout(Duration::from_millis(50)) {
                Ok(value) => return Ok(Some(value)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("a thread ended without its answer"));
                }
            }
        }
        Ok(None)
    }

    /// Tells of the strings of weight zero, and gives the first note on how the words of another are read.
    fn report(&self, trainer: &Trainer, zeros: &[usize]) {
        const MOST_NAMED: usize = 10;
        let Corpus { name, sentences } = &*self.corpus;
        let check = |line: usize| Some((trainer.engine().check(&sentences[line - 1].text)?, line));
        let named = &zeros[..zeros.len().min(MOST_NAMED)];
        let note = (1..=sentences.len()).filter(|line| zeros.binary_search(line).is_err()).find_map(check);
        for (diagnostic, line) in note.into_iter().chain(named.iter().copied().filter_map(check)) {
            warn(Some(diagnostic), &format!("{name}:{line}: "));
        }
        let lines = Vec::from_iter(named.iter().map(usize::to_string)).join(", ");
        let (count, all, more) =
            (zeros.len(), sentences.len(), if named == zeros { "" } else { " and more" });
        let cause = match count {
            0 => return,
            1 => format!("{name}: 1 of {all} strings weighs zero and is left out: line {lines}"),
            _ => format!("{name}: {count} of {all} strings weigh zero and are left out: lines {lines}{more}"),
        };
        say(&message(Level::WARNING, &cause, None));
    }
}
