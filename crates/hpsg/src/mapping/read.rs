//! Makes a mapping rule of an instance: finds its items, its regular expressions and its positions.

use cil_terms::Sort;
use cil_terms::typed::{Cursor, Stored, Word};

use super::sieve::nodes_below;
use super::{Case, Constraint, Mapping, MappingRule, Member, Output, Piece, Relation, Sieve, Wanted};
use crate::tdl::{Config, lowercase};
use crate::types::{FIRST, Path, REST, StructureId, Types};
use crate::words::Pattern;

/// Where the rules of a grammar keep their parts.
pub struct RulePaths {
    /// The input, the context and the output.
    lists: [Option<Path>; 3],
    position: Option<Path>,
    jump: Option<Path>,
}

impl RulePaths {
    pub fn new(config: &Config, types: &Types) -> RulePaths {
        let path =
            |(part, usual)| types.configured_path(config, &format!("lattice-mapping-{part}-path"), &[usual]);
        RulePaths {
            lists: [("input", "+INPUT"), ("context", "+CONTEXT"), ("output", "+OUTPUT")].map(path),
            position: path(("position", "+POSITION")),
            jump: types.path_named("+JUMP"),
        }
    }
}

fn text(types: &Types, sort: Sort) -> Option<&str> {
    types.is_string(sort).then(|| types.strings.get(sort.number() - types.layout_of.len() as u32))
}

/// What stands between the `^` and the `$` of a regular expression.
fn expression(types: &Types, sort: Sort) -> Option<&str> {
    text(types, sort)?.strip_prefix('^')?.strip_suffix('$')
}

impl Mapping {
    /// Adds a rule, or says what is wrong with it. `names` are those of all the rules, in order. It returns the structure
    /// to keep under the number `id`, which has the type of strings in the place of each regular expression.
    pub fn add(
        &mut self,
        (name, place, id): (&str, String, StructureId),
        written: &Stored,
        names: &[String],
        paths: &RulePaths,
        types: &Types,
    ) -> Result<Stored, String> {
        let general = |word| match word {
            Word::Node(sort, 0) if expression(types, sort).is_some() => {
                Word::Node(Sort::from_number(types.string_type), 0)
            }
            _ => word,
        };
        let structure: Stored = written.words().map(general).collect();
        let at = |path: &Option<Path>| written.root().path(path.as_ref()?, types);
        let [inputs, context, outputs] = paths.lists.each_ref().map(|path| {
            let items = at(path).into_iter().flat_map(|list| types.items(list)).enumerate();
            let path = path.as_deref().unwrap_or_default();
            items.map(|(n, item)| ([path, &vec![REST; n], &[FIRST]].concat(), item)).collect::<Vec<_>>()
        });
        if inputs.is_empty() && context.is_empty() {
            return Err("it has neither an input nor a context".to_owned());
        }
        let mut reader =
            Reader { types, counts: [inputs.len(), context.len(), outputs.len()], found: vec![] };
        let mut wanted = Vec::new();
        for (path, item) in inputs.into_iter().chain(context) {
            let sieve = Sieve::new(structure.at(item.index()), types, &mut self.paths);
            wanted.push(Wanted { path, sieve, patterns: reader.patterns(item, self)? });
        }
        let outputs = outputs.into_iter().map(|(path, item)| reader.output(path, item));
        let outputs = outputs.collect::<Result<_, _>>()?;
        let string = |path| text(types, at(path)?.sort());
        let positions = reader.positions(string(&paths.position).unwrap_or(""))?;
        let target = |target| {
            let known = names.iter().position(|name| *name == lowercase(target));
            known.ok_or_else(|| format!("+JUMP names `{target}`, which is no rule of this kind"))
        };
        let jump = string(&paths.jump).map(target).transpose()?;
        let (name, inputs) = (name.to_owned(), reader.counts[0]);
        self.rules.push(MappingRule { name, place, structure: id, wanted, inputs, outputs, positions, jump });
        Ok(structure)
    }
}

struct Reader<'a> {
    types: &'a Types,
    /// How many items the input, the context and the output have.
    counts: [usize; 3],
    /// Each wanted item, with the node and the number of groups of each of its patterns.
    found: Vec<(Cursor<'a>, Vec<(usize, usize)>)>,
}

impl<'a> Reader<'a> {
    fn patterns(&mut self, item: Cursor<'a>, mapping: &mut Mapping) -> Result<Vec<(u32, usize)>, String> {
        let (mut patterns, mut nodes) = (Vec::new(), Vec::new());
        for (path, node) in nodes_below(item, self.types) {
            let Some(body) = expression(self.types, node.sort()) else { continue };
            let pattern = Pattern::whole(body)
                .map_err(|why| format!("`^{body}$` is not a regular expression: {why}"))?;
            nodes.push((node.index(), pattern.group_count()));
            let known = mapping.patterns.iter().position(|other| *other == pattern);
            patterns.push((mapping.paths.number(&path), known.unwrap_or(mapping.patterns.len())));
            mapping.patterns.extend(known.is_none().then_some(pattern));
        }
        self.found.push((item, nodes));
        Ok(patterns)
    }

