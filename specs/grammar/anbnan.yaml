langspec: grammar
description: |
  Equally many a, b and a again: a language that no context-free grammar has, from the lecture notes. The last three
  productions swap A and B one symbol at a time. No production shortens, so the type is 1 and membership is decidable.
tokens: [a, b]
productions: |
  S -> a S B A | a b A
  b B -> b b
  A -> a
  A B -> Y B
  Y B -> Y A
  Y A -> B A
examples:
  one: aba
  two: aabbaa
  three: aaabbbaaa
  too-few: {input: aabba, expect: reject}
  out-of-order: {input: abaaba, expect: reject}
