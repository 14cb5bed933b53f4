#include "conformance/jpeg/segment_length.h"

#include "jpeg/syntax/markers.h"

namespace stillcodec::conformance {

bool check_length(Report& report, const char* clause, const jpeg::Segment& segment, size_t size) {
  report.expect(segment.parameters.size() == size, clause, segment.offset + 2,
                "{} gives a length of {}, but its parameters take {}",
                jpeg::marker_name(segment.marker), segment.parameters.size() + 2, size + 2);
  return segment.parameters.size() >= size;
}

}  // namespace stillcodec::conformance
