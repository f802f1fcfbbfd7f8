//! Reads the meaning off a sign. A variable is a node below the type of semantic arguments, and is known by its identity.

use std::borrow::Cow;

use cil_syntax::{Diagnostic, Source};
use cil_terms::Sort;
use cil_terms::typed::{Cursor, Feature, Node, TypeSystem};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::idioms::Parts;
use super::vpm::Vpm;
use super::{BoundNames, Constraint, Interface, Mrs, Name, Predication, Value, Variable};
use crate::tdl::{Config, lowercase, uppercase};
use crate::types::{Heap, LIST, Path, Strings, Types, list_items};

/// The types that variables usually have in a grammar without a VPM, each with its letter. The general ones come last.
pub const USUAL_KINDS: [(&str, &str); 4] =
    [("handle", "h"), ("event", "e"), ("ref-ind", "x"), ("individual", "i")];

/// Where a grammar keeps the parts of a meaning.
#[derive(Serialize, Deserialize)]
pub struct Semantics {
    pub path: Path,
    pub hook: Path,
    pub relations: Path,
    pub handle_constraints: Option<Path>,
    pub individual_constraints: Option<Path>,
    /// LTOP, INDEX and XARG.
    pub hook_features: [Option<Feature>; 3],
    /// PRED, LBL, CFROM and CTO.
    pub relation_features: [Option<Feature>; 4],
    /// The left and right features of the two kinds of constraint.
    pub constraint_features: [[Option<Feature>; 2]; 2],
    /// The features that are neither roles nor properties.
    hidden: Vec<Feature>,
    pub variable_type: u32,
    /// INSTLOC, where generation tells variables apart.
    pub skolem_feature: Option<Feature>,
    handle_kind: String,
    /// The relation between a new top handle and the grammar's, if one is made. It may be empty.
    invented_top: Option<String>,
    /// Whether predicates are written without quotes and `_rel`.
    pub has_plain_predicates: bool,
    pub vpm: Option<Vpm>,
    /// The role of constants, if it is written before the others.
    first_role: Option<Feature>,
    pub interface: Option<Interface>,
    pub bound_names: BoundNames,
}

impl Semantics {
    pub const USUAL_PATHS: [&str; 4] = ["SYNSEM.LOCAL.CONT", "SYNSEM.CONT", "CONT", "SEM"];

    /// Nothing, if the grammar has no MRS.
    pub fn new(
        config: &Config,
        types: &Types,
        vpm: Option<&Source>,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Semantics> {
        let word = |key, usual| config.word(key).map_or(usual, |word| word.text.as_str());
        let feature = |name: &str| types.features.find(&uppercase(name));
        let path = |key, usual| types.configured_path(config, key, usual);
        let roles = config.words("mrs-deleted-roles").iter().map(|word| word.text.as_str());
        let top = lowercase(word("top-hcons-type", "qeq")).replace("none", "");
        Some(Semantics {
            path: path("semantics-path", &Self::USUAL_PATHS)?,
            hook: path("mrs-hook-path", &["HOOK", ""])?,
            relations: path("mrs-rels-list", &["RELS"])?,
            handle_constraints: path("mrs-hcons-list", &["HCONS"]),
            individual_constraints: path("mrs-icons-list", &["ICONS"])
                .filter(|_| config.switch("enable-icons").unwrap_or(!config.has("grammar-top"))),
            hook_features: ["LTOP", "INDEX", "XARG"].map(feature),
            relation_features: ["PRED", "LBL", "CFROM", "CTO"].map(feature),
            constraint_features: [
                ["HARG", "LARG"],
                [word("icons-left", "IARG1"), word("icons-right", "IARG2")],
            ]
            .map(|pair| pair.map(feature)),
            hidden: roles.chain(["PRED", "LBL", "CFROM", "CTO", "INSTLOC"]).filter_map(feature).collect(),
            variable_type: types.names.find(&lowercase(word("semarg-type", "semarg")))?,
            skolem_feature: feature("INSTLOC").filter(|&own| !types.introducers.get(own).is_empty()),
            handle_kind: word("handle-type", "h").to_owned(),
            invented_top: config.switch("invent-ltop").unwrap_or(true).then_some(top),
            has_plain_predicates: config.has("semantic-interface-2016"),
            vpm: vpm.map(|source| Vpm::read(source, types, errors)),
            first_role: path("lex-carg-path", &[]).and_then(|path| path.last().copied()),
            interface: None,
            bound_names: BoundNames::default(),
        })
    }

    /// The predicate of a predication. Where there is no PRED, it is the type of the whole.
    pub fn predicate_of(&self, relation: Cursor, types: &Types) -> Sort {
        self.relation_features[0]
            .and_then(|feature| relation.field(feature, types))
            .unwrap_or(relation)
            .sort()
    }

    /// The nodes of a sign's meaning. This opens leaves.
    pub(super) fn parts(&self, heap: &mut Heap, sign: Node) -> Parts {
        let Some(meaning) = heap.path(sign, &self.path) else { return Parts::default() };
        let (types, predications) = (heap.types().clone(), items(heap, meaning, &self.relations));
        let handle_constraints = self.handle_constraints.iter().flat_map(|path| items(heap, meaning, path));
        let mut parts =
            Parts { predications, handle_constraints: handle_constraints.collect(), ..Parts::default() };
        for &holder in parts.predications.iter().chain(&parts.handle_constraints) {
            let holder = heap.open(holder).0;
            let is_variable =
                |&node: &Node| types.is_below(heap.sort(node), Sort::from_number(self.variable_type));
            parts.variables.extend(heap.slots(holder).map(|slot| slot.1).filter(is_variable));
        }
        parts.variables.sort_unstable();
        parts.variables.dedup();
        let predicate = |&node: &Node| self.predicate_of(heap.cursor(node), &types);
        parts.predicates = parts.predications.iter().map(predicate).collect();
        parts
    }

    pub fn extract<'a>(
        &'a self,
        heap: &mut Heap,
        types: &'a Types,
        strings: &'a Strings,
        sign: Node,
    ) -> Mrs<'a> {
        heap.trial(|heap| {
            let (mrs, numbers) = Default::default();
            let mut extractor = Extractor { semantics: self, heap, types, strings, mrs, numbers };
            if let Some(meaning) = extractor.heap.path(sign, &self.path) {
                extractor.meaning(meaning);
            }
            extractor.mrs
        })
    }
}

