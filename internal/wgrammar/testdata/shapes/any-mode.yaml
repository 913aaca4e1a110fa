langspec: w-grammar
description: Each side of a comparison may have infinitely many modes, so the two must be unified.
start: comparison
metarules:
  MODE: int; ref MODE; row MODE
hyperrules:
  comparison: MODE unit, equals symbol, MODE unit
  ref MODE unit: nil symbol; at symbol, MODE unit
  row MODE unit: vacuum symbol
symbols:
  equals symbol: "="
  nil symbol: nil
  at symbol: "@"
  vacuum symbol: "[]"
examples:
  both-nil: nil = @nil
  deep: "@@[] = @nil"
  clash: {input: "nil = []", expect: reject}
  deep-clash: {input: "@@nil = @@[]", expect: reject}
