//! Rules that no parse can use, and rules that can apply to their own results.
//!
//! Each mother is held against each daughter on its own. So a rule that is reported is truly unusable,
//! while a cycle that is reported may be ruled out by features further away.

use cil_parsing::components::components;
use cil_syntax::Diagnostic;
use cil_terms::Cell;
use rustc_hash::FxHashSet;

use super::categories::Categories;
use crate::compile::{Compiled, Symbol};
use crate::features::Builder;
use crate::form::{Rule, RuleId};

/// The most rules of one cycle that are shown.
const MOST_SHOWN: usize = 6;

/// A daughter that is not a word.
struct Place {
    rule: RuleId,
    symbol: Symbol,
    features: Cell,
}

struct Analysis<'a> {
    grammar: &'a Compiled,
    builder: &'a mut Builder,
    /// In the order of their rules.
    places: Vec<Place>,
}

pub fn warnings(grammar: &Compiled, categories: &Categories, builder: &mut Builder) -> Vec<Diagnostic> {
    let mut analysis = Analysis::new(grammar, builder);
    let (rules, filled) =
        (&grammar.rules, analysis.fillable(|_| true, |symbol| !categories.is_defined(symbol)));
    let mut everywhere = analysis.by_symbol(0..analysis.places.len());
    let faults: Vec<Option<String>> = rules
        .iter()
        .map(|(id, rule)| {
            let empty = analysis
                .places_of(id)
                .find(|&place| !filled[place])
                .map(|place| analysis.places[place].symbol);
            match (analysis.is_wanted(id, &mut everywhere), empty) {
                (None, _) => Some("its own features clash".to_owned()),
                _ if !categories.is_reachable(rule) => None,
                (_, Some(symbol)) => {
                    Some(format!("no `{}` that it would take can be built", grammar.symbol_text(symbol)))
                }
                (Some(false), _) => Some(format!(
                    "no rule takes a `{}` with these features",
                    rules.category_text(rule.mother)
                )),
                (Some(true), None) => None,
            }
        })
        .collect();
    let sound = rules.rules.iter().zip(&faults).filter(|(_, fault)| fault.is_none());
    let mut settled: FxHashSet<_> = sound.map(|(rule, _)| rule.origin).collect();
    let warning = |(rule, fault): (&Rule, Option<String>)| {
        let (fault, what) = (fault.filter(|_| settled.insert(rule.origin))?, rules.title(rule));
        Some(rules.point_at(Diagnostic::warning(format!("{what} can never be used: {fault}")), rule.origin))
    };
    let mut warnings: Vec<Diagnostic> = rules.rules.iter().zip(faults).filter_map(warning).collect();
    warnings.extend(analysis.cycles(&filled).iter().map(|cycle| cycle_warning(grammar, cycle)));
    warnings
}

fn cycle_warning(grammar: &Compiled, cycle: &[RuleId]) -> Diagnostic {
    let rules = &grammar.rules;
    let shown = || cycle.iter().take(MOST_SHOWN).map(|&id| &rules[id]);
    let mut outlines: Vec<String> = shown().map(|rule| rules.outline(rule)).collect();
    outlines.extend((cycle.len() > MOST_SHOWN).then(|| format!("and {} more", cycle.len() - MOST_SHOWN)));
    let warning =
        Diagnostic::warning(format!("rules form a cycle that takes no words: {}", outlines.join(", ")));
    let help = "trees in which a constituent contains itself are left out";
    shown().fold(warning, |warning, rule| rules.point_at(warning, rule.origin)).with_help(help)
}

impl<'a> Analysis<'a> {
    fn new(grammar: &'a Compiled, builder: &'a mut Builder) -> Self {
        let mut places = Vec::new();
        for (id, rule) in grammar.rules.iter().filter(|(_, rule)| !rule.is_entry()) {
            let Some(instance) = builder.instance(&grammar.rules, rule) else { continue };
            for (phrase, &term) in rule.phrases().zip(&instance.constituents[1..]) {
                places.push(Place {
                    rule: id,
                    symbol: grammar.symbol(phrase),
                    features: builder.features(&grammar.rules, term),
                });
            }
        }
        Self { grammar, builder, places }
    }

    fn places_of(&self, rule: RuleId) -> std::ops::Range<usize> {
        self.places.partition_point(|place| place.rule < rule)
            ..self.places.partition_point(|place| place.rule <= rule)
    }

    fn by_symbol(&self, places: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut lists = vec![Vec::new(); self.grammar.symbols.len()];
        places.for_each(|place| lists[self.places[place].symbol.index()].push(place));
        lists
    }

