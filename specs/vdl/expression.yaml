langspec: vdl
description: |
  The smallest Vienna machine: it evaluates an abstract expression and prints the value.
  The two operands are siblings in the control tree, so either may go first, and each
  hands its value up to a return place. There is no translator: programs are objects.
program: is-expr
state: is-state
given:
  env: {x: 2, y: 10}
predicates:
  is-expr: is-const or is-var or is-binary
  is-const: is-int
  is-var: is-string
  is-op: "'+' or '*'"
  is-binary: "(<s-rand1: is-expr>, <s-rator: is-op>, <s-rand2: is-expr>)"
  is-env: {is-var: is-const}
  is-state: "(<s-c: is-control>, <s-env: is-env>, <s-o: is-const-list>)"
initial:
  s-c: eval-expr(program)
  s-env: env
  s-o: <>
result: s-o(xi)
record: [result, trace]
instructions:
  eval-expr(t): |
    print(a);
      a: value(t)
  value(t): |
    is-const(t)         -> PASS: t
    is-binary(t)        -> apply(a, b, s-rator(t));
                             a: value(s-rand1(t)),
                             b: value(s-rand2(t))
    t(s-env(xi)) = null -> error(t ++ " is not in the environment")
    otherwise           -> PASS: t(s-env(xi))
  apply(left, right, op): |
    op = '+' -> PASS: left + right
    op = '*' -> PASS: left * right
  print(v): |
    s-o: s-o(xi) ^ <v>
examples:
  constant: {object: 7, result: [7]}
  sum-of-product:
    object:
      s-rand1: {s-rand1: x, s-rator: "*", s-rand2: y}
      s-rator: +
      s-rand2: 1
    result: [21]
  own-environment:
    object: {s-rand1: k, s-rator: "*", s-rand2: k}
    given: {env: {k: 12}}
    result: [144]
  free-variable: {object: k, expect: error, because: k is not in the environment}
  no-such-operator: {object: {s-rand1: 4, s-rator: "-", s-rand2: 1}, expect: reject, because: s-rator(program)}
  one-operand: {object: {s-rand1: 4, s-rator: +}, expect: reject, because: s-rand2(program) is missing}
