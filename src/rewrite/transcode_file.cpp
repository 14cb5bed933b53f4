#include "rewrite/transcode_file.h"

#include "rewrite/jpeg_probe.h"
#include "spiff/entry_fields.h"
#include "wrap/spiff_container.h"

namespace stillcodec {
namespace {

// The directory holds offsets, so it is written anew around the new stream.
class SpiffRewrapper {
 public:
  SpiffRewrapper(MemoryBudget& memory, const spiff::Header& header, const JpegProbe& probe)
      : memory_(memory), header_(header), probe_(probe) {}

  // Writes nothing unless it succeeds.
  Status wrap(Bytes stream, bool (*keeps)(uint32_t tag), ByteWriter& out) {
    ByteWriter data(memory_);
    Buffer<spiff::Entry> entries;
    STILLCODEC_TRY(collect(keeps, data, entries));
    const SpiffOptions options{.profile = header_.profile,
                               .resolution = probe_.info().resolution,
                               .entries = entries.span(),
                               .tile_index = false};
    ByteWriter file(memory_);
    STILLCODEC_TRY(wrap_in_spiff(memory_, header_, stream, options, file));
    out.put(file.pending());
    return out.status();
  }

 private:
  Status collect(bool (*keeps)(uint32_t tag), ByteWriter& data, Buffer<spiff::Entry>& entries) {
    for (size_t i = 0; i < probe_.metadata().size(); ++i) {
      const Metadata::Item item = probe_.metadata()[i];
      if (item.kind != MetadataKind::spiff_entry || !keeps(item.tag)) continue;
      spiff::write_tidied({item.tag, item.bytes}, data);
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
  const spiff::Header& header_;
  const JpegProbe& probe_;
};

bool any_entry(uint32_t /*tag*/) { return true; }

bool bears_on_look(uint32_t tag) {
  return tag == spiff::kOrientation || tag == spiff::kComponentRegistration;
}

}  // namespace

Status transcode_file(Bytes file, const TranscodeOptions& options, ByteWriter& out) {
  if (!spiff::has_signature(file)) return transcode_stream(file, options, out);
  JpegProbe probe(options.limits, options.tolerance == Tolerance::none);
  STILLCODEC_TRY(probe.read(file));
  MemoryBudget memory(options.limits.max_memory);
  ByteWriter stream(memory);
  if (!probe.info().spiff) {
    STILLCODEC_TRY(drop_irregular_header(file, stream));
    return transcode_stream(stream.pending(), options, out);
  }
  STILLCODEC_ASSIGN(const Bytes data, image_data_of(memory, file));
  STILLCODEC_TRY(transcode_stream(data, options, stream));

  const spiff::Header header = spiff::read_header(file);
  SpiffRewrapper rewrapper(memory, header, probe);
  Status status = rewrapper.wrap(stream.pending(), any_entry, out);
  if (status.ok() || options.tolerance != Tolerance::damage) return status;
  // Better the picture without a damaged directory, or even without the header, than no picture.
  if (!rewrapper.wrap(stream.pending(), bears_on_look, out).ok()) out.put(stream.pending());
  return out.status();
}

}  // namespace stillcodec
