// Package realrun holds the tests that run programs in SWI-Prolog and hold the analysis against what
// really happened. It has no code of the product. docs/builtins.md lists the commands.
package realrun
