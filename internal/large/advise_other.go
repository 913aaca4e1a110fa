//go:build !linux

package large

// adviseHugePages does nothing on this system.
func adviseHugePages([]byte) {}
