//! The type system of a grammar: the hierarchy, the features of each type, and its constraint.
//!
//! It is finished when the grammar is compiled, and then threads share it. Structures and descriptions lie packed
//! in one run of bytes, as they do in an image, and a structure is unpacked when it is first used.

mod description;
mod hierarchy;
mod origins;
mod outlines;

use std::sync::OnceLock;

use cil_syntax::Diagnostic;
use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Layout, Node, Stored, TypeSystem, TypedHeap, Word};
use serde::{Deserialize, Serialize};

pub use self::description::{Claim, Description, DescriptionId, Trouble, describe};
pub use self::hierarchy::Hierarchy;
pub use self::origins::{Instance, Origin, origins, path_to};
pub use self::outlines::{Outlines, Outlining, Wishes, workings};
use crate::tables::{Bytes, Lists, Names, read_number, write_number};
use crate::tdl::{Config, Symbols, uppercase};

pub type Heap = TypedHeap<Types>;

/// Features that lead from a node to another.
pub type Path = Vec<Feature>;

/// The number of a stored structure. Those of the constraints are the numbers of their types.
pub type StructureId = u32;

/// The features that every grammar numbers alike, in this order.
pub const KNOWN_FEATURES: [&str; 5] = ["ARGS", "FIRST", "REST", "LIST", "LAST"];
pub const ARGS: Feature = 0;
pub const FIRST: Feature = 1;
pub const REST: Feature = 2;
pub const LIST: Feature = 3;
pub const LAST: Feature = 4;

#[derive(Default, Serialize, Deserialize)]
pub struct Types {
    pub names: Names,
    /// The strings that the grammar holds. Their sorts follow those of the types.
    pub strings: Names,
    pub features: Names,
    pub hierarchy: Hierarchy,
    /// The type above all strings.
    pub string_type: u32,
    /// The types of lists, by [`ListType`](crate::tdl::ListType), if the grammar has them.
    pub list_types: [Option<u32>; 4],
    pub layouts: Lists<Feature>,
    pub layout_of: Vec<Layout>,
    /// For each feature, the most general types that have it. A sound grammar has one.
    pub introducers: Lists<u32>,
    /// What is written of each type. The top and the types that complete the lattice have nothing.
    pub descriptions: Vec<Option<DescriptionId>>,
    /// Where each structure begins in `packed`.
    structure_starts: Vec<u32>,
    #[serde(skip)]
    pub packed: Bytes,
    #[serde(skip)]
    structures: Vec<OnceLock<Box<Stored>>>,
}

impl TypeSystem for Types {
    #[inline(always)]
    fn type_count(&self) -> u32 {
        self.layout_of.len() as u32
    }

    fn meet(&self, a: Sort, b: Sort) -> Option<Sort> {
        let (low, high) = (a.min(b), a.max(b));
        if self.is_string(high) {
            return self.is_below(high, low).then_some(high);
        }
        self.hierarchy.meet(a.number(), b.number()).map(Sort::from_number)
    }

    #[inline(always)]
    fn layout(&self, sort: Sort) -> Layout {
        self.layout_of.get(sort.number() as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn features(&self, layout: Layout) -> &[Feature] {
        self.layouts.get(layout)
    }

    #[inline(always)]
    fn constraint(&self, sort: Sort) -> Option<&Stored> {
        match self.structures.get(sort.number() as usize)?.get() {
            Some(constraint) => Some(constraint),
            None => (!self.structure_starts.is_empty()).then(|| self.structure(sort.number())),
        }
    }
}

impl Types {
    pub fn sorts(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.type_count()).map(Sort::from_number)
    }

    pub fn sort_named(&self, name: &str) -> Option<Sort> {
        self.names.find(name).map(Sort::from_number)
    }

    #[inline(always)]
    pub fn is_string(&self, sort: Sort) -> bool {
        sort.number() >= self.type_count()
    }

    /// Whether `low` is `high`, or lies below it.
    pub fn is_below(&self, low: Sort, high: Sort) -> bool {
        let low_type = if self.is_string(low) { self.string_type } else { low.number() };
        low == high || !self.is_string(high) && self.hierarchy.is_below(low_type, high.number())
    }

    pub fn has_feature(&self, sort: Sort, feature: Feature) -> bool {
        self.features(self.layout(sort)).contains(&feature)
    }

    /// For each layout, a mask of the slots that these features have.
    pub fn masks_of(&self, features: &[Feature]) -> Vec<u64> {
        (0..self.layouts.len() as u32).map(|layout| self.mask(layout, |own| features.contains(own))).collect()
    }

    /// The slots of a layout whose features pass a test, among its first 64.
    fn mask(&self, layout: Layout, is_in: impl Fn(&Feature) -> bool) -> u64 {
        let slots = self.features(layout).iter().take(64).enumerate();
        slots.filter(|slot| is_in(slot.1)).fold(0, |mask, slot| mask | 1 << slot.0)
    }

    /// The feature with a name, unless no type has it.
    pub fn feature_named(&self, name: &str) -> Result<Feature, Diagnostic> {
        let is_declared = |&feature: &Feature| !self.introducers.get(feature).is_empty();
        self.features.find(name).filter(is_declared).ok_or_else(|| {
            let declared = self.features.iter().zip(0..).filter(|feature| is_declared(&feature.1));
            let near = cil_syntax::nearest(name, declared.map(|feature| feature.0));
            Diagnostic::error(format!("no type has the feature {name}")).with_suggestions(&near)
        })
    }

    /// The type that a feature's value has where the feature is introduced.
    pub fn declared_value(&self, feature: Feature) -> Option<Sort> {
        let introducer = Sort::from_number(*self.introducers.get(feature).first()?);
        Some(self.constraint(introducer)?.root().field(feature, self)?.sort())
    }

    /// `A.B.C`
    pub fn path_text(&self, path: &[Feature]) -> String {
        path.iter().map(|&feature| self.features.get(feature)).collect::<Vec<_>>().join(".")
    }

    /// The path that a text such as `A.B` or `A B` names, if the grammar has those features.
    pub fn path_named(&self, text: &str) -> Option<Path> {
        text.split([' ', '.'])
            .filter(|name| !name.is_empty())
            .map(|name| self.features.find(&uppercase(name)))
            .collect()
    }

    /// The path that a setting names, or else the first of the usual ones that the grammar has.
    pub fn configured_path(&self, config: &Config, key: &str, usual: &[&str]) -> Option<Path> {
        if !config.has(key) {
            return usual.iter().find_map(|text| self.path_named(text));
        }
        self.path_named(
            &config.words(key).iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" "),
        )
    }

