langspec: w-grammar
description: A protonotion that ends in symbol is a terminal, even where a rule would match it.
start: text
metarules:
  END: symbol; word
hyperrules:
  text: first END, second END
  first END: one symbol
  second word: two symbol
symbols:
  one symbol: "1"
  two symbol: "2"
  first symbol: "f"
  second symbol: "s"
examples:
  good-1: "12"
  good-2: "fs"
  bad-1: {input: "1s", expect: reject}
  bad-2: {input: "f2", expect: reject}
