//! The items of a value in the notation of the package `langsci-avm`.

use super::Item;
use crate::escape;

/// TeX allows 255 groups one inside another, and a matrix opens over thirty.
pub(super) const NESTING: usize = 6;

pub(super) fn avm(items: &[Item]) -> String {
    let mut out = String::from(r"\avm{");
    write(items, &mut out);
    out + "}"
}

/// Text stands in braces, where the package does not look for its brackets and operators.
fn write(items: &[Item], out: &mut String) {
    for item in items {
        match item {
            Item::Text(text) => *out += &format!("{{{}}}", escape::latex(text)),
            Item::Tag(name) => *out += &format!(r"\tag{{{name}}}"),
            Item::Break => *out += "~",
            Item::Matrix { sort, fields } => {
                out.push('[');
                if let Some(sort) = sort {
                    let star = if fields.is_empty() { "" } else { "*" };
                    *out += &format!(r"\type{star}{{{}}} ", escape::latex(sort));
                }
                for (position, (label, value)) in fields.iter().enumerate() {
                    *out += &format!(
                        "{}{{{}}} & ",
                        if position > 0 { r" \\ " } else { "" },
                        escape::latex(label)
                    );
                    write(value, out);
                }
                out.push_str(if sort.is_none() && fields.is_empty() { "~]" } else { "]" });
            }
        }
    }
}