    fn output(&self, path: Path, item: Cursor) -> Result<Output, String> {
        let mut templates = Vec::new();
        for (path, node) in nodes_below(item, self.types) {
            let Some(mut rest) = text(self.types, node.sort()).filter(|text| text.contains("${")) else {
                continue;
            };
            let mut pieces = Vec::new();
            while let Some((before, after)) = rest.split_once("${") {
                let (inside, after) = after.split_once('}').ok_or("a `${` has no closing `}`")?;
                let group = self.group(inside).map_err(|why| format!("in `${{{inside}}}`, {why}"))?;
                pieces.extend([Piece::Text(before.to_owned()), group]);
                rest = after;
            }
            pieces.push(Piece::Text(rest.to_owned()));
            templates.push((path, pieces));
        }
        Ok(Output { path, templates })
    }

    /// `I1:+FORM:2`, or the same inside `lc(…)` or `uc(…)`.
    fn group(&self, text: &str) -> Result<Piece, String> {
        let (case, text) = match text.split_once('(') {
            Some(("lc", inner)) => (Case::Lower, inner.trim_end_matches(')')),
            Some(("uc", inner)) => (Case::Upper, inner.trim_end_matches(')')),
            _ => (Case::Kept, text),
        };
        let [member, path, group] = text.split(':').collect::<Vec<_>>()[..] else {
            return Err("an item, a path and a group are expected, as in `${I1:+FORM:1}`".to_owned());
        };
        let Member::Wanted(wanted) = self.member(member)? else {
            return Err(format!("{member} is neither an input nor a context"));
        };
        let (item, patterns) = &self.found[wanted];
        let node = self.types.path_named(path).and_then(|path| item.path(&path, self.types));
        let pattern = patterns.iter().position(|pattern| Some(pattern.0) == node.map(Cursor::index));
        let pattern = pattern.ok_or_else(|| format!("{member} has no regular expression at {path}"))?;
        let number = group.trim().parse().ok().filter(|&number| number < patterns[pattern].1);
        let group = number.ok_or_else(|| format!("the regular expression has no group {group}"))?;
        Ok(Piece::Group { wanted, pattern, group, case })
    }

    fn member(&self, name: &str) -> Result<Member, String> {
        let [inputs, context, outputs] = self.counts;
        let number = |count| name.get(1..)?.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < count);
        let member = match name.chars().next() {
            Some('^') if name.len() == 1 => Some(Member::Start),
            Some('$') if name.len() == 1 => Some(Member::End),
            Some('I' | 'i') => number(inputs).map(Member::Wanted),
            Some('C' | 'c') => number(context).map(|at| Member::Wanted(inputs + at)),
            Some('O' | 'o') => number(outputs).map(Member::Output),
            _ => None,
        };
        member.ok_or_else(|| format!("the rule has no item `{name}`"))
    }

    /// `I1<I2<I3, O1@I1`
    fn positions(&self, text: &str) -> Result<Vec<Constraint>, String> {
        let (mut constraints, is_operator) = (Vec::new(), |c| "<>@".contains(c));
        for chain in text.split(',').map(str::trim).filter(|chain| !chain.is_empty()) {
            let wrong = |why: String| format!("in the position `{chain}`, {why}");
            let members = chain.split(is_operator).filter(|name| !name.is_empty());
            let members = members.map(|name| self.member(name.trim())).collect::<Result<Vec<_>, _>>();
            let members = members.map_err(wrong)?;
            let operators: Vec<&str> =
                chain.split(|c| !is_operator(c)).filter(|run| !run.is_empty()).collect();
            if operators.is_empty() || members.len() != operators.len() + 1 {
                return Err(wrong("`<`, `<<` or `@` must stand between two items".to_owned()));
            }
            for (pair, operator) in members.windows(2).zip(operators) {
                constraints.push(match operator {
                    "<" => Constraint(pair[0], Relation::Touches, pair[1]),
                    ">" => Constraint(pair[1], Relation::Touches, pair[0]),
                    "<<" => Constraint(pair[0], Relation::Precedes, pair[1]),
                    ">>" => Constraint(pair[1], Relation::Precedes, pair[0]),
                    "@" => Constraint(pair[0], Relation::Covers, pair[1]),
                    _ => return Err(wrong(format!("`{operator}` is no relation"))),
                });
            }
        }
        Ok(constraints)
    }
}
