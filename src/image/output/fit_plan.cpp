#include "image/output/fit_plan.h"

#include <cmath>

#include "jpeg/decode/render/destination.h"

namespace stillcodec {
namespace {

// A smaller IDCT is much like a mean of neighbours, which blurs and lets fine patterns through as
// moire. Both faults lie in the finest detail that is left, and the filter removes that if it still
// has this much to reduce.
constexpr double kLeastFilterStep = 2;

// A lower stage or level was compressed at its own size, so its blocks and its coarser chroma must
// be reduced out of sight too.
constexpr double kLeastStepFromLayer = 4;

// How many times the format should halve a picture that is to be `step` times smaller, in all.
// Lossless frames have no cheaper way to a smaller size than the filter. The layers of JBIG are
// bi-level and keep a thin line by thickening it, so they would make a page too dark.
uint32_t choose_shift(const ImageInfo& info, Idct idct, double step) {
  // The copies in a TIFF are made to be shown at their own size.
  if (info.tiff && info.bit_depth != 1 && info.layers > 1)
    return std::min(std::ilogb(std::max(step, 1.0)), 30);
  if (info.format != Format::jpeg || idct != Idct::libjpeg) return 0;
  const bool scales_in_dct = !info.jpeg || !(info.jpeg->lossless || info.jpeg->hierarchical);
  const uint32_t most = std::min(info.layers - 1, 16U) + (scales_in_dct ? jpeg::kMaxDctShift : 0);
  const double least_step = info.layers > 1 ? kLeastStepFromLayer : kLeastFilterStep;
  uint32_t shift = 0;
  while (shift < most && step >= least_step * (2U << shift)) ++shift;
  return shift;
}

}  // namespace

FitPlan FitPlan::make(DecodeOptions& options, const ImageInfo& info) {
  const Orientation orientation = options.orient ? info.orientation : Orientation{};
  FitPlan plan;
  plan.fit_ = options.fit.value_or(Fit{});
  plan.fit_.box = orientation.upright(plan.fit_.box);
  if (orientation.transposes()) plan.fit_.pixel_aspect = 1 / plan.fit_.pixel_aspect;

  // If the height is still to come, the picture is reduced at least as much as its width asks for.
  Size size = info.size;
  if (size.height == 0 || (info.jpeg && size.height == jpeg::kProvisionalHeight)) {
    if (options.region) return plan;
    size.height = 0;
  }
  // A region that is wrong is left for the format to report.
  const Result<Rect> view = options.select_view(options.scaled(size), info.orientation);
  if (!view.ok()) return plan;
  const Rect part = plan.part_ = view.value();
  const Size result = plan.result_for(part.size());
  const double across = static_cast<double>(part.width) / result.width;
  const double step = across / std::max(1.0, plan.fit_.pixel_aspect);
  const uint32_t asked = options.scale_shift;
  options.scale_shift = std::max(asked, choose_shift(info, options.idct, step * (1U << asked)));
  plan.shift_ = options.scale_shift - asked;
  plan.asked_shift_ = asked;

  if (options.region && plan.shift_ != 0) {
    const uint32_t unit = 1U << plan.shift_;
    const Rect cover = Rect::between(part.x / unit, part.y / unit, ceil_div(part.right(), unit),
                                     ceil_div(part.bottom(), unit));
    options.region = orientation.to_upright(cover, options.scaled(info.size));
  }
  return plan;
}

Size FitPlan::result_for(Size size) const {
  const double width = size.width * std::max(1.0, 1 / fit_.pixel_aspect);
  const double height = size.height * std::max(1.0, fit_.pixel_aspect);
  const double factor = std::min({1.0, fit_.box.width / width, fit_.box.height / height});
  const auto side = [=](double length) {
    return static_cast<uint32_t>(std::max(1.0, std::floor(length * factor + 0.5)));
  };
  return {side(width), side(height)};
}

// The part need not start or end on a whole pixel of the format's.
FitAxes FitPlan::axes_for(const PixelLayout& layout, const ImageInfo& info) const {
  const uint32_t unit = 1U << shift_;
  Rect part = shift_ == 0 ? Rect::of(layout.size) : part_;
  const uint32_t top = part.y / unit * unit;
  part.x %= unit;
  part.y %= unit;
  if (ceil_div(part.bottom(), unit) != layout.size.height) {
    // The height has come late, or been corrected.
    const uint32_t bottom = ceil_div(info.size.height, 1U << asked_shift_) - top;
    const bool is_known = ceil_div(bottom, unit) == layout.size.height && bottom > part.y;
    part.height = (is_known ? bottom : layout.size.height * unit) - part.y;
  }
  const Size result = result_for(part.size());
  const auto axis = [=](uint32_t inputs, uint32_t outputs, double start, double length) {
    return dsp::LanczosAxis{inputs, outputs, start / unit, length / unit / outputs};
  };
  FitAxes axes{axis(layout.size.width, result.width, part.x, part.width),
               axis(layout.size.height, result.height, part.y, part.height)};
  // While rows are being added, a step that stays the same lets the rows above stand.
  if (layout.provisional) axes.down.step = axes.across.step / fit_.pixel_aspect;
  return axes;
}

}  // namespace stillcodec
