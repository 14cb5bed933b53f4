// Marker codes: the byte after 0xFF (T.81 Table B.1, T.84 Table B.1).
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

enum Marker : uint8_t {
  kTem = 0x01,
  kSof0 = 0xC0,  // SOFn is kSof0 + n, except for the next three.
  kDht = 0xC4,
  kJpg = 0xC8,
  kDac = 0xCC,
  kRst0 = 0xD0,
  kSoi = 0xD8,
  kEoi = 0xD9,
  kSos = 0xDA,
  kDqt = 0xDB,
  kDnl = 0xDC,
  kDri = 0xDD,
  kDhp = 0xDE,
  kExp = 0xDF,
  kApp0 = 0xE0,
  kApp1 = 0xE1,
  kApp2 = 0xE2,
  kApp14 = 0xEE,
  kVer = 0xF0,
  kDti = 0xF1,
  kDtt = 0xF2,
  kSrf = 0xF3,
  kSrs = 0xF4,
  kDcr = 0xF5,
  kDqs = 0xF6,
  kSof55 = 0xF7,  // JPEG-LS (T.87)
  kCom = 0xFE,
};

constexpr bool is_sof(uint8_t code) {
  return (code & 0xF0) == kSof0 && code != kDht && code != kJpg && code != kDac;
}
constexpr bool is_rst(uint8_t code) { return (code & 0xF8) == kRst0; }
constexpr bool is_app(uint8_t code) { return (code & 0xF0) == kApp0; }
constexpr bool is_metadata(uint8_t code) { return is_app(code) || code == kCom; }
// RES: no standard gives these a meaning.
constexpr bool is_reserved(uint8_t code) { return code > kTem && code < kSof0; }
// Has no length and no parameters.
constexpr bool stands_alone(uint8_t code) {
  return code == kTem || is_rst(code) || code == kSoi || code == kEoi;
}

// The symbol, such as "SOF2".
const char* marker_name(uint8_t code);

}  // namespace stillcodec::jpeg
