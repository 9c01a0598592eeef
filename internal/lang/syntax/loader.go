package syntax

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Loader parses claims files. It parses each file once, so that the files
// which include it share its declarations. It is safe for concurrent use.
type Loader struct {
	config Config
	mutex  sync.Mutex
	parsed map[string]*parsedFile
	open   []string // the chain of includes being read
}

type parsedFile struct {
	file    *File
	names   map[string]*Decl // those it includes too
	letters map[string][]*Decl
}

// NewLoader returns a loader that has read nothing.
func NewLoader(config Config) *Loader {
	return &Loader{config: config, parsed: map[string]*parsedFile{}}
}

// Load reads and parses the named file.
func (l *Loader) Load(ctx context.Context, name string) (*File, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	parsed, err := l.load(ctx, name)
	if err != nil {
		return nil, err
	}
	return parsed.file, nil
}

func (l *Loader) load(ctx context.Context, name string) (*parsedFile, error) {
	if parsed := l.parsed[filepath.Clean(name)]; parsed != nil {
		return parsed, nil
	}
	if l.config.ReadFile == nil {
		return nil, errors.New("files cannot be read here")
	}
	data, err := l.config.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return l.parse(ctx, name, data)
}

func (l *Loader) parse(ctx context.Context, name string, data []byte) (_ *parsedFile, err error) {
	source, err := Decode(name, data)
	if err != nil {
		return nil, err
	}
	key := filepath.Clean(name)
	l.open = append(l.open, key)
	defer func() { l.open = l.open[:len(l.open)-1] }()
	defer abort.Catch(&err)
	p := &fileParser{
		parser: newParser(ctx, source, l.config.Builtins), loader: l, file: &File{Source: source},
		claims: map[string]*Claim{}, included: map[*parsedFile]bool{},
	}
	for _, s := range statements(source) {
		abort.If(ctx.Err())
		p.readStatement(s)
	}
	l.parsed[key] = &parsedFile{p.file, p.declared, p.letters}
	return l.parsed[key], nil
}

// include brings the declarations of another file into scope.
func (p *fileParser) include(path *Text) {
	l, name := p.loader, filepath.Clean(path.Value)
	if !filepath.IsAbs(name) {
		name = filepath.Join(filepath.Dir(p.source.Name), name)
	}
	if i := slices.Index(l.open, name); i >= 0 {
		fail(path.Errorf("files include each other: %s -> %s", strings.Join(l.open[i:], " -> "), name))
	}
	if len(l.open) > min(p.maxDepth, stackDepth) {
		fail(path.Errorf("%w", limit.Nesting.Exceeded(p.ctx, "the chain of includes")))
	}
	other, err := l.load(p.ctx, filepath.ToSlash(name))
	if err != nil && !errors.As(err, new(*Error)) {
		err = path.Errorf("cannot include this file: %w", err)
	}
	abort.If(err)
	if p.included[other] {
		return
	}
	p.included[other] = true
	for _, name := range slices.Sorted(maps.Keys(other.names)) {
		d, old := other.names[name], p.declared[name]
		if old == d || old != nil && old.Kind == Variable && d.Kind == Variable {
			continue
		}
		p.declare(d, path.Span)
	}
	for _, offered := range other.letters {
		for _, letter := range offered {
			p.offer(letter)
		}
	}
	for _, name := range other.file.Source.Variables {
		if !slices.Contains(p.source.Variables, name) {
			p.source.Variables = append(p.source.Variables, name)
		}
	}
}

// statements cuts a source at each line that is indented no further than the first one.
func statements(source *Source) []Span {
	var spans []Span
	l := newLexer(Span{source, 0, len(source.Text)})
	for margin := -1; l.pos < l.end; l.take("\n") {
		l.takeWhile(isInvisible)
		indent := len([]rune(l.takeWhile(isIndent)))
		if r, width := l.peek(); width > 0 && r != '\n' && r != '#' && (margin < 0 || indent <= margin) {
			margin = indent
			spans = append(spans, l.since(l.pos))
		}
		for r, width := l.peek(); width > 0 && r != '\n'; r, width = l.peek() {
			if l.skipItem(); r != '#' && !isIndent(r) {
				spans[len(spans)-1].End = l.pos
			}
		}
	}
	return spans
}
