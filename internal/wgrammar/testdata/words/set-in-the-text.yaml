# A set is known, and its members are then read in the order of the text.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; real; choice MODES done.
  MODES :: MODE; MODES MODE.
hyperrules: |
  program : MODE1 type, equals symbol, MODE2 type, where MODE1 matches MODE2.
  int type : int symbol.
  real type : real symbol.
  choice MODES done type : open symbol, MODES list, close symbol.
  MODE list : MODE type.
  MODES MODE list : MODES list, MODE type.
  where int matches int : . where real matches real : .
  where choice MODES1 done matches choice MODES2 done : where MODES1 within MODES2, where MODES2 within MODES1.
  where MODE1 within MODE2 : where MODE1 matches MODE2.
  where MODE1 within MODES MODE2 : where MODE1 matches MODE2; where MODE1 within MODES.
  where MODES MODE within MODES2 : where MODE within MODES2, where MODES within MODES2.
symbols:
  int symbol: int
  real symbol: real
  equals symbol: "="
  open symbol: "<"
  close symbol: ">"
assume:
  words: true
  set: choice MODES done
  predicates:
    where MODE1 matches MODE2: equal
examples:
  same-order: "<real int> = <real int>"
  repeated: "<real int> = <int real int>"
  fewer: {input: "<real int> = <int>", expect: reject}
