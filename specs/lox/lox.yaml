# This machine does the work of the book's tree-walking interpreter, and lox-syntax.yaml that of its
# front end. The result is the list of printed lines. A run-time error is the verdict error, with the
# book's message, at its place in the program.
langspec: vdl
description: Lox, the language of Robert Nystrom's Crafting Interpreters, with closures, classes and inheritance.
translator: lox-syntax.yaml

# The book leaves the size of the stack to the host. This is the most calls that may be open.
given: {stack: 10000}

# The state:
#   s-globals  the global variables, which are looked up by name when they are used
#   s-env      the cell of each local variable in scope; in a method also this and super
#   s-store    the cells: each holds the value of a variable, or the fields of an instance
#   s-caller   what a return goes back to, or null at the top level
#   s-value    the value of the latest return
#   s-made     how many functions and classes have been made, which gives each its identity
#   s-output   the printed lines
#
# An environment never changes. A declaration makes a new one, so a closure cannot see a name that
# is declared after it. The book needs its resolver for that.
initial:
  s-c: execute(program)
  s-globals: {clock: {kind: "native"}}
  s-store: <>
  s-made: 0
  s-output: <>
result: s-output(xi)

# Booleans, numbers and strings stand for themselves. Any other value is an object with a kind.
functions:
  nil(): {kind: "nil"}
  truthy(v): v != false and v.kind != "nil"
  # Numbers follow IEEE 754: NaN is not equal to itself, and -0 is equal to 0.
  equal(a, b): if is-number(a) and is-number(b) then a <= b and a >= b else a = b
  arithmetic(operator, a, b): |
    operator = "+"  -> a + b
    operator = "-"  -> a - b
    operator = "*"  -> a * b
    operator = "/"  -> a / b
    operator = "<"  -> a < b
    operator = "<=" -> a <= b
    operator = ">"  -> a > b
    operator = ">=" -> a >= b
  stringify(v): |
    v.kind = "nil"      -> "nil"
    v.kind = "native"   -> "<native fn>"
    v.kind = "function" -> "<fn " ++ v.name ++ ">"
    v.kind = "class"    -> v.name
    v.kind = "instance" -> v.class.name ++ " instance"
    otherwise           -> text(v)
  closure(declaration, env): {kind: "function", name: declaration.name, code: declaration.code, env: env, id: s-made(xi)}
  bind(method, object): |
    merge(method, {env: put(method.env, "this", object), id: s-made(xi)})
  arity(f): length((if f.kind = "class" then f.methods.init else f).code.parameters)
  cells(): length(s-store(xi))

