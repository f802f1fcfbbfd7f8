//! Matrices, trees and lattices as text, SVG, LaTeX and JSON for cil.
