//! The look of each role and part in a file, where the page's style sheets do not reach. It follows their
//! light theme.

use super::TextStyle;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Colour {
    name: &'static str,
    pub hex: &'static str,
}

impl Colour {
    /// The colour's name in LaTeX.
    pub fn tex(self) -> String {
        format!("stringsum{}", self.name)
    }
}

const fn colour(name: &'static str, hex: &'static str) -> Colour {
    Colour { name, hex }
}

pub(super) const INK: Colour = colour("Ink", "1E1D2B");
pub(super) const PAPER: Colour = colour("Paper", "FFFFFF");
pub(super) const ACCENT: Colour = colour("Accent", "4A42D4");
pub(super) const WASH: Colour = colour("Wash", "EEEDFD");
const WELL: Colour = colour("Well", "F3F3F1");
const RULE: Colour = colour("Rule", "E3E2DE");
const OUTLINE: Colour = colour("Outline", "8F8E96");
const SOFT: Colour = colour("Soft", "605F6D");
const SHADE: Colour = colour("Shade", "5B54E8");
const WORD: Colour = colour("Word", "08705F");
const SPINE: Colour = colour("Spine", "B04A06");
const EPSILON: Colour = colour("Epsilon", "B81E6B");
const ERROR: Colour = colour("Error", "BD2424");
const HUES: [Colour; 6] = [
    SPINE,
    ACCENT,
    colour("Blue", "0B67A8"),
    colour("Purple", "A3239B"),
    colour("Olive", "586B00"),
    colour("Brown", "7A5238"),
];

pub(super) const COLOURS: [Colour; 17] = [
    INK, PAPER, ACCENT, WASH, WELL, RULE, OUTLINE, SOFT, SHADE, WORD, SPINE, EPSILON, ERROR, HUES[2],
    HUES[3], HUES[4], HUES[5],
];

/// The role that gives a spine or an elementary tree its colour.
pub fn hue(number: usize) -> &'static str {
    ["hue-0", "hue-1", "hue-2", "hue-3", "hue-4", "hue-5"][number % HUES.len()]
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Look {
    /// The fill colour and its opacity.
    pub fill: Option<(Colour, f64)>,
    /// The stroke's colour and width.
    pub stroke: Option<(Colour, f64)>,
    pub is_dashed: bool,
}

/// The colour that a role gives to its whole mark.
pub(super) fn tint(role: &str) -> Option<Colour> {
    match role {
        "spine" | "cyclic" | "before" => Some(SPINE),
        "taken" | "corner" | "after" | "overlay" | "used" => Some(ACCENT),
        "speculation" => Some(WORD),
        "epsilon" => Some(EPSILON),
        "stuck" => Some(ERROR),
        "later" => Some(OUTLINE),
        _ => HUES.get(role.strip_prefix("hue-")?.parse::<usize>().ok()?).copied(),
    }
}

/// The look of a shape that is not text. A shape with neither fill nor stroke is not drawn.
pub(super) fn look(roles: &[&str], part: &str) -> Look {
    let has = |role| roles.contains(&role);
    let tint = roles.iter().find_map(|role| tint(role));
    let line = tint.unwrap_or(OUTLINE);
    let (fill, stroke) = match part {
        _ if has("selection") || has("canvas") => (None, None),
        "line" if has("axis") => (None, Some((RULE, 1.0))),
        "line" => {
            let is_bold = tint.is_some() && (has("branch") || has("series") || has("arc") && has("taken"));
            (None, Some((line, if is_bold { 2.4 } else { 1.3 })))
        }
        "ring" | "floor" => (None, Some((line, 1.3))),
        "tilde" => (None, Some((ink(roles, "label", TextStyle::Frozen), 1.3))),
        "head" | "dot" => (Some((line, 1.0)), None),
        "disc" => (Some((if has("taken") { WASH } else { PAPER }, 1.0)), Some((line, 1.4))),
        "box" if has("apex") => (Some((PAPER, 1.0)), Some((OUTLINE, 1.0))),
        "box" if has("arc") => (Some((PAPER, 1.0)), None),
        "box" => (tint.map(|tint| (tint, if has("corner") { 1.0 } else { 0.11 })), None),
        "ground" if has("band") => {
            (Some((SHADE, if has("even") { 0.28 } else { 0.13 })), Some((ACCENT, 1.2)))
        }
        "ground" if has("notch") || has("ahead") => (Some((PAPER, 1.0)), Some((OUTLINE, 1.0))),
        "ground" if has("filled") => (Some((PAPER, 1.0)), None),
        "ground" | "kept" => (Some((WELL, 1.0)), None),
        "shade" => (Some((SHADE, 1.0)), (has("used") && !has("tiny")).then_some((ACCENT, 1.5))),
        "column" => (Some((SHADE, if has("endless") { 0.4 } else { 1.0 })), None),
        "pushed" => (Some((WASH, 1.0)), Some((ACCENT, 1.0))),
        "cell" => (Some((line, 0.11)), has("fresh").then_some((line, 1.2))),
        "hull" => (Some((SPINE, 0.1)), None),
        _ => (None, None),
    };
    let dashes = ["epsilon", "repeated", "substituted", "stuck", "before", "notch", "ahead"];
    Look { fill, stroke, is_dashed: stroke.is_some() && part != "tilde" && dashes.into_iter().any(has) }
}

/// The colour of a run of text.
pub(super) fn ink(roles: &[&str], part: &str, style: TextStyle) -> Colour {
    let tint = roles.iter().find_map(|role| tint(role)).filter(|_| roles.contains(&"node"));
    match (style, part) {
        (_, "label") if roles.contains(&"corner") => PAPER,
        (TextStyle::Word, _) => WORD,
        (TextStyle::Empty, _) => EPSILON,
        (TextStyle::Small, _) | (_, "state-name") => SOFT,
        (_, "tag") => tint.unwrap_or(SOFT),
        _ if roles.contains(&"axis") || roles.contains(&"bar") => SOFT,
        _ => tint.unwrap_or(INK),
    }
}
