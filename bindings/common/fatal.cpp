// libc++ explains a fatal error with printf, which is 3 KB of download. The codec is written to
// reach none of them, and a trap has a stack trace.

extern "C" [[noreturn]] void abort_message(const char* /*format*/, ...) { __builtin_trap(); }
