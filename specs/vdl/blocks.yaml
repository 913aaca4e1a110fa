langspec: vdl
description: |
  Block structure with procedures. The environment takes names to cells, and the
  denotations take cells to numbers or procedures. Entering a block or a procedure pushes
  the environment and the control tree on the dump; leaving it brings both back.
  A procedure carries the environment of its declaration, and shares its arguments' cells.
translator: blocks-syntax.yaml
program: is-block
state: is-state
predicates:
  is-block: {s-decls: is-decl-list, s-stmts: is-st-list}
  is-decl: is-named or is-proc
  is-named: {s-id: is-id}
  is-proc: {s-id: is-id, s-params: is-named-list, s-st: is-st}
  is-st: is-assign or is-print or is-call or is-block
  is-assign: {s-lhs: is-id, s-rhs: is-expr}
  is-print: {s-print: is-expr}
  is-call: {s-callee: is-id, s-args: is-id-list, s-at: is-int-list}
  is-expr: is-int or is-id or is-binary
  is-binary: {s-rand1: is-expr, s-rator: "'+' or '-' or '*'", s-rand2: is-expr}
  is-id: is-string
  is-cell: is-int
  is-env: {is-id: is-cell}
  is-proc-den: {s-proc: is-proc, s-env: is-env}
  is-dump: "is-null or (<s-env: is-env>, <s-c: is-control>, <s-d: is-dump>)"
  is-state:
    s-c: is-control
    s-env: is-env
    s-den: {is-cell: is-int or is-proc-den}
    s-d: is-dump
    s-n: is-cell
    s-o: is-int-list
functions:
  dump(): "mu0(<s-env: s-env(xi)>, <s-c: s-c(xi)>, <s-d: s-d(xi)>)"
  cell(id): |
    id(s-env(xi)) = null -> error(id ++ " is not declared")
    true                 -> id(s-env(xi))
  denotation(id): s-den(xi)[cell(id)]
initial:
  s-c: int-block(program)
  s-n: 1
  s-o: <>
result: s-o(xi)
instructions:
  int-block(t): |
    s-d: dump()
    s-c: exit;
           int-st-list(s-stmts(t));
             declare(s-decls(t))
  declare(decls): |
    s-env: env
    s-den: mu(s-den(xi); {<s-id(d)(env): mu0(<s-proc: d>, <s-env: env>)> | d in decls, is-proc(d)})
    s-n: s-n(xi) + length(decls)
    where env = mu(s-env(xi); {<s-id(decls[i]): s-n(xi) + i - 1> | i in 1..length(decls)})
  exit: |
    s-env: s-env @ s-d(xi)
    s-c: s-c @ s-d(xi)
    s-d: s-d @ s-d(xi)
  int-st-list(list): |
    list = <> -> null
    otherwise -> int-st-list(tail(list));
                   int-st(head(list))
  int-st(t): |
    is-assign(t) -> assign(s-lhs(t), v);
                      v: value(s-rhs(t))
    is-print(t)  -> print(v);
                      v: value(s-print(t))
    is-call(t)   -> call(denotation(s-callee(t)), s-args(t))
    is-block(t)  -> int-block(t)
  call(den, args): |
    not is-proc-den(den) -> error("only a procedure can be called")
    length(args) != length(params) -> error("the number of arguments is wrong")
    otherwise ->
      s-d: dump()
      s-env: mu(s-env(den); {<s-id(params[i]): cell(args[i])> | i in 1..length(args)})
      s-c: exit;
             int-st(s-st @ s-proc(den))
    where params = s-params @ s-proc(den)
  value(t): |
    is-int(t)             -> PASS: t
    is-binary(t)          -> apply(a, b, s-rator(t));
                               a: value(s-rand1(t)),
                               b: value(s-rand2(t))
    is-int(denotation(t)) -> PASS: denotation(t)
    otherwise             -> error(t ++ " holds no number")
  apply(a, b, op): |
    PASS: (op = '+' -> a + b, op = '-' -> a - b, op = '*' -> a * b)
  assign(id, v): |
    is-proc-den(denotation(id)) -> error(id ++ " is a procedure")
    otherwise                   -> s-den: mu(s-den(xi); <cell(id): v>)
  print(v): |
    s-o: s-o(xi) ^ <v>
examples:
  example-1:
    input: |
      begin integer a, b;
        procedure P(x, y); a := x + y;
        begin integer a;
          a := 1; P(a, a); print(a)
        end;
        print(a)
      end
    result: [1, 2]
  shared-cell:
    input: |
      begin integer n;
        procedure double(x); x := x * 2;
        n := 5; double(n); double(n); print(n - 1)
      end
    result: [19]
  procedure-as-argument:
    input: |
      begin
        procedure twice(p); begin p(); p() end;
        procedure seven(); print(7);
        twice(seven)
      end
    result: [7, 7]
  out-of-scope: {input: begin begin integer a; a := 1 end; print(a) end, expect: error, because: a is not declared}
  never-assigned: {input: begin integer a; print(a) end, expect: error, because: a holds no number}
  call-of-a-variable: {input: begin integer a; a() end, expect: error, because: only a procedure can be called}
  too-few-arguments: {input: begin procedure P(x); print(x); P() end, expect: error, because: the number of arguments is wrong}
  assignment-to-a-procedure: {input: begin procedure P(); print(1); P := 2 end, expect: error, because: P is a procedure}
  expression-as-argument: {input: begin procedure P(x); print(x); P(1 + 2) end, expect: reject, because: s-args}
  no-end: {input: begin print(1), expect: reject, because: {code: syntax-error, column: 15}}
  arithmetic: {input: begin print(10 - 3 + 1); print(2 * 3 + 4); print(2 * (3 + 4)) end, result: [8, 10, 14]}
  arguments-in-order:
    input: |
      begin integer a, b;
        procedure subtract(x, y); x := x - y;
        a := 7; b := 2; subtract(a, b); print(a); print(b)
      end
    result: [5, 2]
  declared-twice: {input: "begin integer a, a; print(1) end", expect: reject, because: a name is declared twice in this block}
  parameter-twice: {input: "begin procedure P(a, a); print(1); print(2) end", expect: reject, because: two parameters have the same name}
  no-statement: {input: begin end, expect: reject, because: {code: syntax-error, column: 7}}
  no-name: {input: begin integer; print(1) end, expect: reject, because: {code: syntax-error, column: 14}}
  undeclared-argument: {input: begin procedure P(x); print(1); P(n) end, expect: error, because: n is not declared}
  no-functions: {input: begin integer a; function f(); a := 1 returns a; print(1) end, expect: reject, because: s-decls}
  no-value-parameters: {input: begin procedure P(value x); print(x); print(1) end, expect: reject, because: s-decls}
  no-conditionals: {input: begin integer a; if a < a then print(1) else print(2) end, expect: reject, because: s-stmts}
  no-comparisons: {input: begin if 0 < 1 then print(1) else print(2) end, expect: reject, because: s-stmts}
