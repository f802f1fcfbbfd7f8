; The words of german.grm.

; Articles

\w der
\c Det
\f nom masc

\w der
\c Det
\f dat fem

\w den
\c Det
\f acc masc

\w den
\c Det
\f dat pl

\w dem
\c Det
\f dat masc

\w dem
\c Det
\f dat neut

\w die
\c Det
\f nom/acc fem

\w die
\c Det
\f nom/acc pl

\w das
\c Det
\f nom/acc neut

; Nouns, pronouns and names

\w Hund
\c N
\g dog
\f masc

\w Hunde
\c N
\g dog
\f pl nom/acc

\w Hunden
\c N
\g dog
\f pl dat

\w Frau
\c N
\g woman
\f fem

\w Kind
\c N
\g child
\f neut

\w Haus
\c N
\g house
\f neut <head animate> = -

\w ich
\c Pron
\g I
\f nom 1sg

\w mich
\c Pron
\g I
\f acc 1sg

\w mir
\c Pron
\g I
\f dat 1sg

\w Anna
\c Name

\w Bad Ems
\c Name
\f <head animate> = -

; Verbs

\w schläft
\c V
\g sleep
\f 3sg intransitive

\w schlafen
\c V
\g sleep
\f 3pl intransitive

\w geschlafen
\c V
\g sleep
\f participle intransitive

\w gekommen
\c V
\g come
\f participle intransitive with-sein

\w sehe
\c V
\g see
\f 1sg takes-acc

\w sieht
\c V
\g see
\f 3sg takes-acc

\w hilft
\c V
\g help
\f 3sg takes-dat

\w besucht
\c V
\g visit
\f 3sg takes-acc also-participle

\w habe
\c Aux
\f 1sg <head aux> = haben

\w hat
\c Aux
\f 3sg <head aux> = haben

\w ist
\c Aux
\f 3sg with-sein

; Conjunctions

\w und
\c Conj
