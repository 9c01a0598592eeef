//go:build !windows

package main

import "os"

// enableEscapes has nothing to do: these terminals obey escape sequences unasked.
func enableEscapes(*os.File) bool { return true }