    /// Builds a rule's mother, and shows `visit` each list of places that its category may fill,
    /// with a test of whether it unifies with a term. Gives nothing if the rule's own features clash.
    fn offer(
        &mut self,
        rule: RuleId,
        lists: &mut [Vec<usize>],
        mut visit: impl FnMut(&mut Vec<usize>, &mut dyn FnMut(usize) -> bool),
    ) -> Option<()> {
        let (rules, mark) = (&self.grammar.rules, self.builder.store.mark());
        let offered = self.builder.instance(rules, &rules[rule]).map(|instance| {
            let mother = self.builder.features(rules, instance.constituents[0]);
            let category = self.builder.category(rules, instance.constituents[0]);
            let category =
                category.and_then(|atom| self.grammar.find_category(self.builder.store.name(atom)));
            let mut fits = |place: usize| self.builder.store.unifiable(self.places[place].features, mother);
            match category.unwrap_or(self.grammar.symbol(rules[rule].mother)) {
                Symbol::ANY if instance.constituents.len() == 1 => {
                    visit(&mut lists[Symbol::ANY.index()], &mut fits)
                }
                Symbol::ANY => lists.iter_mut().for_each(|list| visit(list, &mut fits)),
                symbol => [symbol, Symbol::ANY]
                    .iter()
                    .for_each(|symbol| visit(&mut lists[symbol.index()], &mut fits)),
            }
        });
        self.builder.store.undo(mark);
        offered
    }

    /// Whether a rule builds the start, or something that a daughter takes.
    fn is_wanted(&mut self, rule: RuleId, lists: &mut [Vec<usize>]) -> Option<bool> {
        let symbol = self.grammar.symbol(self.grammar.rules[rule].mother);
        let mut is_wanted =
            [Symbol::ANY, symbol].contains(&self.grammar.start.symbol) || symbol == Symbol::ANY;
        self.offer(rule, lists, |list, fits| is_wanted = is_wanted || list.iter().copied().any(fits))?;
        Some(is_wanted)
    }

    /// For each place, whether the allowed rules can build something that fits it.
    /// A category that is granted fits anywhere, so that one fault does not condemn every rule above it.
    fn fillable(
        &mut self,
        is_allowed: impl Fn(&Rule) -> bool,
        is_granted: impl Fn(Symbol) -> bool,
    ) -> Vec<bool> {
        let rules = &self.grammar.rules;
        let mut filled: Vec<bool> = self.places.iter().map(|place| is_granted(place.symbol)).collect();
        let mut waiting = self.by_symbol((0..filled.len()).filter(|&place| !filled[place]));
        let mut missing: Vec<usize> = rules.rules.iter().map(|rule| rule.phrases().count()).collect();
        for (place, _) in self.places.iter().zip(&filled).filter(|(_, filled)| **filled) {
            missing[place.rule.0 as usize] -= 1;
        }
        let mut ready: Vec<RuleId> =
            rules.iter().map(|(id, _)| id).filter(|id| missing[id.0 as usize] == 0).collect();
        while let Some(rule) = ready.pop() {
            let mut newly = Vec::new();
            if is_allowed(&rules[rule]) {
                self.offer(rule, &mut waiting, |list, fits| {
                    newly.extend(list.extract_if(.., |place| fits(*place)))
                });
            }
            for place in newly {
                let owner = self.places[place].rule;
                filled[place] = true;
                missing[owner.0 as usize] -= 1;
                ready.extend((missing[owner.0 as usize] == 0).then_some(owner));
            }
        }
        filled
    }

    /// The sets of usable rules that can each build a daughter of another over the same words.
    fn cycles(&mut self, filled: &[bool]) -> Vec<Vec<RuleId>> {
        let rules = &self.grammar.rules;
        let is_wordless = |rule: &Rule| rule.words().next().is_none();
        let may_be_empty = self.fillable(is_wordless, |_| false);
        let (mut sole, mut members) = (Vec::new(), Vec::new());
        for (id, _) in rules.iter().filter(|(_, rule)| is_wordless(rule)) {
            let solid: Vec<usize> = self.places_of(id).filter(|&place| !may_be_empty[place]).collect();
            if solid.len() <= 1 && self.places_of(id).all(|place| filled[place]) {
                sole.extend(self.places_of(id).filter(|place| solid.iter().all(|other| other == place)));
                members.push(id);
            }
        }
        let mut lists = self.by_symbol(sole.into_iter());
        let above = |&rule: &RuleId| {
            let mut places = Vec::new();
            self.offer(rule, &mut lists, |list, fits| {
                places.extend(list.iter().copied().filter(|&place| fits(place)))
            });
            places.iter().filter_map(|&place| members.binary_search(&self.places[place].rule).ok()).collect()
        };
        let above: Vec<Vec<usize>> = members.iter().map(above).collect();
        let component = components(members.len(), 0..members.len(), |member| above[member].iter().copied());

        let mut on_cycles: Vec<usize> =
            (0..members.len()).filter(|&member| component[member].is_cyclic).collect();
        on_cycles.sort_by_key(|&member| component[member]);
        let cycles = on_cycles.chunk_by(|&a, &b| component[a] == component[b]);
        cycles.map(|cycle| cycle.iter().map(|&member| members[member]).collect()).collect()
    }
}
