#include "base/status.h"

#include <string>

#include "base/diagnostics.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

TEST(Status, FormatsNumbersMarkersAndText) {
  const Status status = malformed(7, "{} has {} at {} or {}", "SOS", -120, Hex{0xFFDA}, Hex{1});
  EXPECT_EQ(status.problem().message(), "SOS has -120 at 0xFFDA or 0x01");
  EXPECT_EQ(status.problem().offset, 7U);
}

TEST(Status, CutsAMessageThatIsTooLong) {
  const std::string text(1000, 'x');
  EXPECT_EQ(bad_argument("{}", text.c_str()).problem().message(), text.substr(0, 239));
}

TEST(Status, TakesAnOffsetOnlyIfItHasNone) {
  EXPECT_EQ(over_limit("big").located_at(5).problem().offset, 5U);
  EXPECT_EQ(malformed(2, "bad").located_at(5).problem().offset, 2U);
}

TEST(Diagnostics, KeepsABoundedNumberOfWarnings) {
  MemoryBudget memory;
  Diagnostics diagnostics(memory, false);
  for (int i = 0; i < 500; ++i) ASSERT_TRUE(succeeds(diagnostics.warn(malformed(i, "bad"))));
  EXPECT_EQ(diagnostics.warnings().size(), Diagnostics::kMaxWarnings);
}

TEST(Diagnostics, TurnsAWarningIntoAnErrorWhenStrict) {
  MemoryBudget memory;
  EXPECT_TRUE(fails(Diagnostics(memory, true).warn(truncated(1, "cut")), ErrorCode::truncated));
}

}  // namespace
}  // namespace stillcodec::test
