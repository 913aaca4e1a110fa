langspec: grammar
record: nothing
tokens:
  name: "[a-z_][a-z0-9]*"
  number: "[0-9]{1,3}"
skip: [" +", "#[a-z]*"]
productions: |
  List -> '[' {Item ','}* ']' '!'?
  Item -> Item '+' Atom | Atom
  Atom -> name | number | '(' Item+ ')'
examples:
  two: "[a, 1]"
  open: {input: "[a", expect: reject}
