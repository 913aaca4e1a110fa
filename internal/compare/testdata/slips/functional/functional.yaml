langspec: attribute-grammar
description: >
  A strict functional language in the style of ML, without types. A program is one expression, and its value is the
  result. The productions build a tree, and the function eval gives it its meaning.
tokens:
  id: "[a-z][a-z0-9_']*"
  num: '[0-9]+'
copy: [t]
functions:
  node(op, a, b): {op: op, a: a, b: b}
  int(v): if is_number(v) then v else error("a number is needed")
  is_number(v): type(v) = type(0)
  bool(v): if v = true or v = false then v else error("a boolean is needed")
  items(v): if v.tag = "list" then v.items else error("a list is needed")
  list_of(xs): {tag: "list", items: xs}
  eval(t, env): |
    op = "const"  -> t.a
    op = "name"   -> (env[t.a] != null -> env[t.a], t.a in ["fst", "snd", "length", "rev"] -> {tag: "primitive", name: t.a}, otherwise -> error("unbound name"))
    op = "fun"    -> {tag: "closure", param: t.a, body: t.b, env: env}
    op = "let"    -> eval(t.b, bind(t.pattern, eval(t.a, env), env))
    op = "rec"    -> eval(t.b, put(env, t.name, {tag: "closure", param: t.param, body: t.a, env: env, self: t.name}))
    op = "if"     -> eval(if bool(eval(t.test, env)) then t.a else t.b, env)
    op = "match"  -> choose(t.b, eval(t.a, env), env)
    op = "apply"  -> apply(eval(t.a, env), eval(t.b, env))
    op = "pair"   -> {tag: "pair", left: eval(t.a, env), right: eval(t.b, env)}
    op = "list"   -> list_of([eval(x, env) | x in t.a])
    op = "&&"     -> bool(eval(t.a, env)) and bool(eval(t.b, env))
    op = "||"     -> bool(eval(t.a, env)) or bool(eval(t.b, env))
    otherwise     -> operate(op, eval(t.a, env), eval(t.b, env))
    where op = t.op
  operate(op, a, b): |
    op = "+"  -> int(a) + int(b)
    op = "-"  -> int(a) - int(b)
    op = "*"  -> int(a) * int(b)
    op = "/"  -> (int(b) = 0 -> error("division by zero"), otherwise -> int(a) div b)
    op = "<"  -> int(a) < int(b)
    op = "="  -> (a.tag = "closure" or b.tag = "closure" -> error("functions cannot be compared"), otherwise -> a = b)
    op = "::" -> list_of(cons(a, items(b)))
    op = "@"  -> list_of(items(a) ++ items(b))
  apply(f, v): |
    f.tag = "primitive" -> primitive(f.name, v)
    f.tag != "closure"  -> error("a function is needed")
    f.self = null       -> eval(f.body, bind(f.param, v, f.env))
    otherwise           -> eval(f.body, bind(f.param, v, put(f.env, f.self, f)))
  primitive(name, v): |
    name = "length" -> length(items(v))
    name = "rev"    -> list_of(reverse(items(v)))
    v.tag != "pair" -> error("a pair is needed")
    name = "fst"    -> v.left
    otherwise       -> v.right
  fits(p, v): |
    p.op = "name" or p.op = "any" -> true
    p.op = "const" -> v = p.a
    p.op = "pair"  -> v.tag = "pair" and fits(p.a, v.left) and fits(p.b, v.right)
    otherwise      -> v.tag = "list" and v.items != [] and fits(p.a, head(v.items)) and fits(p.b, list_of(tail(v.items)))
  extend(p, v, env): |
    p.op = "name" -> put(env, p.a, v)
    p.op = "pair" -> extend(p.b, v.right, extend(p.a, v.left, env))
    p.op = "::"   -> extend(p.b, list_of(tail(v.items)), extend(p.a, head(v.items), env))
    otherwise     -> env
  bind(p, v, env): if fits(p, v) then extend(p, v, env) else error("the pattern does not match")
  choose(arms, v, env): |
    arms = []             -> error("no arm matches")
    fits(head(arms).a, v) -> eval(head(arms).b, extend(head(arms).a, v, env))
    otherwise             -> choose(tail(arms), v, env)
  show(v): |
    v.tag = "list" -> "[" ++ join([show(x) | x in v.items], "; ") ++ "]"
    v.tag = "pair" -> "(" ++ show(v.left) ++ ", " ++ show(v.right) ++ ")"
    v.tag != null  -> "<fun>"
    otherwise      -> text(v)
