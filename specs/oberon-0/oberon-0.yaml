langspec: vdl
description: |
  Oberon-0, the language of Niklaus Wirth's "Compiler Construction". The result is the list of the numbers that
  Write was given. Integers have 32 bits and wrap around, and variables start as 0 or FALSE.
translator: oberon-0-syntax.yaml
record: nothing

# s-env maps each variable to a selector of s-store. No procedure is a value, so the variables that a procedure can
# see are those of the latest call of each procedure around it, and the environment of a call extends its caller's.
initial:
  s-c: call(program.main, <>)
  s-store: <>
  s-out: <>
result: s-out(xi)

functions:
  zero(type): |
    type = "INTEGER"     -> 0
    type = "BOOLEAN"     -> false
    type.element != null -> repeat([zero(type.element)], type.length)
    type.fields = null   -> "a record without fields"
    otherwise            -> {[name]: zero(type.fields[name]) | name in keys(type.fields)}

  address(e): |
    e.op = "variable"        -> s-env(xi)[e.id]
    e.op = "field"           -> e.name @ (address(e.record))
    0 <= index < e.length    -> elem(index + 1) @ (address(e.array))
    otherwise                -> error("index " ++ text(index) ++ " is out of range", e.place)
    where index = value(e.index)

  # Expressions have no effects, so they need no instructions.
  value(e): |
    e.op = "constant"                        -> e.value
    e.op in ["variable", "field", "element"] -> s-store(xi)[address(e)]
    e.op = "&"                               -> a and b
    e.op = "OR"                              -> a or b
    e.op in ["DIV", "MOD"] and b = 0         -> error("division by zero", e.place)
    e.op = "+"   -> wrap(a + b, 32)
    e.op = "-"   -> wrap(a - b, 32)
    e.op = "*"   -> wrap(a * b, 32)
    e.op = "DIV" -> wrap(a div b, 32)
    e.op = "MOD" -> a mod b
    e.op = "="   -> a = b
    e.op = "#"   -> a != b
    e.op = "<"   -> a < b
    e.op = "<="  -> a <= b
    e.op = ">"   -> a > b
    e.op = ">="  -> a >= b
    where a = value(e.left), b = value(e.right)

instructions:
  statements(list): |
    list = <> -> null
    otherwise -> statements(tail(list)); statement(head(list))

  statement(s): |
    s.op = "assign"                   -> s-store: mu(s-store(xi); <address(s.target): value(s.source)>)
    s.op = "if"                       -> choose(s.branches, s.otherwise)
    s.op = "while" and value(s.test)  -> statement(s); statements(s.body)
    s.op = "while"                    -> null
    s.id = "Write"                    -> s-out: append(s-out(xi), value(s.arguments[1]))
    otherwise                         -> call(program.procedures[s.id], s.arguments)

  choose(branches, rest): |
    branches = <> and rest = null -> null
    branches = <>                 -> statements(rest)
    value(head(branches).test)    -> statements(head(branches).body)
    otherwise                     -> choose(tail(branches), rest)

  call(block, arguments): |
    leave(s-env(xi), length(s-store(xi))); statements(block.body); enter(block.variables, arguments)

  # The parameters come first among the variables. A VAR parameter gets the address of its argument.
  enter(variables, arguments): |
    s-env: merge(s-env(xi), {[variables[i].id]: (variables[i].isVar = true -> address(arguments[i]), elem(top + i)) | i in all})
    s-store: s-store(xi) ++ [(i <= length(arguments) -> value(arguments[i]), zero(variables[i].type)) | i in all]
    where all = 1..length(variables), top = length(s-store(xi))

  leave(env, top): |
    s-env: env
    s-store: take(s-store(xi), top)

