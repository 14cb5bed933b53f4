#include "jpeg/encode/plan/quantization.h"

#include <algorithm>

#include "jpeg/encode/perceptual/model.h"
#include "jpeg/encode/plan/regions.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::jpeg::encode {
namespace {

// T.81 Tables K.1 and K.2.
constexpr std::array<QuantizationTable, 2> kTypicalQuantization{{
    {16, 11, 10, 16, 24,  40,  51,  61,   //
     12, 12, 14, 19, 26,  58,  60,  55,   //
     14, 13, 16, 24, 40,  57,  69,  56,   //
     14, 17, 22, 29, 51,  87,  80,  62,   //
     18, 22, 37, 56, 68,  109, 103, 77,   //
     24, 35, 55, 64, 81,  104, 113, 92,   //
     49, 64, 78, 87, 103, 121, 120, 101,  //
     72, 92, 95, 98, 112, 100, 103, 99},
    {17, 18, 24, 47, 99, 99, 99, 99,  //
     18, 21, 26, 66, 99, 99, 99, 99,  //
     24, 26, 56, 99, 99, 99, 99, 99,  //
     47, 66, 99, 99, 99, 99, 99, 99,  //
     99, 99, 99, 99, 99, 99, 99, 99,  //
     99, 99, 99, 99, 99, 99, 99, 99,  //
     99, 99, 99, 99, 99, 99, 99, 99,  //
     99, 99, 99, 99, 99, 99, 99, 99},
}};

constexpr uint32_t kLastScaleCode = 31;

// T.81 B.2.4.1 gives 8-bit frames 8-bit steps. Decoders keep the others in 16 signed bits.
constexpr uint32_t largest_step(uint32_t precision) { return precision == 8 ? 255 : 32767; }

bool is_quality(uint32_t quality) { return quality >= 1 && quality <= 100; }

// The cells of `cells` across `length` pixels that the pixels from `begin` to before `end` touch.
std::pair<size_t, size_t> cells_of(uint64_t begin, uint64_t end, uint32_t cells, uint32_t length) {
  return {begin * cells / length, (end * cells + length - 1) / length};
}

bool has_perceptual_tables(const QuantizationOptions& options) {
  return options.tune == Tune::perceptual && options.tables.empty();
}

}  // namespace

// libjpeg's curve, kept above 0 so that the coarseness has something to multiply.
double percent_of(const QuantizationOptions& options, uint32_t quality) {
  const uint32_t usual = quality < 50 ? 5000 / std::max(quality, 1U) : 200 - 2 * quality;
  const double percent = std::max<double>(usual, 0x1p-10);
  return (has_perceptual_tables(options) ? perceptual_percent(percent) : percent) *
         options.coarseness;
}

Status check_quantization(const QuantizationOptions& options, Size picture, uint32_t precision) {
  if (!is_quality(options.quality)) return bad_argument("quality must be 1 to 100");
  for (const QuantizationTable& table : options.tables) {
    const auto [least, most] = std::minmax_element(table.begin(), table.end());
    if (*least < 1 || *most > largest_step(precision)) {
      return bad_argument("quantizationTables must have steps of 1 to {} for {}-bit samples",
                          largest_step(precision), precision);
    }
  }
  for (const QualityRegion& region : options.regions) {
    if (!is_quality(region.quality)) return bad_argument("regions must have qualities of 1 to 100");
    STILLCODEC_TRY(check_inside(region.rect, picture, "regions"));
  }
  if (options.map.size() != options.map_size.area() ||
      !std::all_of(options.map.begin(), options.map.end(), is_quality)) {
    return bad_argument("qualityMap.data must hold {} qualities of 1 to 100",
                        options.map_size.area());
  }
  return {};
}

