#include <gtest/gtest.h>

#include <array>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "entropy/qm_decoder.h"
#include "entropy/qm_encoder.h"

namespace stillcodec::test {
namespace {

using Data = std::vector<uint8_t>;
using Contexts = std::array<QmContext, 2>;

// A context that stands for the fixed probability of 0.5.
constexpr uint8_t kEven = 2;

Data from_hex(std::string_view hex) {
  Data bytes;
  for (size_t i = 0; i < hex.size(); i += 2) {
    bytes.push_back(std::stoi(std::string(hex.substr(i, 2)), nullptr, 16));
  }
  return bytes;
}

Data bits_of(std::string_view hex) {
  Data bits;
  for (const uint8_t byte : from_hex(hex)) {
    for (int shift = 7; shift >= 0; --shift) bits.push_back(byte >> shift & 1);
  }
  return bits;
}

Data encode_with(auto write) {
  MemoryBudget memory;
  ByteWriter writer(memory);
  QmOutput output(writer);
  QmEncoder encoder(output);
  Contexts states{};
  write(encoder, states);
  encoder.flush();
  return {writer.pending().begin(), writer.pending().end()};
}

Data encode(const Data& decisions, const Data& contexts) {
  return encode_with([&](QmEncoder& encoder, Contexts& states) {
    for (size_t i = 0; i < decisions.size(); ++i) {
      if (contexts[i] == kEven) {
        encoder.encode_even(decisions[i]);
      } else {
        encoder.encode(states[contexts[i]], decisions[i]);
      }
    }
  });
}

Data decode(QmDecoder& decoder, const Data& contexts) {
  Contexts states{};
  Data decisions;
  for (const uint8_t context : contexts) {
    decisions.push_back(context == kEven ? decoder.decode_even() : decoder.decode(states[context]));
  }
  return decisions;
}

constexpr std::string_view kJpegDecisions =
    "00020051000000C00352872AAAAAAAAA82C02000FCD79EF674EAABF7697EE74C";
constexpr std::string_view kJpegCode =
    "655B5144F7969D517855BFFF00FC5184C7CEF93900287D46708ECBC0F6FFD9";

TEST(QmCoder, CodesTheSequenceOfT81K41) {
  const Data code = from_hex(kJpegCode);
  EXPECT_EQ(encode(bits_of(kJpegDecisions), Data(256)), Data(code.begin(), code.end() - 2));

  QmDecoder decoder{QmSource(code)};
  EXPECT_EQ(decode(decoder, Data(256)), bits_of(kJpegDecisions));
  EXPECT_FALSE(decoder.starved());
  EXPECT_EQ(decoder.rest().size(), 2U);
}

TEST(QmCoder, CodesTheSequenceOfT82Clause71) {
  const Data pixels = bits_of("05e000008b0001c4170000347fff1a3f951b05d81d17e7700000000006560e6a");
  Data contexts = bits_of("0fe000000f0000f0ff00");
  contexts.resize(256);
  EXPECT_EQ(encode(pixels, contexts),
            from_hex("6989995c32eafaa0d5ff00527fff00ff00ff00c00000003fff002d208291"));

  const Data code = from_hex("6989995c32eafaa0d5ff527fffffffc00000003fff2d208291");
  QmDecoder decoder(QmSource(code, QmSource::Stuffing::removed));
  EXPECT_EQ(decode(decoder, contexts), pixels);
}

TEST(QmCoder, ResumesAfterAnyByte) {
  const Data code = from_hex(kJpegCode);
  const Bytes all(code);
  size_t arrived = 4;
  QmDecoder decoder(QmSource(all.first(arrived)));
  QmContext context{};
  Data decisions;
  while (decisions.size() < 256) {
    QmDecoder trial = decoder;
    QmContext trial_context = context;
    const uint32_t decision = trial.decode(trial_context);
    if (trial.starved()) {
      ASSERT_LT(arrived, code.size());
      decoder.resume(QmSource({decoder.rest().data(), all.data() + ++arrived}));
    } else {
      decoder = trial;
      context = trial_context;
      decisions.push_back(decision);
    }
  }
  EXPECT_EQ(decisions, bits_of(kJpegDecisions));
}

TEST(QmCoder, DecidesRightlyUntilItOverruns) {
  const Data code = from_hex(kJpegCode);
  const Data expected = bits_of(kJpegDecisions);
  size_t previous = 0;
  for (size_t length = 0; length < 28; ++length) {
    QmDecoder decoder(QmSource(Bytes(code).first(length)));
    QmContext context{};
    size_t count = 0;
    while (!decoder.overran()) ASSERT_EQ(decoder.decode(context), expected.at(count++));
    EXPECT_GE(count, previous);
    previous = count;
  }
  EXPECT_GT(previous, 220U);
}

TEST(QmCoder, KeepsCarriesAndDropsFinalZerosAtEveryLength) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  for (size_t length = 0; length < 1500; ++length) {
    Data decisions;
    Data contexts;
    for (size_t i = 0; i < length; ++i) {
      contexts.push_back(random() % 3);
      decisions.push_back(random() % (2 + length % 40) == 0 ? 1 : 0);
    }
    const Data code = encode(decisions, contexts);
    if (code.size() > 1 && code.back() == 0) {
      ASSERT_EQ(code[code.size() - 2], 0xFF);
    }
    QmDecoder decoder{QmSource(code)};
    ASSERT_EQ(decode(decoder, contexts), decisions) << length;
  }
}

TEST(QmCoder, CodesRunsAsItCodesSingleDecisions) {
  const std::array<uint32_t, 7> runs{5, 1, 200000, 3, 40, 9000, 77};
  Data decisions;
  const Data code = encode_with([&](QmEncoder& encoder, Contexts& states) {
    for (size_t i = 0; i < runs.size(); ++i) {
      for (uint32_t left = runs[i]; left != 0; --left) {
        if (more_probable_symbol(states[0]) == i % 2) {
          left -= encoder.skip_mps_run(states[0], left - 1);
        }
        encoder.encode(states[0], i % 2);
      }
      decisions.insert(decisions.end(), runs[i], i % 2);
    }
  });
  EXPECT_EQ(code, encode(decisions, Data(decisions.size())));

  QmDecoder decoder{QmSource(code)};
  QmContext context{};
  Data decoded;
  while (decoded.size() < decisions.size()) {
    const uint32_t count = decoder.skip_mps_run(context, decisions.size() - decoded.size() - 1);
    decoded.insert(decoded.end(), count, more_probable_symbol(context));
    decoded.push_back(decoder.decode(context));
  }
  EXPECT_EQ(decoded, decisions);
}

}  // namespace
}  // namespace stillcodec::test
