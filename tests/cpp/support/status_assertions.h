// Assertions on a Status or Result that print its message when they fail.
#pragma once

#include <gtest/gtest.h>

#include <string_view>

#include "base/status.h"

namespace stillcodec::test {

::testing::AssertionResult describe(const Problem& problem, bool success);

::testing::AssertionResult succeeds(const auto& outcome) {
  return outcome.ok() ? ::testing::AssertionSuccess() : describe(outcome.problem(), false);
}

// Whether it failed with `code` and a message that has `words` in it.
::testing::AssertionResult fails(const auto& outcome, ErrorCode code, std::string_view words = {}) {
  if (outcome.ok()) return ::testing::AssertionFailure() << "it succeeded";
  const Problem& problem = outcome.problem();
  return describe(problem,
                  problem.code == code && problem.message().find(words) != std::string_view::npos);
}

}  // namespace stillcodec::test
