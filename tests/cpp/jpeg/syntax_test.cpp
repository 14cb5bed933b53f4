// Cutting a stream into segments, and telling the application segments apart.
#include "jpeg/syntax/application.h"
#include "rewrite/jpeg_probe.h"
#include "spiff/entry_fields.h"
#include "support/built_jpeg.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

using namespace std::string_view_literals;
using Kind = jpeg::Application::Kind;

TEST(SegmentReader, PassesOverCodedDataAndStopsAtEoi) {
  const Data stream{0xFF, 0xD8, 0xFF, 0xFE, 0,    4,    0xFF, 0xD9, 7,
                    0xFF, 0,    0xFF, 0xFF, 0xD0, 0xFF, 0xD9, 0xFF, 0xD8};
  Data markers;
  Data offsets;
  for (const jpeg::Segment& found : jpeg::SegmentReader(stream)) {
    markers.push_back(found.marker);
    offsets.push_back(found.offset);
  }
  EXPECT_EQ(markers, (Data{0xD8, 0xFE, 0xD0, 0xD9}));
  EXPECT_EQ(offsets, (Data{0, 2, 12, 14}));
  EXPECT_EQ(jpeg::find_end_of_image(stream), 16U);
}

TEST(SegmentReader, GivesNothingForACutSegment) {
  const Data stream{0xFF, 0xD8, 0xFF, 0xFE, 0, 9, 1};
  jpeg::SegmentReader reader(stream, 2);
  EXPECT_FALSE(reader.next());
}

TEST(Application, NeedsBothTheMarkerAndTheSignature) {
  const Data stream =
      image({segment(0xE2, text("Exif\0\0a"sv)), segment(0xE1, text("Exif\0\0bc"sv))});
  const auto found = jpeg::find_application(stream, Kind::exif).value_or(jpeg::Segment());
  const Bytes payload = jpeg::identify_application(found).payload;
  EXPECT_EQ(Data(payload.begin(), payload.end()), text("bc"));
  EXPECT_FALSE(jpeg::find_application(stream, Kind::icc));
}

TEST(JpegProbe, ReadsTheHeadersOfAFileWithoutItsData) {
  const Data file = image({segment(0xFE, text("note")), frame(0xC2, 9, 7), scan(0, 0, 0, "")});
  JpegProbe probe({});
  ASSERT_TRUE(succeeds(probe.read(file)));
  EXPECT_EQ(probe.info().size, (Size{9, 7}));
  EXPECT_EQ(probe.metadata()[0].kind, MetadataKind::comment);
}

TEST(EntryFields, ClearReservedBytesAndEndText) {
  MemoryBudget memory;
  ByteWriter out(memory);
  spiff::write_tidied({spiff::kOrientation, Data{1, 1, 9, 9}}, out);
  spiff::write_tidied({spiff::kContact, join({Data(12), {1, 'h', 'i'}})}, out);
  EXPECT_EQ(Data(out.pending().begin(), out.pending().end()),
            join({{1, 1, 0, 0}, Data(12), {1, 'h', 'i', 0}}));
}

}  // namespace
}  // namespace stillcodec::test
