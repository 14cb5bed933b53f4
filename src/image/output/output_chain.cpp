#include "image/output/output_chain.h"

namespace stillcodec {
namespace {

// Asks for the file's own samples where 8-bit RGBA would lose what the profile needs. Gives nothing
// for components that have no meaning as colours.
std::optional<ColorJob> describe_job(const ImageInfo& info, Output output, Bytes profile) {
  const uint32_t channels = component_count(info.color_space);
  if (channels == 0 || info.bit_depth == 1) return std::nullopt;
  const PixelFormat native{channels, info.bit_depth};
  const DeviceSpace space = channels == 1   ? DeviceSpace::gray
                            : channels == 3 ? DeviceSpace::rgb
                                            : DeviceSpace::cmyk;
  ColorJob job{profile, space, channels == 4 && info.inverted_ink, native, native};
  if (output == Output::native) {
    job.to.channels = std::min(channels, 3U);
    return job;
  }
  // Alpha goes round the converter, so that is given the file's own colours.
  if (info.has_alpha) return ColorJob{profile, space, false, native, kRgba};
  // The tiles of a composite image may differ, and have only RGBA in common.
  if (profile.empty() || (info.tiling && info.tiling->type == Tiling::Type::composite)) {
    return ColorJob{profile, DeviceSpace::rgb, false, kRgba, kRgba};
  }
  job.to = kRgba;
  if (channels != 4 && info.bit_depth <= 8) job.from = kRgba;
  return job;
}

}  // namespace

Status OutputChain::plan(const ImageInfo& info, const Metadata& metadata) {
  DecodeOptions& options = context_.options;
  output_ = options.output;
  if (options.color_converter != nullptr) {
    STILLCODEC_TRY(plan_conversion(
        info, options.icc.empty() ? metadata.find(MetadataKind::icc) : options.icc));
  }
  if (options.fit) {
    fit_ = FitPlan::make(options, info);
    // Packed bits are 32 times less to hold than RGBA, and grey is a quarter of the work to filter.
    if (info.components == 1 && info.bit_depth == 1) options.output = Output::native;
  }
  return {};
}

Status OutputChain::plan_conversion(const ImageInfo& info, Bytes profile) {
  const std::optional<ColorJob> job = describe_job(info, output_, profile);
  if (!job) return {};
  lacked_profile_ = profile.empty();
  const Result<bool> converts = context_.options.color_converter->open(*job);
  if (!converts.ok()) {
    const Problem& problem = converts.problem();
    if (problem.code == ErrorCode::limit) return Status::error(problem);
    return context_.warn_harmless(Status::error(
        problem.code, 0, "the ICC profile is not applied, as {}", {problem.text.data()}));
  }
  if (!converts.value()) return {};
  conversion_ = job;
  if (job->from != kRgba || job->space == DeviceSpace::cmyk)
    context_.options.output = Output::native;
  keeps_alpha_ = info.has_alpha;
  return {};
}

Status OutputChain::configure(const PixelLayout& layout) {
  if (first_ == nullptr) STILLCODEC_TRY(link_stages());
  return first_->configure(layout);
}

// From the last to the first. The orientation is known by the time of the first layout.
Status OutputChain::link_stages() {
  PixelSink* next = &target_;
  const Orientation orientation = context_.info.orientation;
  if (context_.options.orient && orientation.number != 1) {
    STILLCODEC_TRY(create<OrientingSink>(orienting_, context_.memory, orientation, *next));
    next = orienting_.get();
  }
  if (conversion_) {
    STILLCODEC_TRY(create<ConvertingSink>(converting_, context_.memory,
                                          *context_.options.color_converter, *conversion_,
                                          keeps_alpha_, *next));
    next = converting_.get();
  }
  if (fit_) {
    const Output output = conversion_ ? context_.options.output : output_;
    STILLCODEC_TRY(create<FittingSink>(fitting_, context_, *fit_, output, *next));
    next = fitting_.get();
  }
  first_ = next;
  return {};
}

Status OutputChain::flush() {
  if (lacked_profile_ && !context_.metadata.find(MetadataKind::icc).empty()) {
    lacked_profile_ = false;
    STILLCODEC_TRY(context_.warn_harmless(
        malformed(0, "the ICC profile is not applied, as it comes after the first scan")));
  }
  if (fitting_) STILLCODEC_TRY(fitting_->flush());
  return orienting_ ? orienting_->flush() : Status();
}

}  // namespace stillcodec
