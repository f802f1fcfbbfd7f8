//! From definitions to the signature: the types, their order, and the features that each has.

use cil_parsing::{Budget, Exceeded};
use cil_syntax::{Diagnostic, Source};
use cil_terms::Sort;
use cil_terms::typed::{Feature, MOST_TYPES};
use rustc_hash::FxHashMap;

use super::settings::Settings;
use crate::files::FileId;
use crate::tables::Lists;
use crate::tdl::{
    Action, Affixes, Definition, Definitions, ListType, Position, Status, Step, Symbol, read_term,
};
use crate::types::{Claim, Description, DescriptionId, Hierarchy, Strings, Types};

pub struct Signature {
    /// All but their constraints.
    pub types: Types,
    /// The parents of each type as they are written. Those of an added type are the nearest above it.
    pub parents: Vec<Vec<Sort>>,
    pub instances: Vec<Instance>,
}

pub struct Instance {
    pub name: String,
    pub status: Status,
    pub description: DescriptionId,
    pub affixes: Option<Affixes>,
}

const LIST_TYPES: [ListType; 4] = [ListType::List, ListType::Cons, ListType::Null, ListType::DiffList];

struct Context<'a> {
    sources: &'a [Source],
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Context<'_> {
    fn report(&mut self, diagnostic: Diagnostic, position: Position) {
        self.diagnostics.push(position.label(diagnostic, self.sources, ""));
    }
}

/// The signature, unless the hierarchy has a cycle.
pub fn build(
    read: &mut Definitions,
    settings: &Settings,
    sources: &[Source],
    diagnostics: &mut Vec<Diagnostic>,
    budget: &mut Budget,
) -> Result<Option<Signature>, Exceeded> {
    let context = &mut Context { sources, diagnostics };
    let (mut defined, instances): (Vec<_>, Vec<_>) =
        with_addenda(read, context).into_iter().partition(|definition| definition.status == Status::Type);
    let built_in = BuiltIn::supply(read, settings, &mut defined, &instances, context);
    // Type 0 is the top, which has no definition.
    let mut numbers = vec![None; read.vocabulary.names.len()];
    numbers[built_in.top as usize] = Some(0);
    defined.iter().zip(1..).for_each(|(definition, number)| numbers[definition.name as usize] = Some(number));
    let number_of = |action| match action {
        Action::Type(name) => numbers[name as usize],
        Action::List(kind) => numbers[built_in.lists[kind as usize] as usize],
        _ => None,
    };
    let mut stated = vec![Vec::new()];
    for definition in &defined {
        let mut parents: Vec<u32> =
            top_level(&definition.steps).filter_map(|step| number_of(step.action)).collect();
        parents.sort_unstable();
        parents.dedup();
        stated.push(if parents.is_empty() { vec![0] } else { parents });
    }
    if report_cycles(&stated, &defined, read, context) {
        return Ok(None);
    }

    let (hierarchy, renumbered) = Hierarchy::complete(&stated, budget)?;
    let (count, vocabulary) = (renumbered.len(), &read.vocabulary);
    if count > MOST_TYPES as usize || count + vocabulary.strings.len() > Strings::MOST_SORTS / 2 {
        context.diagnostics.push(Diagnostic::error("the grammar has too many types or strings"));
        return Ok(None);
    }
    let mut names = vec![String::new(); count];
    let given = std::iter::once(built_in.top).chain(defined.iter().map(|definition| definition.name));
    let added = (1..).map(|n| format!("glbtype{n}")).filter(|name| vocabulary.names.find(name).is_none());
    let all_names = given.map(|name| vocabulary.names.get(name).to_owned()).chain(added);
    renumbered.iter().zip(all_names).for_each(|(&number, name)| names[number as usize] = name);
    let sort_of = |action| number_of(action).map(|number| renumbered[number as usize]);

    let mut types = Types::default();
    types.names = names.iter().collect();
    types.strings = vocabulary.strings.iter().collect();
    types.features = vocabulary.features.iter().collect();
    types.string_type = sort_of(Action::Type(built_in.string)).unwrap_or_default();
    types.list_types = LIST_TYPES.map(|kind| sort_of(Action::List(kind)));
    types.descriptions = vec![None; count];
    let mut parents: Vec<Vec<Sort>> = (0..count as u32)
        .map(|n| hierarchy.parents.get(n).iter().map(|&p| Sort::from_number(p)).collect())
        .collect();
    types.hierarchy = hierarchy;

    let mut describe = |definition: &Definition| {
        let look_up = |step: Step| match step.action {
            Action::String(string) => Some(Claim::Sort(Sort::from_number(count as u32 + string))),
            Action::Enter(feature) => Some(Claim::Enter(feature)),
            action => sort_of(action).map(|number| Claim::Sort(Sort::from_number(number))).or_else(|| {
                let name = if let Action::Type(name) = action { vocabulary.names.get(name) } else { "list" };
                let error = Diagnostic::error(format!("there is no type `{name}`"));
                let is_worth_a_search = context.diagnostics.len() < 100;
                let near =
                    cil_syntax::nearest(name, names.iter().map(String::as_str).filter(|_| is_worth_a_search));
                context.report(error.with_suggestions(&near), step.position);
                None
            }),
        };
        Description { position: definition.position, claims: resolve(&definition.steps, look_up) }
    };
    let mut own_features = vec![Vec::new(); count];
    for ((definition, stated), &number) in defined.iter().zip(&stated[1..]).zip(&renumbered[1..]) {
        budget.work(definition.steps.len())?;
        let (description, number) = (describe(definition), number as usize);
        types.descriptions[number] = Some(description.pack(&mut types.packed.built));
        parents[number] =
            stated.iter().map(|&parent| Sort::from_number(renumbered[parent as usize])).collect();
        let feature = |(claim, position)| {
            if let Claim::Enter(feature) = claim { Some((feature, position)) } else { None }
        };
        own_features[number] = description.top_level().filter_map(feature).collect();
    }
    let instance = |definition: Definition| Instance {
        name: vocabulary.names.get(definition.name).to_owned(),
        status: definition.status,
        description: describe(&definition).pack(&mut types.packed.built),
        affixes: definition.affixes,
    };
    let instances = instances.into_iter().map(instance).collect();
    lay_out(&mut types, &own_features, context, budget)?;
    types.begin_constraints();
    Ok(Some(Signature { types, parents, instances }))
}

