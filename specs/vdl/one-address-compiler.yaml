langspec: attribute-grammar
description: |
  McCarthy and Painter's compiler from sums to the commands of one-address.yaml. The code of
  an expression leaves its value in the accumulator, and uses only the numbered registers
  from "free" upwards, so the left operand is safe while the right one is computed.
tokens:
  id: '[w-z]'
  num: '[0-9]+'
functions:
  command(op, operand): '{"s-op": op, "s-operand": operand}'
productions:
  Program -> Sum: |
    Program.code = Sum.code
    Sum.free = 1
  Sum -> Term: |
    Sum.code = Term.code
    Term.free = Sum.free
  Sum -> Sum1 '+' Term: |
    Sum.code = Sum1.code ++ [command("STO", Sum.free)] ++ Term.code ++ [command("ADD", Sum.free)]
    Sum1.free = Sum.free
    Term.free = Sum.free + 1
  Term -> '(' Sum ')': |
    Term.code = Sum.code
    Sum.free = Term.free
  Term -> id: Term.code = [command("LOAD", id.text)]
  Term -> num: Term.code = [command("LI", number(num.text))]
examples:
  sum:
    input: x + 3
    result:
      - {s-op: LOAD, s-operand: x}
      - {s-op: STO, s-operand: 1}
      - {s-op: LI, s-operand: 3}
      - {s-op: ADD, s-operand: 1}
  nested: x + (y + 1)
  no-operand: {input: x +, expect: reject, because: {code: syntax-error, column: 4}}
  three-terms:
    input: (x + 10) + y + z
    result:
      - {s-op: LOAD, s-operand: x}
      - {s-op: STO, s-operand: 1}
      - {s-op: LI, s-operand: 10}
      - {s-op: ADD, s-operand: 1}
      - {s-op: STO, s-operand: 1}
      - {s-op: LOAD, s-operand: y}
      - {s-op: ADD, s-operand: 1}
      - {s-op: STO, s-operand: 1}
      - {s-op: LOAD, s-operand: z}
      - {s-op: ADD, s-operand: 1}
