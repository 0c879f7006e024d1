package checks

// registry lists every check. After a change, `go test ./internal/checks -run Lists -update` brings the lists
// of codes in the settings, SARIF, the VS Code extension and the manual up to date.
var registry = []*check{
	&syntaxError,
	&aliasedArguments,
	&cyclicTerm,
	&repeatedVariable,
	&dependentGoals,
	&unboundArgument,
	&nongroundNegation,
	&lambdaVariable,
	&freeVariable,
	&modeMismatch,
	&unknownPredicate,
	&singletonVariable,
	&fileRefused,
	&redefinedBuiltin,
	&redefinedPredicate,
	&missingFile,
	&undefinedExport,
	&neverSucceeds,
	&wrongType,
	&constantTest,
	&unreachableClause,
	&unboundResult,
	&endlessLoop,
	&secondAnswer,
	&formatArguments,
	&staticPredicate,
	&discontiguous,
}
