langspec: w-grammar
description: >
  The language x^n y^n z^n, which is not context-free. TALLY has infinitely many values and takes the
  same one throughout an alternative, so the three runs are equally long.
start: identifier
metarules: |
  LETTER :: letter x ; letter y ; letter z .
  TALLY :: i ; TALLY i .
hyperrules: |
  identifier : TALLY letter x, TALLY letter y, TALLY letter z .
  TALLY i LETTER : TALLY LETTER, i LETTER .
  i LETTER : LETTER symbol .
symbols:
  letter x symbol: x
  letter y symbol: y
  letter z symbol: z
examples:
  least: xyz
  two: xxyyzz
  three: xxx yyy zzz
  one-z-short: {input: xxxyyyzz, expect: reject, because: iii letter z}
  out-of-order: {input: xzy, expect: reject, because: {code: syntax-error, column: 2}}
  one-y-too-many: {input: xyyz, expect: reject}
