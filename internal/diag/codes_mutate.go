package diag

// SurvivingMutant is the code of mutation testing.
const SurvivingMutant Code = "surviving-mutant"