examples:
  programs:
    files: programs/*.Mod
    marks: {output: '\(\* writes (.*?) \*\)', error: '\(\* fails: (.*?) \*\)', reject: '\(\* rejected: (.*?) \*\)'}
  unclosed-comment:
    input: MODULE M; (* one (* two *) END M.
    expect: reject
    because: {code: syntax-error, line: 1, column: 11}
  record-without-fields:
    input: 'MODULE M; VAR a, b: RECORD END; i: INTEGER; BEGIN a := b; i := 3; Write(i) END M.'
    result: [3]
  division-by-zero:
    input: MODULE M; BEGIN Write(1); Write(1 DIV 0) END M.
    expect: error
    because: {message: division by zero, column: 35}
    partial: [1]

  # Corners that mutation testing points at
  empty-sections: {input: MODULE M; CONST TYPE VAR BEGIN END M., result: []}
  no-body: {input: MODULE M; END M., result: []}
  empty-brackets: {input: MODULE M; PROCEDURE P(); BEGIN Write(1) END P; BEGIN P() END M., result: [1]}
  variables-start-as-zero:
    input: 'MODULE M; TYPE S = INTEGER; T = S; VAR b: BOOLEAN; x1: T; BEGIN Write(x1) END M.'
    result: [0]
  constant-arithmetic:
    input: |
      MODULE M; CONST a = +0; b = 7 DIV 2; c = +2 * 3 * 4 + 1 + 2; d = 2 * 2000000000; e = 2147483647;
      BEGIN Write(a); Write(b); Write(c); Write(d); Write(e); Write(e + 1); Write(-e - 2) END M.
    result: [0, 3, 27, -294967296, 2147483647, -2147483648, 2147483647]
  constant-comparisons:
    input: |
      MODULE M; CONST yes = +1 = +1; no = 1 # 1; VAR b: BOOLEAN;
      BEGIN
        IF yes THEN Write(1) END;
        IF no THEN Write(2) END;
        IF ~~no THEN Write(3) END;
        b := 0 < 1;
        IF b THEN Write(4) END
      END M.
    result: [1, 4]
  comparisons-at-run-time:
    input: |
      MODULE M;
        PROCEDURE P(n: INTEGER);
        BEGIN
          IF n <= 0 THEN Write(10) END;
          IF n > 0 THEN Write(20) END;
          IF (n = 0) & TRUE THEN Write(30) END
        END P;
      BEGIN P(0); P(1) END M.
    result: [10, 30, 20]
  first-true-branch:
    input: MODULE M; BEGIN IF TRUE THEN Write(1); Write(2) ELSIF TRUE THEN Write(3) END END M.
    result: [1, 2]
  parameter-hides-its-procedure:
    input: |
      MODULE M;
        PROCEDURE P(P: INTEGER); VAR x: INTEGER; BEGIN x := P; Write(x) END P;
      BEGIN P(5) END M.
    result: [5]
  parameter-hides-a-type:
    input: 'MODULE M; TYPE T = INTEGER; PROCEDURE P(x: T; T: T); BEGIN T := x; Write(T) END P; BEGIN P(1, 2) END M.'
    result: [1]
  index-equals-length:
    input: 'MODULE M; VAR a: ARRAY 1 OF INTEGER; BEGIN a[1] := 0 END M.'
    expect: error
    because: index 1 is out of range
  order-of-booleans: {input: MODULE M; CONST a = TRUE < 0; END M., expect: reject, because: cannot be compared}
  integer-against-boolean: {input: MODULE M; CONST a = 0 = TRUE; END M., expect: reject, because: cannot be compared}
  boolean-against-integer: {input: 'MODULE M; CONST a = TRUE # 0; END M.', expect: reject, because: cannot be compared}
  sum-of-a-boolean: {input: MODULE M; BEGIN Write(TRUE + 0) END M., expect: reject, because: + needs operands of type INTEGER}
  product-of-a-boolean: {input: MODULE M; BEGIN Write(TRUE * 0) END M., expect: reject, because: '* needs operands of type INTEGER'}
  conjunction-of-an-integer: {input: MODULE M; CONST a = TRUE & 0; END M., expect: reject, because: '& needs operands of type BOOLEAN'}
  integer-as-a-test: {input: MODULE M; BEGIN IF 0 THEN END END M., expect: reject, because: the test must be a BOOLEAN}
  integer-into-a-record: {input: 'MODULE M; VAR r: RECORD END; BEGIN r := 0 END M.', expect: reject, because: different types}
  declared-twice: {input: 'MODULE M; VAR a: BOOLEAN; a: BOOLEAN; END M.', expect: reject, because: a is declared twice}
  twice-in-a-list: {input: 'MODULE M; VAR a, b, a: BOOLEAN; END M.', expect: reject, because: a is declared twice}
  boolean-length: {input: MODULE M; TYPE T = ARRAY FALSE OF INTEGER; END M., expect: reject, because: must be a positive constant}
  zero-length: {input: MODULE M; TYPE T = ARRAY 0 OF INTEGER; END M., expect: reject, because: must be a positive constant}
  variable-without-a-name: {input: 'MODULE M; VAR : BOOLEAN; END M.', expect: reject, because: {code: syntax-error, column: 15}}
  if-without-a-branch: {input: MODULE M; BEGIN IF END END M., expect: reject, because: {code: syntax-error, column: 20}}
  constant-logic:
    input: |
      MODULE M;
      BEGIN
        IF TRUE & TRUE THEN Write(1) END;
        IF FALSE & TRUE THEN Write(2) END;
        IF TRUE # FALSE THEN Write(3) END;
        IF 0 < 0 THEN Write(4) END;
        IF 1 <= 0 THEN Write(5) END
      END M.
    result: [1, 3]
  value-before-var-parameter:
    input: 'MODULE M; VAR i: INTEGER; PROCEDURE P(x: INTEGER; VAR y: INTEGER); BEGIN y := x END P; BEGIN P(7, i); Write(i) END M.'
    result: [7]
  negative-index:
    input: 'MODULE M; VAR a: ARRAY 1 OF INTEGER; BEGIN Write(a[-1]) END M.'
    expect: error
    because: index -1 is out of range
  twice-after-a-list: {input: 'MODULE M; VAR a, b: BOOLEAN; a: BOOLEAN; END M.', expect: reject, because: a is declared twice}
  field-without-a-name: {input: 'MODULE M; VAR r: RECORD : INTEGER END; END M.', expect: reject, because: {code: syntax-error, column: 25}}
  else-runs-in-order:
    input: MODULE M; BEGIN IF 0 > 0 THEN Write(1) ELSE Write(2); Write(3) END END M.
    result: [2, 3]
