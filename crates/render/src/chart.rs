//! Draws a parser's chart: the words of a sentence in a row, and a bar under each stretch of them over which
//! a constituent was found. Shorter bars lie nearer to the words.

use std::ops::Range;

use crate::Svg;
use crate::drawing::{Drawing, Medium, Role, Shape};

const GAP: usize = 6;
const PADDING: usize = 8;
const HEIGHT: usize = 26;

/// The words of a sentence, and what was found over them.
pub struct Chart {
    pub words: Vec<String>,
    pub bars: Vec<Bar>,
}

/// What was found over one or more words.
pub struct Bar {
    pub label: String,
    pub span: Range<usize>,
}

impl Chart {
    /// A picture in which bar `n` is a group with `data-bar="n"`, and word `n` one with `data-word="n"`.
    pub fn svg(&self) -> Svg {
        self.draw().to_svg()
    }

    /// The same picture as a `tikzpicture`.
    pub fn latex(&self) -> String {
        self.draw().to_tikz()
    }

    fn draw(&self) -> Drawing {
        let text = |text, role| Drawing::text(Medium::Svg, text, role);
        let words: Vec<Drawing> = self.words.iter().map(|word| text(word, Role::Word)).collect();
        let mut bars: Vec<(usize, &Range<usize>, Drawing)> = (self.bars.iter().enumerate())
            .filter(|(_, bar)| !bar.span.is_empty() && bar.span.end <= words.len())
            .map(|(index, bar)| (index, &bar.span, text(&bar.label, Role::Category)))
            .collect();
        bars.sort_by_key(|(_, span, _)| (span.len(), span.start));

        let mut columns: Vec<usize> = words.iter().map(|word| word.width + 2 * PADDING + GAP).collect();
        for (_, span, label) in &bars {
            let columns = &mut columns[(*span).clone()];
            let lack = (label.width + 2 * PADDING + GAP).saturating_sub(columns.iter().sum());
            columns.iter_mut().for_each(|column| *column += lack.div_ceil(span.len()));
        }
        let mut edges = vec![0];
        columns.iter().for_each(|column| edges.push(edges[edges.len() - 1] + column));
        let content = |label: Drawing, span: &Range<usize>| {
            let width = edges[span.end] - edges[span.start] - GAP;
            let mut content = Drawing { width, height: HEIGHT, marks: Vec::new() };
            content.place((width - label.width) / 2, 3, label);
            content
        };

        let mut page = Drawing::default();
        for (index, word) in words.into_iter().enumerate() {
            page.place_group(edges[index], 0, content(word, &(index..index + 1)), "word", index.to_string());
        }
        // A bar lies below every shorter one that it overlaps.
        let mut depths = vec![0; columns.len()];
        for (index, span, label) in bars {
            let depths = &mut depths[span.clone()];
            let depth = depths.iter().max().map_or(1, |deepest| deepest + 1);
            depths.fill(depth);
            let mut content = content(label, span);
            content.mark(0, 0, Shape::Frame { width: content.width, height: HEIGHT, dashed: false });
            page.place_group(edges[span.start], depth * (HEIGHT + GAP), content, "bar", index.to_string());
        }
        page
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_spans_its_words_below_the_shorter_ones() {
        let bars = [("S", 0..2), ("N", 0..1), ("V", 1..2), ("gap", 1..1)];
        let bars = bars.map(|(label, span)| Bar { label: label.into(), span }).into();
        let drawing = Chart { words: vec!["dogs".into(), "bark".into()], bars }.draw();
        let frame = |mark: &crate::drawing::Mark| match mark.shape {
            Shape::Frame { width, .. } => Some((mark.x, mark.x + width, mark.y)),
            _ => None,
        };
        let [noun, verb, sentence] = drawing.marks.iter().filter_map(frame).collect::<Vec<_>>()[..] else {
            panic!("an empty span has no bar");
        };
        assert_eq!((noun.1 + GAP, noun.2), (verb.0, verb.2));
        assert_eq!(sentence, (noun.0, verb.1, noun.2 + HEIGHT + GAP));
    }
}
