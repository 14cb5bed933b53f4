// The validator and the segment listing, for npm/validate.
#include "conformance/validate.h"

#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "bindings/tools/frame_collector.h"
#include "conformance/segment_list.h"

namespace stillcodec::bindings {
namespace {

Status validate(Workspace& work, const val& request, val& result) {
  Buffer<uint8_t> tables;
  FrameCollector collector;
  conformance::ValidateOptions options;
  options.abbreviated = flag_at(request, "abbreviated");
  if (flag_at(request, "frames")) options.observer = &collector;
  if (has(request, "tables")) {
    STILLCODEC_TRY(copy_into(tables, work.memory, request["tables"]));
    options.tables = tables.span();
  }
  conformance::Report report(work.memory, work.limits);
  STILLCODEC_TRY(conformance::validate(work.input.span(), options, report));

  val findings = val::array();
  for (const auto& [clause, problem, harmless] : report.findings()) {
    val finding = val::object();
    set_number(finding, "offset", static_cast<double>(problem.offset));
    set_text(finding, "clause", clause);
    set_text(finding, "message", problem.text.data());
    set_flag(finding, "harmless", harmless);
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
