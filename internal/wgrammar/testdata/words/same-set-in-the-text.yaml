# Two lists are the same set, and the second is still to be read.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; real; choice MODES done.
  MODES :: MODE; MODES MODE.
  MODESETY :: MODES; EMPTY.
hyperrules: |
  program : MODES2 list, equals symbol, where MODES1 same as MODES2, MODES1 list.
  MODE list : MODE item.
  MODES MODE list : MODES list, MODE item.
  int item : int symbol.
  real item : real symbol.
  where MODES1 same as MODES2 : where MODES1 within MODES2, where MODES2 within MODES1.
  where MODE within MODESETY1 MODE MODESETY2 : EMPTY.
  where MODES MODE within MODES2 : where MODE within MODES2, where MODES within MODES2.
symbols:
  int symbol: int
  real symbol: real
  equals symbol: "="
assume:
  words: true
  set: choice MODES done
  predicates:
    where MODES1 same as MODES2: same-set
examples:
  same-order: "real int = real int"
  other-order: "real int = int real"
  fewer: {input: "real int = real", expect: reject}
