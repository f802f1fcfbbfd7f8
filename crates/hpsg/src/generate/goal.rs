//! The meaning to be realised, as structures on the heap.
//!
//! Each variable gets a string of its own at INSTLOC (a Skolem constant), so that no two of them unify. The chart then
//! joins only phrases that talk about the same things. In a grammar without that feature the chart joins any, and the
//! wrong sentences are found out at the end.

use cil_syntax::{Diagnostic, Span};
use cil_terms::Sort;
use cil_terms::typed::{Feature, Node};

use crate::mrs::{Argument, Given, GivenPredication, GivenVariable, Semantics, USUAL_KINDS, Vocabulary};
use crate::parse::Workspace;
use crate::tdl::uppercase;
use crate::types::{Claim, Description, Heap, Path, describe};

/// A set of the goal's predications, or of the variables that they share.
pub type Set = u128;

/// The members of a set, in rising order.
pub fn members(set: Set) -> impl Iterator<Item = usize> {
    let sets = std::iter::successors(Some(set), |set| Some(set & set.wrapping_sub(1)));
    sets.take_while(|&set| set != 0).map(|set| set.trailing_zeros() as usize)
}

#[derive(Default)]
pub struct Goal {
    /// The structure of each predication, with nothing at PRED.
    pub relations: Vec<Node>,
    /// The paths of a sign's LTOP and INDEX, each with the variable that a whole sentence has there.
    pub hook: Vec<(Path, Node)>,
    /// The number of the first Skolem constant, and the set that holds just each one. It is empty if the constant links
    /// nothing.
    first_constant: u32,
    links: Vec<Set>,
    /// The links of each predication, and those of the hook.
    links_of: Vec<Set>,
    hook_links: Set,
}

/// The node at a path, whose features give the nodes on the way their types.
pub fn reach(heap: &mut Heap, root: Node, path: &[Feature]) -> Option<Node> {
    if heap.cursor(root).path(path, &**heap.types()).is_none() {
        let claims = path.iter().map(|&feature| (Claim::Enter(feature), Default::default())).collect();
        describe(heap, root, &Description { claims, ..Description::default() }).ok().filter(Vec::is_empty)?;
    }
    heap.path(root, path)
}

/// Unifies a type or a string into the node at a path.
pub fn constrain(heap: &mut Heap, root: Node, path: &[Feature], sort: Sort) -> bool {
    let leaf = heap.leaf(sort);
    reach(heap, root, path).is_some_and(|node| heap.unify(node, leaf))
}

struct Builder<'a> {
    given: &'a Given,
    semantics: &'a Semantics,
    names: Vocabulary<'a>,
    workspace: &'a mut Workspace,
}

impl Goal {
    /// Builds the structures, or tells what the grammar can have no structure for.
    pub fn new(
        given: &Given,
        keeps_properties: bool,
        names: Vocabulary,
        workspace: &mut Workspace,
    ) -> Result<Goal, Diagnostic> {
        let mut builder = Builder { given, semantics: names.semantics, names, workspace };
        let classes = builder.classes();
        let constants: Vec<Sort> = (0..classes.len())
            .map(|class| builder.string(&format!("\0{class}")))
            .collect::<Result<_, _>>()?;
        let variable =
            |(variable, &class): (_, &usize)| builder.variable(variable, constants[class], keeps_properties);
        let variables: Vec<Node> =
            given.variables.iter().zip(&classes).map(variable).collect::<Result<_, _>>()?;
        let relations =
            given.predications.iter().map(|predication| builder.relation(predication, &variables));
        let mut goal = Goal { relations: relations.collect::<Result<_, _>>()?, ..Goal::default() };

        let Semantics { path, hook, hook_features, .. } = names.semantics;
        let ends = hook_features.iter().zip([given.main_handle(), given.index]);
        let ends: Vec<_> = ends.filter_map(|(feature, variable)| feature.zip(variable)).collect();
        goal.hook =
            ends.iter().map(|&(end, id)| ([&path[..], hook, &[end]].concat(), variables[id])).collect();

        // The hook counts as one more predication.
        let mut users: Vec<Vec<usize>> =
            given.predications.iter().map(|predication| predication.variables().collect()).collect();
        users.push(ends.iter().map(|end| end.1).collect());
        goal.first_constant = constants.first().map_or(0, |first| first.number());
        goal.links = vec![0; classes.len()];
        let (mut first_users, mut free) = (vec![None; classes.len()], (0..Set::BITS).map(|bit| 1 << bit));
        for (user, own) in users.iter().enumerate().filter(|_| names.semantics.skolem_feature.is_some()) {
            for class in own.iter().map(|&variable| classes[variable]) {
                if *first_users[class].get_or_insert(user) != user && goal.links[class] == 0 {
                    goal.links[class] = free.next().unwrap_or(0);
                }
            }
        }
        let links =
            |own: &Vec<usize>| own.iter().fold(0, |set, &variable| set | goal.links[classes[variable]]);
        goal.links_of = users.iter().map(links).collect();
        goal.hook_links = goal.links_of.pop().unwrap_or(0);
        Ok(goal)
    }

    pub fn all(&self) -> Set {
        Set::MAX.unbounded_shr(Set::BITS - self.relations.len() as u32)
    }

