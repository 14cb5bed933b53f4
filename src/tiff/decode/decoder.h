// The push decoder for TIFF. It gathers the file, and decodes whatever the part that has come
// allows.
#pragma once

#include <memory>
#include <optional>

#include "base/format_decoder.h"
#include "tiff/decode/page_decoder.h"
#include "tiff/syntax/page_finder.h"

namespace stillcodec::tiff {

class Decoder final : public FormatDecoder {
 public:
  Decoder(DecodeContext& context, const DecodeOptions& options)
      : context_(context),
        options_(options),
        file_(context.file_memory),
        finder_(context.file_memory, context.options.limits, options.page) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return page_ ? page_->render() : Status(); }
  [[nodiscard]] Stage stage() const override { return page_ ? page_->stage() : Stage{}; }

 private:
  enum class Step : uint8_t { describe_page, choose_level, decode_page, count_pages, finished };

  Status take_input(InputWindow& input);
  Result<Progress> take_step(InputWindow& input);
  Status describe_page();
  Status choose_level();
  Status find_copies();
  Status count_pages();
  Status read_layout(uint64_t offset, Layout& layout);

  DecodeContext& context_;
  DecodeOptions options_;
  File file_;
  PageFinder finder_;
  std::optional<uint64_t> excerpt_directory_;
  Step step_ = Step::describe_page;
  Header header_;
  Layout layout_;
  Layout copy_;
  std::unique_ptr<PageDecoder> page_;
};

// Sets what ImageInfo has of the file as a whole, as far as the walk has gone.
void describe_structure(const PageFinder& finder, size_t levels, ImageInfo& info);

}  // namespace stillcodec::tiff
