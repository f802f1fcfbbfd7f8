//! Wraps LaTeX figures in a document that compiles, and that loses none of their words.
//!
//! A figure holds its words as plain Unicode, so that it can be pasted into any paper. If pdfLaTeX can set them all,
//! the document is a plain one. Otherwise it is for LuaLaTeX: `runs` finds the stretches of text in each script, and
//! `fonts` gives each script a font that can shape it.

mod fonts;
mod runs;

use std::borrow::Cow;
use std::collections::BTreeSet;

/// A document that compiles, with a page for each figure, cut to its size.
///
/// Trees use the package `forest` and matrices `langsci-avm`. Text beyond the common Latin alphabets needs
/// LuaLaTeX and the Noto fonts, and the first line then says so. A character that no installed font has is
/// an error there, and does not vanish.
pub fn latex_document<S: AsRef<str>>(figures: &[S]) -> String {
    let mut figures: Vec<Cow<str>> = figures.iter().map(|figure| figure.as_ref().into()).collect();
    let (engine, fonts) = if figures.iter().all(|figure| figure.chars().all(suits_pdflatex)) {
        ("pdflatex", r"\usepackage[T1]{fontenc}".to_owned())
    } else {
        let mut scripts = BTreeSet::new();
        for figure in &mut figures {
            *figure = runs::with_fonts(figure, &mut scripts).into();
        }
        ("lualatex", fonts::preamble(&scripts, &figures))
    };
    let mut out = format!(
        "% !TEX program = {engine}\n\\documentclass[border=6pt,multi=cilpage]{{standalone}}\n{fonts}\n\
         \\usepackage[linguistics]{{forest}}\n\\usepackage{{langsci-avm}}\n\
         \\avmsetup{{attributes=\\normalfont}}\n\\newenvironment{{cilpage}}{{}}{{}}\n\\begin{{document}}\n"
    );
    for figure in figures {
        out += &format!("\\begin{{cilpage}}\n{figure}\n\\end{{cilpage}}\n");
    }
    out + r"\end{document}"
}

/// Whether pdfLaTeX has a character in its encoding T1.
fn suits_pdflatex(c: char) -> bool {
    (c <= '\u{17f}' && !"ĦħĸĿŀŉŦŧſ".contains(c)) || "–—‘’‚“”„‹›…•†‡€".contains(c)
}
