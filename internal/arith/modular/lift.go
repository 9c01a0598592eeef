package modular

import (
	"context"
	"math/big"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// An Image is a vector of rationals as seen modulo one prime.
type Image struct {
	// Shape is the same for all but finitely many primes, and for those it is
	// lexicographically smaller. Nil means that the prime is of no use.
	Shape    []int
	Residues []uint64
}

// Lift finds a vector of rationals from its images modulo more and more primes,
// computed concurrently. It proposes numerators over a common denominator until
// certify, which must check them exactly, accepts.
func Lift(ctx context.Context, image func(Field) (Image, error), certify func(shape []int, nums []*big.Int, den *big.Int) (bool, error)) error {
	var crt CRT
	var shape []int
	var batch []Field
	used := 0
	for f := range Primes() {
		// Batches grow by a quarter, which bounds both the surplus and the failed proposals.
		if batch = append(batch, f); len(batch) <= used/4 {
			continue
		}
		images, err := imagesModulo(batch, image)
		if err != nil {
			return err
		}
		for i, im := range images {
			if slices.Compare(im.Shape, shape) > 0 {
				crt, shape = CRT{}, im.Shape
			}
			if shape != nil && slices.Equal(im.Shape, shape) {
				crt.Add(batch[i], im.Residues)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		used, batch = used+len(batch), batch[:0]
		if nums, den, ok := crt.Rats(); ok && shape != nil {
			if done, err := certify(shape, nums, den); done || err != nil {
				return err
			}
		}
		if err := limit.CheckBits(ctx, 80*float64(used)*float64(len(crt.values)), "the solution of a linear system"); err != nil {
			return err
		}
	}
	return limit.Undecided("the supply of primes is exhausted")
}

func imagesModulo(fields []Field, image func(Field) (Image, error)) ([]Image, error) {
	images := make([]Image, len(fields))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range fields {
		group.Go(func() (err error) {
			images[i], err = image(f)
			return err
		})
	}
	return images, group.Wait()
}
