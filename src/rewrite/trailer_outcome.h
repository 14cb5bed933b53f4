// What an edit has made of the data after a picture's EOI, which its metadata may describe.
#pragma once

#include "base/memory.h"

namespace stillcodec {

struct TrailerOutcome {
  // One that has been kept.
  struct Picture {
    size_t entry;  // In the old multi-picture index.
    uint32_t old_size;
    uint32_t offset;  // In the new trailer.
    uint32_t size;
  };

  Buffer<Picture> pictures;
  bool lost_pictures = false;
  bool lost_gain_map = false;
  bool lost_other_data = false;  // Such as a video.
  bool lost_all = false;
};

}  // namespace stillcodec
