#include "jpeg/metadata/xmp_editor.h"

#include "base/byte_reader.h"

namespace stillcodec::jpeg {
namespace {

using Text = std::string_view;

constexpr Text kSpace = " \t\r\n";
constexpr Text kNameEnd = " \t\r\n/>=<";

// Walks the text once. Text that is not well-formed is passed over, and copied like the rest.
class Editor {
 public:
  Editor(Text text, const XmpRule& rule, ByteWriter& out) : text_(text), rule_(rule), out_(out) {}

  void run() {
    while (seek(text_.find('<', at_))) {
      if (rest().starts_with("<!--")) {
        seek(text_.find("-->", at_));
      } else if (rest().starts_with("<![CDATA[")) {
        seek(text_.find("]]>", at_));
      } else {
        edit_element();
      }
    }
    replace(text_.size(), text_.size(), {});
  }

 private:
  [[nodiscard]] Text from(size_t begin) const { return {text_.data() + begin, at_ - begin}; }
  [[nodiscard]] Text rest() const { return {text_.data() + at_, text_.size() - at_}; }

  // Gives false at the end of the text.
  bool seek(size_t position) {
    at_ = std::min(position, text_.size());
    return at_ < text_.size();
  }

  Text read_name() {
    const size_t begin = at_;
    seek(text_.find_first_of(kNameEnd, at_));
    return from(begin);
  }

  void replace(size_t begin, size_t end, std::optional<uint32_t> number) {
    out_.put(bytes_of(text_).subspan(copied_, begin - copied_));
    copied_ = end;
    if (!number) return;
    uint32_t unit = 1;
    while (*number / unit >= 10) unit *= 10;
    for (; unit != 0; unit /= 10) out_.u8('0' + *number / unit % 10);
  }

  void edit_element() {
    const size_t start = at_++;
    const Text name = read_name();
    if (name.empty()) return;  // A closing tag.
    const size_t attributes = at_;
    while (read_attribute()) continue;
    const bool is_open = rest().starts_with('>');
    const size_t value = is_open ? ++at_ : at_;
    seek(text_.find(is_open ? '<' : '>', at_));
    const XmpRule::Verdict verdict = rule_.judge(name, is_open ? from(value) : Text());
    if (verdict.remove) {
      if (is_open) seek_closing_tag(name);
      seek(at_ + 1);
      replace(start, at_, {});
      return;
    }
    const size_t end = std::exchange(at_, attributes);
    edit_attributes();
    if (verdict.number && is_open) replace(value, end, verdict.number);
    at_ = end;
  }

  // Stops at its last character.
  void seek_closing_tag(Text name) {
    while (seek(text_.find("</", at_))) {
      at_ += 2;
      if (read_name() == name) break;
    }
    seek(text_.find('>', at_));
  }

  struct Attribute {
    Text name;
    Text value;
  };

  std::optional<Attribute> read_attribute() {
    seek(text_.find_first_not_of(kSpace, at_));
    const Text name = read_name();
    if (name.empty() || !seek(text_.find_first_not_of("= \t\r\n", at_))) return std::nullopt;
    const char quote = text_[at_];
    if (quote != '"' && quote != '\'') return std::nullopt;
    const size_t begin = ++at_;
    seek(text_.find(quote, at_));
    const Attribute attribute{name, from(begin)};
    seek(at_ + 1);
    return attribute;
  }

  void edit_attributes() {
    for (size_t start = at_; const auto attribute = read_attribute(); start = at_) {
      const XmpRule::Verdict verdict = rule_.judge(attribute->name, attribute->value);
      const auto value = static_cast<size_t>(attribute->value.data() - text_.data());
      if (verdict.remove) {
        replace(start, at_, {});
      } else if (verdict.number) {
        replace(value, value + attribute->value.size(), verdict.number);
      }
    }
  }

  Text text_;
  const XmpRule& rule_;
  ByteWriter& out_;
  size_t at_ = 0;
  size_t copied_ = 0;  // The text before this has been dealt with.
};

}  // namespace

void edit_xmp(Bytes packet, const XmpRule& rule, ByteWriter& out) {
  Editor(text_of(packet), rule, out).run();
}

std::optional<uint32_t> read_xmp_number(Text value) {
  if (value.empty() || value.size() > 9 || value.find_first_not_of("0123456789") != Text::npos) {
    return std::nullopt;
  }
  uint32_t number = 0;
  for (const char digit : value) number = 10 * number + (digit - '0');
  return number;
}

}  // namespace stillcodec::jpeg
