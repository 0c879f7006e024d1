// Package compat tests what other programs rest on: the Go API, as another module sees it.
package compat
