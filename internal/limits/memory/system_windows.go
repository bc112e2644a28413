package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// Available returns the memory that the process can still get, or 0 if that is unknown.
func Available() Size {
	var status struct { // MEMORYSTATUSEX
		length, load     uint32
		total, available uint64
		_                [5]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	_, _, _ = kernel32.NewProc("GlobalMemoryStatusEx").Call(uintptr(unsafe.Pointer(&status)))
	return Size(status.available)
}

// Peak returns the most memory that the process has had resident.
func Peak() Size {
	var counters struct { // PROCESS_MEMORY_COUNTERS
		length, faults uint32
		peak           uintptr
		_              [7]uintptr
	}
	counters.length = uint32(unsafe.Sizeof(counters))
	_, _, _ = kernel32.NewProc("K32GetProcessMemoryInfo").Call(
		uintptr(windows.CurrentProcess()), uintptr(unsafe.Pointer(&counters)), uintptr(counters.length))
	return Size(counters.peak)
}
