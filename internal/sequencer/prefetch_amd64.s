#include "textflag.h"

// The assembler has no PREFETCHW. This is PREFETCHW offset(BX), which processors that lack it ignore.
#define PREFETCHW(offset) BYTE $0x0F; BYTE $0x0D; BYTE $0x8B; LONG $(offset)

// func prefetch(command, event *byte)
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVQ       command+0(FP), AX
	MOVQ       event+8(FP), BX
	PREFETCHT0 1024(AX)
	PREFETCHT0 1088(AX)
	PREFETCHW(2048)
	PREFETCHW(2112)
	PREFETCHW(2176)
	PREFETCHW(2240)
	PREFETCHW(2304)
	RET
