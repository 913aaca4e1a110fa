langspec: grammar
description: |
  Real numbers, a grammar of type 3 from the lecture notes. Each nonterminal is a state of an NFA and stands for the
  rest of the number. "show dfa" makes the minimal DFA of it, which has 7 states.
skip: ''
tokens:
  n: '[0-9]+'
productions: |
  Constant -> n | n Fraction | '.' Digits
  Fraction -> '.' Digits | 'E' Signed
  Digits   -> n | n Exponent
  Exponent -> 'E' Signed
  Signed   -> n | '+' Unsigned | '-' Unsigned
  Unsigned -> n
examples:
  whole: 42
  fraction: .5
  scaled: 3E8
  everything: 6.626E-34
  no-digits: {input: 1., expect: reject, because: {code: syntax-error, column: 3}}
  no-exponent: {input: 1E+, expect: reject, because: {code: syntax-error, column: 4}}
  spaced: {input: 1 .5, expect: reject, because: {code: syntax-error, column: 2}}
