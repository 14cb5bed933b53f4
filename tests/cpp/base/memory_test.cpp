#include "base/memory.h"

#include "base/byte_writer.h"
#include "base/input_window.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

TEST(Buffer, KeepsItsContentsWhenTheLimitRefusesGrowth) {
  MemoryBudget memory(100);
  Buffer<uint32_t> buffer;
  ASSERT_TRUE(succeeds(buffer.push_back(memory, 42)));
  EXPECT_TRUE(fails(buffer.resize(memory, 26), ErrorCode::limit, "maxMemory"));
  EXPECT_TRUE(fails(buffer.resize(memory, uint64_t{1} << 62), ErrorCode::limit, "maxMemory"));
  ASSERT_TRUE(succeeds(buffer.resize(memory, 25)));
  EXPECT_EQ(buffer[0], 42U);
  EXPECT_EQ(buffer[24], 0U);
}

TEST(Buffer, GrowsInFewStepsAllTheWayToTheLimit) {
  MemoryBudget memory(100000);
  Buffer<uint8_t> buffer;
  int steps = 0;
  for (uint64_t used = 0; buffer.push_back(memory, 1).ok(); used = memory.used()) {
    steps += memory.used() != used ? 1 : 0;
  }
  EXPECT_EQ(buffer.size(), 100000U);
  EXPECT_LT(steps, 60);
}

TEST(Buffer, GivesItsMemoryBack) {
  MemoryBudget memory;
  Buffer<uint8_t> buffer;
  ASSERT_TRUE(succeeds(buffer.resize(memory, 1000)));
  buffer = {};
  EXPECT_EQ(memory.used(), 0U);
  EXPECT_EQ(memory.peak(), 1000U);
}

TEST(InputWindow, ReleasesWhatWasConsumed) {
  MemoryBudget memory;
  InputWindow input(memory);
  for (uint32_t i = 0; i < 10000; ++i) {
    const auto byte = static_cast<uint8_t>(i);
    ASSERT_TRUE(succeeds(input.append({&byte, 1})));
    if (input.size() > 10) input.consume(1);
    ASSERT_EQ(input.bytes()[0], static_cast<uint8_t>(input.offset()));
  }
  EXPECT_LT(memory.peak(), 200U);
}

TEST(ByteWriter, ReportsAFailedAllocationAtTheEnd) {
  MemoryBudget memory(5000);
  ByteWriter writer(memory);
  for (uint32_t i = 0; i < 2000; ++i) writer.u32(0x01020304);
  EXPECT_EQ(writer.pending()[2], 3);
  EXPECT_TRUE(fails(writer.status(), ErrorCode::limit, "maxMemory"));
}

}  // namespace
}  // namespace stillcodec::test
