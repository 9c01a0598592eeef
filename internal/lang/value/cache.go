package value

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/memo"
	"github.com/gfverify/gfverify/internal/series/asymptotic"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
)

// A Cache keeps costly facts about series, for all the claims of a run. It
// changes no answer, and is safe for concurrent use.
type Cache struct {
	analyses    memo.Table[string, *singular.Analysis]
	asymptotics memo.Table[*singular.Analysis, *singular.Asymptotics]
	censuses    memo.Table[censusKey, *newton.Series]
}

// A task is the cache as one claim sees it. Tables of terms can be large, so
// they last no longer than that.
type task struct {
	*Cache
	tables  map[*newton.Series]*table
	cleared map[*newton.Series]laurent

	coefficients      map[string]*sequence.Coefficients
	primes            []string // the indices that take only primes
	indices, searches int      // how many it has had
}

type taskKey struct{}

// Attach returns the context for one goroutine's work on one claim.
func (c *Cache) Attach(ctx context.Context) context.Context {
	ctx = asymptotic.WithAnalyzer(ctx, Singularities)
	return context.WithValue(ctx, taskKey{}, &task{Cache: c, tables: map[*newton.Series]*table{}, cleared: map[*newton.Series]laurent{},
		coefficients: map[string]*sequence.Coefficients{}})
}

func taskOf(ctx context.Context) *task {
	if t, ok := ctx.Value(taskKey{}).(*task); ok {
		return t
	}
	return taskOf(new(Cache).Attach(ctx))
}

// Singularities returns those of a power series in at most one variable.
func Singularities(ctx context.Context, s *newton.Series) (*singular.Analysis, error) {
	return taskOf(ctx).analyses.Get(ctx, s.Formula().String(), func() (*singular.Analysis, error) {
		return singular.AnalyzeSeries(ctx, s)
	})
}

// Asymptotics returns the leading term of the coefficients of such a series.
func Asymptotics(ctx context.Context, s *newton.Series) (*singular.Asymptotics, error) {
	an, err := Singularities(ctx, s)
	if err != nil {
		return nil, err
	}
	return taskOf(ctx).asymptotics.Get(ctx, an, func() (*singular.Asymptotics, error) { return an.Asymptotics(ctx) })
}
