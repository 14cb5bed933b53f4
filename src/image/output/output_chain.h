// The way from a format's decoder to the caller's sink, through the stages that the options ask
// for: `fit`, then colour conversion, then `orient`. The smallest picture is so converted and
// turned.
#pragma once

#include "image/output/converting_sink.h"
#include "image/output/fitting_sink.h"
#include "image/output/orienting_sink.h"

namespace stillcodec {

class OutputChain final : public PixelSink {
 public:
  OutputChain(DecodeContext& context, PixelSink& target) : context_(context), target_(target) {}

  // What is best asked of the format then depends on the file, so plan() must come before it
  // starts.
  static bool needs_plan(const DecodeOptions& options) {
    return !options.headers_only && (options.fit || options.color_converter != nullptr);
  }
  // Takes what an earlier pass found in the headers, and revises the context's options.
  Status plan(const ImageInfo& info, const Metadata& metadata);

  Status configure(const PixelLayout& layout) override;
  void expect_rows_in_order() override { first_->expect_rows_in_order(); }
  Status write(const PixelBand& band) override { return first_->write(band); }

  // Passes on what the stages have held back.
  Status flush();

 private:
  Status plan_conversion(const ImageInfo& info, Bytes profile);
  Status link_stages();

  DecodeContext& context_;
  PixelSink& target_;
  Output output_ = Output::rgba;  // As the caller asked.
  std::optional<FitPlan> fit_;
  std::optional<ColorJob> conversion_;
  bool keeps_alpha_ = false;
  bool lacked_profile_ = false;

  std::unique_ptr<FittingSink> fitting_;
  std::unique_ptr<ConvertingSink> converting_;
  std::unique_ptr<OrientingSink> orienting_;
  PixelSink* first_ = nullptr;
};

}  // namespace stillcodec
