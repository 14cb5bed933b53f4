#include "base/held_picture.h"

#include <algorithm>
#include <utility>

namespace stillcodec {
namespace {

// Whole rows of any MCU, which an encoder need not copy.
constexpr uint32_t kRowsInPart = 32;

}  // namespace

Status HeldPicture::append(Bytes rows) {
  if (layout_.planes.empty()) {
    STILLCODEC_TRY(
        pixels_.reserve(memory_, layout_.row_bytes(layout_.size.width) * layout_.size.height));
  }
  return pixels_.append(memory_, rows);
}

void HeldPicture::replay_to(std::unique_ptr<FormatEncoder> encoder) {
  encoder_ = std::move(encoder);
  next_row_ = 0;
}

Status HeldPicture::replay_part() {
  const uint32_t rows_left = layout_.size.height - next_row_;
  if (rows_left == 0) {
    STILLCODEC_ASSIGN(const bool more, encoder_->finish_part());
    return more ? Status() : std::exchange(encoder_, nullptr)->finish();
  }
  if (!layout_.planes.empty()) {
    next_row_ = rows_left;
    return encoder_->write_rows(pixels_.span(), rows_left);
  }
  const uint32_t count = std::min(rows_left, kRowsInPart);
  const auto stride = static_cast<size_t>(layout_.row_bytes(layout_.size.width));
  const Bytes rows = pixels_.span().subspan(next_row_ * stride, count * stride);
  next_row_ += count;
  return encoder_->write_rows(rows, count);
}

}  // namespace stillcodec
