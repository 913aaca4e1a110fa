langspec: vdl
description: |
  A LISP evaluator as the cycle of eval and apply, with closures, define, cond, the five
  primitives on S-expressions (atom, eq, car, cdr, cons) and some arithmetic. An
  environment is a chain of frames, which live in the state so that define can add to
  them. The result is the value of the last expression, as LISP prints it.
translator: lisp-syntax.yaml
program: is-sexpr-list
predicates:
  is-sexpr: "is-atom or (<s-car: is-sexpr>, <s-cdr: is-sexpr>)"
  is-atom: is-string or is-int
  is-pair: {s-car: is-any, s-cdr: is-any}
  is-primitive: {s-primitive: is-string}
  is-closure: {s-params: is-string-list, s-body: is-list, s-frame: is-int}
functions:
  cons(a, d): "mu0(<s-car: a>, <s-cdr: d>)"
  car(x): is-pair(x) -> s-car(x), error("car of " ++ show(x))
  cdr(x): is-pair(x) -> s-cdr(x), error("cdr of " ++ show(x))
  items(x): x = 'nil' -> <>, <car(x)> ^ items(cdr(x))
  truth(holds): if holds then 't' else 'nil'
  arities(): "{atom: 1, eq: 2, car: 1, cdr: 1, cons: 2, '+': 2, '-': 2, '*': 2, '=': 2, '<': 2}"
  primitive(name, a, b): |
    name = 'atom' -> truth(not is-pair(a))
    name = 'eq'   -> if is-atom(a) and is-atom(b) then truth(a = b) else error("eq compares atoms only")
    name = 'car'  -> car(a)
    name = 'cdr'  -> cdr(a)
    name = 'cons' -> cons(a, b)
    name = '+'    -> a + b
    name = '-'    -> a - b
    name = '*'    -> a * b
    name = '='    -> truth(a - b = 0)
    name = '<'    -> truth(a - b < 0)
  closure(params, body, env): "mu0(<s-params: items(params)>, <s-body: items(body)>, <s-frame: env>)"
  lookup(name, env): |
    env = null        -> error(name ++ " is not bound")
    name(bound) != null -> name(bound)
    true              -> lookup(name, s-parent(s-frames(xi)[env]))
    where bound = s-bound(s-frames(xi)[env])
  show(x): |
    is-atom(x) -> text(x)
    is-pair(x) -> '(' ++ show(s-car(x)) ++ show-rest(s-cdr(x))
    true       -> '<procedure>'
  show-rest(x): |
    x = 'nil'  -> ')'
    is-pair(x) -> ' ' ++ show(s-car(x)) ++ show-rest(s-cdr(x))
    true       -> ' . ' ++ show(x) ++ ')'
initial:
  s-c: |
    print(v);
      v: eval-sequence(program, 1)
  s-frames: |
    <mu0(<s-bound: mu0({<name: mu0(<s-primitive: name>)> | name in selectors(arities())})>)>
