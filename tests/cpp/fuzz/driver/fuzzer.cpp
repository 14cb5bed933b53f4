// The libFuzzer entry point. STILLCODEC_FUZZ_TARGET names the target, or
// STILLCODEC_FUZZ_SCRIPT the command of one.
#include <cstdio>
#include <cstdlib>

#include "fuzz/driver/script_target.h"
#include "fuzz/targets.h"

namespace {

const stillcodec::fuzz::Target& chosen_target() {
  const char* name = std::getenv("STILLCODEC_FUZZ_TARGET");
  for (const auto& target : stillcodec::fuzz::targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  std::fputs("STILLCODEC_FUZZ_TARGET does not name a target\n", stderr);
  std::_Exit(2);
}

std::string run(stillcodec::Bytes input) {
  static const char* const command = std::getenv("STILLCODEC_FUZZ_SCRIPT");
  if (command != nullptr) {
    static const stillcodec::fuzz::ScriptTarget script(command);
    return script.run(input);
  }
  static const auto& target = chosen_target();
  return target.run(input);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string broken = run({data, size});
  if (broken.empty()) return 0;
  std::fprintf(stderr, "BROKEN PROMISE: %s\n", broken.c_str());
  std::abort();
}
