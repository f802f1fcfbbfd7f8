//! Finds the rules that may become equal once their variables are filled in.
//!
//! `NP[NUM=?n] -> N[NUM=?n]` and `NP[NUM=pl] -> N[NUM=pl]` are such a *family*. NLTK gives one parse where both
//! apply, so the chart compares the uses of these rules, and of no others.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use crate::form::{Rule, RuleId, RuleSet, Value};

/// The rules that have the same categories and outermost labels as another, each with a hash of those.
pub fn families(rules: &RuleSet) -> FxHashMap<RuleId, u64> {
    let family = |rule: &Rule| {
        let mut hasher = FxHasher::default();
        for constituent in rule.constituents() {
            let fields = if let Some(Value::Record(id)) = constituent.features {
                rules.values.fields(id)
            } else {
                &[]
            };
            let labels =
                fields.iter().fold(0u64, |sum, field| sum.wrapping_add(FxBuildHasher.hash_one(field.0)));
            (constituent.category, labels).hash(&mut hasher);
        }
        rule.words().for_each(|word| word.hash(&mut hasher));
        hasher.finish()
    };
    let may_merge = |rule: &Rule| {
        rules.conventions.merge_equal_instances && rule.mother.features.is_some() && !rule.is_entry()
    };
    let mut members: Vec<_> =
        rules.iter().filter(|(_, rule)| may_merge(rule)).map(|(id, rule)| (id, family(rule))).collect();
    members.sort_unstable_by_key(|member| member.1);
    members.chunk_by(|a, b| a.1 == b.1).filter(|family| family.len() > 1).flatten().copied().collect()
}
