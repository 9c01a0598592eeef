//go:build !purego

#include "textflag.h"

// MULTIPLY leaves c (BX) times the digit of the entry at SI in DX:AX, and its place in R8.
#define MULTIPLY \
	MOVQ  (SI), R8  \
	MOVQ  8(SI), AX \
	IMULQ BX        \
	ADDQ  $16, SI

// func addRowWide(sums *uint64, width int, offset, c int64, row []entry)
TEXT ·addRowWide(SB), NOSPLIT, $0-56
	MOVQ sums+0(FP), DI
	MOVQ offset+16(FP), AX
	LEAQ (DI)(AX*8), DI
	MOVQ c+24(FP), BX
	MOVQ row_base+32(FP), SI
	MOVQ row_len+40(FP), CX
	CMPQ width+8(FP), $2
	JNE  three
	PCALIGN $32

two:
	MULTIPLY
	ADDQ AX, (DI)(R8*8)
	ADCQ DX, 8(DI)(R8*8)
	DECQ CX
	JNZ  two
	RET
	PCALIGN $32

three:
	MULTIPLY
	MOVQ DX, R9
	SARQ $63, R9
	ADDQ AX, (DI)(R8*8)
	ADCQ DX, 8(DI)(R8*8)
	ADCQ R9, 16(DI)(R8*8)
	DECQ CX
	JNZ  three
	RET
