// A fuzz target that runs in another process.
#pragma once

#include <string>

#include "base/memory.h"

namespace stillcodec::fuzz {

class ScriptTarget {
 public:
  // Starts `command` in a shell. It ends with this process.
  explicit ScriptTarget(const char* command);

  [[nodiscard]] std::string run(Bytes input) const;

 private:
  int inputs_ = -1;
  int answers_ = -1;
};

}  // namespace stillcodec::fuzz
