langspec: attribute-grammar
description: |
  Symbolwise noncircular but not partitioned. A node has two channels, a to x and
  b to y. Nothing leads from a node back to itself, so its own graphs leave their
  order open. Yet if a is served first, the first production deadlocks, and if b
  is, the second.
require: [symbolwise-noncircular]
productions:
  S -> 'p' Node1 Node2: |
    Node1.b = 1; Node2.a = Node1.y
    Node2.b = 2; Node1.a = Node2.y
    S.v = [Node1.x, Node2.x]
  S -> 'q' Node1 Node2: |
    Node1.a = 1; Node2.b = Node1.x
    Node2.a = 2; Node1.b = Node2.x
    S.v = [Node1.y, Node2.y]
  Node -> 'o': Node.x = Node.a + 10; Node.y = Node.b + 100
examples:
  b-first: {input: p o o, result: [112, 111]}
  a-first: {input: q o o, result: [112, 111]}
  one-node: {input: p o, expect: reject, because: {code: syntax-error, column: 4}}
