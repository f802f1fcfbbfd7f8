//! Writes a drawing as SVG.
//!
//! The picture takes the colour of the text around it, and has no style sheet or script, so it can be put
//! into any page. No font is at hand to measure, so the widths of text are estimated.

use std::fmt::{self, Display, Write};

use unicode_width::UnicodeWidthChar;

use super::{Drawing, Mark, Medium, Role, Shape};
use crate::escape;

const MARGIN: usize = 10;
pub(crate) const FONT_SIZE: usize = 14;
/// From the top of a line to the foot of its letters.
pub(crate) const BASELINE: usize = 15;

/// A picture. It displays as an SVG document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Svg {
    width: usize,
    height: usize,
    body: String,
}

impl Svg {
    /// A line of text, to head the pictures that follow it in a [`stack`](Svg::stack).
    pub fn caption(text: &str) -> Self {
        Drawing::text(Medium::Svg, text, Role::Value).to_svg()
    }

    /// One picture that holds all of `pictures`, each below the last.
    pub fn stack(pictures: impl IntoIterator<Item = Svg>) -> Self {
        let mut all = Self::default();
        for picture in pictures {
            let _ = write!(all.body, "<g transform=\"translate(0 {})\">\n{}</g>\n", all.height, picture.body);
            all.width = all.width.max(picture.width);
            all.height += picture.height;
        }
        all
    }
}

impl Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { width, height, body } = self;
        write!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, Liberation Sans, sans-serif\" \
             font-size=\"{FONT_SIZE}\" fill=\"currentColor\">\n{body}</svg>"
        )
    }
}

impl Drawing {
    pub fn to_svg(&self) -> Svg {
        let mut body = String::new();
        for mark in &self.marks {
            let _ = write_mark(&mut body, mark);
        }
        Svg { width: self.width + 2 * MARGIN, height: self.height + 2 * MARGIN, body }
    }
}

fn write_mark(out: &mut String, mark: &Mark) -> fmt::Result {
    const STROKE: &str = r#"fill="none" stroke="currentColor""#;
    let (x, y) = (mark.x + MARGIN, mark.y + MARGIN);
    match &mark.shape {
        Shape::Text { text, .. } if text.trim().is_empty() => Ok(()),
        Shape::Text { text, role, width } => {
            let style = match role {
                Role::Value => "",
                Role::Label => r#" opacity=".72""#,
                Role::Sort => r#" font-style="italic""#,
                Role::Category => r#" font-weight="bold" text-anchor="middle""#,
                Role::Word => r#" font-style="italic" text-anchor="middle""#,
            };
            let spaces = text.len() - text.trim_start_matches(' ').len();
            let centred = matches!(role, Role::Category | Role::Word);
            let x = x + if centred { width / 2 } else { spaces * 4 };
            writeln!(out, r#"<text x="{x}" y="{}"{style}>{}</text>"#, y + BASELINE, escape::xml(text.trim()))
        }
        Shape::Tag { number, width } => {
            write!(
                out,
                r#"<g data-tag="{number}"><rect x="{}.5" y="{}.5" width="{}" "#,
                x + 1,
                y + 2,
                width - 4
            )?;
            write!(
                out,
                r#"height="14" {STROKE} stroke-width=".8"/><text x="{}" y="{}" "#,
                x + width / 2,
                y + 14
            )?;
            writeln!(out, r#"font-size="11" text-anchor="middle">{number}</text></g>"#)
        }
        Shape::Brackets { width, height } => {
            let (top, height, right) = (y + 1, height - 3, x + width - 6);
            writeln!(
                out,
                r#"<path d="M{}.5 {top}.5h-4v{height}h4M{right}.5 {top}.5h4v{height}h-4" {STROKE}/>"#,
                x + 5
            )
        }
        Shape::Line { right, down } => {
            writeln!(out, r#"<path d="M{x} {y}l{right} {down}" {STROKE} opacity=".6"/>"#)
        }
        Shape::Frame { width, height, dashed } => {
            let dashes = if *dashed { r#" stroke-dasharray="4 3""# } else { "" };
            writeln!(
                out,
                r#"<rect x="{x}.5" y="{y}.5" width="{width}" height="{height}" rx="6" {STROKE}{dashes}/>"#
            )
        }
        Shape::Begin { key, value } => writeln!(out, r#"<g data-{key}="{}">"#, escape::xml(value)),
        Shape::End => writeln!(out, "</g>"),
    }
}

/// About how many pixels `text` takes in Helvetica, erring towards too many.
pub(crate) fn text_width(text: &str, role: Role) -> usize {
    let hundredths_of_em = |c: char| match c {
        'i' | 'j' | 'l' | '\'' | '|' => 24,
        ' ' | 'f' | 't' | 'I' | '.' | ',' | ':' | ';' | '!' | '/' | '\\' | '[' | ']' => 29,
        'r' | '(' | ')' | '{' | '}' | '-' | '"' | '*' | '⟨' | '⟩' => 38,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 92,
        'C' | 'D' | 'G' | 'H' | 'N' | 'O' | 'Q' | 'R' | 'U' => 77,
        'A'..='Z' | '&' => 68,
        c if c.is_ascii() => 58,
        c => [0, 70, 102][c.width().unwrap_or(0).min(2)],
    };
    let percent = if role == Role::Category { 110 } else { 100 };
    (text.chars().map(hundredths_of_em).sum::<usize>() * FONT_SIZE * percent).div_ceil(100 * 100)
}
