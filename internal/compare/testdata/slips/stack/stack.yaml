langspec: vdl
description: >
  Runs a stack language with words, variables, loops and a return stack. The result is what the word "." prints. A
  definition sees the words that were defined before it.
translator: stack-syntax.yaml
functions:
  at(n): if length(s-stack(xi)) < n then error("stack underflow") else s-stack(xi)[n]
  below(n): if n = 0 then s-stack(xi) else (at(n) != null -> tail(below(n - 1)))
  flag(b): if b then -1 else 0
  cell(a): if a < 1 or a > length(s-memory(xi)) then error("bad address") else a
  index(n): if length(s-loops(xi)) < n then error("not in a loop") else s-loops(xi)[n]
initial:
  s-c: run(program, null)
  s-stack: <>
  s-return: <>
  s-loops: <>
  s-memory: <>
  s-out: <>
result: s-out(xi)
instructions:
  run(ts, words): |
    ts = <> -> null
    t.op = "define"   -> run(tail(ts), put(words, t.name, {body: t.body, words: words}))
    t.op = "variable" -> run(tail(ts), put(words, t.name, {value: length(s-memory(xi)) + 1})); allot()
    t.op = "constant" -> run(tail(ts), put(words, t.name, {value: at(1)})); replace(1, <>)
    otherwise         -> run(tail(ts), words); step(t, words)
    where t = head(ts)
  allot(): |
    s-memory: append(s-memory(xi), 0)
  replace(n, items): |
    s-stack: items ++ below(n)
  step(t, words): |
    t.op = "push"  -> replace(0, [t.value])
    t.op = "if"    -> run(if at(1) != 0 then t.yes else t.no, words); replace(1, <>)
    t.op = "do"    -> count(t, words, at(1), at(2)); replace(2, <>)
    t.op = "until" -> test(t, words); run(t.body, words)
    w.body != null -> run(w.body, w.words)
    w != null      -> replace(0, [w.value])
    otherwise      -> primitive(t.name)
    where w = words[t.name]
  test(t, words): |
    at(1) = 0 -> step(t, words); replace(1, <>)
    otherwise -> replace(1, <>)
  count(t, words, i, limit): |
    i >= limit -> null
    otherwise  -> count(t, words, i + 1, limit); leave(); run(t.body, words); enter(i)
  enter(i): |
    s-loops: cons(i, s-loops(xi))
  leave(): |
    s-loops: tail(s-loops(xi))
  primitive(name): |
    name = "+"      -> replace(2, [at(2) + at(1)])
    name = "-"      -> replace(2, [at(2) - at(1)])
    name = "*"      -> replace(2, [at(2) * at(1)])
    name = "/"      -> replace(2, [at(2) div at(1)])
    name = "mod"    -> replace(2, [at(2) mod at(1)])
    name = "negate" -> replace(1, [-at(1)])
    name = "max"    -> replace(2, [max(at(2), at(1))])
    name = "<"      -> replace(2, [flag(at(2) < at(1))])
    name = "="      -> replace(2, [flag(at(2) = at(1))])
    name = "dup"    -> replace(0, [at(1)])
    name = "drop"   -> replace(1, <>)
    name = "swap"   -> replace(2, [at(2), at(1)])
    name = "over"   -> replace(0, [at(2)])
    name = "rot"    -> replace(3, [at(3), at(1), at(2)])
    name = "depth"  -> replace(0, [length(s-stack(xi))])
    name = "i"      -> replace(0, [index(1)])
    name = "j"      -> replace(0, [index(2)])
    name = "@"      -> replace(1, [s-memory(xi)[cell(at(1))]])
    name = "!"      -> s-memory: put(s-memory(xi), elem(cell(at(1))), at(2))
                       s-stack: below(2)
    name = "."      -> s-out: append(s-out(xi), at(1))
                       s-stack: below(1)
    name = ">r"     -> s-return: cons(at(1), s-return(xi))
                       s-stack: below(1)
    name = "r>" and s-return(xi) != <> -> s-stack: cons(head(s-return(xi)), s-stack(xi))
                                          s-return: tail(s-return(xi))
    otherwise       -> error("unknown word, or an empty return stack")
