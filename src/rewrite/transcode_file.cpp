#include "rewrite/transcode_file.h"

#include "rewrite/jpeg_probe.h"
#include "rewrite/stream_editor.h"
#include "rewrite/transcoder.h"
#include "spiff/entry_fields.h"
#include "wrap/spiff_container.h"

namespace stillcodec {
namespace {

// The directory holds offsets, so it is written anew around the new stream.
class SpiffRewrapper {
 public:
  SpiffRewrapper(MemoryBudget& memory, const spiff::Header& header, const JpegProbe& probe,
                 const Change& change)
      : memory_(memory), header_(header), probe_(probe), change_(change) {
    if (change.edit.gray) header_.color_space = spiff::code_of(ColorSpace::gray);
    if (change.edit.turn.transposes()) {
      std::swap(header_.horizontal_resolution, header_.vertical_resolution);
      if (resolution_) std::swap(resolution_->x, resolution_->y);
    }
  }

  // Writes nothing unless it succeeds.
  Status wrap(Bytes stream, bool (*keeps)(uint32_t tag), ByteWriter& out) {
    ByteWriter data(memory_);
    Buffer<spiff::Entry> entries;
    STILLCODEC_TRY(collect(keeps, data, entries));
    const SpiffOptions options{.profile = header_.profile,
                               .resolution = resolution_,
                               .entries = entries.span(),
                               .tile_index = false};
    ByteWriter file(memory_);
    STILLCODEC_TRY(wrap_in_spiff(memory_, header_, stream, options, file));
    out.put(file.pending());
    return out.status();
  }

 private:
  [[nodiscard]] bool is_dropped(uint32_t tag) const {
    if (tag == spiff::kThumbnail) return change_.drops_thumbnails();
    if (tag == spiff::kComponentRegistration) return change_.edit.gray;
    if (tag == spiff::kTitle || tag == spiff::kDescription) return change_.strip.comments;
    const bool is_needed = tag == spiff::kOrientation || tag == spiff::kTransferCharacteristics ||
                           tag == spiff::kTileIndex;
    return change_.strip.others && !is_needed;
  }

  Status collect(bool (*keeps)(uint32_t tag), ByteWriter& data, Buffer<spiff::Entry>& entries) {
    for (size_t i = 0; i < probe_.metadata().size(); ++i) {
      const Metadata::Item item = probe_.metadata()[i];
      if (item.kind != MetadataKind::spiff_entry || !keeps(item.tag) || is_dropped(item.tag))
        continue;
      if (item.tag == spiff::kOrientation && change_.reorients) {
        data.put(spiff::orientation_data(change_.orientation));
      } else {
        spiff::write_tidied({item.tag, item.bytes}, data);
      }
      STILLCODEC_TRY(entries.push_back(memory_, {item.tag, {}, data.position()}));
    }
    STILLCODEC_TRY(data.status());
    // Only now has `data` stopped moving. Until here, an entry's offset has been that of its end.
    ByteReader reader(data.pending());
    for (spiff::Entry& entry : entries) {
      entry.data = reader.take(static_cast<size_t>(entry.offset - reader.offset()));
    }
    return {};
  }

  MemoryBudget& memory_;
  spiff::Header header_;
  const JpegProbe& probe_;
  const Change& change_;
  std::optional<Resolution> resolution_ = probe_.info().resolution;
};

bool any_entry(uint32_t /*tag*/) { return true; }

bool bears_on_look(uint32_t tag) {
  return tag == spiff::kOrientation || tag == spiff::kComponentRegistration;
}

// Nothing in a SPIFF directory can be turned or cropped.
Status check_entries(const EditContext& context, const Metadata& metadata, const Change& change) {
  for (size_t i = 0; i < metadata.size() && change.edit.moves_pixels(); ++i) {
    const auto [kind, tag, bytes] = metadata[i];
    if (kind != MetadataKind::spiff_entry) continue;
    if (tag == spiff::kThumbnail && !change.strip.thumbnails) {
      STILLCODEC_TRY(context.note_dropped("a thumbnail", "it cannot be edited with the picture"));
    }
    if (tag == spiff::kComponentRegistration && change.edit.turn.number != 1 &&
        std::any_of(bytes.begin(), bytes.end(), [](uint8_t offset) { return offset != 0; })) {
      return unsupported(kNoOffset,
                         "a file whose components are offset cannot be turned without loss");
    }
  }
  return {};
}

}  // namespace

Status transcode_file(Bytes file, const TranscodeOptions& options, Diagnostics& diagnostics,
                      ByteWriter& out) {
  const bool edits = asks_for_edits(options) && starts_with(file, "\xFF\xD8");
  const bool has_signature = spiff::has_signature(file);
  if (!edits && !has_signature) return transcode_stream(file, options, out).take_status();

  JpegProbe probe(options.limits, options.tolerance == Tolerance::none);
  STILLCODEC_TRY(probe.read(file));
  MemoryBudget memory(options.limits.max_memory);
  const EditContext context{options.limits, memory, diagnostics};
  const auto recode = [&](Bytes from, ByteWriter& to) -> Result<Change> {
    if (edits) return edit_stream(context, from, probe.info(), options, to);
    STILLCODEC_TRY(transcode_stream(from, options, to).take_status());
    return Change{};
  };
  if (!has_signature) return recode(file, out).take_status();

  ByteWriter stream(memory);
  if (!probe.info().spiff) {
    STILLCODEC_TRY(drop_irregular_header(file, stream));
    return recode(stream.pending(), out).take_status();
  }
  STILLCODEC_ASSIGN(const Bytes data, image_data_of(memory, file));
  STILLCODEC_ASSIGN(const Change change, recode(data, stream));
  STILLCODEC_TRY(check_entries(context, probe.metadata(), change));
  SpiffRewrapper rewrapper(memory, spiff::read_header(file), probe, change);
  Status status = rewrapper.wrap(stream.pending(), any_entry, out);
  if (status.ok() || options.tolerance != Tolerance::damage) return status;
  // Better the picture without a damaged directory, or even without the header, than no picture.
  if (!rewrapper.wrap(stream.pending(), bears_on_look, out).ok()) out.put(stream.pending());
  return out.status();
}

}  // namespace stillcodec
