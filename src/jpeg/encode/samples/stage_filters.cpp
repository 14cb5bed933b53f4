#include "jpeg/encode/samples/stage_filters.h"

#include <algorithm>

#include "dsp/expand.h"

namespace stillcodec::jpeg::encode {

void reduce(const SamplePlane& from, Size step, SamplePlane& to) {
  const auto taps = [](uint32_t place, uint32_t stride, uint32_t length) {
    const uint32_t centre = std::min(place * stride, length - 1);
    const uint32_t reach = stride - 1;
    return std::array{centre - std::min(centre, reach), centre,
                      std::min(centre + reach, length - 1)};
  };
  for (uint32_t y = 0; y < to.size().height; ++y) {
    const auto lines = taps(y, step.height, from.size().height);
    const std::array rows{from.row(lines[0]), from.row(lines[1]), from.row(lines[2])};
    const auto column = [&](uint32_t x) { return rows[0][x] + 2 * rows[1][x] + rows[2][x]; };
    uint16_t* out = to.row(y);
    for (uint32_t x = 0; x < to.size().width; ++x) {
      const auto [left, centre, right] = taps(x, step.width, from.size().width);
      out[x] = static_cast<uint16_t>((column(left) + 2 * column(centre) + column(right) + 8) / 16);
    }
  }
}

// What the doubling gives beyond the stage's size goes to the padding.
void expand(const SamplePlane& from, Expansion expansion, SamplePlane& to) {
  const uint32_t width = from.size().width;
  const uint32_t height = from.size().height;
  const auto widen = [&](uint32_t y, uint16_t* out) {
    if (expansion.horizontal != 0) return dsp::expand_row(from.row(y), width, out);
    std::copy_n(from.row(y), width, out);
  };
  if (expansion.vertical == 0) {
    for (uint32_t y = 0; y < height; ++y) widen(y, to.row(y));
    return;
  }
  widen(0, to.row(0));
  for (uint32_t y = 1; y < to.size().height; y += 2) {
    widen(std::min(y / 2 + 1, height - 1), to.row(y));
    if (y + 1 < to.size().height) std::copy_n(to.row(y), to.size().width, to.row(y + 1));
    dsp::interpolate_rows(to.row(y - 1), to.row(y), to.size().width, to.row(y));
  }
}

}  // namespace stillcodec::jpeg::encode