instructions:
  # A tree of instructions runs from right to left: in "print(v); v: evaluate(e)", e is
  # evaluated first, and its value is handed to print.
  execute(statements): |
    statements = <> -> null
    otherwise       -> execute(tail(statements)); evaluate(head(statements))

  evaluate(t): |
    # Expressions
    t.op = "literal"  -> PASS: t.value
    t.op = "grouping" -> evaluate(t.value)
    t.op = "unary"    -> unary(t, v); v: evaluate(t.right)
    t.op = "binary"   -> binary(t, a, b); b: evaluate(t.right); a: evaluate(t.left)
    t.op = "logical"  -> logical(t, v); v: evaluate(t.left)
    t.op = "variable" -> look-up(t)
    t.op = "assign"   -> assign(t, v); v: evaluate(t.value)
    t.op = "call"     -> call(t, f, vs); vs: evaluate-all(t.arguments); f: evaluate(t.callee)
    t.op = "get"      -> get(t, o); o: evaluate(t.object)
    t.op = "set"      -> set(t, o); o: evaluate(t.object)
    t.op = "this"     -> PASS: s-env(xi).this
    t.op = "super"    -> find-method(t, s-env(xi).super, s-env(xi).this)
    # Statements
    t.op = "print"    -> print(v); v: evaluate(t.value)
    t.op = "block"    -> end-scope(s-env(xi)); execute(t.body)
    t.op = "if"       -> branch(t, v); v: evaluate(t.test)
    t.op = "while"    -> loop(t, v); v: evaluate(t.test)
    t.op = "return"   -> return(v); v: evaluate(t.value)
    # A name is declared before its value is made, so that a function can call itself.
    t.op = "var"      -> define(t, v); v: evaluate(t.value); declare(t)
    t.op = "fun"      -> define(t, v); v: make-function(t); declare(t)
    t.op = "class"    -> define(t, v); v: make-class(t, s); s: evaluate(t.super); declare(t)

  evaluate-all(ts): |
    ts = <>   -> PASS: <>
    otherwise -> prepend(v, vs); vs: evaluate-all(tail(ts)); v: evaluate(head(ts))
  prepend(v, vs): "PASS: cons(v, vs)"

  # Evaluating expressions

  unary(t, v): |
    t.operator = "!" -> PASS: not truthy(v)
    is-number(v)     -> PASS: -v
    otherwise        -> error("Operand must be a number.", t.place)
  binary(t, a, b): |
    t.operator = "=="             -> PASS: equal(a, b)
    t.operator = "!="             -> PASS: not equal(a, b)
    is-number(a) and is-number(b) -> PASS: arithmetic(t.operator, a, b)
    t.operator != "+"             -> error("Operands must be numbers.", t.place)
    is-string(a) and is-string(b) -> PASS: a ++ b
    otherwise                     -> error("Operands must be two numbers or two strings.", t.place)
  logical(t, left): |
    t.operator = "or" and truthy(left)      -> PASS: left
    t.operator = "and" and not truthy(left) -> PASS: left
    otherwise                               -> evaluate(t.right)

  # Statements and state

  print(v): "s-output: append(s-output(xi), stringify(v))"
  declare(t): |
    t.global  -> null
    otherwise -> s-env: put(s-env(xi), t.name, cells + 1)
                 s-store: append(s-store(xi), nil)
  define(t, v): |
    t.global  -> s-globals: put(s-globals(xi), t.name, v)
    otherwise -> assign(t, v)
  look-up(t): |
    cell != null            -> PASS: s-store(xi)[cell]
    t.name in s-globals(xi) -> PASS: s-globals(xi)[t.name]
    otherwise               -> error("Undefined variable '" ++ t.name ++ "'.", t.place)
    where cell = s-env(xi)[t.name]
  assign(t, v): |
    cell != null            -> PASS: v; s-store: put(s-store(xi), elem(cell), v)
    t.name in s-globals(xi) -> PASS: v; s-globals: put(s-globals(xi), t.name, v)
    otherwise               -> error("Undefined variable '" ++ t.name ++ "'.", t.place)
    where cell = s-env(xi)[t.name]
  end-scope(outer): "s-env: outer"

  # Control flow

  branch(t, v): evaluate(if truthy(v) then t.yes else t.no)
  loop(t, v): |
    truthy(v) -> evaluate(t); execute(t.body)
    otherwise -> null

  # Functions

  make-function(t): |
    PASS: closure(t, s-env(xi))
    s-made: s-made(xi) + 1
  call(t, f, arguments): |
    f.kind not in {"function", "class", "native"} -> error("Can only call functions and classes.", t.place)
    length(arguments) != arity(f) -> error(wrong-count, t.place)
    s-caller(xi).depth = stack    -> error("Stack overflow.", t.place)
    f.kind = "function"           -> returned; enter(f, arguments)
    f.kind = "class"              -> initialize(f.methods.init, o, arguments); o: make-instance(f)
    # The one native function is clock. A definition has no time of day, so the clock stands still.
    otherwise                     -> PASS: float(0)
    where wrong-count = "Expected " ++ text(arity(f)) ++ " arguments but got " ++ text(length(arguments)) ++ "."
  # Where the book throws an exception to return, the machine saves all that it still has to do, s-c.
  enter(f, arguments): |
    s-caller: {c: s-c(xi), env: s-env(xi), caller: s-caller(xi), depth: depth + 1, this: if f.code.initializer then f.env.this else null}
    s-env: mu(f.env; {<f.code.parameters[i]: cells + i> | i in 1..length(arguments)})
    s-store: s-store(xi) ++ arguments
    s-c: return(nil); execute(f.code.body)
    where depth = if s-caller(xi) = null then 0 else s-caller(xi).depth
  # An initializer always returns this.
  return(v): |
    s-value: if s-caller(xi).this = null then v else s-caller(xi).this
    s-c: s-caller(xi).c
    s-env: s-caller(xi).env
    s-caller: s-caller(xi).caller
  returned: "PASS: s-value(xi)"

  # Classes and inheritance

  # A class copies down the methods that it inherits, as in the book's second interpreter.
  # Without a superclass, super is null.
  make-class(t, super): |
    super != null and super.kind != "class" -> error("Superclass must be a class.", t.super.place)
    otherwise -> PASS: {kind: "class", name: t.name, methods: merge(super.methods, own), id: s-made(xi)}
                 s-made: s-made(xi) + 1
    where own = {[m.name]: closure(m, put(s-env(xi), "super", super)) | m in t.methods}
  make-instance(class): |
    PASS: {kind: "instance", class: class, cell: cells + 1}
    s-store: append(s-store(xi), null)
  initialize(init, object, arguments): |
    init = null -> PASS: object
    otherwise   -> returned; enter(bind(init, object), arguments)
  # A field hides a method of the same name.
  get(t, object): |
    object.kind != "instance" -> error("Only instances have properties.", t.place)
    field != null             -> PASS: field
    otherwise                 -> find-method(t, object.class, object)
    where field = s-store(xi)[object.cell][t.name]
  find-method(t, class, object): |
    t.name in class.methods -> PASS: bind(class.methods[t.name], object)
                               s-made: s-made(xi) + 1
    otherwise               -> error("Undefined property '" ++ t.name ++ "'.", t.place)
  set(t, object): |
    object.kind != "instance" -> error("Only instances have fields.", t.place)
    otherwise                 -> set-field(object, t.name, v); v: evaluate(t.value)
  set-field(object, name, v): |
    PASS: v
    s-store: mu(s-store(xi); <name @ elem(object.cell): v>)

