# A key is long enough to be shared as a block.
langspec: w-grammar
start: program
metarules: |
  ALPHA :: a; b; x.
  TAG :: letter ALPHA; TAG letter ALPHA.
  MODE :: int; real.
  DEC :: MODE TAG.
  DECS :: EMPTY; DECS DEC.
hyperrules: |
  program : TAG1 symbol, go symbol, int TAG1 use.
  DECS use : TAG name, where int TAG seen in DECS.
  TAG letter x name : TAG symbol.
  where DEC seen in DECS1 DEC DECS2 : EMPTY.
symbols:
  TAG symbol: {pattern: '[abx]+', spell: letter $}
  go symbol: ;
hints:
  context:
    TAG: TAG
assume:
  words: true
  tables:
    where MODE TAG seen in DECS: {list: DECS, entry: DEC, key: TAG}
examples:
  long: "aaaaaaaaaaaaaaaaaax;aaaaaaaaaaaaaaaaaa"
  other: {input: "aaaaaaaaaaaaaaaaaax;aaaaaaaaaaaaaaaaab", expect: reject}
