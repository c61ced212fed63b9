use sysinfo::{MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, RefreshKind, System};

/// How many bytes of memory this process could take, where the system tells.
///
/// It is the least of the free memory, the room left in its control group, such as a container's or a Slurm job's, and
/// the cap of `ulimit -v`.
pub fn free_memory() -> Option<u64> {
    let memory = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    let mut system = System::new_with_specifics(memory).ok()?;
    let own = sysinfo::get_current_pid().ok()?;
    system.refresh_processes_specifics(
        ProcessesToUpdate::Some(&[own]),
        false,
        ProcessRefreshKind::nothing(),
    );
    let limits = system
        .process(own)
        .and_then(sysinfo::Process::cgroup_limits)
        .or_else(|| system.cgroup_limits());
    // A container's files in the cache count against its limit, but would give way.
    let contained = limits.map(|limits| limits.total_memory.saturating_sub(limits.rss));
    [Some(system.available_memory()), contained, address_space()]
        .into_iter()
        .flatten()
        .filter(|&bytes| bytes > 0)
        .min()
}

/// The cap that `ulimit -v` sets on Linux, as the queues of clusters often do.
fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    limits.split_once("Max address space")?.1.split_whitespace().next()?.parse().ok()
}
