// The encoders of one TIFF page, a kind for each coding. `file_order` is as for Page.
#pragma once

#include <memory>

#include "fax/options.h"
#include "jbig/encode/options.h"
#include "tiff/encode/page.h"

namespace stillcodec::tiff {

// What every kind is made with.
struct Job {
  const PixelLayout& layout;
  const EncodeOptions& options;
  MemoryBudget& memory;
  ByteWriter& out;
  Buffer<Piece>* file_order;
};

Status create_plain_encoder(const Job& job, std::unique_ptr<FormatEncoder>& encoder);
Status create_fax_encoder(const Job& job, const fax::Options& options,
                          std::unique_ptr<FormatEncoder>& encoder);
Status create_jbig_encoder(const Job& job, const jbig::EncodeOptions& options,
                           std::unique_ptr<FormatEncoder>& encoder);
// `options` name the colour space. If they are `abbreviated`, the tables go into the directory.
Status create_jpeg_encoder(const Job& job, const jpeg::encode::EncodeOptions& options,
                           std::unique_ptr<FormatEncoder>& encoder);

// Chains the pages of a file, which start at `offsets`, and gives each the count of them all.
Status link_pages(std::span<uint8_t> bytes, std::span<const uint32_t> offsets,
                  MemoryBudget& memory);

}  // namespace stillcodec::tiff
