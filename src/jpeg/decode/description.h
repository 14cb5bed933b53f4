// Fills in ImageInfo from the headers of a stream as they pass.
#pragma once

#include <cstdint>
#include <optional>

#include "base/image_info.h"
#include "dsp/pixel_converter.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/process.h"
#include "jpeg/syntax/scan_header.h"

namespace stillcodec::jpeg {

class Description {
 public:
  explicit Description(ImageInfo& info) : info_(info) {}

  void add_tiling(const TiledImage& tiling);
  void add_tile(const TilePlacement& tile);
  void add_hierarchy(const FrameHeader& header);
  void add_frame(const FrameHeader& header);
  void add_format(const dsp::SampleFormat& format);
  void add_scan(const ScanHeader& scan);
  void add_height(uint32_t lines);
  // The stream has been seen to its end.
  void complete();

  // Whether what follows the first scan can still change the description.
  [[nodiscard]] bool open() const;

 private:
  void add_picture(const FrameHeader& header);
  void publish_process();

  ImageInfo& info_;
  std::optional<Process> process_;
  FrameType frame_type_;
  bool in_hierarchy_ = false;
  bool has_format_ = false;
  Size level_scale_;
  uint32_t levels_ = 0;
};

}  // namespace stillcodec::jpeg
