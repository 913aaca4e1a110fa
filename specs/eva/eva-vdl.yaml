langspec: vdl
description: >
  A machine that runs Eva, and gives what the program writes. The store is a stack of cells, and the
  environment gives each name its cell; a procedure's cell holds it with the environment of its block.
  A string starts empty and a char without a value. Calls may nest as deep as the given stack, so
  every program ends.
translator: eva-translator.yaml
given: {input: "stressed level ", stack: 50}
program: is-block
predicates:
  is-block: {s-decs: is-declaration-list, s-body: is-statement-list}
  is-declaration: is-variable or is-procedure
  is-variable: {s-name: is-string, s-type: "'char' or 'string'"}
  is-procedure: {s-name: is-string, s-params: is-variable-list, s-body: is-statement}
  is-statement: is-input or is-output or is-call or is-cons or is-test or is-block or is-statement-list
  is-input: {s-input: is-string}
  is-output: {s-output: is-expression}
  is-call: {s-call: is-string, s-args: is-expression-list}
  is-cons: {s-cons: is-expression, s-onto: is-string}
  is-test: {s-test: "'eq' or 'neq'", s-left: is-expression, s-right: is-expression, s-then: is-statement}
  is-expression: is-name or is-letter or is-letters or is-head or is-tail
  is-name: {s-var: is-string}
  is-letter: {s-char: is-string}
  is-letters: {s-string: is-string}
  is-head: {s-head: is-expression}
  is-tail: {s-tail: is-expression}
functions:
  # The environment in which the declared names have the cells above the top of the store.
  bind(env, decs): |
    mu(env; {<s-name(decs[i]): elem(length(s-store(xi)) + i)> | i in 1..length(decs)})
  fresh(d, env): |
    is-procedure(d)      -> mu(d; <s-env: env>)
    s-type(d) = 'string' -> ''
    otherwise            -> null
  cell(name): name(s-env(xi))
  content(name): cell(name)(s-store(xi))
  # Expressions change nothing, so a function evaluates them.
  value(e): |
    is-letter(e)              -> s-char(e)
    is-letters(e)             -> s-string(e)
    is-head(e)                -> head(filled(value(s-head(e))))
    is-tail(e)                -> tail(filled(value(s-tail(e))))
    content(s-var(e)) != null -> content(s-var(e))
    otherwise                 -> error(s-var(e) ++ " has no value yet")
  filled(s): if s = '' then error("the empty string has no head or tail") else s
initial:
  s-c: statement(program)
  s-store: <>
  s-depth: 0
  s-in: input
  s-out: "''"
result: s-out(xi)
instructions:
  statement(t): |
    t = <>       -> null
    is-list(t)   -> statement(tail(t)); statement(head(t))
    is-input(t)  -> read(cell(s-input(t)))
    is-output(t) -> s-out: s-out(xi) ++ value(s-output(t))
    is-cons(t)   -> assign(cell(s-onto(t)), value(s-cons(t)) ++ content(s-onto(t)))
    is-test(t)   -> guarded((value(s-left(t)) = value(s-right(t))) = (s-test(t) = 'eq'), s-then(t))
    is-call(t)   -> scope(s-body(proc), bind(s-env(proc), s-params(proc)), [value(a) | a in s-args(t)], 1)
    is-block(t)  -> scope(s-body(t), inner, [fresh(d, inner) | d in s-decs(t)], 0)
    where proc = content(s-call(t)),
          inner = bind(s-env(xi), s-decs(t))
  guarded(holds, t): |
    holds     -> statement(t)
    otherwise -> null
  scope(body, env, cells, calls): |
    s-depth(xi) + calls > stack -> error("calls nest deeper than the stack")
    otherwise ->
      enter(s-env(xi), length(s-store(xi)), <>, s-depth(xi));
        statement(body);
          enter(env, length(s-store(xi)), cells, s-depth(xi) + calls)
  enter(env, kept, cells, depth): |
    s-env: env
    s-store: take(s-store(xi), kept) ^ cells
    s-depth: depth
  read(place): |
    s-in(xi) = '' -> error("the input has ended")
    otherwise     -> s-store: mu(s-store(xi); <place: head(s-in(xi))>)
                     s-in: tail(s-in(xi))
  assign(place, v): |
    s-store: mu(s-store(xi); <place: v>)
record: [result, reason]
examples:
  reverse: {file: programs/good-reverse.eva, given: {input: "drawer "}, result: reward}
  palindrome: {file: programs/good-palindrome.eva, given: {input: "rotator "}, result: "yes"}
  no-palindrome: {file: programs/good-palindrome.eva, given: {input: "rotation "}, result: "no"}
  good: {files: programs/good-*.eva}
  fault: {files: programs/fault-*.eva, expect: error, because: {code: fault}}
  malformed:
    files: &malformed
      - programs/bad-declaration-after-statement.eva
      - programs/bad-keyword-as-a-name.eva
      - programs/bad-no-*.eva
    expect: reject
    because: {code: syntax-error}
  bad: {files: programs/bad-*.eva, except: *malformed, expect: reject, because: {code: failed-condition}}
  both-operands-undeclared: {input: "begin char c eq a, a: input c end", expect: reject, because: {code: failed-condition}}
  guarded-call-of-a-variable: {input: "begin char c eq c, c: call c end", expect: reject, because: {code: failed-condition}}
  three-groups-of-parameters:
    input: begin proc p (char a, string b, char c) = (output c output b output a) call p ("x", "yy", "z") end
    result: zyyx
  calls-fill-the-stack: {input: begin proc p = call q proc q = output "a" call p end, given: {stack: 2}, result: a}
