// The ColorConverter that is a JavaScript object (npm/decode/color.ts). It hands the work on to the
// colour module, which a page downloads only if it converts.
#pragma once

#include "base/color_converter.h"
#include "bindings/common/values.h"

namespace stillcodec::bindings {

class ScriptConverter final : public ColorConverter {
 public:
  explicit ScriptConverter(val script) : script_(std::move(script)) {}

  // The script answers with 1 or 0, or with -1 after it has filled in the Problem.
  Result<bool> open(const ColorJob& job) override {
    const std::array<uint32_t, 6> request{static_cast<uint32_t>(job.space),
                                          job.inverted_ink ? 1U : 0U,
                                          job.from.channels,
                                          job.from.bit_depth,
                                          job.to.channels,
                                          job.to.bit_depth};
    Problem problem{};
    const int answer =
        script_.call<int>("open", address_of(job.profile.data()), job.profile.size(),
                          address_of(request.data()), address_of(&problem), sizeof(problem));
    if (answer < 0) return problem.message().empty() ? out_of_memory() : Status::error(problem);
    return answer != 0;
  }

  Status convert(const uint8_t* in, uint8_t* out, uint32_t count) override {
    script_.call<bool>("convert", address_of(in), address_of(out), count);
    return {};
  }

 private:
  val script_;
};

}  // namespace stillcodec::bindings
