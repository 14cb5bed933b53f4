// The tiles of an image, and where each must lie (T.84 B.5, B.6, Annex E).
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "conformance/report.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::conformance {

class TilingRules {
 public:
  // Takes DTI, whose length is right.
  TilingRules(Report& report, const jpeg::Segment& segment);

  [[nodiscard]] bool composite() const { return type_ == Tiling::Type::composite; }
  // Its bits of CAP1.
  [[nodiscard]] uint8_t capability() const {
    return jpeg::kSimpleTiling * (1 + static_cast<int>(type_));
  }
  [[nodiscard]] Size grid() const { return image_.grid; }
  [[nodiscard]] Size image_size() const;
  // Between DTT and the end of its frame or sequence.
  [[nodiscard]] const std::optional<jpeg::TilePlacement>& open_tile() const { return tile_; }

  void start_tile(const jpeg::Segment& segment);
  void register_component(const jpeg::Segment& segment);
  // `header` is its frame header or DHP, or null if it had none that can be used.
  void end_tile(const jpeg::FrameHeader* header, uint8_t process);
  void finish(uint64_t offset);

 private:
  // One resolution of a simple or pyramidal image.
  struct Level {
    Size scale;
    Size size;
    Size nominal;
    uint8_t process = 0;
    uint32_t next_x = 0;
    uint32_t next_y = 0;
    // Whether offsets count samples of the full image, as in Table E.4, once a tile has shown it.
    std::optional<bool> scaled_offsets;
    bool lost = false;  // A tile was out of place, so that the rest cannot be judged.
  };

  void check_components(const jpeg::FrameHeader& header, bool same_sampling);
  void start_level(const jpeg::FrameHeader& header, uint8_t process);
  void end_level(uint64_t offset);
  void place_in_level(Size size);

  Report& report_;
  uint64_t offset_;
  jpeg::TiledImage image_;
  Tiling::Type type_ = Tiling::Type::composite;
  bool sound_ = true;
  uint32_t count_ = 0;
  std::optional<jpeg::TilePlacement> tile_;
  uint64_t tile_offset_ = 0;
  std::array<uint64_t, 256> registered_at_{};
  std::optional<jpeg::FrameHeader> model_;  // The tile that the others must resemble.
  std::optional<Level> level_;
};

}  // namespace stillcodec::conformance
