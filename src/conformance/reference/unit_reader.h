// The entropy decoders of the reference decoder. They follow the flow charts of T.81, refuse all
// that those cannot produce, and share no code with the fast decoders that they are to judge,
// except the QM coder.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/memory.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::conformance {

// The scan's parameters are in range, and its Huffman tables exist.
struct ScanCoding {
  const jpeg::FrameHeader& frame;
  const jpeg::ScanHeader& scan;
  const jpeg::Tables& tables;
  std::optional<uint8_t> scale_table;  // Tc of the DQS in force.
};

// A block's coefficients, by zig-zag index.
struct Block {
  int16_t* values;
  uint64_t& nonzero;

  [[nodiscard]] bool has(uint32_t k) const { return (nonzero >> k & 1) != 0; }
  void set(uint32_t k, int32_t value) const {
    values[jpeg::kZigzag[k]] = static_cast<int16_t>(value);
    nonzero |= uint64_t{1} << k;
  }
  // Adds to the magnitude.
  void refine(uint32_t k, int32_t bit) const {
    const int32_t value = values[jpeg::kZigzag[k]];
    set(k, value < 0 ? value - bit : value + bit);
  }
};

// Reads one entropy-coded segment at a time. `j` is a component's place in the scan.
class UnitReader {
 public:
  struct Fault {
    const char* clause;
    const char* message;
    size_t position;  // In the segment.
    bool harmless = false;
  };

  virtual ~UnitReader() = default;

  virtual void start(Bytes segment) = 0;
  virtual int32_t dc_difference(size_t j) = 0;
  virtual uint32_t dc_refinement() = 0;
  virtual void ac_first(size_t j, Block block) = 0;
  virtual void ac_refinement(size_t j, Block block) = 0;
  // `left` and `above` are the neighbours' differences.
  virtual int32_t sample_difference(size_t j, int32_t left, int32_t above) = 0;
  virtual void finish() = 0;

  // The first fault of the segment. What is read after it has no meaning.
  std::optional<Fault> fault;
  // A SCALE_CODE that came with the last DC difference (T.84 C.5, C.6).
  std::optional<uint32_t> scale_code;

 protected:
  [[nodiscard]] virtual size_t position() const = 0;
  void fail(const char* clause, const char* message, bool harmless = false) {
    if (!fault) fault = Fault{clause, message, position(), harmless};
  }
  void change_scale(uint32_t code) {
    if (code == 0) fail("T.84 C.4", "a SCALE_CODE is 0, which Table C.1 forbids");
    scale_code = code;
  }
};

Status create_huffman_reader(const ScanCoding& coding, std::unique_ptr<UnitReader>& reader);
Status create_arithmetic_reader(const ScanCoding& coding, std::unique_ptr<UnitReader>& reader);

}  // namespace stillcodec::conformance
