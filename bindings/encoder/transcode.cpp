// transcode() for JavaScript: npm/rewrite/transcode.ts makes its request.
#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "bindings/encoder/jpeg_options.h"
#include "rewrite/transcode_file.h"

namespace stillcodec::bindings {
namespace {

Edits read_edits(const val& given) {
  Edits edits;
  edits.orient = flag_at(given, "orient");
  edits.quarter_turns = integer_at(given, "rotate") / 90;
  read_into(edits.flip, given, "flip");
  if (has(given, "region")) edits.region = read_rect(given["region"]);
  edits.gray = flag_at(given, "gray");
  edits.trim = flag_at(given, "trim");
  return edits;
}

Strip read_strip(const val& given) {
  const auto asks = [&](const char* name) { return flag_at(given, name); };
  return {asks("gps"),      asks("exif"),       asks("xmp"),     asks("iptc"),
          asks("comments"), asks("thumbnails"), asks("trailer"), asks("others")};
}

Status transcode_input(Workspace& work, const val& request, val& result) {
  OptionStore store;
  TranscodeOptions options;
  options.coding = read_coding_options(request["coding"], store);
  read_into(options.process, request, "process");
  options.tables = store.bytes(request["tables"]);
  if (has(request, "strict")) {
    options.tolerance = flag_at(request, "strict") ? Tolerance::none : Tolerance::damage;
  }
  options.limits = work.limits;
  options.edits = read_edits(request["edits"]);
  options.strip = read_strip(request["strip"]);
  STILLCODEC_TRY(store.status());
  STILLCODEC_TRY(transcode_file(work.input.span(), options, work.diagnostics, work.output));
  val warnings = val::array();
  for (const Problem& warning : work.diagnostics.warnings()) {
    warnings.call<void>("push", to_warning(warning));
  }
  result.set("warnings", warnings);
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(transcode) { emscripten::function("transcode", perform<transcode_input>); }

}  // namespace stillcodec::bindings
