// transcode() for JavaScript: npm/rewrite/transcode.ts makes its request.
#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "bindings/encoder/jpeg_options.h"
#include "rewrite/transcode_file.h"

namespace stillcodec::bindings {
namespace {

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
  STILLCODEC_TRY(store.status());
  STILLCODEC_TRY(transcode_file(work.input.span(), options, work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(transcode) { emscripten::function("transcode", perform<transcode_input>); }

}  // namespace stillcodec::bindings
