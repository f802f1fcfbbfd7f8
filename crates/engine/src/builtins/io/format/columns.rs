//! The columns of `format/2`. `~|` and `~+` set a stop, and the text since the last stop is padded to reach it,
//! at the places that `~t` has marked. So `~t~w~10|` puts a term at the right of ten columns.

use crate::streams::Position;

#[derive(Default)]
pub(super) struct Columns {
    pub text: String,
    position: Position,
    /// Where the text since the last stop starts, and the column there.
    stop: (usize, u64),
    /// The places since the last stop that may be padded, and with what.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub fn starting_at(column: u64) -> Self {
        Self { position: Position { column, ..Position::default() }, stop: (0, column), ..Self::default() }
    }

    pub fn column(&self) -> u64 {
        self.position.column
    }

    pub fn last_stop(&self) -> u64 {
        self.stop.1
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.position.advance(text);
        if text.contains('\n') {
            self.stop = (self.text.len(), 0);
            self.fills.clear();
        }
    }

    pub fn fill_here(&mut self, with: char) {
        self.fills.push((self.text.len(), with));
    }

    /// Pads up to a column, evenly among the fills; without any, on the right.
    pub fn stop_at(&mut self, column: u64) {
        let padding = column.saturating_sub(self.column()) as usize;
        if self.fills.is_empty() {
            self.fill_here(' ');
        }
        let (each, extra) = (padding / self.fills.len(), padding % self.fills.len());
        let (start, last) = (self.fills[0].0, self.fills.len() - 1);
        let (column_text, mut copied) = (self.text.split_off(start), 0);
        for (number, (at, with)) in self.fills.drain(..).enumerate() {
            self.text.push_str(&column_text[copied..at - start]);
            self.text.extend(std::iter::repeat_n(with, if number == last { each + extra } else { each }));
            copied = at - start;
        }
        self.text.push_str(&column_text[copied..]);
        self.position.column += padding as u64;
        self.stop = (self.text.len(), self.column());
    }
}
