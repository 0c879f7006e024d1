//go:build !windows

package server

import "syscall"

func running(process int) bool { return syscall.Kill(process, 0) != syscall.ESRCH }