QuantizationPlan::QuantizationPlan(const QuantizationOptions& options, const FrameHeader& picture)
    : options_(options), picture_(picture.size) {
  const double usual = percent_of(options, options.quality);
  if (!options.variable()) {
    fill_tables(usual, usual, picture);
    return;
  }

  uint8_t worst = options.map.empty() ? options.quality : 100;
  uint8_t best = options.map.empty() ? options.quality : 1;
  const auto include = [&](uint8_t quality) {
    worst = std::min(worst, quality);
    best = std::max(best, quality);
  };
  for (const uint8_t quality : options.map) include(quality);
  for (const QualityRegion& region : options.regions) include(region.quality);

  // The AC steps are those of a quality from which the scales reach both ends, or else the best.
  // No scale applies to the DC step, so it has to serve the best.
  const double finest = percent_of(options, best);
  const double coarsest = percent_of(options, worst);
  const double most = double{kUnitScale} / quantizer_scale(options.scale_table, 1) * finest;
  const double least = coarsest * kUnitScale / quantizer_scale(options.scale_table, kLastScaleCode);
  const double ac_percent =
      std::min(std::max(std::clamp(usual, finest, coarsest), least), std::max(most, 100.0));
  frame_.scale_table = options.scale_table;
  fill_tables(finest, ac_percent, picture);
  choose_scale_codes(ac_percent);
}

void QuantizationPlan::fill_tables(double dc_percent, double ac_percent,
                                   const FrameHeader& picture) {
  const auto bases = options_.tables.empty() ? kTypicalQuantization : options_.tables;
  for (size_t slot = 0; slot < kTableSlots; ++slot) {
    std::array<double, 64> base{};
    if (has_perceptual_tables(options_)) {
      base = perceptual_steps(picture, slot, ac_percent);
    } else {
      std::copy_n(bases[std::min(slot, bases.size() - 1)].begin(), 64, base.begin());
    }
    for (size_t k = 0; k < 64; ++k) {
      // In a search for a size, equal steps round up one by one, so that the size has no jumps.
      const double half = options_.coarseness == 1 ? 50 : 25 + static_cast<double>(k) * 50 / 64;
      const double step = (base[kZigzag[k]] * (k == 0 ? dc_percent : ac_percent) + half) / 100;
      frame_.tables[slot][kZigzag[k]] =
          static_cast<uint16_t>(std::clamp<double>(step, 1, largest_step(picture.precision)));
    }
  }
}

void QuantizationPlan::choose_scale_codes(double ac_percent) {
  // A step below 1 could give a coefficient that the entropy coders have no category for.
  uint32_t least_step = UINT16_MAX;
  for (const QuantizationTable& table : frame_.tables) {
    least_step = std::min<uint32_t>(least_step, *std::min_element(table.begin() + 1, table.end()));
  }
  const auto scale = [&](uint32_t code) { return quantizer_scale(options_.scale_table, code); };
  for (uint32_t quality = 1; quality <= 100; ++quality) {
    const double wanted = kUnitScale * percent_of(options_, quality) / ac_percent;
    uint32_t code = 1;
    while (code < kLastScaleCode && (scale(code) * least_step < kUnitScale ||
                                     scale(code) * scale(code + 1) < wanted * wanted)) {
      ++code;
    }
    scale_codes_[quality] = static_cast<uint8_t>(code);
  }
}

uint8_t QuantizationPlan::scale_code(const FramePlace& place, const Rect& area) const {
  const auto within = [](uint64_t value, uint32_t limit) {
    return static_cast<uint32_t>(std::min<uint64_t>(value, limit));
  };
  const Rect pixels =
      Rect::between(within(place.x + area.x * place.scale_x, picture_.width - 1),
                    within(place.y + area.y * place.scale_y, picture_.height - 1),
                    within(place.x + area.right() * place.scale_x, picture_.width),
                    within(place.y + area.bottom() * place.scale_y, picture_.height));
  uint8_t best = 0;
  for (const auto& [rect, quality] : options_.regions) {
    const bool touches = rect.x < pixels.right() && uint64_t{rect.x} + rect.width > pixels.x &&
                         rect.y < pixels.bottom() && uint64_t{rect.y} + rect.height > pixels.y;
    if (touches) best = std::max(best, quality);
  }
  return scale_codes_[best != 0 ? best : mapped_quality(pixels)];
}

uint8_t QuantizationPlan::mapped_quality(const Rect& area) const {
  if (options_.map.empty()) return options_.quality;
  const Size cells = options_.map_size;
  const auto [left, right] = cells_of(area.x, area.right(), cells.width, picture_.width);
  const auto [top, bottom] = cells_of(area.y, area.bottom(), cells.height, picture_.height);
  uint8_t best = 0;
  for (size_t y = top; y < bottom; ++y) {
    const uint8_t* row = &options_.map[y * cells.width];
    best = std::max(best, *std::max_element(row + left, row + right));
  }
  return best;
}

}  // namespace stillcodec::jpeg::encode
