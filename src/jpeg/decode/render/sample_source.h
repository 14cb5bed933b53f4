// What a Renderer draws from: the components of a picture, in rows of data units.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "base/status.h"

namespace stillcodec::jpeg {

struct UnitRun {
  uint32_t component = 0;
  uint32_t scale_shift = 0;  // The component is wanted 2^scale_shift times smaller.
  uint32_t row = 0;
  uint32_t first = 0;
  uint32_t end = 0;
};

class SampleSource {
 public:
  // The side of a unit in samples, once it is scaled.
  [[nodiscard]] virtual uint32_t unit_size(uint32_t scale_shift) const = 0;

  // Writes a run's samples: bytes up to 8 bits, else uint16_t. `stride` is in bytes, and rows have
  // dsp::kRowPadding. Units that no scan has reached are grey.
  virtual Status fill(const UnitRun& run, uint8_t* out, size_t stride) = 0;

  // A number that stays the same as long as a component's samples do, if the source can tell.
  [[nodiscard]] virtual std::optional<uint32_t> revision(uint32_t /*component*/) const {
    return {};
  }

 protected:
  ~SampleSource() = default;
};

}  // namespace stillcodec::jpeg
