#include "base/status.h"

#include <new>

namespace stillcodec {
namespace {

constexpr Problem kOutOfMemory{ErrorCode::limit, kNoOffset, {"the system is out of memory"}};

// Fills a message, dropping what does not fit. printf would add a tenth to the WASM.
class MessageWriter {
 public:
  explicit MessageWriter(Problem& problem) : problem_(problem) {}

  void put(char character) {
    if (length_ + 1 < problem_.text.size()) problem_.text[length_++] = character;
  }

  void put(const MessageArgument& argument) {
    if (argument.text != nullptr) {
      for (const char character : std::string_view(argument.text)) put(character);
      return;
    }
    const auto bits = static_cast<uint64_t>(argument.number);
    if (argument.hexadecimal) {
      put('0');
      put('x');
      if (bits < 16) put('0');
      put_digits(bits, 16);
    } else {
      if (argument.number < 0) put('-');
      put_digits(argument.number < 0 ? 0 - bits : bits, 10);
    }
  }

 private:
  void put_digits(uint64_t value, uint32_t base) {
    uint64_t place = 1;
    while (value / place >= base) place *= base;
    for (; place != 0; place /= base) put("0123456789ABCDEF"[value / place % base]);
  }

  Problem& problem_;
  size_t length_ = 0;
};

}  // namespace

const char* name_of(ErrorCode code) {
  static constexpr std::array kNames{"unrecognized", "malformed", "truncated",
                                     "unsupported",  "limit",     "argument"};
  return kNames[static_cast<size_t>(code)];
}

Status Status::error(const Problem& problem) {
  const Problem* copy = &problem == &kOutOfMemory ? nullptr : new (std::nothrow) Problem(problem);
  Status status;
  status.problem_ = copy != nullptr ? copy : &kOutOfMemory;
  return status;
}

Status Status::error(ErrorCode code, uint64_t offset, const char* pattern,
                     std::initializer_list<MessageArgument> arguments) {
  Problem problem{code, offset, {}};
  MessageWriter writer(problem);
  const MessageArgument* argument = arguments.begin();
  for (const char* next = pattern; *next != 0; ++next) {
    if (next[0] == '{' && next[1] == '}' && argument != arguments.end()) {
      writer.put(*argument++);
      ++next;
    } else {
      writer.put(*next);
    }
  }
  return error(problem);
}

Status Status::located_at(uint64_t offset) const {
  if (ok() || problem_->offset != kNoOffset) return clone();
  Problem located = *problem_;
  located.offset = offset;
  return error(located);
}

void Status::release(const Problem* problem) {
  if (problem != &kOutOfMemory) delete problem;
}

Status out_of_memory() { return Status::error(kOutOfMemory); }

}  // namespace stillcodec
