langspec: vdl
description: |
  The language of blocks.yaml with conditionals, recursion and functions. A parameter is
  passed by reference unless it is marked "value". Operands and arguments are evaluated
  in any order, and a function may assign to variables, so a program may have several results.
  A body runs undisturbed, because the rest of the control tree waits on the dump. Where
  both operands are recursive calls, the store differs with their order, so the search takes
  about two and a half times as long for each level; --schedule first follows one order.
translator: blocks-syntax.yaml
program: is-block
predicates:
  is-block: {s-decls: is-decl-list, s-stmts: is-st-list}
  is-decl: is-variable or is-routine
  is-variable: {s-id: is-string}
  is-routine: {s-id: is-string, s-params: is-param-list, s-st: is-st, s-returns: is-expr or is-null}
  is-param: {s-id: is-string, s-by-value: is-bool or is-null}
  is-st: is-assign or is-print or is-if or is-call or is-block
  is-assign: {s-lhs: is-string, s-rhs: is-expr}
  is-print: {s-print: is-expr}
  is-if: {s-if: is-binary, s-then: is-st, s-else: is-st}
  is-call: {s-callee: is-string, s-args: is-expr-list, s-at: is-int-list}
  is-expr: is-int or is-string or is-binary or is-call
  is-binary: {s-rand1: is-expr, s-rator: "'+' or '-' or '*' or '=' or '<'", s-rand2: is-expr}
  is-closure: {s-routine: is-routine, s-env: {is-string: is-list}}
functions:
  dump(): "mu0(<s-env: s-env(xi)>, <s-own: s-own(xi)>, <s-c: s-c(xi)>, <s-d: s-d(xi)>)"
  # A cell is named by its level in the dump, not by the order in which cells are
  # taken, and is given up on exit. So runs that differ only in order meet again.
  new-cell(id): <s-level(xi) + 1, id>
  cell(id): |
    not is-string(id)    -> error("only a name can be passed by reference")
    id(s-env(xi)) = null -> error(id ++ " is not declared")
    true                 -> id(s-env(xi))
  denotation(id): s-den(xi)[cell(id)]
initial:
  s-c: int-block(program)
  s-level: 0
  s-o: <>
result: s-o(xi)
instructions:
  int-block(t): |
    s-d: dump()
    s-level: s-level(xi) + 1
    s-own: [new-cell(s-id(d)) | d in s-decls(t)]
    s-env: env
    s-den: mu(s-den(xi); {<new-cell(s-id(d)): mu0(<s-routine: d>, <s-env: env>)> | d in s-decls(t), is-routine(d)})
    s-c: exit;
           int-st-list(s-stmts(t))
    where env = mu(s-env(xi); {<s-id(d): new-cell(s-id(d))> | d in s-decls(t)})
  exit: |
    s-level: s-level(xi) - 1
    s-den: mu(s-den(xi); {<c: null> | c in s-own(xi)})
    s-own: s-own @ s-d(xi)
    s-env: s-env @ s-d(xi)
    s-c: s-c @ s-d(xi)
    s-d: s-d @ s-d(xi)
  int-st-list(list): |
    list = <> -> null
    otherwise -> int-st-list(tail(list));
                   int-st(head(list))
  int-st(t): |
    is-assign(t) -> assign(cell(s-lhs(t)), v);
                      v: value(s-rhs(t))
    is-print(t)  -> print(v);
                      v: value(s-print(t))
    is-if(t)     -> choose(holds, s-then(t), s-else(t));
                      holds: value(s-if(t))
    is-call(t)   -> call(denotation(s-callee(t)), s-args(t), null)
    is-block(t)  -> int-block(t)
  choose(holds, yes, no): |
    holds     -> int-st(yes)
    otherwise -> int-st(no)
  # A function leaves its value in a cell that is named after the place of the call.
  value(t): |
    is-int(t)    -> PASS: t
    is-binary(t) -> apply(a, b, s-rator(t));
                      a: value(s-rand1(t)),
                      b: value(s-rand2(t))
    is-call(t)   -> take(new-cell(s-at(t)));
                      call(denotation(s-callee(t)), s-args(t), new-cell(s-at(t)))
    is-int(denotation(t)) -> PASS: denotation(t)
    otherwise    -> error(t ++ " holds no number")
  take(answer): |
    PASS: s-den(xi)[answer]
    s-den: mu(s-den(xi); <answer: null>)
  call(closure, args, answer): |
    not is-closure(closure)        -> error("only a procedure or a function can be called")
    length(args) != length(params) -> error("the number of arguments is wrong")
    otherwise ->
      enter(closure, mu0({<s-id(params[i]): cell(args[i])> | i in 1..length(args), not by-value[i]}), values, answer);
        {s-id(params[i])(values): value(args[i]) | i in 1..length(args), by-value[i]}
    where params = s-params @ s-routine(closure),
          by-value = [s-by-value(p) = true | p in params]
  enter(closure, shared, values, answer): |
    s-d: dump()
    s-level: s-level(xi) + 1
    s-own: [new-cell(id) | id in selectors(values)]
    s-env: mu(s-env(closure); shared, {<id: new-cell(id)> | id in selectors(values)})
    s-den: mu(s-den(xi); {<new-cell(id): id(values)> | id in selectors(values)})
    s-c: exit;
           return(s-returns @ s-routine(closure), answer);
             int-st(s-st @ s-routine(closure))
  return(t, answer): |
    t = null and answer = null -> null
    t = null                   -> error("a procedure has no value")
    answer = null              -> error("a function is not a statement")
    otherwise                  -> assign(answer, v);
                                    v: value(t)
  assign(place, v): |
    is-closure(s-den(xi)[place]) -> error("only a variable can be assigned to")
    otherwise                    -> s-den: mu(s-den(xi); <place: v>)
  apply(a, b, op): |
    PASS: (op = '+' -> a + b, op = '-' -> a - b, op = '*' -> a * b, op = '=' -> a = b, op = '<' -> a < b)
  print(v): |
    s-o: s-o(xi) ^ <v>
