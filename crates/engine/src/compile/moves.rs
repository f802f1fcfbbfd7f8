//! Putting a call's arguments in their registers, when some of them are in each other's.

use super::ir::Operand;

/// Orders moves between registers so that none overwrites what another has yet to read.
/// Each is a source and a destination; cycles go through the `spare` register.
pub fn order(mut moves: Vec<(u32, u32)>, spare: u32) -> Vec<(Operand, u32)> {
    moves.retain(|(from, to)| from != to);
    let mut ordered = Vec::new();
    while let Some(&(blocked, _)) = moves.first() {
        match moves.iter().position(|&(_, to)| moves.iter().all(|&(from, _)| from != to)) {
            Some(free) => {
                let (from, to) = moves.swap_remove(free);
                ordered.push((Operand::X(from), to));
            }
            None => {
                ordered.push((Operand::X(blocked), spare));
                moves.iter_mut().filter(|(from, _)| *from == blocked).for_each(|(from, _)| *from = spare);
            }
        }
    }
    ordered
}
