// Package speed holds the benchmarks that time the command as a whole process.
package speed
