#include "jpeg/decode/render/destination.h"

#include <algorithm>

#include <array>

namespace stillcodec::jpeg {

uint32_t component_like(const FrameHeader& frame, const FrameHeader* model, uint32_t index) {
  if (model == nullptr || model->component[index].id == frame.component[index].id) return index;
  const auto own = frame.components();
  const auto wanted = model->components();
  const auto same = [](const FrameComponent& a, const FrameComponent& b) { return a.id == b.id; };
  if (!std::is_permutation(own.begin(), own.end(), wanted.begin(), wanted.end(), same))
    return index;
  const auto is_wanted = [&](const FrameComponent& each) { return same(each, wanted[index]); };
  return static_cast<uint32_t>(std::find_if(own.begin(), own.end(), is_wanted) - own.begin());
}

Rect component_area(const Rect& area, Sampling sampling, Sampling max) {
  if (area.empty()) return {};
  const Size end = subsampled({area.right(), area.bottom()}, sampling, max);
  return Rect::between(
      static_cast<uint32_t>(uint64_t{area.x} * sampling.horizontal / max.horizontal),
      static_cast<uint32_t>(uint64_t{area.y} * sampling.vertical / max.vertical), end.width,
      end.height);
}

Status configure_output(DecodeContext& context, const PictureFormat& picture, const Rect& view,
                        bool provisional) {
  PixelLayout layout = picture.samples.layout(context.options.output, view.size());
  layout.provisional = provisional;
  std::array<Size, kMaxComponents> planes;
  if (context.options.output == Output::planes) {
    const Sampling max = picture.header.max_sampling();
    for (size_t c = 0; c < layout.channels; ++c) {
      planes[c] = component_area(view, picture.header.component[c].sampling, max).size();
    }
    layout.planes = std::span(planes).first(layout.channels);
  }
  return context.configure_output(layout);
}

Result<Window> WholeImage::open(const PictureFormat& picture, bool provisional) {
  const uint32_t shift = context_.options.scale_shift;
  if (picture.scales_in_dct && shift > kMaxDctShift) {
    return bad_argument(
        "scale must be 1, 1/2, 1/4 or 1/8 for this JPEG, which has no lower levels");
  }
  // Where a region lies, and whether it is in the picture at all, depends on the final height.
  if (provisional && context_.options.region) return Window{};
  STILLCODEC_ASSIGN(const Rect view, context_.select_view(context_.scaled(picture.header.size)));
  STILLCODEC_TRY(configure_output(context_, picture, view, provisional));
  return Window{shift, view, &context_.sink};
}

}  // namespace stillcodec::jpeg
