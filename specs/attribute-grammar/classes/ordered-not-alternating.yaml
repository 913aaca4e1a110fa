langspec: attribute-grammar
description: |
  Ordered, but no number of passes is enough. The leaves of a tree are numbered,
  and each pair says which half comes first, so the counter turns as often as the
  program likes. One visit to each node still does.
require: [ordered]
productions:
  Top -> Tree: Tree.first = 1; Top.numbers = Tree.numbers
  Tree -> 'o': Tree.next = Tree.first + 1; Tree.numbers = [Tree.first]
  Tree -> '(' Tree1 '>' Tree2 ')': |
    Tree1.first = Tree.first; Tree2.first = Tree1.next; Tree.next = Tree2.next
    Tree.numbers = Tree1.numbers ++ Tree2.numbers
  Tree -> '(' Tree1 '<' Tree2 ')': |
    Tree2.first = Tree.first; Tree1.first = Tree2.next; Tree.next = Tree1.next
    Tree.numbers = Tree1.numbers ++ Tree2.numbers
examples:
  zigzag: {input: ((o > o) < o), result: [2, 3, 1]}
  no-arrow: {input: (o o), expect: reject, because: {code: syntax-error, column: 4}}
  pairs-from-the-left: {input: ((o < o) > (o < o)), result: [2, 1, 4, 3]}
  pairs-from-the-right: {input: ((o > o) < (o > o)), result: [3, 4, 1, 2]}
