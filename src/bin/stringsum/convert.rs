//! `stringsum convert`

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::json;
use stringsum::{Exported, FileFormat, Formalism, Model};

use crate::common::Common;
use crate::failure::{Failure, Outcome, warn_of_lost_classes};
use crate::source::{Source, save};

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// The same kind of model, in Stringsum's text format
    Stringsum,
    /// A grammar
    Cfg,
    /// A pushdown automaton
    Pda,
    /// A finite automaton, with any %regex or %channel written out
    Fsa,
    /// A controller and a controllee, from a TAG, LIG, EPDA or any context-free model
    TwoLevel,
    /// A two-level model in which a grammar controls a grammar, from any model
    CfgCfg,
    /// A two-level model in which a pushdown automaton controls a grammar
    PdaCfg,
    /// A two-level model in which a grammar controls a pushdown automaton: a pushdown-adjoining automaton
    #[value(alias = "paa")]
    CfgPda,
    /// A two-level model in which a pushdown automaton controls a pushdown automaton
    PdaPda,
    /// A tree-adjoining grammar, from any model
    Tag,
    /// A linear indexed grammar, from any model
    Lig,
    /// An embedded pushdown automaton, from any model
    Epda,
    /// An NLTK grammar, from any context-free model
    Nltk,
    /// A Grammophone grammar, from any context-free model
    Grammophone,
    /// A JFLAP automaton, pushdown automaton or grammar
    #[value(alias = "jff")]
    Jflap,
    /// A grammar for Bison, with its precedence declarations, from any context-free model
    #[value(alias = "bison")]
    Yacc,
    /// A Lark grammar, from any context-free model
    Lark,
    /// A GBNF grammar for llama.cpp and other decoders, from any context-free model
    Gbnf,
    /// AT&T text for OpenFst, from a finite automaton
    Att,
    /// AT&T text with @0@ for ε, for foma and HFST
    #[value(alias = "hfst")]
    Foma,
    /// JSON that Stringsum reads back
    Json,
    /// A LaTeX document that lists the rules or arcs
    #[value(alias = "tex")]
    Latex,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    /// The kind of model to print, or another tool's format
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    /// With --to att, write the symbol table that OpenFst needs to this file
    #[arg(long, value_name = "FILE")]
    write_symbols: Option<PathBuf>,
}

pub fn run(
    Arguments { file, to, write_symbols }: &Arguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    if write_symbols.is_some() && !matches!(to, Target::Att) {
        return Err(Failure::usage(
            "only OpenFst's AT&T text has a symbol table",
            "choose `--to att`, or leave out --write-symbols",
        ));
    }
    let source = Source::read(file)?;
    let grammar = |model| common.to_grammar(&source, model);
    let adjoining = |model, formalism: Formalism| -> Outcome<_> {
        let model = if let Model::TreeAdjoining(own) = model { own } else { grammar(model)?.to_two_level() };
        Ok((Model::TreeAdjoining(model.convert(formalism, common.limits())?), None))
    };
    let model = common.model(&source)?;
    let has_classes = matches!(&model, Model::Grammar(own) if own.has_word_classes());
    let (model, format) = match (model, to) {
        (model, Target::Stringsum)
        | (model @ Model::Pushdown(_), Target::Pda)
        | (model @ Model::Automaton(_), Target::Fsa) => (model, None),
        (_, Target::Fsa) => {
            return Err(Failure::usage(
                "only a finite automaton can be written as one",
                "choose `--to cfg`, `--to pda` or `--to two-level`",
            ));
        }
        (Model::TreeAdjoining(model), Target::TwoLevel) => {
            (Model::TreeAdjoining(model.to_two_level(common.limits())?), None)
        }
        (model, Target::TwoLevel) => (Model::TreeAdjoining(grammar(model)?.to_two_level()), None),
        (model, Target::CfgCfg) => adjoining(model, Formalism::CfgCfg)?,
        (model, Target::PdaCfg) => adjoining(model, Formalism::PdaCfg)?,
        (model, Target::CfgPda) => adjoining(model, Formalism::CfgPda)?,
        (model, Target::PdaPda) => adjoining(model, Formalism::PdaPda)?,
        (model, Target::Tag) => adjoining(model, Formalism::Tag)?,
        (model, Target::Lig) => adjoining(model, Formalism::Lig)?,
        (model, Target::Epda) => adjoining(model, Formalism::Epda)?,
        (model, Target::Cfg) => (Model::Grammar(grammar(model)?), None),
        (model, Target::Pda) => (Model::Pushdown(grammar(model)?.to_pushdown()), None),
        (model, Target::Nltk) => (Model::Grammar(grammar(model)?), Some(FileFormat::Nltk)),
        (model, Target::Grammophone) => (Model::Grammar(grammar(model)?), Some(FileFormat::Grammophone)),
        (model, Target::Yacc) => (Model::Grammar(grammar(model)?), Some(FileFormat::Yacc)),
        (model, Target::Lark) => (Model::Grammar(grammar(model)?), Some(FileFormat::Lark)),
        (model, Target::Gbnf) => (Model::Grammar(grammar(model)?), Some(FileFormat::Gbnf)),
        (model, Target::Foma) => (model, Some(FileFormat::Foma)),
        (model, Target::Jflap) => (model, Some(FileFormat::Jflap)),
        (model, Target::Att) => (model, Some(FileFormat::Att)),
        (model, Target::Json) => (model, Some(FileFormat::Json)),
        (model, Target::Latex) => (model, Some(FileFormat::Latex)),
    };
    if has_classes && !matches!(model, Model::Grammar(_)) {
        warn_of_lost_classes("this kind of model");
    }
    let Some(format) = format else { return common.print(&model, out) };
    let Exported { text, symbols, warnings, .. } =
        source.blame(model.export(format, Some(common.semiring(model.semiring()))))?;
    source.tell(&warnings);
    if let (Some(path), Some(symbols)) = (write_symbols, &symbols) {
        save(path, symbols)?;
    }
    match (common.json, format) {
        (false, _) => write!(out, "{text}")?,
        (true, FileFormat::Json) => writeln!(out, "{}", text.lines().map(str::trim).collect::<String>())?,
        (true, _) => writeln!(out, "{}", json!({ "format": format, "text": text, "symbols": symbols }))?,
    }
    Ok(())
}
