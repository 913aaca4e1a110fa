langspec: attribute-grammar
description: |
  Knuth's binary numbers. Each bit inherits its scale and contributes 2 ^ scale.
  The scale of a fraction follows from its length, which is synthesized, so a
  list of bits is visited twice and the grammar takes two passes.
require: [ordered]
productions:
  Number -> Bits: |
    Bits.scale = 0
    Number.value = Bits.value
  Number -> Bits1 '.' Bits2: |
    Bits1.scale = 0
    Bits2.scale = -Bits2.length
    Number.value = Bits1.value + Bits2.value
  Bits -> Bit: |
    Bit.scale = Bits.scale
    Bits.value = Bit.value
    Bits.length = 1
  Bits -> Bits1 Bit: |
    Bits1.scale = Bits.scale + 1
    Bit.scale = Bits.scale
    Bits.value = Bits1.value + Bit.value
    Bits.length = Bits1.length + 1
  Bit -> '0': Bit.value = 0
  Bit -> '1': Bit.value = 2 ^ Bit.scale
examples:
  knuth: {input: 1101.01, result: 13.25}
  whole: {input: 101010, result: 42}
  small: {input: 0.0001, result: 0.0625}
  two-points: {input: 1.0.1, expect: reject, because: {code: syntax-error, column: 4}}
  no-whole-part: {input: .1, expect: reject, because: {code: syntax-error, column: 1}}
