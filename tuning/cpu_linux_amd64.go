package tuning

import "errors"

func readCounter() uint64
func relax()
func cpuid(leaf uint32) (eax, edx uint32)

// checkCounter requires a counter that runs at one rate in every power state.
func checkCounter() error {
	const highestLeaf, powerLeaf, invariantTSC = 0x8000_0000, 0x8000_0007, 1 << 8
	if highest, _ := cpuid(highestLeaf); highest >= powerLeaf {
		if _, features := cpuid(powerLeaf); features&invariantTSC != 0 {
			return nil
		}
	}
	return errors.New("the processor reports no invariant TSC, so timing uses the runtime's clock; in a virtual machine, expose the invtsc CPU flag")
}
