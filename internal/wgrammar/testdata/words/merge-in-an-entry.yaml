# Two readings of a phrase declare names that end alike.
langspec: w-grammar
start: program
metarules: |
  ALPHA :: a; b; x; t.
  TAG :: letter ALPHA; TAG letter ALPHA.
  MODE :: int; real.
  DEC :: MODE TAG.
  DECS :: EMPTY; DECS DEC.
  NEST :: new DECS; NEST new DECS.
hyperrules: |
  program : new DECS series giving DECS.
  NEST series giving DEC DECS : NEST declaration of DEC, go symbol, NEST series giving DECS.
  NEST series giving : TAG symbol, where MODE TAG seen in NEST.
  NEST declaration of MODE TAG : MODE symbol, TAG symbol.
  NEST declaration of int TAG1 : TAG1 symbol, TAG2 symbol, where int letter t seen in NEST.
  NEST declaration of real TAG2 : TAG1 symbol, TAG2 symbol, where real letter t seen in NEST.
  where DEC seen in new DECS1 DEC DECS2 : EMPTY.
  where DEC seen in NEST new DECS1 DEC DECS2 : EMPTY.
symbols:
  TAG symbol: {pattern: '[abxt]+', spell: letter $}
  int symbol: INT
  real symbol: REAL
  go symbol: ;
hints:
  context:
    NEST: NEST
  forget:
    NEST series giving DECS: DECS
assume:
  words: true
  tables:
    where MODE TAG seen in NEST: {list: NEST, entry: DEC, key: TAG}
examples:
  first: "ax bx; INT t; ax"
  other: "ax bx; INT t; t"
  second: {input: "ax bx; INT t; bx", expect: reject}