examples:
  order-of-operands:
    input: |
      begin integer a;
        function next(); a := a + 1 returns a;
        a := 1;
        print(a * 10 + next())
      end
    results: [[12], [22]]
  order-of-arguments:
    input: |
      begin
        function echo(value n); print(n) returns n;
        procedure sum(value x, value y); print(x + y);
        sum(echo(1), echo(2))
      end
    results: [[1, 2, 3], [2, 1, 3]]
  same-call-twice:
    input: |
      begin integer a;
        function next(); a := a + 1 returns a;
        a := 0;
        print(next() - next())
      end
    results: [[-1], [1]]
  factorial:
    input: |
      begin
        function fact(value n);
          if n = 0 then n := 1 else n := n * fact(n - 1)
        returns n;
        print(fact(6))
      end
    result: [720]
  fibonacci:
    input: |
      begin
        function fib(value n);
          if n < 2 then n := n else n := fib(n - 1) + fib(n - 2)
        returns n;
        print(fib(5))
      end
    result: [5]
  reference-and-value:
    input: |
      begin integer a, b;
        procedure clear(x, value y); begin x := 0; y := 0 end;
        a := 1; b := 2; clear(a, b); print(a); print(b)
      end
    result: [0, 2]
  euclid:
    input: |
      begin integer m, n;
        procedure gcd(x, y);
          if x = y then print(x)
          else if x < y then gcd(y, x)
          else begin x := x - y; gcd(x, y) end;
        m := 84; n := 36; gcd(m, n)
      end
    result: [12]
  unset-in-one-order:
    input: |
      begin integer a;
        function set(); a := 1 returns 0;
        print(set() + a)
      end
    expect: error
    because: a holds no number
  number-by-reference: {input: begin procedure P(x); print(x); P(1) end, expect: error, because: only a name can be passed by reference}
  too-many-arguments: {input: begin procedure P(); print(1); P(1) end, expect: error, because: the number of arguments is wrong}
  call-of-a-variable: {input: begin integer a; print(a()) end, expect: error, because: only a procedure or a function can be called}
  procedure-as-operand: {input: begin procedure P(); print(1); print(P()) end, expect: error, because: a procedure has no value}
  function-as-statement: {input: begin function f(); print(1) returns 1; f() end, expect: error, because: a function is not a statement}
  assignment-to-a-function: {input: begin function f(); f := 1 returns 1; print(f()) end, expect: error, because: only a variable can be assigned to}
  no-else: {input: begin if 1 < 2 then print(1) end, expect: reject, because: {code: syntax-error, column: 30}}
  grouping: {input: begin print(5 - 2 + 1); print(5 - (2 + 1)); print(0) end, result: [4, 2, 0]}
  value-parameter-has-its-own-cell:
    input: begin integer a; procedure P(x, value a); print(x); a := 1; P(a, 2) end
    result: [1]
  statement-after-a-block: {input: begin begin print(1) end; print(2) end, result: [1, 2]}
  cell-is-given-up-on-exit:
    input: begin begin integer a; begin a := 1 end end; begin integer a; print(a) end end
    expect: error
    because: a holds no number
  undeclared-argument: {input: begin procedure P(x); print(1); P(n) end, expect: error, because: n is not declared}
  declared-twice: {input: "begin integer a, a; a := 1 end", expect: reject, because: a name is declared twice in this block}
  same-parameter: {input: "begin procedure P(x, x); print(x); print(1) end", expect: reject, because: two parameters have the same name}
  no-statement: {input: begin end, expect: reject, because: {code: syntax-error, column: 7}}
  no-name: {input: begin integer; print(1) end, expect: reject, because: {code: syntax-error, column: 14}}
  reference-before-value: {input: "begin integer a; procedure P(x, value y); x := y; P(a, 3); print(a) end", result: [3]}
