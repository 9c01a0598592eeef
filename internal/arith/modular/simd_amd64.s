//go:build !purego

#include "textflag.h"

// Z31 = p, Z30 = 2p, Z29 = the multiplier w, Z28 = floor(w*2^64/p), Z27 = Z28>>32.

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

// SPLIT and JOIN are splitPair and joinPair, from Z0 and Z1 to Z2 and Z3.
#define SPLIT \
	BELOW(Z0, Z30)    \
	SHOUP(Z1)         \
	VPADDQ Z1, Z0, Z2 \
	VPSUBQ Z1, Z0, Z3 \
	VPADDQ Z30, Z3, Z3

#define JOIN \
	VPADDQ Z1, Z0, Z2  \
	BELOW(Z2, Z30)     \
	VPSUBQ Z0, Z1, Z3  \
	VPADDQ Z30, Z3, Z3 \
	SHOUP(Z3)

// LEVEL is the body of splitVector and joinVector. It runs a butterfly over the
// words from DI to SI, in blocks whose halves are BX bytes long. R8 and R9 point
// to the roots, and move by step bytes a block.
//
// With halves under 8 words, it takes 16 words at a time and permutes them into
// lower and upper halves and back. Eight roots, from offset on, are spread over
// the lanes by the permutation at spread.
#define LEVEL(butterfly, step, offset, spread) \
	MOVQ         a+0(FP), DI          \
	MOVQ         n+8(FP), SI          \
	MOVQ         h+16(FP), BX         \
	MOVQ         root+24(FP), R8      \
	MOVQ         ratio+32(FP), R9     \
	MOVQ         p+40(FP), AX         \
	VPBROADCASTQ AX, Z31              \
	LEAQ         (DI)(SI*8), SI       \
	SHLQ         $3, BX               \
	VPADDQ       Z31, Z31, Z30        \
	CMPQ         BX, $64              \
	JLT          short                \
block:                                    \
	VPBROADCASTQ (R8), Z29            \
	VPBROADCASTQ (R9), Z28            \
	VPSRLQ       $32, Z28, Z27        \
	LEAQ         (DI)(BX*1), DX       \
pairs:                                    \
	VMOVDQU64    (DI), Z0             \
	VMOVDQU64    (DI)(BX*1), Z1       \
	butterfly                         \
	VMOVDQU64    Z2, (DI)             \
	VMOVDQU64    Z3, (DI)(BX*1)       \
	ADDQ         $64, DI              \
	CMPQ         DI, DX               \
	JNE          pairs                \
	ADDQ         BX, DI               \
	ADDQ         $step, R8            \
	ADDQ         $step, R9            \
	CMPQ         DI, SI               \
	JNE          block                \
	VZEROUPPER                        \
	RET                               \
short:                                    \
	BSFQ         BX, CX               \
	SUBQ         $3, CX               \
	MOVQ         $(8*step), R10       \
	SARQ         CX, R10              \
	IMULQ        $48, CX              \
	LEAQ         lanes<>(SB), AX      \
	VPMOVZXBQ    0(AX)(CX*1), Z20     \
	VPMOVZXBQ    8(AX)(CX*1), Z21     \
	VPMOVZXBQ    16(AX)(CX*1), Z22    \
	VPMOVZXBQ    24(AX)(CX*1), Z23    \
	VPMOVZXBQ    spread(AX)(CX*1), Z24 \
group:                                    \
	VPERMQ       offset(R8), Z24, Z29 \
	VPERMQ       offset(R9), Z24, Z28 \
	VPSRLQ       $32, Z28, Z27        \
	VMOVDQU64    (DI), Z0             \
	VMOVDQU64    64(DI), Z2           \
	VMOVDQA64    Z0, Z1               \
	VPERMT2Q     Z2, Z20, Z0          \
	VPERMT2Q     Z2, Z21, Z1          \
	butterfly                         \
	VMOVDQA64    Z2, Z0               \
	VPERMT2Q     Z3, Z22, Z0          \
	VPERMT2Q     Z3, Z23, Z2          \
	VMOVDQU64    Z0, (DI)             \
	VMOVDQU64    Z2, 64(DI)           \
	ADDQ         R10, R8              \
	ADDQ         R10, R9              \
	ADDQ         $128, DI             \
	CMPQ         DI, SI               \
	JNE          group                \
	VZEROUPPER                        \
	RET

// Six permutations each for halves of 1, 2 and 4 words, a byte a lane: gather the
// lower halves, gather the upper, restore the first 8 words, restore the last 8,
// spread ascending roots, spread descending roots.
DATA lanes<>+0(SB)/8, $0x0e0c0a0806040200
DATA lanes<>+8(SB)/8, $0x0f0d0b0907050301
DATA lanes<>+16(SB)/8, $0x0b030a0209010800
DATA lanes<>+24(SB)/8, $0x0f070e060d050c04
DATA lanes<>+32(SB)/8, $0x0706050403020100
DATA lanes<>+40(SB)/8, $0x0001020304050607
DATA lanes<>+48(SB)/8, $0x0d0c090805040100
DATA lanes<>+56(SB)/8, $0x0f0e0b0a07060302
DATA lanes<>+64(SB)/8, $0x0b0a030209080100
DATA lanes<>+72(SB)/8, $0x0f0e07060d0c0504
DATA lanes<>+80(SB)/8, $0x0303020201010000
DATA lanes<>+88(SB)/8, $0x0404050506060707
DATA lanes<>+96(SB)/8, $0x0b0a090803020100
DATA lanes<>+104(SB)/8, $0x0f0e0d0c07060504
DATA lanes<>+112(SB)/8, $0x0b0a090803020100
DATA lanes<>+120(SB)/8, $0x0f0e0d0c07060504
DATA lanes<>+128(SB)/8, $0x0101010100000000
DATA lanes<>+136(SB)/8, $0x0606060607070707
GLOBL lanes<>(SB), RODATA|NOPTR, $144

// func splitVector(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·splitVector(SB), NOSPLIT, $0-48
	LEVEL(SPLIT, 8, 0, 32)

// func joinVector(a *uint64, n, h int, root, ratio *uint64, p uint64)
TEXT ·joinVector(SB), NOSPLIT, $0-48
	LEVEL(JOIN, -8, -56, 40)

// func addMulVector(dst, src *uint64, n int, c, ratio, p uint64)
TEXT ·addMulVector(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         n+16(FP), CX
	MOVQ         c+24(FP), AX
	MOVQ         ratio+32(FP), BX
	MOVQ         p+40(FP), DX
	VPBROADCASTQ AX, Z29
	VPBROADCASTQ BX, Z28
	VPBROADCASTQ DX, Z31
	VPSRLQ       $32, Z28, Z27
	VPADDQ       Z31, Z31, Z30

next:
	VMOVDQU64 (SI), Z0
	SHOUP(Z0)
	BELOW(Z0, Z31)
	VPADDQ    (DI), Z0, Z0
	BELOW(Z0, Z31)
	VMOVDQU64 Z0, (DI)
	ADDQ      $64, SI
	ADDQ      $64, DI
	SUBQ      $8, CX
	JNE       next
	VZEROUPPER
	RET
