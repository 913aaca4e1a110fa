# A predicate would take a set apart for a phrase.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; real; choice MODES done.
  MODES :: MODE; MODES MODE.
  MODESETY :: MODES; EMPTY.
hyperrules: |
  program : MODE head, where MODE has MODES, MODES list.
  where MODE has MODES : where choice MODES done equiv MODE.
  choice int real done head : "h".
  MODE list : MODE symbol.
  MODES MODE list : MODES list, MODE symbol.
  where int equiv int : EMPTY.
  where real equiv real : EMPTY.
  where choice MODES1 done equiv choice MODES2 done : where MODES1 within MODES2, where MODES2 within MODES1.
  where MODES1 MODE within MODES2 : where MODES1 within MODES2, where MODE within MODES2.
  where MODE1 within MODESETY1 MODE2 MODESETY2 : where MODE1 equiv MODE2.
symbols:
  int symbol: I
  real symbol: R
assume:
  words: true
  set: choice MODES done
  predicates:
    where MODE1 equiv MODE2: equal
examples:
  other-order: "h R I"
  fewer: {input: "h R", expect: reject}
