langspec: attribute-grammar
description: |
  Two left-to-right passes, but not L-attributed. Each number is given as its
  share of the total, which is known only after the whole list has been seen.
tokens:
  num: '[1-9][0-9]*'
copy: [total]
productions:
  Shares -> List: List.total = List.sum; Shares.shares = List.shares
  List -> ε: List.sum = 0; List.shares = []
  List -> List1 num: |
    List.sum = List1.sum + number(num.text)
    List.shares = append(List1.shares, number(num.text) / List.total)
examples:
  quarters: {input: 1 2 1, result: [0.25, 0.5, 0.25]}
  zero: {input: 0, expect: reject, because: {code: syntax-error, column: 1}}
  large-first: {input: 300 100, result: [0.75, 0.25]}
