package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A runner carries out a command line of some version of verify.
type runner func(args ...string) (status int, stdout string)

// surface lists, a line each, the commands, flags and steps of a program and
// the exported names of its source tree.
func surface(t *testing.T, tree string, verify runner) []string {
	_, help := verify("--help")
	lines := flagLines("verify", help)
	_, commands, _ := strings.Cut(help, "Available Commands:\n")
	commands, _, _ = strings.Cut(commands, "\n\n")
	for line := range strings.Lines(commands) {
		name := strings.Fields(line)[0]
		_, help := verify(name, "--help")
		own, _, _ := strings.Cut(help, "Global Flags:")
		lines = append(lines, flagLines("verify "+name, own)...)
	}
	_, steps := verify("list", "--json")
	for _, step := range decode[verdictsOnly]([]byte(steps)).Claims {
		lines = append(lines, "verify step "+step.ID)
	}
	for _, pkg := range publicPackages(t, tree) {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				lines = append(lines, declarations(object)...)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

// flagLines gives each flag's name, its short form, and whether it takes a value.
func flagLines(command, help string) (lines []string) {
	for _, m := range regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  `).FindAllStringSubmatch(help, -1) {
		for _, spelling := range m[1:3] {
			if spelling != "" && m[3] != "" {
				lines = append(lines, command+" "+spelling+" VALUE")
			} else if spelling != "" {
				lines = append(lines, command+" "+spelling)
			}
		}
	}
	return lines
}

func publicPackages(t *testing.T, tree string) (packages []*types.Package) {
	list := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./poly", "./resultant", "./newton", "./proofs")
	list.Dir, list.Stderr = tree, t.Output()
	for line := range strings.Lines(string(must(list.Output()))) {
		path, export, _ := strings.Cut(strings.TrimSpace(line), " ")
		open := func(string) (io.ReadCloser, error) { return os.Open(export) }
		packages = append(packages, must(importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)))
	}
	return packages
}

// declarations describes an object as far as a caller depends on it: a type
// with its exported fields and methods, and a function without parameter names.
func declarations(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	switch object := object.(type) {
	case *types.Func:
		return []string{"func " + name + strings.TrimPrefix(typeText(object.Type()), "func")}
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %v", name, typeText(object.Type()), object.Val())}
	case *types.Var:
		return []string{"var " + name + " " + typeText(object.Type())}
	}
	lines := []string{"type " + name + " " + typeText(object.Type().Underlying())}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		lines[0] = "type " + name + " struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, "field "+name+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if f := method.Obj().(*types.Func); f.Exported() {
			lines = append(lines, "method ("+typeText(f.Signature().Recv().Type())+")."+f.Name()+strings.TrimPrefix(typeText(f.Type()), "func"))
		}
	}
	return lines
}

func typeText(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range tuple.Variables() {
		vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(vars...)
}
