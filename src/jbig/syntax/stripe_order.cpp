#include "jbig/syntax/stripe_order.h"

namespace stillcodec::jbig {

StripeOrder::StripeOrder(const Header& header)
    : count_{header.stripe_count(), header.last_layer - header.first_layer + 1U, header.planes},
      first_layer_(header.first_layer),
      descends_((header.order & kHighToLow) != 0) {
  // Table 11, by SEQ, ILEAVE and SMID.
  static constexpr std::array<std::array<Axis, 3>, 8> kLoops{{
      {kStripe, kLayer, kPlane},
      {},
      {kStripe, kPlane, kLayer},
      {kPlane, kStripe, kLayer},
      {kLayer, kPlane, kStripe},
      {kLayer, kStripe, kPlane},
      {kPlane, kLayer, kStripe},
      {},
  }};
  loops_ = kLoops[header.order % 8];
}

void StripeOrder::next() {
  ++position_[loops_[0]];
  carry();
}

void StripeOrder::limit_stripes(uint32_t count) {
  count_[kStripe] = count;
  if (stripe() < count) return;
  for (size_t i = 0; loops_[i] != kStripe; ++i) position_[loops_[i]] = 0;
  carry();
}

void StripeOrder::carry() {
  for (size_t i = 0; i < loops_.size(); ++i) {
    if (position_[loops_[i]] < count_[loops_[i]]) continue;
    position_[loops_[i]] = 0;
    if (i + 1 < loops_.size()) {
      ++position_[loops_[i + 1]];
    } else {
      finished_ = true;
    }
  }
}

}  // namespace stillcodec::jbig
