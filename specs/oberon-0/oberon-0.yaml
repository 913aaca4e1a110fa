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
