// A call that does all its work at once (see npm/wasm/operation.ts): bytes and a request go in, a
// result object is filled, and a status comes back.
#pragma once

#include "base/byte_writer.h"
#include "base/diagnostics.h"
#include "bindings/common/values.h"

namespace stillcodec::bindings {

struct Workspace {
  explicit Workspace(const Limits& chosen) : limits(chosen) {}

  Limits limits;
  MemoryBudget memory{limits.max_memory};
  Diagnostics diagnostics{memory, false};
  Buffer<uint8_t> input;
  ByteWriter output{memory};
};

template <Status (*kOperation)(Workspace& work, const val& request, val& result)>
val perform(const val& input, const val& request, val result) {
  Workspace work(read_limits(request["limits"]));
  const Status copied = copy_into(work.input, work.memory, input);
  return to_value(copied.ok() ? kOperation(work, request, result) : copied.clone());
}

}  // namespace stillcodec::bindings
