// `node:os`: the constants of the Linux server that `process` also describes, and nothing of this machine.

const numbered = (names) => Object.fromEntries(names.split(/\s+/).map((name, at) => [name, at + 1]));

const signals =
  numbered(`SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2
  SIGPIPE SIGALRM SIGTERM SIGSTKFLT SIGCHLD SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ SIGVTALRM
  SIGPROF SIGWINCH SIGIO SIGPWR SIGSYS`);
const errno =
  numbered(`EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK
  EBUSY EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE
  EDOM ERANGE EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY ELOOP`);
// Node has no name for this one, and a name for each of these.
delete errno.ENOTBLK;
Object.assign(signals, { SIGIOT: 6, SIGPOLL: 29 });
const LATER_ERRORS = `EWOULDBLOCK:11 ENOMSG:42 EIDRM:43 ENOSTR:60 ENODATA:61 ETIME:62 ENOSR:63 ENOLINK:67 EPROTO:71
  EMULTIHOP:72 EBADMSG:74 EOVERFLOW:75 EILSEQ:84 ENOTSOCK:88 EDESTADDRREQ:89 EMSGSIZE:90 EPROTOTYPE:91 ENOPROTOOPT:92
  EPROTONOSUPPORT:93 ENOTSUP:95 EOPNOTSUPP:95 EAFNOSUPPORT:97 EADDRINUSE:98 EADDRNOTAVAIL:99 ENETDOWN:100
  ENETUNREACH:101 ENETRESET:102 ECONNABORTED:103 ECONNRESET:104 ENOBUFS:105 EISCONN:106 ENOTCONN:107 ETIMEDOUT:110
  ECONNREFUSED:111 EHOSTUNREACH:113 EALREADY:114 EINPROGRESS:115 ESTALE:116 EDQUOT:122 ECANCELED:125`;
for (const [name, number] of LATER_ERRORS.split(/\s+/).map((pair) => pair.split(':')))
  errno[name] = Number(number);

const constants = {
  UV_UDP_REUSEADDR: 4,
  dlopen: { RTLD_LAZY: 1, RTLD_NOW: 2, RTLD_GLOBAL: 256, RTLD_LOCAL: 0, RTLD_DEEPBIND: 8 },
  errno,
  signals,
  priority: {
    PRIORITY_LOW: 19,
    PRIORITY_BELOW_NORMAL: 10,
    PRIORITY_NORMAL: 0,
    PRIORITY_ABOVE_NORMAL: -7,
    PRIORITY_HIGH: -14,
    PRIORITY_HIGHEST: -20,
  },
};

const fixed = {
  arch: 'x64',
  endianness: 'LE',
  machine: 'x86_64',
  platform: 'linux',
  tmpdir: '/tmp',
  type: 'Linux',
};
for (const [name, value] of Object.entries(fixed)) exports[name] = () => value;
Object.assign(exports, { EOL: '\n', constants, devNull: '/dev/null' });
require('studio:absent').partly(
  'os',
  exports,
  `availableParallelism cpus freemem getPriority homedir hostname loadavg networkInterfaces release setPriority totalmem
  uptime userInfo version`,
  'scripts learn nothing of the machine',
);
