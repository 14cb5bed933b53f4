// Lets libFuzzer drive a target that is a script, such as tests/fuzz/serve.ts. Each input goes down
// one pipe after its length. Up another come the script's coverage, and the broken promise.
#include "fuzz/driver/script_target.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>

namespace stillcodec::fuzz {
namespace {

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): libFuzzer reads them.
[[gnu::used, gnu::section("__libfuzzer_extra_counters")]] std::array<uint8_t, 1 << 14> counters;

constexpr int kScriptInputs = 3;
constexpr int kScriptAnswers = 4;

// Repeats read() or write() until all is done. libFuzzer's timer interrupts them.
bool transfer(auto call, int pipe, auto* bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t count = call(pipe, bytes + done, size - done);
    if (count > 0) done += count;
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
  }
  return true;
}

}  // namespace

ScriptTarget::ScriptTarget(const char* command) {
  std::array<int, 2> down{};
  std::array<int, 2> up{};
  if (pipe2(down.data(), O_CLOEXEC) != 0 || pipe2(up.data(), O_CLOEXEC) != 0) std::abort();
  if (fork() == 0) {
    // Out of the way first, as the pipes may have the very numbers that the script expects.
    const int inputs = fcntl(down[0], F_DUPFD_CLOEXEC, kScriptAnswers + 1);
    const int answers = fcntl(up[1], F_DUPFD_CLOEXEC, kScriptAnswers + 1);
    dup2(inputs, kScriptInputs);
    dup2(answers, kScriptAnswers);
    execl("/bin/sh", "sh", "-c", command, nullptr);
    std::_Exit(1);
  }
  close(down[0]);
  close(up[1]);
  inputs_ = down[1];
  answers_ = up[0];
}

std::string ScriptTarget::run(Bytes input) const {
  auto length = static_cast<uint32_t>(input.size());
  auto* length_bytes = reinterpret_cast<uint8_t*>(&length);
  const bool answered = transfer(write, inputs_, length_bytes, sizeof length) &&
                        transfer(write, inputs_, input.data(), input.size()) &&
                        transfer(read, answers_, counters.data(), counters.size()) &&
                        transfer(read, answers_, length_bytes, sizeof length);
  std::string broken(answered ? length : 0, ' ');
  return answered && transfer(read, answers_, broken.data(), length) ? broken
                                                                     : "the script has ended";
}

}  // namespace stillcodec::fuzz
