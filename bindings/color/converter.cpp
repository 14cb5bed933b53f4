// The colour module: npm/decode/color.ts declares what is exported here. Its functions take and
// give plain numbers, so it needs none of Embind's glue, which every decoding page would download.
#include <emscripten/em_macros.h>

#include "color/icc_converter.h"

namespace stillcodec::bindings {

// The decoder has a memory of its own, so the script copies pixels into `room` and out again.
struct ColorSession {
  explicit ColorSession(color::Target chosen) : target(chosen), converter(chosen) {}

  color::Target target;
  color::IccConverter converter;
  MemoryBudget memory;
  Buffer<uint8_t> room;
  ByteWriter own_profile{memory};
  Problem problem{};
};

extern "C" {

EMSCRIPTEN_KEEPALIVE ColorSession* color_create(color::Target target) {
  return new (std::nothrow) ColorSession(target);
}

EMSCRIPTEN_KEEPALIVE void color_destroy(ColorSession* session) { delete session; }

// Room for the profile, and later for pixels. Null if there is no memory.
EMSCRIPTEN_KEEPALIVE uint8_t* color_room(ColorSession* session, size_t bytes) {
  return session->room.resize_uninitialized(session->memory, bytes).ok() ? session->room.data()
                                                                         : nullptr;
}

// The arguments after `profile_bytes` are the request of bindings/decoder/script_converter.h. Gives
// 1 or 0, or -1 for the error at color_problem().
EMSCRIPTEN_KEEPALIVE int color_open(ColorSession* session, size_t profile_bytes, DeviceSpace space,
                                    bool inverted_ink, uint32_t from_channels, uint32_t from_depth,
                                    uint32_t to_channels, uint32_t to_depth) {
  const Result<bool> converts = session->converter.open({session->room.span().first(profile_bytes),
                                                         space,
                                                         inverted_ink,
                                                         {from_channels, from_depth},
                                                         {to_channels, to_depth}});
  if (converts.ok()) return converts.value() ? 1 : 0;
  session->problem = converts.problem();
  return -1;
}

EMSCRIPTEN_KEEPALIVE const Problem* color_problem(ColorSession* session) {
  return &session->problem;
}

EMSCRIPTEN_KEEPALIVE bool color_convert(ColorSession* session, const uint8_t* in, uint8_t* out,
                                        uint32_t count) {
  return session->converter.convert(in, out, count).ok();
}

// The profile of the target, which starts with its length. Null if there is no memory.
EMSCRIPTEN_KEEPALIVE const uint8_t* color_profile(ColorSession* session) {
  session->own_profile.drain();
  color::write_profile(session->target, session->own_profile);
  return session->own_profile.status().ok() ? session->own_profile.pending().data() : nullptr;
}

}  // extern "C"

}  // namespace stillcodec::bindings