/// The claims of some steps. `look_up` is asked about types, strings and features, and a step that it has nothing for
/// is left out.
pub fn resolve(steps: &[Step], mut look_up: impl FnMut(Step) -> Option<Claim>) -> Vec<(Claim, Position)> {
    let claim = |&step: &Step| match step.action {
        Action::Tag(tag) => Some((Claim::Tag(tag), step.position)),
        Action::Leave => Some((Claim::Leave, step.position)),
        _ => Some((look_up(step)?, step.position)),
    };
    steps.iter().filter_map(claim).collect()
}

fn top_level(steps: &[Step]) -> impl Iterator<Item = &Step> {
    let mut depth = 0;
    steps.iter().filter(move |step| {
        depth += i32::from(matches!(step.action, Action::Enter(_))) - i32::from(step.action == Action::Leave);
        depth == 0
    })
}

/// One definition for each name: the last `:=`, with the addenda.
fn with_addenda(read: &mut Definitions, context: &mut Context) -> Vec<Definition> {
    let (mut merged, mut places) = (Vec::<Definition>::new(), FxHashMap::default());
    for mut next in std::mem::take(&mut read.definitions) {
        let place = *places.entry((next.status, next.name)).or_insert(merged.len());
        let Some(known) = merged.get_mut(place) else {
            merged.push(next);
            continue;
        };
        if !known.is_addendum && !next.is_addendum {
            let name = read.vocabulary.names.get(next.name);
            let warning = Diagnostic::warning(format!(
                "`{name}` is defined again, which replaces its first definition"
            ));
            let warning =
                next.position.label(warning.with_help("`:+` adds to a definition"), context.sources, "");
            context.diagnostics.push(known.position.label(warning, context.sources, "the first definition"));
            *known = next;
            continue;
        }
        if !next.is_addendum {
            std::mem::swap(known, &mut next);
        }
        let renumbered = |step: Step| match step.action {
            Action::Tag(tag) => Step { action: Action::Tag(known.tags + tag), ..step },
            _ => step,
        };
        known.steps.extend(next.steps.into_iter().map(renumbered));
        known.tags += next.tags;
    }
    for lone in merged.iter().filter(|definition| definition.is_addendum) {
        let name = read.vocabulary.names.get(lone.name);
        context
            .report(Diagnostic::error(format!("`:+` adds to `{name}`, which is not defined")), lone.position);
    }
    merged
}

/// The names of the types that TDL's own notation needs.
struct BuiltIn {
    top: Symbol,
    string: Symbol,
    lists: [Symbol; 4],
}