result: s-o(xi)
instructions:
  eval(e, env): |
    is-int(e) or e = 't' or e = 'nil' -> PASS: e
    is-string(e)      -> PASS: lookup(e, env)
    car(e) = 'quote'  -> PASS: second
    car(e) = 'lambda' -> PASS: closure(second, rest, env)
    car(e) = 'cond'   -> eval-cond(items(cdr(e)), env)
    car(e) = 'define' and is-pair(second) ->
      define(car(second), closure(cdr(second), rest, env), env)
    car(e) = 'define' ->
      define(second, v, env);
        v: eval(car(rest), env)
    otherwise ->
      eval-list(items(e), <>, env)
    where second = car(cdr(e)), rest = cdr(cdr(e))
  # The operator and the operands of a combination are evaluated from left to right.
  eval-list(list, values, env): |
    list = <> -> apply(head(values), tail(values))
    otherwise -> collect(tail(list), values, v, env);
                   v: eval(head(list), env)
  collect(list, values, v, env): eval-list(list, append(values, v), env)
  apply(f, args): |
    is-primitive(f) and length(args) = arities()[s-primitive(f)] ->
      PASS: primitive(s-primitive(f), args[1], args[2])
    is-closure(f) and length(args) = length(s-params(f)) ->
      eval-sequence(s-body(f), env);
        env: extend(s-frame(f), s-params(f), args)
    otherwise ->
      error(show(f) ++ " cannot be applied to " ++ text(length(args)) ++ " arguments")
  extend(env, names, values): |
    PASS: length(s-frames(xi)) + 1
    s-frames: append(s-frames(xi), mu0(<s-parent: env>, <s-bound: bound>))
    where bound = mu0({<names[i]: values[i]> | i in 1..length(names)})
  define(name, v, env): |
    is-string(name) -> PASS: name
                       s-frames: mu(s-frames(xi); <name @ s-bound @ elem(env): v>)
    otherwise       -> error(show(name) ++ " is not a name")
  eval-sequence(list, env): |
    list = <>        -> error("the body is empty")
    length(list) = 1 -> eval(head(list), env)
    otherwise        -> eval-sequence(tail(list), env);
                          eval(head(list), env)
  eval-cond(clauses, env): |
    clauses = <>                -> PASS: 'nil'
    car(head(clauses)) = 'else' -> choose('t', clauses, env)
    otherwise                   -> choose(v, clauses, env);
                                     v: eval(car(head(clauses)), env)
  choose(v, clauses, env): |
    v = 'nil' -> eval-cond(tail(clauses), env)
    otherwise -> eval-sequence(items(cdr(head(clauses))), env)
  print(v): |
    s-o: show(v)
examples:
  factorial:
    input: |
      (define (factorial n)
        (cond ((= n 1) 1)
              (else (* (factorial (- n 1)) n))))
      (factorial 20)
    result: "2432902008176640000"
  reverse:
    input: |
      (define (onto list done)  ; moves the items of list to the front of done
        (cond ((atom list) done)
              (t (onto (cdr list) (cons (car list) done)))))
      (define (reverse list) (onto list nil))
      (reverse '(a (b c) d))
    result: (d (b c) a)
  closure:
    input: |
      (define (adder n) (lambda (x) (+ x n)))
      (define add5 (adder 5))
      (define n 100)
      (add5 1)
    result: "6"
  dotted-pairs: {input: "(cons '(a . (b . nil)) 'c)", result: ((a b) . c)}
  no-clause-holds: {input: "(cond ((eq 'a 'b) 1) ((< 2 1) 2))", result: nil}
  car-of-an-atom: {input: "(car 'a)", expect: error, because: car of a}
  eq-of-lists: {input: "(eq '(a) '(a))", expect: error, because: eq compares atoms only}
  unbound: {input: (f 1), expect: error, because: f is not bound}
  too-many-arguments: {input: ((lambda (x) x) 1 2), expect: error, because: cannot be applied to 2 arguments}
  empty-body: {input: ((lambda ())), expect: error, because: the body is empty}
  defining-a-number: {input: (define 1 2), expect: error, because: 1 is not a name}
  unclosed: {input: (car (cons 1 2), expect: reject, because: {code: syntax-error, column: 16}}
  negative-numeral: {input: (+ -3 1), result: "-2"}
  quoted-quote: {input: "(quote 'a-b)", result: (quote a-b)}
  eq-of-atoms: {input: "(cons (eq 'a 'a) (eq 1 1))", result: (t . t)}
  eq-of-a-procedure: {input: (eq + 0), expect: error, because: eq compares atoms only}
  eq-with-a-procedure: {input: (define (f) 1) (eq 0 f), expect: error, because: eq compares atoms only}
  comparisons: {input: (cons (< 0 0) (cons (= 0 1) (< 0 1))), result: (nil nil . t)}
  a-procedure: {input: +, result: <procedure>}
  longer-bodies: {input: (define (f) 1 2) (cond (t 3 (f))), result: "2"}
  cdr-of-an-atom: {input: (cdr 0), expect: error, because: cdr of 0}
  too-few-arguments: {input: (cons), expect: error, because: cannot be applied to 0 arguments}
  no-form: {input: "", expect: reject, because: {code: syntax-error}}
  question-mark: {input: "(define (zero? n) (= n 0)) (zero? 0)", result: t}
  define-gives-the-name: {input: (define a 0), result: a}
  clause-after-else: {input: (cond (else 1) (t 2)), result: "1"}
  first-true-clause: {input: (cond (nil 1) (t 2) (t 3)), result: "2"}
