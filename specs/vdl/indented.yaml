langspec: vdl
description: |
  A small language with indented blocks, whose only values are integers of 32 bits in two's
  complement. Arithmetic wraps round, division rounds toward zero, and a shift uses the lowest
  five bits of its count. A comparison gives 1 or 0, and any number but 0 counts as true.
  The result is the list of the printed numbers.
translator: indented-syntax.yaml
functions:
  bit(truth): if truth then 1 else 0
  # The exact result of an operation, which may not fit.
  exact(op, a, b): |
    op = "+"  -> a + b
    op = "-"  -> a - b
    op = "*"  -> a * b
    op = "/"  -> truncate(a / b)
    op = "%"  -> a - b * truncate(a / b)
    op = "&"  -> bitand(a, b)
    op = "|"  -> bitor(a, b)
    op = "^"  -> bitxor(a, b)
    op = "<<" -> a * 2 ^ (b mod 32)
    op = ">>" -> a div 2 ^ (b mod 32)
    op = "==" -> bit(a = b)
    op = "!=" -> bit(a != b)
    op = "<"  -> bit(a < b)
    op = ">"  -> bit(a > b)
initial:
  s-c: block(program)
  s-output: <>
result: s-output(xi)
instructions:
  block(statements): |
    statements = <> -> null
    otherwise       -> block(tail(statements)); statement(head(statements))
  statement(t): |
    t.op = "assign" -> assign(t.name, v); v: value(t.value)
    t.op = "print"  -> print(v); v: value(t.value)
    t.op = "while"  -> loop(t, v); v: value(t.test)
    t.op = "if"     -> try(t.arms)
  assign(name, v): |
    s-store: put(s-store(xi), name, v)
  print(v): |
    s-output: append(s-output(xi), v)
  loop(t, v): |
    v = 0     -> null
    otherwise -> statement(t); block(t.body)
  try(arms): |
    arms = <> -> null
    otherwise -> choose(arms, v); v: value(head(arms).test)
  choose(arms, v): |
    v = 0     -> try(tail(arms))
    otherwise -> block(head(arms).body)
  value(e): |
    is-int(e)             -> PASS: e
    e.op != null          -> operate(e, a, b); b: value(e.right); a: value(e.left)
    e.name in s-store(xi) -> PASS: s-store(xi)[e.name]
    otherwise             -> error(e.name ++ " has no value yet", e.place)
  operate(e, a, b): |
    e.op in {"/", "%"} and b = 0 -> error("division by zero", e.place)
    otherwise                    -> PASS: wrap(exact(e.op, a, b), 32)

record: nothing
examples:
  # 13! is 6,227,020,800, which is 2^32 more than what is printed.
  factorial-overflows:
    input: |
      n = 1
      product = 1
      while n < 13:
          n = n + 1
          product = product * n
          if n > 11:
              print product
    result: [479001600, 1932053504]
  signs:
    input: |
      n = -1
      while n != 2:
        if n < 0:
          print 100

        elif n == 0:   # a blank line or a comment ends no block
          print 200
        else:
          print (100 +
        200)
        n = n + 1
    result: [100, 200, 300]
  edges:
    input: |
      least = 2147483647 + 1
      print least
      print -least
      print least / -1
      print least - 1
    result: [-2147483648, -2147483648, -2147483648, 2147483647]
  division: {input: "print -7 / 2\nprint -7 % 2\nprint 7 % -2", result: [-3, -1, 1]}
  bits:
    input: |
      print 0xFFFFFFFF
      print 0xC & 0xA | 0x10
      print 0xC ^ 0xA
      print ~5
      print 1 << 31
      print 1 << 33
      print -7 >> 1
    result: [-1, 24, 6, -6, -2147483648, 2, -4]
  by-zero: {input: "print 1\nprint 1 % 0", expect: error, because: {message: division by zero, line: 2, column: 9}, partial: [1]}
  not-yet-assigned: {input: "if 0:\n  x = 1\nprint x", expect: error, because: x has no value yet}
  never-assigned: {input: "count = 1\nprint cuont", expect: reject, because: cuont is never assigned}
  decimal-too-large: {input: print 2147483648, expect: reject, because: too large for 32 bits}
  hex-too-large: {input: print 0x100000000, expect: reject, because: more than 32 bits}
  no-such-level: {input: "if 1:\n    print 1\n  print 2", expect: reject, because: {code: syntax-error, line: 3}}
  empty-program: {input: "", result: []}
  names-and-numerals: {input: "_a_0 = 0xa\nprint _a_0", result: [10]}
  hex-without-digits: {input: print 0x, expect: reject, because: {code: syntax-error, column: 8}}
  complement-before-product: {input: print ~1 * 2, result: [-4]}
  truth-is-one: {input: "print 0 == 0\nprint 0 & 1\nprint 1 & 0", result: [1, 0, 0]}
  shift-counts: {input: "print 3 << 2\nprint 1 >> 0\nprint 2 >> 33\nprint 4 >> -30", result: [12, 1, 1, 1]}
  first-true-arm:
    input: |
      n = 0
      while n < 4:
        if n < 1:
          print 10
          print 11
        elif n < 2:
          print 20
          print 21
        elif n < 3:
          print 30
        else:
          print 40
          print 41
        n = n + 1
    result: [10, 11, 20, 21, 30, 40, 41]
  precedence: {input: "print 1 | 0 < 0\nprint 1 + 0 << 1\nprint 2 * 1 % 2", result: [0, 2, 0]}
  chained-comparison: {input: print 0 == 0 == 0, expect: reject, because: {code: syntax-error, column: 14}}
  shifts-group-to-the-left: {input: print 1 << 0 << 2, result: [4]}
  empty-comment: {input: "print 1 #", result: [1]}
