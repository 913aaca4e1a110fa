# A machine in the Vienna Definition Language. Try:
#   langspec run THIS-FILE -e '{s-left: 1, s-right: 2}' --trace
#   langspec show instructions THIS-FILE
langspec: vdl
description: Sums whose operands are evaluated in either order.

# Programs are objects; one that fails this predicate is rejected.
program: is-expr
predicates:
  is-expr: is-int or is-sum
  is-sum: {s-left: is-expr, s-right: is-expr}

# The first state. Its component s-c is the control tree: a run ends when it is empty.
initial:
  s-c: evaluate(program)
result: s-output(xi)

instructions:
  # A macro expands to a tree. Leaves run first, and "v:" hands a value up to v.
  evaluate(e): |
    keep(v);
      v: value(e)
  # The first case whose guard is true applies.
  value(e): |
    is-int(e) -> PASS: e
    is-sum(e) -> add(a, b);
                   a: value(s-left(e)),
                   b: value(s-right(e))
  # PASS returns a value; a line that starts with a selector changes the state.
  add(a, b): |
    PASS: a + b
  keep(v): |
    s-output: v

# "test" follows every run of these, and compares the results with the golden files.
examples:
  nested:
    object: {s-left: 1, s-right: {s-left: 2, s-right: 3}}
    result: 6
  one-operand:
    object: {s-left: 1}
    expect: reject
    because: s-right(program) is missing
