#include "jpeg/decode/picture/stage_setup.h"

#include <algorithm>
#include <bitset>

namespace stillcodec::jpeg {
namespace {

// The largest stage of `finished` that fits `room`.
uint32_t stage_within(uint32_t finished, uint32_t room) {
  if (finished == kProvisionalHeight) return std::min(room, finished);
  return ceil_div(finished, 1U << halvings(finished, room));
}

class StagePreparer {
 public:
  StagePreparer(DecodeContext& context, const FrameHeader& picture, SampleImage& reference,
                const FramePrefix& prefix, const FrameDecoder& frame)
      : context_(context),
        picture_(picture),
        reference_(reference),
        prefix_(prefix),
        frame_(frame) {}

  Status prepare(uint32_t component, ComponentPlace& place) {
    const FrameHeader& header = frame_.header();
    id_ = header.component[component].id;
    STILLCODEC_ASSIGN(place.plane, take_plane());

    const Size finished = picture_.component_size(place.plane);
    Size size = header.component_size(component);
    if (frame_.height_is_open()) size.height = finished.height;
    if (size.width > finished.width || size.height > finished.height) {
      return malformed(prefix_.offset, "component {} is larger in a frame than DHP allows", id_);
    }
    if (header.type.differential) return refine(place, size);
    return reference_.define(place.plane, size, header.size,
                             {frame_.height_is_open() ? 0 : size.height});
  }

 private:
  Result<uint8_t> take_plane() {
    for (uint8_t plane = 0; plane < picture_.component_count; ++plane) {
      if (picture_.component[plane].id != id_ || taken_[plane]) continue;
      taken_[plane] = true;
      return plane;
    }
    return malformed(prefix_.offset, "a frame has component {}, which DHP does not have", id_);
  }

  Status refine(ComponentPlace& place, Size size) {
    const SampleImage::Plane& plane = reference_[place.plane];
    if (!plane.rows.configured()) {
      return malformed(prefix_.offset, "component {} has a differential frame before any other",
                       id_);
    }
    const Expansion expansion = prefix_.expansion.value_or(Expansion{});
    const Size room{plane.size.width << expansion.horizontal,
                    plane.size.height << expansion.vertical};
    if (frame_.height_is_open()) size.height = std::min(size.height, room.height);
    Size frame = frame_.header().size;
    Size stage = size;
    if (prefix_.region) {
      frame = {stage_within(picture_.size.width, plane.stage.width << expansion.horizontal),
               stage_within(picture_.size.height, plane.stage.height << expansion.vertical)};
      stage = prefix_.expansion ? subsampled(frame, picture_.component[place.plane].sampling,
                                             picture_.max_sampling())
                                : plane.size;
      const Size corner =
          subsampled({prefix_.region->x, prefix_.region->y},
                     picture_.component[place.plane].sampling, picture_.max_sampling());
      place.x = static_cast<uint16_t>(corner.width);
      place.y = static_cast<uint16_t>(corner.height);
      // Rounding up both the offset and the size can add a sample.
      if (place.x + size.width > stage.width + 1 ||
          (place.y + size.height > stage.height + 1 && !frame_.height_is_open())) {
        STILLCODEC_TRY(
            context_.warn(malformed(prefix_.offset, "an SRF region leaves component {}", id_)));
      }
    }
    // Rounding sizes up, for subsampling and for the stage, leaves at most two samples to spare.
    if (room.width - stage.width > 2 || room.height - stage.height > 2) {
      return malformed(
          prefix_.offset,
          "component {} is {} x {} in a differential frame, but its reference is {} x {}", id_,
          stage.width, stage.height, room.width, room.height);
    }
    if (room == plane.size) {
      reference_.crop(place.plane, stage, frame);
      return {};
    }
    STILLCODEC_TRY(context_.spend_samples(room.area()));
    return reference_.expand(place.plane, expansion, stage, frame);
  }

  DecodeContext& context_;
  const FrameHeader& picture_;
  SampleImage& reference_;
  const FramePrefix& prefix_;
  const FrameDecoder& frame_;
  std::bitset<kMaxComponents> taken_;
  uint8_t id_ = 0;
};

}  // namespace

Result<MergeTarget> set_up_stage(DecodeContext& context, const FrameHeader& picture,
                                 SampleImage& reference, const FramePrefix& prefix,
                                 const FrameDecoder& frame) {
  const FrameHeader& header = frame.header();
  if (header.precision != picture.precision) {
    return malformed(prefix.offset, "a frame has a precision of {} bits, but DHP gives {}",
                     header.precision, picture.precision);
  }
  if (!header.type.differential && (prefix.expansion || prefix.region)) {
    STILLCODEC_TRY(context.warn(
        malformed(prefix.offset, "EXP or SRF comes before a frame that is not differential"),
        prefix.region.has_value()));
  }
  using Merge = SampleImage::Merge;
  MergeTarget target;
  target.how = !header.type.differential ? Merge::replace
               : header.type.lossless()  ? Merge::add_wrapping
                                         : Merge::add_clamping;
  StagePreparer preparer(context, picture, reference, prefix, frame);
  for (uint32_t c = 0; c < header.component_count; ++c) {
    STILLCODEC_TRY(preparer.prepare(c, target.places[c]));
  }
  return target;
}

}  // namespace stillcodec::jpeg
