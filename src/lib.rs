//! Prolog with open records, and a parser for unification grammars.
