// Simple and pyramidal tiling (T.84 E.2, E.3). It holds one row of tiles for each level.
#pragma once

#include <memory>

#include "jpeg/encode/encoder.h"
#include "jpeg/encode/plan/plan.h"

namespace stillcodec::jpeg::encode {

Status check_tiling(const Plan& plan);
bool has_several_tiles(Size picture, const TilingOptions& tiling);

Status create_tiled_encoder(Plan plan, MemoryBudget& memory, ByteWriter& out,
                            std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order);

}  // namespace stillcodec::jpeg::encode
