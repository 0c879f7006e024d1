package main

// A build with cgo starts its threads through glibc, which reserves 64 MB of address space for each. Under
// `ulimit -v` that leaves Go almost none. Nothing here allocates in C, so one arena is enough.

/*
#include <malloc.h>
#ifdef M_ARENA_MAX
__attribute__((constructor)) static void use_one_arena(void) { mallopt(M_ARENA_MAX, 1); }
#endif
*/
import "C"
