/** The names of C and POSIX by header. Braces give choices, `struct:` marks a tag, and a header stands for its names. */

const SIZES = '{8,16,32,64}';

export const HOMES: Readonly<Record<string, string>> = {
  'assert.h': 'assert static_assert',
  'complex.h': 'complex {cabs,carg,cimag,creal,conj,cexp,clog,cpow,csqrt}{,f,l}',
  'ctype.h':
    'is{alnum,alpha,ascii,blank,cntrl,digit,graph,lower,print,punct,space,upper,xdigit} to{lower,upper}',
  'errno.h': `errno E{2BIG,ACCES,ADDRINUSE,ADDRNOTAVAIL,AFNOSUPPORT,AGAIN,ALREADY,BADF,BADMSG,BUSY,CANCELED,CHILD}
    E{CONNABORTED,CONNREFUSED,CONNRESET,DEADLK,DESTADDRREQ,DOM,DQUOT,EXIST,FAULT,FBIG,HOSTUNREACH,ILSEQ,INPROGRESS}
    E{INTR,INVAL,IO,ISCONN,ISDIR,LOOP,MFILE,MLINK,MSGSIZE,NAMETOOLONG,NETDOWN,NETRESET,NETUNREACH,NFILE,NOBUFS,NODATA}
    E{NODEV,NOENT,NOEXEC,NOLCK,NOMEM,NOMSG,NOPROTOOPT,NOSPC,NOSYS,NOTCONN,NOTDIR,NOTEMPTY,NOTSOCK,NOTSUP,NOTTY,NXIO}
    E{OPNOTSUPP,OVERFLOW,PERM,PIPE,PROTO,PROTONOSUPPORT,PROTOTYPE,RANGE,ROFS,SPIPE,SRCH,STALE,TIMEDOUT,TXTBSY}
    E{WOULDBLOCK,XDEV}`,
  'fenv.h':
    'fenv_t fe{clear,raise,test}except fe{get,set}{round,env} FE_{DOWNWARD,UPWARD,TONEAREST,TOWARDZERO,ALL_EXCEPT}',
  'float.h':
    '{FLT,DBL,LDBL}_{MAX,MIN,EPSILON,DIG,MANT_DIG,MAX_EXP,MIN_EXP,MAX_10_EXP,MIN_10_EXP} FLT_RADIX DECIMAL_DIG',
  'inttypes.h': `{PRI,SCN}{d,i,o,u,x,X}{8,16,32,64,MAX,PTR} PRI{d,i,u,x,X}{LEAST,FAST}${SIZES} strto{i,u}max imax{abs,div}`,
  'limits.h': `CHAR_BIT {CHAR,SCHAR,SHRT,INT,LONG,LLONG}_{MIN,MAX} {UCHAR,USHRT,UINT,ULONG,ULLONG}_MAX
    {MB_LEN,PATH,NAME,SSIZE,IOV,HOST_NAME,LINE}_MAX PIPE_BUF PTHREAD_STACK_MIN`,
  'locale.h':
    'setlocale localeconv {new,free,use,dup}locale locale_t struct:lconv LC_{ALL,COLLATE,CTYPE,MESSAGES,MONETARY,NUMERIC,TIME}',
  'math.h': `{,a}{sin,cos,tan}{,h}{,f,l} {atan2,exp,exp2,expm1,log,log2,log10,log1p,pow,sqrt,cbrt,hypot,fabs,fmod}{,f,l}
    {ceil,floor,trunc,round,lround,llround,rint,lrint,llrint,nearbyint,remainder,fmin,fmax,fma,fdim}{,f,l}
    {frexp,ldexp,modf,scalbn,copysign,nan,nextafter,erf,erfc,lgamma,tgamma}{,f,l} is{nan,inf,finite,normal} signbit
    fpclassify HUGE_VAL{,F,L} INFINITY NAN M_{E,PI,PI_2,PI_4,LN2,LN10,LOG2E,SQRT2,SQRT1_2}`,
  'setjmp.h': '{,sig}{setjmp,longjmp,jmp_buf}',
  'signal.h': `signal raise kill killpg sig_atomic_t sigset_t siginfo_t stack_t struct:sigaction pthread_{kill,sigmask}
    sig{action,addset,altstack,delset,emptyset,fillset,ismember,pending,procmask,suspend,wait}
    SIG_{DFL,ERR,IGN,BLOCK,UNBLOCK,SETMASK} SA_{NOCLDSTOP,NODEFER,ONSTACK,RESETHAND,RESTART,SIGINFO}
    SIG{ABRT,ALRM,BUS,CHLD,CONT,FPE,HUP,ILL,INT,KILL,PIPE,QUIT,SEGV,STOP,SYS,TERM,TRAP,TSTP,URG,USR1,USR2,XCPU,XFSZ}`,
  'stdalign.h': 'alignas alignof',
  'stdarg.h': 'va_{list,start,arg,end,copy}',
  'stdatomic.h': `atomic_{bool,char,int,uint,long,ulong,llong,ullong,size_t,uintptr_t,flag,init,thread_fence,signal_fence}
    atomic_{load,store,exchange,fetch_add,fetch_sub,fetch_or,fetch_and,fetch_xor,flag_clear,flag_test_and_set}{,_explicit}
    atomic_compare_exchange_{weak,strong}{,_explicit} memory_order{,_relaxed,_consume,_acquire,_release,_acq_rel,_seq_cst}
    ATOMIC_{VAR,FLAG}_INIT`,
  'stdbool.h': 'bool true false',
  'stddef.h': 'NULL offsetof size_t ptrdiff_t wchar_t max_align_t',
  'stdint.h': `{,u}int{,_least,_fast}${SIZES}_t {,u}int{ptr,max}_t INT{,_LEAST,_FAST}${SIZES}_{MIN,MAX}
    UINT{,_LEAST,_FAST}${SIZES}_MAX {,U}INT{8,16,32,64,MAX}_C {INTPTR,INTMAX,PTRDIFF}_{MIN,MAX} {UINTPTR,UINTMAX,SIZE}_MAX`,
  'stdio.h': `FILE fpos_t std{in,out,err} EOF BUFSIZ FILENAME_MAX SEEK_{SET,CUR,END} _IO{F,L,N}BF {,v}{,f,s,sn,d}printf
    {,v}{,f,s}scanf f{open,dopen,reopen,memopen,close,flush,read,write,getc,gets,putc,puts,eof,error,ileno}
    f{seek,tell}{,o} f{get,set}pos f{,un}lockfile {get,put}{c,char} puts ungetc get{line,delim} rewind clearerr perror
    remove rename tmpfile setbuf setvbuf popen pclose open_memstream`,
  'stdlib.h': `{m,c,re}alloc free aligned_alloc posix_memalign abort exit _Exit atexit EXIT_{SUCCESS,FAILURE} system
    {get,set,put,unset}env ato{i,l,ll,f} strto{l,ul,ll,ull,f,d,ld} {,s}rand {,s}random rand_r RAND_MAX qsort bsearch
    {,l,ll}abs {,l,ll}div{,_t} mk{s,d}temp realpath mblen mbtowc wctomb mbstowcs wcstombs MB_CUR_MAX`,
  'stdnoreturn.h': 'noreturn',
  'string.h': `mem{cpy,ccpy,move,set,cmp,chr} str{,n}{cpy,cat,cmp,len,dup} stp{,n}cpy str{chr,rchr,str,spn,cspn,pbrk}
    str{tok,error}{,_r} str{coll,xfrm,signal}`,
  'threads.h':
    'thrd_{t,create,join,sleep,yield} mtx_{t,init,lock,unlock,destroy} cnd_{t,init,wait,signal,broadcast} thread_local',
  'time.h': `time_t clock_t clockid_t struct:{tm,timespec,itimerspec} time clock difftime mktime str{f,p}time nanosleep tzset
    {asc,c,gm,local}time{,_r} clock_{gettime,settime,getres,nanosleep} timespec_get CLOCKS_PER_SEC
    CLOCK_{REALTIME,MONOTONIC,PROCESS_CPUTIME_ID,THREAD_CPUTIME_ID} timer_{create,delete,settime}`,
  'uchar.h': 'char{16,32}_t',
  'wchar.h': `wint_t mbstate_t WEOF wcs{len,cpy,ncpy,cat,ncat,cmp,ncmp,chr,rchr,str,dup,tol,toul,width} wcwidth
    wmem{cpy,move,set,cmp,chr} {,v}{,f,s}wprintf mbrtowc wcrtomb mbsrtowcs wcsrtombs`,
  'wctype.h':
    'isw{alnum,alpha,blank,cntrl,digit,graph,lower,print,punct,space,upper,xdigit} tow{lower,upper}',
  'arpa/inet.h': '{hton,ntoh}{s,l} inet_{addr,ntoa,ntop,pton}',
  'dirent.h': 'DIR struct:dirent {open,fdopen,close,read,rewind,seek,tell,scan}dir dirfd alphasort',
  'dlfcn.h': 'dl{open,close,sym,error} RTLD_{LAZY,NOW,GLOBAL,LOCAL}',
  'fcntl.h': `open openat creat fcntl struct:flock posix_f{advise,allocate} AT_FDCWD FD_CLOEXEC F_{DUPFD,GETFD,SETFD,GETFL}
    F_{SETFL,GETLK,SETLK,SETLKW,RDLCK,WRLCK,UNLCK} O_{RDONLY,WRONLY,RDWR,ACCMODE,APPEND,CLOEXEC,CREAT,DIRECTORY,EXCL}
    O_{NOCTTY,NOFOLLOW,NONBLOCK,SYNC,TRUNC}`,
  'fnmatch.h': 'fnmatch FNM_{NOMATCH,PATHNAME,PERIOD,NOESCAPE}',
  'glob.h': 'glob globfree glob_t',
  'grp.h': 'struct:group getgr{gid,nam}{,_r}',
  'iconv.h': 'iconv{,_t,_open,_close}',
  'libgen.h': 'basename dirname',
  'net/if.h': 'if_{nametoindex,indextoname} IF_NAMESIZE',
  'netdb.h': `struct:{addrinfo,hostent,servent,protoent} {get,free}addrinfo getnameinfo gai_strerror get{host,serv,proto}byname
    AI_{PASSIVE,CANONNAME,NUMERICHOST,NUMERICSERV,ADDRCONFIG} NI_{NUMERICHOST,NUMERICSERV} EAI_{AGAIN,FAIL,NONAME,SYSTEM}`,
  'netinet/in.h': `struct:{sockaddr_in,sockaddr_in6,in_addr,in6_addr,ipv6_mreq} in_{addr,port}_t in6addr_{any,loopback}
    IPPROTO_{IP,IPV6,ICMP,RAW,TCP,UDP} INADDR_{ANY,BROADCAST} INET{,6}_ADDRSTRLEN IPV6_V6ONLY IN6ADDR_{ANY,LOOPBACK}_INIT
    IN6_IS_ADDR_{UNSPECIFIED,LOOPBACK,MULTICAST,LINKLOCAL,V4MAPPED}`,
  'netinet/tcp.h': 'TCP_NODELAY',
  'poll.h': 'poll struct:pollfd nfds_t POLL{IN,OUT,PRI,ERR,HUP,NVAL}',
  'pthread.h': `pthread_{t,create,join,detach,exit,self,equal,cancel,atfork,once,once_t,getspecific,setspecific}
    pthread_{attr,mutex,mutexattr,cond,condattr,rwlock,barrier}_{t,init,destroy} pthread_key_{t,create,delete}
    pthread_{mutex,spin}_{lock,trylock,unlock} pthread_rwlock_{,try}{rd,wr}lock pthread_rwlock_unlock pthread_barrier_wait
    pthread_cond_{wait,timedwait,signal,broadcast} pthread_attr_{get,set}{stacksize,detachstate} pthread_mutexattr_settype
    PTHREAD_{MUTEX,COND,RWLOCK}_INITIALIZER PTHREAD_{ONCE_INIT,MUTEX_RECURSIVE,MUTEX_ERRORCHECK,CREATE_DETACHED}`,
  'pwd.h': 'struct:passwd getpw{uid,nam}{,_r}',
  'regex.h': 'reg{comp,exec,error,free,ex_t,match_t} REG_{EXTENDED,ICASE,NOSUB,NEWLINE,NOMATCH}',
  'sched.h':
    'sched_{yield,setscheduler,get_priority_max,get_priority_min} struct:sched_param SCHED_{FIFO,RR,OTHER}',
  'semaphore.h': 'sem_{t,init,destroy,open,close,post,wait,trywait,timedwait}',
  'spawn.h': 'posix_spawn{,p,attr_t,_file_actions_t}',
  'strings.h': 'str{,n}casecmp ffs',
  'sys/mman.h': `m{map,unmap,protect,sync,lock,unlock,lockall} shm_{open,unlink} PROT_{READ,WRITE,EXEC,NONE}
    MAP_{SHARED,PRIVATE,FIXED,FAILED} MCL_{CURRENT,FUTURE}`,
  'sys/resource.h':
    '{get,set}{rlimit,priority} getrusage struct:{rlimit,rusage} rlim_t RUSAGE_SELF RLIM_INFINITY RLIMIT_{AS,CORE,NOFILE,STACK}',
  'sys/select.h': '{,p}select fd_set FD_{SET,CLR,ISSET,ZERO,SETSIZE}',
  'sys/socket.h': `socket socketpair bind listen accept connect shutdown send{,to,msg} recv{,from,msg} {get,set}sockopt
    get{sock,peer}name socklen_t sa_family_t struct:{sockaddr,sockaddr_storage,msghdr,cmsghdr,linger} SOL_SOCKET SOMAXCONN
    AF_{INET,INET6,UNIX,UNSPEC} SOCK_{STREAM,DGRAM,RAW,SEQPACKET} SHUT_{RD,WR,RDWR} CMSG_{DATA,FIRSTHDR,NXTHDR} SCM_RIGHTS
    SO_{BROADCAST,ERROR,KEEPALIVE,LINGER,RCVBUF,RCVTIMEO,REUSEADDR,SNDBUF,SNDTIMEO,TYPE} MSG_{NOSIGNAL,OOB,PEEK,TRUNC,WAITALL}`,
  'sys/stat.h': `struct:stat {,f,l}stat fstatat {,f}chmod mkdir mkfifo mknod umask futimens utimensat S_I{R,W,X}{USR,GRP,OTH}
    S_IRWX{U,G,O} S_IS{REG,DIR,LNK,CHR,BLK,FIFO,SOCK,UID,GID,VTX} S_IF{MT,REG,DIR,LNK,CHR,BLK,IFO,SOCK}`,
  'sys/statvfs.h': 'struct:statvfs {,f}statvfs',
  'sys/time.h': 'struct:{timeval,itimerval} gettimeofday {get,set}itimer utimes',
  'sys/types.h': '{ssize,off,pid,uid,gid,id,mode,dev,ino,nlink,blksize,blkcnt,key,suseconds}_t',
  'sys/uio.h': 'struct:iovec readv writev',
  'sys/un.h': 'struct:sockaddr_un',
  'sys/utsname.h': 'struct:utsname uname',
  'sys/wait.h':
    'wait wait{pid,id} W{NOHANG,UNTRACED,IFEXITED,EXITSTATUS,IFSIGNALED,TERMSIG,IFSTOPPED,STOPSIG}',
  'syslog.h':
    '{open,close,sys}log LOG_{EMERG,ALERT,CRIT,ERR,WARNING,NOTICE,INFO,DEBUG,PID,NDELAY,DAEMON,USER}',
  'termios.h':
    'struct:termios tc{getattr,setattr,flush,drain} cf{get,set}{i,o}speed speed_t tcflag_t TCSA{NOW,DRAIN,FLUSH}',
  'unistd.h': `{,p}{read,write} close lseek dup dup2 pipe fork exec{l,le,lp,v,ve,vp} _exit access {,f}chdir getcwd rmdir
    {,sym,un,read}link {,f,l}chown {,f}truncate fsync fdatasync isatty {,u}sleep alarm pause {sys,path}conf gethostname
    get{pid,ppid,uid,euid,gid,egid} set{uid,euid,gid,egid,sid,pgid} getopt opt{arg,ind,err,opt} {F,R,W,X}_OK
    STD{IN,OUT,ERR}_FILENO _SC_{PAGESIZE,PAGE_SIZE,CLK_TCK,OPEN_MAX}`,
  'utime.h': 'utime struct:utimbuf',
};

