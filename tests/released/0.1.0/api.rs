// Written by describe_api.py. It compiles for as long as this release's Rust API is there.
#![allow(warnings)]
mod Answer {
    use cil_lang::Answer as _;
    fn shape_of(it: cil_lang::Answer) { match it {
        cil_lang::Answer { .. } => {  }
    } }
    fn get(a0: & cil_lang::Answer, a1: & str) -> std::option::Option<cil_lang::Term> { <cil_lang::Answer>::get(a0, a1) }
    fn bindings<'this, >(a0: &'this cil_lang::Answer) -> std::vec::Vec<(&'this str,cil_lang::Term,)> { <cil_lang::Answer>::bindings(a0) }
    fn waiting(a0: & cil_lang::Answer) -> std::vec::Vec<cil_lang::Term> { <cil_lang::Answer>::waiting(a0) }
    fn json(a0: & cil_lang::Answer) -> std::string::String { <cil_lang::Answer>::json(a0) }
    fn text(a0: & cil_lang::Answer, a1: usize) -> std::string::String { <cil_lang::Answer>::text(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Answer> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Answer> as fn(); };
}
mod Answers {
    use cil_lang::Answers as _;
    fn shape_of<'p>(it: cil_lang::Answers<'p>) { match it {
        cil_lang::Answers { .. } => {  }
    } }
    fn may_have_more(a0: & cil_lang::Answers<'_>) -> bool { <cil_lang::Answers<'_>>::may_have_more(a0) }
    fn set_limits(a0: & mut cil_lang::Answers<'_>, a1: cil_lang::Limits) -> () { <cil_lang::Answers<'_>>::set_limits(a0, a1) }
    fn finish_line(a0: & mut cil_lang::Answers<'_>) -> cil_lang::Result<()> { <cil_lang::Answers<'_>>::finish_line(a0) }
    fn detach(a0: cil_lang::Answers<'_>) -> cil_lang::Cursor { <cil_lang::Answers<'_>>::detach(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Answers<'static >> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Answers<'static >> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Answers<'static >> as fn(); };
    const _: () = { fn has<X: std::iter::Iterator>() {} has::<cil_lang::Answers<'static >> as fn(); |it: <cil_lang::Answers<'static > as std::iter::Iterator>::Item| -> std::result::Result<cil_lang::Answer, cil_lang::Error> { it }; };
    const _: () = { fn has<X: std::iter::FusedIterator>() {} has::<cil_lang::Answers<'static >> as fn(); };
    const _: () = { fn has<X: std::ops::Drop>() {} has::<cil_lang::Answers<'static >> as fn(); };
}
mod Case {
    use cil_lang::Case as _;
    fn shape_of(it: cil_lang::Case) { match it {
        cil_lang::Case { line: f_line, sentence: f_sentence, expected: f_expected } => { let _: usize = f_line; let _: std::string::String = f_sentence; let _: cil_lang::Expected = f_expected; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Case> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Case> as fn(); };
}
mod Clash {
    use cil_lang::Clash as _;
    fn shape_of(it: cil_lang::Clash) { match it {
        cil_lang::Clash { path: f_path, left: f_left, right: f_right, .. } => { let _: std::vec::Vec<std::string::String> = f_path; let _: cil_lang::Term = f_left; let _: cil_lang::Term = f_right; }
    } }
    fn json(a0: & cil_lang::Clash) -> std::string::String { <cil_lang::Clash>::json(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Clash> as fn(); };
    const _: () = { fn has<X: std::error::Error>() {} has::<cil_lang::Clash> as fn(); };
}
mod Cursor {
    use cil_lang::Cursor as _;
    fn shape_of(it: cil_lang::Cursor) { match it {
        cil_lang::Cursor { .. } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Cursor> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Cursor> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Cursor> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Cursor> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Cursor> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Cursor> as fn(); };
}
mod Detail {
    use cil_lang::Detail as _;
    fn shape_of(it: cil_lang::Detail) { match it {
        cil_lang::Detail::Categories {  } => {  }
        cil_lang::Detail::Features {  } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Detail> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Detail> as fn(); };
}
mod Diagnostic {
    use cil_lang::Diagnostic as _;
    fn shape_of(it: cil_lang::Diagnostic) { match it {
        cil_lang::Diagnostic { severity: f_severity, message: f_message, labels: f_labels, help: f_help } => { let _: cil_lang::Severity = f_severity; let _: std::string::String = f_message; let _: std::vec::Vec<cil_lang::Label> = f_labels; let _: std::vec::Vec<std::string::String> = f_help; }
    } }
    fn new(a0: cil_lang::Severity, a1: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::new(a0, a1) }
    fn error(a0: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::error(a0) }
    fn warning(a0: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::warning(a0) }
    fn note(a0: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::note(a0) }
    fn at(a0: cil_lang::Diagnostic, a1: & cil_lang::Source, a2: impl std::convert::Into<cil_lang::Span>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::at(a0, a1, a2) }
    fn with_label(a0: cil_lang::Diagnostic, a1: & cil_lang::Source, a2: impl std::convert::Into<cil_lang::Span>, a3: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::with_label(a0, a1, a2, a3) }
    fn with_help(a0: cil_lang::Diagnostic, a1: impl std::convert::Into<std::string::String>) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::with_help(a0, a1) }
    fn with_suggestions(a0: cil_lang::Diagnostic, a1: & [impl std::convert::AsRef<str>]) -> cil_lang::Diagnostic { <cil_lang::Diagnostic>::with_suggestions(a0, a1) }
    fn is_error(a0: & cil_lang::Diagnostic) -> bool { <cil_lang::Diagnostic>::is_error(a0) }
    fn location(a0: & cil_lang::Diagnostic) -> std::option::Option<cil_lang::Location> { <cil_lang::Diagnostic>::location(a0) }
    fn render(a0: & cil_lang::Diagnostic, a1: bool) -> std::string::String { <cil_lang::Diagnostic>::render(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Diagnostic> as fn(); };
    const _: () = { fn has<X: std::error::Error>() {} has::<cil_lang::Diagnostic> as fn(); };
}
mod Dialect {
    use cil_lang::Dialect as _;
    fn shape_of(it: cil_lang::Dialect) { match it {
        cil_lang::Dialect::Prolog {  } => {  }
        cil_lang::Dialect::Cil {  } => {  }
        cil_lang::Dialect::Cil85 {  } => {  }
        cil_lang::Dialect::Ig {  } => {  }
    } }
    const _: [cil_lang::Dialect; 4] = <cil_lang::Dialect>::ALL;
    fn of_path(a0: impl std::convert::AsRef<std::path::Path>) -> std::option::Option<cil_lang::Dialect> { <cil_lang::Dialect>::of_path(a0) }
    fn name(a0: cil_lang::Dialect) -> &'static str { <cil_lang::Dialect>::name(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::hash::Hash>() {} has::<cil_lang::Dialect> as fn(); };
    const _: () = { fn has<X: std::str::FromStr>() {} has::<cil_lang::Dialect> as fn(); |it: <cil_lang::Dialect as std::str::FromStr>::Err| -> std::string::String { it }; };
}
mod Encoding {
    use cil_lang::Encoding as _;
    fn shape_of(it: cil_lang::Encoding) { match it {
        cil_lang::Encoding { .. } => {  }
    } }
    fn name(a0: cil_lang::Encoding) -> &'static str { <cil_lang::Encoding>::name(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Encoding> as fn(); };
    const _: () = { fn has<X: std::str::FromStr>() {} has::<cil_lang::Encoding> as fn(); |it: <cil_lang::Encoding as std::str::FromStr>::Err| -> std::string::String { it }; };
}
mod Error {
    use cil_lang::Error as _;
    fn shape_of(it: cil_lang::Error) { match it {
        cil_lang::Error::Source { 0: f_0 } => { let _: std::vec::Vec<cil_lang::Diagnostic> = f_0; }
        cil_lang::Error::Exception { term: f_term, diagnostic: f_diagnostic } => { let _: cil_lang::Term = f_term; let _: std::boxed::Box<cil_lang::Diagnostic> = f_diagnostic; }
        cil_lang::Error::Limit { 0: f_0 } => { let _: cil_lang::Exceeded = f_0; }
        cil_lang::Error::Halt { 0: f_0 } => { let _: i32 = f_0; }
        cil_lang::Error::Io { 0: f_0 } => { let _: std::io::Error = f_0; }
        _ => {}
    } }
    fn exception(a0: cil_lang::Term) -> cil_lang::Error { <cil_lang::Error>::exception(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::error::Error>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::convert::From<std::vec::Vec<cil_lang::Diagnostic>>>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::convert::From<cil_lang::Diagnostic>>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::convert::From<cil_lang::Exceeded>>() {} has::<cil_lang::Error> as fn(); };
    const _: () = { fn has<X: std::convert::From<std::io::Error>>() {} has::<cil_lang::Error> as fn(); };
}
mod Exceeded {
    use cil_lang::Exceeded as _;
    fn shape_of(it: cil_lang::Exceeded) { match it {
        cil_lang::Exceeded::Time { 0: f_0 } => { let _: std::time::Duration = f_0; }
        cil_lang::Exceeded::Edges { 0: f_0 } => { let _: usize = f_0; }
        cil_lang::Exceeded::Memory { 0: f_0 } => { let _: usize = f_0; }
        cil_lang::Exceeded::Cancelled {  } => {  }
        cil_lang::Exceeded::Growth { rule: f_rule, place: f_place } => { let _: std::string::String = f_rule; let _: cil_lang::Place = f_place; }
        cil_lang::Exceeded::Formula { rule: f_rule, place: f_place } => { let _: std::string::String = f_rule; let _: cil_lang::Place = f_place; }
        cil_lang::Exceeded::Goal { 0: f_0 } => { let _: std::string::String = f_0; }
        _ => {}
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::error::Error>() {} has::<cil_lang::Exceeded> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Exceeded> as fn(); };
}
mod Expected {
    use cil_lang::Expected as _;
    fn shape_of(it: cil_lang::Expected) { match it {
        cil_lang::Expected::Count { 0: f_0 } => { let _: cil_lang::UBig = f_0; }
        cil_lang::Expected::Parses {  } => {  }
        cil_lang::Expected::Fails {  } => {  }
        cil_lang::Expected::Unknown {  } => {  }
    } }
    fn admits(a0: & cil_lang::Expected, a1: & cil_lang::UBig) -> bool { <cil_lang::Expected>::admits(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Expected> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Expected> as fn(); };
}
mod Explanation {
    use cil_lang::Explanation as _;
    fn shape_of(it: cil_lang::Explanation) { match it {
        cil_lang::Explanation { words: f_words, parses: f_parses, unknown: f_unknown, misses: f_misses, repairs: f_repairs, pieces: f_pieces, start: f_start } => { let _: std::vec::Vec<std::string::String> = f_words; let _: bool = f_parses; let _: std::vec::Vec<cil_lang::UnknownWord> = f_unknown; let _: std::vec::Vec<cil_lang::Miss> = f_misses; let _: std::vec::Vec<cil_lang::Repair> = f_repairs; let _: std::vec::Vec<cil_lang::Piece> = f_pieces; let _: std::string::String = f_start; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Explanation> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Explanation> as fn(); };
}
mod Forest {
    use cil_lang::Forest as _;
    fn shape_of(it: cil_lang::Forest) { match it {
        cil_lang::Forest { .. } => {  }
    } }
    fn is_empty(a0: & cil_lang::Forest) -> bool { <cil_lang::Forest>::is_empty(a0) }
    fn count<'this, >(a0: &'this cil_lang::Forest) -> &'this cil_lang::UBig { <cil_lang::Forest>::count(a0) }
    fn tree(a0: & cil_lang::Forest, a1: & cil_lang::UBig) -> std::option::Option<cil_lang::Tree> { <cil_lang::Forest>::tree(a0, a1) }
    fn trees(a0: & cil_lang::Forest) -> cil_lang::Trees { <cil_lang::Forest>::trees(a0) }
    fn unresolved(a0: & cil_lang::Forest) -> cil_lang::Forest { <cil_lang::Forest>::unresolved(a0) }
    fn best(a0: & cil_lang::Forest) -> std::option::Option<cil_lang::Tree> { <cil_lang::Forest>::best(a0) }
    fn probability(a0: & cil_lang::Forest) -> std::option::Option<f64> { <cil_lang::Forest>::probability(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Forest> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Forest> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Forest> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Forest> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Forest> as fn(); };
}
mod Formalism {
    use cil_lang::Formalism as _;
    fn shape_of(it: cil_lang::Formalism) { match it {
        cil_lang::Formalism::Cfg {  } => {  }
        cil_lang::Formalism::Pcfg {  } => {  }
        cil_lang::Formalism::Fcfg {  } => {  }
        cil_lang::Formalism::Patr {  } => {  }
        cil_lang::Formalism::Rules { 0: f_0 } => { let _: cil_lang::Dialect = f_0; }
        _ => {}
    } }
    fn of_path(a0: & std::path::Path) -> std::option::Option<cil_lang::Formalism> { <cil_lang::Formalism>::of_path(a0) }
    fn name(a0: cil_lang::Formalism) -> &'static str { <cil_lang::Formalism>::name(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Formalism> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Formalism> as fn(); };
}
mod Generation {
    use cil_lang::Generation as _;
    fn shape_of(it: cil_lang::Generation) { match it {
        cil_lang::Generation { max_length: f_max_length, random: f_random, limits: f_limits, constraint: f_constraint } => { let _: std::option::Option<usize> = f_max_length; let _: std::option::Option<u64> = f_random; let _: cil_lang::Limits = f_limits; let _: std::option::Option<std::string::String> = f_constraint; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Generation> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Generation> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Generation> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Generation> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Generation> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Generation> as fn(); };
}
mod Grammar {
    use cil_lang::Grammar as _;
    fn shape_of(it: cil_lang::Grammar) { match it {
        cil_lang::Grammar { .. } => {  }
    } }
    fn load(a0: impl std::convert::AsRef<std::path::Path>, a1: & cil_lang::Options) -> std::result::Result<cil_lang::Grammar, std::vec::Vec<cil_lang::Diagnostic>> { <cil_lang::Grammar>::load(a0, a1) }
    fn from_sources(a0: cil_lang::Source, a1: std::vec::Vec<cil_lang::Source>, a2: & cil_lang::Options) -> std::result::Result<cil_lang::Grammar, std::vec::Vec<cil_lang::Diagnostic>> { <cil_lang::Grammar>::from_sources(a0, a1, a2) }
    fn warnings<'this, >(a0: &'this cil_lang::Grammar) -> &'this [cil_lang::Diagnostic] { <cil_lang::Grammar>::warnings(a0) }
    fn check(a0: & cil_lang::Grammar) -> std::vec::Vec<cil_lang::Diagnostic> { <cil_lang::Grammar>::check(a0) }
    fn formalism(a0: & cil_lang::Grammar) -> cil_lang::Formalism { <cil_lang::Grammar>::formalism(a0) }
    fn sources<'this, >(a0: &'this cil_lang::Grammar) -> &'this [cil_lang::Source] { <cil_lang::Grammar>::sources(a0) }
    fn start<'this, >(a0: &'this cil_lang::Grammar) -> &'this str { <cil_lang::Grammar>::start(a0) }
    fn is_probabilistic(a0: & cil_lang::Grammar) -> bool { <cil_lang::Grammar>::is_probabilistic(a0) }
    fn has_features(a0: & cil_lang::Grammar) -> bool { <cil_lang::Grammar>::has_features(a0) }
    fn rule_count(a0: & cil_lang::Grammar) -> usize { <cil_lang::Grammar>::rule_count(a0) }
    fn entry_count(a0: & cil_lang::Grammar) -> usize { <cil_lang::Grammar>::entry_count(a0) }
    fn knows(a0: & cil_lang::Grammar, a1: & str) -> bool { <cil_lang::Grammar>::knows(a0, a1) }
    fn words<'this, >(a0: &'this cil_lang::Grammar) -> impl std::iter::Iterator<Item = &'this str> { <cil_lang::Grammar>::words(a0) }
    fn parser(a0: & cil_lang::Grammar) -> cil_lang::Parser { <cil_lang::Grammar>::parser(a0) }
    fn generate(a0: & cil_lang::Grammar, a1: & cil_lang::Generation) -> std::result::Result<cil_lang::Sentences, cil_lang::Diagnostic> { <cil_lang::Grammar>::generate(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Grammar> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Grammar> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Grammar> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Grammar> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Grammar> as fn(); };
}
mod Graph {
    use cil_lang::Graph as _;
    fn shape_of(it: cil_lang::Graph) { match it {
        cil_lang::Graph { .. } => {  }
    } }
    fn new() -> cil_lang::Graph { <cil_lang::Graph>::new() }
    fn with_notation(a0: cil_lang::Notation) -> cil_lang::Graph { <cil_lang::Graph>::with_notation(a0) }
    fn set_notation(a0: & mut cil_lang::Graph, a1: cil_lang::Notation) -> () { <cil_lang::Graph>::set_notation(a0, a1) }
    fn notation(a0: & cil_lang::Graph) -> cil_lang::Notation { <cil_lang::Graph>::notation(a0) }
    fn add(a0: & mut cil_lang::Graph, a1: cil_lang::Node) -> cil_lang::Id { <cil_lang::Graph>::add(a0, a1) }
    fn reserve(a0: & mut cil_lang::Graph) -> cil_lang::Id { <cil_lang::Graph>::reserve(a0) }
    fn atom(a0: & mut cil_lang::Graph, a1: impl std::convert::Into<std::string::String>) -> cil_lang::Id { <cil_lang::Graph>::atom(a0, a1) }
    fn copy(a0: & mut cil_lang::Graph, a1: & cil_lang::Graph, a2: cil_lang::Id, a3: & mut std::collections::HashMap<cil_lang::Id, cil_lang::Id>) -> cil_lang::Id { <cil_lang::Graph>::copy(a0, a1, a2, a3) }
    fn len(a0: & cil_lang::Graph) -> usize { <cil_lang::Graph>::len(a0) }
    fn is_empty(a0: & cil_lang::Graph) -> bool { <cil_lang::Graph>::is_empty(a0) }
    fn field(a0: & cil_lang::Graph, a1: cil_lang::Id, a2: & str) -> std::option::Option<cil_lang::Id> { <cil_lang::Graph>::field(a0, a1, a2) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Graph> as fn(); };
    const _: () = { fn has<X: std::ops::Index<cil_lang::Id>>() {} has::<cil_lang::Graph> as fn(); |it: <cil_lang::Graph as std::ops::Index<cil_lang::Id>>::Output| -> cil_lang::Node { it }; };
    const _: () = { fn has<X: std::ops::IndexMut<cil_lang::Id>>() {} has::<cil_lang::Graph> as fn(); };
}
mod GroupKind {
    use cil_lang::GroupKind as _;
    fn shape_of(it: cil_lang::GroupKind) { match it {
        cil_lang::GroupKind::Tuple {  } => {  }
        cil_lang::GroupKind::Set {  } => {  }
        cil_lang::GroupKind::Alternatives {  } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::GroupKind> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::GroupKind> as fn(); };
}
mod Id {
    use cil_lang::Id as _;
    fn shape_of(it: cil_lang::Id) { match it {
        cil_lang::Id { .. } => {  }
    } }
    fn index(a0: cil_lang::Id) -> usize { <cil_lang::Id>::index(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialOrd>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::cmp::Ord>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::hash::Hash>() {} has::<cil_lang::Id> as fn(); };
    const _: () = { fn has<X: std::ops::Index<cil_lang::Id>>() {} has::<cil_lang::Graph> as fn(); |it: <cil_lang::Graph as std::ops::Index<cil_lang::Id>>::Output| -> cil_lang::Node { it }; };
    const _: () = { fn has<X: std::ops::IndexMut<cil_lang::Id>>() {} has::<cil_lang::Graph> as fn(); };
}
mod Label {
    use cil_lang::Label as _;
    fn shape_of(it: cil_lang::Label) { match it {
        cil_lang::Label { source: f_source, span: f_span, text: f_text } => { let _: cil_lang::Source = f_source; let _: cil_lang::Span = f_span; let _: std::string::String = f_text; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Label> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Label> as fn(); };
}
mod Lattice {
    use cil_lang::Lattice as _;
    fn shape_of(it: cil_lang::Lattice) { match it {
        cil_lang::Lattice { sorts: f_sorts } => { let _: std::vec::Vec<cil_lang::LatticeSort> = f_sorts; }
    } }
    fn svg(a0: & cil_lang::Lattice) -> cil_lang::Svg { <cil_lang::Lattice>::svg(a0) }
    fn latex(a0: & cil_lang::Lattice) -> std::string::String { <cil_lang::Lattice>::latex(a0) }
    fn text(a0: & cil_lang::Lattice) -> std::string::String { <cil_lang::Lattice>::text(a0) }
    fn dot(a0: & cil_lang::Lattice) -> std::string::String { <cil_lang::Lattice>::dot(a0) }
    fn json(a0: & cil_lang::Lattice) -> std::string::String { <cil_lang::Lattice>::json(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Lattice> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Lattice> as fn(); };
}
mod LatticeSort {
    use cil_lang::LatticeSort as _;
    fn shape_of(it: cil_lang::LatticeSort) { match it {
        cil_lang::LatticeSort { name: f_name, is_added: f_is_added, parents: f_parents, hidden: f_hidden } => { let _: std::string::String = f_name; let _: bool = f_is_added; let _: std::vec::Vec<usize> = f_parents; let _: usize = f_hidden; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::LatticeSort> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::LatticeSort> as fn(); };
}
mod Limits {
    use cil_lang::Limits as _;
    fn shape_of(it: cil_lang::Limits) { match it {
        cil_lang::Limits { time: f_time, edges: f_edges, memory: f_memory, cancel: f_cancel, poll: f_poll } => { let _: std::option::Option<std::time::Duration> = f_time; let _: usize = f_edges; let _: usize = f_memory; let _: std::option::Option<std::sync::Arc<std::sync::atomic::AtomicBool>> = f_cancel; let _: std::option::Option<cil_lang::Poll> = f_poll; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Limits> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Limits> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Limits> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Limits> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Limits> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Limits> as fn(); };
}
mod Line {
    use cil_lang::Line as _;
    fn shape_of(it: cil_lang::Line) { match it {
        cil_lang::Line { number: f_number, text: f_text, note: f_note } => { let _: usize = f_number; let _: std::string::String = f_text; let _: std::option::Option<cil_lang::Diagnostic> = f_note; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Line> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Line> as fn(); };
}
mod Lines {
    use cil_lang::Lines as _;
    fn shape_of(it: cil_lang::Lines) { match it {
        cil_lang::Lines { .. } => {  }
    } }
    fn new(a0: & str, a1: impl std::io::Read + std::marker::Send + 'static, a2: std::option::Option<cil_lang::Encoding>) -> cil_lang::Lines { <cil_lang::Lines>::new(a0, a1, a2) }
    fn with_blank_lines(a0: cil_lang::Lines) -> cil_lang::Lines { <cil_lang::Lines>::with_blank_lines(a0) }
    fn open(a0: impl std::convert::AsRef<std::path::Path>, a1: std::option::Option<cil_lang::Encoding>) -> cil_lang::Result<cil_lang::Lines> { <cil_lang::Lines>::open(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Lines> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Lines> as fn(); };
    const _: () = { fn has<X: std::iter::Iterator>() {} has::<cil_lang::Lines> as fn(); |it: <cil_lang::Lines as std::iter::Iterator>::Item| -> std::result::Result<cil_lang::Line, cil_lang::Error> { it }; };
}
mod Location {
    use cil_lang::Location as _;
    fn shape_of(it: cil_lang::Location) { match it {
        cil_lang::Location { line: f_line, column: f_column } => { let _: usize = f_line; let _: usize = f_column; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialOrd>() {} has::<cil_lang::Location> as fn(); };
    const _: () = { fn has<X: std::cmp::Ord>() {} has::<cil_lang::Location> as fn(); };
}
mod Miss {
    use cil_lang::Miss as _;
    fn shape_of(it: cil_lang::Miss) { match it {
        cil_lang::Miss { rule: f_rule, place: f_place, span: f_span, path: f_path, values: f_values } => { let _: std::string::String = f_rule; let _: std::option::Option<cil_lang::Place> = f_place; let _: std::ops::Range<usize> = f_span; let _: std::vec::Vec<std::string::String> = f_path; let _: [cil_lang::Witness; 2] = f_values; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Miss> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Miss> as fn(); };
}
mod Names {
    use cil_lang::Names as _;
    fn shape_of(it: cil_lang::Names) { match it {
        cil_lang::Names { predicates: f_predicates, labels: f_labels, sorts: f_sorts, .. } => { let _: std::vec::Vec<std::string::String> = f_predicates; let _: std::vec::Vec<std::string::String> = f_labels; let _: std::vec::Vec<std::string::String> = f_sorts; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Names> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Names> as fn(); };
}
mod Node {
    use cil_lang::Node as _;
    fn shape_of(it: cil_lang::Node) { match it {
        cil_lang::Node::Variable { 0: f_0 } => { let _: std::option::Option<std::string::String> = f_0; }
        cil_lang::Node::Atom { 0: f_0 } => { let _: std::string::String = f_0; }
        cil_lang::Node::Integer { 0: f_0 } => { let _: std::string::String = f_0; }
        cil_lang::Node::Float { 0: f_0 } => { let _: f64 = f_0; }
        cil_lang::Node::String { 0: f_0 } => { let _: std::string::String = f_0; }
        cil_lang::Node::Boolean { 0: f_0 } => { let _: bool = f_0; }
        cil_lang::Node::Formula { 0: f_0 } => { let _: std::string::String = f_0; }
        cil_lang::Node::Record { sort: f_sort, fields: f_fields } => { let _: std::option::Option<std::string::String> = f_sort; let _: std::vec::Vec<(cil_lang::Id,cil_lang::Id,)> = f_fields; }
        cil_lang::Node::Compound { name: f_name, arguments: f_arguments, operator: f_operator } => { let _: std::string::String = f_name; let _: std::vec::Vec<cil_lang::Id> = f_arguments; let _: std::option::Option<cil_lang::Operator> = f_operator; }
        cil_lang::Node::List { items: f_items, tail: f_tail } => { let _: std::vec::Vec<cil_lang::Id> = f_items; let _: std::option::Option<cil_lang::Id> = f_tail; }
        cil_lang::Node::Group { kind: f_kind, items: f_items } => { let _: cil_lang::GroupKind = f_kind; let _: std::vec::Vec<cil_lang::Id> = f_items; }
    } }
    fn parts<'this, >(a0: &'this cil_lang::Node) -> impl std::iter::DoubleEndedIterator<Item = cil_lang::Id> + 'this  { <cil_lang::Node>::parts(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Node> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Node> as fn(); };
}
mod Notation {
    use cil_lang::Notation as _;
    fn shape_of(it: cil_lang::Notation) { match it {
        cil_lang::Notation::Cil {  } => {  }
        cil_lang::Notation::Prolog {  } => {  }
        cil_lang::Notation::Features {  } => {  }
        cil_lang::Notation::Psi {  } => {  }
        _ => {}
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Notation> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Notation> as fn(); };
}
mod Operator {
    use cil_lang::Operator as _;
    fn shape_of(it: cil_lang::Operator) { match it {
        cil_lang::Operator { priority: f_priority, left: f_left, right: f_right } => { let _: u16 = f_priority; let _: std::option::Option<u16> = f_left; let _: std::option::Option<u16> = f_right; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Operator> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Operator> as fn(); };
}
mod Options {
    use cil_lang::Options as _;
    fn shape_of(it: cil_lang::Options) { match it {
        cil_lang::Options { formalism: f_formalism, start: f_start, lexicons: f_lexicons, encoding: f_encoding, ignore_case: f_ignore_case, sandboxed: f_sandboxed, limits: f_limits } => { let _: std::option::Option<cil_lang::Formalism> = f_formalism; let _: std::option::Option<std::string::String> = f_start; let _: std::vec::Vec<std::path::PathBuf> = f_lexicons; let _: std::option::Option<cil_lang::Encoding> = f_encoding; let _: bool = f_ignore_case; let _: bool = f_sandboxed; let _: cil_lang::Limits = f_limits; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Options> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Options> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Options> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Options> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Options> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Options> as fn(); };
}
mod Parser {
    use cil_lang::Parser as _;
    fn shape_of(it: cil_lang::Parser) { match it {
        cil_lang::Parser { .. } => {  }
    } }
    fn grammar<'this, >(a0: &'this cil_lang::Parser) -> &'this cil_lang::Grammar { <cil_lang::Parser>::grammar(a0) }
    fn set_limits(a0: & mut cil_lang::Parser, a1: cil_lang::Limits) -> () { <cil_lang::Parser>::set_limits(a0, a1) }
    fn parse(a0: & mut cil_lang::Parser, a1: & [impl std::convert::AsRef<str>]) -> std::result::Result<cil_lang::Forest, cil_lang::Exceeded> { <cil_lang::Parser>::parse(a0, a1) }
    fn why(a0: & mut cil_lang::Parser, a1: & [impl std::convert::AsRef<str>]) -> std::result::Result<cil_lang::Explanation, cil_lang::Exceeded> { <cil_lang::Parser>::why(a0, a1) }
    fn chart(a0: & mut cil_lang::Parser, a1: & [impl std::convert::AsRef<str>]) -> std::result::Result<std::vec::Vec<cil_lang::Piece>, cil_lang::Exceeded> { <cil_lang::Parser>::chart(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Parser> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Parser> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Parser> as fn(); };
}
mod Piece {
    use cil_lang::Piece as _;
    fn shape_of(it: cil_lang::Piece) { match it {
        cil_lang::Piece { category: f_category, span: f_span, graph: f_graph, features: f_features, place: f_place } => { let _: std::string::String = f_category; let _: std::ops::Range<usize> = f_span; let _: cil_lang::Graph = f_graph; let _: std::option::Option<cil_lang::Id> = f_features; let _: std::option::Option<cil_lang::Place> = f_place; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Piece> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Piece> as fn(); };
}
mod Place {
    use cil_lang::Place as _;
    fn shape_of(it: cil_lang::Place) { match it {
        cil_lang::Place { file: f_file, line: f_line } => { let _: std::sync::Arc<str> = f_file; let _: usize = f_line; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Place> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Place> as fn(); };
}
mod Poll {
    use cil_lang::Poll as _;
    fn shape_of(it: cil_lang::Poll) { match it {
        cil_lang::Poll { 0: f_0 } => { let _: std::sync::Arc<(dyn std::ops::Fn() -> () + std::marker::Send + std::marker::Sync)> = f_0; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Poll> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Poll> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Poll> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Poll> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Poll> as fn(); };
}
mod Printer {
    use cil_lang::Printer as _;
    fn shape_of<'a>(it: cil_lang::Printer<'a>) { match it {
        cil_lang::Printer { .. } => {  }
    } }
    fn json(a0: & mut cil_lang::Printer<'_>, a1: cil_lang::Id) -> std::string::String { <cil_lang::Printer<'_>>::json(a0, a1) }
    fn new<'a>(a0: &'a cil_lang::Graph, a1: impl std::iter::IntoIterator<Item = cil_lang::Id>) -> cil_lang::Printer<'a> { <cil_lang::Printer<'a>>::new(a0, a1) }
    fn is_tagged<'a>(a0: & cil_lang::Printer<'a>, a1: cil_lang::Id) -> bool { <cil_lang::Printer<'a>>::is_tagged(a0, a1) }
    fn line<'a>(a0: & mut cil_lang::Printer<'a>, a1: cil_lang::Id) -> std::string::String { <cil_lang::Printer<'a>>::line(a0, a1) }
    fn operand<'a>(a0: & mut cil_lang::Printer<'a>, a1: cil_lang::Id, a2: u16) -> std::string::String { <cil_lang::Printer<'a>>::operand(a0, a1, a2) }
    fn matrix<'a>(a0: & mut cil_lang::Printer<'a>, a1: cil_lang::Id) -> std::string::String { <cil_lang::Printer<'a>>::matrix(a0, a1) }
    fn matrix_after<'a>(a0: & mut cil_lang::Printer<'a>, a1: & str, a2: cil_lang::Id) -> std::string::String { <cil_lang::Printer<'a>>::matrix_after(a0, a1, a2) }
    fn svg<'a>(a0: & mut cil_lang::Printer<'a>, a1: cil_lang::Id) -> cil_lang::Svg { <cil_lang::Printer<'a>>::svg(a0, a1) }
    fn latex<'a>(a0: & mut cil_lang::Printer<'a>, a1: cil_lang::Id) -> std::string::String { <cil_lang::Printer<'a>>::latex(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Printer<'static >> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Printer<'static >> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Printer<'static >> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Printer<'static >> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Printer<'static >> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Printer<'static >> as fn(); };
}
mod Program {
    use cil_lang::Program as _;
    fn shape_of(it: cil_lang::Program) { match it {
        cil_lang::Program { .. } => {  }
    } }
    fn define<S>(a0: & mut cil_lang::Program, a1: & str, a2: usize, a3: impl std::ops::Fn(& [cil_lang::Term]) -> cil_lang::Result<S> + std::marker::Send + 'static) -> cil_lang::Result<()> where S: std::iter::IntoIterator<Item = std::vec::Vec<cil_lang::Term>, IntoIter: std::marker::Send + 'static> { <cil_lang::Program>::define(a0, a1, a2, a3) }
    fn try_define<S>(a0: & mut cil_lang::Program, a1: & str, a2: usize, a3: impl std::ops::Fn(& [cil_lang::Term]) -> cil_lang::Result<S> + std::marker::Send + 'static) -> cil_lang::Result<()> where S: std::iter::IntoIterator<Item = cil_lang::Result<std::vec::Vec<cil_lang::Term>>, IntoIter: std::marker::Send + 'static> { <cil_lang::Program>::try_define(a0, a1, a2, a3) }
    fn load(a0: & mut cil_lang::Program, a1: impl std::convert::AsRef<std::path::Path>) -> cil_lang::Result<()> { <cil_lang::Program>::load(a0, a1) }
    fn read_file(a0: & mut cil_lang::Program, a1: impl std::convert::AsRef<std::path::Path>) -> cil_lang::Result<(cil_lang::Source,cil_lang::Dialect,)> { <cil_lang::Program>::read_file(a0, a1) }
    fn load_source(a0: & mut cil_lang::Program, a1: cil_lang::Source, a2: cil_lang::Dialect) -> cil_lang::Result<()> { <cil_lang::Program>::load_source(a0, a1, a2) }
    fn check_source(a0: & mut cil_lang::Program, a1: cil_lang::Source, a2: cil_lang::Dialect) -> cil_lang::Result<()> { <cil_lang::Program>::check_source(a0, a1, a2) }
    fn undefined(a0: & mut cil_lang::Program) -> std::vec::Vec<cil_lang::Diagnostic> { <cil_lang::Program>::undefined(a0) }
    fn check_grammar_rules(a0: & mut cil_lang::Program) -> std::vec::Vec<cil_lang::Diagnostic> { <cil_lang::Program>::check_grammar_rules(a0) }
    fn awaits_main(a0: & mut cil_lang::Program) -> bool { <cil_lang::Program>::awaits_main(a0) }
    fn run(a0: & mut cil_lang::Program, a1: & str) -> cil_lang::Result<bool> { <cil_lang::Program>::run(a0, a1) }
    fn query<'this, >(a0: &'this mut cil_lang::Program, a1: & str) -> cil_lang::Result<cil_lang::Answers<'this >> { <cil_lang::Program>::query(a0, a1) }
    fn query_with<'this, >(a0: &'this mut cil_lang::Program, a1: & str, a2: & [(& str,cil_lang::Term,)]) -> cil_lang::Result<cil_lang::Answers<'this >> { <cil_lang::Program>::query_with(a0, a1, a2) }
    fn resume<'this, >(a0: &'this mut cil_lang::Program, a1: cil_lang::Cursor) -> cil_lang::Result<cil_lang::Answers<'this >> { <cil_lang::Program>::resume(a0, a1) }
    fn names(a0: & cil_lang::Program) -> cil_lang::Names { <cil_lang::Program>::names(a0) }
    fn lattice(a0: & mut cil_lang::Program, a1: std::option::Option<& str>) -> cil_lang::Result<cil_lang::Lattice> { <cil_lang::Program>::lattice(a0, a1) }
    fn clause_end(a0: & cil_lang::Program, a1: & str) -> std::option::Option<usize> { <cil_lang::Program>::clause_end(a0, a1) }
    fn is_blank(a0: & cil_lang::Program, a1: & str) -> bool { <cil_lang::Program>::is_blank(a0, a1) }
    fn read(a0: & mut cil_lang::Program, a1: & str) -> cil_lang::Result<cil_lang::Term> { <cil_lang::Program>::read(a0, a1) }
    fn read_together<const N: usize>(a0: & mut cil_lang::Program, a1: [& str; N]) -> cil_lang::Result<[cil_lang::Term; N]> { <cil_lang::Program>::read_together(a0, a1) }
    fn unify(a0: & mut cil_lang::Program, a1: & cil_lang::Term, a2: & cil_lang::Term) -> cil_lang::Result<cil_lang::Result<cil_lang::Term, cil_lang::Clash>> { <cil_lang::Program>::unify(a0, a1, a2) }
    fn subsumes(a0: & mut cil_lang::Program, a1: & cil_lang::Term, a2: & cil_lang::Term) -> cil_lang::Result<bool> { <cil_lang::Program>::subsumes(a0, a1, a2) }
    const _: usize = <cil_lang::Program>::MEMORY;
    fn new() -> cil_lang::Program { <cil_lang::Program>::new() }
    fn on_trace_port(a0: & mut cil_lang::Program, a1: impl std::ops::FnMut() -> cil_lang::TraceCommand + std::marker::Send + 'static) -> () { <cil_lang::Program>::on_trace_port(a0, a1) }
    fn debug_mode(a0: & cil_lang::Program) -> std::option::Option<&'static str> { <cil_lang::Program>::debug_mode(a0) }
    fn limits<'this, >(a0: &'this cil_lang::Program) -> &'this cil_lang::Limits { <cil_lang::Program>::limits(a0) }
    fn set_limits(a0: & mut cil_lang::Program, a1: cil_lang::Limits) -> () { <cil_lang::Program>::set_limits(a0, a1) }
    fn dialect(a0: & cil_lang::Program) -> cil_lang::Dialect { <cil_lang::Program>::dialect(a0) }
    fn set_dialect(a0: & mut cil_lang::Program, a1: cil_lang::Dialect) -> () { <cil_lang::Program>::set_dialect(a0, a1) }
    fn set_encoding(a0: & mut cil_lang::Program, a1: std::option::Option<cil_lang::Encoding>) -> () { <cil_lang::Program>::set_encoding(a0, a1) }
    fn set_arguments(a0: & mut cil_lang::Program, a1: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::string::String>>) -> () { <cil_lang::Program>::set_arguments(a0, a1) }
    fn set_input(a0: & mut cil_lang::Program, a1: impl std::io::Read + std::marker::Send + 'static) -> () { <cil_lang::Program>::set_input(a0, a1) }
    fn set_output(a0: & mut cil_lang::Program, a1: impl std::io::Write + std::marker::Send + 'static) -> () { <cil_lang::Program>::set_output(a0, a1) }
    fn set_error_output(a0: & mut cil_lang::Program, a1: impl std::io::Write + std::marker::Send + 'static) -> () { <cil_lang::Program>::set_error_output(a0, a1) }
    fn sandbox(a0: & mut cil_lang::Program) -> () { <cil_lang::Program>::sandbox(a0) }
    fn on_warning(a0: & mut cil_lang::Program, a1: impl std::ops::FnMut(& cil_lang::Diagnostic) -> () + std::marker::Send + 'static) -> () { <cil_lang::Program>::on_warning(a0, a1) }
    fn take_warnings(a0: & mut cil_lang::Program) -> std::vec::Vec<cil_lang::Diagnostic> { <cil_lang::Program>::take_warnings(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Program> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Program> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Program> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Program> as fn(); };
}
mod Repair {
    use cil_lang::Repair as _;
    fn shape_of(it: cil_lang::Repair) { match it {
        cil_lang::Repair::Supply { span: f_span, category: f_category, rule: f_rule, place: f_place } => { let _: std::ops::Range<usize> = f_span; let _: std::string::String = f_category; let _: std::string::String = f_rule; let _: cil_lang::Place = f_place; }
        cil_lang::Repair::Remove { position: f_position } => { let _: usize = f_position; }
        cil_lang::Repair::Swap { position: f_position } => { let _: usize = f_position; }
        _ => {}
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Repair> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Repair> as fn(); };
}
mod Result {
    use cil_lang::Result as _;
}
mod Sentences {
    use cil_lang::Sentences as _;
    fn shape_of(it: cil_lang::Sentences) { match it {
        cil_lang::Sentences { .. } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Sentences> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Sentences> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Sentences> as fn(); };
    const _: () = { fn has<X: std::iter::Iterator>() {} has::<cil_lang::Sentences> as fn(); |it: <cil_lang::Sentences as std::iter::Iterator>::Item| -> std::result::Result<std::vec::Vec<std::string::String>, cil_lang::Exceeded> { it }; };
}
mod Severity {
    use cil_lang::Severity as _;
    fn shape_of(it: cil_lang::Severity) { match it {
        cil_lang::Severity::Note {  } => {  }
        cil_lang::Severity::Warning {  } => {  }
        cil_lang::Severity::Error {  } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialOrd>() {} has::<cil_lang::Severity> as fn(); };
    const _: () = { fn has<X: std::cmp::Ord>() {} has::<cil_lang::Severity> as fn(); };
}
mod Source {
    use cil_lang::Source as _;
    fn shape_of(it: cil_lang::Source) { match it {
        cil_lang::Source { .. } => {  }
    } }
    const _: usize = <cil_lang::Source>::MAX_LEN;
    fn new(a0: impl std::convert::Into<std::string::String>, a1: impl std::convert::Into<std::string::String>) -> cil_lang::Source { <cil_lang::Source>::new(a0, a1) }
    fn from_bytes(a0: & str, a1: std::vec::Vec<u8>, a2: std::option::Option<cil_lang::Encoding>) -> std::result::Result<cil_lang::Source, cil_lang::Diagnostic> { <cil_lang::Source>::from_bytes(a0, a1, a2) }
    fn read(a0: impl std::convert::AsRef<std::path::Path>, a1: std::option::Option<cil_lang::Encoding>) -> std::result::Result<cil_lang::Source, cil_lang::Diagnostic> { <cil_lang::Source>::read(a0, a1) }
    fn name<'this, >(a0: &'this cil_lang::Source) -> &'this str { <cil_lang::Source>::name(a0) }
    fn text<'this, >(a0: &'this cil_lang::Source) -> &'this str { <cil_lang::Source>::text(a0) }
    fn slice<'this, >(a0: &'this cil_lang::Source, a1: cil_lang::Span) -> &'this str { <cil_lang::Source>::slice(a0, a1) }
    fn encoding_note(a0: & cil_lang::Source) -> std::option::Option<cil_lang::Diagnostic> { <cil_lang::Source>::encoding_note(a0) }
    fn location(a0: & cil_lang::Source, a1: u32) -> cil_lang::Location { <cil_lang::Source>::location(a0, a1) }
    fn line_of(a0: & cil_lang::Source, a1: u32) -> usize { <cil_lang::Source>::line_of(a0, a1) }
    fn line_span(a0: & cil_lang::Source, a1: usize) -> cil_lang::Span { <cil_lang::Source>::line_span(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Source> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Source> as fn(); };
}
mod Span {
    use cil_lang::Span as _;
    fn shape_of(it: cil_lang::Span) { match it {
        cil_lang::Span { start: f_start, end: f_end } => { let _: u32 = f_start; let _: u32 = f_end; }
    } }
    fn new(a0: usize, a1: usize) -> cil_lang::Span { <cil_lang::Span>::new(a0, a1) }
    fn to(a0: cil_lang::Span, a1: cil_lang::Span) -> cil_lang::Span { <cil_lang::Span>::to(a0, a1) }
    fn range(a0: cil_lang::Span) -> std::ops::Range<usize> { <cil_lang::Span>::range(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::hash::Hash>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialOrd>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::cmp::Ord>() {} has::<cil_lang::Span> as fn(); };
    const _: () = { fn has<X: std::convert::From<std::ops::Range<usize>>>() {} has::<cil_lang::Span> as fn(); };
}
mod Suite {
    use cil_lang::Suite as _;
    fn shape_of(it: cil_lang::Suite) { match it {
        cil_lang::Suite { .. } => {  }
    } }
    fn read(a0: & cil_lang::Source) -> cil_lang::Result<cil_lang::Suite> { <cil_lang::Suite>::read(a0) }
    fn cases<'this, >(a0: &'this cil_lang::Suite) -> &'this [cil_lang::Case] { <cil_lang::Suite>::cases(a0) }
    fn updated(a0: & cil_lang::Suite, a1: & [std::option::Option<cil_lang::UBig>]) -> std::string::String { <cil_lang::Suite>::updated(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Suite> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Suite> as fn(); };
}
mod Svg {
    use cil_lang::Svg as _;
    fn shape_of(it: cil_lang::Svg) { match it {
        cil_lang::Svg { .. } => {  }
    } }
    fn caption(a0: & str) -> cil_lang::Svg { <cil_lang::Svg>::caption(a0) }
    fn stack(a0: impl std::iter::IntoIterator<Item = cil_lang::Svg>) -> cil_lang::Svg { <cil_lang::Svg>::stack(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Svg> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Svg> as fn(); };
}
mod Term {
    use cil_lang::Term as _;
    fn shape_of(it: cil_lang::Term) { match it {
        cil_lang::Term { .. } => {  }
    } }
    fn atom(a0: & str) -> cil_lang::Term { <cil_lang::Term>::atom(a0) }
    fn variable() -> cil_lang::Term { <cil_lang::Term>::variable() }
    fn list(a0: impl std::iter::IntoIterator<Item = cil_lang::Term>) -> cil_lang::Term { <cil_lang::Term>::list(a0) }
    fn compound(a0: & str, a1: impl std::iter::IntoIterator<Item = cil_lang::Term>) -> cil_lang::Term { <cil_lang::Term>::compound(a0, a1) }
    fn record<'a>(a0: impl std::iter::IntoIterator<Item = (&'a str,cil_lang::Term,)>) -> cil_lang::Term { <cil_lang::Term>::record(a0) }
    fn with_parts(a0: impl std::iter::IntoIterator<Item = cil_lang::Term>, a1: impl std::ops::FnOnce(std::vec::Vec<cil_lang::Id>, & mut cil_lang::Graph) -> cil_lang::Node) -> cil_lang::Term { <cil_lang::Term>::with_parts(a0, a1) }
    fn identity(a0: & cil_lang::Term) -> std::option::Option<impl std::cmp::Eq + std::hash::Hash + use<>> { <cil_lang::Term>::identity(a0) }
    fn new(a0: impl std::convert::Into<std::sync::Arc<cil_lang::Graph>>, a1: cil_lang::Id) -> cil_lang::Term { <cil_lang::Term>::new(a0, a1) }
    fn features(a0: & cil_lang::Tree, a1: usize) -> std::option::Option<cil_lang::Term> { <cil_lang::Term>::features(a0, a1) }
    fn graph<'this, >(a0: &'this cil_lang::Term) -> &'this std::sync::Arc<cil_lang::Graph> { <cil_lang::Term>::graph(a0) }
    fn id(a0: & cil_lang::Term) -> cil_lang::Id { <cil_lang::Term>::id(a0) }
    fn node<'this, >(a0: &'this cil_lang::Term) -> &'this cil_lang::Node { <cil_lang::Term>::node(a0) }
    fn at(a0: & cil_lang::Term, a1: cil_lang::Id) -> cil_lang::Term { <cil_lang::Term>::at(a0, a1) }
    fn is_record(a0: & cil_lang::Term) -> bool { <cil_lang::Term>::is_record(a0) }
    fn is_variable(a0: & cil_lang::Term) -> bool { <cil_lang::Term>::is_variable(a0) }
    fn as_atom<'this, >(a0: &'this cil_lang::Term) -> std::option::Option<&'this str> { <cil_lang::Term>::as_atom(a0) }
    fn as_str<'this, >(a0: &'this cil_lang::Term) -> std::option::Option<&'this str> { <cil_lang::Term>::as_str(a0) }
    fn as_i64(a0: & cil_lang::Term) -> std::option::Option<i64> { <cil_lang::Term>::as_i64(a0) }
    fn as_f64(a0: & cil_lang::Term) -> std::option::Option<f64> { <cil_lang::Term>::as_f64(a0) }
    fn as_compound<'this, >(a0: &'this cil_lang::Term) -> std::option::Option<(&'this str,std::vec::Vec<cil_lang::Term>,)> { <cil_lang::Term>::as_compound(a0) }
    fn items(a0: & cil_lang::Term) -> std::option::Option<std::vec::Vec<cil_lang::Term>> { <cil_lang::Term>::items(a0) }
    fn sort<'this, >(a0: &'this cil_lang::Term) -> std::option::Option<&'this str> { <cil_lang::Term>::sort(a0) }
    fn fields(a0: & cil_lang::Term) -> std::vec::Vec<(cil_lang::Term,cil_lang::Term,)> { <cil_lang::Term>::fields(a0) }
    fn get(a0: & cil_lang::Term, a1: & str) -> std::option::Option<cil_lang::Term> { <cil_lang::Term>::get(a0, a1) }
    fn path(a0: & cil_lang::Term, a1: impl std::iter::IntoIterator<Item = impl std::convert::AsRef<str>>) -> std::option::Option<cil_lang::Term> { <cil_lang::Term>::path(a0, a1) }
    fn matrix(a0: & cil_lang::Term) -> std::string::String { <cil_lang::Term>::matrix(a0) }
    fn json(a0: & cil_lang::Term) -> std::string::String { <cil_lang::Term>::json(a0) }
    fn latex(a0: & cil_lang::Term) -> std::string::String { <cil_lang::Term>::latex(a0) }
    fn svg(a0: & cil_lang::Term) -> cil_lang::Svg { <cil_lang::Term>::svg(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::convert::From<i64>>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::convert::From<f64>>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::convert::From<&'static str>>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::fmt::Display>() {} has::<cil_lang::Term> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Term> as fn(); };
}
mod TraceCommand {
    use cil_lang::TraceCommand as _;
    fn shape_of(it: cil_lang::TraceCommand) { match it {
        cil_lang::TraceCommand::Creep {  } => {  }
        cil_lang::TraceCommand::Skip {  } => {  }
        cil_lang::TraceCommand::Up {  } => {  }
        cil_lang::TraceCommand::Leap {  } => {  }
        cil_lang::TraceCommand::Retry {  } => {  }
        cil_lang::TraceCommand::Fail {  } => {  }
        cil_lang::TraceCommand::Goals {  } => {  }
        cil_lang::TraceCommand::Write {  } => {  }
        cil_lang::TraceCommand::Nodebug {  } => {  }
        cil_lang::TraceCommand::Abort {  } => {  }
        cil_lang::TraceCommand::Help {  } => {  }
        _ => {}
    } }
    fn parse(a0: & str) -> std::option::Option<cil_lang::TraceCommand> { <cil_lang::TraceCommand>::parse(a0) }
    fn name(a0: cil_lang::TraceCommand) -> &'static str { <cil_lang::TraceCommand>::name(a0) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::marker::Copy>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::TraceCommand> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::TraceCommand> as fn(); };
}
mod Tree {
    use cil_lang::Tree as _;
    fn shape_of(it: cil_lang::Tree) { match it {
        cil_lang::Tree { nodes: f_nodes, graph: f_graph, probability: f_probability } => { let _: std::vec::Vec<cil_lang::TreeNode> = f_nodes; let _: cil_lang::Graph = f_graph; let _: std::option::Option<f64> = f_probability; }
    } }
    fn text(a0: & cil_lang::Tree, a1: usize) -> std::string::String { <cil_lang::Tree>::text(a0, a1) }
    fn svg(a0: & cil_lang::Tree, a1: cil_lang::Detail) -> cil_lang::Svg { <cil_lang::Tree>::svg(a0, a1) }
    fn outline(a0: & cil_lang::Tree, a1: cil_lang::Detail) -> std::string::String { <cil_lang::Tree>::outline(a0, a1) }
    fn brackets(a0: & cil_lang::Tree) -> std::string::String { <cil_lang::Tree>::brackets(a0) }
    fn json(a0: & cil_lang::Tree) -> std::string::String { <cil_lang::Tree>::json(a0) }
    fn latex(a0: & cil_lang::Tree, a1: cil_lang::Detail) -> std::string::String { <cil_lang::Tree>::latex(a0, a1) }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::Tree> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Tree> as fn(); };
}
mod TreeNode {
    use cil_lang::TreeNode as _;
    fn shape_of(it: cil_lang::TreeNode) { match it {
        cil_lang::TreeNode { label: f_label, is_word: f_is_word, features: f_features, children: f_children, span: f_span, rule: f_rule } => { let _: std::string::String = f_label; let _: bool = f_is_word; let _: std::option::Option<cil_lang::Id> = f_features; let _: std::vec::Vec<usize> = f_children; let _: std::ops::Range<usize> = f_span; let _: std::option::Option<cil_lang::Place> = f_rule; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::TreeNode> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::TreeNode> as fn(); };
}
mod Trees {
    use cil_lang::Trees as _;
    fn shape_of(it: cil_lang::Trees) { match it {
        cil_lang::Trees { .. } => {  }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Trees> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Trees> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Trees> as fn(); };
    const _: () = { fn has<X: std::iter::Iterator>() {} has::<cil_lang::Trees> as fn(); |it: <cil_lang::Trees as std::iter::Iterator>::Item| -> cil_lang::Tree { it }; };
}
mod UBig {
    use cil_lang::UBig as _;
}
mod UnknownWord {
    use cil_lang::UnknownWord as _;
    fn shape_of(it: cil_lang::UnknownWord) { match it {
        cil_lang::UnknownWord { position: f_position, word: f_word, nearest: f_nearest, known_in_other_case: f_known_in_other_case, known_without_punctuation: f_known_without_punctuation } => { let _: usize = f_position; let _: std::string::String = f_word; let _: std::vec::Vec<std::string::String> = f_nearest; let _: bool = f_known_in_other_case; let _: bool = f_known_without_punctuation; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::default::Default>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::UnknownWord> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::UnknownWord> as fn(); };
}
mod Witness {
    use cil_lang::Witness as _;
    fn shape_of(it: cil_lang::Witness) { match it {
        cil_lang::Witness { value: f_value, source: f_source, place: f_place, span: f_span } => { let _: std::string::String = f_value; let _: std::string::String = f_source; let _: std::option::Option<cil_lang::Place> = f_place; let _: std::ops::Range<usize> = f_span; }
    } }
    const _: () = { fn has<X: std::marker::Send>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::marker::Sync>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::marker::Unpin>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::panic::UnwindSafe>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::panic::RefUnwindSafe>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::clone::Clone>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::fmt::Debug>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::cmp::PartialEq>() {} has::<cil_lang::Witness> as fn(); };
    const _: () = { fn has<X: std::cmp::Eq>() {} has::<cil_lang::Witness> as fn(); };
}
mod cli_main {
    use cil_lang::cli::main as _;
    fn main(a0: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::ffi::OsString>>) -> u8 { cil_lang::cli::main(a0) }
}
mod escape {
    use cil_lang::escape as _;
}
mod escape_dot {
    use cil_lang::escape::dot as _;
    fn dot(a0: & str) -> std::string::String { cil_lang::escape::dot(a0) }
}
mod escape_json {
    use cil_lang::escape::json as _;
    fn json(a0: & str) -> std::string::String { cil_lang::escape::json(a0) }
}
mod escape_latex {
    use cil_lang::escape::latex as _;
    fn latex(a0: & str) -> std::string::String { cil_lang::escape::latex(a0) }
}
mod escape_visible {
    use cil_lang::escape::visible as _;
    fn visible(a0: & str) -> std::borrow::Cow<'_, str> { cil_lang::escape::visible(a0) }
}
mod escape_xml {
    use cil_lang::escape::xml as _;
    fn xml(a0: & str) -> std::string::String { cil_lang::escape::xml(a0) }
}
mod latex_document {
    use cil_lang::latex_document as _;
    fn latex_document<S: std::convert::AsRef<str>>(a0: & [S]) -> std::string::String { cil_lang::latex_document(a0) }
}
mod save {
    use cil_lang::save as _;
    fn save(a0: impl std::convert::AsRef<std::path::Path>, a1: & [u8]) -> std::io::Result<()> { cil_lang::save(a0, a1) }
}
mod save_text {
    use cil_lang::save_text as _;
    fn save_text(a0: impl std::convert::AsRef<std::path::Path>, a1: & str, a2: std::option::Option<cil_lang::Encoding>) -> std::io::Result<()> { cil_lang::save_text(a0, a1, a2) }
}
mod tokenize {
    use cil_lang::tokenize as _;
    fn tokenize(a0: & cil_lang::Grammar, a1: & str) -> std::vec::Vec<std::string::String> { cil_lang::tokenize(a0, a1) }
}
