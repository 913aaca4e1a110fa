langspec: w-grammar
record: nothing
start: word
metarules: |
  N :: i ; N i .
  L :: a ; b .
hyperrules: |
  word : N a run, N b run ; N a run, dot symbol, where N is even .
  i L run : L symbol .
  N i L run : N L run, L symbol .
  where i i is even : EMPTY .
  where N i i is even : where N is even .
symbols:
  a symbol: a
  b symbol: b
  dot symbol: [".", "!"]
examples:
  one: ab
  even: aa.
