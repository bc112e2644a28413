package memory

import "os"

// Available returns the memory that the process can still get, or 0 if that is unknown.
func Available() Size { return available(os.DirFS("/")) }

// Peak returns the most memory that the process has had resident.
func Peak() Size { return 1024 * field(os.DirFS("/"), "proc/self/status", "VmHWM:") }