record: nothing
examples:
  programs:
    files: programs/*.lox
    marks: {output: '(?m)// prints: ?(.*?) *$', error: '(?m)// fails: (.+?) *$'}

  # Values
  doubles:
    input: print 0.1 + 0.2; print 7 / 2; print -0; print 1 / 0; print 2 * 3 - 4;
    result: ["0.30000000000000004", "3.5", "-0", Infinity, "2"]
  order:
    input: print 1 < 1; print 1 <= 1; print 2 > 1; print 1 >= 2;
    result: ["false", "true", "true", "false"]
  equality:
    input: var nan = 0 / 0; print nan == nan; print -0 == 0; print "1" != 1; print nil == false; print "a" + "b" == "ab";
    result: ["false", "true", "true", "false", "true"]
  only-nil-and-false-are-falsey:
    input: print !nil; print !false; print !0; print !"";
    result: ["true", "true", "false", "false"]
  logic-gives-an-operand:
    input: print nil or "b"; print "a" or missing; print nil and missing; print 1 and 2;
    result: [b, a, nil, "2"]
  names-of-things:
    input: fun f() {} class C {} print f; print C; print C(); print clock; print clock() >= 0;
    result: [<fn f>, C, C instance, <native fn>, "true"]
  else-belongs-to-the-nearest-if:
    input: if (true) if (false) print 1; else print 2;
    result: ["2"]
  globals-may-be-declared-again:
    input: var a = 1; var a = a + 1; print a; var b; print b;
    result: ["2", nil]

  # Run-time errors
  minus-a-string: {input: 'print -"a";', expect: error, because: Operand must be a number.}
  order-of-strings: {input: 'print "a" < "b";', expect: error, because: Operands must be numbers.}
  mixed-sum:
    input: |
      print "before";
      print "total: "
        + 3;
    expect: error
    because: {message: Operands must be two numbers or two strings., line: 3, column: 3}
    partial: [before]
  undefined-variable: {input: "{ var a; } print a;", expect: error, because: Undefined variable 'a'.}
  assignment-declares-nothing: {input: a = 1;, expect: error, because: Undefined variable 'a'.}
  calling-a-string: {input: '"f"();', expect: error, because: Can only call functions and classes.}
  too-few-arguments: {input: "class P { init(x, y) {} } P(1);", expect: error, because: Expected 2 arguments but got 1.}
  endless-recursion: {input: "fun f() { f(); } f();", given: {stack: 50}, expect: error, because: Stack overflow.}
  property-of-a-class: {input: "class C {} C.name;", expect: error, because: Only instances have properties.}
  field-of-a-number: {input: var n = 1; n.size = 2;, expect: error, because: Only instances have fields.}
  undefined-property: {input: "class C {} C().colour;", expect: error, because: Undefined property 'colour'.}
  inheriting-from-a-function: {input: "fun f() {} class C < f {}", expect: error, because: Superclass must be a class.}

  # What the front end rejects
  declaration-as-a-branch: {input: if (true) var a;, expect: reject, because: {code: syntax-error, column: 11}}
  assigning-to-a-sum: {input: a + b = 1;, expect: reject, because: {message: Invalid assignment target., column: 7}}
  assigning-to-brackets: {input: (a) = 1;, expect: reject, because: Invalid assignment target.}
  local-declared-twice: {input: "{ var a; fun a() {} }", expect: reject, because: {message: Already a variable, column: 14}}
  parameter-declared-again: {input: "fun f(a) { var a; }", expect: reject, because: Already a variable}
  local-in-its-own-initializer: {input: "var a; { var a = a; }", expect: reject, because: in its own initializer}
  return-at-the-top: {input: return;, expect: reject, because: Can't return from top-level code.}
  value-from-an-initializer: {input: "class C { init() { return 1; } }", expect: reject, because: from an initializer}
  this-in-a-function: {input: "fun f() { this; }", expect: reject, because: Can't use 'this' outside of a class.}
  super-at-the-top: {input: super.f();, expect: reject, because: Can't use 'super' outside of a class.}
  super-in-a-base-class: {input: "class C { f() { super.f(); } }", expect: reject, because: with no superclass}
  its-own-superclass: {input: "class C < C {}", expect: reject, because: {message: can't inherit from itself, column: 11}}

  # Corners that mutation testing points at
  empty-program: {input: "", result: []}
  names-and-numerals: {input: "var _aB_1 = 0.25; print _aB_1;", result: ["0.25"]}
  no-trailing-point: {input: 1.a;, expect: error, because: Only instances have properties.}
  not-before-product: {input: "!1 * 2;", expect: error, because: Operands must be numbers.}
  call-before-not: {input: "print !clock();", result: ["false"]}
  comparisons:
    input: print 1 > 1; print 1 != "1"; print 1 != 1; print "a" != "a"; print clock != clock;
    result: ["false", "true", "false", "false", "false"]
  assignments-have-values: {input: "class C {} var a; print a = 1; print C().f = 2;", result: ["1", "2"]}
  step-after-body: {input: "for (var i = 0; i < 2; i = i + 1) print i;", result: ["0", "1"]}
  bare-loop: {input: "fun f() { for (;;) return 1; } print f(); for (; false;) {}", result: ["1"]}
  two-clauses: {input: "for (;) print 1;", expect: reject, because: {code: syntax-error, column: 7}}
  local-class: {input: "{ class C {} print C; }", result: [C]}
  locals-after-a-call: {input: "{ var a = 1; fun f(a) {} f(2); print a; }", result: ["1"]}
  later-method-wins: {input: "class C { m() { print 1; } m() { print 2; } } C().m();", result: ["2"]}
  declared-twice-around-a-class: {input: "{ var a; class C {} var a; }", expect: reject, because: Already a variable}
  global-in-its-own-initializer: {input: "fun a() {} var a = a; print a;", result: [<fn a>]}
  sum-before-comparison: {input: print 1 < 1 + 1;, result: ["true"]}
  expression-as-initializer: {input: "var i; for (i = 0; i < 2; i = i + 1) print i;", result: ["0", "1"]}
  local-assignment-has-a-value: {input: "{ var a; print a = 7; }", result: ["7"]}
  clock-stands-still: {input: print clock();, result: ["0"]}
  instances-share-no-fields: {input: "class C {} C().f = 0; C().f;", expect: error, because: Undefined property 'f'.}
  too-many-arguments: {file: limits/arguments.lox, expect: reject, because: more than 255 arguments}
  most-arguments:
    input: |
      clock(
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,
        0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
    expect: error
    because: Expected 0 arguments but got 255.
  method-sees-a-local: {input: "{ var a = 7; class C { m() { print a; } } C().m(); }", result: ["7"]}
  clock-gives-a-float: {input: print -clock();, result: ["-0"]}
  too-many-parameters: {file: limits/parameters.lox, expect: reject, because: more than 255 parameters}
