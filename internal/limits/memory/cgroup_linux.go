package memory

import (
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A controller names the files of one version of the cgroup memory controller.
type controller struct{ mount, limit, usage, reclaimable string }

var (
	cgroup1 = controller{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"}
	cgroup2 = controller{"sys/fs/cgroup", "memory.max", "memory.current", "inactive_file"}
)

// available returns the least of the machine's free memory and the room in each cgroup that holds
// the process.
func available(root fs.FS) Size {
	room := 1024 * field(root, "proc/meminfo", "MemAvailable:")
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 {
			continue
		}
		c := cgroup2
		if slices.Contains(strings.Split(parts[1], ","), "memory") {
			c = cgroup1
		} else if parts[1] != "" {
			continue
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			if left := c.room(root, group); left > 0 && (room == 0 || left < room) {
				room = left
			}
			if group == "/" {
				break
			}
		}
	}
	return room
}

// room returns what is left under a group's limit, or 0 if it has none.
func (c controller) room(root fs.FS, group string) Size {
	dir := path.Join(c.mount, group)
	limit := field(root, path.Join(dir, c.limit), "")
	if limit == 0 {
		return 0
	}
	used := field(root, path.Join(dir, c.usage), "") - field(root, path.Join(dir, "memory.stat"), c.reclaimable+" ")
	// A group at its limit is mostly full of cached files, which the kernel will give up.
	return max(limit-max(used, 0), limit/4)
}

// field returns the number after prefix on the first line of a file that has it, or else 0.
func field(root fs.FS, file, prefix string) Size {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, _ := strconv.ParseInt(digits, 10, 64)
			return Size(n)
		}
	}
	return 0
}
