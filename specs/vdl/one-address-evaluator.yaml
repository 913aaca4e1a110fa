langspec: attribute-grammar
description: |
  The meaning of a sum, given directly: what one-address.yaml must find by compiling it
  and running the code.
tokens:
  id: '[w-z]'
  num: '[0-9]+'
given:
  registers: {x: 1000, y: 200, z: 30}
attributes:
  Program: {inh: [registers], syn: [v]}
  Sum: {inh: [registers], syn: [v]}
  Term: {inh: [registers], syn: [v]}
copy: [registers]
productions:
  Program -> Sum: Program.v = Sum.v
  Sum -> Term: Sum.v = Term.v
  Sum -> Sum1 '+' Term: Sum.v = Sum1.v + Term.v
  Term -> '(' Sum ')': Term.v = Sum.v
  Term -> id: |
    Term.v = if v = null then error(id.text ++ " has no value") else v where v = Term.registers[id.text]
  Term -> num: Term.v = number(num.text)
examples:
  sum: {input: x + (z + 4), result: 1034}
  no-value: {input: w, expect: error, because: w has no value}
  no-operator: {input: x y, expect: reject, because: {code: syntax-error, column: 3}}
  three-terms: {input: 10 + 20 + x, result: 1030}