/** What a header must have too, though another is its home. */
export const ALSO_IN: Readonly<Record<string, string>> = {
  'inttypes.h': 'stdint.h',
  'locale.h': 'NULL',
  'signal.h': 'size_t pid_t uid_t pthread_t struct:timespec',
  'stdio.h': 'NULL size_t ssize_t off_t',
  'stdlib.h': 'NULL size_t wchar_t',
  'string.h': 'NULL size_t',
  'time.h': 'NULL size_t',
  'wchar.h': 'NULL size_t wchar_t',
  'wctype.h': 'wint_t WEOF',
  'arpa/inet.h': 'in_{addr,port}_t struct:in_addr INET{,6}_ADDRSTRLEN uint{16,32}_t',
  'dirent.h': 'ino_t',
  'fcntl.h': 'mode_t off_t pid_t SEEK_{SET,CUR,END} S_I{R,W,X}{USR,GRP,OTH} S_IRWX{U,G,O}',
  'grp.h': 'gid_t size_t',
  'netdb.h': 'socklen_t',
  'netinet/in.h': '{hton,ntoh}{s,l} sa_family_t uint{8,32}_t',
  'pthread.h': 'sched.h time.h NULL size_t',
  'pwd.h': 'uid_t gid_t size_t',
  'strings.h': 'size_t',
  'sys/mman.h': 'mode_t off_t size_t',
  'sys/resource.h': 'struct:timeval id_t',
  'sys/select.h': 'struct:{timeval,timespec} time_t suseconds_t sigset_t',
  'sys/socket.h': 'struct:iovec size_t ssize_t',
  'sys/stat.h': '{off,uid,gid,mode,dev,ino,nlink,blksize,blkcnt,time}_t struct:timespec',
  'sys/time.h': 'sys/select.h time_t suseconds_t',
  'sys/types.h': 'size_t time_t clock_t clockid_t pthread_{t,attr_t,mutex_t,cond_t,rwlock_t,key_t,once_t}',
  'sys/uio.h': 'size_t ssize_t',
  'sys/un.h': 'sa_family_t',
  'sys/wait.h': 'pid_t id_t siginfo_t',
  'unistd.h': 'NULL size_t {ssize,off,pid,uid,gid,intptr}_t SEEK_{SET,CUR,END}',
};
