//! A seccomp filter that allows only the system calls of pure computation.

use std::collections::BTreeMap;

use seccompiler::{
    BackendError, BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

const ALLOWED: &[libc::c_long] = &[
    // The pipes.
    libc::SYS_read,
    libc::SYS_readv,
    libc::SYS_write,
    libc::SYS_writev,
    libc::SYS_close,
    // Memory.
    libc::SYS_brk,
    libc::SYS_madvise,
    libc::SYS_mmap,
    libc::SYS_mprotect,
    libc::SYS_mremap,
    libc::SYS_munmap,
    // Clocks and chance.
    libc::SYS_clock_gettime,
    libc::SYS_clock_nanosleep,
    libc::SYS_getrandom,
    libc::SYS_gettimeofday,
    libc::SYS_nanosleep,
    libc::SYS_restart_syscall,
    // Threads.
    libc::SYS_futex,
    libc::SYS_getcpu,
    libc::SYS_getpid,
    libc::SYS_gettid,
    libc::SYS_rseq,
    libc::SYS_sched_getaffinity,
    libc::SYS_sched_yield,
    libc::SYS_set_robust_list,
    // Ending, also by a signal.
    libc::SYS_exit,
    libc::SYS_exit_group,
    libc::SYS_rt_sigaction,
    libc::SYS_rt_sigprocmask,
    libc::SYS_rt_sigreturn,
    libc::SYS_sigaltstack,
];

/// What Node needs besides. None of these makes a socket or a process, or changes a file.
const ALLOWED_TO_NODE: &[libc::c_long] = &[
    // Starting. Landlock says which programs and files there are.
    libc::SYS_execve,
    libc::SYS_faccessat,
    libc::SYS_fstat,
    libc::SYS_getcwd,
    libc::SYS_lseek,
    libc::SYS_newfstatat,
    libc::SYS_pread64,
    libc::SYS_readlinkat,
    libc::SYS_set_tid_address,
    libc::SYS_statx,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_access,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_arch_prctl,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_readlink,
    // The event loop.
    libc::SYS_epoll_create1,
    libc::SYS_epoll_ctl,
    libc::SYS_epoll_pwait,
    libc::SYS_eventfd2,
    libc::SYS_pipe2,
    libc::SYS_ppoll,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_epoll_wait,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_poll,
    // What it asks about itself.
    libc::SYS_capget,
    libc::SYS_clock_getres,
    libc::SYS_getegid,
    libc::SYS_geteuid,
    libc::SYS_getgid,
    libc::SYS_getppid,
    libc::SYS_getpriority,
    libc::SYS_getrusage,
    libc::SYS_getuid,
    libc::SYS_sched_getparam,
    libc::SYS_sched_getscheduler,
    libc::SYS_sysinfo,
    libc::SYS_uname,
];

type Rules = BTreeMap<libc::c_long, Vec<SeccompRule>>;

/// Gives up opening files and sockets, starting processes, and all else that is not listed.
pub fn give_up_calls() -> bool {
    // For `abort`.
    let with_abort = |mut rules: Rules| {
        rules.insert(libc::SYS_tgkill, vec![argument(0, SeccompCmpOp::Eq, std::process::id().into())?]);
        compile(rules)
    };
    computing().and_then(with_abort).is_ok_and(|filter| enforce(&filter))
}

pub(super) fn filter_for_node() -> Result<BpfProgram, BackendError> {
    let mut rules = computing()?;
    rules.extend(ALLOWED_TO_NODE.iter().map(|call| (*call, Vec::new())));
    let writing = (libc::O_ACCMODE | libc::O_CREAT | libc::O_TRUNC) as u64;
    rules.insert(libc::SYS_openat, vec![argument(2, SeccompCmpOp::MaskedEq(writing), 0)?]);
    rules.insert(libc::SYS_prlimit64, vec![argument(0, SeccompCmpOp::Eq, 0)?]);
    // The other commands of these two can send signals, or reach a device.
    let commands = |list: &[u64]| list.iter().map(|&command| argument(1, SeccompCmpOp::Eq, command)).collect();
    let on_flags = [libc::F_GETFD, libc::F_SETFD, libc::F_GETFL, libc::F_SETFL].map(|command| command as u64);
    let (on_flags, on_pipes): (Result<_, _>, Result<_, _>) =
        (commands(&on_flags), commands(&[libc::FIONBIO as _, libc::FIOCLEX as _]));
    rules.extend([(libc::SYS_fcntl, on_flags?), (libc::SYS_ioctl, on_pipes?)]);
    compile(rules)
}

/// Makes only system calls.
pub(super) fn enforce(filter: &BpfProgram) -> bool {
    seccompiler::apply_filter(filter).is_ok()
}

fn argument(index: u8, test: SeccompCmpOp, value: u64) -> Result<SeccompRule, BackendError> {
    SeccompRule::new(vec![SeccompCondition::new(index, SeccompCmpArgLen::Dword, test, value)?])
}

fn computing() -> Result<Rules, BackendError> {
    let mut rules: Rules = ALLOWED.iter().map(|call| (*call, Vec::new())).collect();
    let thread = libc::CLONE_THREAD as u64;
    rules.insert(libc::SYS_clone, vec![argument(0, SeccompCmpOp::MaskedEq(thread), thread)?]);
    Ok(rules)
}

fn compile(rules: Rules) -> Result<BpfProgram, BackendError> {
    // Told that a call does not exist, the C library falls back on an older one, as from `clone3` to `clone`.
    let refusal = SeccompAction::Errno(libc::ENOSYS as u32);
    SeccompFilter::new(rules, refusal, SeccompAction::Allow, std::env::consts::ARCH.try_into()?)?.try_into()
}
