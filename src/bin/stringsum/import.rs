//! The options that say how a file is read.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use annotate_snippets::Level;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use stringsum::{Automaton, Error, FileFormat, Format, Importer, Limits, Model, Reading};

use crate::failure::{Failure, Outcome, message, say};
use crate::source::Source;

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// A grammar
    Cfg,
    /// A finite automaton or transducer
    #[value(alias = "fst")]
    Fsa,
    /// A pushdown automaton
    Pda,
    /// A controller and a controllee
    TwoLevel,
    /// A tree-adjoining grammar
    Tag,
    /// A linear indexed grammar
    Lig,
    /// An embedded pushdown automaton
    Epda,
    /// An NLTK grammar, to the letter
    Nltk,
    /// A Grammophone grammar or link
    Grammophone,
    /// A JFLAP automaton, pushdown automaton or grammar
    #[value(alias = "jff")]
    Jflap,
    /// AT&T text, from OpenFst, foma or HFST
    Att,
    /// A grammar with ? * + ( )
    Ebnf,
    /// A treebank, to estimate a PCFG from
    #[value(alias = "ptb")]
    Penn,
    /// Stringsum's JSON
    Json,
    /// A yacc or Bison grammar
    #[value(alias = "bison")]
    Yacc,
    /// An ANTLR grammar
    Antlr,
    /// A Lark grammar
    Lark,
    /// An ABNF grammar, as in RFCs
    Abnf,
    /// A GBNF grammar, as in llama.cpp
    Gbnf,
    /// A Prolog definite clause grammar
    #[value(alias = "prolog")]
    Dcg,
    /// AT&T text with @0@ for ε
    #[value(alias = "hfst")]
    Foma,
    /// A Kaldi lattice, as text
    Kaldi,
    /// An HTK lattice
    Htk,
    /// An automaton drawn for Graphviz
    Dot,
    /// An Automatarium automaton
    Automatarium,
    /// An automaton's transition table
    Table,
    /// A tree-adjoining grammar for Alto
    Alto,
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct Import {
    /// The format of the (first) file, where the guess is wrong
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true)]
    from: Option<FormatName>,
    /// What an AT&T file's fourth column is, or how a JFLAP pushdown automaton accepts
    #[arg(long, global = true, value_name = "CHOICE", action = clap::ArgAction::Append, value_delimiter = ',',
        value_parser = PossibleValuesParser::new(Reading::ALL.iter().map(|r| r.name())).try_map(|name| name.parse::<Reading>()))]
    reading: Vec<Reading>,
    /// The symbol table of an AT&T file
    #[arg(long, global = true, value_name = "FILE", visible_alias = "isymbols")]
    symbols: Option<PathBuf>,
    /// The symbol table of its outputs, if they have their own
    #[arg(long, global = true, value_name = "FILE")]
    osymbols: Option<PathBuf>,
    #[arg(skip)]
    has_read_att: AtomicBool,
    #[arg(skip)]
    has_used_reading: AtomicBool,
}

impl Import {
    /// Reads the first file's model, in the format that `--from` names if it is given.
    pub fn model(&self, source: &Source, limits: Limits) -> Outcome<Model> {
        let own = |format: Format| {
            source
                .blame(Importer::new().kind(format).limits(limits).read(&source.text))
                .inspect(|model| source.tell(model.notes()))
        };
        let format = match self.from {
            None => return self.read(source, None, limits),
            Some(FormatName::Cfg) => return own(Format::Grammar),
            Some(FormatName::Fsa) => return own(Format::Automaton),
            Some(FormatName::Pda) => return own(Format::Pushdown),
            Some(FormatName::TwoLevel) => return own(Format::TwoLevel),
            Some(FormatName::Tag) => return own(Format::Tag),
            Some(FormatName::Lig) => return own(Format::Lig),
            Some(FormatName::Epda) => return own(Format::Epda),
            Some(FormatName::Nltk) => FileFormat::Nltk,
            Some(FormatName::Grammophone) => FileFormat::Grammophone,
            Some(FormatName::Jflap) => FileFormat::Jflap,
            Some(FormatName::Att) => FileFormat::Att,
            Some(FormatName::Ebnf) => FileFormat::Ebnf,
            Some(FormatName::Penn) => FileFormat::Penn,
            Some(FormatName::Json) => FileFormat::Json,
            Some(FormatName::Yacc) => FileFormat::Yacc,
            Some(FormatName::Antlr) => FileFormat::Antlr,
            Some(FormatName::Lark) => FileFormat::Lark,
            Some(FormatName::Abnf) => FileFormat::Abnf,
            Some(FormatName::Gbnf) => FileFormat::Gbnf,
            Some(FormatName::Dcg) => FileFormat::Dcg,
            Some(FormatName::Foma) => FileFormat::Foma,
            Some(FormatName::Kaldi) => FileFormat::Kaldi,
            Some(FormatName::Htk) => FileFormat::Htk,
            Some(FormatName::Dot) => FileFormat::Dot,
            Some(FormatName::Automatarium) => FileFormat::Automatarium,
            Some(FormatName::Table) => FileFormat::Table,
            Some(FormatName::Alto) => FileFormat::Alto,
        };
        self.read(source, Some(format), limits)
    }

