//! The document around LaTeX figures.

use unicode_width::UnicodeWidthChar;

/// A document that compiles, with a page for each figure, cut to its size.
///
/// Trees use the package `forest` and matrices `langsci-avm`. Text beyond the Latin alphabets
/// needs LuaLaTeX, and the first line then says so.
pub fn latex_document<S: AsRef<str>>(figures: &[S]) -> String {
    let holds = |test: fn(char) -> bool| figures.iter().any(|figure| figure.as_ref().contains(test));
    let (engine, fonts) = if holds(|c| c.width() == Some(2)) {
        ("lualatex", r"\usepackage{luatexja}")
    } else if holds(|c| c > '\u{17f}') {
        ("lualatex", "\\usepackage{fontspec}\n\\setmainfont{FreeSerif}")
    } else {
        ("pdflatex", r"\usepackage[T1]{fontenc}")
    };
    let mut out = format!(
        "% !TEX program = {engine}\n\\documentclass[border=6pt,multi=cilpage]{{standalone}}\n{fonts}\n\
         \\usepackage[linguistics]{{forest}}\n\\usepackage{{langsci-avm}}\n\
         \\avmsetup{{attributes=\\normalfont}}\n\\newenvironment{{cilpage}}{{}}{{}}\n\\begin{{document}}\n"
    );
    for figure in figures {
        out += &format!("\\begin{{cilpage}}\n{}\n\\end{{cilpage}}\n", figure.as_ref());
    }
    out + r"\end{document}"
}
