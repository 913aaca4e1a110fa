langspec: attribute-grammar
description: |
  Well-defined but not absolutely noncircular, so only Knuth's exact test admits
  it. A length is given in one unit and converted to the other. No tree converts
  both ways, but the two productions of Length laid over each other do.
require: [well-defined]
tokens:
  num: '[0-9]+'
productions:
  Both -> Length: |
    Length.from_inches = Length.inches * 2.54
    Length.from_cm = Length.cm / 2.54
    Both.cm = Length.cm
    Both.inches = Length.inches
  Length -> num 'in': Length.inches = number(num.text); Length.cm = Length.from_inches
  Length -> num 'cm': Length.cm = number(num.text); Length.inches = Length.from_cm
examples:
  inches: {input: 10 in, result: {cm: 25.4, inches: 10}}
  centimetres: {input: 127 cm, result: {cm: 127, inches: 50}}
  feet: {input: 3 ft, expect: reject, because: {code: syntax-error, column: 3}}
