langspec: attribute-grammar
description: |
  A cycle that the result does not need, after Takeda and Katayama. Two junction
  boxes feed each other over two wires, and each passes them straight or crossed.
  With one box crossed, the second wires form a loop of their own. The grammar is
  circular, but evaluation by need never enters that loop.
expect: [circular]
record: [result, tree]
productions:
  Circuit -> Box1 Box2: |
    Box1.in1 = 1
    Box1.in2 = 10 * Box2.out2
    Box2.in1 = Box1.out2 + 1
    Box2.in2 = Box1.out1 + 2
    Circuit.signal = Box2.out1
  Box -> 'straight': Box.out1 = Box.in1; Box.out2 = Box.in2
  Box -> 'crossed': Box.out1 = Box.in2; Box.out2 = Box.in1
examples:
  no-loop: {input: straight straight, result: 31}
  no-loop-crossed: {input: crossed crossed, result: 22}
  loop-left-alone: {input: straight crossed, result: 3}
  other-loop-left-alone: {input: crossed straight, result: 2}
  one-box: {input: straight, expect: reject, because: {code: syntax-error, column: 9}}