    /// The variables that some predications share with the others. A phrase with those must keep them in view.
    pub fn open_links(&self, covers: Set) -> Set {
        let links = |set| members(set).fold(0, |links, at| links | self.links_of[at]);
        links(covers) & (links(self.all() & !covers) | self.hook_links)
    }

    /// The set with the variable that a sort is the constant of. For any other sort it is empty.
    #[inline]
    pub fn link(&self, sort: Sort) -> Set {
        self.links.get(sort.number().wrapping_sub(self.first_constant) as usize).copied().unwrap_or(0)
    }
}

impl Builder<'_> {
    fn error(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::error(message).at(&self.given.source, span)
    }

    fn string(&mut self, text: &str) -> Result<Sort, Diagnostic> {
        let sort = self.workspace.strings.sort(self.names.types, text);
        sort.ok_or_else(|| Diagnostic::error("the meaning has too many variables"))
    }

    /// For each variable, the one whose constant it has. Most grammars' `qeq` gives its two handles one constant.
    fn classes(&self) -> Vec<usize> {
        let (types, semantics) = (self.names.types, self.semantics);
        let shares = |relation: &str| {
            let constraint =
                cil_terms::typed::TypeSystem::constraint(types, types.sort_named(relation)?)?.root();
            let [high, low] = semantics.constraint_features[0].map(|side| {
                let handle = constraint.field(side?, types).filter(|handle| !handle.is_leaf())?;
                Some(handle.field(semantics.skolem_feature?, types)?.index())
            });
            Some(high? == low?)
        };
        let mut classes = Vec::from_iter(0..self.given.variables.len());
        let head = |classes: &mut [usize], mut id: usize| {
            while classes[id] != id {
                classes[id] = classes[classes[id]];
                id = classes[id];
            }
            id
        };
        for constraint in self.given.handle_constraints.iter().filter(|it| shares(&it.relation) == Some(true))
        {
            let (high, low) = (head(&mut classes, constraint.left), head(&mut classes, constraint.right));
            classes[high] = low;
        }
        (0..classes.len()).map(|id| head(&mut classes, id)).collect()
    }

    fn variable(
        &mut self,
        given: &GivenVariable,
        constant: Sort,
        keeps_properties: bool,
    ) -> Result<Node, Diagnostic> {
        let (types, name) = (self.names.types, &given.name);
        let claims = match &self.semantics.vpm {
            Some(vpm) => vpm.reverse(given, self.names),
            None => {
                given.properties.iter().filter_map(|it| Some((types.path_named(&it.0)?, &*it.1))).collect()
            }
        };
        let any = Sort::from_number(self.semantics.variable_type);
        let mapped = claims.iter().filter(|claim| claim.0.is_empty()).map(|claim| claim.1);
        let usual = USUAL_KINDS.iter().filter(|usual| usual.1 == given.kind).map(|usual| usual.0);
        let mut kinds = mapped.chain(usual).chain([&*given.kind]).filter_map(|kind| types.sort_named(kind));
        let node = self.workspace.heap.leaf(kinds.find(|&kind| types.is_below(kind, any)).unwrap_or(any));
        for (path, value) in claims.iter().filter(|claim| keeps_properties && !claim.0.is_empty()) {
            let at = types.path_text(path);
            let Some(sort) = self.names.value_sort(value) else {
                let error = self.error(given.span, format!("there is no type `{value}`, for {at} of {name}"));
                return Err(error.with_suggestions(&cil_syntax::nearest(value, types.names.iter())));
            };
            if !constrain(&mut self.workspace.heap, node, path, sort) {
                return Err(self.error(given.span, format!("{name} cannot have `{value}` at {at}")));
            }
        }
        if let Some(feature) = self.semantics.skolem_feature
            && !constrain(&mut self.workspace.heap, node, &[feature], constant)
        {
            return Err(self.error(given.span, format!("{name} cannot have a string at INSTLOC")));
        }
        Ok(node)
    }

    fn relation(&mut self, given: &GivenPredication, variables: &[Node]) -> Result<Node, Diagnostic> {
        let (types, relation) = (self.names.types, self.workspace.heap.leaf(Sort::TOP));
        for (role, argument) in &given.arguments {
            let feature = types
                .feature_named(&uppercase(role))
                .map_err(|error| error.at(&self.given.source, given.span))?;
            let (value, name) = match argument {
                &Argument::Variable(id) => (variables[id], &self.given.variables[id].name),
                Argument::Constant(text) => {
                    let sort = self.constant(text, feature)?;
                    (self.workspace.heap.leaf(sort), text)
                }
            };
            let heap = &mut self.workspace.heap;
            if !reach(heap, relation, &[feature]).is_some_and(|slot| heap.unify(slot, value)) {
                let message = format!(
                    "no predication of the grammar can have {name} as its {role}, with these other roles"
                );
                return Err(self.error(given.span, message));
            }
        }
        Ok(relation)
    }

    /// A constant is a string, unless a type of that name is the very value that the role is declared with, or the role
    /// takes no strings.
    fn constant(&mut self, text: &str, role: Feature) -> Result<Sort, Diagnostic> {
        let types = self.names.types;
        let declared = types.declared_value(role).unwrap_or(Sort::TOP);
        let takes_strings = types.is_below(Sort::from_number(types.string_type), declared);
        let is_meant =
            |&sort: &Sort| !takes_strings || sort == declared && types.strings.find(text).is_none();
        types.sort_named(text).filter(is_meant).map_or_else(|| self.string(text), Ok)
    }
}
