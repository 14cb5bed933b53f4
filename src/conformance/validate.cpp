#include "conformance/validate.h"

#include "conformance/jbig_rules.h"
#include "conformance/jpeg/stream_checker.h"
#include "conformance/spiff_rules.h"
#include "conformance/trailer.h"
#include "image/detect.h"

namespace stillcodec::conformance {
namespace {

Status check_jpeg(Bytes file, const ValidateOptions& options, Report& report) {
  report.format = Format::jpeg;
  TableRules tables(report, options.abbreviated);
  if (options.tables) {
    StreamChecker(report, tables, nullptr).check(*options.tables, 0);
    if (!report.findings().empty() || report.form != Form::tables) {
      return bad_argument("tables is not a valid stream of tables");
    }
    tables.mark_as_external();
    report.form = Form::interchange;
  }
  const size_t end = StreamChecker(report, tables, options.observer).check(file, 0).end;
  report.prefer(end == file.size(), "T.81 B.2.1", end, "{} byte(s) follow EOI{}", file.size() - end,
                describe_trailer(file, end));
  return {};
}

}  // namespace

Status validate(Bytes file, const ValidateOptions& options, Report& report) {
  Result<FileType> detected = detect_itu_type(file);
  if (detected.ok() && detected.value() == FileType::spiff) {
    check_spiff(report, file, options.observer);
  } else if (detected.ok() && detected.value() == FileType::jpeg) {
    STILLCODEC_TRY(check_jpeg(file, options, report));
  } else if (detected.ok() || resembles_jbig(file)) {
    report.format = Format::jbig;
    const size_t end = check_jbig(report, file, 0).end;
    report.prefer(end == file.size(), "T.82 6.2.4", end, "{} byte(s) follow the last stripe",
                  file.size() - end);
  } else {
    report.add("T.83 5.1.1", detected.take_status());
  }
  return report.status();
}

}  // namespace stillcodec::conformance
