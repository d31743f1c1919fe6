//! How much memory this process may still take, as Linux reports it.

use std::fs;
use std::path::Path;

/// The budget where the system does not say what is available.
const FALLBACK_BYTES: u64 = 8 << 30;

/// The share of the free memory that a job may plan on. The rest covers the error of its estimates.
const USABLE_SHARE: f64 = 0.85;

/// The names of a control group's files, which differ between versions 1 and 2.
struct Hierarchy {
    root: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for the page cache, which counts as usage but gives way.
    cache: [&'static str; 2],
}

const VERSION_1: Hierarchy = Hierarchy {
    root: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_active_file ", "total_inactive_file "],
};

const VERSION_2: Hierarchy = Hierarchy {
    root: "/sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    cache: ["active_file ", "inactive_file "],
};

/// Version 1 writes "no limit" as a number near 2^63.
const UNLIMITED_BYTES: u64 = 1 << 62;

/// A job's default limit, given the address space that is left for its data.
pub(super) fn budget(address_space: Option<u64>) -> u64 {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let physical = field(&read("/proc/meminfo".as_ref()), "MemAvailable:").map_or(FALLBACK_BYTES, |kib| kib << 10);
    let free = [control_groups(&read), address_space].into_iter().flatten().fold(physical, u64::min);
    (free as f64 * USABLE_SHARE) as u64
}

/// What `ulimit -v` and `ulimit -d` leave, if either is set.
pub(super) fn address_space() -> Option<u64> {
    let limits = fs::read_to_string("/proc/self/limits").ok()?;
    let left = |(limit, usage)| {
        let limit = field(&limits, limit)?;
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        Some(limit.saturating_sub(field(&status, usage).unwrap_or(0) << 10))
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(left).min()
}

/// The least room in this process's control groups and their ancestors.
fn control_groups(read: &dyn Fn(&Path) -> String) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let hierarchy = match controllers {
            "" => &VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => &VERSION_1,
            _ => return None,
        };
        // In a container the group's own folder is often mounted as the root, which is the last ancestor.
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| hierarchy.room(group, read)).min()
    };
    read("/proc/self/cgroup".as_ref()).lines().filter_map(room).min()
}

impl Hierarchy {
    fn room(&self, group: &Path, read: &dyn Fn(&Path) -> String) -> Option<u64> {
        let file = |name| read(&Path::new(self.root).join(group).join(name));
        let limit = field(&file(self.limit), "").filter(|&limit| limit < UNLIMITED_BYTES)?;
        let statistics = file("memory.stat");
        let cache = self.cache.iter().filter_map(|name| field(&statistics, name)).sum();
        Some(limit.saturating_sub(field(&file(self.usage), "").unwrap_or(0).saturating_sub(cache)))
    }
}

/// The number after `name` on the first line that starts with it.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(files: &[(&str, &str)]) -> Option<u64> {
        control_groups(&|path| files.iter().find(|file| Path::new(file.0) == path).map_or("", |file| file.1).into())
    }

    #[test]
    fn the_tightest_ancestor_counts_and_its_cache_is_free() {
        let files = [
            ("/proc/self/cgroup", "0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/memory.max", "1000\n"),
            ("/sys/fs/cgroup/a/memory.current", "700\n"),
            ("/sys/fs/cgroup/a/memory.stat", "anon 400\ninactive_file 200\nactive_file 100\n"),
            ("/sys/fs/cgroup/memory.max", "5000\n"),
        ];
        assert_eq!(room(&files), Some(600));
    }

    #[test]
    fn version_1_is_read_at_the_root_of_a_container() {
        let groups = ("/proc/self/cgroup", "5:cpu,cpuacct:/box\n4:memory:/box\n");
        let limit = "/sys/fs/cgroup/memory/memory.limit_in_bytes";
        assert_eq!(room(&[groups, (limit, "4096\n")]), Some(4096));
        assert_eq!(room(&[groups, (limit, "9223372036854771712\n")]), None);
    }
}
