# A set is compared before its members are known.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; real; choice MODES done.
  PLAIN :: int; real.
  MODES :: MODE; MODES MODE.
hyperrules: |
  program : MODE1 type, where choice MODES MODE done unlike MODE1, MODES MODE row.
  int type : int symbol.
  real type : real symbol.
  choice int done type : one symbol.
  MODE1 MODE2 row : MODE1 type, MODE2 type.
  where int unlike real : . where real unlike int : .
  where PLAIN unlike choice MODES done : . where choice MODES done unlike PLAIN : .
  where choice MODES1 done unlike choice MODES2 done : where MODES1 exceeds MODES2; where MODES2 exceeds MODES1.
  where MODES MODE exceeds MODES2 : where MODES exceeds MODES2; where MODE exceeds MODES2.
  where MODE1 exceeds MODE2 : where MODE1 unlike MODE2.
  where MODE1 exceeds MODES MODE2 : where MODE1 unlike MODE2, where MODE1 exceeds MODES.
symbols:
  int symbol: int
  real symbol: real
  one symbol: one
assume:
  words: true
  set: choice MODES done
  predicates:
    where MODE1 unlike MODE2: different
examples:
  same: {input: "one int int", expect: reject}
  other: "one int real"
