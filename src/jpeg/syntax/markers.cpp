#include "jpeg/syntax/markers.h"

#include <array>

namespace stillcodec::jpeg {

const char* marker_name(uint8_t code) {
  static constexpr std::array<const char*, 64> kNames{
      "SOF0",  "SOF1",  "SOF2",  "SOF3",  "DHT",   "SOF5",  "SOF6",  "SOF7",  "JPG",   "SOF9",
      "SOF10", "SOF11", "DAC",   "SOF13", "SOF14", "SOF15", "RST0",  "RST1",  "RST2",  "RST3",
      "RST4",  "RST5",  "RST6",  "RST7",  "SOI",   "EOI",   "SOS",   "DQT",   "DNL",   "DRI",
      "DHP",   "EXP",   "APP0",  "APP1",  "APP2",  "APP3",  "APP4",  "APP5",  "APP6",  "APP7",
      "APP8",  "APP9",  "APP10", "APP11", "APP12", "APP13", "APP14", "APP15", "VER",   "DTI",
      "DTT",   "SRF",   "SRS",   "DCR",   "DQS",   "JPG7",  "JPG8",  "JPG9",  "JPG10", "JPG11",
      "JPG12", "JPG13", "COM",   "fill"};
  if (code >= kSof0) return kNames[code - kSof0];
  return code == kTem ? "TEM" : "RES";
}

}  // namespace stillcodec::jpeg
