//go:build gmp && cgo

package bigint

/*
#cgo LDFLAGS: -lgmp
#cgo noescape multiply
#cgo nocallback multiply
#cgo noescape divide
#cgo nocallback divide
#include <gmp.h>
#include <stdint.h>

_Static_assert(sizeof(mp_limb_t) == sizeof(uintptr_t) && GMP_NAIL_BITS == 0, "a GMP limb must be a Go word");

static const char *version(void) { return gmp_version; }

static void multiply(mp_ptr z, mp_srcptr x, mp_size_t nx, mp_srcptr y, mp_size_t ny) {
	if (x == y && nx == ny) mpn_sqr(z, x, nx); else mpn_mul(z, x, nx, y, ny);
}

static void divide(mp_ptr q, mp_ptr r, mp_srcptr x, mp_size_t nx, mp_srcptr y, mp_size_t ny) {
	mpn_tdiv_qr(q, r, 0, x, nx, y, ny);
}

static size_t digits(unsigned char *text, mp_ptr x, mp_size_t n) { return mpn_get_str(text, 10, x, n); }
*/
import "C"

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// Lengths in words from which GMP, with the cost of the call, beats math/big: of
// the shorter factor, of both divisor and quotient, and of a number to print.
const (
	mulCutoff   = 64
	divCutoff   = 16
	printCutoff = 16
)

// transformCutoff is the length of the shorter factor from which the fast transforms beat GMP.
const transformCutoff = 600

func backend() string { return "GMP " + C.GoString(C.version()) }

// GMP works directly on Go's words, and keeps no pointer to them.
func limbs(x []big.Word) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(&x[0])) }
func size(x []big.Word) C.mp_size_t   { return C.mp_size_t(len(x)) }

func mulLarge(x, y []big.Word) []big.Word {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) >= transformCutoff && modular.HasFastTransforms() {
		return mulByTransform(x, y)
	}
	product := make([]big.Word, len(x)+len(y))
	C.multiply(limbs(product), limbs(x), size(x), limbs(y), size(y))
	return product
}

func quoRemLarge(x, y []big.Word) (quo, rem []big.Word) {
	quo, rem = make([]big.Word, len(x)-len(y)+1), make([]big.Word, len(y))
	C.divide(limbs(quo), limbs(rem), limbs(x), size(x), limbs(y), size(y))
	return quo, rem
}

func appendLarge(buf []byte, x []big.Word) []byte {
	text := make([]byte, len(x)*(bits.UintSize/3)+2)
	scratch := append(slices.Clip(x), 0) // GMP overwrites its input, and one word more
	count := C.digits((*C.uchar)(&text[0]), limbs(scratch), size(x))
	text = bytes.TrimLeft(text[:count], "\x00")
	for i := range text {
		text[i] += '0'
	}
	return append(buf, text...)
}
