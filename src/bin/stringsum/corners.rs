//! The options that choose the rules and corners of a left-corner step.

use stringsum::{Grammar, LeftCornerOptions, Transform};

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Corners {
    /// The left-corner step's recognition rules, by position in the file: 1,2,5-9
    #[arg(long, value_name = "POSITIONS", value_parser = positions)]
    rules: Option<Positions>,
    /// The left-corner step's corners: NP,PP. Quote a terminal to tell it from a nonterminal
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    corners: Option<String>,
}

#[derive(Clone)]
struct Positions(Vec<(usize, usize)>);

fn positions(list: &str) -> Result<Positions, String> {
    let range = |piece: &str| {
        let (first, last) = piece.split_once('-').unwrap_or((piece, piece));
        let range =
            first.trim().parse().ok().zip(last.trim().parse().ok()).filter(|(first, last)| first <= last);
        range.ok_or_else(|| format!("`{piece}` is not a position such as 3, or a range such as 5-9"))
    };
    list.split(',')
        .filter(|piece| !piece.trim().is_empty())
        .map(range)
        .collect::<Result<_, _>>()
        .map(Positions)
}

/// Splits at the commas that are not inside quotes, or inside a triple such as `<p,X,q>`.
fn symbols(list: &str) -> Vec<&str> {
    let (mut names, mut rest) = (Vec::new(), list);
    while let Some(first) = rest.trim_start().chars().next() {
        rest = rest.trim_start();
        let closer =
            Some(if first == '<' { '>' } else { first }).filter(|_| matches!(first, '<' | '\'' | '"'));
        let ends_name =
            |&end: &usize| rest[end + 1..].trim_start().chars().next().is_none_or(|next| next == ',');
        let closed = closer.and_then(|closer| {
            rest.match_indices(closer).map(|(at, _)| at).filter(|&at| at > 0).find(ends_name)
        });
        let comma = rest.match_indices(',').map(|(at, _)| at).find(|&at| at > closed.unwrap_or(0));
        names.push(rest[..comma.unwrap_or(rest.len())].trim_end());
        rest = comma.map_or("", |comma| &rest[comma + 1..]);
    }
    names
}

impl Corners {
    pub fn are_chosen(&self) -> bool {
        self.rules.is_some() || self.corners.is_some()
    }

    /// Refuses an option that `step` does not take. `role` says where the step is given.
    pub fn check(&self, step: Option<Transform>, role: &str, help: &str) -> Outcome {
        let takes_corners =
            matches!(step, Some(Transform::Glct | Transform::Speculate | Transform::RightCorner));
        if self.rules.is_some() && !takes_corners && step != Some(Transform::Slct) {
            return Err(Failure::usage(
                &format!("--rules needs `glct`, `slct`, `speculate` or `right-corner` {role}"),
                help,
            ));
        }
        if self.corners.is_some() && !takes_corners {
            return Err(Failure::usage(
                &format!("--corners needs `glct`, `speculate` or `right-corner` {role}"),
                help,
            ));
        }
        Ok(())
    }

    /// Adds `--rules` and `--corners` to the options. A huge range is cut short, so that it fails at its first missing
    /// rule.
    pub fn added_to(&self, mut options: LeftCornerOptions, grammar: &Grammar) -> LeftCornerOptions {
        if let Some(Positions(ranges)) = &self.rules {
            let most = grammar.info().rules;
            options = options.rules(ranges.iter().flat_map(|&(first, last)| (first..=last).take(most + 1)));
        }
        self.corners.iter().fold(options, |options, list| options.corners(symbols(list)))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn corners_split_only_between_names() {
        assert_eq!(super::symbols("NP, PP"), ["NP", "PP"]);
        assert_eq!(super::symbols("',',<p,X,q>,E',<,'s"), ["','", "<p,X,q>", "E'", "<", "'s"]);
        assert_eq!(super::symbols("é,猫"), ["é", "猫"]);
        assert!(super::symbols("").is_empty());
    }
}
