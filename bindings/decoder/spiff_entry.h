// A SPIFF directory entry for JavaScript: RawEntry of npm/spiff/entry.ts.
#pragma once

#include "bindings/common/values.h"
#include "spiff/directory.h"

namespace stillcodec::bindings {

// `entry` is as spiff/entry_collector.h gives it.
void fill_entry(val& object, const spiff::Entry& entry);

}  // namespace stillcodec::bindings
