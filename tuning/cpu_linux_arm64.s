// The twin of cpu_linux_amd64.s, which has the measurement. BenchmarkNow repeats it.

#include "textflag.h"

// func readCounter() uint64
TEXT ·readCounter(SB), NOSPLIT, $0-8
	ISB  $15 // without the barrier, reads of the counter may be reordered
	MRS  CNTVCT_EL0, R0
	MOVD R0, ret+0(FP)
	RET

// func relax()
TEXT ·relax(SB), NOSPLIT, $0-0
	YIELD
	RET
