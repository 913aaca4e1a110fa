langspec: vdl
description: |
  McCarthy's computer with one accumulator and four commands. Its translator is a
  compiler, so its programs are sums over the registers w, x, y and z. That the code of a
  sum leaves the sum's value in the accumulator is McCarthy and Painter's theorem, which
  same-meaning tests against a direct evaluator.
translator: one-address-compiler.yaml
same-meaning: [one-address-evaluator.yaml]
program: is-command-list
state: is-state
given:
  registers: {x: 1000, y: 200, z: 30}
predicates:
  is-command: is-load or is-sto or is-add or is-li
  is-load: {s-op: is-'LOAD', s-operand: is-register}
  is-sto: {s-op: is-'STO', s-operand: is-register}
  is-add: {s-op: is-'ADD', s-operand: is-register}
  is-li: {s-op: is-'LI', s-operand: is-int}
  is-register: is-string or is-int
  is-state: {s-c: is-control, s-acc: is-int, s-registers: {is-register: is-int}}
functions:
  lookup(r): |
    s-registers(xi)[r] = null -> error("register " ++ text(r) ++ " is empty")
    true                      -> s-registers(xi)[r]
initial:
  s-c: run(program)
  s-acc: 0
  s-registers: registers
result: s-acc(xi)
instructions:
  run(commands): |
    commands = <> -> null
    otherwise     -> run(tail(commands));
                       step(head(commands))
  step(c): |
    is-load(c) -> s-acc: lookup(operand)
    is-sto(c)  -> s-registers: mu(s-registers(xi); <operand: s-acc(xi)>)
    is-add(c)  -> s-acc: s-acc(xi) + lookup(operand)
    is-li(c)   -> s-acc: operand
    where operand = s-operand(c)
examples:
  constant: {input: "42", result: 42}
  nested: {input: (x + 4) + (y + (z + z)), result: 1264}
  other-registers: {input: w + w, given: {registers: {w: 21}}, result: 42}
  empty-register: {input: x + w, expect: error, because: register w is empty}
  no-operand: {input: x + (), expect: reject, because: {code: syntax-error, column: 6}}
  three-terms: {input: 1 + 2 + 3, result: 6}
