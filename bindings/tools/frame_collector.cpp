#include "bindings/tools/frame_collector.h"

namespace stillcodec::bindings {
namespace {

template <typename T>
val copy_of_array(std::span<const T> items) {
  return val(emscripten::typed_memory_view(items.size(), items.data())).template call<val>("slice");
}

val point(uint32_t x, uint32_t y) {
  val object = val::object();
  set_number(object, "x", x);
  set_number(object, "y", y);
  return object;
}

val describe_plane(const jpeg::FrameHeader& header, size_t index) {
  const auto [id, sampling, table] = header.component[index];
  val item = val::object();
  set_number(item, "id", id);
  item.set("sampling", point(sampling.horizontal, sampling.vertical));
  set_number(item, "width", header.component_size(index).width);
  set_number(item, "height", header.component_size(index).height);
  return item;
}

val describe(const conformance::CodedFrame& frame, size_t index) {
  const conformance::CodedComponent& coded = frame.components[index];
  val item = describe_plane(frame.header, index);
  set_number(item, "unitsAcross", coded.units.width);
  item.set("values", copy_of_array(coded.values.span()));
  item.set("scales", copy_of(coded.scales.span()));
  if (coded.quantization) item.set("steps", copy_of_array<uint16_t>(*coded.quantization));
  return item;
}

}  // namespace

void FrameCollector::frame_ended(const conformance::CodedFrame& frame) {
  const jpeg::FrameHeader& header = frame.header;
  val item = val::object();
  set_number(item, "precision", header.precision);
  set_flag(item, "lossless", header.type.lossless());
  set_flag(item, "differential", header.type.differential);
  const jpeg::Expansion expansion = frame.expansion.value_or(jpeg::Expansion{});
  item.set("expansion", point(expansion.horizontal, expansion.vertical));
  if (frame.refined_at) item.set("refinedAt", point(frame.refined_at->x, frame.refined_at->y));
  if (frame.tile) {
    item.set("tileAt", point(frame.tile->x, frame.tile->y));
    item.set("tileScale", point(frame.tile->scale.width, frame.tile->scale.height));
  }
  val components = val::array();
  for (size_t i = 0; i < header.component_count; ++i) {
    components.call<void>("push", describe(frame, i));
  }
  item.set("components", components);
  frames.call<void>("push", item);
}

void FrameCollector::stream_ended(const jpeg::FrameHeader& image) {
  for (size_t i = 0; i < image.component_count; ++i) {
    planes.call<void>("push", describe_plane(image, i));
  }
}

}  // namespace stillcodec::bindings
