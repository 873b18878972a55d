//! The limit on memory against what the allocator really hands out.

use peak_alloc::PeakAlloc;
use stringsum::Semiring::{Counting, Rational, Real, Tropical, Viterbi};
use stringsum::{
    Error, Grammar, Limit, Limits, Parser, RepairOptions, Semiring, Transform, TreeAdjoiningParser,
};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const AMBIGUOUS: &str = "S -> S S [0.3] | S [0.1] | a [0.3] | b [0.2]";
const ADJOINING: &str = "%tag\ninitial e: (S a)\nauxiliary l: (S (S a) S*) [0.01]\n\
                         auxiliary r: (S S* (S a)) [0.02]\nauxiliary w: (S (S a) (S S*) (S a)) [0.01]";

/// Like a treebank's: every symbol uses every other, in rules of up to four.
fn treebank(symbols: usize) -> String {
    let rule = |n: usize| {
        let body: String =
            (0..1 + n % 4).map(|at| format!(" X{}", (n * n / (at + 3) + at) % symbols)).collect();
        format!("X{} ->{body} [0.0{}]\n", n / 12, 11 + n % 17)
    };
    let words = (0..symbols).map(|head| format!("X{head} -> a [0.3] | b [0.2] | w{head} [0.1]\n"));
    (0..12 * symbols).map(rule).chain(words).collect()
}

type Work = Box<dyn Fn(Limits) -> Result<(), Error>>;

fn parsing<T>(text: &str, semiring: Semiring, ask: impl Fn(&Parser) -> Result<T, Error> + 'static) -> Work {
    let grammar: Grammar = text.parse().unwrap();
    Box::new(move |limits| ask(&Parser::new(&grammar, semiring)?.with_limits(limits)).map(drop))
}

fn adjoining<T>(
    semiring: Semiring,
    ask: impl Fn(&TreeAdjoiningParser) -> Result<T, Error> + 'static,
) -> Work {
    let model = ADJOINING.parse().unwrap();
    Box::new(move |limits| ask(&TreeAdjoiningParser::new(&model, semiring, limits)?).map(drop))
}

fn transforming(text: &str, step: Transform) -> Work {
    let grammar: Grammar = text.parse().unwrap();
    Box::new(move |limits| grammar.transform(step, Real, limits).map(drop))
}

/// The outcome of `work` under a limit on memory, and the most bytes that it had allocated at once.
fn measure(work: &Work, memory: u64) -> (Result<(), Error>, u64) {
    let (mut limits, before) = (Limits::default(), HEAP.current_usage());
    limits.memory = memory;
    HEAP.reset_peak_usage();
    let result = work(limits);
    (result, (HEAP.peak_usage() - before) as u64)
}

/// There is one test, since the allocator counts for all threads.
#[test]
fn no_work_takes_more_than_its_limit() {
    let (a, ab) = (|count| "a ".repeat(count), |count| "a b ".repeat(count));
    let (bank, nullable) = (treebank(8), format!("{AMBIGUOUS} | ε [0.1]"));
    let critical = "S -> S S [0.5] | a [0.25] | b [0.25]";
    let works = [
        ("stringsum", parsing(AMBIGUOUS, Real, move |parser| parser.stringsum(&a(400)))),
        ("count", parsing("S -> S S | a", Counting, move |parser| parser.stringsum(&a(160)))),
        ("fraction", parsing(AMBIGUOUS, Rational, move |parser| parser.stringsum(&a(110)))),
        ("cost", parsing(AMBIGUOUS, Tropical, move |parser| parser.stringsum(&a(60)))),
        ("best", parsing(&nullable, Viterbi, move |parser| parser.best(&a(90)))),
        (
            "k-best",
            parsing(&bank, Real, move |parser| {
                Result::<Vec<()>, _>::from_iter(
                    parser.derivations(&ab(6))?.take(3000).map(|each| each.map(drop)),
                )
            }),
        ),
        ("prefix", parsing(&bank, Real, move |parser| parser.prefix_weight(&ab(50)))),
        ("infix", parsing(&bank, Real, move |parser| parser.infix_weight(&ab(3)))),
        ("best infix", parsing(&bank, Viterbi, move |parser| parser.infix_weight(&ab(4)))),
        ("critical infix", parsing(critical, Real, move |parser| parser.infix_weight(&ab(4)))),
        ("next words", parsing(&bank, Real, move |parser| parser.next_words(&ab(50)))),
        ("expectations", parsing(&bank, Real, move |parser| parser.expectations(Some(&ab(40))))),
        ("exact next words", parsing(&bank, Tropical, move |parser| parser.next_words(&ab(5)))),
        ("all expectations", parsing(&treebank(60), Real, move |parser| parser.expectations(None))),
        ("strings", parsing(&bank, Viterbi, |parser| parser.best_strings(100))),
        (
            "repairs",
            parsing(&bank, Viterbi, move |parser| parser.repairs(&ab(6), &RepairOptions::default(), 3)),
        ),
        ("adjoining sum", adjoining(Real, move |parser| parser.stringsum(&a(30)))),
        ("adjoining fraction", adjoining(Rational, move |parser| parser.stringsum(&a(14)))),
        ("adjoining prefix", adjoining(Real, move |parser| parser.prefix_weight(&a(12)))),
        (
            "adjoining best",
            adjoining(Viterbi, move |parser| parser.derivations(Some(&a(16)))?.next().transpose()),
        ),
        ("cnf", transforming(&treebank(30), Transform::Cnf)),
        ("gnf", transforming(&treebank(5), Transform::Gnf)),
        ("lct", transforming(&treebank(30), Transform::Lct)),
    ];
    let mut faults = Vec::new();
    for (name, work) in works {
        // The limit rises until the work fits, so the last refusals and the answer are all close calls.
        let mut limit = 1_000_000;
        loop {
            let (result, peak) = measure(&work, limit);
            if peak > limit {
                faults.push(format!("{name} took {peak} bytes under a limit of {limit}"));
            }
            if let Err(Error::Limit { limit: Limit::Memory, .. }) = result {
                limit += limit / 4;
                continue;
            }
            result.unwrap();
            if 5 * peak < limit {
                faults.push(format!("{name} took {peak} bytes but needed a limit of {limit}"));
            }
            break;
        }
    }
    // The automaton for a long infix has an arc for every state and every word of the grammar.
    let lexicon: String = (0..2000).map(|word| format!(" | w{word}")).collect();
    let infix = parsing(&format!("S -> S S | a{lexicon}"), Real, move |parser| parser.infix_weight(&a(1000)));
    let (result, peak) = measure(&infix, 5_000_000);
    assert!(result.is_err() && peak <= 5_000_000, "a long infix took {peak} bytes");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