impl BuiltIn {
    /// Finds them, and defines those that the grammar uses and does not define.
    fn supply(
        read: &mut Definitions,
        settings: &Settings,
        defined: &mut Vec<Definition>,
        instances: &[Definition],
        context: &mut Context,
    ) -> BuiltIn {
        let vocabulary = &mut read.vocabulary;
        let is_defined = |name| defined.iter().any(|definition| definition.name == name);
        let top = settings.type_name("top-type", &["*top*"], vocabulary, is_defined);
        let string = settings.type_name("string-type", &["string", "*string*"], vocabulary, is_defined);
        let lists = LIST_TYPES.map(|kind| settings.list_type(kind, vocabulary, is_defined));
        if let Some(at) = defined.iter().position(|definition| definition.name == top) {
            context.report(
                Diagnostic::error("the top type is built in, and cannot be defined"),
                defined[at].position,
            );
            defined.remove(at);
        }
        let [top_name, list] = [top, lists[0]].map(|name| vocabulary.names.get(name).to_owned());
        let bodies = [
            (lists[3], Some(ListType::DiffList), format!("{top_name} & [ LIST {list}, LAST {list} ]")),
            (lists[2], Some(ListType::Null), list.clone()),
            (lists[1], Some(ListType::Cons), format!("{list} & [ FIRST {top_name}, REST {list} ]")),
            (lists[0], Some(ListType::List), top_name.clone()),
            (string, None, top_name),
        ];
        for (name, kind, body) in bodies {
            let mut steps = defined.iter().chain(instances).flat_map(|definition| &definition.steps);
            let uses = |step: &Step| {
                step.action == Action::Type(name) || Some(step.action) == kind.map(Action::List)
            };
            if name != top
                && !defined.iter().any(|other| other.name == name)
                && (kind.is_none() || steps.any(uses))
            {
                let position = Position { file: FileId::MAX, ..Position::default() };
                let steps = read_term(&Source::new("", body), position.file, vocabulary).unwrap_or_default();
                let (status, is_addendum) = (Status::Type, false);
                defined.push(Definition {
                    name,
                    position,
                    status,
                    is_addendum,
                    affixes: None,
                    steps,
                    tags: 0,
                });
            }
        }
        BuiltIn { top, string, lists }
    }
}

/// Reports each type that is above itself, and tells whether there is one.
fn report_cycles(
    parents: &[Vec<u32>],
    defined: &[Definition],
    read: &Definitions,
    context: &mut Context,
) -> bool {
    let (mut is_done, mut is_open) = (vec![false; parents.len()], vec![false; parents.len()]);
    let mut found = 0;
    for start in 1..parents.len() {
        let mut chain = vec![(start, parents[start].iter())];
        while let Some((current, rest)) = chain.last_mut() {
            is_open[*current] = true;
            let Some(parent) = rest.map(|&parent| parent as usize).find(|&parent| !is_done[parent]) else {
                (is_done[*current], is_open[*current]) = (true, false);
                chain.pop();
                continue;
            };
            if !is_open[parent] {
                chain.push((parent, parents[parent].iter()));
            } else if found < 20 {
                let cycle =
                    chain.iter().map(|link| link.0).skip_while(|&member| member != parent).chain([parent]);
                let names: Vec<&str> =
                    cycle.map(|member| read.vocabulary.names.get(defined[member - 1].name)).collect();
                let error = Diagnostic::error(format!("a type is its own supertype: {}", names.join(" := ")));
                context.report(error, defined[parent - 1].position);
                found += 1;
            }
        }
    }
    found > 0
}

/// Gives each type its own features and those of its parents. The most general type with a feature introduces it.
fn lay_out(
    types: &mut Types,
    own_features: &[Vec<(Feature, Position)>],
    context: &mut Context,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let mut introducers: Vec<Vec<(u32, Position)>> = vec![Vec::new(); types.features.len()];
    let mut known: FxHashMap<Vec<Feature>, u32> =
        [(Vec::new(), types.layouts.push([]))].into_iter().collect();
    for (own, number) in own_features.iter().zip(0..) {
        let inherited = |&parent: &u32| types.layouts.get(types.layout_of[parent as usize]);
        let mut features: Vec<Feature> =
            types.hierarchy.parents.get(number).iter().flat_map(inherited).copied().collect();
        for &(feature, position) in own {
            budget.work(features.len() / 16)?;
            if !features.contains(&feature) {
                introducers[feature as usize].push((number, position));
                features.push(feature);
            }
        }
        features.sort_unstable();
        features.dedup();
        budget.allocate(8 * features.len())?;
        types
            .layout_of
            .push(*known.entry(features).or_insert_with_key(|features| types.layouts.push(features.clone())));
    }
    for (several, feature) in introducers.iter().zip(0..).filter(|(all, _)| all.len() > 1) {
        let names: Vec<String> =
            several.iter().take(4).map(|one| format!("`{}`", types.names.get(one.0))).collect();
        let message =
            format!("{} is introduced by {}", types.features.get(feature), names.join(" and also by "));
        let warning =
            Diagnostic::warning(message).with_help("give these types a common supertype with the feature");
        let label = |warning, one: &(u32, Position)| one.1.label(warning, context.sources, "");
        context.diagnostics.push(several.iter().take(4).fold(warning, label));
    }
    types.introducers = introducers.iter().map(|all| all.iter().map(|one| one.0)).collect::<Lists<u32>>();
    Ok(())
}
