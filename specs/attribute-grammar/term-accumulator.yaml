langspec: attribute-grammar
description: |
  Products without left recursion, as a top-down parser wants them. The product
  so far is inherited along the tail, and comes back from its empty end. The
  golden files hold the order of evaluation.
require: [l-attributed, ll1]
record: [result, trace]
tokens:
  digit: '[0-9]'
productions:
  Term -> Factor Tail: |
    Tail.sofar = Factor.val
    Term.val = Tail.val
  Tail -> '*' Factor Tail1: |
    Tail1.sofar = Tail.sofar * Factor.val
    Tail.val = Tail1.val
  Tail -> ε: Tail.val = Tail.sofar
  Factor -> digit: Factor.val = number(digit.text)
examples:
  one-factor: {input: 7, result: 7}
  two-factors: {input: 3 * 5, result: 15}
  three-factors: {input: 2 * 3 * 4, result: 24}
  no-factor: {input: 3 *, expect: reject, because: {code: syntax-error, column: 4}}
