//! Writes a value as an attribute-value matrix for LaTeX's package `langsci-avm`: `\avm{[{num} & {sg}]}`.

use super::Item;
use crate::escape;

/// TeX allows 255 groups one inside another, and a matrix opens about ten.
pub(super) const NESTING: usize = 16;

pub(super) fn avm(items: &[Item]) -> String {
    let mut out = String::from(r"\avm{");
    write(items, &mut out);
    out + "}"
}

/// Text in a group, without the brackets that the package would take for its own.
fn text(text: &str) -> String {
    let symbol = |c: char| if "[]()!".contains(c) { format!(r"\symbol{{{}}}", c as u8) } else { c.into() };
    format!("{{{}}}", escape::latex(text).chars().map(symbol).collect::<String>())
}

fn write(items: &[Item], out: &mut String) {
    for item in items {
        match item {
            Item::Text(value) => *out += &text(value),
            Item::Tag(number, _) => *out += &format!(r"\tag{{{number}}}\,"),
            Item::Break => *out += "~",
            Item::Highlight(_) => {}
            Item::Matrix { sort, fields } => {
                out.push('[');
                if let Some(sort) = sort {
                    let star = if fields.is_empty() { "" } else { "*" };
                    *out += &format!(r"\type{star}{} ", text(sort));
                }
                for (position, (label, value)) in fields.iter().enumerate() {
                    *out += &format!("{}{} & ", if position > 0 { r" \\ " } else { "" }, text(label));
                    write(value, out);
                }
                out.push_str(if sort.is_none() && fields.is_empty() { "~]" } else { "]" });
            }
        }
    }
}
