#include "encode/size_fitter.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "encode/file_encoder.h"

namespace stillcodec {
namespace {

// At these ends, every step of every quality's table is 1, or the largest allowed.
constexpr double kFinestOctaves = -21;
constexpr double kCoarsestOctaves = 32;
constexpr double kCloseEnough = 0.99;
constexpr int kMaxAttempts = 40;

// The logarithm of the size is close to linear in that of the coarseness.
class Search {
 public:
  explicit Search(double finest) : finest_(finest) {}

  // `excess` is the logarithm of the size over the aim. Gives what to try next, if anything.
  std::optional<double> next(double octaves, double excess, bool fits) {
    const bool same_side = fits == std::exchange(last_fitted_, fits);
    (fits ? small_ : large_) = Point{octaves, excess};
    if (small_ && large_) {
      const double gap = small_->octaves - large_->octaves;
      if (gap < 1e-4) return {};
      // The Illinois rule: an end that stays put loses weight, so the bracket closes from both.
      if (same_side) (fits ? large_ : small_)->excess /= 2;
      const double share = large_->excess / (large_->excess - small_->excess);
      return large_->octaves + gap * std::clamp(share, 0.05, 0.95);
    }
    if (octaves == (fits ? finest_ : kCoarsestOctaves)) return {};
    reach_ *= 1.5;
    return std::clamp(octaves + excess * reach_, finest_, kCoarsestOctaves);
  }

 private:
  struct Point {
    double octaves;
    double excess;
  };

  double finest_;
  double reach_ = 1.1;  // Octaves of coarseness for one of size. It grows until the aim is passed.
  std::optional<Point> small_;
  std::optional<Point> large_;
  bool last_fitted_ = false;
};

}  // namespace

Status SizeFitter::check() {
  ByteWriter file(memory_);
  std::unique_ptr<FormatEncoder> encoder;
  return create_file_encoder(layout_, options_, memory_, file, encoder, nullptr);
}

Status SizeFitter::write_rows(Bytes rows, uint32_t /*count*/) {
  if (layout_.planes.empty()) {
    STILLCODEC_TRY(
        pixels_.reserve(memory_, layout_.row_bytes(layout_.size.width) * layout_.size.height));
  }
  return pixels_.append(memory_, rows);
}

Status SizeFitter::finish() {
  const auto limit = static_cast<double>(options_.max_bytes);
  const double aim = limit * (1 + kCloseEnough) / 2;
  Search search(options_.may_exceed_quality ? kFinestOctaves : 0);
  std::optional<double> octaves = 0;
  uint64_t smallest = UINT64_MAX;
  for (int i = 0; i < kMaxAttempts && octaves && best_.size() < limit * kCloseEnough; ++i) {
    STILLCODEC_ASSIGN(const uint64_t size, attempt(*octaves));
    smallest = std::min(smallest, size);
    octaves = search.next(*octaves, std::log2(size / aim), size <= options_.max_bytes);
  }
  if (best_.empty()) {
    return bad_argument("maxBytes is {}, but with these options the picture takes at least {}",
                        options_.max_bytes, smallest);
  }
  out_.put(best_.span());
  return out_.status();
}

Result<uint64_t> SizeFitter::attempt(double octaves) {
  options_.jpeg.quantization.coarseness = std::exp2(octaves);
  ByteWriter file(memory_);
  std::unique_ptr<FormatEncoder> encoder;
  STILLCODEC_TRY(create_file_encoder(layout_, options_, memory_, file, encoder, nullptr));
  STILLCODEC_TRY(encoder->write_rows(pixels_.span(), layout_.size.height));
  STILLCODEC_TRY(encoder->finish());
  const Bytes bytes = file.pending();
  if (bytes.size() <= options_.max_bytes && bytes.size() > best_.size()) {
    best_.clear();
    STILLCODEC_TRY(best_.append(memory_, bytes));
  }
  return uint64_t{bytes.size()};
}

}  // namespace stillcodec
