// The push decoder that every format implements.
#pragma once

#include <cstdint>

#include "base/input_window.h"
#include "base/status.h"

namespace stillcodec {

// The unit of the file that last changed the picture. Each kind counts from 0.
struct Stage {
  enum class Kind : uint8_t { rows, scan, layer, tile };

  Kind kind = Kind::rows;
  uint32_t index = 0;
};

enum class Progress : uint8_t {
  needs_input,  // Never once the input is closed.
  stage_done,   // A scan, stripe, layer or tile is complete: a good moment to render.
  finished,     // Bytes that follow are not part of the image.
};

class FormatDecoder {
 public:
  virtual ~FormatDecoder() = default;

  // Consumes input up to the end of a stage. Pixels and warnings never depend on how the input was
  // cut. Rows that will not change again may go to the sink at once. If the input closes early,
  // this finishes with a warning, or fails if there is no picture. An error ends the decode.
  virtual Result<Progress> advance(InputWindow& input) = 0;

  // Sends the sink what has changed since the last call. Once advance() has finished, this leaves
  // the layout settled and every pixel written.
  virtual Status render() = 0;

  // For a caller that must not be kept waiting: once advance() has finished, does a few
  // milliseconds of what render() would do. False if render() has little left.
  virtual Result<bool> render_part() { return false; }

  [[nodiscard]] virtual Stage stage() const = 0;
};

}  // namespace stillcodec
