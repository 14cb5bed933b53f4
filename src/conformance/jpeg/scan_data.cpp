#include "conformance/jpeg/scan_data.h"

#include <algorithm>

#include "jpeg/syntax/markers.h"

namespace stillcodec::conformance {

ScanData::ScanData(Report& report, Bytes file, size_t begin) : report_(report), file_(file) {
  Piece piece{begin, begin, 0, false};
  for (size_t at = begin; !report_.stopped();) {
    piece.end = std::find(file.begin() + at, file.end(), 0xFF) - file.begin();
    const size_t code_at = skip_fill(piece.end);
    if (code_at == file.size()) break;
    const uint8_t code = file[code_at];
    at = code_at + 1;
    if (code == 0 && code_at == piece.end + 1) continue;
    if (code < jpeg::kSof0) {
      report_.add("T.81 B.1.1.5", piece.end, "coded data has an 0xFF without its stuffed zero");
      piece.spoilt = true;
    } else if (jpeg::is_rst(code)) {
      report_.attempt(pieces_.push_back(report_.memory, piece));
      piece = {at, at, code_at - 1, false};
    } else {
      break;
    }
  }
  report_.attempt(pieces_.push_back(report_.memory, piece));
  end_ = piece.end;
}

size_t ScanData::skip_fill(size_t position) const {
  while (position < file_.size() && file_[position] == 0xFF) ++position;
  return position;
}

uint32_t ScanData::line_count() const {
  ByteReader reader(file_.subspan(skip_fill(end_)));
  return reader.u8() == jpeg::kDnl && reader.u16() >= 4 ? reader.u16() : 0;
}

bool ScanData::check(ScanReader& reader, uint32_t restart_interval) {
  if (restart_interval == 0 && pieces_.size() > 1) {
    report_.add("T.81 B.2.1", pieces_[1].marker, "a scan without a restart interval has an RST");
    return false;
  }
  const auto mcus = static_cast<uint32_t>(reader.layout().mcus.area());
  const uint32_t length = restart_interval == 0 ? mcus : restart_interval;
  const uint32_t intervals = ceil_div(mcus, length);
  const size_t findings = report_.findings().size();
  bool whole = true;
  uint32_t interval = 0;
  for (size_t i = 0; i < pieces_.size() && !report_.stopped(); ++i, ++interval) {
    const Piece& piece = pieces_[i];
    if (i != 0) {
      const uint32_t number = file_[piece.marker + 1] & 7;
      const uint32_t due = (interval - 1) % 8;
      if (interval < intervals) {
        report_.expect(number == due, "T.81 B.2.1", piece.marker, "RST{} comes where RST{} is due",
                       number, due);
      }
      // With too few markers, their numbers tell which are lost.
      if (pieces_.size() < intervals) interval += (number - due) % 8;
      if (!report_.harmless_if(piece.begin == piece.end, [&] {
            return report_.expect(interval < intervals, "T.81 B.2.1", piece.marker,
                                  "RST{} follows the last restart interval", number);
          })) {
        return false;
      }
    }
    whole &= !piece.spoilt;
    if (piece.spoilt) continue;
    const uint32_t first = interval * length;
    const Bytes segment = file_.subspan(piece.begin, piece.end - piece.begin);
    if (const auto fault = reader.read(segment, first, std::min(length, mcus - first))) {
      report_.harmless_if(fault->harmless, [&] {
        return report_.expect(false, fault->clause, piece.begin + fault->position, fault->message);
      });
    }
  }
  report_.expect(interval == intervals, "T.81 B.2.1", end_,
                 "the scan ends after {} of its {} restart intervals", interval, intervals);
  return whole && report_.findings().size() == findings;
}

}  // namespace stillcodec::conformance
