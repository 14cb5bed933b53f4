// The predictors of the lossless processes (T.81 Table H.1).
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

// From Ra, Rb and Rc. Selection 0, for differential frames, predicts nothing.
constexpr int32_t predict(uint32_t selection, int32_t left, int32_t above, int32_t above_left) {
  switch (selection) {
    case 1:
      return left;
    case 2:
      return above;
    case 3:
      return above_left;
    case 4:
      return left + above - above_left;
    case 5:
      return left + ((above - above_left) >> 1);
    case 6:
      return above + ((left - above_left) >> 1);
    case 7:
      return (left + above) >> 1;
    default:
      return 0;
  }
}

}  // namespace stillcodec::jpeg