    /// Whether `--from` says that the first file is a treebank.
    pub fn is_treebank(&self) -> bool {
        matches!(self.from, Some(FormatName::Penn))
    }

    /// Reads the second file as a finite automaton. `--from` does not apply to it.
    pub fn automaton(&self, source: &Source, limits: Limits) -> Outcome<Automaton> {
        if FileFormat::of(&source.text, Some(&source.name)) == FileFormat::Stringsum
            && Format::of(&source.text) != Format::Automaton
        {
            // Parsing the text as an automaton gives the best explanation of why it is not one.
            return source
                .blame(source.text.parse())
                .inspect(|automaton: &Automaton| source.tell(automaton.notes()));
        }
        match self.read(source, None, limits)? {
            Model::Automaton(automaton) => Ok(automaton),
            _ => Err(Failure::usage(
                &format!("{} is not a finite automaton, and one is needed here", source.name),
                "give it in place of the grammar",
            )),
        }
    }

    /// Reads a model and prints its notes. Without a `format`, the format is guessed.
    pub fn read(&self, source: &Source, format: Option<FileFormat>, limits: Limits) -> Outcome<Model> {
        let importer = Importer::new().file_name(&*source.name).format(format).limits(limits);
        let found = importer.format_of(&source.text);
        let has_symbols = matches!(found, FileFormat::Att | FileFormat::Foma | FileFormat::Kaldi);
        let [input, output] = [&self.symbols, &self.osymbols]
            .map(|path| path.as_deref().filter(|_| has_symbols).map(Source::read).transpose());
        let (input, output) = (input?, output?);
        let choices = importer.readings(&source.text);
        let suits = |reading: &Reading| match reading {
            Reading::Acceptor | Reading::Transducer => matches!(found, FileFormat::Att | FileFormat::Foma),
            _ => choices.contains(reading),
        };
        let reading = self.reading.iter().copied().rfind(suits);
        self.has_read_att.fetch_or(has_symbols, Ordering::Relaxed);
        self.has_used_reading.fetch_or(reading.is_some(), Ordering::Relaxed);
        let choose = (reading.is_none() && !choices.is_empty()).then(|| {
            let flags: Vec<_> =
                choices.iter().map(|choice| format!("`--reading {}`", choice.name())).collect();
            format!("choose with {}", flags.join(" or "))
        });
        let importer = importer.reading(reading).input_symbols(input.as_ref().map(|table| &*table.text));
        let mut result =
            importer.output_symbols(output.as_ref().map(|table| &*table.text)).read(&source.text);
        if let (Err(Error::Input(errors)), FileFormat::Att, Some(choose)) = (&mut result, found, &choose) {
            errors[0].help =
                Some(errors[0].help.iter().fold(choose.clone(), |choose, help| format!("{help}; {choose}")));
        }
        let model = source.blame(result)?;
        let mut notes = model.notes().to_vec();
        if let Some(first) = notes.first_mut().filter(|_| found != FileFormat::Stringsum) {
            let is_doubtful = found == FileFormat::Grammophone && format.is_none();
            first.help = choose.or(is_doubtful.then(|| "if that is wrong, give `--from cfg`".into()));
        }
        source.tell(&notes);
        Ok(model)
    }

    /// The last `--reading` that is one of a file's `choices`.
    pub fn reading_among(&self, choices: &[Reading]) -> Option<Reading> {
        let reading = self.reading.iter().copied().rfind(|reading| choices.contains(reading));
        self.has_used_reading.fetch_or(reading.is_some(), Ordering::Relaxed);
        reading
    }

    pub fn warn_of_unused(&self) {
        if (self.symbols.is_some() || self.osymbols.is_some()) && !self.has_read_att.load(Ordering::Relaxed) {
            say(&message(
                Level::WARNING,
                "the symbol table was not used, since no file is in the AT&T format",
                None,
            ));
        }
        if !self.reading.is_empty() && !self.has_used_reading.load(Ordering::Relaxed) {
            say(&message(Level::WARNING, "--reading was not used, since no file has that choice", None));
        }
    }
}
