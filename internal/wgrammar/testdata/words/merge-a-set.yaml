# One reading of a phrase declares a set with a member that is not yet known.
langspec: w-grammar
start: program
metarules: |
  ALPHA :: a; b; x; t.
  TAG :: letter ALPHA; TAG letter ALPHA.
  MODE :: bool; int; real; choice MODES done.
  MODES :: MODE; MODES MODE.
  DEC :: MODE TAG.
  DECS :: EMPTY; DECS DEC.
  NEST :: new DECS; NEST new DECS.
hyperrules: |
  program : new DECS series giving DECS.
  NEST series giving DEC DECS : NEST declaration of DEC, go symbol, NEST series giving DECS.
  NEST series giving DECS : NEST statement, go symbol, NEST series giving DECS.
  NEST series giving : TAG symbol, where MODE TAG seen in NEST.
  NEST declaration of MODE TAG : MODE symbol, TAG symbol.
  NEST declaration of choice int MODE done TAG2 : TAG1 symbol, TAG2 symbol, where MODE TAG1 seen in NEST.
  NEST statement : TAG1 symbol, TAG2 symbol, where int TAG1 seen in NEST.
  where DEC seen in new DECS1 DEC DECS2 : EMPTY.
  where DEC seen in NEST new DECS1 DEC DECS2 : EMPTY.
symbols:
  TAG symbol: {pattern: '[abxt]+', spell: letter $}
  int symbol: INT
  bool symbol: BOOL
  real symbol: REAL
  go symbol: ;
hints:
  context:
    NEST: NEST
  forget:
    NEST series giving DECS: DECS
assume:
  words: true
  set: choice MODES done
  tables:
    where MODE TAG seen in NEST: {list: NEST, entry: DEC, key: TAG}
examples:
  sorted-first: "INT a; t x; BOOL t; t"
  sorted-last: "INT a; t x; REAL t; x"
  undeclared: {input: "INT a; t x; BOOL t; b", expect: reject}
