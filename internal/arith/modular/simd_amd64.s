//go:build !purego

#include "textflag.h"

// Z31 = p, Z30 = 2p, Z29 = the multiplier w, Z28 = floor(w*2^64/p), Z27 = its top 32
// or 52 bits, Z26 = -p, Z25 = 2^52 - 1.

// PRIME sets the registers that depend only on p, from AX.
#define PRIME \
	VPBROADCASTQ AX, Z31        \
	VPADDQ       Z31, Z31, Z30  \
	NEGQ         AX             \
	VPBROADCASTQ AX, Z26        \
	MOVQ         $(1<<52-1), AX \
	VPBROADCASTQ AX, Z25

// BELOW reduces x from below 2*bound to below bound.
#define BELOW(x, bound) \
	VPSUBQ  bound, x, Z7 \
	VPMINUQ Z7, x, x

// SHOUP sets x to x*w modulo p, below 2p. Its quotient leaves out the low partial
// products, so it is at most 3 too small and the remainder is below 4p < 2^64.
#define SHOUP(x) \
	VPSRLQ   $32, x, Z4  \
	VPMULUDQ Z27, x, Z5  \
	VPMULUDQ Z28, Z4, Z6 \
	VPMULUDQ Z27, Z4, Z4 \
	VPSRLQ   $32, Z5, Z5 \
	VPSRLQ   $32, Z6, Z6 \
	VPADDQ   Z5, Z4, Z4  \
	VPADDQ   Z6, Z4, Z4  \
	VPMULLQ  Z29, x, x   \
	VPMULLQ  Z31, Z4, Z4 \
	VPSUBQ   Z4, x, x    \
	BELOW(x, Z30)

// SHOUP52 is the same for p < 2^50 and x < 2^52, in words of 52 bits.
#define SHOUP52(x) \
	VPXORQ      Z4, Z4, Z4  \
	VPXORQ      Z5, Z5, Z5  \
	VPMADD52HUQ Z27, x, Z4  \
	VPMADD52LUQ Z29, x, Z5  \
	VPMADD52LUQ Z26, Z4, Z5 \
	VPANDQ      Z25, Z5, x

// SPLIT and JOIN are the butterflies of transform.split and transform.join, from Z0 and Z1 to Z2 and Z3.
#define SPLIT(product) \
	BELOW(Z0, Z30)    \
	product(Z1)       \
	VPADDQ Z1, Z0, Z2 \
	VPSUBQ Z1, Z0, Z3 \
	VPADDQ Z30, Z3, Z3

#define JOIN(product) \
	VPADDQ Z1, Z0, Z2  \
	BELOW(Z2, Z30)     \
	VPSUBQ Z0, Z1, Z3  \
	VPADDQ Z30, Z3, Z3 \
	product(Z3)

// LEVEL is the body of the splits and joins. It runs a butterfly over the
// words from DI to SI, in blocks whose halves are BX bytes long. R8 and R9 point
// to the roots.
//
// With halves under 8 words, it takes 16 words at a time and permutes them into
// lower and upper halves and back. The next roots are spread over the lanes.
#define LEVEL(butterfly, product, drop) \
	MOVQ         a+0(FP), DI       \
	MOVQ         n+8(FP), SI       \
	MOVQ         h+16(FP), BX      \
	MOVQ         root+24(FP), R8   \
	MOVQ         ratio+32(FP), R9  \
	MOVQ         p+40(FP), AX      \
	PRIME                          \
	LEAQ         (DI)(SI*8), SI    \
	SHLQ         $3, BX            \
	CMPQ         BX, $64           \
	JLT          short             \
block:                                 \
	VPBROADCASTQ (R8), Z29         \
	VPBROADCASTQ (R9), Z28         \
	VPSRLQ       $drop, Z28, Z27   \
	LEAQ         (DI)(BX*1), DX    \
pairs:                                 \
	VMOVDQU64    (DI), Z0          \
	VMOVDQU64    (DI)(BX*1), Z1    \
	butterfly(product)             \
	VMOVDQU64    Z2, (DI)          \
	VMOVDQU64    Z3, (DI)(BX*1)    \
	ADDQ         $64, DI           \
	CMPQ         DI, DX            \
	JNE          pairs             \
	ADDQ         BX, DI            \
	ADDQ         $8, R8            \
	ADDQ         $8, R9            \
	CMPQ         DI, SI            \
	JNE          block             \
	VZEROUPPER                     \
	RET                            \
short:                                 \
	BSFQ         BX, CX            \
	SUBQ         $3, CX            \
	MOVQ         $64, R10          \
	SARQ         CX, R10           \
	IMULQ        $40, CX           \
	LEAQ         lanes<>(SB), AX   \
	VPMOVZXBQ    0(AX)(CX*1), Z20  \
	VPMOVZXBQ    8(AX)(CX*1), Z21  \
	VPMOVZXBQ    16(AX)(CX*1), Z22 \
	VPMOVZXBQ    24(AX)(CX*1), Z23 \
	VPMOVZXBQ    32(AX)(CX*1), Z24 \
group:                                 \
	VPERMQ       (R8), Z24, Z29    \
	VPERMQ       (R9), Z24, Z28    \
	VPSRLQ       $drop, Z28, Z27   \
	VMOVDQU64    (DI), Z0          \
	VMOVDQU64    64(DI), Z2        \
	VMOVDQA64    Z0, Z1            \
	VPERMT2Q     Z2, Z20, Z0       \
	VPERMT2Q     Z2, Z21, Z1       \
	butterfly(product)             \
	VMOVDQA64    Z2, Z0            \
	VPERMT2Q     Z3, Z22, Z0       \
	VPERMT2Q     Z3, Z23, Z2       \
	VMOVDQU64    Z0, (DI)          \
	VMOVDQU64    Z2, 64(DI)        \
	ADDQ         R10, R8           \
	ADDQ         R10, R9           \
	ADDQ         $128, DI          \
	CMPQ         DI, SI            \
	JNE          group             \
	VZEROUPPER                     \
	RET

