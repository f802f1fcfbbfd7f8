//! Grammar readers and the chart parser of cil.
