//! Declarations about predicates, such as `:- dynamic seen/1.` (ISO 7.4.2). Each can also be called as a goal.

use super::prelude::*;
use crate::database::{Definition, Meta};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Declaration {
    Dynamic,
    Discontiguous,
    Multifile,
    Public,
}

builtins!(
    /// `dynamic(:Indicators)`: the clauses of these predicates can change while the program runs.
    fn dynamic(call: &mut Call) -> Outcome {
        declare_all(call, Declaration::Dynamic)
    }

    /// `thread_local(:Indicators)`: the same as `dynamic/1`, since a program has one thread.
    fn thread_local(call: &mut Call) -> Outcome {
        dynamic(call)
    }

    /// `discontiguous(:Indicators)`: the clauses of these predicates need not stand together.
    fn discontiguous(call: &mut Call) -> Outcome {
        declare_all(call, Declaration::Discontiguous)
    }

    /// `multifile(:Indicators)`: several files may add clauses to these predicates.
    fn multifile(call: &mut Call) -> Outcome {
        declare_all(call, Declaration::Multifile)
    }

    /// `public(:Indicators)`: `clause/2` may read these predicates.
    fn public(call: &mut Call) -> Outcome {
        declare_all(call, Declaration::Public)
    }

    /// `mode(+Heads)`: DEC-10's advice to the compiler, which needs none.
    fn mode(call: &mut Call) -> Outcome {
        call.nonvar(0).map(|_| true)
    }

    /// `meta_predicate(:Heads)`: arguments marked `0` to `9`, `^`, `//` or `:` get the caller's module.
    fn meta_predicate(call: &mut Call) -> Outcome {
        for (module, head) in items_of(call.store(), Atom::USER, call.arg(0))? {
            let compound = call.store().as_compound(head).ok_or_else(|| not_a("compound", head))?;
            let (id, _) = call.program().entry_of_head(module, head)?;
            call.program().check_definable(id)?;
            let meta = |at: usize| {
                Some((at, Meta::parse(&atomic_text(call.store(), call.store().arg(compound, at)).ok()?)?))
            };
            let meta = (0..compound.arity()).filter_map(meta).collect();
            call.program().declarations(id).meta = meta;
            call.program().unlink(id);
        }
        Ok(true)
    }
);

fn declare_all(call: &mut Call, declaration: Declaration) -> Outcome {
    for (module, indicator) in items_of(call.store(), Atom::USER, call.arg(0))? {
        let (module, functor) = decode::indicator(call.store(), module, indicator)?;
        declare(call, module, functor, declaration)?;
    }
    Ok(true)
}

fn declare(call: &mut Call, module: Atom, functor: Functor, declaration: Declaration) -> Result<()> {
    let id = match (call.program().predicate_in(module, functor), declaration) {
        (id, Declaration::Dynamic | Declaration::Multifile) => call.loading().shared_original(id),
        (id, _) => id,
    };
    if declaration != Declaration::Public {
        call.program().check_definable(id)?;
    }
    let is_settled = !call.database()[id].clauses.is_empty() && !call.loader().is_being_defined(id);
    let predicate = call.program().declarations(id);
    match declaration {
        Declaration::Dynamic if !predicate.is_dynamic() && is_settled => {
            return Err(call
                .program()
                .static_procedure(id)
                .because("declare it in the file that defines it"));
        }
        Declaration::Dynamic => call.program().set_definition(id, Definition::Dynamic),
        Declaration::Discontiguous => predicate.is_discontiguous = true,
        Declaration::Multifile => predicate.is_multifile = true,
        Declaration::Public => predicate.is_public = true,
    }
    if declaration != Declaration::Public && !call.database()[id].has_clauses() {
        call.program().set_definition(id, Definition::Static);
    }
    Ok(())
}
