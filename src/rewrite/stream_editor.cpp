#include "rewrite/stream_editor.h"

#include "rewrite/metadata_editor.h"
#include "rewrite/trailer_editor.h"
#include "rewrite/transcoder.h"

namespace stillcodec {
namespace {

Orientation turn_of(const Edits& edits) {
  constexpr std::array<Orientation, 4> kRotations{{{1}, {6}, {3}, {8}}};
  constexpr std::array<Orientation, 3> kFlips{{{1}, {2}, {4}}};
  return kRotations[edits.quarter_turns % 4].then(kFlips[static_cast<size_t>(edits.flip)]);
}

}  // namespace

bool asks_for_edits(const TranscodeOptions& options) {
  const Edits& edits = options.edits;
  return edits.orient || turn_of(edits).number != 1 || edits.region || edits.gray ||
         options.strip != Strip{};
}

Result<Change> edit_stream(const EditContext& context, Bytes stream, const ImageInfo& info,
                           const TranscodeOptions& options, ByteWriter& out) {
  const Edits& edits = options.edits;
  const bool gray = edits.gray && info.components > 1;
  if (gray && info.color_space != ColorSpace::ycbcr) {
    return unsupported(kNoOffset,
                       "gray needs a YCbCr file, which has its grey apart, but this is {}",
                       name_of(info.color_space));
  }
  const Orientation turn = turn_of(edits);
  Change change;
  change.strip = options.strip;
  // An orientation that stays must be such that the picture on the screen makes the turn too.
  if (!edits.orient) change.orientation = turn.inverse().then(info.orientation).then(turn);
  change.reorients = change.orientation != info.orientation;

  ByteWriter coded(context.memory);
  const jpeg::encode::EditRequest request{edits.orient ? info.orientation.then(turn) : turn,
                                          edits.region, gray, edits.trim};
  STILLCODEC_ASSIGN(change.edit, transcode_stream(stream, options, coded, request));

  TrailerOutcome outcome;
  ByteWriter trailer(context.memory);
  STILLCODEC_TRY(edit_trailer(context, change, coded.pending(), outcome, trailer));
  const size_t start = out.pending().size();
  STILLCODEC_TRY(edit_metadata(context, change, outcome, coded.pending(), out));
  index_trailer(outcome, out.pending().subspan(start));
  out.put(trailer.pending());
  STILLCODEC_TRY(out.status());
  return change;
}

}  // namespace stillcodec
