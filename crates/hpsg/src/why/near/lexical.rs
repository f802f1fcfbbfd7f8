//! Chooses which of the parser's words a near parse may be built of.

use cil_parsing::{Budget, Exceeded};
use rustc_hash::{FxHashMap, FxHashSet};

use super::estimate::{Demands, Estimator, is_met};
use crate::parse::{AnalysisId, Dropped, Parser, Word};

/// A word is a mere lexeme if one that is made from it fits more than so many times as many slots, or has lost its mark.
const MORE_USEFUL: usize = 3;

/// What the syntax can do with a word.
struct Uses {
    /// How many slots it fits.
    fitting: usize,
    /// Whether most slots refuse it for a feature of the sign itself, as they do `INFLECTED -`.
    is_marked: bool,
}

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
        budget.work(2 * slots.len())?;
        let heap = &mut workspace.heap;
        let vector = estimator.vector(heap, analyses[word.analysis].node);
        let fitting = slots.iter().filter(|slot| is_met(heap, slot, &vector)).count();
        let mut refuses =
            |&(at, sort): &(usize, _)| estimator.is_at_top(at) && heap.meet(sort, vector[at]).is_none();
        let refusing = slots.iter().filter(|slot| slot.iter().any(&mut refuses)).count();
        uses.insert(word.analysis, Uses { fitting, is_marked: 2 * refusing > slots.len() });
    }
    let lexeme = |(&word, own): (&AnalysisId, &Uses)| {
        let &daughter = analyses.daughters(word).first()?;
        let before = uses.get(&daughter)?;
        (own.fitting > MORE_USEFUL * before.fitting || before.is_marked && !own.is_marked).then_some(daughter)
    };
    Ok(uses.iter().filter_map(lexeme).collect())
}
