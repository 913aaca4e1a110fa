langspec: attribute-grammar
tokens: {d: "[0-9]"}
skip: " |#.*"
productions:
  Program -> Op*: Program.ops = Op.v
  Op -> d: Op.v = number(d.text)
  Op -> 'drop': Op.v = "drop"
