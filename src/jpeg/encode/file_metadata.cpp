#include "jpeg/encode/file_metadata.h"

#include "jpeg/metadata/exif_editor.h"
#include "jpeg/metadata/photoshop.h"
#include "jpeg/metadata/xmp.h"
#include "jpeg/metadata/xmp_editor.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/exif.h"

namespace stillcodec::jpeg::encode {
namespace {

Status write_own_exif(const HeaderOptions& header, ByteWriter& out) {
  const Bytes exif = without_signature(Application::Kind::exif, header.exif);
  if (exif.empty() && header.orientation.number != 1) write_orientation(out, header.orientation);
  if (!header.upright || read_exif_orientation(exif) != header.upright->turn) {
    return write_exif(out, exif);
  }
  MemoryBudget memory;
  Buffer<uint8_t> copy;
  STILLCODEC_TRY(copy.append(memory, exif));
  ExifEditor editor(copy);
  editor.remove_thumbnail();  // It still lies as the picture did.
  editor.set_orientation({});
  editor.set_size(header.upright->size);
  if (header.upright->turn.transposes()) editor.swap_resolutions();
  return write_exif(out, copy.span());
}

class UprightRule final : public XmpRule {
 public:
  explicit UprightRule(Orientation turn) : turn_(turn) {}

  [[nodiscard]] Verdict judge(std::string_view name, std::string_view value) const override {
    const bool names_turn = name == "tiff:Orientation" && read_xmp_number(value) == turn_.number;
    return names_turn ? Verdict{.number = 1} : Verdict{};
  }

 private:
  Orientation turn_;
};

Status write_own_xmp(const HeaderOptions& header, ByteWriter& out) {
  const Bytes xmp = without_signature(Application::Kind::xmp, header.xmp);
  if (!header.upright) return write_xmp(out, xmp);
  MemoryBudget memory;
  ByteWriter edited(memory);
  edit_xmp(xmp, UprightRule(header.upright->turn), edited);
  STILLCODEC_TRY(edited.status());
  return write_xmp(out, edited.pending());
}

}  // namespace

Status write_metadata(const HeaderOptions& header, ByteWriter& out) {
  STILLCODEC_TRY(write_own_exif(header, out));
  STILLCODEC_TRY(write_own_xmp(header, out));
  STILLCODEC_TRY(write_icc(out, header.icc));
  return write_iptc(out, header.iptc);
}

}  // namespace stillcodec::jpeg::encode
