langspec: attribute-grammar
description: |
  Tienari's first counterexample. In the only tree every instance can get the
  value 1, yet Z.a has a rule above its node and another below it. So a grammar
  can be well-defined in his sense without being balanced.
expect: [mixed-direction]
productions:
  W -> Z: Z.a = Z.b
  Z -> 'd': |
    Z.a = Z.b
    Z.b = 1
examples:
  only-sentence: d
  twice: {input: d d, expect: reject, because: {code: syntax-error, column: 3}}
