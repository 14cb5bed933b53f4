#include "bindings/encoder/jpeg_options.h"

#include <algorithm>

namespace stillcodec::bindings {
namespace {

using namespace jpeg::encode;

uint8_t byte_at(const val& object, const char* key) {
  return static_cast<uint8_t>(integer_at(object, key));
}

Sampling read_sampling(const val& given) {
  return {byte_at(given, "horizontal"), byte_at(given, "vertical")};
}

Scan read_scan(const val& given) {
  Scan scan;
  jpeg::ScanHeader& header = scan.header;
  const val components = given["components"];
  header.component_count =
      std::min<uint8_t>(byte_at(components, "length"), jpeg::kMaxScanComponents);
  for (size_t i = 0; i < header.component_count; ++i) {
    header.component[i].index = components[i].as<uint8_t>();
  }
  read_into(header.spectral_start, given, "start");
  read_into(header.spectral_end, given, "end");
  read_into(header.high_bit, given, "highBit");
  read_into(header.low_bit, given, "lowBit");
  if (has(given, "region")) scan.region = read_rect(given["region"]);
  read_into(scan.restart_interval, given, "restartInterval");
  return scan;
}

HierarchyStage read_stage(const val& given, OptionStore& store) {
  HierarchyStage stage{read_size(given["scale"]),
                       {},
                       flag_at(given, "lossless"),
                       store.list(given["regions"], read_rect)};
  read_into(stage.quality, given, "quality");
  return stage;
}

QuantizationOptions read_quantization(const val& given, OptionStore& store) {
  QuantizationOptions options;
  read_into(options.tune, given, "tune");
  read_into(options.quality, given, "quality");
  read_into(options.scale_table, given, "scaleTable");
  options.tables = store.list(given["tables"], [](const val& steps) {
    jpeg::QuantizationTable table{};
    val(emscripten::typed_memory_view(table.size(), table.data())).call<void>("set", steps);
    return table;
  });
  options.regions = store.list(given["regions"], [](const val& region) {
    return QualityRegion{read_rect(region), byte_at(region, "quality")};
  });
  if (const val map = given["map"]; !map.isUndefined()) {
    options.map_size = read_size(map);
    options.map = store.bytes(map["data"]);
  }
  return options;
}

CompositeTile read_composite(const val& given, OptionStore& store) {
  const auto read_registration = [](const val& offset) {
    return jpeg::Registration{0, byte_at(offset, "x"), byte_at(offset, "y")};
  };
  return {{static_cast<uint8_t>(Tiling::Type::composite), read_size(given["gridScale"]),
           read_size(given["grid"])},
          {read_size(given["scale"]), integer_at(given, "x"), integer_at(given, "y")},
          store.list(given["registration"], read_registration),
          flag_at(given, "first"),
          flag_at(given, "last")};
}

}  // namespace

HeaderOptions read_header(const val& given, OptionStore& store) {
  HeaderOptions options;
  read_into(options.container, given, "container");
  if (const val resolution = given["resolution"]; !resolution.isUndefined()) {
    options.resolution = {static_cast<Resolution::Unit>(byte_at(resolution, "unit")),
                          number_at(resolution, "x"), number_at(resolution, "y")};
  }
  options.icc = store.bytes(given["icc"]);
  options.exif = store.bytes(given["exif"]);
  options.xmp = store.bytes(given["xmp"]);
  options.iptc = store.bytes(given["iptc"]);
  read_into(options.orientation.number, given, "orientation");
  if (const val upright = given["upright"]; !upright.isUndefined()) {
    options.upright = {{byte_at(upright, "turn")}, read_size(upright)};
  }
  options.comments =
      store.list(given["comments"], [&](const val& text) { return store.bytes(text); });
  return options;
}

CodingOptions read_coding_options(const val& given, OptionStore& store) {
  CodingOptions options;
  read_into(options.kind, given, "kind");
  options.arithmetic = flag_at(given, "arithmetic");
  read_into(options.conditioning.dc_lower, given, "lower");
  read_into(options.conditioning.dc_upper, given, "upper");
  read_into(options.conditioning.ac_split, given, "split");
  read_into(options.optimize, given, "optimize");
  read_into(options.restart_interval, given, "restartInterval");
  read_into(options.restart_rows, given, "restartRows");
  read_into(options.predictor, given, "predictor");
  read_into(options.point_transform, given, "pointTransform");
  read_into(options.max_units_per_mcu, given, "maxBlocksPerMcu");
  options.scans = store.list(given["scans"], read_scan);
  read_into(options.scan_search, given, "scanSearch");
  read_into(options.refinement.type, given, "refinement");
  options.refinement.regions = store.list(given["regions"], read_rect);
  return options;
}

jpeg::encode::EncodeOptions read_jpeg_options(const val& given, OptionStore& store) {
  jpeg::encode::EncodeOptions options;
  read_into(options.color_space, given, "colorSpace");
  if (has(given, "lumaSampling")) options.luma_sampling = read_sampling(given["lumaSampling"]);
  options.chooses_sampling = flag_at(given, "choosesSampling");
  options.sampling = store.list(given["sampling"], read_sampling);
  options.component_ids = store.bytes(given["componentIds"]);
  options.coding = read_coding_options(given["coding"], store);
  options.quantization = read_quantization(given["quantization"], store);
  options.stages =
      store.list(given["stages"], [&](const val& stage) { return read_stage(stage, store); });
  if (const val tiling = given["tiling"]; !tiling.isUndefined()) {
    options.tiling = {read_size(tiling), flag_at(tiling, "pyramidal"), integer_at(tiling, "levels"),
                      flag_at(tiling, "omitFullSize"), integer_at(tiling, "top")};
  }
  if (has(given, "composite")) options.composite = read_composite(given["composite"], store);
  options.header = read_header(given["header"], store);
  options.abbreviated = flag_at(given, "abbreviated");
  return options;
}

}  // namespace stillcodec::bindings