productions:
  Program -> E: Program.value = show(eval(E.t, null))
  E -> 'let' Pattern '=' E1 'in' E2: |
    E.t = {op: "let", pattern: Pattern.t, a: E1.t, b: E2.t}
  E -> 'let' 'rec' id Simple '=' E1 'in' E2: |
    E.t = {op: "rec", name: id.text, param: Simple.t, a: E1.t, b: E2.t}
  E -> 'fun' Simple '->' E1: E.t = node("fun", Simple.t, E1.t)
  E -> 'if' E1 'then' E2 'else' E3: |
    E.t = {op: "if", test: E1.t, a: E2.t, b: E3.t}
  E -> 'match' E1 'with' Arms 'end': E.t = node("match", E1.t, Arms.t)
  E -> Or:
  Arms -> Pattern '->' E: Arms.t = [node("arm", Pattern.t, E.t)]
  Arms -> Arms1 '|' Pattern '->' E: Arms.t = append(Arms1.t, node("arm", Pattern.t, E.t))
  Or -> And:
  Or -> And '||' Or1: Or.t = node("||", And.t, Or1.t)
  And -> Test:
  And -> Test '&&' And1: And.t = node("&&", Test.t, And1.t)
  Test -> Joined:
  Test -> Joined1 '=' Joined2: Test.t = node("=", Joined1.t, Joined2.t)
  Test -> Joined1 '<' Joined2: Test.t = node("<", Joined1.t, Joined2.t)
  Joined -> Sum:
  Joined -> Sum '::' Joined1: Joined.t = node("::", Sum.t, Joined1.t)
  Joined -> Sum '@' Joined1: Joined.t = node("@", Sum.t, Joined1.t)
  Sum -> Product:
  Sum -> Sum1 '+' Product: Sum.t = node("+", Sum1.t, Product.t)
  Sum -> Sum1 '-' Product: Sum.t = node("-", Sum1.t, Product.t)
  Product -> Call:
  Product -> Product1 '*' Call: Product.t = node("*", Product1.t, Call.t)
  Product -> Product1 '/' Call: Product.t = node("/", Product1.t, Call.t)
  Call -> Atom:
  Call -> Call1 Atom: Call.t = node("apply", Call1.t, Atom.t)
  Atom -> id: Atom.t = node("name", id.text, null)
  Atom -> Constant:
  Atom -> '(' E ')':
  Atom -> '(' E1 ',' E2 ')': Atom.t = node("pair", E1.t, E2.t)
  Atom -> '[' Items ']': Atom.t = node("list", Items.t, null)
  Items -> E: Items.t = [E.t]
  Items -> Items1 ';' E: Items.t = append(Items1.t, E.t)
  Constant -> num: Constant.t = node("const", number(num.text), null)
  Constant -> 'true': Constant.t = node("const", true, null)
  Constant -> 'false': Constant.t = node("const", false, null)
  Constant -> '[' ']': Constant.t = node("const", list_of([]), null)
  Pattern -> Simple:
  Pattern -> Simple '::' Pattern1: Pattern.t = node("::", Simple.t, Pattern1.t)
  Simple -> id: Simple.t = node("name", id.text, null)
  Simple -> '_': Simple.t = node("any", null, null)
  Simple -> Constant:
  Simple -> '(' Pattern ')':
  Simple -> '(' Pattern1 ',' Pattern2 ')': Simple.t = node("pair", Pattern1.t, Pattern2.t)
