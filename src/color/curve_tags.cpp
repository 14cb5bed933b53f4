#include "color/curve_tags.h"

#include <algorithm>
#include <cmath>

#include "color/profile.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

Status cut_short() { return truncated(kNoOffset, "a curve is cut short"); }

// The most general function of ICC.1 Table 68: (ax + b)^g + e from d on, and cx + f below it.
struct Function {
  double g = 1;
  double a = 1;
  double b = 0;
  double c = 0;
  double d = 0;
  double e = 0;
  double f = 0;

  Status add_to(Curves& curves) const {
    return curves.add(Curves::kFinePoints, [this](uint32_t point) {
      const double x = point / (Curves::kFinePoints - 1.0);
      if (x < d) return static_cast<float>(c * x + f);
      const auto base = static_cast<float>(std::max(a * x + b, 0.0));
      // The bound keeps a wild exponent from giving infinity.
      return std::min(std::pow(base, static_cast<float>(g)), 65536.0F) + static_cast<float>(e);
    });
  }
};

Status read_function(ByteReader& reader, Curves& curves) {
  constexpr std::array<uint8_t, 5> kParameterCounts{1, 3, 4, 5, 7};
  const uint32_t type = reader.u16();
  reader.u16();
  if (type >= kParameterCounts.size()) {
    return unsupported(kNoOffset, "a curve has a function of the unknown type {}", type);
  }
  Function function;
  auto& [g, a, b, c, d, e, f] = function;
  const std::array parameters{&g, &a, &b, &c, &d, &e, &f};
  for (size_t i = 0; i < kParameterCounts[type]; ++i) *parameters[i] = read_fixed(reader);
  if (reader.overrun()) return cut_short();
  if (g <= 0) return malformed(kNoOffset, "a curve's gamma is not positive");
  // Types 1 and 2 are flat where ax + b is negative, as here. The c of type 2 lifts the whole
  // curve.
  if (type == 2) e = std::exchange(c, 0);
  return function.add_to(curves);
}

}  // namespace

Status read_curve(ByteReader& reader, Curves& curves) {
  const uint32_t type = reader.u32();
  reader.u32();
  if (type == signature("para")) return read_function(reader, curves);
  const uint32_t count = reader.u32();
  if (reader.overrun()) return cut_short();
  if (type != signature("curv")) return malformed(kNoOffset, "a curve is of an unknown type");
  if (count >= 2) return read_curve_table(reader, count, 2, curves);
  const double gamma = count == 0 ? 1 : reader.u16() / 256.0;
  if (gamma == 0) return malformed(kNoOffset, "a curve's gamma is not positive");
  return Function{gamma}.add_to(curves);
}

Status read_curve_table(ByteReader& reader, uint32_t count, size_t width, Curves& curves) {
  if (count < 2 || count > 65536) return malformed(kNoOffset, "a curve has {} points", count);
  if (count * width > reader.remaining()) return cut_short();
  const float highest = width == 1 ? 255 : 65535;
  return curves.add(count, [&](uint32_t /*point*/) {
    return static_cast<float>(reader.number(width)) / highest;
  });
}

Status add_srgb_curve(Curves& curves) {
  const auto [g, a, b, c, d] = kToneCurve;
  return Function{g, a, b, c, d}.add_to(curves);
}

}  // namespace stillcodec::color
