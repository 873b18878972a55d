//! A figure as an inline `<svg>` element, or as a file. All text passes through [`Escaped`].

use std::fmt::{self, Display, Formatter};

use super::label::{SMALL, SMALL_GAP};
use super::look::{Look, ink, look};
use super::{Anchor, Figure, Label, Mark, Motion, Point, Run, Shape, TextStyle};
use crate::format::markup::Escaped;

struct Points<'a>(&'a [Point]);

impl Display for Points<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|Point { x, y }| write!(f, "{x:.1},{y:.1} "))
    }
}

/// Writes the attributes that style a shape, from its part in its mark. On the page that is a CSS class. A file has no
/// style sheet, so there the mark's roles are given too and the look is written out.
#[derive(Clone, Copy)]
struct Paint<'a>(&'a str, Option<&'a [&'static str]>);

impl Display for Paint<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let &Self(part, Some(roles)) = self else { return write!(f, r#"class="{}""#, self.0) };
        let Look { fill, stroke, is_dashed } = look(roles, part);
        match fill {
            Some((colour, 1.0)) => write!(f, r##"fill="#{}""##, colour.hex)?,
            Some((colour, opacity)) => write!(f, r##"fill="#{}" fill-opacity="{opacity}""##, colour.hex)?,
            None => f.write_str(r#"fill="none""#)?,
        }
        stroke.iter().try_for_each(|(colour, width)| {
            write!(f, r##" stroke="#{}" stroke-width="{width}""##, colour.hex)
        })?;
        f.write_str(if is_dashed { r#" stroke-dasharray="4 5""# } else { "" })
    }
}

/// A figure as an SVG file with a white background, styled by presentation attributes, which every program reads.
pub(super) struct Standalone<'a>(pub &'a Figure);

impl Display for Standalone<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        const FONTS: &str = "Inter, 'Helvetica Neue', Helvetica, Arial, sans-serif";
        let (Point { x, y }, Point { x: width, y: height }) = self.0.frame();
        let size = format!(r#"width="{width:.1}" height="{height:.1}""#);
        write!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x:.1} {y:.1} {width:.1} {height:.1}" "#
        )?;
        writeln!(f, r#"font-family="{FONTS}" stroke-linecap="round" stroke-linejoin="round" role="img">"#)?;
        writeln!(f, "<desc>{}</desc>", Escaped(&self.0.description))?;
        writeln!(f, r##"<rect x="{x:.1}" y="{y:.1}" {size} fill="#FFFFFF"/>"##)?;
        for Mark { roles, title, shapes, .. } in &self.0.marks {
            f.write_str("<g>")?;
            title.iter().try_for_each(|title| write!(f, "<title>{}</title>", Escaped(title)))?;
            let mut seen = shapes.iter().filter(|(part, each)| {
                matches!(each, Shape::Text { .. }) || look(roles, part) != Look::default()
            });
            seen.try_for_each(|(part, each)| shape(f, Paint(part, Some(roles)), each))?;
            f.write_str("</g>\n")?;
        }
        f.write_str("</svg>\n")
    }
}

/// A figure displays as SVG for the page.
impl Display for Figure {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (Point { x, y }, Point { x: width, y: height }) = self.frame();
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" role="group" "#)?;
        write!(f, r#"viewBox="{x:.1} {y:.1} {width:.1} {height:.1}">"#)?;
        write!(f, "<desc>{}</desc>", Escaped(&self.description))?;
        self.marks.iter().try_for_each(|each| mark(f, each))?;
        f.write_str("</svg>")
    }
}

fn mark(f: &mut Formatter, Mark { roles, title, links, shapes, motion }: &Mark) -> fmt::Result {
    write!(f, r#"<g class="{}""#, roles.join(" "))?;
    let data = [
        ("is", &links.is),
        ("lights", &links.lights),
        ("place", &links.place),
        ("cell", &links.cell),
        ("set", &links.set),
        ("edit", &links.edit),
    ];
    for (name, value) in data.into_iter().filter(|(_, value)| !value.is_empty()) {
        write!(f, r#" data-{name}="{}""#, Escaped(value))?;
    }
    let role = if links.cell.is_empty() && links.set.is_empty() { "img" } else { "button" };
    match title {
        Some(title) => write!(f, r#" role="{role}" tabindex="-1"><title>{}</title>"#, Escaped(title))?,
        None => f.write_str(r#" aria-hidden="true">"#)?,
    }
    match motion {
        Some(motion) => animated(f, shapes, motion)?,
        None => shapes.iter().try_for_each(|(part, each)| shape(f, Paint(part, None), each))?,
    }
    f.write_str("</g>")
}

/// Writes shapes with a SMIL animation that lasts one second, so that a page can play it or hold it at any time.
fn animated(
    f: &mut Formatter,
    shapes: &[(&str, Shape)],
    Motion { offsets, opacities }: &Motion,
) -> fmt::Result {
    const TIMING: &str = r#"dur="1s" fill="freeze""#;
    let opacities: Vec<String> = opacities.iter().map(f64::to_string).collect();
    write!(f, r#"<animate attributeName="opacity" values="{}" {TIMING}/>"#, opacities.join(";"))?;
    if let [(part, Shape::Line(points))] = shapes {
        let [from, to] = [0, 1].map(|end| {
            points.iter().zip(offsets).map(|(&point, offset)| point + offset[end]).collect::<Vec<_>>()
        });
        write!(f, r#"<path class="{part}" d="M{}"><animate attributeName="d" "#, Points(points))?;
        return write!(f, r#"from="M{}" to="M{}" {TIMING}/></path>"#, Points(&from), Points(&to));
    }
    for [from, to] in offsets {
        write!(f, r#"<animateTransform attributeName="transform" type="translate" "#)?;
        write!(f, r#"from="{:.1} {:.1}" to="{:.1} {:.1}" {TIMING}/>"#, from.x, from.y, to.x, to.y)?;
    }
    shapes.iter().try_for_each(|(part, each)| shape(f, Paint(part, None), each))
}

fn shape(f: &mut Formatter, part: Paint, shape: &Shape) -> fmt::Result {
    match shape {
        Shape::Box { centre, size, radius } => {
            let Point { x, y } = *centre - *size * 0.5;
            write!(f, r#"<rect {part} x="{x:.1}" y="{y:.1}" "#)?;
            write!(f, r#"width="{:.1}" height="{:.1}" rx="{radius:.1}"/>"#, size.x, size.y)
        }
        Shape::Line(points) => write!(f, r#"<path {part} d="M{}"/>"#, Points(points)),
        Shape::Curve(points) => {
            write!(f, r#"<path {part} d="M{}C{}"/>"#, Points(&points[..1]), Points(&points[1..]))
        }
        Shape::Polygon { corners, opacity } => {
            write!(f, r#"<path {part} d="M{}Z""#, Points(corners))?;
            opacity.iter().try_for_each(|opacity| write!(f, r#" fill-opacity="{opacity:.2}""#))?;
            f.write_str("/>")
        }
        Shape::Text { at, label, size, anchor } => text(f, part, *at, label, *size, *anchor),
    }
}

fn text(f: &mut Formatter, part: Paint, at: Point, label: &Label, size: f64, anchor: Anchor) -> fmt::Result {
    let Point { x, y } = at;
    f.write_str("<text")?;
    if part.1.is_none() {
        write!(f, " {part}")?;
    }
    write!(f, r#" x="{x:.1}" y="{:.1}" font-size="{size:.1}""#, y + size * 0.35)?;
    match anchor {
        Anchor::Start => f.write_str(">")?,
        Anchor::End => f.write_str(r#" text-anchor="end">"#)?,
        Anchor::Middle => f.write_str(r#" text-anchor="middle">"#)?,
        Anchor::Slanted => write!(f, r#" text-anchor="end" transform="rotate(-60 {x:.1} {y:.1})">"#)?,
    }
    // Small runs before and after a symbol are states, which sit low.
    let sunk = if label.0.first().is_some_and(|run| run.1 == TextStyle::Small) { size * 0.2 } else { 0.0 };
    let mut was_small = false;
    for (index, Run(text, style)) in label.0.iter().enumerate() {
        let small = *style == TextStyle::Small;
        match part {
            Paint(part, Some(roles)) => write!(f, r##"<tspan fill="#{}""##, ink(roles, part, *style).hex)?,
            _ => write!(f, r#"<tspan class="{}""#, style.class())?,
        }
        if small {
            write!(f, r#" font-size="{:.1}""#, size * SMALL)?;
        }
        if small != was_small {
            let gap = if index == 0 { 0.0 } else { size * SMALL_GAP };
            write!(f, r#" dx="{gap:.1}" dy="{:.1}""#, if small { sunk } else { -sunk })?;
        }
        write!(f, ">{}</tspan>", Escaped(text))?;
        was_small = small;
    }
    f.write_str("</text>")?;

    let mut left = if anchor == Anchor::Middle { x - label.width(size) / 2.0 } else { x };
    for run in &label.0 {
        let width = run.width(size);
        if run.1 == TextStyle::Frozen {
            let (centre, half) = (Point::new(left + width / 2.0, y - size * 0.64), (width * 0.45).min(size));
            let wave = [(-1.0, 0.08), (-0.4, -0.34), (0.4, 0.34), (1.0, -0.08)];
            let wave = wave.map(|(along, up)| centre + Point::new(along * half, up * size));
            shape(f, Paint("tilde", part.1), &Shape::Curve(wave.into()))?;
        }
        left += width;
    }
    Ok(())
}
