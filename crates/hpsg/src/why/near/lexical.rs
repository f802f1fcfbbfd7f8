//! Chooses which of the parser's words a near parse may be built of.

use cil_parsing::{Budget, Exceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::estimate::{Demands, Estimator, is_met};
use crate::parse::{AnalysisId, Dropped, Parser, Word};

/// A word is a mere lexeme if one that is made from it fits more than so many times as many slots.
const MORE_USEFUL: usize = 3;

/// Whether a word may be used. One whose chart dependency is not met may show what the sentence lacks.
pub fn is_admitted(word: &Word) -> bool {
    !matches!(word.dropped, Some(Dropped::Filter(_)))
}

/// The words that the syntax has little use for until a rule without an affix has inflected them. To force the bare
/// "bark" on a rule would hide that its inflected form does not agree with "the dog".
pub fn lexemes(
    parser: &mut Parser,
    estimator: &Estimator,
    demands: &[Demands],
    budget: &mut Budget,
) -> Result<FxHashSet<AnalysisId>, Exceeded> {
    let Parser { workspace, analyses, words, .. } = parser;
    let syntactic = workspace.grammar.rules.iter().filter(|rule| !rule.is_lexical());
    let slots: Vec<&Demands> =
        syntactic.flat_map(|rule| &demands[rule.first_slot as usize..][..rule.order.len()]).collect();
    let mut uses = FxHashMap::default();
    for word in words.iter().filter(|word| word.form == 0 && is_admitted(word)) {
        budget.work(slots.len())?;
        let vector = estimator.vector(&workspace.heap, analyses[word.analysis].node);
        uses.insert(
            word.analysis,
            slots.iter().filter(|slot| is_met(&mut workspace.heap, slot, &vector)).count(),
        );
    }
    let lexeme = |(&word, &count): (&AnalysisId, &usize)| {
        let &daughter = analyses.daughters(word).first()?;
        (count > MORE_USEFUL * uses.get(&daughter)?).then_some(daughter)
    };
    Ok(uses.iter().filter_map(lexeme).collect())
}
