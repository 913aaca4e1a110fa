langspec: attribute-grammar
description: |
  Numerals that fit a signed 32-bit word. No concise context-free grammar gives
  just 0 to 2147483647, while one condition does. The word length is given from
  outside, and an example may give another.
tokens:
  digit: '[0-9]'
given: {width: 32}
domains: {value: integer, width: integer}
productions:
  Constant -> Numeral: |
    Constant.value = Numeral.value
    condition Numeral.value < 2 ^ (Constant.width - 1)
      else text(Numeral.value) ++ " does not fit " ++ text(Constant.width) ++ " bits"
  Numeral -> digit: Numeral.value = number(digit.text)
  Numeral -> Numeral1 digit: Numeral.value = 10 * Numeral1.value + number(digit.text)
examples:
  three-digits: {input: 909, result: 909}
  leading-zeros: {input: 0000000000007, result: 7}
  largest: {input: 2147483647, result: 2147483647}
  one-more: {input: 2147483648, expect: reject, because: 2147483648 does not fit 32 bits}
  wider-word: {input: 2147483648, given: {width: 64}, result: 2147483648}
