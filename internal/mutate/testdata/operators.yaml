langspec: attribute-grammar
tokens: {d: "[0-9]"}
precedence:
  - left: ['-']
  - left: ['/']
productions:
  E -> E1 '-' E2: E.v = E1.v - E2.v
  E -> E1 '/' E2: |
    E.v = E1.v / E2.v
    condition E2.v != 0 else "a zero, in \"quotes\""
  E -> d: E.v = if number(d.text) < 8 then number(d.text) else 0
examples:
  difference: 3 - 0
  quotient: {input: 4 / 2, result: 2}
