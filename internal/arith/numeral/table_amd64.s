//go:build !purego

#include "textflag.h"

// PLACES adds the factor in Z8 times eight places of the row at SI.
#define PLACES(offset, low, high) \
	VMOVDQU64   offset(SI), Z9 \
	VPMADD52LUQ Z8, Z9, low    \
	VPMADD52HUQ Z8, Z9, high

#define CLEAR(low, high) \
	VPXORQ low, low, low \
	VPXORQ high, high, high

#define STORE(offset, low, high) \
	VMOVDQU64 low, offset(AX) \
	VMOVDQU64 high, offset(BX)

// func combineRows(low, high, rows *[panelWidth]uint64, factors *uint64, n int)
TEXT ·combineRows(SB), NOSPLIT, $0-40
	MOVQ low+0(FP), AX
	MOVQ high+8(FP), BX
	MOVQ rows+16(FP), SI
	MOVQ factors+24(FP), DX
	MOVQ n+32(FP), CX
	CLEAR(Z0, Z1)
	CLEAR(Z2, Z3)
	CLEAR(Z4, Z5)
	CLEAR(Z6, Z7)

next:
	VPBROADCASTQ (DX), Z8
	PLACES(0, Z0, Z1)
	PLACES(64, Z2, Z3)
	PLACES(128, Z4, Z5)
	PLACES(192, Z6, Z7)
	ADDQ         $256, SI
	ADDQ         $8, DX
	DECQ         CX
	JNE          next
	STORE(0, Z0, Z1)
	STORE(64, Z2, Z3)
	STORE(128, Z4, Z5)
	STORE(192, Z6, Z7)
	VZEROUPPER
	RET
