#include "support/status_assertions.h"

namespace stillcodec::test {

::testing::AssertionResult describe(const Problem& problem, bool success) {
  return ::testing::AssertionResult(success)
         << name_of(problem.code) << " at " << problem.offset << ": " << problem.message();
}

}  // namespace stillcodec::test
