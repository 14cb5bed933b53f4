#include "tiff/decode/decoder.h"

#include "base/byte_reader.h"
#include "tiff/decode/excerpt.h"
#include "tiff/syntax/description.h"

namespace stillcodec::tiff {
namespace {

// Writers round a halved side either way.
bool is_halved(Size copy, Size full, uint32_t shift) {
  const auto fits = [=](uint32_t side, uint32_t whole) {
    return side == whole >> shift || side == ceil_div(whole, 1U << shift);
  };
  return fits(copy.width, full.width) && fits(copy.height, full.height);
}

// The caller knows better than the directory whether three samples are RGB.
void override_colors(ColorSpace space, Layout& layout) {
  if (layout.color_samples() != 3 || !is_jpeg(layout.compression)) return;
  if (space == ColorSpace::rgb) layout.photometric = Photometric::rgb;
  if (space == ColorSpace::ycbcr) layout.photometric = Photometric::ycbcr;
}

}  // namespace

void describe_structure(const PageFinder& finder, size_t levels, ImageInfo& info) {
  info.pages = finder.pages();
  info.layers = static_cast<uint32_t>(levels);
  if (info.tiling && levels > 1) info.tiling->type = Tiling::Type::pyramidal;
}

Result<Progress> Decoder::advance(InputWindow& input) {
  const bool is_excerpt =
      excerpt_directory_ || (input.offset() == 0 && starts_with(input.bytes(), kExcerptSignature));
  if (is_excerpt && !excerpt_directory_) {
    STILLCODEC_ASSIGN(excerpt_directory_, read_excerpt_head(input, file_));
    if (!excerpt_directory_) return Progress::needs_input;
  }
  if (!is_excerpt) STILLCODEC_TRY(take_input(input));

  while (step_ != Step::finished) {
    if (!file_.resume()) return Progress::needs_input;
    Result<Progress> progress = take_step(input);
    if (file_.is_waiting()) return Progress::needs_input;
    // How much has been gathered says nothing about where a fault is.
    if (!progress.ok()) return progress.take_status().located_at(layout_.offset);
    if (progress.value() != Progress::finished) return progress;
    step_ = static_cast<Step>(static_cast<uint8_t>(step_) + 1);
  }
  return Progress::finished;
}

Status Decoder::take_input(InputWindow& input) {
  STILLCODEC_TRY(file_.add(input.offset(), input.bytes()));
  input.consume(input.size());
  if (input.closed()) file_.end_at(input.offset());
  return {};
}

// Gives `finished` for the end of the step.
Result<Progress> Decoder::take_step(InputWindow& input) {
  if (step_ == Step::describe_page) STILLCODEC_TRY(describe_page());
  if (step_ == Step::choose_level) STILLCODEC_TRY(choose_level());
  if (step_ == Step::count_pages) STILLCODEC_TRY(count_pages());
  if (step_ != Step::decode_page || !page_) return Progress::finished;
  FileChunks from_file(file_);
  ExcerptChunks from_excerpt(input);
  return excerpt_directory_ ? page_->advance(from_excerpt) : page_->advance(from_file);
}

Status Decoder::read_layout(uint64_t offset, Layout& layout) {
  STILLCODEC_ASSIGN(const Directory directory, Directory::read(file_, header_, offset));
  STILLCODEC_TRY(
      layout.read(directory, context_.file_memory, context_.options.limits.max_metadata));
  override_colors(context_.options.as_coded ? ColorSpace::rgb : context_.options.color_space,
                  layout);
  return {};
}

Status Decoder::describe_page() {
  STILLCODEC_ASSIGN(header_, Header::read(file_));
  if (!excerpt_directory_) STILLCODEC_TRY(finder_.walk(file_, PageFinder::Goal::page));
  if (file_.is_waiting()) return {};
  const uint64_t offset = excerpt_directory_ ? *excerpt_directory_ : finder_.levels()[0].offset;
  STILLCODEC_TRY(read_layout(offset, layout_));
  STILLCODEC_ASSIGN(const Directory directory, Directory::read(file_, header_, offset));
  ImageInfo info;
  describe(directory, layout_, info);
  info.pages = std::max(finder_.pages(), 1U);
  if (!file_.is_waiting() && !excerpt_directory_)
    STILLCODEC_TRY(read_metadata(directory, context_.metadata));
  if (!file_.is_waiting()) context_.info = info;
  return {};
}

Status Decoder::find_copies() {
  if (excerpt_directory_) return {};
  STILLCODEC_TRY(finder_.walk(file_, PageFinder::Goal::copies));
  describe_structure(finder_, finder_.levels().size(), context_.info);
  return {};
}

// Copies come after the page, so they are waited for only if they could be used.
Status Decoder::choose_level() {
  const stillcodec::DecodeOptions& options = context_.options;
  const bool plans_fit = options.to_first_data && !layout_.is_bilevel();
  if (options.headers_only ? plans_fit : options.scale_shift != 0) STILLCODEC_TRY(find_copies());
  if (options.headers_only || file_.is_waiting()) return {};

  for (uint32_t shift = options.scale_shift; shift != 0; --shift) {
    for (const Subfile& level : finder_.levels()) {
      if (level.size == layout_.size || !is_halved(level.size, layout_.size, shift)) continue;
      const bool is_usable = read_layout(level.offset, copy_).ok() && copy_.resembles(layout_) &&
                             copy_.size == level.size;
      if (file_.is_waiting()) return {};
      if (!is_usable) continue;
      STILLCODEC_TRY(create<PageDecoder>(page_, context_, copy_, shift));
      return page_->start(options_.inflate);
    }
  }
  STILLCODEC_TRY(create<PageDecoder>(page_, context_, layout_, 0));
  return page_->start(options_.inflate);
}

Status Decoder::count_pages() {
  if (excerpt_directory_ || context_.options.to_first_data) return {};
  STILLCODEC_TRY(finder_.walk(file_, PageFinder::Goal::end));
  describe_structure(finder_, finder_.levels().size(), context_.info);
  if (file_.is_waiting()) return {};
  // The start of a file is enough to probe it.
  Status fault = finder_.take_fault();
  return context_.options.headers_only ? Status() : context_.warn_harmless(std::move(fault));
}

}  // namespace stillcodec::tiff
