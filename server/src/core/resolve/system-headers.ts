import type { HeaderName } from './header-name';

const words = (text: string): string[] => text.trim().split(/\s+/);
const headers = (text: string): string[] => words(text).map((name) => `${name}.h`);

const C_STANDARD = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign
  stdarg stdatomic stdbit stdbool stdckdint stddef stdint stdio stdlib stdnoreturn string tgmath threads time
  uchar wchar wctype`;

const POSIX = `aio arpa/inet cpio devctl dirent dlfcn endian fcntl fmtmsg fnmatch ftw glob grp iconv langinfo libgen
  libintl monetary mqueue ndbm net/if netdb netinet/in netinet/tcp nl_types poll pthread pwd regex sched search
  semaphore spawn strings stropts sys/ipc sys/mman sys/msg sys/resource sys/select sys/sem sys/shm sys/socket
  sys/stat sys/statvfs sys/time sys/times sys/types sys/uio sys/un sys/utsname sys/wait syslog tar termios
  ucontext ulimit unistd utime utmpx wordexp`;

const CPP_STANDARD = `algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts
  condition_variable coroutine deque exception execution expected filesystem flat_map flat_set format
  forward_list fstream functional future generator initializer_list iomanip ios iosfwd iostream istream iterator
  latch limits list locale map mdspan memory memory_resource mutex new numbers numeric optional ostream print
  queue random ranges ratio regex scoped_allocator semaphore set shared_mutex source_location span spanstream
  sstream stack stacktrace stdexcept stdfloat stop_token streambuf string string_view strstream syncstream
  system_error thread tuple type_traits typeindex typeinfo unordered_map unordered_set utility valarray variant
  vector version`;

/** Common in C libraries and compilers, though in no standard. */
const TOOLCHAIN = `alloca altivec ar argp byteswap cpuid crypt cxxabi elf err error execinfo features fts getopt ifaddrs
  libc link malloc memory mntent newlib obstack omp paths pthread_np pty reent resolv shadow stdio_ext sysexits
  syscall termio unwind util utmp values varargs wait xlocale availability availabilitymacros targetconditionals`;

const WINDOWS_SDK = `accctrl aclapi afunix basetsd bcrypt cfgmgr32 comdef commctrl commdlg conio crtdbg d2d1 d3d9
  d3d11 d3d12 dbghelp dbt ddraw dinput direct dos dshow dsound dwmapi dwrite dxgi eh errhandlingapi excpt fileapi
  gdiplus guiddef handleapi hidsdi imagehlp imm initguid io iphlpapi knownfolders lm lmcons mbstring mmdeviceapi
  mmreg mmsystem mstcpip mswsock ncrypt ntddk ntdef ntifs ntsecapi ntstatus oaidl objbase objidl ole2 oleauto
  olectl pdh poppack process processthreadsapi psapi pshpack1 richedit rpc rpcndr sal schannel sddl sdkddkver
  security setupapi share shellapi shlobj shlwapi shobjidl specstrings sspi strsafe synchapi sysinfoapi tchar
  tlhelp32 unknwn userenv uxtheme versionhelpers wdf wdm winapifamily winbase wincon wincred wincrypt windef
  windns windows windowsx winerror wingdi winhttp wininet winioctl winldap winnls winnt winreg winsock winsock2
  winspool winsvc winternl wintrust winuser winusb winver ws2def ws2ipdef ws2tcpip wtsapi32 wtypes xinput`;

const PLATFORM_FOLDERS = new Set(
  words(`android arpa asm asm-generic avr bits corefoundation coreservices dispatch foundation gnu iokit libkern linux
    mach mach-o machine net netinet netinet6 netpacket objc rpc security sys`),
);

/** Those of them that belong to a C library. A kernel's or a driver's own tree has the others too. */
const LIBRARY_FOLDERS = new Set(words('arpa bits gnu netinet netinet6 netpacket sys'));

const STANDARD = new Set([
  ...headers(C_STANDARD),
  ...headers(POSIX),
  ...words(CPP_STANDARD),
  ...words(C_STANDARD).map((name) => `c${name}`),
  ...headers('windows winsock2 ws2tcpip'),
]);
/** The headers of C, POSIX and C++. */
export const STANDARD_NAMES: readonly string[] = [...STANDARD];
const IN_STANDARD_C = new Set(headers(C_STANDARD));
/** Whether every hosted compiler has the header, as it need not one of POSIX. */
export const isInStandardC = (name: string): boolean => IN_STANDARD_C.has(name);
const PLATFORM = new Set([...headers(TOOLCHAIN), ...headers(WINDOWS_SDK)]);

/** Who supplies a header, going by its name. */
export type Supplier =
  /** It means the system's header even when the workspace has a file of that name. */
  | 'standard'
  /** A file of that name in the workspace is more often a stand-in for another platform than the target. */
  | 'library'
  /** Some platform has it, so its absence from this machine is no fault. */
  | 'platform'
  | 'project';

const INTRINSICS = /intrin(?:sics)?\.h$|^arm_(?:neon|acle|sve|mve)\.h$/;

/** Whether all the macros that the header defines have standard or reserved names. Windows' do not. */
export function keepsToStandardNames(name: HeaderName): boolean {
  const isIntrinsics = name.steps.length === 1 && (INTRINSICS.test(name.key) || name.key === 'arm_compat.h');
  return (
    isIntrinsics || (supplierOf(name) === 'standard' && !/^(?:windows|winsock2|ws2tcpip)\.h$/.test(name.key))
  );
}

export function supplierOf({ form, steps, key, text }: HeaderName): Supplier {
  const isAngled = form === 'angled';
  if (STANDARD.has(steps.length === 1 ? key : text)) return 'standard';
  if (steps.length > 1) {
    if (!isAngled || !PLATFORM_FOLDERS.has(steps[0]!.toLowerCase())) return 'project';
    return LIBRARY_FOLDERS.has(steps[0]!) ? 'library' : 'platform';
  }
  if (PLATFORM.has(key)) return isAngled ? 'library' : 'platform';
  return isAngled && INTRINSICS.test(key) ? 'library' : 'project';
}
