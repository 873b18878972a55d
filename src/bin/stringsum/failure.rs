//! How a command ends without an answer.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};
use stringsum::{Diagnostic, Error, Limit, Severity};

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// Bad input or usage, with the message ready to print.
    Input(String),
    /// A limit was exceeded, or there is no answer in this semiring.
    NoAnswer(String),
    Output(io::Error),
    /// Ctrl-C stopped the command, which has printed what it had.
    Interrupted(String),
}

impl Failure {
    pub fn usage(cause: &str, help: &str) -> Self {
        Self::Input(message(Level::ERROR, cause, Some(help)))
    }

    pub fn unreadable(name: &str, error: &io::Error) -> Self {
        Self::usage(
            &format!("cannot read {name}: {error}"),
            "give the path of a file, or - for standard input",
        )
    }

    /// The failure for a library error. `subject` starts the message, and says which of several questions failed.
    pub fn of(error: &Error, subject: &str) -> Self {
        let help = match error {
            Error::Input(_) => return Self::Input(message(Level::ERROR, &format!("{subject}{error}"), None)),
            Error::Limit { limit, .. } => flag(*limit).map(|flag| format!("raise the limit with {flag}")),
            _ => None,
        };
        Self::NoAnswer(message(Level::ERROR, &format!("{subject}{error}"), help.as_deref()))
    }

    pub fn report(self) -> ExitCode {
        let (status, text) = match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Self::Output(error) => {
                (1, message(Level::ERROR, &format!("cannot write the result: {error}"), None))
            }
            Self::Input(text) => (2, text),
            Self::NoAnswer(text) => (3, text),
            Self::Interrupted(text) => (130, text),
        };
        say(&text);
        ExitCode::from(status)
    }
}

fn flag(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Memory => Some("--max-memory"),
        Limit::Steps => Some("--max-steps"),
        Limit::Rules => Some("--max-rules"),
        Limit::Digits => Some("--max-digits"),
        Limit::Nodes => Some("--max-nodes"),
        _ => None,
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of(&error, "")
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// A message with no place in a file.
pub fn message(level: Level, cause: &str, help: Option<&str>) -> String {
    render(Group::with_title(level.primary_title(cause)).elements(help.map(|help| Level::HELP.message(help))))
}

pub fn render(group: Group) -> String {
    let coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

pub fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    }
}

/// Prints a warning or note that has no place. `subject` says which of several strings it is about.
pub fn warn(warning: Option<Diagnostic>, subject: &str) {
    if let Some(Diagnostic { severity, message: cause, help, .. }) = warning {
        say(&message(level(severity), &format!("{subject}{cause}"), help.as_deref()));
    }
}

/// Warns that `result` lacks the classes of unknown words that a grammar has.
pub fn warn_of_lost_classes(result: &str) {
    let cause = format!("{result} has no classes of unknown words, so the `%unknown` lines are left out");
    say(&message(Level::WARNING, &cause, None));
}

/// Writes to standard error. If that is closed there is nobody to tell.
pub fn say(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}
