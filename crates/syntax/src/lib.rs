//! Text, tokens, trees and diagnostics for cil.
