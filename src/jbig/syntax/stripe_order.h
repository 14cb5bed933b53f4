// Walks the stripes of all layers and planes in the order that a header gives (T.82 6.2.4).
#pragma once

#include <array>
#include <cstdint>

#include "jbig/syntax/header.h"

namespace stillcodec::jbig {

class StripeOrder {
 public:
  StripeOrder() = default;
  // The header has passed check_parameters().
  explicit StripeOrder(const Header& header);

  [[nodiscard]] bool finished() const { return finished_; }
  [[nodiscard]] uint32_t stripe() const { return position_[kStripe]; }
  // 0 is the most significant, which comes first.
  [[nodiscard]] uint32_t plane() const { return position_[kPlane]; }
  [[nodiscard]] uint32_t layer() const {
    return first_layer_ + (descends_ ? count_[kLayer] - 1 - position_[kLayer] : position_[kLayer]);
  }

  void next();
  // For NEWLEN. Moves on if the present stripe is no longer there.
  void limit_stripes(uint32_t count);

 private:
  enum Axis : uint8_t { kStripe, kLayer, kPlane };

  void carry();

  std::array<Axis, 3> loops_{};  // The innermost first.
  std::array<uint32_t, 3> position_{};
  std::array<uint32_t, 3> count_{};
  uint32_t first_layer_ = 0;
  bool descends_ = false;
  bool finished_ = false;
};

}  // namespace stillcodec::jbig
