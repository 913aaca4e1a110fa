# Hints only steer the solver.
hints:
  wait:
    # A unit is looked at when all the declarations around it are known.
    SORT MOID NEST unit: SORT NEST
    # A strong or firm position can coerce to infinitely many modes.
    strong MOID NEST unit: MOID
    strong MOID NEST TERTIARY: MOID
    strong MOID NEST ENCLOSED clause: MOID
    MODE NEST ADIC operand: MODE
    # The priority of an operator is looked up before its operands are tried.
    MODE NEST DYADIC TALLETY operand: MODE DYADIC
    # An outer declaration is found first, and then tested against the inner ones.
    where PROP independent PROPSETY: PROP
    # These predicates test modes, and cannot list them.
    unless EMPTY with MOODS incestuous: MOODS
    WHETHER MOID1 unites to MOID2: MOID1 MOID2
    WHETHER MOID1 firmly related MOID2: MOID1 MOID2
    WHETHER MOODS is firm MOID: MOODS MOID
    WHETHER MOID1 is firm MOID2: MOID1 MOID2
    WHETHER SAFE1 MOODS1 subset of SAFE2 MOODS2: MOODS1 MOODS2
    WHETHER remember MOID1 MOID2 SAFE1 TAILETY1 equivalent SAFE2 TAILETY2: SAFE1 SAFE2
    WHETHER DIGIT counts PRIO: DIGIT
  forget:
    # A phrase has few modes before it is coerced, and few after a meek or soft coercion.
    MOID FORM: MOID
    MEEK MOID FORM: MEEK MOID
    SOFT MODE FORM: SOFT MODE
    # What a series or a declaration declares follows from its text.
    SOID NEST series with PROPSETY: PROPSETY
    NEST declaration of DECS: DECS
    VICTAL FIELDS NEST portrayer of FIELDS1: FIELDS1
    # These have one answer, which may be what fills a hole in the nest.
    MOID TALLY NEST applied mode indication with TAB: MOID TALLY
    WHETHER MOID1 deflexes to MOID2: MOID2
  context:
    NEST: NEST
    VICTAL FIELDS NEST portrayer of FIELDS1: FIELDS
    NEST MODE FIELDS joined definition of PROPS: FIELDS
    WHETHER MOID1 deflexes to MOID2: MOID1
    WHETHER MOIDS ravels to MOODS: MOIDS
# Assumptions are taken on trust, and "langspec check" tests them on small values.
assume:
  words: true
  predicates:
    where (NOTETY1) is (NOTETY2): equal
    unless (NOTETY1) is (NOTETY2): different
    where (NOTETY1) begins with (NOTETY2): prefix
    where (NOTETY) contains (NOTION): infix
    unless (NOTETY) contains (NOTION): no-infix
    # An indicator may be given any spelling of its mode (7.2.1.c), so equivalent modes are one value.
    where safe MOID1 equivalent safe MOID2: equal
    unless safe MOID1 equivalent safe MOID2: different
    where safe MOODS1 subset of safe MOODS2 and safe MOODS2 subset of safe MOODS1: same-set
  set: union of MOODS mode
  cycles:
    definition: MU definition of MODE
    application: MU application
    well-formed: where safe MODE equivalent safe MODE
  tables:
    where QUALITY TAX identified in NEST: {list: NEST, entry: PROP, key: TAX}
    QUALITY NEST defining INDICATOR with TAX: {list: NEST, entry: PROP, key: TAX}
    MODE field FIELDS defining field selector with TAG: {list: FIELDS, entry: FIELD, key: TAG}
    where MODE field TAG resides in FIELDS: {list: FIELDS, entry: FIELD, key: TAG}
