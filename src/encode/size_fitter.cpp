#include "encode/size_fitter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "encode/file_encoder.h"

namespace stillcodec {
namespace {

constexpr double kCloseEnough = 0.99;
constexpr int kMaxAttempts = 40;

}  // namespace

Status SizeFitter::check() {
  ByteWriter file(memory_);
  std::unique_ptr<FormatEncoder> encoder;
  return create_file_encoder(picture_.layout(), options_, memory_, file, encoder, nullptr);
}

Result<bool> SizeFitter::finish_part() {
  if (!octaves_) return false;
  if (!picture_.is_replaying()) STILLCODEC_TRY(begin_attempt());
  STILLCODEC_TRY(picture_.replay_part());
  if (!picture_.is_replaying()) STILLCODEC_TRY(end_attempt());
  return true;
}

Status SizeFitter::finish() {
  STILLCODEC_TRY(do_all_parts([this] { return finish_part(); }));
  if (best_.empty()) {
    return bad_argument("maxBytes is {}, but with these options the picture takes at least {}",
                        options_.max_bytes, smallest_);
  }
  out_.put(best_.span());
  return out_.status();
}

Status SizeFitter::begin_attempt() {
  options_.jpeg.quantization.coarseness = std::exp2(octaves_.value_or(0));
  std::unique_ptr<FormatEncoder> encoder;
  STILLCODEC_TRY(create_file_encoder(picture_.layout(), options_, memory_, file_.emplace(memory_),
                                     encoder, nullptr));
  picture_.replay_to(std::move(encoder));
  return {};
}

Status SizeFitter::end_attempt() {
  const Bytes bytes = file_ ? file_->pending() : Bytes();
  const bool fits = bytes.size() <= options_.max_bytes;
  if (fits && bytes.size() > best_.size()) {
    best_.clear();
    STILLCODEC_TRY(best_.append(memory_, bytes));
  }
  smallest_ = std::min<uint64_t>(smallest_, bytes.size());

  const auto limit = static_cast<double>(options_.max_bytes);
  const double aim = limit * (1 + kCloseEnough) / 2;
  octaves_ = search_.next(octaves_.value_or(0), std::log2(bytes.size() / aim), fits);
  if (++attempts_ == kMaxAttempts || best_.size() >= limit * kCloseEnough) octaves_.reset();
  return {};
}

}  // namespace stillcodec
