#include "jpeg/encode/perceptual/model.h"

#include <algorithm>
#include <cmath>

#include "jpeg/encode/frame/frame_data.h"

namespace stillcodec::jpeg::encode {
namespace {

// An AC step is `ac` * (1 + `slope` * r ^ `curve`). The frequency r is 1 at the highest across or
// down, and a `norm` below 2 counts diagonal ones as higher than they are.
struct Shape {
  double dc;
  double ac;
  double slope;
  double curve;
  double norm;
};

// Y, then Cb and Cr in 4:2:0.
constexpr std::array<Shape, 3> kShapes{
    {{1.25, 1, 4.5, 0.94, 1.45}, {0.83, 2.55, 3.1, 1.5, 2}, {1.56, 2.1, 4.9, 1.25, 2.2}}};

// Where the shapes hold as they stand. Finer tables are flatter, and coarser ones steeper.
constexpr double kMiddlePercent = 600;

// A block of whole chroma covers a quarter of the area, and reaches twice the frequency. Both are
// less than that would give, since whole chroma is chosen to keep its detail.
constexpr double kWholeChromaStep = 1.35;
constexpr double kWholeChromaSlope = 1.2;

constexpr dsp::DeadZone kLumaZone{0.56, 0.75, 0.17, 0.12};
constexpr dsp::DeadZone kChromaZone{0.69, 0.5, 0.35, 0};

}  // namespace

double perceptual_percent(double libjpeg_percent) {
  return 48 * std::pow(std::max(libjpeg_percent, 1.2), 0.61);
}

std::array<double, 64> perceptual_steps(const FrameHeader& frame, size_t slot, double percent) {
  const double coarseness = std::clamp(percent / kMiddlePercent, 0.1, 4.0);
  Shape shape = kShapes[std::min<size_t>(slot, 2)];
  shape.dc *= std::pow(coarseness, 0.24);
  shape.slope *= std::pow(coarseness, 0.44);
  double scale = slot == 0 ? 1 : std::pow(coarseness, -0.18);
  if (slot != 0 && frame.max_sampling() == Sampling{}) {
    scale *= kWholeChromaStep;
    shape.slope *= kWholeChromaSlope;
  }

  std::array<double, 8> powers{};
  for (size_t i = 0; i < 8; ++i) powers[i] = std::pow(static_cast<double>(i) / 7, shape.norm);
  std::array<double, 64> steps{scale * shape.dc};
  for (size_t i = 1; i < 64; ++i) {
    const double rise = std::pow(powers[i / 8] + powers[i % 8], shape.curve / shape.norm);
    steps[i] = scale * shape.ac * (1 + shape.slope * rise);
  }
  return steps;
}

Sampling best_sampling(double chroma_detail, double percent) {
  return percent < 110 + 21 * chroma_detail ? Sampling{1, 1} : Sampling{2, 2};
}

dsp::DeadZone dead_zone_of(const FrameHeader& frame, size_t component) {
  return is_chroma(frame, component) ? kChromaZone : kLumaZone;
}

}  // namespace stillcodec::jpeg::encode
