#include "jpeg/decode/render/renderer.h"

#include <algorithm>
#include <array>

#include "dsp/upsample.h"

namespace stillcodec::jpeg {
namespace {

// Large enough to make the call to the sink cheap, and small enough to be copied from the cache.
constexpr uint64_t kBandBytes = uint64_t{128} * 1024;

}  // namespace

Status Renderer::configure(const PictureFormat& picture, SampleSource& source, const Window& window,
                           bool filtered, std::span<const Registration> registrations) {
  const Output output = context_.options.output;
  header_ = &picture.header;
  window_ = window;
  samples_ = picture.samples;
  layout_ = samples_.layout(output, window.view.size());
  if (window.view.empty()) return {};

  const bool interleaved = output != Output::planes;
  if (interleaved) {
    STILLCODEC_TRY(converter_.configure(context_.memory, samples_, output,
                                        window.view.width * window.magnification.width));
  }
  STILLCODEC_TRY(
      components_.create(interleaved ? converter_.components_used() : samples_.components));
  for (uint32_t c = 0; c < components_.size(); ++c) {
    const uint32_t own = component_like(*header_, window.model, c);
    Registration registration;
    for (const Registration& each : registrations) {
      if (each.id == header_->component[own].id) registration = each;
    }
    STILLCODEC_TRY(components_[c].configure(
        context_.memory, {picture, source, own, window.scale_shift, interleaved, filtered,
                          registration, window.magnification}));
  }
  return {};
}

void Renderer::keep_samples() {
  if (window_.view.empty()) return;
  for (ComponentRows& component : components_)
    component.keep(context_.memory, window_.view.height * window_.magnification.height);
}

bool Renderer::reads_next_row() const {
  return std::any_of(components_.begin(), components_.end(),
                     [](const ComponentRows& rows) { return rows.reads_next_row(); });
}

Status Renderer::draw(const Rect& area, bool follows) {
  const Rect visible = intersect(area, window_.view);
  if (visible.empty()) return {};
  if (context_.options.output != Output::planes) {
    const auto [across, down] = window_.magnification;
    return draw_pixels(
        {visible.x * across, visible.y * down, visible.width * across, visible.height * down},
        follows);
  }
  for (uint32_t c = 0; c < components_.size(); ++c) STILLCODEC_TRY(draw_plane(c, visible, follows));
  return {};
}

Status Renderer::draw_pixels(const Rect& area, bool follows) {
  STILLCODEC_TRY(
      converter_.configure(context_.memory, samples_, context_.options.output, area.width));
  const auto stride = static_cast<size_t>(layout_.row_bytes(area.width));
  const auto band_rows =
      static_cast<uint32_t>(std::clamp<uint64_t>(kBandBytes / stride, 1, area.height));
  STILLCODEC_TRY(
      band_.resize_uninitialized(context_.memory, uint64_t{stride} * band_rows + dsp::kRowPadding));
  for (ComponentRows& component : components_) component.select(area.x, area.right(), follows);

  const bool is_420 = samples_.color_space == ColorSpace::ycbcr && samples_.bit_depth == 8 &&
                      components_[1].filters_both_axes() && components_[2].filters_both_axes() &&
                      area.x % 2 == 0;
  if (is_420) STILLCODEC_TRY(rows_420_.start(context_.memory, components_.begin(), area.width));
  for (uint32_t top = area.y; top < area.bottom(); top += band_rows) {
    const uint32_t count = std::min(band_rows, area.bottom() - top);
    for (uint32_t i = 0; i < count; ++i) {
      uint8_t* out = band_.data() + i * stride;
      STILLCODEC_TRY(is_420 ? rows_420_.convert(top + i, layout_.channels, out)
                            : convert_row(top + i, out));
    }
    const Rect band{area.x - window_.view.x, top - window_.view.y, area.width, count};
    STILLCODEC_TRY(window_.sink->write({band, band_.data(), stride}));
  }
  return {};
}

Status Renderer::convert_row(uint32_t y, uint8_t* out) {
  std::array<const uint8_t*, kMaxComponents> rows;
  for (size_t c = 0; c < components_.size(); ++c) {
    STILLCODEC_ASSIGN(rows[c], components_[c].row(y));
  }
  converter_.convert(std::span(rows).first(components_.size()), out);
  return {};
}

Status Renderer::draw_plane(uint32_t component, const Rect& area, bool follows) {
  const Sampling sampling =
      header_->component[component_like(*header_, window_.model, component)].sampling;
  const Sampling max = header_->max_sampling();
  const Rect view = component_area(window_.view, sampling, max);
  const Rect part = component_area(area, sampling, max);
  ComponentRows& rows = components_[component];
  rows.select(part.x, part.right(), follows);
  for (uint32_t top = part.y; top < part.bottom();) {
    const uint32_t count = std::min(rows.unit_size() - top % rows.unit_size(), part.bottom() - top);
    STILLCODEC_ASSIGN(const uint8_t* samples, rows.row(top));
    const Rect band{part.x - view.x, top - view.y, part.width, count};
    STILLCODEC_TRY(window_.sink->write({band, samples, rows.stride(), component}));
    top += count;
  }
  return {};
}

}  // namespace stillcodec::jpeg
