// Runs each fuzz target on the inputs that once broke it, and on seeded mutations of them and of
// the samples, so that the decoders meet damaged files under the sanitizers on every test run.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <vector>

#include "fuzz/targets.h"

namespace stillcodec::fuzz {
namespace {

namespace fs = std::filesystem;
using Input = std::vector<uint8_t>;

void add_files(const fs::path& folder, size_t zeros_before, std::vector<Input>& inputs) {
  if (!fs::exists(folder)) return;
  for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    std::ifstream file(path, std::ios::binary);
    Input& input = inputs.emplace_back(zeros_before);
    input.insert(input.end(), std::istreambuf_iterator<char>(file), {});
  }
}

std::vector<Input> inputs_for(const Target& target) {
  const fs::path tests = "tests";  // ctest runs in the root of the project.
  std::vector<Input> inputs;
  add_files(tests / "cpp/fuzz/regressions" / target.name, 0, inputs);
  const bool has_own = fs::exists(tests / "samples" / target.name);
  add_files(tests / "samples" / (has_own ? target.name : "jpeg"), kOptionBytes, inputs);
  return inputs;
}

TEST(Fuzz, TargetsHoldOnKnownInputsAndTheirMutations) {
  std::mt19937 random(84);
  for (const Target& target : targets()) {
    const std::vector<Input> inputs = inputs_for(target);
    ASSERT_FALSE(inputs.empty()) << target.name;
    for (size_t i = 0; i < inputs.size(); ++i) {
      EXPECT_EQ(target.run(inputs[i]), "") << target.name << " input " << i;
    }
    for (size_t trial = 0; trial < 500; ++trial) {
      Input input = inputs[trial % inputs.size()];
      for (size_t i = 0; i < kOptionBytes; ++i) input[i] = static_cast<uint8_t>(random());
      for (size_t n = trial % 4; n != 0; --n) {
        input[random() % input.size()] = static_cast<uint8_t>(random());
      }
      if (trial % 7 == 0) input.resize(random() % input.size());
      EXPECT_EQ(target.run(input), "") << target.name << " trial " << trial;
    }
  }
}

}  // namespace
}  // namespace stillcodec::fuzz
