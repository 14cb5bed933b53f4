// From a component at one hierarchical stage to the next. `to` has its size already.
#pragma once

#include "jpeg/encode/frame/frame_data.h"

namespace stillcodec::jpeg::encode {

// The 1 2 1 filter of T.81 K.5, in each direction where `step` is 2.
void reduce(const SamplePlane& from, Size step, SamplePlane& to);
// T.81 J.1.1.2.
void expand(const SamplePlane& from, Expansion expansion, SamplePlane& to);

}  // namespace stillcodec::jpeg::encode
