// Errors as values: a code, a byte offset and a sentence.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

// Returns a Status in a register, so that checking one costs a single branch.
#if __has_cpp_attribute(clang::trivial_abi)
#define STILLCODEC_TRIVIAL_ABI [[clang::trivial_abi]]
#else
#define STILLCODEC_TRIVIAL_ABI
#endif

namespace stillcodec {

enum class ErrorCode : uint8_t { unrecognized, malformed, truncated, unsupported, limit, argument };

const char* name_of(ErrorCode code);

inline constexpr uint64_t kNoOffset = UINT64_MAX;

// What went wrong and where. It is an error in a Status and a warning in Diagnostics.
struct Problem {
  ErrorCode code;
  uint64_t offset;
  std::array<char, 240> text;  // Ends at a zero. Never holds text from the input.
  bool harmless = false;       // Of a warning: no pixels are missing or wrong because of it.

  [[nodiscard]] std::string_view message() const { return text.data(); }
};

// Marks a number that a message shows in hexadecimal, such as a marker code.
struct Hex {
  uint32_t value;
};

// The value of one "{}" in a message.
struct MessageArgument {
  // NOLINTBEGIN(google-explicit-constructor): arguments are written as plain values.
  MessageArgument(std::integral auto value) : number(static_cast<int64_t>(value)) {}
  MessageArgument(Hex hex) : number(hex.value), hexadecimal(true) {}
  MessageArgument(const char* value) : text(value) {}
  // NOLINTEND(google-explicit-constructor)

  int64_t number = 0;
  const char* text = nullptr;
  bool hexadecimal = false;
};

// Success (the default) or one Problem.
class [[nodiscard]] STILLCODEC_TRIVIAL_ABI Status {
 public:
  Status() = default;
  Status(Status&& other) noexcept : problem_(std::exchange(other.problem_, nullptr)) {}
  Status& operator=(Status&& other) noexcept {
    std::swap(problem_, other.problem_);
    return *this;
  }
  ~Status() {
    if (problem_ != nullptr) release(problem_);
  }

  static Status error(const Problem& problem);
  static Status error(ErrorCode code, uint64_t offset, const char* pattern,
                      std::initializer_list<MessageArgument> arguments);

  [[nodiscard]] bool ok() const { return problem_ == nullptr; }
  [[nodiscard]] const Problem& problem() const { return *problem_; }

  Status clone() const { return ok() ? Status() : error(*problem_); }
  // A copy that has `offset` if this has none.
  Status located_at(uint64_t offset) const;

 private:
  static void release(const Problem* problem);

  const Problem* problem_ = nullptr;
};

// In these, each "{}" of the pattern takes the next argument.

Status unrecognized(uint64_t offset, const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::unrecognized, offset, pattern, {arguments...});
}
Status malformed(uint64_t offset, const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::malformed, offset, pattern, {arguments...});
}
Status truncated(uint64_t offset, const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::truncated, offset, pattern, {arguments...});
}
Status unsupported(uint64_t offset, const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::unsupported, offset, pattern, {arguments...});
}
Status over_limit(const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::limit, kNoOffset, pattern, {arguments...});
}
Status bad_argument(const char* pattern, auto... arguments) {
  return Status::error(ErrorCode::argument, kNoOffset, pattern, {arguments...});
}

// Needs no memory itself.
Status out_of_memory();

// A value, or the error that prevented it.
template <typename T>
class [[nodiscard]] Result {
 public:
  // NOLINTBEGIN(google-explicit-constructor): a function returns either as it is.
  Result(T value) : value_(std::move(value)) {}
  Result(Status error) : status_(std::move(error)) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] bool ok() const { return status_.ok(); }
  [[nodiscard]] const Problem& problem() const { return status_.problem(); }
  [[nodiscard]] T& value() { return value_; }
  [[nodiscard]] const T& value() const { return value_; }
  Status take_status() { return std::move(status_); }

 private:
  Status status_;
  T value_{};
};

}  // namespace stillcodec

// Returns the error of a Status expression from the enclosing function.
#define STILLCODEC_TRY(...)                                                      \
  do {                                                                           \
    if (::stillcodec::Status tried_status = (__VA_ARGS__); !tried_status.ok()) { \
      return tried_status;                                                       \
    }                                                                            \
  } while (false)

// Likewise for a Result, whose value goes to `target`: STILLCODEC_ASSIGN(const int n, count());
#define STILLCODEC_ASSIGN(target, ...) \
  STILLCODEC_ASSIGN_VIA(STILLCODEC_JOIN(tried_result_, __LINE__), target, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define STILLCODEC_ASSIGN_VIA(result, target, ...) \
  auto result = (__VA_ARGS__);                     \
  if (!result.ok()) return result.take_status();   \
  target = std::move(result.value())
// NOLINTEND(bugprone-macro-parentheses)
#define STILLCODEC_JOIN(a, b) STILLCODEC_JOIN_EXPANDED(a, b)
#define STILLCODEC_JOIN_EXPANDED(a, b) a##b
