package attrgram

// Definition lets the tests reach the phases of a loaded spec.
type Definition = definition
