langspec: attribute-grammar
description: |
  Tienari's second counterexample. Z.a and Z.b need each other, but a second
  rule for Z.b breaks the cycle. So without balance a grammar can be circular and
  well-defined at once, which is why balance is tested first.
expect: [duplicate-rule]
productions:
  W -> Z: Z.a = Z.b
  Z -> 'd': |
    Z.b = Z.a
    Z.b = 1
examples:
  only-sentence: d
  empty: {input: "", expect: reject, because: {code: syntax-error, column: 1}}
