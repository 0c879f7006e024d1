package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// replaceFile gives a file new contents at one stroke, so that a crash or a full disk leaves the old ones.
// A symbolic link stays one, and the file keeps its permissions.
func replaceFile(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	// Renaming would also replace a file that is protected from writing.
	old, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	info, err := old.Stat()
	if err = errors.Join(err, old.Close()); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".prolog-shlsp-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	copyOwner(temporary, info)
	_, err = temporary.Write(data)
	if err = errors.Join(err, temporary.Chmod(info.Mode()), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), path)
}

// withoutPath is for a message that names the file as the user spelt it.
func withoutPath(err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return cause.Err
	}
	return err
}
