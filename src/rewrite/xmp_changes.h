// What an edit changes in a picture's XMP.
#pragma once

#include "jpeg/metadata/xmp_editor.h"
#include "rewrite/change.h"
#include "rewrite/trailer_outcome.h"

namespace stillcodec {

class XmpChanges final : public jpeg::XmpRule {
 public:
  XmpChanges(const Change& change, const TrailerOutcome& trailer)
      : change_(change), trailer_(trailer) {}

  [[nodiscard]] Verdict judge(std::string_view name, std::string_view value) const override;

  // Whether a picture that was held in the text itself has been removed unasked.
  [[nodiscard]] bool dropped_picture() const { return dropped_picture_; }

 private:
  [[nodiscard]] bool removes(std::string_view name) const;
  [[nodiscard]] std::optional<uint32_t> new_number(std::string_view name,
                                                   std::string_view value) const;

  const Change& change_;
  const TrailerOutcome& trailer_;
  mutable bool dropped_picture_ = false;
};

}  // namespace stillcodec
