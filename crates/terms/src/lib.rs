//! Terms, open records and their unification for cil.
