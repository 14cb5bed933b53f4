// The validator, the segment listing and the reference decoder's frames, for npm/validate.
#include "conformance/validate.h"

#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "conformance/segment_list.h"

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

// See npm/validate/accuracy/frames.ts.
class FrameCollector final : public conformance::FrameObserver {
 public:
  void frame_ended(const conformance::CodedFrame& frame) override {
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

  void stream_ended(const jpeg::FrameHeader& image) override {
    for (size_t i = 0; i < image.component_count; ++i) {
      planes.call<void>("push", describe_plane(image, i));
    }
  }

  val frames = val::array();
  val planes = val::array();

 private:
  static val describe_plane(const jpeg::FrameHeader& header, size_t index) {
    const auto [id, sampling, table] = header.component[index];
    val item = val::object();
    set_number(item, "id", id);
    item.set("sampling", point(sampling.horizontal, sampling.vertical));
    set_number(item, "width", header.component_size(index).width);
    set_number(item, "height", header.component_size(index).height);
    return item;
  }

  static val describe(const conformance::CodedFrame& frame, size_t index) {
    const conformance::CodedComponent& coded = frame.components[index];
    val item = describe_plane(frame.header, index);
    set_number(item, "unitsAcross", coded.units.width);
    item.set("values", copy_of_array(coded.values.span()));
    item.set("scales", copy_of(coded.scales.span()));
    if (coded.quantization) item.set("steps", copy_of_array<uint16_t>(*coded.quantization));
    return item;
  }
};

Status validate(Workspace& work, const val& request, val& result) {
  Buffer<uint8_t> tables;
  FrameCollector collector;
  conformance::ValidateOptions options;
  options.abbreviated = flag_at(request, "abbreviated");
  if (flag_at(request, "frames")) options.observer = &collector;
  if (!request["tables"].isUndefined()) {
    STILLCODEC_TRY(copy_into(tables, work.memory, request["tables"]));
    options.tables = tables.span();
  }
  conformance::Report report(work.memory, work.limits);
  STILLCODEC_TRY(conformance::validate(work.input.span(), options, report));

  val findings = val::array();
  for (const auto& [clause, problem] : report.findings()) {
    val finding = val::object();
    set_number(finding, "offset", static_cast<double>(problem.offset));
    set_text(finding, "clause", clause);
    set_text(finding, "message", problem.text.data());
    findings.call<void>("push", finding);
  }
  result.set("findings", findings);
  result.set("frames", collector.frames);
  result.set("planes", collector.planes);
  if (report.format) set_number(result, "format", static_cast<uint8_t>(*report.format));
  set_number(result, "form", static_cast<uint8_t>(report.form));
  set_number(result, "process", report.process);
  set_flag(result, "spiff", report.spiff);
  return {};
}

Status list_segments(Workspace& work, const val& /*unused*/, val& result) {
  Buffer<conformance::ListedSegment> list;
  STILLCODEC_TRY(conformance::list_segments(work.memory, work.input.span(), list));
  val segments = val::array();
  for (const auto& [name, offset, length] : list) {
    val segment = val::object();
    set_number(segment, "offset", static_cast<double>(offset));
    set_number(segment, "length", static_cast<double>(length));
    set_text(segment, "name", name);
    segments.call<void>("push", segment);
  }
  result.set("segments", segments);
  return {};
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(validator) {
  emscripten::function("validate", perform<validate>);
  emscripten::function("listSegments", perform<list_segments>);
}

}  // namespace stillcodec::bindings
