% Parsing from inside a program, with any grammar that `cil parse` reads:
%
%     ?- load_grammar('dogs.fcfg', G), grammar_count(G, 'the dog barks', N).
%
% These clauses check the arguments. The work is done by Rust functions that src/predicates.rs defines in `user`.

%! `load_grammar(+File, -Grammar)`: reads a grammar of NLTK or PC-PATR, a typed grammar, or a file of grammar
% rules, apart from the running program.
load_grammar(File, Grammar) :- load_grammar(File, Grammar, []).

%! `load_grammar(+File, -Grammar, +Options)`: the same, with `start(Category)`, `lexicon(File)` and
% `ignore_case(true)`.
load_grammar(File, Grammar, Options) :-
    '$must_be'(list, Options, load_grammar/3, 3),
    forall(member(Option, Options), grammars_option(Option)),
    findall(Text, ( member(start(Start), Options), grammars_text(Start, Text) ), Starts),
    findall(Lexicon, member(lexicon(Lexicon), Options), Lexicons),
    (   memberchk(ignore_case(Ignores), Options) -> true ; Ignores = false ),
    user:'$load_grammar'(File, Starts, Lexicons, Ignores, Number),
    Grammar = '$grammar'(Number).

grammars_option(Option) :-
    (   ground(Option), memberchk(Option, [start(_), lexicon(_), ignore_case(true), ignore_case(false)]) -> true
    ;   nonvar(Option), Option = start(Start), nonvar(Start) -> true
    ;   \+ ground(Option) -> throw(error(instantiation_error, load_grammar/3))
    ;   throw(error(domain_error(grammar_option, Option), load_grammar/3))
    ).

grammars_text(Term, Text) :- ( atom(Term) -> Text = Term ; format(atom(Text), '~q', [Term]) ).

%! `grammar_parse(+Grammar, +Words, ?Tree)`: each parse of a list of words, or of an atom with spaces between
% them, as a record `{cat/C, features/F, children/Trees, from/I, to/J}`. A word among the children is an atom.
grammar_parse(Grammar, Sentence, Tree) :-
    grammars_call(Grammar, Sentence, grammar_parse/3, N, Words, user:'$grammar_parse'(N, Words, Tree)).

%! `grammar_written(+Grammar, +Words, +Form, ?Text)`: each parse under a typed grammar as an atom, in the form
% `mrs`, `'mrs-json'`, `dmrs`, `derivation` or `outline`.
grammar_written(Grammar, Sentence, Form, Text) :-
    '$must_be'(atom, Form, grammar_written/4, 3),
    grammars_call(Grammar, Sentence, grammar_written/4, N, Words, user:'$grammar_written'(N, Words, Form, Text)).

%! `grammar_count(+Grammar, +Words, ?Count)`: the number of parses, which are not listed for it.
grammar_count(Grammar, Sentence, Count) :-
    grammars_call(Grammar, Sentence, grammar_count/3, N, Words, user:'$grammar_count'(N, Words, Count)).

%! `grammar_why(+Grammar, +Words, -Text)`: what `cil parse --why` says, as an atom. Fails if the words parse.
grammar_why(Grammar, Sentence, Text) :-
    grammars_call(Grammar, Sentence, grammar_why/3, N, Words, user:'$grammar_why'(N, Words, Text)).

%! `grammar_sentence(+Grammar, -Words)`: each sentence of the grammar, shortest first.
grammar_sentence(Grammar, Words) :-
    grammars_call(Grammar, [], grammar_sentence/2, N, _, user:'$grammar_sentence'(N, Words)).

grammars_call(Grammar, Sentence, Caller, Number, Words, Goal) :-
    (   var(Grammar) -> throw(error(instantiation_error, Caller))
    ;   Grammar = '$grammar'(Number) -> true
    ;   throw(error(type_error(grammar, Grammar), Caller))
    ),
    (   atom(Sentence), Sentence \== []
    ->  Words = Sentence
    ;   '$must_be'(list, Sentence, Caller, 2), maplist(grammars_word(Caller), Sentence, Words)
    ),
    call(Goal).

grammars_word(Caller, Word, Text) :-
    ( number(Word) -> true ; '$must_be'(atom, Word, Caller, 2) ),
    grammars_text(Word, Text).
