langspec: attribute-grammar
description: |
  A rule depends only on the branch that it takes. Here the two sides of a
  rectangle may each be given in terms of the other. On paper that is a cycle, but
  it is a real one only when both are, and that program ends in an error.
expect: [circular]
tokens:
  num: '[0-9]+'
productions:
  Rectangle -> Side1 'by' Side2: |
    Side1.other = Side2.length
    Side2.other = Side1.length
    Rectangle.area = Side1.length * Side2.length
  Side -> num Unit: |
    Side.length = if Unit.relative then number(num.text) * Side.other else number(num.text)
  Unit -> 'cm': Unit.relative = false
  Unit -> 'times' 'that': Unit.relative = true
examples:
  both-given: {input: 3 cm by 4 cm, result: 12}
  forwards: {input: 3 cm by 2 times that, result: 18}
  backwards: {input: 2 times that by 5 cm, result: 50}
  neither-given: {input: 2 times that by 3 times that, expect: error, because: Side.length is needed}
  no-unit: {input: 3 by 4, expect: reject, because: {code: syntax-error, column: 3}}
  two-digits: {input: 3 cm by 12 cm, result: 36}
