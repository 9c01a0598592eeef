package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWriteKeepsLinkAndModeAndLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := os.WriteFile(target, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	if err := Write(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	if err := Write(filepath.Join(target, "below"), nil); err == nil {
		t.Error("wrote below a file")
	}
	data, _ := os.ReadFile(target)
	info, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(data) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 {
		t.Errorf("target holds %q with mode %v, among %v", data, info.Mode(), entries)
	}
}
