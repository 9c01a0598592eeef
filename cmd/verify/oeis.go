package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gfverify/gfverify/internal/lang/checker"
	"github.com/gfverify/gfverify/internal/lang/oeis"
	"github.com/gfverify/gfverify/internal/output/console"
)

func (a *app) oeisCommand() *cobra.Command {
	var options oeis.Options
	var tables bool
	cmd := &cobra.Command{
		Use:   "oeis FILE_OR_FOLDER...",
		Short: "Audit OEIS entries: prove their conjectures and find their false lines",
		Long: `Oeis gives each statement of some OEIS entries a verdict. It reads the internal format, the site's
JSON, and text copied from an entry's page; "-" is standard input. A b-file beside an entry is used
too. It never touches the network.`,
		Example: `  verify oeis A001006.seq --explain
  verify oeis oeisdata/seq --json
  verify oeis oeisdata/seq --only A001006 --claims`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New(`oeis needs a file or folder of entries, or "-" for standard input; see verify oeis --help`)
			}
			if options.Effort < 1 || options.Effort > 1_000_000 {
				return errors.New("--effort must be from 1 to 1000000")
			}
			if options.Timeout = a.timeout; !cmd.Flag("timeout").Changed {
				options.Timeout = time.Duration(options.Effort) * time.Minute
			}
			return a.oeis(cmd.Context(), args, options, tables)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.Explain, "explain", false, "give the argument for each statement that is proved or refuted")
	flags.BoolVar(&options.Claims, "claims", false, "write the entry as a claims file")
	flags.BoolVar(&tables, "tables", false, "print the table of each entry, also if there are many")
	flags.StringSliceVar(&options.Only, "only", nil, "audit only the entries with these A-numbers")
	flags.IntVar(&options.Effort, "effort", 1, "multiply the work that is spent on each statement")
	return cmd
}

// entryFiles replaces each folder by the files of entries in and below it.
func entryFiles(args []string) (files []string, err error) {
	for _, arg := range args {
		if info, err := os.Stat(arg); arg == "-" || err != nil || !info.IsDir() {
			files = append(files, inputName(arg))
			continue
		}
		before := len(files)
		err := filepath.WalkDir(arg+string(filepath.Separator), func(path string, d fs.DirEntry, err error) error {
			switch {
			case err != nil:
				files = append(files, path) // reading it gives the message
			case d.IsDir() && strings.HasPrefix(d.Name(), ".") && filepath.Clean(path) != filepath.Clean(arg):
				return filepath.SkipDir
			case !d.IsDir() && oeis.IsEntryFile(path):
				files = append(files, path)
			}
			return nil
		})
		if err != nil || len(files) == before {
			return nil, cmp.Or(err, fmt.Errorf("%s holds no file named *.seq, or like A000001.txt or A000001.json", arg))
		}
	}
	return files, nil
}

// fewEntries is the number up to which each gets its table.
const fewEntries = 5

// workerMemory is the heap for each core beyond which garbage is collected eagerly. It is no hard limit.
const workerMemory = 200 << 20

func (a *app) oeis(ctx context.Context, args []string, options oeis.Options, tables bool) error {
	if os.Getenv("GOMEMLIMIT") == "" {
		defer debug.SetMemoryLimit(debug.SetMemoryLimit(int64(runtime.GOMAXPROCS(0)+1) * workerMemory))
	}
	// Reading may wait on standard input, and Ctrl-C must end that too.
	library, err := checker.InTime(ctx, 0, func(ctx context.Context) (*oeis.Library, error) {
		files, err := entryFiles(args)
		return oeis.Open(a.reader(ctx), files...), err
	})
	if err != nil {
		return err
	}
	for _, id := range options.Only {
		if !library.Has(id) {
			return fmt.Errorf("the entry %s is not in the input", id)
		}
	}
	count := cmp.Or(len(options.Only), library.Len())
	if options.Claims && !a.json && count > 1 {
		return fmt.Errorf("--claims writes one entry, and there are %d: choose one with --only, or add --json", count)
	}
	var findings console.Findings
	var faults []error
	stream := console.EntriesJSON{Out: a.stdout}
	p := a.startProgress("auditing", count)
	err = library.Audit(ctx, options, func(r oeis.Report) error {
		if r.Warning != "" {
			a.say("verify: %s", r.Warning)
		}
		if p.count(nil); r.Fault != "" {
			faults = append(faults, errors.New(r.Fault))
		}
		if isRead := r.Fault == "" || len(r.Statements) > 0; isRead {
			findings.Add(r)
		} else if !a.json {
			return nil
		}
		switch {
		case a.json:
			return stream.Add(r)
		case options.Claims:
			_, err := io.WriteString(a.stdout, r.Claims)
			return err
		case tables || count <= fewEntries:
			return a.console().Entry(r)
		}
		return nil
	})
	if p.stop(); a.json {
		err = cmp.Or(err, stream.Close())
	} else if !options.Claims && findings.Entries > 0 {
		err = cmp.Or(err, a.console().Findings(&findings))
	}
	if faults != nil || err != nil {
		return errors.Join(append(faults, err)...)
	}
	switch {
	case findings.Count[oeis.Refuted]+findings.Count[oeis.Conflict] > 0:
		return a.exitFor(checker.Refuted)
	case findings.Count[oeis.Checked] > 0:
		return a.exitFor(checker.Checked)
	}
	return nil
}
