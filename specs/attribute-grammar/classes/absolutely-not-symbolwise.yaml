langspec: attribute-grammar
description: |
  Absolutely noncircular but not symbolwise. One context halves a number and
  then adds one, and the other adds one and then halves. Each is fine by itself,
  but the two orders laid over each other make a cycle among the attributes of Unit.
require: [absolutely-noncircular]
tokens:
  num: '[0-9]+'
productions:
  S -> num 'halve' Unit: |
    Unit.whole = number(num.text); Unit.before = Unit.half; S.v = Unit.after
  S -> num 'add' Unit: |
    Unit.before = number(num.text); Unit.whole = Unit.after; S.v = Unit.half
  Unit -> 'first': Unit.half = Unit.whole / 2; Unit.after = Unit.before + 1
examples:
  halve-first: {input: 6 halve first, result: 4}
  add-first: {input: 6 add first, result: 3.5}
  no-order: {input: 6 first, expect: reject, because: {code: syntax-error, column: 3}}
  two-digits: {input: 10 halve first, result: 6}
