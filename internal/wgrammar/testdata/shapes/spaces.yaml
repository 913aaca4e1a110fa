langspec: w-grammar
description: Symbols that are white space, nothing, or in another script.
start: γραμμή
metarules:
  ΛΕΞΗ: α; ββ
hyperrules:
  γραμμή: ΛΕΞΗ symbol, blank symbol, silent symbol, ΛΕΞΗ symbol, line symbol; blank symbol
symbols:
  ΛΕΞΗ symbol: ΛΕΞΗ
  blank symbol: " "
  silent symbol: ["", "-"]
  line symbol: "\n"
examples:
  good-1: "α α\n"
  good-2: "ββ  - ββ \n "
  good-3: " "
  bad-1: {input: "αα\n", expect: reject}
  bad-2: {input: "α ββ\n", expect: reject}
  bad-3: {input: "α α", expect: reject}
  bad-4: {input: "", expect: reject}
