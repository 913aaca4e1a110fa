# A phrase would pass a list up in one order, for its sibling to read.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; real; choice MODES done.
  MODES :: MODE; MODES MODE.
  MODESETY :: MODES; EMPTY.
hyperrules: |
  program : MODES head, MODES list.
  MODES head : MODES1 mark, where MODES same MODES1.
  int real mark : "h".
  where MODES1 same MODES2 : where MODES1 within MODES2, where MODES2 within MODES1.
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
    where MODES1 same MODES2: same-set
examples:
  other-order: "h R I"
  fewer: {input: "h R", expect: reject}
