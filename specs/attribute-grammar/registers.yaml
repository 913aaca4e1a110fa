langspec: attribute-grammar
description: |
  The registers that an expression needs, and code that uses no more. The first
  pass counts: an operation needs as many as its harder operand, or one more if
  both are as hard. The second hands out registers, to the harder operand first.
require: [ordered]
tokens:
  id: '[a-z]+'
precedence:
  - left: ['+']
  - left: ['*']
attributes:
  Program: {syn: [need, code]}
  E: {inh: [target], syn: [need, code]}
copy: [target, need, code]
domains: {need: integer, target: integer, code: list}
functions:
  need(left, right): if left = right then left + 1 else max(left, right)
  r(n): '"r" ++ text(n)'
  operate(operator, target, left, right): |
    append(operands, join([r(target), ":=", r(left.at), operator, r(right.at)], " "))
      where operands = if left.at = target then left.code ++ right.code else right.code ++ left.code
productions:
  Program -> E: E.target = 1
  E -> E1 op=('+' | '*') E2: |
    let left_first = E1.need >= E2.need
    E.need = need(E1.need, E2.need)
    E1.target = if left_first then E.target else E.target + 1
    E2.target = if left_first then E.target + 1 else E.target
    E.code = operate(op.text, E.target, {at: E1.target, code: E1.code}, {at: E2.target, code: E2.code})
  E -> '(' E1 ')':
  E -> id: |
    E.need = 1
    E.code = [r(E.target) ++ " := " ++ id.text]
examples:
  name:
    input: a
    result: {need: 1, code: ["r1 := a"]}
  harder-operand-first:
    input: a + b * c
    result: {need: 2, code: ["r1 := b", "r2 := c", "r1 := r1 * r2", "r2 := a", "r1 := r2 + r1"]}
  balanced:
    input: (a + b) * (c + d)
    result:
      need: 3
      code: ["r1 := a", "r2 := b", "r1 := r1 + r2", "r2 := c", "r3 := d", "r2 := r2 + r3", "r1 := r1 * r2"]
  no-operator: {input: a b, expect: reject, because: {code: syntax-error, column: 3}}
  sums:
    input: net + tax + tip
    result: {need: 2, code: ["r1 := net", "r2 := tax", "r1 := r1 + r2", "r2 := tip", "r1 := r1 + r2"]}
  products:
    input: a * b * c
    result: {need: 2, code: ["r1 := a", "r2 := b", "r1 := r1 * r2", "r2 := c", "r1 := r1 * r2"]}
  harder-by-one:
    input: a * b + c * d * (e * f)
    result:
      need: 3
      code: ["r1 := c", "r2 := d", "r1 := r1 * r2", "r2 := e", "r3 := f", "r2 := r2 * r3", "r1 := r1 * r2",
             "r2 := a", "r3 := b", "r2 := r2 * r3", "r1 := r2 + r1"]
  right-operand-first:
    input: a * (b * c)
    result: {need: 2, code: ["r1 := b", "r2 := c", "r1 := r1 * r2", "r2 := a", "r1 := r2 * r1"]}
