package syntax_test

const libraryFolder = "/usr/lib/swi-prolog/library"
