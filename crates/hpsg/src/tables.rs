//! Flat tables, which an image holds and gives back without an allocation for each item.

use serde::{Deserialize, Serialize};

/// Bytes that are built while a grammar is compiled, or else read from its image.
#[derive(Default)]
pub struct Bytes {
    pub built: Vec<u8>,
    pub read: Option<memmap2::MmapMut>,
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.read.as_deref().unwrap_or(&self.built)
    }
}

/// Lists of items, each known by its number.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list begins, and then where the last one ends.
    bounds: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0] }
    }
}

impl<T> Lists<T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.bounds[number as usize] as usize..self.bounds[number as usize + 1] as usize]
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> u32 {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
        self.len() as u32 - 1
    }
}

impl<T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| _ = all.push(list));
        all
    }
}

/// Texts, each known by its number, and found by binary search.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Names {
    text: String,
    ends: Vec<u32>,
    sorted: Vec<u32>,
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[number as usize] as usize]
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let place = self.sorted.binary_search_by(|&number| self.get(number).cmp(name)).ok()?;
        Some(self.sorted[place])
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|number| self.get(number))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        for name in names {
            all.text.push_str(name.as_ref());
            all.ends.push(all.text.len() as u32);
        }
        let mut sorted: Vec<u32> = (0..all.len() as u32).collect();
        sorted.sort_by_key(|&number| all.get(number));
        Self { sorted, ..all }
    }
}

/// Appends a number in as few bytes as it needs, seven bits in each.
#[inline]
pub fn write_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Takes from the front of `bytes` a number that [`write_number`] wrote.
#[inline(always)]
pub fn read_number(bytes: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    while let Some((&byte, rest)) = bytes.split_first() {
        *bytes = rest;
        number |= u32::from(byte & 0x7F).wrapping_shl(shift);
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}
