langspec: grammar
description: The programs of a machine without a translator, which are objects in the flow style of YAML.
tokens:
  number: '-?[0-9]+'
  word: '[a-z][-a-z0-9]*'
  string: '"([^"\\\n]|\\.)*"'
productions: |
  Value -> Scalar | '[' ']' | '[' Values ']' | '{' Pairs '}'
  Scalar -> number | word | string
  Values -> Value | Values ',' Value
  Pairs -> Pair | Pairs ',' Pair
  Pair -> Scalar ': ' Value
