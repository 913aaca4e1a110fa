langspec: vdl
description: |
  Landin's SECD machine, which evaluates applicative expressions with a stack, an
  environment, a control list and a dump. Its control list is called s-k here, since s-c
  is the control tree, which does nothing but repeat the transformation. The operand is
  evaluated before the operator, so a conditional must delay its arms with "λ().".
translator: secd-syntax.yaml
program: is-ae
given:
  env: {}
predicates:
  is-ae: is-constant or is-string or is-lambda or is-combination
  is-constant: is-number or is-list
  is-lambda: {s-bv: is-string or is-null, s-body: is-ae}
  is-combination: {s-rator: is-ae, s-rand: is-ae}
  is-closure: {s-lambda: is-lambda, s-e: is-any}
  is-primitive: {s-name: is-string, s-args: is-list}
functions:
  # The mark that stands for "apply" in the control list.
  ap(): "mu0(<s-mark: 'ap'>)"
  arity(name): "{sq: 1, zero: 1, pred: 1, plus: 2, times: 2, divide: 2, choose: 3}[name]"
  lookup(name): |
    name(s-e(xi)) != null -> name(s-e(xi))
    arity(name) != null   -> mu0(<s-name: name>, <s-args: <> >)
    true                  -> error(name ++ " is not bound")
  # A primitive takes its arguments one at a time.
  primitive(name, args): |
    length(args) < arity(name) -> mu0(<s-name: name>, <s-args: args>)
    name = 'sq'     -> args[1] * args[1]
    name = 'zero'   -> args[1] = 0
    name = 'pred'   -> args[1] - 1
    name = 'plus'   -> args[1] + args[2]
    name = 'times'  -> args[1] * args[2]
    name = 'divide' -> args[1] / args[2]
    name = 'choose' -> if args[1] then args[2] else args[3]
  extend(e, bv, v): "bv = null -> e, mu(e; <bv: v>)"
initial:
  s-c: iterate
  s-s: <>
  s-e: env
  s-k: <program>
result: head(s-s(xi))
instructions:
  iterate: |
    s-k(xi) != <>   -> iterate; transform(head(s-k(xi)), tail(s-k(xi)))
    s-d(xi) != null -> iterate; return(s-d(xi))
    otherwise       -> null
  transform(x, rest): |
    is-constant(x)    -> s-s: <x> ^ s-s(xi)
                         s-k: rest
    is-string(x)      -> s-s: <lookup(x)> ^ s-s(xi)
                         s-k: rest
    is-lambda(x)      -> s-s: <mu0(<s-lambda: x>, <s-e: s-e(xi)>)> ^ s-s(xi)
                         s-k: rest
    is-combination(x) -> s-k: <s-rand(x), s-rator(x), ap()> ^ rest
    x = ap()          -> apply(s-s(xi)[1], s-s(xi)[2], tail(tail(s-s(xi))), rest)
  apply(f, v, stack, rest): |
    is-closure(f)   -> s-s: <>
                       s-e: extend(s-e(f), s-bv @ s-lambda(f), v)
                       s-k: <s-body @ s-lambda(f)>
                       s-d: mu0(<s-s: stack>, <s-e: s-e(xi)>, <s-k: rest>, <s-d: s-d(xi)>)
    is-primitive(f) -> s-s: <primitive(s-name(f), append(s-args(f), v))> ^ stack
                       s-k: rest
    otherwise       -> error(text(f) ++ " is not a function")
  return(dump): |
    s-s: <head(s-s(xi))> ^ s-s(dump)
    s-e: s-e(dump)
    s-k: s-k(dump)
    s-d: s-d(dump)
examples:
  square: {input: sq(a), given: {env: {a: 3}}, result: 9}
  closure-keeps-its-environment:
    input: u(λx. y) where u = λf. (λy. f(y))(2)
    given: {env: {y: 27}}
    result: 27
  factorial:
    input: |
      Y(λfact. λn. choose(zero(n))(λ(). 1)(λ(). times(n)(fact(pred(n))))())(10)
      where Y = λf. (λg. f(λv. g(g)(v)))(λg. f(λv. g(g)(v)))
    result: 3628800
  delayed-conditional:
    input: choose(zero(a))(λ(). b)(λ(). divide(1)(a))() where a = 0 where b = 7
    result: 7
  eager-conditional:
    input: choose(zero(a))(b)(divide(1)(a)) where a = 0 where b = 7
    expect: error
    because: division by zero
  curried: {input: '(\add. add(add(1)))(plus(20))', result: 41}
  unbound: {input: sq(a), expect: error, because: a is not bound}
  number-applied: {input: 3(4), expect: error, because: 3 is not a function}
  unbalanced: {input: sq(a, expect: reject, because: {code: syntax-error, column: 5}}
  quotient: {input: divide(12)(3), result: 4}
  operands-wait-in-order: {input: choose(zero(1))(2)(3), result: 3}
  operands-wait-in-the-dump: {input: choose((zero(a) where a = 0))(1)(2), result: 1}
