// Removes or changes properties of an XMP packet, and leaves the rest of its text as it is.
#pragma once

#include <optional>
#include <string_view>

#include "base/byte_writer.h"

namespace stillcodec::jpeg {

class XmpRule {
 public:
  struct Verdict {
    bool remove = false;
    std::optional<uint32_t> number{};  // In place of the value.
  };

  // Is asked about each attribute and element, by its name with the prefix. The value of an element
  // is the text before its first child.
  [[nodiscard]] virtual Verdict judge(std::string_view name, std::string_view value) const = 0;

 protected:
  ~XmpRule() = default;
};

void edit_xmp(Bytes packet, const XmpRule& rule, ByteWriter& out);

// A value that is a whole number of up to nine digits.
std::optional<uint32_t> read_xmp_number(std::string_view value);

}  // namespace stillcodec::jpeg
