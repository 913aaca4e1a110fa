langspec: vdl
description: >
  Runs a typed, imperative language with nested procedures, var parameters and arrays. A name stands for a cell of
  the store, or for a routine. A routine finds the environment of its block under the number of that block.
translator: typed-syntax.yaml
functions:
  top(): length(s-store(xi))
  first(type): if type = "boolean" then false else 0
  cells(vars): if vars = <> then 0 else max(1, size(head(vars))) + cells(tail(vars))
  size(v): if v.size = null then 0 else v.size
  fresh(vars): |
    vars = <> -> <>
    otherwise -> [first(head(vars).type) | i in 1..max(1, size(head(vars)))] ++ fresh(tail(vars))
  place(env, vars, at): |
    vars = <> -> env
    otherwise -> place(put(env, head(vars).name, {cell: at, size: head(vars).size}), tail(vars), at + cells([head(vars)]))
  quotient(a, b): if (a < 0) = (b < 0) then abs(a) div abs(b) else -(abs(a) div abs(b))
  calculate(how, a, b): |
    how = "+"   -> a + b
    how = "-"   -> a - b
    how = "*"   -> a * b
    how = "div" -> quotient(a, b)
    how = "mod" -> a - b * quotient(a, b)
    how = "="   -> a = b
    how = "<"   -> a < b
initial:
  s-c: block(program)
  s-store: <>
  s-blocks: <>
  s-out: <>
result: s-out(xi)
instructions:
  block(b): |
    run(b.body); declare(b)
  declare(b): |
    s-env: env
    s-blocks: append(s-blocks(xi), env)
    s-store: s-store(xi) ++ fresh(b.vars)
    where env = merge(place(s-env(xi), b.vars, top() + 1), {[r.name]: {code: r, home: length(s-blocks(xi)) + 1} | r in b.routines})
  run(ts): |
    ts = <> or s-leaving(xi) = true -> null
    otherwise -> run(tail(ts)); do(head(ts))
  do(t): |
    t.op = "skip"   -> null
    t.op = "assign" -> assign(t, c); c: locate(t.place)
    t.op = "write"  -> write(v); v: eval(t.value)
    t.op = "if"     -> branch(t, v); v: eval(t.test)
    t.op = "while"  -> loop(t, v); v: eval(t.test)
    t.op = "repeat" -> until(t); run(t.body)
    t.op = "for"    -> bounds(t, c); c: locate(t.place)
    t.op = "exit"   -> s-leaving: true
    t.op = "call"   -> arguments(s-env(xi)[t.name], t.args, <>)
  assign(t, c): |
    store(c, v); v: eval(t.value)
  store(c, v): |
    s-store: put(s-store(xi), elem(c), v)
  write(v): |
    s-out: append(s-out(xi), v)
  branch(t, v): run(if v then t.yes else t.no)
  loop(t, v): |
    v         -> again(t); run(t.body)
    otherwise -> null
  again(t): |
    s-leaving(xi) = true -> s-leaving: null
    otherwise            -> do(t)
  until(t): |
    s-leaving(xi) = true -> null
    otherwise            -> unless(t, v); v: eval(t.test)
  unless(t, v): |
    v         -> null
    otherwise -> do(t)
  bounds(t, c): |
    upper(t, c, a); a: eval(t.from)
  upper(t, c, a): |
    count(t, c, a, b); b: eval(t.to)
  count(t, c, i, last): |
    i > last or s-leaving(xi) = true -> null
    otherwise -> count(t, c, i + 1, last); run(t.body); store(c, i)
  locate(t): |
    t.op = "name" -> PASS: s-env(xi)[t.name].cell
    otherwise     -> element(s-env(xi)[t.name], i); i: eval(t.index)
  element(a, i): |
    i < 1 or i > a.size -> error("the index is out of bounds")
    otherwise           -> PASS: a.cell + i - 1
  fetch(c): |
    PASS: s-store(xi)[c]
  eval(t): |
    t.op = "const"  -> PASS: t.value
    t.op = "group"  -> eval(t.value)
    t.op = "not"    -> negate(v); v: eval(t.value)
    t.op = "binary" -> second(t, a); a: eval(t.left)
    t.op = "call"   -> arguments(s-env(xi)[t.name], t.args, <>)
    t.op in <"and", "or"> -> logical(t, a); a: eval(t.left)
    otherwise       -> fetch(c); c: locate(t)
  negate(v): |
    PASS: not v
  logical(t, a): |
    a = (t.op = "or") -> PASS: a
    otherwise         -> eval(t.right)
  second(t, a): |
    operate(t.how, a, b); b: eval(t.right)
  operate(how, a, b): |
    how in <"div", "mod"> and b = 0 -> error("division by zero")
    otherwise -> checked(calculate(how, a, b))
  checked(v): |
    is-int(v) and abs(v) > 32767 -> error("overflow")
    otherwise -> PASS: v
  arguments(r, args, done): |
    args = <> -> back(s-env(xi), v); v: body(r.code); enter(r, done)
    r.code.params[length(done) + 1].byref -> argument(r, args, done, c); c: locate(head(args))
    otherwise -> argument(r, args, done, c); c: copy(v); v: eval(head(args))
  argument(r, args, done, c): arguments(r, tail(args), append(done, c))
  copy(v): |
    PASS: top() + 1
    s-store: append(s-store(xi), v)
  enter(r, places): |
    s-env: merge(s-blocks(xi)[r.home], {[r.code.params[i].name]: {cell: places[i]} | i in 1..length(places)})
  body(code): |
    code.block = null -> eval(code.value)
    otherwise         -> pass(0); block(code.block)
  back(env, v): |
    PASS: v
    s-env: env
