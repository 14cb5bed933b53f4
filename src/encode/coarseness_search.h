// Chooses the coarseness of each attempt to reach a file size. Both are counted in octaves.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

namespace stillcodec {

// The logarithm of the size is close to linear in that of the coarseness.
class CoarsenessSearch {
 public:
  explicit CoarsenessSearch(bool may_be_finer) : finest_(may_be_finer ? kFinestOctaves : 0) {}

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
  // At these ends, every step of every quality's table is 1, or the largest allowed.
  static constexpr double kFinestOctaves = -21;
  static constexpr double kCoarsestOctaves = 32;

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

}  // namespace stillcodec
