//! Writes a drawing as lines of text for a terminal, with tall brackets made of box-drawing characters.

use std::iter::repeat_n;

use super::{Drawing, Shape};

impl Drawing {
    /// One string for each row, without spaces at its end.
    pub fn lines(&self) -> Vec<String> {
        let mut rows: Vec<Vec<(usize, usize, &str)>> = vec![Vec::new(); self.height];
        for mark in &self.marks {
            match &mark.shape {
                Shape::Text { text, width, .. } => rows[mark.y].push((mark.x, *width, text)),
                Shape::Brackets { width, height } => {
                    for (line, row) in rows[mark.y..][..*height].iter_mut().enumerate() {
                        let (left, right) = brackets(line, *height);
                        row.extend([(mark.x, 1, left), (mark.x + width - 1, 1, right)]);
                    }
                }
                _ => {}
            }
        }
        rows.into_iter().map(join).collect()
    }

    pub fn to_text(&self) -> String {
        self.lines().join("\n")
    }
}

fn brackets(line: usize, height: usize) -> (&'static str, &'static str) {
    match (line == 0, line + 1 == height) {
        (true, true) => ("[", "]"),
        (true, false) => ("⎡", "⎤"),
        (false, true) => ("⎣", "⎦"),
        (false, false) => ("⎢", "⎥"),
    }
}

/// Joins pieces that each have a column and a width.
fn join(mut pieces: Vec<(usize, usize, &str)>) -> String {
    pieces.sort_by_key(|piece| piece.0);
    let (mut line, mut column) = (String::new(), 0);
    for (x, width, text) in pieces {
        line.extend(repeat_n(' ', x.saturating_sub(column)));
        line.push_str(text);
        column = x.max(column) + width;
    }
    line.truncate(line.trim_end_matches(' ').len());
    line
}

/// The lines that join the rows of an outline, for a walk that goes depth first.
#[derive(Default)]
pub(crate) struct OutlineLines {
    /// For each ancestor below the root, whether a sibling follows it.
    open: Vec<bool>,
}

impl OutlineLines {
    /// Deeper levels are not indented further, so that output grows as the input does.
    const DEEPEST: usize = 200;

    /// Moves to a node, and gives what stands before its first line.
    pub fn enter(&mut self, depth: usize, is_last: bool) -> String {
        self.open.truncate(depth.saturating_sub(1));
        if depth == 0 {
            return String::new();
        }
        let prefix = self.below() + if is_last { "└─ " } else { "├─ " };
        self.open.push(!is_last);
        prefix
    }

    /// What stands before the node's further lines.
    pub fn below(&self) -> String {
        self.open.iter().take(Self::DEEPEST).map(|&open| if open { "│  " } else { "   " }).collect()
    }
}
