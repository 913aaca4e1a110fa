# A value starts as a set does, and is none.
langspec: w-grammar
start: program
metarules: |
  MODE :: int; group none; group MODES end set; pair MODE MODE.
  MODES :: MODE; MODES MODE.
hyperrules: |
  program : MODE value, MODE other.
  pair group none int value : x symbol.
  pair group MODE end set MODE1 other : y symbol.
  MODE other : x symbol.
symbols:
  x symbol: x
  y symbol: y
assume:
  set: group MODES end set
examples:
  any: "x x"
  no-set: {input: "x y", expect: reject}
