// The rules for the fields of each directory entry (T.84 F.2.3.2), which the writer keeps and the
// validator checks.
#pragma once

#include <cstdint>
#include <optional>

#include "spiff/directory.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

struct EntryFault {
  const char* clause;
  const char* message;
  size_t field = 0;  // The offset in EDATA.
};

class EntryRules {
 public:
  explicit EntryRules(const Header& header) : header_(header) {}

  // Takes the entries in turn, and gives the first rule that each breaks.
  std::optional<EntryFault> check(const Entry& entry);

 private:
  const Header& header_;
  uint32_t seen_ = 0;  // A bit for each tag of Table F.5.
};

// The clause that defines a tag of Table F.5.
const char* clause_of(uint32_t tag);

// For the image and its thumbnails: what is wrong with S, BPS and C, or null. Sets `field` to the
// one at fault, 0 to 2.
const char* format_fault(const Header& image, size_t& field);

}  // namespace stillcodec::spiff
