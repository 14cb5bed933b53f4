// The libFuzzer entry point. STILLCODEC_FUZZ_TARGET names the target.
#include <cstdio>
#include <cstdlib>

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

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const auto& target = chosen_target();
  const std::string broken = target.run({data, size});
  if (broken.empty()) return 0;
  std::fprintf(stderr, "BROKEN PROMISE: %s\n", broken.c_str());
  std::abort();
}
