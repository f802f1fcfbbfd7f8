//! Finds the names in a grammar that look misspelled: those that are written once, and are close to a name that is
//! written more often. `NMU` beside many a `NUM` is one, while `ARG2` beside `ARG1` is not.

use cil_syntax::nearest;

use crate::limits::{Budget, Exceeded};

/// Nothing is suggested among more names than this, such as the values of a feature that holds stems.
const MOST_NAMES: usize = 1000;

/// Takes each name with the number of its uses. Gives the position of each likely slip, and what may have been meant.
pub fn misspellings<'a>(
    uses: &[(&'a str, usize)],
    budget: &mut Budget,
) -> Result<Vec<(usize, Vec<&'a str>)>, Exceeded> {
    let without_digits = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    let mut slips = Vec::new();
    for (position, &(name, _)) in
        uses.iter().enumerate().filter(|(_, own)| own.1 == 1 && uses.len() <= MOST_NAMES)
    {
        budget.work(uses.len())?;
        let mut near = nearest(name, uses.iter().filter(|other| other.1 > 1).map(|other| other.0));
        near.retain(|other| without_digits(other) != without_digits(name));
        slips.extend((!near.is_empty()).then_some((position, near)));
    }
    Ok(slips)
}
