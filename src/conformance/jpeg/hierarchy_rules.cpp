#include "conformance/jpeg/hierarchy_rules.h"

#include <algorithm>

namespace stillcodec::conformance {
namespace {

// A frame that refines a region does not give its stage's size. That is the image's `length`,
// halved until the component fits its reference.
uint32_t stage_length(uint32_t reference, uint32_t length, uint32_t factor, uint32_t max_factor) {
  while (jpeg::subsampled(length, factor, max_factor) > reference) length = ceil_div(length, 2);
  const uint32_t own = jpeg::subsampled(length, factor, max_factor);
  return own + 2 >= reference ? own : reference;
}

}  // namespace

void HierarchyRules::add_frame(const CodedFrame& frame) {
  const jpeg::FrameHeader& header = frame.header;
  report_.expect(header.precision == image_.precision, "T.81 B.3.1", frame.offset + 4,
                 "the frame has {} bits, but DHP has {}", header.precision, image_.precision);
  report_.expect(header.size.width <= image_.size.width &&
                     (image_.size.height == 0 || header.size.height <= image_.size.height),
                 "T.81 B.3.1", frame.offset + 5, "the frame is larger than the {} x {} of DHP",
                 image_.size.width, image_.size.height);
  tallest_ = std::max(tallest_, header.size.height);

  const auto known = image_.components();
  const jpeg::Expansion expansion = frame.expansion.value_or(jpeg::Expansion{});
  for (size_t i = 0; i < header.component_count; ++i) {
    const uint8_t id = header.component[i].id;
    const size_t image_index =
        std::find_if(known.begin(), known.end(), [&](const auto& each) { return each.id == id; }) -
        known.begin();
    if (!report_.expect(image_index < known.size(), "T.81 B.3.2", frame.offset + 10 + 3 * i,
                        "the frame has component {}, which DHP does not", id)) {
      continue;
    }
    Reference& reference = references_[image_index];
    check_kind(frame, id, reference);
    const Size expanded{reference.size.width << expansion.horizontal,
                        reference.size.height << expansion.vertical};
    const bool builds = header.type.differential && expanded.area() != 0;
    if (builds && !frame.refined_at) check_whole(frame, i, expanded);
    reference.size = builds && frame.refined_at ? check_part(frame, i, image_index, expanded)
                                                : header.component_size(i);
  }
}

void HierarchyRules::check_kind(const CodedFrame& frame, uint8_t id, Reference& reference) {
  const jpeg::FrameType type = frame.header.type;
  const bool first = reference.size.area() == 0;
  report_.expect(first != type.differential, "T.81 J.1.1", frame.offset,
                 first ? "the first frame of component {} is differential"
                       : "a later frame of component {} is not differential",
                 id);
  // A final stage may take several frames if each refines a region.
  const bool allowed =
      !reference.lossless || (type.lossless() && (!reference.dct || frame.refined_at));
  report_.expect(allowed, "T.81 J.1.1", frame.offset,
                 "component {} mixes DCT frames with a lossless one that is not its last", id);
  (type.lossless() ? reference.lossless : reference.dct) = true;
}

void HierarchyRules::check_whole(const CodedFrame& frame, size_t index, Size expanded) {
  // An odd length is one short of the doubled reference. At a sampling ratio such as 3:4, both
  // stages round up, which can make that two.
  const jpeg::Expansion doubled = frame.expansion.value_or(jpeg::Expansion{});
  const Sampling own = frame.header.component[index].sampling;
  const Sampling max = frame.header.max_sampling();
  const Size spare{doubled.horizontal * (max.horizontal % own.horizontal == 0 ? 1U : 2U),
                   doubled.vertical * (max.vertical % own.vertical == 0 ? 1U : 2U)};
  const Size size = frame.header.component_size(index);
  report_.expect(
      expanded.width - size.width <= spare.width && expanded.height - size.height <= spare.height,
      "T.81 B.3.3", frame.offset, "component {} is {} x {}, but its reference is {} x {}",
      frame.header.component[index].id, size.width, size.height, expanded.width, expanded.height);
}

Size HierarchyRules::check_part(const CodedFrame& frame, size_t index, size_t image_index,
                                Size expanded) {
  const Sampling own = image_.component[image_index].sampling;
  const Sampling max = image_.max_sampling();
  const Size stage{
      stage_length(expanded.width, image_.size.width, own.horizontal, max.horizontal),
      stage_length(expanded.height, image_.size.height != 0 ? image_.size.height : expanded.height,
                   own.vertical, max.vertical)};
  const Size corner = jpeg::subsampled({frame.refined_at->x, frame.refined_at->y}, own, max);
  const Size size = frame.header.component_size(index);
  const uint8_t id = frame.header.component[index].id;
  if (report_.expect(
          corner.width + size.width <= stage.width && corner.height + size.height <= stage.height,
          "T.84 B.4.2", frame.offset, "the region leaves component {}, which is {} x {}", id,
          stage.width, stage.height) &&
      index == 0) {
    report_.expect(size != stage, "T.84 B.4.2", frame.offset,
                   "a frame that refines the whole image must not have SRF");
  }
  return stage;
}

const jpeg::FrameHeader& HierarchyRules::finish() {
  if (image_.size.height == 0) image_.size.height = tallest_;
  for (size_t i = 0; i < image_.component_count; ++i) {
    const Size reached = references_[i].size;
    const Size promised = image_.component_size(i);
    report_.expect(reached == promised, "T.81 B.3.2", offset_,
                   "DHP makes component {} {} x {}, but its frames end at {} x {}",
                   image_.component[i].id, promised.width, promised.height, reached.width,
                   reached.height);
  }
  return image_;
}

}  // namespace stillcodec::conformance
