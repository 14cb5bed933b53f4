// Cuts a stream into markers and marker segments (T.81 B.1.1). No other C++ looks for a segment:
// the decoder gives a SegmentScanner its bytes as they arrive, and the rest use a SegmentReader.
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_reader.h"
#include "base/input_window.h"
#include "base/status.h"
#include "jpeg/syntax/markers.h"

namespace stillcodec::jpeg {

struct Segment {
  uint8_t marker = 0;
  uint64_t offset = 0;       // Of the 0xFF next to the marker's code.
  Bytes parameters;          // After the length. Valid until the input is extended.
  uint64_t stray_bytes = 0;  // Passed over just before the marker and its fill bytes.
  uint64_t stray_offset = 0;
  bool bad_length = false;  // The length was below 2.
  bool bad_marker = false;  // The marker is damaged, but the parameters show that this is EXIF.

  // The offset just after the segment.
  [[nodiscard]] uint64_t end() const {
    return offset + (stands_alone(marker) ? 2 : 4 + parameters.size());
  }
  [[nodiscard]] ByteReader reader() const { return ByteReader(parameters, offset + 4); }
  // Fails if `used`, a reader of this segment, wanted more than there is.
  Status check_length(const ByteReader& used) const;
};

class SegmentScanner {
 public:
  // Consumes the next segment, or gives nothing if it has not all arrived. Reserved marker codes
  // count as stray bytes, as they have no defined length. So does an EXIF thumbnail whose segment
  // has a damaged length, which would otherwise be taken for the picture.
  std::optional<Segment> next(InputWindow& input);
  // Likewise. `complete` says that no more bytes will come.
  std::optional<Segment> next(ByteReader& input, bool complete);
  // For a stream whose SOI has been read by someone else.
  void skip_soi() { part_ = Part::header; }

 private:
  enum class Part : uint8_t { before_soi, header, scans };
  enum class Found : uint8_t { nothing, marker, damaged_exif };

  static size_t length_of_thumbnail(Bytes bytes);
  Found find_marker(ByteReader& input, bool complete);
  void pass_over(ByteReader& input, size_t count);

  Part part_ = Part::before_soi;
  uint32_t thumbnail_searches_left_ = 4;
  uint64_t stray_bytes_ = 0;
  uint64_t stray_offset_ = 0;
};

// The segments of a stream that is in memory, up to and including its first EOI. Coded data counts
// as the stray bytes of the marker after it.
//
//   for (const Segment& segment : SegmentReader(stream)) ...
class SegmentReader {
 public:
  struct End {};
  struct Iterator {
    const Segment& operator*() const { return *current; }
    void operator++() { current = reader->next(); }
    bool operator==(End /*end*/) const { return !current; }

    SegmentReader* reader;
    std::optional<Segment> current;
  };

  // Offsets count from the start of `file`, and reading starts at `begin`.
  explicit SegmentReader(Bytes file, size_t begin = 0) : input_(file.subspan(begin), begin) {}

  std::optional<Segment> next();
  Iterator begin() { return {this, next()}; }
  static End end() { return {}; }

  // What follows the last segment that was given.
  [[nodiscard]] Bytes rest() const { return input_.rest(); }
  [[nodiscard]] size_t offset() const { return static_cast<size_t>(input_.offset()); }
  void skip_to(size_t position) { input_.take(position - offset()); }

 private:
  SegmentScanner scanner_;
  ByteReader input_;
  bool ended_ = false;
};

// The offset just after the first EOI of a stream, if it has one.
std::optional<size_t> find_end_of_image(Bytes stream);

}  // namespace stillcodec::jpeg
