package large

import "syscall"

// adviseHugePages asks for Linux's transparent huge pages.
func adviseHugePages(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // if it is refused, the array is only slower
}
