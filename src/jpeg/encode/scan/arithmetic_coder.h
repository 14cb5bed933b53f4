// The arithmetic coding models of all processes (T.81 F.1.4, G.1.3, H.1.2.3).
#pragma once

#include <memory>

#include "base/byte_writer.h"
#include "jpeg/encode/scan/scan_coder.h"

namespace stillcodec::jpeg::encode {

Status create_arithmetic_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                               Conditioning conditioning, ByteWriter& out);

}  // namespace stillcodec::jpeg::encode