/// The items of a list, or of the LIST of whatever wraps one.
fn items(heap: &mut Heap, meaning: Node, path: &[Feature]) -> Vec<Node> {
    let list = heap.path(meaning, path).map(|list| heap.field(list, LIST).unwrap_or(list));
    list_items(heap, list)
}

struct Extractor<'a, 'b> {
    semantics: &'a Semantics,
    heap: &'b mut Heap,
    types: &'a Types,
    strings: &'a Strings,
    mrs: Mrs<'a>,
    numbers: FxHashMap<Node, Value<'a>>,
}

impl<'a> Extractor<'a, '_> {
    fn meaning(&mut self, meaning: Node) {
        let semantics = self.semantics;
        let new_top = semantics.invented_top.as_ref().map(|relation| (self.new_handle(), relation));
        let hook = self.heap.path(meaning, &semantics.hook);
        let [own_top, index, _] = semantics.hook_features.map(|feature| self.value(hook?, feature));
        (self.mrs.top, self.mrs.index) = (new_top.map(|top| top.0).or(own_top), index);
        if let (Some((left, relation)), Some(right)) = (new_top.filter(|top| !top.1.is_empty()), own_top) {
            self.mrs.handle_constraints.push(Constraint { left, relation, right });
        }
        for relation in items(self.heap, meaning, &semantics.relations) {
            let predication = self.predication(relation);
            self.mrs.predications.push(predication);
        }
        let mut constraints = |path: &Option<Path>, [left, right]: [Option<Feature>; 2]| {
            let items = items(self.heap, meaning, path.as_ref()?).into_iter();
            let constraint = |item| {
                let relation = self.name(self.heap.sort(item)).text;
                Some(Constraint { left: self.value(item, left)?, relation, right: self.value(item, right)? })
            };
            Some(items.filter_map(constraint).collect::<Vec<_>>())
        };
        let on_handles = constraints(&semantics.handle_constraints, semantics.constraint_features[0]);
        let on_individuals = constraints(&semantics.individual_constraints, semantics.constraint_features[1]);
        self.mrs.handle_constraints.extend(on_handles.into_iter().flatten());
        self.mrs.individual_constraints = on_individuals;
    }

    fn name(&self, sort: Sort) -> Name<'a> {
        let string = self.strings.text(self.types, sort);
        Name {
            text: string
                .or_else(|| self.semantics.bound_names.name(sort))
                .unwrap_or_else(|| self.types.names.get(sort.number())),
            is_string: string.is_some(),
        }
    }

    fn predication(&mut self, relation: Node) -> Predication<'a> {
        let [predicate, label, from, to] = self.semantics.relation_features;
        let mut name = |feature: Option<Feature>| {
            let value = self.heap.field(relation, feature?)?;
            Some(self.name(self.heap.sort(value)))
        };
        let [predicate, from, to] = [predicate, from, to].map(&mut name);
        let mut predicate = predicate.unwrap_or_else(|| self.name(self.heap.sort(relation)));
        if self.semantics.has_plain_predicates {
            let text = match predicate.text {
                // What other tools call a predicate of which nothing is known.
                "predsort" => "semi-predicate",
                text => text.strip_suffix("_rel").unwrap_or(text),
            };
            predicate = Name {
                text,
                is_string: text.contains(|c: char| c.is_whitespace() || "\"'<>[]:".contains(c)),
            };
        }
        let [from, to] = [from, to].map(|place| place.filter(|place| place.is_string)?.text.parse().ok());
        let label = self.value(relation, label).unwrap_or_else(|| self.new_handle());
        let features = self.types.features(self.types.layout(self.heap.sort(relation)));
        let first = self.semantics.first_role.filter(|role| features.contains(role));
        let roles = first.iter().chain(features.iter().filter(|&&role| Some(role) != first));
        let roles = roles.filter(|role| !self.semantics.hidden.contains(role));
        let argument = |&role| Some((self.types.features.get(role), self.value(relation, Some(role))?));
        let arguments = roles.filter_map(argument).collect();
        Predication { predicate, characters: from.zip(to).map(|(from, to)| from..to), label, arguments }
    }

    fn new_handle(&mut self) -> Value<'a> {
        self.mrs.variables.push(Variable { kind: &self.semantics.handle_kind, properties: Vec::new() });
        Value::Variable(self.mrs.variables.len() - 1)
    }

    fn value(&mut self, holder: Node, feature: Option<Feature>) -> Option<Value<'a>> {
        let node = self.heap.field(holder, feature?)?;
        if let Some(&known) = self.numbers.get(&node) {
            return Some(known);
        }
        let (node_at, name) = (self.heap.cursor(node), self.name(self.heap.sort(node)));
        let is_variable =
            self.types.is_below(node_at.sort(), Sort::from_number(self.semantics.variable_type));
        // A constant takes a number too, so that variables have the names that other tools give them.
        let (variable, value) = match &self.semantics.vpm {
            _ if name.is_string || !is_variable => {
                (Variable { kind: "c", properties: vec![] }, Value::Constant(name))
            }
            Some(vpm) => (
                vpm.apply(node_at, self.types, |sort| self.name(sort)),
                Value::Variable(self.mrs.variables.len()),
            ),
            None => (self.unmapped(node_at), Value::Variable(self.mrs.variables.len())),
        };
        self.mrs.variables.push(variable);
        self.numbers.insert(node, value);
        Some(value)
    }

    /// Without a VPM, a variable's properties are all the paths to values without features.
    fn unmapped(&self, variable: Cursor) -> Variable<'a> {
        /// Sharing can give a small structure very many paths.
        const MOST_PATHS: usize = 1000;
        let (mut properties, mut pending) = (Vec::new(), vec![(variable, Path::new())]);
        for _ in 0..MOST_PATHS {
            let Some((node, path)) = pending.pop() else { break };
            if self.types.layout(node.sort()) == 0 && !path.is_empty() {
                properties.push((Cow::Owned(self.types.path_text(&path)), self.name(node.sort())));
            }
            let fields: Vec<_> =
                node.fields(self.types).filter(|field| !self.semantics.hidden.contains(&field.0)).collect();
            pending.extend(
                fields.into_iter().rev().map(|(feature, value)| (value, [&path[..], &[feature]].concat())),
            );
        }
        Variable { kind: usual_kind(variable.sort(), self.types), properties }
    }
}

/// The letter of a variable in a grammar without a VPM.
pub(super) fn usual_kind(variable: Sort, types: &Types) -> &str {
    let is_a = |name| types.sort_named(name).is_some_and(|sort| types.is_below(variable, sort));
    let own = types.names.get(variable.number());
    USUAL_KINDS.iter().find(|kind| is_a(kind.0)).map_or(if own.len() == 1 { own } else { "u" }, |kind| kind.1)
}
