// libc++ explains a fatal error with printf, and Embind a type that is not bound. That is 3 KB of
// download. The codec is written to reach neither, and a trap has a stack trace.

extern "C" [[noreturn]] void abort_message(const char* /*format*/, ...) { __builtin_trap(); }

extern "C" [[noreturn]] int siprintf(char* /*text*/, const char* /*format*/, ...) {
  __builtin_trap();
}
