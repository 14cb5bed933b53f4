// What EXIF data says of how a photo was taken, for npm/cli/camera.ts.
#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "jpeg/metadata/exif_reader.h"

namespace stillcodec::bindings {
namespace {

using namespace jpeg::exif;

Status read_camera(Workspace& work, const val& /*request*/, val& result) {
  const Reader reader(work.input.span());
  const auto set_bytes = [&](const char* name, uint32_t directory, Tag tag) {
    result.set(name, copy_of(reader.bytes_in(reader.value_of(reader.find(directory, tag)))));
  };
  set_bytes("make", reader.main_directory(), kMake);
  set_bytes("model", reader.main_directory(), kModel);
  set_bytes("taken", reader.subdirectory(kExifDirectory), kDateTaken);
  set_bytes("changed", reader.main_directory(), kDateChanged);
  set_bytes("latitude", reader.subdirectory(kGpsDirectory), kLatitude);
  return {};
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(camera) { emscripten::function("readCamera", perform<read_camera>); }

}  // namespace stillcodec::bindings