    /// The items of a list, as far as it is known to go. A structure has no cycles, so that ends.
    pub fn items<'a>(&'a self, list: Cursor<'a>) -> impl Iterator<Item = Cursor<'a>> {
        std::iter::successors(Some(list), |cell| cell.field(REST, self))
            .map_while(|cell| cell.field(FIRST, self))
    }

    pub fn description(&self, id: DescriptionId) -> Description {
        Description::unpack(&self.packed[id as usize..])
    }

    /// Makes room for the constraints, which are then given one by one.
    pub fn begin_constraints(&mut self) {
        self.structures.resize_with(self.type_count() as usize, OnceLock::new);
    }

    pub fn set_constraint(&self, sort: Sort, constraint: Stored) {
        _ = self.structures[sort.number() as usize].set(Box::new(constraint));
    }

    /// Packs the constraints, and then the structures of the instances, which are numbered after them.
    pub fn pack_structures(&mut self, instances: &[Stored]) {
        let constraints = std::mem::take(&mut self.structures);
        for constraint in constraints {
            self.pack(&constraint.into_inner().unwrap_or_default());
        }
        instances.iter().for_each(|structure| self.pack(structure));
        self.begin_unpacking();
    }

    fn pack(&mut self, structure: &Stored) {
        self.structure_starts.push(self.packed.len() as u32);
        write_number(&mut self.packed.built, structure.words().len() as u32);
        for (index, word) in structure.words().enumerate() {
            let number = match word {
                Word::Node(sort, layout) => sort.number() << 2 | u32::from(layout != 0),
                Word::Link(target) if target > index => ((target - index) as u32) << 2 | 2,
                Word::Link(target) => ((index - target) as u32) << 2 | 3,
            };
            write_number(&mut self.packed.built, number);
        }
    }

    /// Makes room for the structures that will be unpacked.
    pub fn begin_unpacking(&mut self) {
        self.structures.resize_with(self.structure_starts.len(), OnceLock::new);
    }

    pub fn structure(&self, id: StructureId) -> &Stored {
        self.structures[id as usize].get_or_init(|| {
            let mut bytes = &self.packed[self.structure_starts[id as usize] as usize..];
            let words = (0..read_number(&mut bytes) as usize).map(|index| {
                let number = read_number(&mut bytes);
                let sort = Sort::from_number(number >> 2);
                match number & 3 {
                    0 => Word::Node(sort, 0),
                    1 => Word::Node(sort, self.layout(sort)),
                    2 => Word::Link(index + (number >> 2) as usize),
                    _ => Word::Link(index - (number >> 2) as usize),
                }
            });
            Box::new(words.collect())
        })
    }
}

/// The nodes of the items of a list, which is opened as far as it is known to go.
pub fn list_items(heap: &mut Heap, mut list: Option<Node>) -> Vec<Node> {
    let mut items = Vec::new();
    // A list that has not been copied yet may be a ring.
    while let Some(cell) = list.filter(|_| items.len() < heap.size()) {
        let Some(item) = heap.field(cell, FIRST) else { break };
        items.push(item);
        list = heap.field(cell, REST);
    }
    items
}

/// The daughters of a rule that is on the heap.
pub fn daughters(heap: &mut Heap, rule: Node) -> Vec<Node> {
    let list = heap.field(rule, ARGS);
    list_items(heap, list)
}

/// The strings that a sentence or a query brings and that the grammar lacks. Their sorts follow all the grammar's.
#[derive(Clone, Debug, Default)]
pub struct Strings(Symbols);

impl Strings {
    /// The most sorts that a header can tell apart.
    pub const MOST_SORTS: usize = 1 << 24;

    /// The sort of a string, unless there are too many.
    pub fn sort(&mut self, types: &Types, text: &str) -> Option<Sort> {
        let number =
            types.strings.find(text).unwrap_or_else(|| types.strings.len() as u32 + self.0.intern(text));
        Some(Sort::from_number(types.type_count() + number))
            .filter(|sort| (sort.number() as usize) < Self::MOST_SORTS)
    }

    /// The text of a sort that is a string.
    pub fn text<'a>(&'a self, types: &'a Types, sort: Sort) -> Option<&'a str> {
        let number = sort.number().checked_sub(types.type_count())?;
        Some(
            number
                .checked_sub(types.strings.len() as u32)
                .map_or_else(|| types.strings.get(number), |own| self.0.get(own)),
        )
    }

    /// The name of a type, or a string in quotes.
    pub fn spelling(&self, types: &Types, sort: Sort) -> String {
        self.text(types, sort).map_or_else(|| types.names.get(sort.number()).to_owned(), quoted)
    }
}

/// A string in double quotes, as TDL and DELPH-IN's other notations write it.
pub fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_quoted(&mut out, text);
    out
}

pub fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    for c in text.chars() {
        out.extend(matches!(c, '"' | '\\').then_some('\\'));
        out.push(c);
    }
    out.push('"');
}
