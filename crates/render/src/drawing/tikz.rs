//! Writes a drawing as a TikZ picture. This serves for lattices and charts, which no LaTeX package lays out.

use std::fmt::{self, Write};

use super::svg::{BASELINE, FONT_SIZE};
use super::{Drawing, Mark, Role, Shape};
use crate::escape;

const POINTS_PER_PIXEL: f64 = 0.75;
/// TeX has no length above 16,383 points.
const LONGEST: f64 = 16_000.0;

impl Drawing {
    /// The text, lines and frames. Matrices are left to `langsci-avm`.
    pub fn to_tikz(&self) -> String {
        let unit = POINTS_PER_PIXEL.min(LONGEST / self.width.max(self.height) as f64);
        let size = FONT_SIZE as f64 * unit * 0.9;
        let mut out = format!(
            "\\begin{{tikzpicture}}[x={unit:.4}pt, y=-{unit:.4}pt, inner sep=0pt, \
             font=\\fontsize{{{size:.1}}}{{{size:.1}}}\\selectfont]\n"
        );
        for mark in &self.marks {
            let _ = write_mark(&mut out, mark);
        }
        out + r"\end{tikzpicture}"
    }
}

fn write_mark(out: &mut String, Mark { x, y, shape }: &Mark) -> fmt::Result {
    match shape {
        Shape::Text { text, role, width } => {
            let style = match role {
                Role::Value | Role::Label => r"\textrm",
                Role::Sort | Role::Word => r"\textit",
                Role::Category => r"\textbf",
            };
            let (x, y, text) = (x + width / 2, y + BASELINE, escape::latex(text));
            writeln!(out, r"\node[anchor=base] at ({x},{y}) {{{style}{{{text}}}}};")
        }
        Shape::Line { right, down } => writeln!(out, r"\draw ({x},{y}) -- ++({right},{down});"),
        Shape::Frame { width, height, dashed } => {
            let dashes = if *dashed { ", dashed" } else { "" };
            writeln!(out, r"\draw[rounded corners=3pt{dashes}] ({x},{y}) rectangle ++({width},{height});")
        }
        Shape::Tag { .. } | Shape::Brackets { .. } | Shape::Begin { .. } | Shape::End => Ok(()),
    }
}
