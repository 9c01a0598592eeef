//go:build !purego

#include "textflag.h"

// func addRow2(sums *uint64, offset, c int64, row []entry)
TEXT ·addRow2(SB), NOSPLIT, $0-48
	MOVQ sums+0(FP), DI
	MOVQ offset+8(FP), AX
	LEAQ (DI)(AX*8), DI
	MOVQ c+16(FP), BX
	MOVQ row_base+24(FP), SI
	MOVQ row_len+32(FP), CX
	PCALIGN $32

loop:
	MOVQ  (SI), R8
	MOVQ  8(SI), AX
	IMULQ BX
	ADDQ  AX, (DI)(R8*8)
	ADCQ  DX, 8(DI)(R8*8)
	ADDQ  $16, SI
	DECQ  CX
	JNZ   loop
	RET

// func addRow3(sums *uint64, offset, c int64, row []entry)
TEXT ·addRow3(SB), NOSPLIT, $0-48
	MOVQ sums+0(FP), DI
	MOVQ offset+8(FP), AX
	LEAQ (DI)(AX*8), DI
	MOVQ c+16(FP), BX
	MOVQ row_base+24(FP), SI
	MOVQ row_len+32(FP), CX
	PCALIGN $32

loop:
	MOVQ  (SI), R8
	MOVQ  8(SI), AX
	IMULQ BX
	MOVQ  DX, R9
	SARQ  $63, R9
	ADDQ  AX, (DI)(R8*8)
	ADCQ  DX, 8(DI)(R8*8)
	ADCQ  R9, 16(DI)(R8*8)
	ADDQ  $16, SI
	DECQ  CX
	JNZ   loop
	RET
