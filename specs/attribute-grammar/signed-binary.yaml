langspec: attribute-grammar
description: |
  Signed binary numbers. The position of a bit comes down from the root, and the
  value goes up again; nothing waits for anything to its right, so one pass does.
  The golden files hold the annotated trees.
require: [l-attributed]
record: [result, tree]
productions:
  Number -> Sign List: |
    List.position = 0
    Number.value = if Sign.negative then -List.value else List.value
  Sign -> '+': Sign.negative = false
  Sign -> '-': Sign.negative = true
  List -> Bit: |
    Bit.position = List.position
    List.value = Bit.value
  List_0 -> List_1 Bit: |
    List_1.position = List_0.position + 1
    Bit.position = List_0.position
    List_0.value = List_1.value + Bit.value
  Bit -> '0': Bit.value = 0
  Bit -> '1': Bit.value = 2 ^ Bit.position
examples:
  minus-five: {input: -101, result: -5}
  plus-six: {input: +110, result: 6}
  unsigned: {input: 101, expect: reject, because: {code: syntax-error, column: 1}}
