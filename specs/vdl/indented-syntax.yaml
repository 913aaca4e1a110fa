langspec: attribute-grammar
description: |
  The translator of indented.yaml. Blocks are indented, as in Python. A numeral must fit in
  32 bits, and a variable that is read must be assigned somewhere in the program.
layout: indent
skip: ['\s+', '#.*']
tokens:
  name: {pattern: '[a-z_][a-z0-9_]*', called: a name}
  decimal: {pattern: '[0-9]+', called: a number}
  hex: {pattern: '0x[0-9A-Fa-f]+', called: a hexadecimal number}
precedence:
  - nonassoc: ['==', '!=', '<', '>']
  - left: ['|']
  - left: ['^']
  - left: ['&']
  - left: ['<<', '>>']
  - left: ['+', '-']
  - left: ['*', '/', '%']
  - right: ['~']
# The names that are assigned go up the tree, and come down again as those that are known.
collect: {assigned: set}
copy: [tree, known]
result: Program.tree

productions:
  Program -> Statement*: Statement.known = union(Statement.assigned)
  Block -> ':' NEWLINE INDENT Statement+ DEDENT:

  Statement -> name '=' E NEWLINE: |
    Statement.tree = {op: "assign", name: name.text, value: E.tree}
    Statement.assigned = {name.text}
  Statement -> 'print' E NEWLINE: |
    Statement.tree = {op: "print", value: E.tree}
  Statement -> 'while' E Block: |
    Statement.tree = {op: "while", test: E.tree, body: Block.tree}
  Statement -> 'if' test=E body=Block ('elif' tests=E bodies=Block)* ('else' rest=Block)?: |
    let arms = [{test: tests.tree[i], body: bodies.tree[i]} | i in 1..length(tests.tree)]
    let last = if rest.tree = null then [] else [{test: 1, body: rest.tree}]
    Statement.tree = {op: "if", arms: [{test: test.tree, body: body.tree}] ++ arms ++ last}

  E -> E1 op=('==' | '!=' | '<' | '>' | '|' | '^' | '&' | '<<' | '>>' | '+' | '-' | '*' | '/' | '%') E2: |
    E.tree = {op: op.text, left: E1.tree, right: E2.tree, place: op.place}
  # -x is 0 - x, and ~x is -1 - x.
  E -> op=('-' | '~') E1 %prec '~': |
    E.tree = {op: "-", left: if op.text = "-" then 0 else -1, right: E1.tree}
  E -> '(' E1 ')':
  E -> name: |
    E.tree = {name: name.text, place: name.place}
    condition name.text in E.known else name.text ++ " is never assigned"
  E -> decimal: |
    E.tree = number(decimal.text)
    condition E.tree < 2 ^ 31 else decimal.text ++ " is too large for 32 bits with a sign"
  # A hexadecimal numeral is a pattern of bits, so 0xFFFFFFFF is -1.
  E -> hex: |
    let bits = number(drop(hex.text, 2), 16)
    E.tree = wrap(bits, 32)
    condition bits < 2 ^ 32 else hex.text ++ " has more than 32 bits"

record: nothing
examples:
  block:
    input: |
      while 1:
        print 0x10
    result: [{op: while, test: 1, body: [{op: print, value: 16}]}]
  empty-block: {input: "while 1:\nprint 2", expect: reject, because: {message: expected an indent, line: 2}}