// MULADD is the body of mulAddWide and mulAddNarrow.
#define MULADD(product, drop) \
	MOVQ         dst+0(FP), DI      \
	MOVQ         x+8(FP), DX        \
	MOVQ         y+16(FP), SI       \
	MOVQ         n+24(FP), CX       \
	MOVQ         c+32(FP), AX       \
	VPBROADCASTQ AX, Z29            \
	MOVQ         ratio+40(FP), AX   \
	VPBROADCASTQ AX, Z28            \
	VPSRLQ       $drop, Z28, Z27    \
	MOVQ         p+48(FP), AX       \
	PRIME                           \
	XORQ         BX, BX             \
next:                                   \
	VMOVDQU64    (SI)(BX*8), Z0     \
	product(Z0)                     \
	VPADDQ       (DX)(BX*8), Z0, Z0 \
	BELOW(Z0, Z30)                  \
	BELOW(Z0, Z31)                  \
	VMOVDQU64    Z0, (DI)(BX*8)     \
	ADDQ         $8, BX             \
	CMPQ         BX, CX             \
	JNE          next               \
	VZEROUPPER                      \
	RET

// Five permutations each for halves of 1, 2 and 4 words, a byte a lane: gather the
// lower halves, gather the upper, restore the first 8 words, restore the last 8,
// spread the roots.
DATA lanes<>+0(SB)/8, $0x0e0c0a0806040200
DATA lanes<>+8(SB)/8, $0x0f0d0b0907050301
DATA lanes<>+16(SB)/8, $0x0b030a0209010800
DATA lanes<>+24(SB)/8, $0x0f070e060d050c04
DATA lanes<>+32(SB)/8, $0x0706050403020100
DATA lanes<>+40(SB)/8, $0x0d0c090805040100
DATA lanes<>+48(SB)/8, $0x0f0e0b0a07060302
DATA lanes<>+56(SB)/8, $0x0b0a030209080100
DATA lanes<>+64(SB)/8, $0x0f0e07060d0c0504
DATA lanes<>+72(SB)/8, $0x0303020201010000
DATA lanes<>+80(SB)/8, $0x0b0a090803020100
DATA lanes<>+88(SB)/8, $0x0f0e0d0c07060504
DATA lanes<>+96(SB)/8, $0x0b0a090803020100
DATA lanes<>+104(SB)/8, $0x0f0e0d0c07060504
DATA lanes<>+112(SB)/8, $0x0101010100000000
GLOBL lanes<>(SB), RODATA|NOPTR, $120

// func splitWide(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·splitWide(SB), NOSPLIT, $0-48
	LEVEL(SPLIT, SHOUP, 32)

// func splitNarrow(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·splitNarrow(SB), NOSPLIT, $0-48
	LEVEL(SPLIT, SHOUP52, 12)

// func joinWide(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·joinWide(SB), NOSPLIT, $0-48
	LEVEL(JOIN, SHOUP, 32)

// func joinNarrow(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·joinNarrow(SB), NOSPLIT, $0-48
	LEVEL(JOIN, SHOUP52, 12)

// func mulAddWide(dst, x, y *uint64, n int, c, ratio, p uint64)
TEXT ·mulAddWide(SB), NOSPLIT, $0-56
	MULADD(SHOUP, 32)

// func mulAddNarrow(dst, x, y *uint64, n int, c, ratio, p uint64)
TEXT ·mulAddNarrow(SB), NOSPLIT, $0-56
	MULADD(SHOUP52, 12)

// func montgomeryNarrow(x, y *uint64, n int, inverse, p uint64)
TEXT ·montgomeryNarrow(SB), NOSPLIT, $0-40
	MOVQ         x+0(FP), DI
	MOVQ         y+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         inverse+24(FP), AX
	VPBROADCASTQ AX, Z29
	MOVQ         p+32(FP), AX
	PRIME
	XORQ         BX, BX

next:
	VMOVDQU64   (DI)(BX*8), Z0
	VMOVDQU64   (SI)(BX*8), Z1
	BELOW(Z0, Z30)
	BELOW(Z1, Z30)
	VMOVDQA64   Z31, Z2
	VPXORQ      Z3, Z3, Z3
	VPXORQ      Z4, Z4, Z4
	VPXORQ      Z5, Z5, Z5
	VPMADD52HUQ Z0, Z1, Z2
	VPMADD52LUQ Z0, Z1, Z3
	VPMADD52LUQ Z29, Z3, Z4
	VPMADD52HUQ Z31, Z4, Z5
	VPSUBQ      Z5, Z2, Z2
	VMOVDQU64   Z2, (DI)(BX*8)
	ADDQ        $8, BX
	CMPQ        BX, CX
	JNE         next
	VZEROUPPER
	RET

// func accumulateVector(dst, src *uint64, n int, c uint64)
TEXT ·accumulateVector(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         c+24(FP), AX
	VPBROADCASTQ AX, Z29
	XORQ         BX, BX

next:
	VPMULUDQ  (SI)(BX*8), Z29, Z0
	VPADDQ    (DI)(BX*8), Z0, Z0
	VMOVDQU64 Z0, (DI)(BX*8)
	ADDQ      $8, BX
	CMPQ      BX, CX
	JNE       next
	VZEROUPPER
	RET
