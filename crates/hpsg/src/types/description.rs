//! What a definition says of a structure, with its names looked up, and how to make a structure obey it.

use cil_terms::Sort;
use cil_terms::typed::{Failure, Feature, Node, TypeSystem};

use super::Heap;
use crate::tables::{read_number, write_number};
use crate::tdl::Position;

/// Where a description begins among the packed bytes of its [`Types`](super::Types).
pub type DescriptionId = u32;

/// One step of a walk through a structure, as in [`Action`](crate::tdl::Action).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Sort(Sort),
    Tag(u32),
    Enter(Feature),
    Leave,
}

#[derive(Clone, Debug, Default)]
pub struct Description {
    /// Where the name of the definition is written.
    pub position: Position,
    pub claims: Vec<(Claim, Position)>,
}

impl Description {
    /// The claims about the root itself, and the features that it is given.
    pub fn top_level(&self) -> impl Iterator<Item = (Claim, Position)> {
        let mut depth = 0;
        self.claims.iter().copied().filter(move |(claim, _)| {
            let before = depth;
            depth += i32::from(matches!(claim, Claim::Enter(_))) - i32::from(*claim == Claim::Leave);
            before == 0
        })
    }

    /// Appends the description to `bytes`. Each position is written as its distance from the last, if it can be.
    pub fn pack(&self, bytes: &mut Vec<u8>) -> DescriptionId {
        let (id, mut last) = (bytes.len() as u32, self.position);
        [self.claims.len() as u32, last.file, last.line, last.offset]
            .into_iter()
            .for_each(|n| write_number(bytes, n));
        for &(claim, position) in &self.claims {
            let (number, kind) = match claim {
                Claim::Leave => (0, 0),
                Claim::Sort(sort) => (sort.number(), 1),
                Claim::Tag(tag) => (tag, 2),
                Claim::Enter(feature) => (feature, 3),
            };
            let is_far = position.file != last.file || position.offset < last.offset;
            write_number(bytes, number << 3 | u32::from(is_far) << 2 | kind);
            if claim == Claim::Leave {
                continue;
            } else if is_far {
                write_number(bytes, position.file);
                last = Position::default();
            }
            write_number(bytes, position.line - last.line);
            write_number(bytes, position.offset - last.offset);
            last = position;
        }
        id
    }

    /// Where the definition is written, without reading the rest.
    pub fn unpack_position(mut bytes: &[u8]) -> Position {
        let [_, file, line, offset] = [(); 4].map(|()| read_number(&mut bytes));
        Position { file, line, offset }
    }

    pub fn unpack(mut bytes: &[u8]) -> Description {
        let mut next = || read_number(&mut bytes);
        let (count, position) = (next(), Position { file: next(), line: next(), offset: next() });
        let mut last = position;
        let claims = (0..count).map(|_| {
            let number = next();
            let claim = match number & 3 {
                0 => return (Claim::Leave, last),
                1 => Claim::Sort(Sort::from_number(number >> 3)),
                2 => Claim::Tag(number >> 3),
                _ => Claim::Enter(number >> 3),
            };
            if number & 4 != 0 {
                last = Position { file: next(), line: 0, offset: 0 };
            }
            last = Position { line: last.line + next(), offset: last.offset + next(), ..last };
            (claim, last)
        });
        Description { position, claims: claims.collect() }
    }
}

/// Something that a description asks for in vain.
#[derive(Clone, Copy, Debug)]
pub enum Trouble {
    /// The types of these nodes do not meet.
    Clash(Node, Node),
    /// No type has the feature.
    Undeclared(Feature, Position),
}

/// Unifies into a structure all of a description that it can take, and lists the rest. A node that is given a feature
/// gets the type that introduces it.
pub fn describe(heap: &mut Heap, root: Node, description: &Description) -> Result<Vec<Trouble>, Failure> {
    let mut troubles = Vec::new();
    let mut tags: Vec<Option<Node>> = Vec::new();
    // Below a feature that could not be entered there are no nodes.
    let mut nodes = vec![Some(root)];
    for &(claim, position) in &description.claims {
        let mut unify = |heap: &mut Heap, a, b| {
            let clashes = heap.unify_forgiving(a, b)?;
            troubles.extend(clashes.into_iter().map(|(a, b)| Trouble::Clash(a, b)));
            Ok(())
        };
        match (claim, nodes.last().copied().flatten()) {
            (Claim::Leave, _) => _ = nodes.pop(),
            (Claim::Enter(_), None) => nodes.push(None),
            (_, None) => {}
            (Claim::Sort(sort), Some(node)) => {
                let leaf = heap.leaf(sort);
                unify(heap, leaf, node)?;
            }
            (Claim::Tag(tag), Some(node)) => {
                tags.resize(tags.len().max(tag as usize + 1), None);
                unify(heap, *tags[tag as usize].get_or_insert(node), node)?;
            }
            (Claim::Enter(feature), Some(node)) => {
                let (types, sort) = (heap.types(), heap.sort(node));
                if !types.has_feature(sort, feature) {
                    let mut introducers =
                        types.introducers.get(feature).iter().map(|&n| Sort::from_number(n));
                    let first = introducers.clone().next();
                    match introducers.find(|&other| types.meet(sort, other).is_some()).or(first) {
                        Some(introducer) => {
                            let leaf = heap.leaf(introducer);
                            unify(heap, leaf, node)?;
                        }
                        None => troubles.push(Trouble::Undeclared(feature, position)),
                    }
                }
                let value = heap.field(node, feature);
                if value.is_none() && heap.types().has_feature(heap.sort(node), feature) {
                    return Err(heap.failure());
                }
                nodes.push(value);
            }
        }
    }
    Ok(troubles)
}
